package sumcheck

import (
	"cmp"
	"errors"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/check/numeric"
	"github.com/ratsum/ratsum/internal/kernel/guard"
)

var one = big.NewInt(1)

// enumerate returns the points with the indices of all the terms, unless there
// are more terms or rows than the given number.
func (p Point) enumerate(most int) (points []Point, ok bool) {
	points = []Point{p}
	for i := len(p.sum.Ranges) - 1; i >= 0; i-- {
		r := p.sum.Ranges[i]
		var inner []Point
		for _, row := range points {
			guard.Check(p.ctx)
			from, to := row.support(i)
			if from == nil || to == nil || new(big.Int).Sub(to, from).Cmp(big.NewInt(int64(most-len(inner)))) >= 0 {
				return nil, false
			}
			for k := from; k.Cmp(to) <= 0; k = new(big.Int).Add(k, one) {
				inner = append(inner, row.with(r.Index, k))
			}
		}
		points = inner
	}
	return points, true
}

// support returns the ends of a range. In place of an infinite one it gives that
// of the terms that are not 0, if a binomial or a factorial shows it.
func (p Point) support(i int) (from, to *big.Int) {
	r := p.sum.Ranges[i]
	if from, to = p.Ends(r); from != nil && to != nil || p.sum.Multiplies {
		return from, to
	}
	first, last := numeric.Support(p.ctx, whole(p.sum.Summand, p.sum.Ranges[:i]), r.Index, p.env)
	return cmp.Or(from, first), cmp.Or(to, last)
}

// terminates reports whether the sum has few enough terms that are not 0 to add them.
func (p Point) terminates() bool {
	_, ok := p.enumerate(longRange)
	return ok
}

// fewTerms are added in place of a formula.
const fewTerms = 300

// HasFewTerms reports whether [Point.Total] would add them.
func (p Point) HasFewTerms() bool {
	_, ok := p.enumerate(fewTerms)
	return ok
}

// Total returns the sum of the terms, exactly or else to so many digits. It reports
// false if they are too many or out of its reach. A pole among them is an error.
func (p Point) Total(digits int) (numeric.Value, bool) {
	if p.hasZeroBase() {
		p.refusePolesAtCorners(p.sum.Ranges)
	}
	points, ok := p.enumerate(fewTerms)
	if !ok {
		return numeric.Value{}, false
	}
	total, err := addUp(p, points, func(terms expr.Expr) numeric.Value {
		if p.sum.Minimal != nil {
			if terms = p.field.Expr(p.field.Value(terms, p.env)); len(expr.Symbols(terms)) > 0 {
				guard.Raise(fault.Unsupported, "the value depends on which root %s is", p.sum.generator())
			}
		}
		return guard.Must(numeric.Evaluate(p.ctx, terms, p.env, digits))
	})
	if isOutOfReach(err) {
		return numeric.Value{}, false
	}
	return guard.Must(total, err), true
}

// hasZeroBase reports whether the summand raises 0 to a power with a symbol.
func (p Point) hasZeroBase() bool {
	return contains(p.sum.Summand, func(e expr.Expr) bool {
		power, ok := e.(*expr.Pow)
		return ok && len(expr.Symbols(power.Exp)) > 0 &&
			!slices.ContainsFunc(expr.Symbols(power.Base), func(name string) bool { return p.env.Symbols[name] == nil }) &&
			p.Test(Zero{power.Base}) == Holds
	})
}

// refusePolesAtCorners raises the error for a term at the ends of the ranges that divides
// by zero as it is written. A linear exponent is least at such a place, or far out.
func (p Point) refusePolesAtCorners(ranges []Range) {
	if len(ranges) == 0 {
		if _, err := guard.Try(func() numeric.Number { return p.field.Value(plain(p.sum.Summand), p.env) }); errors.Is(err, fault.Pole) {
			guard.Raise(fault.Pole, "the summand has a pole at %v", p)
		} else if !isOutOfReach(err) {
			guard.Rethrow(err)
		}
		return
	}
	outer := ranges[len(ranges)-1]
	from, to := p.Ends(outer)
	if from == nil {
		from = new(big.Int).Sub(cmp.Or(to, one), big.NewInt(nearEnd))
	}
	if to == nil {
		to = new(big.Int).Add(from, big.NewInt(2*nearEnd))
	}
	if from.Cmp(to) <= 0 {
		p.with(outer.Index, from).refusePolesAtCorners(ranges[:len(ranges)-1])
		p.with(outer.Index, to).refusePolesAtCorners(ranges[:len(ranges)-1])
	}
}

// addUp calls use with the sum of the terms at the points. If that meets a pole,
// it calls it again without the singularities that cancel.
func addUp[T any](p Point, points []Point, use func(terms expr.Expr) T) (T, error) {
	try := func(term func(Point) expr.Expr) (T, error) {
		return guard.Try(func() T { return use(p.joined(points, term)) })
	}
	result, err := try(Point.term)
	if errors.Is(err, fault.Pole) {
		return try(Point.regularTerm)
	}
	return result, err
}

// joined returns the sum or the product of the terms at the points.
func (p Point) joined(points []Point, term func(Point) expr.Expr) expr.Expr {
	terms := make([]expr.Expr, len(points))
	for i, q := range points {
		guard.Check(p.ctx)
		terms[i] = term(q)
	}
	if p.sum.Multiplies {
		return &expr.Mul{Factors: terms}
	}
	return &expr.Add{Terms: terms}
}

// term returns the summand with numbers for the indices.
func (p Point) term() expr.Expr { return p.indexed(p.sum.Summand) }

// indexed returns e with numbers for the indices.
func (p Point) indexed(e expr.Expr) expr.Expr {
	values := map[string]expr.Expr{}
	for _, r := range p.sum.Ranges {
		values[r.Index] = expr.NewRat(p.env.Symbols[r.Index])
	}
	return plain(expr.Substitute(e, values))
}
