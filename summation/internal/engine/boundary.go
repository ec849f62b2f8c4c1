package engine

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/class"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// boundaryValues returns the sum of ΔG over a span, which is G after the end less
// G at the start. Where one of those is a pole, it takes terms off that end.
func (s *solver) boundaryValues(c class.Class, r class.Reduction, difference ring.Sum, sp value.Span) value.Value {
	const mostTaken = 12
	all, _ := r.G.Coefficients().Poles()
	poles := slices.DeleteFunc(slices.Clone(all), func(d ring.Poly) bool { return !s.Depends(d, sp.V) })
	isPole := func(at ring.Poly) bool {
		return slices.ContainsFunc(poles, func(d ring.Poly) bool { return s.Put(sp.V, at).Poly(d).IsZero() })
	}
	var total value.Value
	for taken := 0; isPole(sp.Lo.Value) || sp.HasHi() && isPole(sp.Hi.Value.Plus(1)); taken++ {
		at := sp.Lo.Value
		if isPole(at) {
			sp = sp.From(at.Plus(1))
		} else {
			at, sp = sp.Hi.Value, sp.UpTo(sp.Hi.Value.Plus(-1))
		}
		if total = total.Add(s.At(value.Rational(difference.Merge()...), sp.V, at)); taken == mostTaken {
			return s.Reached("an antidifference has more than %d poles at an end", mostTaken)
		}
	}
	ends, passed := []ring.Poly{sp.Lo.Value}, sp
	if sp.HasHi() {
		s.RequireAtLeast(sp.Length())
		ends, passed = append(ends, sp.Hi.Value.Plus(1)), sp.UpTo(sp.Hi.Value.Plus(1))
		for _, t := range r.G {
			total = append(total, s.At(value.Value{t}, sp.V, ends[1]).Sub(s.At(value.Value{t}, sp.V, ends[0]))...)
		}
	} else {
		limit, verdict := c.AtInfinity(s.Scope, r.G, sp.V)
		if verdict == class.Unknown {
			return s.Stop("the limit was not found")
		}
		if verdict == class.Diverges {
			s.divergent++
		}
		total = total.Add(limit).Sub(s.At(r.G, sp.V, ends[0]))
	}
	for _, d := range poles {
		for i := 0; i < len(ends) && !s.IsNonzero(d, passed); i++ {
			for _, factor := range s.Put(sp.V, ends[i]).Poly(d).Num().Irreducibles() {
				s.RequireNonzero(factor)
			}
		}
	}
	total = s.Align(total, value.Reach)
	s.requireDivisors(total, r.Divisors, slices.DeleteFunc(all, func(d ring.Poly) bool { return s.Depends(d, sp.V) }), sp)
	return total
}

// requireDivisors takes what an antidifference divides by, inside its atoms and in its
// coefficients: leading coefficients, and distances of poles. If such a divisor is in
// the parameters alone and has cancelled from the sum x, then x holds at its zeros by continuity.
func (s *solver) requireDivisors(x value.Value, inAtoms, inCoefficients []ring.Poly, sp value.Span) {
	_, left := x.Coefficients().Poles()
	for i, d := range slices.Concat(inAtoms, inCoefficients) {
		if left[d].Exp > 0 || d.Variables()[0] < s.Integers || s.HasAtom(d) || i < len(inAtoms) && (len(x.Atoms()) > 0 || !sp.HasHi()) {
			s.RequireNonzero(d)
		}
	}
	for _, a := range x.Atoms() {
		if a.Roots != nil && len(a.Roots.Variables()) > 1 { // the roots must be distinct
			for _, d := range s.Number(1, 1).DivMod(s.Ctx, a.Roots.Derivative(s.Root), *a.Roots, s.Root).Den() {
				s.RequireNonzero(d.Base)
			}
		}
	}
}
