package protocol

import (
	"context"
	"errors"
	"slices"

	"github.com/ratsum/ratsum/algebra"
	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/guard"
)

// A job is a request being answered. Its methods raise their errors.
type job struct {
	Request
	Settings
	ctx      context.Context
	ring     algebra.Ring
	symbols  []string // all that have been read
	given    []string // the parameters of the operators, once those have been read
	verified bool
}

// declare sets the variables, before anything is parsed.
func (j *job) declare(variables []string) {
	j.ring = guard.Must(algebra.NewRing(variables...)).WithLimits(j.Limits)
	if j.Algebraic != "" {
		j.ring = guard.Must(j.ring.WithAlgebraic(string(j.Algebraic)))
	}
	j.symbols = j.ring.Variables()
}

func (j *job) parse(text Formula) algebra.RatFunc {
	syntax := j.ring.Syntax()
	syntax.Symbols = slices.Concat(syntax.Symbols, j.given)
	tree := guard.Must(expr.Parse(string(text), syntax))
	f, err := j.ring.FromExpr(j.ctx, tree)
	if placed, ok := errors.AsType[*fault.Error](err); ok && (placed.Offset > 0 || startsWithCall(tree)) {
		placed.Source = string(text)
	}
	j.symbols = append(j.symbols, guard.Must(f, err).Ring().Variables()...)
	return f
}

// startsWithCall tells an error at offset 0 from one that has no place, since
// only a call can be at fault there.
func startsWithCall(tree expr.Expr) (found bool) {
	expr.Walk(tree, func(e expr.Expr) bool {
		if call, ok := e.(*expr.Call); ok && call.Offset == 0 {
			found = true
		}
		return !found
	})
	return found
}

// declareParameters declares the parameters read so far to the formulas that
// follow. Once q1 is a q, they may write q₁ for it, and q1(x+1) for a product.
func (j *job) declareParameters() { j.given = j.parameters() }

func (j *job) parsePoly(text Formula) algebra.Poly { return guard.Must(j.parse(text).Poly()) }

// parameters returns the symbols that were read but not declared.
func (j *job) parameters() []string {
	declared := j.ring.Variables()
	names := slices.DeleteFunc(slices.Clone(j.symbols), func(name string) bool { return slices.Contains(declared, name) })
	slices.Sort(names)
	return slices.Compact(names)
}

// verify runs an exact check of the answer, if the settings ask for that.
func (j *job) verify(check func() error) {
	if !j.Verify {
		return
	}
	err := check()
	if fault.CodeOf(err) == fault.Invalid {
		guard.Raise(fault.Internal, "the answer failed its check, which is a defect in ratsum: %v", err)
	}
	guard.Rethrow(err)
	j.verified = true
}

// equal is a check that two functions are the same.
func equal(f, g algebra.RatFunc) error {
	if !guard.Must(f.Equal(g)) {
		return fault.New(fault.Invalid, "%v is not %v", f, g)
	}
	return nil
}
