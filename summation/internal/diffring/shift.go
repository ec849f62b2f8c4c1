package diffring

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/hypergeometric"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// shift returns σp.
func (r *Reducer) shift(p polynomial) polynomial {
	image := polynomial{}
	for t := range p.terms() {
		c := t.c.Map(func(f ring.Frac) ring.Frac { return r.shiftFrac(f, 1) }).Merge()
		if t.gammas != "" {
			c, t.gammas = c.Mul(r.quotient(t.gammas)), r.shiftFree(t.gammas, 1)
		}
		r.addProduct(image, term{factor: t.factor, c: c}, r.shiftMonomial(t.sums))
	}
	return image
}

// shiftMonomial returns the image of a monomial in the sums.
func (r *Reducer) shiftMonomial(sums exponents) polynomial {
	if known, ok := r.shifted[sums]; ok {
		return known
	}
	image := r.monomial("", factor{})
	for id := range sums.all() {
		t := r.plus(r.monomial(unit(id), factor{}), 1, r.sums[id].difference)
		image = r.mul(t, r.shiftMonomial(sums.times(unit(id), -1)))
		break
	}
	r.shifted[sums] = image
	return image
}

// quotient returns σΓ/Γ for a monomial Γ in the gammas.
func (r *Reducer) quotient(gammas exponents) ring.Frac {
	if known, ok := r.quotients[gammas]; ok {
		return known
	}
	q := r.Number(1, 1)
	for _, f := range r.quotientFactors(gammas) {
		q = q.Mul(f)
	}
	r.quotients[gammas] = q
	return q
}

// quotientFactors returns fractions whose product is the quotient of the gammas. Each has at most one factor.
func (r *Reducer) quotientFactors(gammas exponents) (factors []ring.Frac) {
	for id, exp := range gammas.all() {
		a := r.gammas.atoms[id]
		if isFree(a) {
			continue
		}
		n, isSmall := a.Arg.Num().Derivative(r.k).Mul(r.Int(r.step)).Small(hypergeometric.MaxDegree)
		if !isSmall || max(exp, -exp) > hypergeometric.MaxDegree {
			guard.Raise(fault.Limit, "the quotient of %v would have a degree above %d", r.ValueExpr(r.Atom(a)), hypergeometric.MaxDegree)
		}
		for i := min(n, 0); i < max(n, 0); i++ {
			step := r.rising(a.At(a.Arg.Add(r.Int(i).Frac())), 1)
			if n < 0 != (exp < 0) {
				step = step.Inv()
			}
			factors = append(factors, slices.Repeat([]ring.Frac{step}, max(exp, -exp))...)
		}
	}
	return factors
}

// shiftFrac returns σf for the direction 1, and σ⁻¹f for −1.
func (r *Reducer) shiftFrac(f ring.Frac, direction int) ring.Frac {
	steps := big.NewInt(int64(direction * r.step))
	if len(r.Moving(r.k, f)) == 0 {
		return f.Shift(r.k, steps)
	}
	u, below := r.substitution(direction), f.ReciprocalDen()
	if len(r.Moving(r.k, below)) == 0 {
		return u.Poly(f.Num()).Mul(below.Shift(r.k, steps))
	}
	return u.Moved(ring.Sum{f})[0]
}

// substitution returns σ or σ⁻¹ on the variables of the ring, among which are the sums of the field.
func (r *Reducer) substitution(direction int) value.Substitution {
	if known, ok := r.substitutions[direction]; ok {
		return known
	}
	u := r.Shift(r.k, direction*r.step)
	for _, g := range r.field() {
		gain := r.fraction(g.difference)
		if direction < 0 {
			gain = u.Moved(ring.Sum{gain})[0].Neg()
		}
		u = u.Replacing(g.variable, r.Ring.Var(g.variable).Frac().Add(gain))
	}
	r.substitutions[direction] = u
	return u
}

// ratio returns σw/w for a monomial w in the powers of the index.
func (r *Reducer) ratio(w ring.Frac) ring.Frac {
	if w.IsOne() {
		return w
	}
	return r.Simplified(r.shiftFrac(w, 1).Div(w))
}

// powers returns the variables of f that are powers of the index, and then the terms of sequences.
func (r *Reducer) powers(f ...ring.Frac) (powers, terms []int) {
	for _, v := range r.Moving(r.k, f...) {
		if _, isSum := r.Entered(v); isSum {
			continue
		}
		if slices.ContainsFunc(r.Powers, func(p *tower.Power) bool { return p.V == v }) {
			powers = append(powers, v)
		} else {
			terms = append(terms, v)
		}
	}
	return powers, terms
}
