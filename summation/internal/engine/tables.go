package engine

import (
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/alternating"
	"github.com/ratsum/ratsum/summation/internal/cfinite"
	"github.com/ratsum/ratsum/summation/internal/class"
	"github.com/ratsum/ratsum/summation/internal/rational"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// classes returns the classes of summand. Each reduces what the earlier ones leave. Rows
// in which a gamma moves go to package factorial first, which hands back what is rational.
func classes(t *tower.Tower) []class.Class {
	return []class.Class{
		cfinite.New(t),
		alternating.Class{},
		rational.Class{},
	}
}

// A finisher adds some of what the classes have left of a single sum. It returns
// the sum of that part, and the other part.
type finisher func(s *solver, rest value.Value, sp value.Span) (total, left value.Value)

// finishers returns those that are tried, in order, after summation by parts.
func finishers() []finisher {
	return []finisher{
		(*solver).byEulerSums,
		(*solver).byPolylogarithms,
		(*solver).byEigenvalues,
		(*solver).byPeriods,
		(*solver).byEvenIndices,
		(*solver).byReflection,
		(*solver).byTerms,
	}
}

// A strategy is one way to a multiple sum, whose outermost span has a lower bound.
type strategy func(s *solver, f ring.Sum, spans []value.Span) value.Value

// strategies returns those that are tried, in order, until one closes the sum.
func strategies(hasFactorials bool) []strategy {
	if hasFactorials {
		return []strategy{(*solver).iterated, (*solver).swapRectangle, (*solver).byRows, (*solver).swapTriangle, (*solver).asWritten}
	}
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
