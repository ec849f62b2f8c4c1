package recurrence

import (
	"context"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/guard"
	"github.com/ratsum/ratsum/internal/ring"
	"github.com/ratsum/ratsum/summation/definite/internal/inequality"
	"github.com/ratsum/ratsum/summation/internal/closed"
)

// A RationalSum sums a rational function over ranges, innermost first.
type RationalSum func(ctx context.Context, f ring.Func, ranges []closed.Range) closed.Form

// A problem is what all steps of one sum share.
type problem struct {
	*reader
	rational RationalSum
	integers []string // the symbols that stand for integers
	zeros    map[string]zeroSet
}

// newReader returns a reader for the given symbols and those of f and its sequences.
func (s Sequences) newReader(ctx context.Context, field *ring.Ring, limits expr.Limits, symbols []string, f expr.Expr) *reader {
	generator := field.With().Symbols()
	names := slices.DeleteFunc(slices.Concat(symbols, expr.Symbols(f), s.Parameters(f)), func(name string) bool { return slices.Contains(generator, name) })
	slices.Sort(names)
	return &reader{ctx: ctx, sequences: s, symbols: field.With(slices.Compact(names)...), limits: limits}
}

// Integers returns the symbols in the arguments and the exponents of f, which stand for integers.
func Integers(f expr.Expr) []string {
	var names []string
	expr.Walk(f, func(e expr.Expr) bool {
		switch e := e.(type) {
		case *expr.Call:
			names = append(names, expr.Symbols(e)...)
		case *expr.Pow:
			names = append(names, expr.Symbols(e.Exp)...)
		case *expr.Sum:
			return false
		}
		return true
	})
	return names
}

// Sum returns the sum of f over the ranges, innermost first. A reversed range is
// empty. The numbers of f lie in the field of the given ring, and its part
// without sequences and powers goes to rational.
func (s Sequences) Sum(ctx context.Context, field *ring.Ring, f expr.Expr, ranges []closed.Range, limits expr.Limits, rational RationalSum) closed.Form {
	p := &problem{rational: rational, integers: Integers(f), zeros: map[string]zeroSet{}}
	for _, r := range ranges {
		if slices.Contains(s.Parameters(f), r.Index) {
			guard.Raise(fault.Invalid, "%s cannot be both an index and a parameter of a sequence", r.Index)
		}
		p.integers = slices.Concat(p.integers, []string{r.Index}, expr.Symbols(r.From.Expr()), expr.Symbols(r.To.Expr()))
	}
	p.reader = s.newReader(ctx, field, limits, p.integers, f)
	ranges = slices.Clone(ranges)
	for i, r := range ranges {
		p.indices = append(p.indices, r.Index)
		ranges[i] = mapBounds(r, func(bound ring.Poly) ring.Poly { return bound.In(p.symbols) })
	}
	space := p.newSpace(f)
	for _, r := range ranges {
		space.along(r.Index)
	}
	space.read(f)

	form := p.multiple(f, ranges)
	for _, q := range s.used(f) {
		form.Conditions = append(form.Conditions, p.exclude(divisors(ring.Sum(q.written).Expr()))...)
	}
	form.Conditions = closed.Merge(form.Conditions)
	form.Conditions = closed.Merge(form.Conditions, p.nonzeroBases(form, f, ranges))
	return form
}

func mapBounds(r closed.Range, image func(ring.Poly) ring.Poly) closed.Range {
	for _, b := range []*closed.Bound{&r.From, &r.To} {
		if b.Infinite == 0 {
			b.Value = image(b.Value)
		}
	}
	return r
}

// length returns the number of indices in a finite range, unless it is reversed.
func length(r closed.Range) ring.Poly { return plus(r.To.Value.Sub(r.From.Value), 1) }

// count returns the number of indices in a range, if that is fixed and at most the limit.
func count(r closed.Range, limit int) (int, bool) {
	if !r.IsFinite() {
		return 0, false
	}
	n, ok := closed.Finite(length(r)).Int()
	if ok && n.Sign() <= 0 {
		return 0, true
	}
	if !ok || !n.IsInt64() || n.Int64() > int64(limit) {
		return 0, false
	}
	return int(n.Int64()), true
}

// exclude returns the conditions that no factor of the formulas is 0.
func (p *problem) exclude(formulas []expr.Expr) []closed.Condition {
	var conditions []closed.Condition
	for _, e := range formulas {
		for _, u := range p.factors(e) {
			if len(expr.Symbols(u)) > 0 {
				conditions = append(conditions, closed.NonZero{Expr: u})
			}
		}
	}
	return conditions
}

// inequalities returns those among the conditions.
func inequalities(conditions []closed.Condition, r *ring.Ring) inequality.System {
	var system inequality.System
	for _, c := range conditions {
		if bound, ok := c.(closed.AtLeast); ok {
			system = append(system, bound.Linear.In(r))
		}
	}
	return system
}

// within adds to a system that the indices are in their ranges.
func within(system inequality.System, ranges []closed.Range, symbols *ring.Ring) inequality.System {
	for _, r := range ranges {
		k := symbols.Var(symbols.Index(r.Index))
		if r.From.Infinite == 0 {
			system = system.With(k.Sub(r.From.Value.In(symbols)))
		}
		if r.To.Infinite == 0 {
			system = system.With(r.To.Value.In(symbols).Sub(k))
		}
	}
	return system
}

// nonzeroBases excludes 0 as the base of a power whose exponent may be negative.
func (p *problem) nonzeroBases(form closed.Form, f expr.Expr, ranges []closed.Range) []closed.Condition {
	outside := inequalities(form.Conditions, p.symbols)
	var bases []expr.Expr
	collect := func(e expr.Expr, known inequality.System) {
		expr.Walk(e, func(e expr.Expr) bool {
			switch e := e.(type) {
			case *expr.Pow:
				if len(expr.Symbols(e.Exp)) > 0 && !known.Implies(p.linear(e.Exp, e)) {
					bases = append(bases, e.Base)
				}
			case *expr.Sum, *expr.RootSum:
				return false
			}
			return true
		})
	}
	collect(f, within(outside, ranges, p.symbols))
	collect(form.Expr, outside)
	return p.exclude(bases)
}

// recovered returns what compute returns, or false if it raises an error of one of the kinds.
func recovered[T any](compute func() T, kinds ...fault.Code) (T, bool) {
	value, err := guard.Try(compute)
	if err != nil && slices.Contains(kinds, fault.CodeOf(err)) {
		return value, false
	}
	return guard.Must(value, err), true
}
