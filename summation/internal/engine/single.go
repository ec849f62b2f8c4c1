package engine

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// single adds a value that is regular at each index of a span with a lower bound.
// What it cannot close becomes an explicit sum.
func (s *solver) single(row value.Value, sp value.Span) value.Value {
	row = s.Align(row, region.MostRows)
	if step := wholeStep(row, sp.V); step > 1 && !sp.HasHi() {
		return s.byStrides(row, sp, step)
	} else if row.HasMovingProduct(sp.V) {
		return s.byCells(row, sp)
	}
	if !sp.HasHi() && s.hasMovingFree(row, sp.V) {
		return s.freeSeries(row, sp)
	} else if !sp.HasHi() {
		return s.series(row, sp)
	}
	s.RequireAtLeast(sp.Length())
	total, rest := s.sumClosed(row, sp)
	return total.Add(s.Explicit(rest, sp))
}

// closed is [solver.sumClosed] for a row that must close.
func (s *solver) closed(row value.Value, sp value.Span) value.Value {
	total, rest := s.sumClosed(row, sp)
	if len(rest) > 0 {
		return s.Stop("no closed form was found")
	}
	return total
}

// sumClosed returns the sum of a part of row, with Far for an infinite bound, and the other part.
func (s *solver) sumClosed(row value.Value, sp value.Span) (total, rest value.Value) {
	s.requireConstants(row, sp.V)
	plain, others := s.withoutSums(row, sp.V, false)
	if len(others) > 0 && !s.Stopped() {
		c := s.child()
		if sum, left, ok := c.byReduction(row, others, sp); ok && s.adopt(c) {
			return sum, left
		}
	}
	total = s.byPolygammas(plain, sp)
	more, rest := s.finish(others, sp)
	return total.Add(more), rest
}

// requireConstants requires the factors of a row that do not move to be defined, even if the span is empty.
func (s *solver) requireConstants(row value.Value, v int) {
	poles, _ := row.Coefficients().Poles()
	for _, d := range poles {
		if !s.Depends(d, v) {
			s.RequireNonzero(d)
		}
	}
	seen := map[value.Identity]bool{}
	for _, a := range row.Atoms() {
		if id := a.Identity(); !seen[id] && !s.Moves(a, v) {
			seen[id] = true
			s.RequireRegular(a, v)
		}
	}
}

// withoutSums parts the terms of x that are rational in v from the others. With signs, it also takes
// the proper fractions times (−1)ᵛ.
func (s *solver) withoutSums(x value.Value, v int, signs bool) (plain, others value.Value) {
	for _, t := range x {
		var own, rest ring.Sum
		for _, piece := range t.Coefficient {
			if len(s.Moving(v, piece)) == 0 || signs && s.isInScale(piece, v) && s.Degree(piece, v) < 0 {
				own = append(own, piece)
			} else {
				rest = append(rest, piece)
			}
		}
		if len(s.moving(t, v)) > 0 {
			own, rest = nil, t.Coefficient
		}
		if len(own) > 0 {
			plain = append(plain, value.Term{Coefficient: own, Atoms: t.Atoms})
		}
		if len(rest) > 0 {
			others = append(others, value.Term{Coefficient: rest, Atoms: t.Atoms})
		}
	}
	return plain, others
}

// finish tries each finisher on what the earlier ones have left.
func (s *solver) finish(x value.Value, sp value.Span) (total, rest value.Value) {
	rest = x
	for _, finish := range finishers() {
		if len(rest) == 0 || s.Stopped() {
			break
		}
		c := s.child()
		if more, left := finish(c, rest, sp); s.adopt(c) {
			total, rest = total.Add(more), left.Collect()
		}
	}
	return total, rest
}

// byRecurrences closes the terms with sums that depend on another integer too, by a recurrence in that. Of a series it takes all terms.
func (s *solver) byRecurrences(rest value.Value, sp value.Span) (total, left value.Value) {
	row := s.withMovingAtoms(rest, sp.V)
	if !sp.HasHi() {
		row = rest
	}
	if len(row) == 0 || row.HasFree() {
		return nil, rest
	}
	return s.work.recurrences.Row(s.Scope, row, sp), rest.Sub(row)
}

// moving returns the atoms of t that depend on v.
func (s *solver) moving(t value.Term, v int) []value.Atom {
	return slices.DeleteFunc(slices.Clone(t.Atoms), func(a value.Atom) bool { return !s.Moves(a, v) })
}

// withMovingAtoms returns the terms in which an atom depends on v.
func (s *solver) withMovingAtoms(x value.Value, v int) value.Value {
	return slices.DeleteFunc(slices.Clone(x), func(t value.Term) bool { return len(s.moving(t, v)) == 0 })
}
