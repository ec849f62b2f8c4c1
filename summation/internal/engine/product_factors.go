package engine

import (
	"errors"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/product"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// This file multiplies what is no rational function times a power, and over several ranges. It takes the
// logarithm factor by factor: a constant base needs the sum of its exponents, and a constant exponent the product of its bases.

// A Power is one factor of the answer to a product.
type Power struct {
	Base, Exponent value.Value
	IsExponential  bool // the base is e
}

// A factor is base^exponent. The base 0 stands for e.
type factor struct{ base, exponent ring.Frac }

// byFactors returns powers whose product is that of f over the spans, or stops.
func (s *solver) byFactors(f ring.Frac, spans []value.Span, assumed region.Assumptions) (powers []Power) {
	one := s.Number(1, 1)
	if n, isShort := spans[0].Count(fewFactors); isShort && len(spans) == 1 {
		return s.everyFactor(f, spans[0], n)
	}
	// join takes the value of another sum or product, with all that it requires.
	join := func(solve func() Answer) value.Value {
		a, err := guard.Try(solve)
		if errors.Is(err, fault.Diverges) || errors.Is(err, fault.Unsupported) || guard.Must(a, err).IsAsWritten || a.Value.Nesting() > 0 || !s.Join(a.Scope) {
			return s.Stop("a factor has no closed form")
		}
		return a.Value
	}
	if len(s.Inners(f)) > 0 || s.Class() != nil || f.IsZero() {
		s.Stop("the factor is not taken apart")
		return nil
	}
	for _, x := range s.factors(s.withSplitCalls(ring.Sum{f}, spans).Join(s.Ring), spans) {
		own := s.spansOf(x.base, spans)
		switch {
		case s.Stopped():
		case len(own) == 0:
			p := Power{Exponent: join(func() Answer { return Sum(s.tower, ring.Sum{x.exponent}, spans, assumed) })}
			p.Base, p.IsExponential = s.Expand(value.Rational(x.base), false), x.base.IsZero()
			powers = append(powers, p)
		case len(own) > 1 || len(s.spansOf(x.exponent, spans)) > 0 || !own[0].IsFinite() ||
			slices.ContainsFunc(spans, func(sp value.Span) bool { return sp.Has(own[0].V) || own[0].Has(sp.V) }):
			s.Stop("a factor has no closed form")
		default:
			p := Power{Exponent: value.Rational(x.exponent)}
			if others := slices.DeleteFunc(slices.Clone(spans), func(sp value.Span) bool { return sp == own[0] }); len(others) > 0 {
				p.Exponent = join(func() Answer { return Sum(s.tower, ring.Sum{x.exponent}, others, assumed) })
			}
			ends, rest := s.telescoped(x.base, own[0])
			if len(s.Moving(own[0].V, rest)) > 0 {
				s.Stop("a factor has no closed form")
			} else if p.Base = value.Rational(one); !rest.IsOne() {
				p.Base = join(func() Answer { return Product(s.tower, ring.Sum{rest}, own, assumed) })
			}
			p.Base = s.Expand(p.Base.Scale(ends), false)
			if len(s.Factorials(ends)) > 0 {
				p.Base = s.products.Finish(s.Scope, p.Base)
			}
			powers = append(powers, p)
		}
	}
	return powers
}

// spansOf returns the spans on whose indices f depends.
func (s *solver) spansOf(f ring.Frac, spans []value.Span) []value.Span {
	return slices.DeleteFunc(slices.Clone(spans), func(sp value.Span) bool { return !s.Involves(value.Rational(f), sp.V) })
}

// everyFactor writes out a short product. The factors that are numbers are multiplied.
func (s *solver) everyFactor(f ring.Frac, sp value.Span, count int) (powers []Power) {
	one := value.Rational(s.Number(1, 1))
	powers = []Power{{Base: one, Exponent: one}}
	for i := range count {
		x := s.Expand(s.At(value.Rational(f), sp.V, sp.Lo.Value.Plus(i)), false)
		if len(s.Factorials(f)) > 0 {
			x = s.products.Finish(s.Scope, x)
		}
		if c := x.Coefficients().Join(s.Ring); len(x.Atoms()) == 0 && tower.IsNumber(c) {
			powers[0].Base = value.Rational(c.Mul(powers[0].Base.Coefficients().Join(s.Ring)))
		} else {
			powers = append(powers, Power{Base: x, Exponent: one})
		}
	}
	return powers
}

// factors takes f apart. Those with one constant base share it, and those in the same indices share their exponent if they can.
func (s *solver) factors(f ring.Frac, spans []value.Span) (all []factor) {
	one := s.Number(1, 1)
	include := func(x factor) {
		own := s.spansOf(x.base, spans)
		for i, y := range all {
			if len(own) == 0 && y.base.Equal(x.base) {
				all[i].exponent = y.exponent.Add(x.exponent)
				return
			} else if n, isMultiple := x.exponent.Div(y.exponent).Small(value.Reach); len(own) > 0 && isMultiple &&
				s.IsInteger(x.exponent) == s.IsInteger(y.exponent) && slices.Equal(own, s.spansOf(y.base, spans)) {
				all[i].base = y.base.Mul(x.base.Pow(n))
				return
			}
		}
		all = append(all, x)
	}
	unit, powers := product.SignedFactors(f)
	for _, p := range powers {
		var a value.Atom
		if calls := s.Frees(p.Base.Frac()); len(calls) == 1 && p.Base.Len() == 1 {
			a, _ = s.Entered(calls[0])
		}
		n := s.Int(p.Exp).Frac()
		switch w := s.asPower(p.Base); {
		case w != nil:
			include(factor{w.Base(), n.MulPoly(w.Exponent)})
		case a.Is(value.Known) && a.Call.Function.String() == expr.Exp.Of().String():
			include(factor{s.Number(0, 1), n.Mul(a.Call.Args[0])})
		case a.Is(value.Raised) && !a.Call.Args[0].IsZero() && s.sharesExponent(a.Call.Args[0], a.Call.Args[1], spans):
			include(factor{a.Call.Args[0], n.Mul(a.Call.Args[1])})
		default:
			include(factor{p.Base.Frac().Pow(p.Exp), one})
		}
		all = slices.DeleteFunc(all, func(x factor) bool { return x.exponent.IsZero() })
	}
	if !unit.IsOne() {
		include(factor{unit.Frac(), one})
	}
	return all
}

// sharesExponent reports whether the bases or the exponents of zᵉ can be gathered without leaving the principal branch.
func (s *solver) sharesExponent(z, e ring.Frac, spans []value.Span) bool {
	if len(s.spansOf(z, spans)) == 0 {
		return true
	} else if moves := len(s.spansOf(e, spans)) > 0; moves || s.IsInteger(e) {
		return !moves
	}
	d, _ := z.Num().Normal()
	return z.IsPoly() && len(d.Irreducibles()) == 1 && s.signOf(z.Num(), spans) > 0
}

// telescoped cancels the factors of f that have atoms and are shifts of each other. Its product over the span is ends times that of rest.
func (s *solver) telescoped(f ring.Frac, sp value.Span) (ends, rest ring.Frac) {
	const farthest = 4
	_, powers := product.SignedFactors(f)
	powers = slices.DeleteFunc(powers, func(p ring.Power) bool { return len(s.Moving(sp.V, p.Base.Frac())) == 0 })
	for _, p := range powers {
		for j := 1; j <= farthest && len(powers) > 1; j++ {
			shifted := s.Shift(sp.V, j).Poly(p.Base)
			i := slices.IndexFunc(powers, func(q ring.Power) bool {
				return q.Exp*p.Exp < 0 && len(s.Moving(sp.V, shifted.Div(q.Base.Frac()))) == 0
			})
			if i < 0 {
				continue
			}
			n := min(powers[i].Exp, -p.Exp)
			if p.Exp > 0 {
				n = max(powers[i].Exp, -p.Exp)
			}
			s.RequireAtLeast(sp.Length())
			ends, rest = s.telescoped(f.Div(shifted.Div(p.Base.Frac()).Pow(n)), sp)
			for m := range j {
				last, first := s.Put(sp.V, sp.Hi.Value.Plus(1+m)).Poly(p.Base), s.Put(sp.V, sp.Lo.Value.Plus(m)).Poly(p.Base)
				if first.IsZero() || last.IsZero() {
					s.Stop("a factor is 0")
					return ends, rest
				}
				ends = ends.Mul(last.Div(first).Pow(n))
			}
			s.requireHidden(ring.Sum{ends})
			for _, d := range ends.Den() {
				s.RequireNonzero(d.Base)
			}
			return ends, rest
		}
	}
	return s.Number(1, 1), f
}
