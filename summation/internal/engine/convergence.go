package engine

import (
	"slices"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A weight gives degrees to the inner and the outer index of a double sum.
type weight [2]int

// requireConvergence stops unless a rational double series is seen to converge
// absolutely. One with moving atoms stays explicit, and may or may not converge unless it is a power series.
func (s *solver) requireConvergence(f ring.Sum, spans []value.Span) {
	if s.hasMovingAtom(f, spans...) {
		if len(spans) == 2 && len(s.Factorials(f...)) == 0 {
			s.requireEdges(f, spans[0], spans[1])
		}
		return
	}
	for _, piece := range f {
		falls, known := s.falls(piece, spans, weight{1, 1})
		if known && !falls && len(f) == 1 && !spans[0].HasHi() && !spans[1].HasHi() {
			if num := s.fromCorner(piece.Num(), spans); s.isLikeItsTerms(num, spans) {
				s.StopAt(fault.New(fault.Diverges, "the double sum diverges: its terms are of one sign and fall too slowly"))
			}
		}
		if !falls {
			s.Stop("it is not known whether the sum converges")
		}
	}
}

// requireEdges requires a double power series to converge along the edges of its range, where its powers are largest.
func (s *solver) requireEdges(f ring.Sum, inner, outer value.Span) {
	if inner.HasLo() && !inner.HasHi() {
		s.requireDisks(f, inner.V)
	}
	for _, end := range []value.Bound{inner.Lo, inner.Hi} {
		if end.Infinite || outer.HasHi() {
			continue
		}
		if edge, ok := s.Put(inner.V, end.Value).Sum(f); ok {
			s.requireDisks(edge, outer.V)
		}
	}
}

// requireAbsolute stops unless a double sum is finite or is seen to converge absolutely, so
// that its terms may be taken in any order.
func (s *solver) requireAbsolute(f ring.Sum, spans []value.Span) {
	if spans[0].IsFinite() && spans[1].IsFinite() {
		return
	}
	if s.hasMovingAtom(f, spans...) || slices.ContainsFunc(f, func(piece ring.Frac) bool {
		falls, _ := s.falls(piece, spans, weight{1, 1})
		return !falls
	}) {
		s.Stop("it is not known whether the sum converges")
	}
}

// falls reports whether f is O(1/(jᵃ·iᵇ)) above the lower bounds of two spans,
// for some exponents greater than those of the margin. That can be read off
// Newton's polygon if no terms cancel in the denominator, as known says.
func (s *solver) falls(f ring.Frac, spans []value.Span, margin weight) (falls, known bool) {
	if len(spans) != 2 || !spans[0].HasLo() {
		return false, false
	}
	exponents := func(x ring.Poly) []weight {
		points := make([]weight, x.Len())
		for t := range points {
			points[t] = weight{x.Raw().Exponent(t, spans[0].V), x.Raw().Exponent(t, spans[1].V)}
		}
		return points
	}
	degree := func(points []weight, w weight) int {
		most := 0
		for _, p := range points {
			most = max(most, p[0]*w[0]+p[1]*w[1])
		}
		return most
	}
	normals := []weight{{1, 0}, {0, 1}}
	polygons := make([][]weight, len(f.Den()))
	for n, d := range f.Den() {
		base := s.fromCorner(d.Base, spans)
		if (base.Has(spans[0].V) || base.Has(spans[1].V)) && !s.isLikeItsTerms(base, spans) {
			return false, false
		}
		polygons[n] = exponents(base)
		for _, p := range polygons[n] {
			for _, q := range polygons[n] {
				if w := (weight{q[1] - p[1], p[0] - q[0]}); w[0] > 0 && w[1] > 0 && !slices.Contains(normals, w) {
					normals = append(normals, w)
				}
			}
		}
	}
	num := exponents(s.fromCorner(f.Num(), spans))
	return !slices.ContainsFunc(normals, func(w weight) bool {
		excess := degree(num, w) + margin[0]*w[0] + margin[1]*w[1]
		for n, d := range f.Den() {
			excess -= d.Exp * degree(polygons[n], w)
		}
		return excess >= 0
	}), true
}

// fromCorner measures both indices from their lower bounds.
func (s *solver) fromCorner(x ring.Poly, spans []value.Span) ring.Poly {
	for _, sp := range spans {
		x = x.At(sp.V, s.Ring.Var(sp.V).Add(sp.Lo.Value))
	}
	return x
}

// isLikeItsTerms reports whether, for indices from 0 on, x is as large as any of
// its terms with 1 added to each index, up to a constant factor.
func (s *solver) isLikeItsTerms(x ring.Poly, spans []value.Span) bool {
	j, i := spans[0].V, spans[1].V
	return s.OnIntegers(x) && !slices.ContainsFunc(x.Variables(), func(v int) bool { return v != i && v != j }) &&
		region.HasLikeSigns(x) && x.Constant().Sign() != 0 &&
		x.At(j, s.Int(0)).Degree(i) == x.Degree(i) && x.At(i, s.Int(0)).Degree(j) == x.Degree(j)
}
