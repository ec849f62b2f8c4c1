package engine

import (
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A finisher adds some of what the reduction has left of a single sum. It returns
// the sum of that part, and the other part.
type finisher func(s *solver, rest value.Value, sp value.Span) (total, left value.Value)

// finishers returns those that are tried, in order. They take what no indefinite sum closes: the
// series that have names, and the sums that close only over their own range.
func finishers() []finisher {
	return []finisher{
		(*solver).byNames,
		(*solver).byPolylogarithms,
		(*solver).byEigenvalues,
		(*solver).byPeriods,
		(*solver).byReflection,
		(*solver).byTerms,
		(*solver).byRecurrences,
	}
}

// A strategy is one way to a multiple sum, whose outermost span has a lower bound.
type strategy func(s *solver, f ring.Sum, spans []value.Span) value.Value

// strategies returns those that are tried, in order, until one closes the sum.
func strategies() []strategy {
	return []strategy{
		(*solver).iterated,
		(*solver).swapRectangle,
		(*solver).byCertificates,
		(*solver).halfOfSquare,
		(*solver).symmetrised,
		(*solver).byRows,
		(*solver).swapTriangle,
		(*solver).classByClass,
		(*solver).asWritten,
	}
}
