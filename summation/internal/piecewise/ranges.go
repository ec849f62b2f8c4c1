package piecewise

import (
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/claim"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/inequality"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/read"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// irredundant returns inequalities with the same solutions, of which none follows from the others.
func irredundant(s inequality.System) inequality.System {
	s = slices.Clone(s)
	for i := 0; i < len(s); {
		if others := slices.Concat(s[:i], s[i+1:]); s[i].IsRational() && s[i].Sign() >= 0 || len(others) > 0 && others.Implies(s[i]) {
			s = others
		} else {
			i++
		}
	}
	return s
}

// arrange gives spans to the open indices of a cell. None of them is ever empty.
func (x *cutter) arrange(c cell) {
	if guard.Check(x.ctx); x.isStale || !c.where.Feasible() {
		return
	}
	if c.where = irredundant(c.where); len(c.open) == 0 {
		x.count++
		requireFew(x.count)
		x.cells = append(x.cells, c)
		return
	}
	v := c.open[len(c.open)-1]
	var lower, upper, rest []ring.Poly
	for _, form := range c.where {
		if !form.Has(v) {
			rest = append(rest, form)
			continue
		}
		slope := form.Lead(v)
		bound := x.ring.Var(v).Sub(form.DivExact(slope))
		switch {
		case !bound.Raw().IsIntegral():
			x.byClasses(c, bound, x.arrange)
			return
		case slope.Sign() > 0:
			lower = append(lower, bound)
		default:
			upper = append(upper, bound)
		}
	}
	outer := c
	outer.open, outer.where = c.open[:len(c.open)-1], rest
	if i := slices.IndexFunc(lower, func(lo ring.Poly) bool { return slices.Contains(upper, lo) }); i >= 0 {
		outer.where = c.where
		x.arrange(outer.at(v, lower[i]))
		return
	}
	for i := range max(len(lower), 1) {
		for j := range max(len(upper), 1) {
			one, sp := outer, value.Line(v)
			if lower != nil {
				one, sp = one.and(exceeds(lower, i, 1)...), sp.From(lower[i])
			}
			if upper != nil {
				one, sp = one.and(exceeds(upper, j, -1)...), sp.UpTo(upper[j])
			}
			if sp.IsFinite() {
				one = one.and(primitive(sp.Length().Plus(-1)))
			}
			one.spans = append(slices.Clip(c.spans), sp)
			x.arrange(one)
		}
	}
}

// exceeds returns the inequalities under which the i-th bound is the first of the greatest, or for the sign −1 of the least.
func exceeds(bounds []ring.Poly, i int, sign int64) (forms []ring.Poly) {
	for j, other := range bounds {
		if gap := bounds[i].Sub(other).Mul(other.Ring().Int(sign)); j < i {
			forms = append(forms, primitive(gap.Plus(-1)))
		} else if j > i {
			forms = append(forms, primitive(gap))
		}
	}
	return forms
}

// merged adds up the summands of the finite cells that have the same spans and guard, and no pole that might cancel.
func merged(cells []cell) (fewer []cell) {
	isPlain := func(c cell) bool {
		return read.IsEntire(c.body) && !slices.ContainsFunc(c.spans, func(sp value.Span) bool { return !sp.IsFinite() })
	}
	for _, c := range cells {
		i := slices.IndexFunc(fewer, func(other cell) bool {
			return slices.Equal(c.spans, other.spans) && slices.Equal(c.where, other.where) && isPlain(c) && isPlain(other)
		})
		if i < 0 {
			fewer = append(fewer, c)
		} else {
			fewer[i].body = expr.NewAdd(fewer[i].body, c.body)
		}
	}
	return fewer
}

// problem returns the sum over a cell. One without spans gets a range of one term in a spare index.
func (c cell) problem(p read.Problem, spare string) read.Problem {
	var ranges []claim.Range
	for _, sp := range c.spans {
		r := claim.Range{}
		if sp.HasLo() {
			r.From = sp.Lo.Value.Expr()
		}
		if sp.HasHi() {
			r.To = sp.Hi.Value.Expr()
		}
		r.Index = c.names[sp.V]
		ranges = append(ranges, r)
	}
	if ranges == nil {
		ranges = []claim.Range{{Index: spare, From: expr.NewInt(0), To: expr.NewInt(0)}}
	}
	return p.With(c.body, ranges)
}
