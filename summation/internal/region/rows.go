package region

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/polygamma"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// Clip returns the outer span without the rows in which the inner one is reversed.
func (s *Scope) Clip(inner, outer value.Span) value.Span {
	if !inner.IsFinite() || !inner.Length().Has(outer.V) {
		return outer
	}
	length := inner.Length()
	if f := s.Feasibility(length, outer); f == Always || f == Sometimes {
		return outer
	}
	if length.Derivative(outer.V).Sign() < 0 {
		return s.Clip(s.Mirror(outer.V).Spans(inner)[0], outer.Mirrored()).Mirrored()
	}
	edge, ok := s.Floor(polygamma.Root(length, outer.V).Num().Neg())
	if edge = edge.Neg(); !ok {
		s.Stop("the range of %s is reversed in some rows, and the first of them is not linear in the symbols", s.Ring.Name(inner.V))
		return outer
	}
	if outer.HasLo() {
		if s.Feasibility(edge.Sub(outer.Lo.Value)) == Never {
			return outer
		}
		room := edge.Sub(outer.Lo.Value)
		if length.At(outer.V, edge).IsZero() { // an empty row may as well be outside the span
			room = room.Plus(1)
		}
		s.RequireAtLeast(room)
	}
	return outer.From(edge)
}

// ExceptionalRow finds an index at which a requirement of the general row fails.
// The row is a child of s inside one further span.
func (s *Scope) ExceptionalRow(row *Scope) (ring.Poly, bool) {
	sp := row.Outer[0]
	for _, bound := range row.bounds {
		if x, _ := value.Least(bound, sp); x.IsRational() && x.Sign() < 0 {
			// The last row that fails, seen from that end.
			edge := polygamma.Root(bound.Plus(1), sp.V).Num()
			if bound.Derivative(sp.V).Sign() < 0 {
				edge, ok := s.Floor(edge.Neg())
				return edge.Neg(), ok
			}
			return s.Floor(edge)
		}
	}
	for _, e := range row.exclusions {
		if point, found := s.FindZero(e.Poly, append(slices.Clip(e.Over), sp)); found {
			return point[len(point)-1], true
		}
	}
	return ring.Poly{}, false
}

// AdoptRows requires in all rows what the general one requires. None is exceptional.
func (s *Scope) AdoptRows(row *Scope) {
	sp := row.Outer[0]
	s.StopAt(row.obstacle)
	s.Steps = append(s.Steps, row.Steps...)
	for _, bound := range row.bounds {
		s.RequireAtLeast(bound, sp)
	}
	for _, e := range row.exclusions {
		if len(e.Over) == 0 {
			s.RequireNonzero(e.Poly, sp)
		} else {
			s.Exclude(e.Poly, append(slices.Clip(e.Over), sp)...)
		}
	}
	s.RequireDisks(row.disks...)
	s.RequireIntervals(row.intervals...)
	if s.RequirePositive(row.positives...); slices.ContainsFunc(row.positives, func(x ring.Poly) bool { return x.Has(sp.V) }) {
		s.Stop("it is not known whether every row converges")
	}
}

// Narrowness says how much the requirements narrow where a formula holds: whether
// large symbols can fail them, and the number of bits of the latest start.
func (s *Scope) Narrowness() (narrow bool, late int) {
	const early = 3
	for _, bound := range s.bounds {
		narrow = narrow || s.Feasibility(bound) == Sometimes
		if c := bound.Constant(); c.Cmp(big.NewRat(-early, 1)) < 0 && !slices.Contains(s.given, bound) {
			late = max(late, c.Num().BitLen())
		}
	}
	return narrow || slices.ContainsFunc(s.exclusions, func(e Exclusion) bool {
		return s.IsLinear(e.Poly) && !s.isNonzero(e.Poly, slices.Concat(e.Over, s.Outer), s.large)
	}), late
}
