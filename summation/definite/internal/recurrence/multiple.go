package recurrence

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/guard"
	"github.com/ratsum/ratsum/internal/ring"
	"github.com/ratsum/ratsum/summation/internal/closed"
)

// multiple returns the sum of f over the ranges, innermost first. If a finite
// double sum does not close from the inside out, it tries the other order.
func (p *problem) multiple(f expr.Expr, ranges []closed.Range) closed.Form {
	if len(ranges) == 1 {
		return p.single(f, ranges[0])
	}
	isFinite := !slices.ContainsFunc(ranges, func(r closed.Range) bool { return !r.IsFinite() })
	var plain, others []expr.Expr
	for _, term := range addends(f) {
		if _, ok := p.plain(term); ok && isFinite && len(divisors(term)) > 0 {
			plain = append(plain, term)
		} else {
			others = append(others, term)
		}
	}
	if len(plain) > 0 {
		form := p.rational(p.ctx, p.symbols.Func(p.symbols.FromExpr(p.ctx, closed.Add(plain...), "", p.limits)...), ranges)
		return p.multiple(closed.Add(others...), ranges).Add(form)
	}
	form := p.iterate(f, ranges)
	if swapped, ok := p.swap(ranges); ok && form.IsOpen() {
		other, ok := recovered(func() closed.Form { return p.iterate(f, swapped) }, fault.Pole, fault.Unsupported)
		if ok && depth(other.Expr) < depth(form.Expr) {
			other.Conditions = closed.Merge(other.Conditions, []closed.Condition{closed.AtLeast{Linear: length(ranges[1])}})
			return other
		}
	}
	return form
}

// depth returns how deep the explicit sums of e are nested.
func depth(e expr.Expr) int {
	deepest := 0
	expr.Walk(e, func(e expr.Expr) bool {
		sum, ok := e.(*expr.Sum)
		if ok {
			deepest = max(deepest, 1+depth(sum.Body))
		}
		return !ok
	})
	return deepest
}

// swap returns the points of a rectangle or a triangle in the other order.
func (p *problem) swap(ranges []closed.Range) ([]closed.Range, bool) {
	if len(ranges) != 2 || !ranges[0].IsFinite() || !ranges[1].IsFinite() {
		return nil, false
	}
	inner, outer := ranges[0], ranges[1]
	i, j := p.symbols.Index(outer.Index), p.symbols.Var(p.symbols.Index(inner.Index))
	low, high := slope(inner.From.Value, i), slope(inner.To.Value, i)
	if low == 0 && high == 0 {
		return []closed.Range{outer, inner}, true
	}
	if low*high != 0 || max(low, high, -low, -high) != 1 {
		return nil, false
	}
	// The rows grow from one end, and none may be missing before it.
	short, long := &outer.From, &outer.To
	if high < low {
		short, long = long, short
	}
	first, ok := closed.Finite(length(row(inner, i, short.Value))).Int()
	if !ok || first.Cmp(big.NewInt(1)) > 0 {
		return nil, false
	}
	edge := inner.To.Value.Sub(j)
	if high == 0 {
		edge = inner.From.Value.Sub(j)
	}
	inner = row(inner, i, long.Value)
	short.Value = p.symbols.Var(i).Sub(edge.Mul(p.symbols.Int(int64(low + high))))
	return []closed.Range{outer, inner}, true
}

// row returns a range at a value of the variable v.
func row(r closed.Range, v int, value ring.Poly) closed.Range {
	return mapBounds(r, func(bound ring.Poly) ring.Poly { return bound.Subst(v, value.Frac()).Num() })
}

// iterate sums the closed form of the inner ranges over the outermost. Rows at
// its ends on which that form fails are summed on their own.
func (p *problem) iterate(f expr.Expr, ranges []closed.Range) closed.Form {
	inner, outer := ranges[:len(ranges)-1], ranges[len(ranges)-1]
	i, zero, one := p.symbols.Index(outer.Index), p.symbols.Zero(), p.symbols.One()
	total := closed.Form{Expr: expr.NewInt(0)}
	addRow := func(value ring.Poly) {
		rows := make([]closed.Range, len(inner))
		for j, r := range inner {
			rows[j] = row(r, i, value)
		}
		// As a factor on its own, a zero denominator is an invalid one.
		form, ok := recovered(func() closed.Form { return p.multiple(at(f, outer.Index, value), rows) }, fault.Invalid)
		if !ok {
			guard.Raise(fault.Pole, "the summand has a pole at %s = %v", outer.Index, value)
		}
		total = total.Add(form)
	}
	if n, ok := count(outer, fewTerms); ok {
		for j := range n {
			addRow(plus(outer.From.Value, j))
		}
		return p.tidyForm(total)
	}
	form, err := guard.Try(func() closed.Form { return p.multiple(f, inner) })
	if err != nil && fault.CodeOf(err) == fault.Pole && trendOf(outer.To) != rising {
		// The pole is in the rows of all large indices, which may be beyond the range.
		for _, k := range samplePoints(outer) {
			addRow(k)
		}
		return p.explicit(f, ranges)
	}
	guard.Rethrow(err)
	for peeled := 0; peeled <= fewTerms; peeled++ {
		conditions, failing := p.lift(form.Conditions, outer)
		switch {
		case failing == 0:
			total.Conditions = closed.Merge(total.Conditions, conditions)
			if sum, ok := recovered(func() closed.Form { return p.around(form.Expr, outer) }, fault.Pole); ok && peeled == 0 {
				return total.Add(sum)
			} else if ok {
				return p.tidyForm(total.Add(sum))
			}
			return p.explicit(f, ranges)
		case failing < 0 && outer.From.Infinite == 0:
			addRow(outer.From.Value)
			outer = moved(outer, one, zero)
		case failing > 0 && outer.To.Infinite == 0:
			addRow(outer.To.Value)
			outer = moved(outer, zero, one.Neg())
		}
	}
	// A divisor in the outer index alone may yet have a zero further in.
	for _, d := range divisors(f) {
		for _, u := range p.factors(d) {
			if !slices.ContainsFunc(inner, func(r closed.Range) bool { return mentions(u, r.Index) }) {
				p.avoid(u, outer)
			}
		}
	}
	return p.explicit(f, ranges)
}

