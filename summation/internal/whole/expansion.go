package whole

import (
	"context"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/asymptotic"
	"github.com/ratsum/ratsum/summation/internal/engine"
	"github.com/ratsum/ratsum/summation/internal/read"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// EvaluateInGenerators is [Evaluate] for a formula that is to be expanded. Its products keep their gammas.
func EvaluateInGenerators[T any](ctx context.Context, p read.Problem, use func(Formula) T) T {
	return read.SolveFormula(ctx, p, func(t *tower.Tower) read.Solver[T] {
		return caller[T]{&evaluator{Tower: t, isPolynomial: p.IsPolynomial(), keepsGammas: true}, use}
	})
}

// InGenerators returns the sum with the gammas of a product as its value.
func (s Sum) InGenerators(t *tower.Tower) Sum {
	if s.Multiplies && !s.Answer.IsAsWritten {
		s.Answer = engine.InGenerators(t, s.Answer, s.Summand, s.Spans[0])
	}
	return s
}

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
	q := asymptotic.Request{Value: a.Value, N: n, Modulus: 1, Put: t.Put(n, far), Orders: orders, Constants: engine.Constants{Tower: t}}
	count := symbol
	switch half := a.Half(); {
	case half == nil || !half.Of.Has(n) || half.Class == nil && !t.Involves(a.Value, half.V):
	case half.Class != nil && half.Class.Of == symbol:
		q.Modulus, q.Remainder, count = half.Class.Modulus, half.Class.Remainder, t.Ring.Var(half.V)
		q.Put = t.Put(n, far.Mul(t.Int(q.Modulus)).Plus(q.Remainder)).And(half.V, far)
	case half.Class == nil && len(t.Moving(half.V, a.Value.Coefficients()...)) == 0 && !slices.ContainsFunc(a.Value.Atoms(), func(b value.Atom) bool {
		return t.Moves(b, half.V) && b.AsPolygamma().Kind != value.Polygamma
	}):
		of := half.Of.At(n, far)
		q.Put = q.Put.And(half.V, t.Sign(of).Add(of.Add(of).Plus(-1).Frac()).Mul(t.Number(1, 4)).Num())
	default:
		refuse("the formula has a rounded argument")
	}
	return x.Writer.Expansion(asymptotic.Expand(t, q), symbol, count)
}
