package region

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/polygamma"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// RefusePoles raises the error for a pole of the summand that lies in the region
// for all large values of the symbols.
func (s *Scope) RefusePoles(poles []ring.Poly) {
	for _, d := range poles {
		if s.IsNonzero(d, s.Spans...) {
			continue
		}
		if point, found := s.FindZero(d, s.Spans); found {
			s.RaisePole(point)
		}
		s.refusePeriodicPole(d)
		s.refusePoleAtAnEnd(d)
	}
	if len(s.Spans) == 1 {
		s.refuseAlternatingPoles(poles, s.Spans[0])
	}
}

// refusePoleAtAnEnd finds a pole at an end of the innermost span, which every row that is not empty has.
func (s *Scope) refusePoleAtAnEnd(d ring.Poly) {
	sp := s.Spans[0]
	for _, end := range []value.Bound{sp.Lo, sp.Hi} {
		if !end.Infinite && s.Put(sp.V, end.Value).Poly(d).IsZero() && s.large.With(s.Within(s.Spans...)...).Feasible() {
			guard.Rethrow(s.Fault(fault.Pole, "the summand has a pole in the range, at %s = %v", s.Ring.Name(sp.V), end.Value))
		}
	}
}

// refusePeriodicPole finds poles such as those of 1/(1 + (−1)ᵏ), which no long span misses.
func (s *Scope) refusePeriodicPole(d ring.Poly) {
	if !s.HasAtom(d) || slices.ContainsFunc(s.Spans, func(sp value.Span) bool { return sp.IsFinite() && s.HasIndex(sp.Length()) }) {
		return
	}
	z := s.zeros(d, nil)
	// The zeros that are listed lie near 0, so a span is moved there.
	if sp := s.Spans[0]; z.Period > 0 && len(s.Spans) == 1 && sp.HasLo() && sp.Lo.Value.IsRational() {
		moved := s.Put(sp.V, s.Ring.Var(sp.V).Add(sp.Lo.Value)).Poly(d).Num()
		if point, found := s.FindZero(moved, []value.Span{sp.Map(func(end ring.Poly) ring.Poly { return end.Sub(sp.Lo.Value) })}); found {
			s.RaisePole([]ring.Poly{point[0].Add(sp.Lo.Value)})
		}
	}
	for i, sp := range s.Spans {
		if z.Period == 0 || !z.Form.Derivative(sp.V).Pow(2).IsOne() || slices.ContainsFunc(s.Spans[:i], func(inner value.Span) bool { return inner.Has(sp.V) }) {
			continue
		}
		if !sp.IsFinite() || s.Feasibility(sp.Length().Plus(-z.Period)) == Always {
			guard.Rethrow(s.Fault(fault.Pole, "the summand has a pole in the range: %v is 0 at one of any %d consecutive values of %s", s.Expr(d.Frac()), z.Period, s.Ring.Name(sp.V)))
		}
	}
}

// RaisePole names a point by all of its indices, innermost first.
func (s *Scope) RaisePole(point []ring.Poly) {
	places := make([]string, len(point))
	for i, at := range point {
		places[i] = fmt.Sprintf("%s = %v", s.Ring.Name(s.Spans[i].V), s.shown(s.withoutQuotient(at).Expr()))
	}
	guard.Raise(fault.Pole, "the summand has a pole in the range, at %s", strings.Join(places, ", "))
}

// ExcludePole requires a denominator of the summand not to vanish, though it may in empty rows.
func (s *Scope) ExcludePole(d ring.Poly) {
	if lines, ok := s.lines(d, s.Spans, s.given); ok {
		for _, line := range lines {
			s.ExcludePole(line)
		}
		return
	}
	switch used := s.Relevant(d, s.Spans); {
	case s.IsLinear(d) && len(used) > 0 && !s.given.With(s.Within(s.Spans...)...).With(d, d.Neg()).Feasible():
	case len(used) < len(s.Spans) && slices.ContainsFunc(used, func(sp value.Span) bool { return s.Spans[0].Has(sp.V) }):
		if !s.IsNonzero(d, s.Spans...) {
			s.exclusions = append(s.exclusions, Exclusion{d, s.Spans})
		}
	default:
		s.Exclude(d, s.Spans...)
	}
}

// refuseAlternatingPoles finds poles such as n/2 and (n+1)/2, of which one or
// another is an integer.
func (s *Scope) refuseAlternatingPoles(poles []ring.Poly, sp value.Span) {
	const mostResidues = 4096
	var roots []ring.Poly
	var places []string
	period, used := big.NewInt(1), map[int]bool{}
	for _, d := range poles {
		if s.IsLinear(d) && d.Has(sp.V) && !s.MissesIntegers(d) && s.isCrossed(d, sp) {
			at := polygamma.Root(d, sp.V).Num()
			roots, places = append(roots, at), append(places, s.shown(s.withoutQuotient(at).Expr()).String())
			den := at.Raw().Content().Denom()
			period.Mul(period, new(big.Int).Quo(den, new(big.Int).GCD(nil, nil, period, den)))
			for _, v := range at.Variables() {
				used[v] = true
			}
		}
	}
	if len(roots) < 2 || new(big.Int).Exp(period, big.NewInt(int64(len(used))), nil).Cmp(big.NewInt(mostResidues)) > 0 {
		return
	}
	var covered func(roots []ring.Poly, v int) bool
	covered = func(roots []ring.Poly, v int) bool {
		if v == s.Integers {
			return slices.ContainsFunc(roots, func(at ring.Poly) bool { return s.IsInteger(at.Frac()) })
		}
		for residue := range int(period.Int64()) {
			images := make([]ring.Poly, len(roots))
			for i, at := range roots {
				images[i] = at.At(v, s.Int(residue))
			}
			if all := covered(images, v+1); !all || !used[v] {
				return all
			}
		}
		return true
	}
	if covered(roots, 0) {
		guard.Raise(fault.Pole, "the summand has a pole in the range, at whichever of %s = %s is an integer", s.Ring.Name(sp.V), strings.Join(places, ", "))
	}
}

// isCrossed reports whether a linear d changes sign in the span, for all large
// values of the symbols.
func (s *Scope) isCrossed(d ring.Poly, sp value.Span) bool {
	return s.Feasibility(d.Plus(-1), sp) == Never && s.Feasibility(d.Neg().Plus(-1), sp) == Never
}

// MeetsZero looks near the corners of the spans for a point with first ≤ 0 ≤ last, for all large symbols.
func (s *Scope) MeetsZero(first ring.Poly, last *ring.Poly, spans []value.Span) bool {
	const searched = 4
	if len(spans) == 0 {
		return s.Feasibility(first.Neg()) == Always && (last == nil || s.Feasibility(*last) == Always)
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
		return !slices.ContainsFunc(s.Within(outer), func(x ring.Poly) bool { return s.Feasibility(u.Linear(x)) != Always }) &&
			s.MeetsZero(u.Linear(first), end, u.Spans(inner...))
	})
}
