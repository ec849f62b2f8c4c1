package read

import (
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// withoutCancelled returns the tree e of the summand f or, if a divisor with an index has
// cancelled from it, a tree of f itself. So an explicit sum has no term that is 0/0.
func (r *reader) withoutCancelled(e expr.Expr, f ring.Sum) expr.Expr {
	poles, _ := f.Poles()
	isLeft := func(d ring.Poly) bool {
		if all := r.Factorials(d.Frac()); len(all) > 0 {
			all[0].IsInverse = !all[0].IsInverse
			return d.Len() > 1 || slices.Contains(r.Factorials(f...), all[0])
		}
		return !r.HasIndex(d) || slices.Contains(poles, d)
	}
	hasCancelled := false
	expr.Walk(e, func(e expr.Expr) bool {
		switch e := e.(type) {
		case *expr.Div:
			hasCancelled = hasCancelled || slices.ContainsFunc(r.frac(e.Den).Num().Irreducibles(), func(d ring.Poly) bool { return !isLeft(d) })
		case *expr.Sum, *expr.Product, *expr.RootSum, *expr.Special, *expr.Call:
			return false
		}
		return !hasCancelled
	})
	if hasCancelled {
		return r.Expr(f.Join(r.Ring))
	}
	return e
}

// keepHidden notes the factors of e that stand beside one which is 0 at all indices. The
// product is read as 0, but has no value where they have none.
func (r *reader) keepHidden(e expr.Expr) {
	expr.Walk(e, func(e expr.Expr) bool {
		switch e.(type) {
		case *expr.Sum, *expr.Product, *expr.RootSum, *expr.Special, *expr.Call:
			return false
		case *expr.Mul, *expr.Div:
			if !r.isZero(e) {
				return true
			}
			rest := r.SplitBySurds(r.sum(r.withoutZeros(e)))
			if r.hasFactorial {
				rest = rest.Map(r.withoutFactorialPoles)
			}
			r.Hidden = append(r.Hidden, rest...)
		}
		return true
	})
}

// hiddenSums returns the sums and products that e needs for a value, though its reading f does not
// show them: those that have cancelled, and those over the factors that stand beside a 0 in a summand.
func (r *reader) hiddenSums(e expr.Expr, f ring.Sum) (hidden ring.Sum) {
	expr.Walk(e, func(e expr.Expr) bool {
		s, isSum := e.(*expr.Sum)
		if product, isProduct := e.(*expr.Product); isProduct {
			s = (*expr.Sum)(product)
		} else if !isSum {
			return true
		}
		if !r.isInner(s.Index) {
			return false
		}
		for _, v := range r.Inners(r.innerSum(s, !isSum)) {
			x := r.Variable(v).(*value.Inner)
			if !slices.Contains(r.Inners(f...), v) {
				hidden = append(hidden, r.Ring.Var(v).Frac())
			}
			around := r.Hidden
			r.Hidden = nil
			r.keepHidden(s.Body)
			for _, piece := range slices.Concat(r.Hidden, r.hiddenSums(s.Body, x.Body)) {
				hidden = append(hidden, r.Inner(value.Inner{Body: ring.Sum{piece}, Span: x.Span}).Frac())
			}
			r.Hidden = around
		}
		return false
	})
	return hidden
}

// isZero reports whether a factor of e is read as 0, or a product of its factors that have no divisor.
func (r *reader) isZero(e expr.Expr) bool {
	switch e := e.(type) {
	case *expr.Int:
		return e.Value.Sign() == 0
	case *expr.Symbol:
		return false
	case *expr.Neg:
		return r.isZero(e.X)
	case *expr.Div:
		return r.isZero(e.Num)
	case *expr.Pow:
		return r.isZero(e.Base) && len(r.sum(e)) == 0
	case *expr.Mul:
		// Only signs and surds make a product 0 without a factor that is.
		return slices.ContainsFunc(e.Factors, r.isZero) || slices.ContainsFunc(r.Adjoined(), r.hasSquare) && len(r.sum(e).Merge()) == 0
	}
	return len(r.sum(e).Merge()) == 0
}

func (r *reader) hasSquare(v int) bool {
	_, ok := r.Variable(v).Square()
	return ok
}

// withoutZeros returns a product that is 0 with 1 in place of the factors that make it so.
func (r *reader) withoutZeros(e expr.Expr) expr.Expr {
	switch e := e.(type) {
	case *expr.Neg:
		return r.withoutZeros(e.X)
	case *expr.Div:
		return &expr.Div{Num: r.withoutZeros(e.Num), Den: e.Den, Offset: e.Offset}
	case *expr.Mul:
		kept := []expr.Expr{expr.NewInt(1)}
		for _, factor := range e.Factors {
			if r.isZero(factor) {
				factor = r.withoutZeros(factor)
			}
			if longer := append(slices.Clip(kept), factor); !r.isZero(expr.NewMul(longer...)) {
				kept = longer
			}
		}
		return expr.NewMul(kept...)
	}
	return expr.NewInt(1)
}
