package engine

import (
	"math/big"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/polygamma"
	"github.com/ratsum/ratsum/summation/internal/rational"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// byEulerSums closes the terms with a polygamma function of the index, or none of them.
func (s *solver) byEulerSums(rest value.Value, sp value.Span) (total, left value.Value) {
	harmonic := s.withMovingAtoms(rest, sp.V)
	if s.degree(harmonic, sp.V) > 1 {
		return nil, rest
	}
	first, swapped := s.sumTerms(harmonic, sp, (*solver).byEuler)
	second, left := s.sumTerms(swapped, sp, (*solver).byParts)
	if len(left) > 0 {
		s.Stop("no closed form was found")
	}
	return first.Add(second), rest.Sub(harmonic)
}

// byEuler is the rule for Tₛ(z)/wᵉ, where z goes with the index and w with it or
// against it. These are the sums that Euler studied.
func (s *solver) byEuler(c ring.Sum, a value.Atom, sp value.Span) (total, rest value.Value) {
	if slope, _ := s.Slope(a, sp.V); a.Roots != nil || slope.Cmp(big.NewRat(1, 1)) != 0 {
		return s.Stop("no rule applies"), nil
	}
	parts := c.Apart(s.Ctx, sp.V, nil)
	rest = value.Value{{Coefficient: parts.Polynomial, Atoms: []value.Atom{a}}}
	for _, d := range parts.Denominators() {
		if d.Degree(sp.V) > 1 {
			return s.Stop("no rule applies"), nil
		}
		s.RequireNonzero(d, sp)
		w := s.Ring.Var(sp.V).Frac().Sub(polygamma.Root(d, sp.V))
		for _, f := range parts.Joined(d) {
			weight := f.Num.Mul(d.Lead(sp.V).Frac().Pow(-f.Exp))
			for _, p := range weight.Den() {
				s.RequireNonzero(p.Base)
			}
			var part, left value.Value
			switch n, near := s.Bounded(w.Sub(a.Arg), region.MostRows, "the distance of an argument from a pole"); {
			case near && !rational.IsAbove(s.Scope, d, sp):
				part, left = s.nested(a.At(w), f.Exp, sp)
				part = part.Sub(s.partialSum(s.Rise(a, n).Mul(w.Pow(-f.Exp)), sp))
			case a.Order == 1 && f.Exp == 1 && sp.HasHi():
				part = s.convolution(a.Arg, a.Arg.Sub(w), sp).Scale(s.Number(-1, 1))
			case a.Order == 1 && !sp.HasHi():
				part = s.shiftedEulerSum(a.Arg, w, f.Exp, sp)
			default:
				return s.Stop("no rule applies"), nil
			}
			total, rest = total.Add(part.Scale(weight)), rest.Add(left.Scale(weight))
		}
	}
	return total, rest
}

// nested adds Tₛ(z)/zᵉ, by Δ(Tₛ·Tₑ) = Tₛ/zᵉ + Tₑ/zˢ + 1/zˢ⁺ᵉ. That closes it if
// s = e. Otherwise it leaves the term with s < e, which may cancel or have a known limit.
func (s *solver) nested(a value.Atom, e int, sp value.Span) (total, rest value.Value) {
	z := a.Arg
	s.RequireRegular(a.At(z.Subst(sp.V, sp.Lo.Value.Frac())), sp.V)
	if a.Order < e {
		if zeta, ok := s.doubleZeta(e, a.Order); ok && !sp.HasHi() {
			if start, near := z.Subst(sp.V, sp.Lo.Value.Frac()).Small(region.MostRows); near {
				return zeta.Sub(s.zetas(big.NewRat(1, 1), a.Order, e)).Sub(s.head(a.Order, start, func(z ring.Frac) ring.Frac { return z.Pow(-e) })), nil
			}
		}
		return nil, value.Product(z.Pow(-e), a)
	}
	total = s.across(value.Product(s.Number(1, 1), a, value.T(e, z)), sp, 0).Sub(s.partialSum(ring.Sum{z.Pow(-a.Order - e)}, sp))
	if a.Order == e {
		return total.Scale(s.Number(1, 2)), nil
	}
	other, rest := s.nested(value.T(e, z), a.Order, sp)
	return total.Sub(other), rest.Scale(s.Number(-1, 1))
}

// shiftedEulerSum adds the series of ψ(z)/wᵉ, for an integer z and any w that goes with it. From z = 1
// and w = a on, it is −(e·Tₑ₊₁ + Σ Tⱼ·Tₑ₊₁₋ⱼ)/2 at a, over 1 ≤ j ≤ e, as Euler found for a = 1.
// For e = 1 it grows, and has the further terms ψ(Far)²/2 − ζ(2).
func (s *solver) shiftedEulerSum(z, w ring.Frac, e int, sp value.Span) value.Value {
	one := s.Number(1, 1)
	start, near := s.Bounded(z.Subst(sp.V, sp.Lo.Value.Frac()), value.Reach, "the first argument of a harmonic number")
	if !near || start < 1 {
		return s.Stop("no rule applies")
	}
	a := w.Sub(z).Add(one)
	if s.RequireRegular(value.T(1, a), sp.V); s.Stopped() {
		return nil
	}
	sum := value.Product(s.Number(int64(-e), 2), value.T(e+1, a))
	for j := 1; j <= e; j++ {
		sum = sum.Add(value.Product(s.Number(-1, 2), value.T(j, a), value.T(e+1-j, a)))
	}
	if far := value.T(1, s.Ring.Var(s.Far).Frac()); e == 1 {
		sum = sum.Add(value.Product(s.Number(1, 2), far, far), s.Atom(value.T(2, one)))
	}
	return sum.Sub(s.head(1, start, func(z ring.Frac) ring.Frac { return z.Add(a).Sub(one).Pow(-e) }))
}

// head returns Σ weight(z)·Tₛ(z) for 1 ≤ z < start.
func (s *solver) head(order, start int, weight func(ring.Frac) ring.Frac) value.Value {
	var sum value.Value
	for z := int64(1); z < int64(start); z++ {
		sum = sum.Add(value.Product(weight(s.Number(z, 1)), value.T(order, s.Number(z, 1))))
	}
	return sum
}

// convolution adds ψ(z)/(n − z), for a z that runs nearly from 1 to n − 1. Over
// exactly that range the sum is H² − H⁽²⁾ − γH, with harmonic numbers of n − 1.
func (s *solver) convolution(z, n ring.Frac, sp value.Span) value.Value {
	one := s.Number(1, 1)
	start, nearStart := s.Bounded(z.Subst(sp.V, sp.Lo.Value.Frac()), value.Reach, "the first argument of a harmonic number")
	gap, nearEnd := s.Bounded(n.Sub(z.Subst(sp.V, sp.Hi.Value.Frac())), value.Reach, "the distance of a pole from the range")
	if !nearStart || !nearEnd || start < 1 || gap < 1 {
		return s.Stop("no rule applies")
	}
	harmonic := func(order int) value.Value { return s.Atom(value.T(order, n)).Sub(s.Atom(value.T(order, one))) }
	sum := harmonic(1).Mul(harmonic(1)).Sub(harmonic(2)).Add(harmonic(1).Times(value.T(1, one)))
	for t := int64(1); t < int64(gap); t++ {
		sum = sum.Sub(value.Product(s.Number(1, t), value.T(1, n.Sub(s.Number(t, 1)))))
	}
	return sum.Sub(s.head(1, start, func(z ring.Frac) ring.Frac { return n.Sub(z).Inv() }))
}

// zetas returns the product of ζ at the given integers.
func (s *solver) zetas(c *big.Rat, orders ...int) value.Value {
	product := value.Rational(s.Ring.Rat(c).Frac())
	for _, order := range orders {
		product = product.Mul(value.Product(s.Number(-1, 1), value.T(order, s.Number(1, 1))))
	}
	return product
}

// doubleZeta returns Σ 1/(iᵐ·jⁿ) over i > j ≥ 1, for m > n, where Euler found it:
// for n = 1, for odd m + n, and for (4, 2).
func (s *solver) doubleZeta(m, n int) (value.Value, bool) {
	w := m + n
	binomial := func(a, b int) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Binomial(int64(a), int64(b))) }
	switch {
	case n == 1:
		sum := s.zetas(big.NewRat(int64(m), 2), w)
		for j := 2; j < m; j++ {
			sum = sum.Add(s.zetas(big.NewRat(-1, 2), j, w-j))
		}
		return sum, true
	case m == 4 && n == 2:
		return s.zetas(big.NewRat(1, 1), 3, 3).Add(s.zetas(big.NewRat(-4, 3), 6)), true
	case w%2 == 0:
		return nil, false
	}
	sum := s.zetas(binomial(w, m), w).Scale(s.Number(1, 2))
	for j := 2; j < w-1; j += 2 {
		sum = sum.Sub(s.zetas(new(big.Rat).Add(binomial(j, m-1), binomial(j, n-1)), j+1, w-j-1))
	}
	if m%2 == 1 {
		sum = sum.Scale(s.Number(-1, 1))
	} else {
		sum = sum.Add(s.zetas(big.NewRat(1, 1), m, n))
	}
	return sum.Add(s.zetas(big.NewRat(-1, 2), w)), true
}
