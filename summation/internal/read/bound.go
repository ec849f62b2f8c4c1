package read

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
)

// rounding returns the first floor or ceiling in a bound, or nil.
func rounding(bound expr.Expr) (found *expr.Special) {
	expr.Walk(bound, func(e expr.Expr) bool {
		if call, ok := e.(*expr.Special); ok && found == nil && (call.Func == expr.Floor || call.Func == expr.Ceiling) {
			found = call
		}
		return found == nil
	})
	return found
}

// HasRounding reports whether a bound of the sum has a floor or a ceiling.
func (p Problem) HasRounding() bool {
	for _, r := range p.Written.Ranges {
		if rounding(r.From) != nil || rounding(r.To) != nil {
			return true
		}
	}
	return false
}

// linearBound returns a linear form that admits the same integers as a bound does. Its
// coefficients are integers unless the bound is rounded: k ≤ ⌊n/2⌋ is k ≤ n/2, and
// k ≥ ⌊n/2⌋ is k ≥ (n − 1)/2. The form is in a ring of the bound's own symbols.
func (p Problem) linearBound(ctx context.Context, bound expr.Expr, text string, isUpper bool) ring.Poly {
	r := p.field.With(p.Free(bound)...)
	call := rounding(bound)
	linear := func(e expr.Expr, isIntegral bool) ring.Poly {
		f, err := guard.Try(func() ring.Frac { return r.FromExpr(ctx, e, text, p.syntax.Limits).Join(r) })
		if raw := f.Num().Raw(); errors.Is(err, fault.Unsupported) ||
			err == nil && (!f.IsPoly() || raw.TotalDegree() > 1 || isIntegral && !raw.Content().IsInt() || r.IsAlgebraic() && f.Has(r.Vars())) {
			advice := ""
			if _, isFraction := bound.(*expr.Div); isFraction && call == nil && err == nil && f.IsPoly() && raw.TotalDegree() <= 1 {
				advice = "; to round it down, write " + expr.Floor.Of(bound).String()
			}
			guard.Raise(fault.Invalid, "the bound %v is not inf, -inf or an integer for all integer values of its symbols%s", bound, advice)
		}
		return guard.Must(f, err).Num()
	}
	if call == nil {
		return linear(bound, true)
	}
	with := func(value int64) expr.Expr {
		return expr.Replace(bound, func(e expr.Expr) expr.Expr {
			if e == expr.Expr(call) {
				return expr.NewInt(value)
			}
			return nil
		})
	}
	x, rest := linear(call.Args[0], false), linear(with(0), true)
	sign := linear(with(1), true).Sub(rest)
	if !sign.Pow(2).IsOne() || !isTerm(call, bound) {
		guard.Raise(fault.Unsupported, "in the bound %v, %v may only be added or subtracted", bound, call)
	}
	// The bound is ⌊y⌋ or ⌈y⌉, and y is a multiple of 1/d.
	y, isFloor := rest.Add(x.Mul(sign)), call.Func == expr.Floor == sign.IsOne()
	if isFloor != isUpper {
		d := y.Raw().Content().Denom()
		slack := r.Rat(new(big.Rat).SetFrac(new(big.Int).Sub(d, big.NewInt(1)), d))
		if isFloor {
			slack = slack.Neg()
		}
		y = y.Add(slack)
	}
	switch {
	case !y.Floored().Raw().IsIntegral():
		return y
	case isUpper:
		return y.Floored()
	}
	return y.Neg().Floored().Neg()
}

// isTerm reports whether e is reached from a formula through sums, signs and products alone.
func isTerm(e, of expr.Expr) bool {
	has := func(part expr.Expr) bool { return isTerm(e, part) }
	switch of := of.(type) {
	case *expr.Add:
		return slices.ContainsFunc(of.Terms, has)
	case *expr.Mul:
		return slices.ContainsFunc(of.Factors, has)
	case *expr.Neg:
		return has(of.X)
	}
	return e == of
}
