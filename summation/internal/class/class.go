// Package class says what the engine asks of a class of summands.
package class

import (
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A Class knows antidifferences for one kind of function of an index. Atoms that
// do not move with that index are constants to it.
type Class interface {
	// Reduce writes f as ΔG + rest on a span with a lower bound, and leaves all that
	// is not of its kind in the rest. The denominators of G are the caller's to
	// check, and the scope gets what else G requires.
	Reduce(s *region.Scope, f ring.Sum, sp value.Span) Reduction
	// Telescope writes f(v) as g(v + step) − g(v) + rest(v) without any new atom, as far as
	// it can. Summation by parts rests on this.
	Telescope(s *region.Scope, f ring.Sum, sp value.Span, step int) (g, rest ring.Sum)
	// AtInfinity returns the limit of such a G as v tends to +∞. It may instead
	// return G at the variable Far, to be judged with the rest of the sum.
	AtInfinity(s *region.Scope, g value.Value, v int) (value.Value, Verdict)
}

// An Extension is a class that has variable atoms of its own.
type Extension interface {
	Class
	// Zeros is a [region.ZeroFinder] for polynomials in those atoms.
	Zeros(d ring.Poly, small []ring.Poly) region.Zeros
	// Convergence judges the series of f over v, without summing it.
	Convergence(f ring.Sum, v int) Verdict
	// Disks returns where the parameters make that series converge like a geometric one.
	Disks(f ring.Sum, v int) []region.Disk
}

// A Reduction is f = ΔG + Rest.
type Reduction struct {
	G    value.Value
	Rest ring.Sum
	// Divisors are free of the index, and G divides by them inside its atoms.
	Divisors []ring.Poly
}

// A Verdict is what has been proved of a series or a limit, for generic parameters.
type Verdict int

// The verdicts.
const (
	Unknown Verdict = iota
	Converges
	Diverges
)
