package definite

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/claim"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/inequality"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/engine"
	"github.com/ratsum/ratsum/summation/internal/piecewise"
	"github.com/ratsum/ratsum/summation/internal/read"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/whole"
	"github.com/ratsum/ratsum/summation/internal/write"
)

// solvePiecewise is [solveIn] for a sum that is cut into cells. If those do not close, a finite sum stays as it was written.
func solvePiecewise(ctx context.Context, p read.Problem, within *region.Assumptions) Result {
	assumed := *cmp.Or(within, &region.Assumptions{})
	p.IsCut = true
	r, err := guard.Try(func() Result {
		return piecewise.Solve(ctx, p, assumed.AtLeast, func(s piecewise.Solution) Result { return ofCases(ctx, p, s, assumed) })
	})
	if errors.Is(err, fault.Unsupported) && isFinite(p.Tree()) && within == nil {
		return withRecurrence(ctx, p, asWritten(ctx, p))
	}
	return guard.Must(r, err)
}

// ofCases returns the main case of a solution, with the others and with the parts that they all leave out.
func ofCases(ctx context.Context, p read.Problem, s piecewise.Solution, assumed region.Assumptions) Result {
	var cases []Result
	var excluded []region.Exclusion
	w := s.Cases[0].Writer
	all := engine.Scope(w.Tower, assumed)
	for _, c := range s.Cases {
		r := Result{problem: &p, formula: expr.MarkDefined(c.Tree, p.Defined()), limits: c.Limits, conditions: w.Bounds(c.Bounds)}
		for _, class := range c.Classes {
			r.conditions = append(r.conditions, w.Assumed(nil, &class)...)
		}
		c.Answer.Bounds = nil
		others, own := conditions(p, c.Written)
		for _, condition := range others {
			r.conditions = append(r.conditions, write.Substitute(condition, c.Quotients))
		}
		if c.IsEmpty {
			r.origin = &part{Part: region.Part{IsEmpty: true}}
		}
		for _, e := range own {
			isKnown := slices.ContainsFunc(excluded, func(other region.Exclusion) bool { return other.Poly == e.Poly })
			if len(e.Over) == 0 && !isKnown && !slices.ContainsFunc(expr.Symbols(w.Expr(e.Poly.Frac())), func(name string) bool { return c.Quotients[name] != nil }) {
				excluded = append(excluded, e)
			}
		}
		cases = append(cases, r.expandable(ctx))
	}
	for _, d := range s.Cases[0].Answer.Disks() {
		if len(s.Cases[0].Quotients) == 0 {
			all.RequireDisks(region.Disk{Poly: d})
		}
	}
	parts := all.Parts(nil, nil, excluded, w.Divisors())
	var seen []string
	for _, where := range s.Left {
		for _, left := range engine.Scope(w.Tower, region.Assumptions{AtLeast: where}).Settled() {
			if key := fmt.Sprint(left.AtLeast, left.Equations); !slices.Contains(seen, key) {
				parts, seen = append(parts, left), append(seen, key)
			}
		}
	}
	r := cases[0]
	for _, left := range parts {
		r.left = append(r.left, newParts(ctx, p, all, w, nil, left)...)
	}
	r.origin, r.siblings = nil, func(context.Context) Cases { return Cases{Formulas: cases[1:]} }
	return r
}

// expandable lets an expansion start from the formula of r, if that has no cases and holds for all large values of its one integer.
func (r Result) expandable(ctx context.Context) Result {
	if integers := r.Integers(); len(integers) == 1 && r.Closed() && !read.HasChoice(r.Expr()) &&
		!slices.ContainsFunc(trees(r.conditions), func(c expr.Condition) bool { return !isLowerBound(c, integers[0]) }) {
		r.solved.problem = new(r.problem.Blank().Formula(ctx, r.Expr(), integers...))
	}
	return r
}

// isFinite reports whether e has no infinite range.
func isFinite(e expr.Expr) bool {
	is := true
	expr.Walk(e, func(e expr.Expr) bool {
		is = is && e != expr.Expr(expr.Infinity)
		return is
	})
	return is
}

