package definite

import (
	"context"
	"errors"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/summation/internal/read"
)

// Integers returns the sorted symbols that the formula takes for integers. It holds for
// the others at any values that meet its conditions.
func (r Result) Integers() []string {
	if r.problem == nil {
		return nil
	}
	return slices.Sorted(slices.Values(r.problem.Integers()))
}

// IntegerConditions says as conditions that the [Result.Integers] which stand in no bound are
// integers. They are not among those of [Result.Conditions] and [Result.Branch].
func (r Result) IntegerConditions() (conditions []expr.Condition) {
	if r.problem == nil || r.IsEmptySum() {
		return nil
	}
	written := r.problem.Written.Tree()
	if r.whole != nil { // its one range is made up
		written = r.problem.Written.Summand
	}
	var said []string
	expr.Walk(written, func(e expr.Expr) bool {
		switch e := e.(type) {
		case *expr.Sum:
			said = slices.Concat(said, expr.Symbols(e.From), expr.Symbols(e.To))
		case *expr.Product:
			said = slices.Concat(said, expr.Symbols(e.From), expr.Symbols(e.To))
		}
		return true
	})
	for _, c := range trees(r.conditions) {
		if c, ok := c.(expr.Comparison); ok && c.Relation == expr.Equal && len(expr.Symbols(c.Right)) == 0 {
			said = append(said, c.Left.String())
		}
	}
	for _, name := range r.Integers() {
		if !slices.Contains(said, name) {
			conditions = append(conditions, expr.IsInteger{Of: expr.NewSymbol(name)})
		}
	}
	return conditions
}

// solveWidest solves a problem for any values of the symbols in its exponents. If that leaves it open and
// integers there do better, it takes them for integers, unless the wanted point has a fraction for one.
func solveWidest(ctx context.Context, p read.Problem, wanted Point) Result {
	narrow := p
	narrow.HasIntegerExponents = true
	if integers := narrow.Integers(); len(integers) == len(p.Integers()) ||
		slices.ContainsFunc(integers, func(name string) bool { return wanted[name] != nil && !wanted[name].IsInt() }) {
		return solve(ctx, p)
	}
	isUndecided := func(err error) bool { return errors.Is(err, fault.Unsupported) || errors.Is(err, fault.Limit) }
	general, err := guard.Try(func() Result { return solve(ctx, p) })
	if !isUndecided(err) && guard.Must(general, err).Closed() {
		return general
	}
	other, otherErr := guard.Try(func() Result { return solve(ctx, narrow) })
	switch {
	case otherErr == nil && (err != nil || other.Closed() || other.recurrence != nil && general.recurrence == nil):
		return other
	case otherErr != nil && !isUndecided(otherErr) && !errors.Is(otherErr, fault.Pole) && !errors.Is(otherErr, fault.Diverges) && !errors.Is(otherErr, fault.Invalid):
		guard.Rethrow(otherErr) // a verdict for integers says nothing of the other values
	}
	return guard.Must(general, err)
}
