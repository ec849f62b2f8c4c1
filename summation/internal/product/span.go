package product

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// OverSpan returns the product of a rational function over a finite span: a power, a pochhammer for
// each linear factor, and a product of its own for each other.
func OverSpan(t *tower.Tower, s *region.Scope, f ring.Frac, sp value.Span) value.Value {
	const few = 2 * value.Reach
	all, count := value.Rational(s.Number(1, 1)), sp.Length()
	if n, isFew := sp.Count(few); isFew || s.IsVoid(sp, s.Outer...) {
		for i := range n {
			all = all.Mul(s.At(value.Rational(f), sp.V, sp.Lo.Value.Plus(i)))
		}
		return all
	}
	if s.RequireAtLeast(count); f.IsZero() {
		return s.Stop("a factor of a product is 0")
	}
	unit, factors := SignedFactors(f)
	base, root := unit.Frac(), s.Ring.Var(s.Root)
	for _, p := range factors {
		switch slope := p.Base.Lead(sp.V); {
		case !p.Base.Has(sp.V):
			base = base.Mul(p.Base.Frac().Pow(p.Exp))
		case p.Base.Degree(sp.V) == 1 && slope.IsRational() && s.IsLinear(withoutParameters(s, p.Base)) && !s.HasAtom(p.Base):
			first := p.Base.DivExact(slope).At(sp.V, sp.Lo.Value)
			rising := s.Factorial(value.Factorial{Kind: value.Pochhammer, X: first, Count: count, IsInverse: p.Exp < 0})
			base, all = base.Mul(slope.Frac().Pow(p.Exp)), all.Scale(rising.Pow(max(p.Exp, -p.Exp)).Frac())
		default:
			all = all.Mul(s.ProductOf(p.Base.At(sp.V, root.Add(sp.Lo.Value).Plus(-1)), count, p.Exp))
		}
	}
	if slices.ContainsFunc(s.Ring.Identity()[:s.Indices], func(k ring.Poly) bool { return s.Involves(value.Rational(base), k.Variables()[0]) }) {
		return s.Stop("a factor of a product depends on an index outside it")
	}
	return all.Scale(t.Power(base, count))
}

// withoutParameters returns p with 0 for each of them.
func withoutParameters(s *region.Scope, p ring.Poly) ring.Poly {
	for _, v := range p.Variables() {
		if v >= s.Integers {
			p = p.At(v, s.Int(0))
		}
	}
	return p
}

// SignedFactors writes f as a number times powers of irreducible polynomials.
func SignedFactors(f ring.Frac) (unit ring.Poly, powers []ring.Power) {
	unit, powers = f.Num().Factor()
	powers = slices.Clone(powers)
	for _, d := range f.Den() {
		powers = append(powers, ring.Power{Base: d.Base, Exp: -d.Exp})
	}
	return unit, powers
}
