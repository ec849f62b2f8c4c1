package closed

import (
	"context"
	"errors"
	"maps"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/guard"
	"github.com/ratsum/ratsum/internal/numeric"
	"github.com/ratsum/ratsum/internal/ring"
)

// A Truth is what was found out about a condition.
type Truth int

// The truths, from the worst to the best.
const (
	Fails Truth = iota
	Undecided
	Holds
)

// Check tests a condition at a point that gives a value to each of its symbols,
// but for the generator of the ring field.
func Check(ctx context.Context, c Condition, field *ring.Ring, point numeric.Env) Truth {
	const mostPoints = 5000
	k := checker{ctx, field, mostPoints}
	switch c := c.(type) {
	case AtLeast:
		if Evaluate(ctx, c.Linear.Expr(), point).Sign() < 0 {
			return Fails
		}
	case NonZero:
		return k.nonZero(c.Expr, c.Over, point)
	case Inside:
		return c.check(ctx, point)
	}
	return Holds
}

// Evaluate returns the value of a bound, or of another short rational formula.
func Evaluate(ctx context.Context, e expr.Expr, point numeric.Env) *big.Rat {
	value := guard.Must(numeric.Evaluate(ctx, e, point, 1))
	if value.Exact == nil {
		guard.Raise(fault.Limit, "the value of %v is too large", e)
	}
	return value.Exact
}

// At returns the ends of a range at a point, with nil for an infinite one.
func (r Range) At(ctx context.Context, point numeric.Env) (from, to *big.Int) {
	value := func(b Bound) *big.Int {
		if b.Infinite != 0 {
			return nil
		}
		return Evaluate(ctx, b.Expr(), point).Num()
	}
	return value(r.From), value(r.To)
}

// With returns the point with an integer value for one more symbol.
func With(point numeric.Env, name string, value *big.Int) numeric.Env {
	symbols := map[string]*big.Rat{}
	maps.Copy(symbols, point.Symbols)
	symbols[name] = new(big.Rat).SetInt(value)
	point.Symbols = symbols
	return point
}

// Values returns the point as a substitution.
func Values(point numeric.Env) map[string]expr.Expr {
	values := map[string]expr.Expr{}
	for name, value := range point.Symbols {
		values[name] = expr.NewRat(value)
	}
	return values
}

type checker struct {
	ctx    context.Context //nolint:containedctx // a checker lives for one call
	field  *ring.Ring
	budget int // of indices to try
}

func (k *checker) nonZero(e expr.Expr, over []Range, point numeric.Env) Truth {
	if len(over) <= 1 {
		if truth := k.byRoots(e, over, point); truth != Undecided {
			return truth
		}
	}
	if len(over) == 0 {
		switch value, err := numeric.Evaluate(k.ctx, e, point, 1); {
		case errors.Is(err, fault.Pole) || err == nil && value.MayBeZero():
			return Fails
		case err != nil:
			return Undecided
		}
		return Holds
	}
	outer := over[len(over)-1]
	from, to := outer.At(k.ctx, point)
	if from == nil {
		return Undecided
	}
	truth := Holds
	for i := from; truth != Fails && (to == nil || i.Cmp(to) <= 0); i = new(big.Int).Add(i, big.NewInt(1)) {
		guard.Check(k.ctx)
		if k.budget--; k.budget < 0 {
			return Undecided
		}
		truth = min(truth, k.nonZero(e, over[:len(over)-1], With(point, outer.Index, i)))
	}
	return truth
}

// byRoots decides for a rational function, over one range or none.
func (k *checker) byRoots(e expr.Expr, over []Range, point numeric.Env) Truth {
	values, r := Values(point), k.field.With()
	if len(over) == 1 {
		delete(values, over[0].Index)
		r = k.field.With(over[0].Index)
	}
	f, err := guard.Try(func() ring.Frac { return r.FromExpr(k.ctx, expr.Substitute(e, values), "", expr.Limits{}).Join(r) })
	switch {
	case err != nil:
		return Undecided
	case len(over) == 0 && f.IsZero():
		return Fails
	case len(over) == 0:
		return Holds
	}
	from, to := over[0].At(k.ctx, point)
	if from != nil && to != nil && from.Cmp(to) > 0 {
		return Holds
	}
	_, factors := f.Num().Factor()
	if f.IsZero() || slices.ContainsFunc(factors, func(p ring.Power) bool {
		root, ok := r.Var(0).Sub(p.Base).Rat()
		return ok && root.IsInt() && (from == nil || from.Cmp(root.Num()) <= 0) && (to == nil || root.Num().Cmp(to) <= 0)
	}) {
		return Fails
	}
	return Holds
}
