package read

import (
	"context"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/claim"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// This file reads formulas that are taken as sequences, with their sums as they stand.

// ParseEquations returns the equations of a text, whose sides may have sums.
func (p *Problem) ParseEquations(text string) (all expr.Equations) {
	p.parse(text, func(text string, options expr.Options) (_ expr.Expr, err error) {
		all, err = expr.ParseEquations(text, options)
		sides := &expr.Add{}
		for _, e := range all.List {
			sides.Terms = append(sides.Terms, e.Left, e.Right)
		}
		return sides, err
	})
	if len(all.List) == 0 {
		guard.Raise(fault.Invalid, "an identity has the form left = right")
	}
	return all
}

// Statement returns the problem whose only term is the sum of some formulas. Among its
// integers are the given symbols, and those that are integers by custom, as n is.
func (p Problem) Statement(ctx context.Context, integers []string, formulas ...expr.Expr) Problem {
	all := &expr.Add{Terms: formulas}
	p.Written.Summand, p.SolvesConstants, p.isStatement, p.IsFormula = all, true, true, false
	p.counts = without(slices.Concat(integers, usualCounts(all)), p.field.Symbols())
	p.setRanges(ctx, []claim.Range{{Index: expr.Fresh("k", p.names(all)), From: expr.NewInt(0), To: expr.NewInt(0)}})
	p.Written.Integers = p.Integers()
	return p
}

// SolveStatement calls solve with the formulas of a [Problem.Statement] in one algebra.
func SolveStatement[T any](ctx context.Context, p Problem, solve func(t *tower.Tower, formulas []ring.Sum) T) T {
	if HasChoice(p.Written.Summand) {
		sides := &expr.Add{}
		for _, e := range p.Tree().(*expr.Add).Terms {
			sides.Terms = append(sides.Terms, p.unfolded(ctx, e, p.Integers()))
		}
		p.counts, p.Written.Summand = p.Integers(), sides
	}
	whole := p.plan(ctx)
	return compute(ctx, []plan{whole}, func(r *reader) T {
		r.moving = p.Integers()
		r.declare(whole.summand)
		var formulas []ring.Sum
		for _, e := range whole.summand.(*expr.Add).Terms {
			one := whole
			one.summand = e
			f := r.read(one).Summand
			formulas, r.Hidden = append(formulas, f), append(r.Hidden, r.hiddenSums(e, f)...)
		}
		return solve(r.Tower, formulas)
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