// around sums the closed form of an inner sum, but for its terms with special functions of the index.
func (p *problem) around(e expr.Expr, over closed.Range) closed.Form {
	var rational, special []expr.Expr
	for _, term := range addends(e) {
		if _, ok := recovered(func() *motion { return p.newSpace(term).along(over.Index) }, fault.Unsupported); ok {
			rational = append(rational, term)
		} else {
			special = append(special, term)
		}
	}
	if len(special) > 0 && !over.IsFinite() {
		return closed.Form{Expr: over.Sum(e)}
	}
	return p.single(closed.Add(rational...), over).Add(closed.Form{Expr: over.Sum(closed.Add(special...))})
}

// tidyForm joins the terms of a form that have no explicit sum.
func (p *problem) tidyForm(form closed.Form) closed.Form {
	var open, others []expr.Expr
	for _, term := range addends(form.Expr) {
		if depth(term) > 0 {
			open = append(open, term)
		} else {
			others = append(others, term)
		}
	}
	sum := closed.Add(others...)
	form.Expr = closed.Add(append([]expr.Expr{p.tidy(sum, sum)}, open...)...)
	return form
}

// lift returns conditions under which the given ones hold all along a range. If
// there are none, failing is −1 or 1 for the lower or the upper end to be tried apart.
func (p *problem) lift(conditions []closed.Condition, over closed.Range) (lifted []closed.Condition, failing int) {
	i := p.symbols.Index(over.Index)
	for _, c := range conditions {
		switch c := c.(type) {
		case closed.AtLeast:
			linear := c.Linear.In(p.symbols)
			if a := slope(linear, i); a != 0 {
				end, side := over.From, -1
				if a < 0 {
					end, side = over.To, 1
				}
				if end.Infinite != 0 {
					return nil, side
				}
				if linear = linear.Subst(i, end.Value.Frac()).Num(); linear.IsRational() && linear.Raw().Sign() < 0 {
					return nil, side
				}
			}
			lifted = append(lifted, closed.AtLeast{Linear: linear})
		case closed.NonZero:
			if len(c.Over) > 0 {
				if mentions(c.Expr, over.Index) || slices.ContainsFunc(c.Over, func(r closed.Range) bool { return mentions(r.Sum(c.Expr), over.Index) }) {
					c.Over = append(slices.Clone(c.Over), over)
				}
				lifted = append(lifted, c)
			} else if needs, ok := recovered(func() []closed.Condition { return p.avoid(c.Expr, over) }, fault.Pole); ok {
				lifted = append(lifted, needs...)
			} else if over.To.Infinite == 0 && p.vanishes(at(c.Expr, over.Index, over.To.Value)) {
				return nil, 1
			} else {
				return nil, -1
			}
		case closed.Inside:
			if mentions(&expr.Add{Terms: c.Coefficients}, over.Index) {
				return nil, -1
			}
			lifted = append(lifted, c)
		}
	}
	return lifted, 0
}

// explicit returns the sum as it stands. Its conditions keep each range from
// being reversed, since an explicit sum would then count backwards.
func (p *problem) explicit(f expr.Expr, ranges []closed.Range) closed.Form {
	form := closed.Form{Expr: f}
	for _, d := range divisors(f) {
		for _, u := range p.factors(d) {
			form.Conditions = append(form.Conditions, closed.NonZero{Expr: u, Over: ranges})
		}
	}
	var lengths []closed.Condition
	for _, r := range ranges {
		var failing int
		if lengths, failing = p.lift(lengths, r); failing != 0 {
			guard.Raise(fault.Unsupported, "no closed form was found, and an inner range is reversed for many values of %s", r.Index)
		}
		if form.Expr = r.Sum(form.Expr); r.IsFinite() {
			lengths = append(lengths, closed.AtLeast{Linear: length(r)})
		}
	}
	form.Conditions = closed.Merge(lengths, form.Conditions)
	return form
}
