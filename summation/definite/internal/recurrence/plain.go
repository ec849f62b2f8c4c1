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
		opposite := closed.Neg(term).String()
		if _, ok := s.plain(term); ok {
			s.terms = append(s.terms, term)
		} else if i := slices.IndexFunc(s.kept, func(e expr.Expr) bool { return e.String() == opposite }); i >= 0 {
			s.kept = slices.Delete(slices.Clone(s.kept), i, i+1)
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
// two tails. They run away from the poles, which may take one pole at a time.
func (s *summation) alternate(f ring.Sum) bool {
	if f = f.Merge(); len(f) == 0 {
		return true
	}
	if _, isShort := s.over.Count(manyTerms); isShort {
		return false
	}
	form, ok := s.byTails(f, 1)
	if !ok && s.over.IsFinite() {
		parts := f.Apart(s.ctx, s.m.k, nil)
		form = closed.Form{Expr: expr.NewInt(0)}
		for _, d := range parts.Denominators() {
			var piece ring.Sum
			for _, simple := range parts.Joined(d) {
				piece = append(piece, simple.Frac())
			}
			var own closed.Form
			if own, ok = s.byTails(piece, 1); !ok {
				own, ok = s.byTails(piece, -1)
			}
			if !ok {
				return false
			}
			s.excludeConstants(piece)
			form = form.Add(own)
		}
	}
	if ok {
		s.include(form)
	}
	return ok
}

// byTails takes the tails upwards or downwards, unless they meet a pole.
func (s *summation) byTails(f ring.Sum, direction int) (closed.Form, bool) {
	passed, start, end := s.over, s.over.From, s.over.To
	if direction > 0 {
		passed.To = closed.Bound{Infinite: 1}
	} else {
		passed.From, start, end = closed.Bound{Infinite: -1}, end, start
	}
	form, ok := recovered(func() closed.Form {
		var conditions []closed.Condition
		poles, _ := f.Poles()
		for _, d := range poles {
			conditions = append(conditions, s.avoid(s.m.restore(d.Expr()), passed)...)
		}
		form := s.tail(f, start.Value, direction)
		if end.Infinite == 0 {
			form = form.Add(s.tail(f.Neg(), closed.Plus(end.Value, direction), direction))
		}
		return closed.Form{Expr: form.Expr, Conditions: closed.Merge(conditions, form.Conditions)}
	}, fault.Pole, fault.Unsupported)
	return form, ok && !form.IsOpen() && inequalities(slices.Concat(s.conditions, form.Conditions), s.symbols).Feasible()
}

// tail sums (−1)ᵏ·r(k) from an index on. In pairs, its terms are a rational function.
func (s *summation) tail(f ring.Sum, start ring.Poly, direction int) closed.Form {
	m := s.m
	sign := m.ring.Var(m.scaled[slices.IndexFunc(m.scaled, func(v int) bool { return slices.Contains(m.signs(), v) })])
	even := start.In(m.ring).Add(m.ring.Var(m.k).Mul(m.ring.Int(int64(2 * direction))))
	var pairs ring.Sum
	for _, piece := range f {
		r := piece.Quo(sign)
		pairs = append(pairs, r.Subst(m.k, even.Frac()), r.Subst(m.k, closed.Plus(even, direction).Frac()).Neg())
	}
	form := s.sumPlain(pairs, closed.Range{Index: s.over.Index, From: closed.Finite(s.symbols.Zero()), To: closed.Bound{Infinite: 1}})
	// The caller has seen to the poles, and knows which symbols are integers.
	form.Conditions = slices.DeleteFunc(form.Conditions, func(c closed.Condition) bool {
		u, ok := c.(closed.NonZero)
		return ok && len(u.Over) > 0
	})
	switch parity := s.tidy(s.at(sign.Frac(), start)); parity.String() {
	case "1":
	case "-1":
		form.Expr = closed.Neg(form.Expr)
	default:
		form.Expr = closed.Mul(parity, form.Expr)
	}
	return form
}
