package read

import (
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/claim"
)

// Unbounded returns the problem for a summand whose indices have no bounds, innermost
// first. The source, which may be empty, is the text of the summand.
func (p Problem) Unbounded(summand expr.Expr, source string, indices ...string) Problem {
	p.Written.Summand, p.Written.Ranges, p.syntax.Variables, p.source = summand, nil, nil, source
	for _, index := range indices {
		p.Written.Ranges = append(p.Written.Ranges, claim.Range{Index: index})
	}
	p.declareIndices(p.Written.Ranges)
	// A rational function has a parameter of this name, and a wave needs the number.
	constants := map[string]expr.Expr{}
	for _, name := range []string{"pi", "Pi"} {
		if !slices.Contains(indices, name) {
			constants[name] = expr.Pi
		}
	}
	p.Written.Summand = expr.Substitute(summand, constants)
	p.SolvesConstants, p.counts = true, nil
	expr.Walk(summand, func(e expr.Expr) bool {
		if call, ok := e.(*expr.Special); ok && call.Func == expr.Harmonic {
			p.counts = append(p.counts, usualCounts(call.Args[0])...)
		}
		return true
	})
	p.counts = slices.DeleteFunc(p.counts, func(name string) bool { return !hasAny(summand, []string{name}) })
	p.Written.Integers = p.Integers()
	return p
}

// IsSequence reports whether a name is that of a defined or a built-in sequence.
func (p Problem) IsSequence(name string) bool {
	return p.sequences[name] != nil || builtin()[name] != nil
}
