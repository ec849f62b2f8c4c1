package engine

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/polygamma"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// eulerSeries parts from x the terms harmonic(v + c)·f(v) whose poles are linear and no integers.
// Euler's formula gives their series, which are no harmonic sums.
func (s *solver) eulerSeries(x value.Value, v int) (named, others value.Value) {
	for _, t := range x {
		moving := s.moving(t, v)
		if len(moving) != 1 || moving[0].Word.Weight() != 1 || moving[0].Word.Indices()[0] != 1 || !moving[0].Arg.Sub(s.Ring.Var(v).Frac()).Num().IsRational() {
			others = append(others, t)
			continue
		}
		plain, rest := s.withoutSums(value.Rational(t.Coefficient...), v, false)
		parts := plain.Coefficients().Apart(s.Ctx, v, nil)
		others = others.Add(rest.Add(value.Rational(parts.Polynomial...)).Times(t.Atoms...))
		for _, d := range parts.Denominators() {
			fractions := value.Rational(parts.Over(d)...).Times(t.Atoms...)
			if root := polygamma.Root(d, v); d.Degree(v) == 1 && (!s.IsInteger(root) || !root.Num().IsRational()) {
				named = named.Add(fractions)
			} else {
				others = others.Add(fractions)
			}
		}
	}
	return named, others.Collect()
}

// byEulersFormula adds the series of the terms that [solver.eulerSeries] has named, up to Far.
func (s *solver) byEulersFormula(named value.Value, sp value.Span) (total value.Value) {
	one := s.Number(1, 1)
	for _, t := range named {
		z := s.moving(t, sp.V)[0].Arg.Add(one)
		constants := slices.DeleteFunc(slices.Clone(t.Atoms), func(a value.Atom) bool { return s.Moves(a, sp.V) })
		parts := t.Coefficient.Apart(s.Ctx, sp.V, nil)
		for _, d := range parts.Denominators() {
			w := s.Ring.Var(sp.V).Frac().Sub(polygamma.Root(d, sp.V))
			for _, f := range parts.Joined(d) {
				weight := f.Num.Mul(d.Lead(sp.V).Frac().Pow(-f.Exp))
				for _, p := range weight.Den() {
					s.RequireNonzero(p.Base)
				}
				total = total.Add(s.shiftedEulerSum(z, w, f.Exp, sp).Scale(weight).Times(constants...))
			}
		}
		// A harmonic number is ψ(z) − ψ(1).
		total = total.Sub(s.byPolygammas(value.Rational(t.Coefficient...).Times(constants...).Times(value.T(1, one)), sp))
	}
	return total
}

// shiftedEulerSum adds the series of ψ(z)/wᵉ, for an integer z and any w that goes with it. From z = 1
// and w = a on, it is −(e·Tₑ₊₁ + Σ Tⱼ·Tₑ₊₁₋ⱼ)/2 at a, over 1 ≤ j ≤ e, as Euler found for a = 1.
// For e = 1 it grows, and has the further terms ψ(Far)²/2 − ζ(2).
func (s *solver) shiftedEulerSum(z, w ring.Frac, e int, sp value.Span) value.Value {
	one := s.Number(1, 1)
	start, near := s.Bounded(z.Subst(sp.V, sp.Lo.Value.Frac()), value.Reach, "the argument of the first harmonic number of a series")
	if !near || start < 1 {
		return s.Stop("the series does not start near harmonic(0)")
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
	for j := 1; j < start; j++ {
		sum = sum.Sub(value.Product(s.Int(j-1).Frac().Add(a).Pow(-e), value.T(1, s.Int(j).Frac())))
	}
	return sum
}
