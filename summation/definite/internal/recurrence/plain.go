package recurrence

import (
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/ring"
	"github.com/ratsum/ratsum/summation/internal/closed"
)

// sumPlain hands on a function of k alone, in which the atoms are parameters.
func (s *summation) sumPlain(f ring.Sum, over closed.Range) closed.Form {
	if f = f.Merge(); len(f) == 0 {
		return closed.Form{Expr: expr.NewInt(0)}
	}
	r := s.m.ring.With(append(f.Parameters([]string{over.Index}), over.Index)...)
	form := s.rational(s.ctx, r.Func(s.m.ring.Func(f...).In(r)...), []closed.Range{over})
	form.Expr = s.m.restore(form.Expr)
	for i, c := range form.Conditions {
		if u, ok := c.(closed.NonZero); ok {
			form.Conditions[i] = closed.NonZero{Expr: s.m.restore(u.Expr), Over: u.Over}
		}
	}
	return form
}

// include adds a closed form, whose rational terms join the others.
func (s *summation) include(form closed.Form) {
	s.require(form.Conditions...)
	for _, term := range addends(form.Expr) {
		if _, ok := s.plain(term); ok {
			s.terms = append(s.terms, term)
		} else {
			s.kept = append(s.kept, term)
		}
	}
}

func addends(e expr.Expr) []expr.Expr {
	if sum, ok := e.(*expr.Add); ok {
		return sum.Terms
	}
	return []expr.Expr{e}
}

// alternate adds the sum of (−1)ᵏ·r(k), for a proper fraction r, as a difference of
// two tails. Each is a series of rational functions once its terms are paired.
func (s *summation) alternate(f ring.Sum) bool {
	if f = f.Merge(); len(f) == 0 {
		return true
	}
	m := s.m
	sign := m.scaled[slices.IndexFunc(m.scaled, func(v int) bool { return slices.Contains(m.signs(), v) })]
	r, k := f.Map(func(piece ring.Frac) ring.Frac { return piece.Quo(m.ring.Var(sign)) }), m.ring.Var(m.k)
	onward := closed.Range{Index: s.over.Index, From: s.over.From, To: closed.Bound{Infinite: 1}}
	tail := func(start ring.Poly, factor int64) closed.Form {
		even := start.In(m.ring).Add(k).Add(k)
		var pairs ring.Sum
		for _, piece := range r {
			pairs = append(pairs, piece.Subst(m.k, even.Frac()), piece.Subst(m.k, plus(even, 1).Frac()).Neg())
		}
		form := s.sumPlain(pairs, closed.Range{Index: onward.Index, From: closed.Finite(s.symbols.Zero()), To: onward.To})
		form.Conditions = slices.DeleteFunc(form.Conditions, func(c closed.Condition) bool {
			u, ok := c.(closed.NonZero)
			return ok && len(u.Over) > 0
		})
		if parity := s.tidy(closed.Mul(expr.NewInt(factor), s.at(m.ring.Var(sign).Frac(), start))); len(expr.Symbols(parity)) > 0 {
			form.Expr = closed.Mul(parity, form.Expr)
		} else if parity.String() != "1" {
			form.Expr = closed.Neg(form.Expr)
		}
		return form
	}
	form, ok := recovered(func() closed.Form {
		form := tail(s.over.From.Value, 1)
		if s.over.IsFinite() {
			form = form.Add(tail(plus(s.over.To.Value, 1), -1))
		}
		poles, _ := r.Poles()
		for _, d := range poles {
			form.Conditions = append(form.Conditions, s.avoid(m.restore(d.Expr()), onward)...)
		}
		return form
	}, fault.Pole, fault.Unsupported)
	if _, isShort := count(s.over, manyTerms); !ok || isShort || form.IsOpen() {
		return false
	}
	s.include(form)
	return true
}
