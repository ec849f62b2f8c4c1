package engine

import (
	"slices"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/inequality"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// withFactorials adds c·f, in which binomials, factorials or gammas occur. A closed form
// is extended to the first values of the symbols, and an open sum gets its recurrence.
func (s *solver) withFactorials(c ring.Frac, f ring.Sum) (a Answer) {
	spans := s.Spans
	if u, ok := s.InClass(); ok {
		c, f, spans = u.Moved(ring.Sum{c})[0], u.Moved(f), u.Spans(spans...)
	}
	for _, x := range s.Factorials(f.Mul(c)...) {
		s.requireDefinedFactorial(x, spans)
	}
	// For k = 0..n, the formulas of tables hold from n = 0. The empty range is a case of its own.
	if outer := s.Spans[len(spans)-1]; outer.IsFinite() && outer.Length().Constant().Sign() > 0 {
		s.RequireAtLeast(outer.Length().Plus(-1))
	}
	domain, _ := s.Bounds()
	sample := func(scope *region.Scope, n int, at ring.Poly) value.Value {
		own := scope.Child()
		x := s.in(own).sample(f.Mul(c), spans, s.Put(n, at))
		if own.Stopped() && own.Obstacle().Code == fault.Diverges { // which says nothing of the other values
			return scope.Stop("the sum diverges at %s = %v", s.Ring.Name(n), at)
		}
		scope.Adopt(own)
		return x
	}
	d := s.child()
	total := d.sum(f, spans).Scale(c)
	a.Value = s.products.Finish(d.Scope, s.Expand(total, false))
	switch {
	case d.Stopped():
	case a.Value.Nesting() == 0:
		d.Widen(func(face ring.Poly, others inequality.System) bool {
			return s.recurrences.HoldsOn(s.Scope, a.Value, face, s.Given().With(domain...).With(others...), sample)
		})
	default:
		if a.IsAsWritten = len(spans) == 1 && len(s.Inners(f...)) == 0; !a.IsAsWritten && a.Value.HasOpenLimit() {
			d.Stop("no formula was found for a part of the rows")
		}
		if s.Class() == nil {
			s.Steps, d.Steps = append(s.Steps, d.Steps...), nil // the recurrence comes last
			a.Recurrence = s.recurrences.Recurrence(s.Scope, a.Value, d.Required(), domain, sample)
		}
		if a.IsAsWritten && spans[0].IsFinite() {
			s.Steps = append(s.Steps, d.Steps...)
			d = s.child() // the sum as it was written requires nothing
		}
	}
	s.Adopt(d.Scope)
	if a.Steps = s.Steps; !a.IsAsWritten {
		s.requireDefinedValue(a.Value)
	}
	return a
}

// sample returns the sum of f after a substitution.
func (s *solver) sample(f ring.Sum, spans []value.Span, u value.Substitution) (total value.Value) {
	inner, outer := value.Outermost(u.Spans(spans...))
	if len(inner) == 0 && len(s.Inners(f...)) == 0 {
		row, ok := u.Value(s.Expand(value.Rational(f...), false))
		if !ok {
			return s.Stop("the summand has a pole")
		}
		total = s.byCells(row, outer)
	} else if g, ok := u.Sum(f); !ok {
		return s.Stop("the summand has a pole")
	} else if !s.IsVoid(outer) {
		total = s.sum(g.Merge(), append(inner, outer))
	}
	if total = s.products.Finish(s.Scope, s.Expand(total, false)); total.HasOpenLimit() {
		return s.Stop("no formula was found for an initial value")
	}
	return total
}

// requireDefinedFactorial requires a factor of the summand to be finite in the spans, and
// refuses one that is not for all large values of the symbols.
func (s *solver) requireDefinedFactorial(f value.Factorial, spans []value.Span) {
	switch {
	case f.Kind == value.GammaOf && !f.IsInverse:
		s.requireOffZero(f, f.X, nil, spans)
	case f.Kind == value.Binomial && f.IsInverse:
		s.requireOffZero(f, f.Count.Plus(1), nil, spans)
		s.requireOffZero(f, f.X.Sub(f.Count).Plus(1), &f.X, spans)
	case f.Kind == value.Pochhammer:
		if s.Feasibility(f.Count, spans...) != region.Never {
			s.RequireAtLeast(f.Count, spans...)
		} else if !f.IsInverse { // the reciprocal of a pole is 0
			s.requireOffZero(f, f.X.Add(f.Count), new(f.X.Plus(-1)), spans)
		}
		if f.IsInverse {
			s.requireOffZero(f, f.X, new(f.X.Add(f.Count).Plus(-1)), spans)
		}
	}
}

// requireOffZero requires that none of first, first + 1, …, last is 0 in the spans. Without a last there is no end.
func (s *solver) requireOffZero(f value.Factorial, first ring.Poly, last *ring.Poly, spans []value.Span) {
	offset := first
	for v := range s.Indices {
		offset = offset.At(v, s.Int(0))
	}
	if !s.OnIntegers(first) {
		over := value.Line(0)
		if least, bounded := value.Least(first.Sub(offset), spans...); bounded {
			over = over.From(least)
		}
		if last != nil {
			if least, bounded := value.Least(offset.Sub(*last), spans...); bounded {
				over = over.UpTo(least.Neg())
			}
		}
		s.Require(region.Progression(offset, over))
		return
	}
	if !s.MayBeInteger(first) {
		return
	}
	if sp := spans[0]; last != nil && sp.HasLo() && first.Has(sp.V) && first.Sub(*last).At(sp.V, sp.Lo.Value).IsOne() && last.Sub(first).Has(sp.V) {
		spans = append([]value.Span{sp.From(sp.Lo.Value.Plus(1))}, spans[1:]...) // the first product is empty
	}
	positive := value.Excess(first)
	if last != nil && s.Feasibility(value.Excess(last.Neg()), spans...) > s.Feasibility(positive, spans...) {
		positive = value.Excess(last.Neg())
	}
	switch {
	case s.Feasibility(positive, spans...) != region.Never:
		s.RequireAtLeast(positive, spans...)
	case !s.IsInteger(first.Frac()):
		s.WantClass(offset.Sub(s.Ring.Rat(offset.Constant())))
		s.Stop("the poles of %v were not found", f)
	case s.meetsZero(first, last, spans):
		guard.Rethrow(s.Fault(fault.Pole, "the summand has a pole in the range, which is one of %v", f))
	default:
		s.Stop("the poles of %v were not found", f)
	}
}

// meetsZero looks near the corners of the spans for a point with first ≤ 0 ≤ last, for all large symbols.
func (s *solver) meetsZero(first ring.Poly, last *ring.Poly, spans []value.Span) bool {
	const searched = 4
	if len(spans) == 0 {
		return s.Feasibility(first.Neg()) == region.Always && (last == nil || s.Feasibility(*last) == region.Always)
	}
	inner, outer := value.Outermost(spans)
	var indices []ring.Poly
	for i := range searched {
		if outer.HasLo() {
			indices = append(indices, outer.Lo.Value.Plus(i))
		}
		if outer.HasHi() {
			indices = append(indices, outer.Hi.Value.Plus(-i))
		}
	}
	for _, x := range []*ring.Poly{&first, last} { // where one of the two is 0, or just past that
		if x != nil && x.Has(outer.V) && !slices.ContainsFunc(inner, func(sp value.Span) bool { return x.Has(sp.V) }) {
			at := x.At(outer.V, s.Int(0)).Mul(s.Int(-x.Lead(outer.V).Sign()))
			indices = append(indices, at, at.Neg(), s.Int(0))
		}
	}
	return slices.ContainsFunc(indices, func(at ring.Poly) bool {
		u := s.Put(outer.V, at)
		var end *ring.Poly
		if last != nil {
			end = new(u.Linear(*last))
		}
		return !slices.ContainsFunc(s.Within(outer), func(x ring.Poly) bool { return s.Feasibility(u.Linear(x)) != region.Always }) &&
			s.meetsZero(u.Linear(first), end, u.Spans(inner...))
	})
}

// requireDefinedValue requires of the parameters what the steps have left to continuity: that
// the formula is defined. For its terms with gammas, that depends on how they are written.
func (s *solver) requireDefinedValue(x value.Value) {
	for _, t := range x {
		poles, _ := t.Coefficient.Poles()
		for _, d := range poles {
			if s.IsDivisor(d) && !slices.ContainsFunc(t.Atoms, func(a value.Atom) bool { return a.Kind == value.Gamma }) {
				s.Exclude(d)
			}
		}
		for _, a := range t.Atoms {
			if !s.OnIntegers(a.Arg.Num()) {
				s.RequireRegular(a, 0)
			}
		}
	}
}
