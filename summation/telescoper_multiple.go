package summation

import (
	"context"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/diffring"
	"github.com/ratsum/ratsum/summation/internal/formula"
	"github.com/ratsum/ratsum/summation/internal/holonomic"
	"github.com/ratsum/ratsum/summation/internal/read"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// findForMultipleSum fills in the telescoper of a hypergeometric term for several shifts. The ring r has its symbols.
func (t Telescoper) findForMultipleSum(ctx context.Context, r *ring.Ring, f Summand, options Options) Telescoper {
	options.report("reducing one index at a time")
	p := f.problem(ctx, append(slices.Clone(t.Shifts), t.In)...)
	return read.Solve(ctx, p, func(algebra *tower.Tower, term ring.Sum, spans []value.Span, _ func() expr.Expr) Telescoper {
		t, e := t, element{Reducer: &diffring.Reducer{Tower: algebra}}
		for _, sp := range spans {
			e.indices = append(e.indices, sp.V)
		}
		found, ok := holonomic.Telescope(algebra, term, e.indices[len(t.Shifts)], e.indices[:len(t.Shifts)])
		if !ok {
			guard.Raise(fault.Unsupported, "with several shifts, the summand must be rational or one hypergeometric term; the command recurrence takes any sum with its bounds")
		}
		t.Exists, t.Parameters = true, e.parameters(t.Parameters)
		if options.Decide {
			return t
		}
		var coefficients []ring.Poly
		for _, c := range found.C {
			coefficients = append(coefficients, c.Num())
		}
		t.MayBeShorter = found.Order() > 0
		scale := t.setCoefficients(e, r, coefficients)
		for i := 0; i < len(t.Shifts) && options.Certificates; i++ {
			t.Certificates = append(t.Certificates, formula.Mul(algebra.Factored(found.Multipliers[i].Mul(scale)), f.Expr()))
		}
		return t
	})
}
