package protocol

import (
	"context"
	"slices"

	"github.com/ratsum/ratsum/algebra"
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
	f := guard.Must(j.ring.ParseContext(j.ctx, string(text)))
	j.symbols = append(j.symbols, f.Ring().Variables()...)
	return f
}

// declareParameters declares the parameters read so far to the formulas that
// follow. Once q1 is a q, they may write q₁ for it, and q1(x+1) for a product.
func (j *job) declareParameters() { j.ring = j.ring.WithParameters(j.parameters()...) }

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
