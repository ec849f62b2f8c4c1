package read

import (
	"context"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
)

// unfolded returns a formula with sums in place of its linear choices, so that it has a recurrence
// by its form. A floor is the index of a sum with one term. A fork is two sums, each of which
// has one term on its side of the wall, and none on the other.
func (p Problem) unfolded(ctx context.Context, e expr.Expr, integers []string) expr.Expr {
	e = expr.Replace(e, func(e expr.Expr) expr.Expr { // the bounds of a sum belong to the formula around it
		s := iteration(e)
		if s == nil {
			return nil
		}
		bound := func(b expr.Expr) expr.Expr {
			if isRounded(b) {
				return b
			}
			return Forked(b, integers)
		}
		s = expr.NewSum(p.unfolded(ctx, s.Body, append(slices.Clip(integers), s.Index)), s.Index, bound(s.From), bound(s.To))
		if _, multiplies := e.(*expr.Product); multiplies {
			return (*expr.Product)(s)
		}
		return s
	})
	return p.withoutForks(ctx, Forked(e, integers), integers)
}

func (p Problem) withoutForks(ctx context.Context, e expr.Expr, integers []string) expr.Expr {
	node, form := firstChoice(e, integers)
	if node == nil {
		return e
	}
	with := func(value func(expr.Expr) expr.Expr) expr.Expr { return replaceChoice(e, form.String(), node, value) }
	r := p.Forms(integers...)
	x, _ := p.Polynomial(ctx, r, form)
	h := expr.Fresh("h", slices.Concat(integers, p.names(e)))
	if _, isFork := AsFork(node); !isFork {
		if floor := x.Floored(); floor.Raw().IsIntegral() {
			return p.withoutForks(ctx, with(func(expr.Expr) expr.Expr { return floor.Expr() }), integers)
		}
		body := with(func(expr.Expr) expr.Expr { return expr.NewSymbol(h) })
		return expr.NewSum(p.withoutForks(ctx, body, append(slices.Clip(integers), h)), h, node, node)
	}
	side := func(holds bool) expr.Expr {
		return p.withoutForks(ctx, with(func(e expr.Expr) expr.Expr {
			f, _ := AsFork(e)
			if holds {
				return f.Then
			}
			return f.Else
		}), append(slices.Clip(integers), h))
	}
	if x.IsRational() {
		return side(x.Sign() >= 0)
	}
	x = x.MulRat(new(big.Rat).SetInt(x.Raw().Content().Denom()))
	once := expr.NewCall("binomial", expr.NewInt(0), expr.NewSymbol(h))
	return expr.NewAdd(
		expr.NewSum(expr.NewMul(once, side(true)), h, expr.NewInt(0), x.Expr()),
		expr.NewSum(expr.NewMul(once, side(false)), h, expr.NewInt(0), x.Neg().Plus(-1).Expr()),
	)
}

// choiceOf returns the form of a fork or a floor, or nil.
func choiceOf(e expr.Expr) expr.Expr {
	if f, ok := AsFork(e); ok {
		return f.Form
	} else if f, ok := e.(*expr.Special); ok && f.Func == expr.Floor {
		return f.Args[0]
	}
	return nil
}

// firstChoice returns a fork or a floor of a linear form in the integers. Of a sum it
// looks only at the bounds, and leaves one that is merely rounded.
func firstChoice(e expr.Expr, integers []string) (node, form expr.Expr) {
	var visit func(e expr.Expr) bool
	visit = func(e expr.Expr) bool {
		if s := iteration(e); s != nil {
			for _, bound := range []expr.Expr{s.From, s.To} {
				if !isRounded(bound) || Degree(bound) > 1 {
					expr.Walk(bound, visit)
				}
			}
			return false
		}
		if x := choiceOf(e); node == nil && x != nil && !HasChoice(x) && Degree(x) <= 1 && len(without(expr.Symbols(x), integers)) == 0 {
			node, form = e, x
		}
		return node == nil
	}
	expr.Walk(e, visit)
	return node, form
}

// replaceChoice replaces the choices of one kind and one form, but for those in the bodies of sums.
func replaceChoice(e expr.Expr, form string, like expr.Expr, value func(expr.Expr) expr.Expr) expr.Expr {
	_, isFork := AsFork(like)
	again := func(e expr.Expr) expr.Expr { return replaceChoice(e, form, like, value) }
	return expr.Replace(e, func(e expr.Expr) expr.Expr {
		switch s := e.(type) {
		case *expr.Sum:
			return expr.NewSum(s.Body, s.Index, again(s.From), again(s.To))
		case *expr.Product:
			return expr.NewProduct(s.Body, s.Index, again(s.From), again(s.To))
		}
		if _, is := AsFork(e); is == isFork && choiceOf(e) != nil && choiceOf(e).String() == form {
			return again(value(e))
		}
		return nil
	})
}
