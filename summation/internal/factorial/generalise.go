package factorial

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/hypergeometric"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A number in an argument is large beyond nearby. One that is within mostOff of a
// multiple of another, up to mostTimes, is written in terms of that one.
const nearby, mostOff, mostTimes = 12, 4, 4

// A sum with a symbol takes far longer than with a number if its term's quotient or its
// telescoper is larger than this, and then seldom closes.
const highestDegree, highestGeneralOrder = 6, 2

// byGeneralising closes a cell with a large number, as in binomial(1000, k), by summing it
// with the spare symbol for that number. The work then does not grow with the number, and
// there is a symbol to have a recurrence in. The formula for even or odd numbers is tried second.
func (s *solver) byGeneralising(c cell) (total terms, ok bool) {
	h := s.Integers - 1
	number, isLarge := leastLargeNumber(c)
	if !isLarge || s.depth > 0 || s.number != nil || s.outside.Half() != nil {
		return nil, false
	}
	_, isFew := s.child().support(c, manyTerms)
	if _, isShort := c.Count(manyNumbers); c.IsFinite() && isFew || isShort && !s.hasSymbols(c) {
		return nil, false
	}
	if c.quotientDegree(c.V) > highestDegree {
		s.NoteLimit("a large number is taken for a symbol only in a term whose quotient has at most %d linear factors", highestDegree)
		return nil, false
	}
	isNear := func(b value.Bound) bool {
		return b.Infinite || b.Value.Constant().Num().CmpAbs(big.NewInt(nearby)) <= 0
	}
	for _, unit := range []*big.Int{number, new(big.Int).Rsh(number, 1)} {
		at := s.Ring.BigInt(unit)
		general := s.generalised(c, unit)
		if _, isLeft := leastLargeNumber(general); isLeft || general.quotientDegree(h) > highestDegree || !isNear(general.Lo) || !isNear(general.Hi) {
			continue
		}
		d := s.child(s.Ring.Var(h).Sub(at))
		d.number = unit
		d.requireRegular(general.term, general.Span)
		formula := d.closedSum(terms{general.term}, general.Span, true)
		if !d.Stopped() && s.try(func(t *solver) {
			t.AttachAt(d.Scope, h, at)
			total, t.steps = t.at(formula, h, at), d.steps
		}) {
			return total, true
		}
	}
	return nil, false
}

// quotientDegree returns the number of linear factors that the gammas give to the quotient of a term in v.
func (c cell) quotientDegree(v int) (degree int) {
	for _, g := range c.gammas {
		slope, isSmall := g.z.Derivative(v).Small(highestDegree)
		if !isSmall {
			return highestDegree + 1
		}
		degree += max(slope*g.exp, -slope*g.exp)
	}
	return degree
}

// leastLargeNumber returns the least of the large constants in the gammas that move.
func leastLargeNumber(c cell) (least *big.Int, found bool) {
	for _, g := range c.gammas {
		// Γ(N + 1 − k) is (N − k)!, and Γ(k − N + 1) is (k − N)!.
		n := ring.Floor(g.z.Plus(-1).Constant())
		if n.Abs(n); g.z.Has(c.V) && n.Cmp(big.NewInt(nearby)) > 0 && (!found || n.Cmp(least) < 0) {
			least, found = n, true
		}
	}
	return least, found
}

// generalised returns a cell that is c where the spare symbol is the unit.
func (s *solver) generalised(c cell, unit *big.Int) cell {
	zero := s.Ring.Var(s.Integers - 1).Sub(s.Ring.BigInt(unit))
	general := func(z ring.Poly) ring.Poly {
		ratio := new(big.Rat).Quo(z.Constant(), new(big.Rat).SetInt(unit))
		times := s.Ring.BigInt(ring.Floor(ratio.Add(ratio, big.NewRat(1, 2))))
		w := z.Add(zero.Mul(times))
		_, isFew := times.Small(mostTimes)
		if _, isNear := s.Ring.BigInt(ring.Floor(w.Constant())).Small(mostOff); isFew && isNear && z.Raw().TotalDegree() <= 1 {
			return w
		}
		return z
	}
	factor := func(p ring.Power) ring.Frac {
		if !p.Base.Has(c.V) {
			return p.Base.Frac().Pow(p.Exp)
		}
		return general(p.Base).Frac().Pow(p.Exp)
	}
	constant, above := c.c.Num().Factor()
	t := term{c: constant.Frac(), gammas: slices.Clone(c.gammas), atoms: c.atoms}
	for _, p := range above {
		t.c = t.c.Mul(factor(p))
	}
	for _, p := range c.c.Den() {
		t.c = t.c.Div(factor(p))
	}
	for i, g := range t.gammas {
		if g.z.Has(c.V) {
			t.gammas[i].z = general(g.z)
		}
	}
	return cell{t, c.Map(general)}
}

// isTooWide reports whether a zero and a pole of the term's quotient are so far apart that the reduction would refuse it.
func (c cell) isTooWide() bool {
	for _, g := range c.gammas {
		for _, h := range c.gammas {
			a, b := g.z.Derivative(c.V), h.z.Derivative(c.V)
			if g.exp*a.Sign() <= 0 || h.exp*b.Sign() >= 0 {
				continue
			}
			gap := g.z.Mul(b).Sub(h.z.Mul(a))
			if !gap.IsRational() || !gap.Constant().IsInt() {
				continue
			}
			degree := gap.Mul(gap.Ring().Int(int64(min(max(g.exp, -g.exp), max(h.exp, -h.exp))))).DivExact(a.Mul(b))
			if _, isNear := gap.Ring().BigInt(ring.Floor(degree.Constant())).Small(hypergeometric.MaxDegree - 1); !isNear {
				return true
			}
		}
	}
	return false
}
