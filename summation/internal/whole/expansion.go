package whole

import (
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/asymptotic"
	"github.com/ratsum/ratsum/summation/internal/engine"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// HoldsForLarge reports whether the bounds of the answer allow the integer n to grow.
func (x Written) HoldsForLarge(n int) bool {
	return !slices.ContainsFunc(x.Answer.Bounds, func(p ring.Poly) bool { return p.Derivative(n).Sign() < 0 })
}

// Expansion returns so many orders of the answer for large values of the integer n, and a formula of which the error is O.
func (x Written) Expansion(n, orders int) (terms, bound expr.Expr) {
	t, a := x.Writer.Tower, x.Answer
	far, symbol := t.Ring.Var(t.Far), t.Ring.Var(n)
	refuse := func(why string) {
		guard.Raise(fault.Unsupported, "no expansion for large %v was found: %s", symbol, why)
	}
	if a.IsAsWritten && a.OfValue == nil {
		refuse("that needs a closed form or an indefinite sum")
	}
	q := asymptotic.Request{Value: a.Value, Symbols: []int{n}, Modulus: 1, Put: t.Put(n, far), Orders: orders, Constants: engine.Constants{Tower: t}}
	count := symbol
	half := a.Half()
	if half != nil && half.Of.Has(n) {
		q.Symbols = append(q.Symbols, half.V)
	}
	switch {
	case len(q.Symbols) == 1 || half.Class == nil && !slices.Contains(expr.Symbols(t.ValueExpr(a.Value)), t.Ring.Name(half.V)):
	case half.Class != nil && half.Class.Of == symbol:
		q.Modulus, q.Remainder, count = half.Class.Modulus, half.Class.Remainder, t.Ring.Var(half.V)
		q.Put = t.Put(n, far.Mul(t.Int(q.Modulus)).Plus(q.Remainder)).And(half.V, far)
	case half.Class == nil && !slices.ContainsFunc(t.Atoms(a.Value.Coefficients()...), func(v int) bool {
		return slices.Contains(expr.Symbols(t.Variable(v).Expr()), t.Ring.Name(half.V))
	}) && !slices.ContainsFunc(a.Value.Atoms(), func(b value.Atom) bool {
		return t.Moves(b, half.V) && b.AsPolygamma().Kind != value.Polygamma
	}):
		of := half.Of.At(n, far)
		q.Put = q.Put.And(half.V, t.Sign(of).Add(of.Add(of).Plus(-1).Frac()).Mul(t.Number(1, 4)).Num())
	default:
		refuse("the formula has a rounded argument")
	}
	return x.Writer.Expansion(asymptotic.Expand(t, q), symbol, count)
}
