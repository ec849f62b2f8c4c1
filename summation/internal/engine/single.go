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
	if hasMovingGamma(row, sp.V) {
		return s.factorials.Sum(s.Scope, row, sp)
	}
	if !sp.HasHi() {
		return s.series(row, sp)
	}
	s.RequireAtLeast(sp.Length())
	// Products that do not close stay as they were written, in harmonic numbers.
	var open, total, rest value.Value
	for {
		c := s.child()
		if total, rest = c.sumClosed(row, sp); c.Stopped() || s.degree(rest, sp.V) < 2 {
			s.Adopt(c.Scope)
			break
		}
		top := s.degree(row, sp.V)
		level := s.inHarmonicNumbers(slices.DeleteFunc(slices.Clone(row), func(t value.Term) bool { return len(s.moving(t, sp.V)) < top }), sp.V)
		open, row = open.Add(level), row.Sub(level).Collect()
	}
	// Leave harmonic numbers in the sum, and close the constants that go with them.
	moving := s.withMovingAtoms(rest, sp.V)
	constants := moving.Sub(s.inHarmonicNumbers(moving, sp.V)).Collect()
	more, left := s.sumClosed(constants, sp)
	return total.Add(s.Explicit(open.Add(rest.Sub(constants), left), sp), more)
}

// inHarmonicNumbers takes Tₛ(1) off each Tₛ at an integer that moves with v. That changes only lower degrees.
func (s *solver) inHarmonicNumbers(x value.Value, v int) value.Value {
	return x.Rewrite(func(a value.Atom) value.Value {
		if a.Kind == value.Polygamma && a.Roots == nil && a.Arg.Has(v) && s.IsInteger(a.Arg) {
			return s.Atom(a).Sub(s.Atom(a.At(s.Number(1, 1))))
		}
		return s.Atom(a)
	})
}

// sumClosed returns the sum of a part of row, with Far for an infinite bound, and the other part.
func (s *solver) sumClosed(row value.Value, sp value.Span) (total, rest value.Value) {
	total, rest = s.sumTerms(row, sp, (*solver).byParts)
	// Euler's sums, which are the first finisher, ask least of the bounds.
	more, rest := s.finish(rest, sp, slices.Insert(finishers(), 1, (*solver).byDegrees))
	return total.Add(more), rest
}

// finish tries each finisher on what the earlier ones have left.
func (s *solver) finish(x value.Value, sp value.Span, finishers []finisher) (total, rest value.Value) {
	rest = x
	for _, finish := range finishers {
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

// moving returns the places of the atoms of t that depend on v.
func (s *solver) moving(t value.Term, v int) []int {
	var places []int
	for i, a := range t.Atoms {
		if s.Moves(a, v) {
			places = append(places, i)
		}
	}
	return places
}

// withMovingAtoms returns the terms in which an atom depends on v.
func (s *solver) withMovingAtoms(x value.Value, v int) value.Value {
	return slices.DeleteFunc(slices.Clone(x), func(t value.Term) bool { return len(s.moving(t, v)) == 0 })
}

// sumTerms hands the terms whose atoms do not move to the classes, and those in
// which one does to a rule. It returns their sum, and what is left.
func (s *solver) sumTerms(row value.Value, sp value.Span, apply rule) (total, rest value.Value) {
	for _, t := range row {
		// A factor that does not move must be defined even if the span is empty.
		poles, _ := t.Coefficient.Poles()
		for _, d := range poles {
			if !s.Depends(d, sp.V) {
				s.RequireNonzero(d)
			}
		}
		var moving, fixed []value.Atom
		for _, a := range t.Atoms {
			if s.Moves(a, sp.V) {
				moving = append(moving, a)
			} else {
				s.RequireRegular(a, sp.V)
				fixed = append(fixed, a)
			}
		}
		if s.Stopped() {
			break
		}
		var part, left value.Value
		c, isRational := s.child(), !s.hasMovingAtom(t.Coefficient, sp)
		switch {
		case len(moving) == 0:
			part, left = c.byClasses(t.Coefficient, sp)
		case len(moving) == 1 && isRational:
			part, left = c.byRule(apply, t.Coefficient, moving[0], sp)
		default:
			c.Stop("no rule applies")
		}
		if c.divergent > 0 && len(fixed) > 0 {
			c.Stop("a factor of a divergent series may be 0")
		}
		switch {
		case s.adopt(c):
			total, rest = append(total, part.Times(fixed...)...), append(rest, left.Times(fixed...)...)
		case len(moving) == 0 && isRational:
			s.StopAt(c.Obstacle())
		default:
			rest = append(rest, t)
		}
	}
	return total, s.Align(rest, region.MostRows)
}

// byClasses lets each class reduce what the earlier ones have left of f.
func (s *solver) byClasses(f ring.Sum, sp value.Span) (total, rest value.Value) {
	for _, c := range s.classes {
		if len(f) == 0 || s.Stopped() {
			break
		}
		r := c.Reduce(s.Scope, f, sp)
		if len(r.G) > 0 && !s.Stopped() {
			total = total.Add(s.boundaryValues(c, r, slices.Concat(f, r.Rest.Neg()), sp))
		}
		f = r.Rest
	}
	return total, value.Rational(f...)
}

// partialSum adds a function that the classes close.
func (s *solver) partialSum(f ring.Sum, sp value.Span) value.Value {
	total, rest := s.byClasses(f, sp)
	if len(rest.Collect()) > 0 {
		return s.Stop("no closed form was found")
	}
	return total
}
