package numeric

import (
	"math/big"

	"github.com/ratsum/ratsum/internal/kernel/guard"
)

// remainderOf returns the G for which b^k·G(k) is the sum of a wave b^k·g(k) from
// k on, where |b| = 1. For b = 1 a term 1/k gives −L. The integrals from k on
// of the terms that are left must be added to G.
//
// With 1/(1 − b·e^t) = Σ a_j·t^j, it takes G = Σ a_j·g^(j) over j < J. That is the
// formula of Euler and Maclaurin for b = 1, where j begins at −1, and Boole's for
// b = −1. By Taylor's theorem, G(k) − b·G(k+1) differs from g(k) by at most
// Σ |a_j|/(J−j)! times the maximum of |g^(J)| on [k, k+1]. Those errors are added
// up with the vague terms of g.
func (t *tail) remainderOf(w wave) (sum, left terms) {
	g, errors, sum := terms{}, terms{}, terms{}
	for m, c := range w.terms {
		if m.vague {
			errors[m] = c
		} else {
			g[m] = c
		}
	}
	var weight magnitude
	reciprocals := []box{one} // of the factorials
	for i := 1; i <= t.depth+1; i++ {
		reciprocals = append(reciprocals, t.a.over(reciprocals[i-1], i))
	}
	if w.isOne() {
		sum, left = t.integral(g)
		weight = reciprocals[t.depth+1].upper()
	}
	for j, a := range t.weights(w.ratio, reciprocals) {
		guard.Check(t.ctx)
		weight = weight.add(t.absolute(a).mul(reciprocals[t.depth-j].upper()))
		for _, m := range g.sorted() {
			t.accumulate(sum, m, t.product(a, g[m]))
		}
		g = t.derivative(g)
	}
	for _, m := range g.sorted() {
		t.accumulate(errors, monomial{m.order, m.logs, true}, bounded(t.absolute(g[m]).mul(weight)))
	}
	// A falling function adds up to at most its first value and its integral.
	for _, m := range errors.sorted() {
		excess := -t.growth(m) - 1
		if excess < 0.01 {
			panic(errTooNear)
		}
		factor := newMagnitude((1/float64(t.start)+1/excess)*(1+1e-9), 0)
		t.accumulate(sum, monomial{m.order.plus(-1), m.logs, true}, bounded(t.absolute(errors[m]).mul(factor)))
	}
	return sum, left
}

// weights returns a_0, …, a_(J−1).
func (t *tail) weights(r ratio, reciprocals []box) []coefficient {
	a, weights := t.a, make([]coefficient, t.depth)
	for j := range weights {
		switch {
		case !r.isOne(): // (1 − b)·a_j = b·Σ a_(j−i)/i! over i ≥ 1
			sum := one
			if j > 0 {
				sum = fromBall(zero)
				for i := 1; i <= j; i++ {
					sum = a.cadd(sum, a.cmul(weights[j-i].box, reciprocals[i]))
				}
				sum = a.cmul(sum, r.value)
			}
			gap := a.csub(one, r.value)
			if gap.containsZero() {
				panic(errTooNear)
			}
			weights[j] = boxCoefficient(a.cquo(sum, gap))
		case j == 0:
			weights[j] = exactCoefficient(big.NewRat(1, 2))
		case j%2 == 0:
			weights[j] = exactCoefficient(new(big.Rat))
		default:
			weights[j] = boxCoefficient(fromBall(a.bernoulliRatio((j + 1) / 2).neg()))
		}
	}
	return weights
}

func (t *tail) multiple(c coefficient, num, den int) coefficient {
	return t.product(exactCoefficient(big.NewRat(int64(num), int64(den))), c)
}

func (t *tail) derivative(g terms) terms {
	d := terms{}
	for _, m := range g.sorted() {
		c, order := boxCoefficient(t.a.enclose(g[m].number)), m.order.plus(1)
		t.accumulate(d, monomial{order: order, logs: m.logs}, t.product(exactCoefficient(m.order.neg().rat()), c))
		if m.logs.num != 0 {
			t.accumulate(d, monomial{order: order, logs: m.logs.plus(-1)}, t.product(exactCoefficient(m.logs.rat()), c))
		}
	}
	return d
}

// integral returns minus an antiderivative of g, which is that from k to infinity if it exists.
// It leaves out the terms for which that is no sum of monomials, and returns them too.
func (t *tail) integral(g terms) (sum, left terms) {
	sum, left = terms{}, terms{}
	for _, m := range g.sorted() {
		switch s, more := m.order.plus(-1), m.logs.plus(1); {
		case s.num == 0 && more.num != 0:
			t.accumulate(sum, monomial{logs: more}, t.product(exactCoefficient(new(big.Rat).Inv(more.neg().rat())), g[m]))
		case !m.logs.isNatural():
			left[m] = g[m]
		default:
			inverse := exactCoefficient(new(big.Rat).Inv(s.rat()))
			for c, logs := t.product(inverse, g[m]), int(m.logs.num); logs >= 0; logs-- {
				t.accumulate(sum, monomial{order: s, logs: gradeOf(logs)}, c)
				c = t.multiple(t.product(inverse, c), logs, 1)
			}
		}
	}
	return sum, left
}
