package piecewise

import (
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/claim"
	"github.com/ratsum/ratsum/summation/internal/read"
)

// A term is a summand with its ranges, of which there may be none.
type term struct {
	body   expr.Expr
	ranges []claim.Range // the outermost first
}

// terms returns some whose total is the value of a problem. The sums in its summand that have a choice become ranges.
func terms(p read.Problem) []term {
	whole := term{body: expr.MarkDefined(p.Written.Summand, p.Defined())}
	if !p.IsFormula {
		whole.ranges = slices.Clone(p.Written.Ranges)
		slices.Reverse(whole.ranges)
	}
	if p.Written.Multiplies {
		return []term{whole}
	}
	return whole.flattened(p.Taken())
}

func hasPiecewiseSum(e expr.Expr) bool {
	return slices.ContainsFunc(read.OuterSums(e), func(s *expr.Sum) bool { return read.HasChoice(s) })
}

// flattened takes such sums out of sums, products, numerators and small powers.
func (t term) flattened(taken []string) (all []term) {
	if !hasPiecewiseSum(t.body) {
		return []term{t}
	}
	within := func(part expr.Expr, whole func(expr.Expr) expr.Expr) (all []term) {
		for _, u := range (term{part, t.ranges}).flattened(taken) {
			all = append(all, term{whole(u.body), u.ranges})
		}
		return all
	}
	switch e := t.body.(type) {
	case *expr.Sum:
		r := read.RangeOf(e)
		r.Index = expr.Fresh(e.Index, slices.Concat(taken, t.indices()))
		body := expr.Substitute(e.Body, map[string]expr.Expr{e.Index: expr.NewSymbol(r.Index)})
		return term{body, append(slices.Clip(t.ranges), r)}.flattened(taken)
	case *expr.Neg:
		return within(e.X, func(x expr.Expr) expr.Expr { return expr.NewNeg(x) })
	case *expr.Div:
		return within(e.Num, func(x expr.Expr) expr.Expr { return expr.NewDiv(x, e.Den) })
	case *expr.Add:
		for _, addend := range e.Terms {
			all = append(all, term{addend, t.ranges}.flattened(taken)...)
		}
		return all
	case *expr.Mul:
		all = []term{{expr.NewInt(1), t.ranges}}
		for _, factor := range e.Factors {
			var next []term
			for _, u := range all {
				for _, v := range (term{factor, u.ranges}).flattened(taken) {
					next = append(next, term{expr.NewMul(u.body, v.body), v.ranges})
				}
			}
			requireFew(len(next))
			all = next
		}
		return all
	case *expr.Pow:
		if n, ok := e.Exp.(*expr.Int); ok && n.Value.Sign() > 0 && n.Value.BitLen() <= 2 {
			return term{&expr.Mul{Factors: slices.Repeat([]expr.Expr{e.Base}, int(n.Value.Int64()))}, t.ranges}.flattened(taken)
		}
	}
	return []term{t}
}

func (t term) indices() (names []string) {
	for _, r := range t.ranges {
		names = append(names, r.Index)
	}
	return names
}