// asWritten returns a finite sum as its own formula. A reversed range is not empty in an answer,
// so the outermost is required not to be reversed, and any other that may be gets a maximum for its bound.
func asWritten(ctx context.Context, p read.Problem) Result {
	r, integers := Result{problem: &p}, p.Integers()
	var ordered func(e expr.Expr, names []string, known []expr.Expr) expr.Expr
	ordered = func(top expr.Expr, names []string, known []expr.Expr) expr.Expr {
		return expr.Replace(top, func(e expr.Expr) expr.Expr {
			s, isSum := e.(*expr.Sum)
			product, isProduct := e.(*expr.Product)
			if isProduct {
				s = (*expr.Sum)(product)
			} else if !isSum {
				return nil
			}
			k, own, forms := expr.NewSymbol(s.Index), *s, p.Forms(names...)
			var system inequality.System
			for _, x := range known {
				if form, ok := linearForm(ctx, p, forms, x); ok {
					system = append(system, form)
				}
			}
			length, isLinear := linearForm(ctx, p, forms, expr.NewAdd(s.To, expr.NewNeg(s.From), expr.NewInt(1)))
			switch {
			case isLinear && (length.IsRational() && length.Sign() >= 0 || !length.IsRational() && system.Implies(length)):
			case isLinear && !length.IsRational() && e == top && len(names) == len(integers):
				r.conditions, known = append(r.conditions, write.NonNegative(length.Expr())), append(known, length.Expr())
				empty := Result{problem: &p, conditions: []write.Condition{write.NonNegative(length.Neg().Expr())}, origin: &part{Part: region.Part{IsEmpty: true}}}
				if isProduct {
					empty.formula = expr.NewInt(1)
				}
				r.siblings = func(context.Context) Cases { return Cases{Formulas: []Result{empty}} }
			default:
				before := expr.NewSub(s.From, expr.NewInt(1))
				if x, ok := p.Polynomial(ctx, forms, before); ok {
					before = x.Expr()
				}
				own.To = expr.NewCall(expr.Max, s.To, before)
			}
			if slices.Contains(names, s.Index) {
				known = nil
			} else {
				names = append(slices.Clip(names), s.Index)
				defer func() { names = names[:len(names)-1] }()
			}
			if own.Body = ordered(s.Body, names, append(slices.Clip(known), expr.NewSub(k, s.From), expr.NewSub(s.To, k))); isProduct {
				return (*expr.Product)(&own)
			}
			return &own
		})
	}
	r.formula = ordered(p.Tree(), integers, nil)
	return r
}

func linearForm(ctx context.Context, p read.Problem, r *ring.Ring, e expr.Expr) (ring.Poly, bool) {
	x, ok := p.Polynomial(ctx, r, e)
	return x, ok && x.Raw().TotalDegree() <= 1 && x.Raw().IsIntegral()
}

// withRecurrence returns a sum that stays as it was written with its recurrence, if it has one integer
// and one is found. If that has a closed solution, it returns the solution.
func withRecurrence(ctx context.Context, p read.Problem, r Result) Result {
	integers := p.Integers()
	if len(integers) != 1 || p.Written.Multiplies {
		return r
	}
	found, err := guard.Try(func() Result {
		return read.SolveStatement(ctx, p.Blank().Statement(ctx, integers, p.Tree()), func(t *tower.Tower, formulas []ring.Sum) Result {
			a := engine.Recurrence(t, formulas[0], t.Ring.Index(integers[0]))
			b := engine.Closed(t, a)
			if b.IsAsWritten || b.Value.Nesting() > 0 || b.Class() != nil {
				return ofRecurrence(p, t, a)
			}
			s := whole.Total(t, b.Scope, b.Value, true)
			closed := Result{problem: &p, formula: expr.MarkDefined(s.Tree, p.Defined())}
			var excluded []region.Exclusion
			closed.conditions, excluded = conditions(p, s)
			for _, left := range b.Parts(nil, s.Answer.Bounds, excluded, t.Divisors()) {
				closed.left = append(closed.left, newParts(ctx, p, b.Scope, s.Writer, nil, left)...)
			}
			return closed.expandable(ctx)
		})
	})
	switch {
	case found.formula != nil:
		return found
	case errors.Is(err, fault.Limit):
		r.limits = append(r.limits, err.Error())
	case !errors.Is(err, fault.Unsupported):
		r.recurrence = guard.Must(found, err).recurrence
		r.require(slices.DeleteFunc(found.conditions, func(c write.Condition) bool {
			_, isBound := c.Claim().(claim.AtLeast) // that of the recurrence, which has its own start
			return isBound
		}))
	}
	return r
}
