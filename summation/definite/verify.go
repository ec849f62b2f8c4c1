package definite

import (
	"context"
	"errors"
	"maps"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/guard"
	"github.com/ratsum/ratsum/internal/numeric"
	"github.com/ratsum/ratsum/internal/ring"
	"github.com/ratsum/ratsum/summation/definite/internal/recurrence"
	"github.com/ratsum/ratsum/summation/internal/closed"
)

const mostTerms = 20_000 // that Verify adds at one point

// Verify rechecks the formula against the sum taken term by term, at the
// smallest values of the bounds that meet the conditions and at fixed fractions
// for the parameters. The comparison is exact where the special functions cancel,
// and otherwise to 50 decimal places. It proves the formula at those points
// only, so it is a proof for a finite sum without symbols.
//
// For a series or a very long range, Verify checks the formula of the partial
// sums so, and then that it agrees far out with the result to 15 digits.
//
// A mismatch is a [fault.Invalid] error. If there is nothing to compare with,
// the error is [fault.Unsupported].
func (r Result) Verify(ctx context.Context) (err error) {
	defer guard.Catch(&err)
	if r.problem.field == nil {
		guard.Raise(fault.Invalid, "the result is not that of a sum")
	}
	shorter, ends := r.truncate()
	if len(ends) == 0 {
		r.atSmallPoints(ctx, func(point numeric.Env) {
			var terms []expr.Expr
			r.enumerate(ctx, r.problem.ranges, point, &terms)
			if !r.vanishes(ctx, closed.Sub(r.Expr(), &expr.Add{Terms: terms}), point) {
				guard.Raise(fault.Invalid, "the formula differs from the sum at %v", closed.Values(point))
			}
		})
		return nil
	}
	partial, err := guard.Try(func() Result { return shorter.solve(ctx) })
	if errors.Is(err, fault.Pole) || err == nil && (!partial.Closed() || !r.Closed()) {
		guard.Raise(fault.Unsupported, "the formula cannot be rechecked, since the partial sums have no closed form")
	}
	guard.Rethrow(guard.Must(partial, err).Verify(ctx))
	r.atSmallPoints(ctx, func(point numeric.Env) {
		for name, value := range ends {
			point = closed.With(point, name, value)
		}
		if failed, _ := partial.test(ctx, point); failed != nil {
			guard.Raise(fault.Unsupported, "the formula cannot be rechecked, since that of the partial sums needs %v", failed)
		}
		// To so many digits, 1 and the limit each hide a difference that is small beside them.
		agrees := func(e expr.Expr) bool {
			return slices.ContainsFunc([]expr.Expr{closed.Mul(expr.Pi, e), expr.Pi}, func(beside expr.Expr) bool {
				return r.evaluate(ctx, closed.Add(beside, closed.Sub(partial.Expr(), e)), point).String() == r.evaluate(ctx, beside, point).String()
			})
		}
		if agrees(r.Expr()) {
			return
		}
		// Powers and sequences keep the bounds near, where a series need not have settled.
		further := map[string]expr.Expr{}
		for name := range ends {
			further[name] = closed.Mul(expr.NewInt(2), closed.Symbol(name))
		}
		if recurrence.Occur(r.problem.summand) && !agrees(expr.Substitute(partial.Expr(), further)) {
			guard.Raise(fault.Unsupported, "the formula cannot be rechecked, since the series converges too slowly")
		}
		guard.Raise(fault.Invalid, "the formula is not the limit of the partial sums")
	})
	return nil
}

// truncate puts new symbols for the bounds that are out of reach, and returns
// values for them. Those for infinity are the larger the further inside they are.
func (r Result) truncate() (problem, map[string]*big.Int) {
	p, ends := r.problem, map[string]*big.Int{}
	p.ranges = slices.Clone(p.ranges)
	taken := slices.Concat(p.syntax.Variables, p.syntax.Symbols, r.Parameters())
	far := big.NewInt(1)
	for i := len(p.ranges) - 1; i >= 0; i-- {
		far = p.farther(far)
		for _, b := range []*closed.Bound{&p.ranges[i].From, &p.ranges[i].To} {
			value, isNumber := b.Int()
			if b.Infinite != 0 {
				value = new(big.Int).Mul(far, big.NewInt(int64(b.Infinite)))
			} else if !isNumber || value.CmpAbs(big.NewInt(mostTerms)) < 0 || isShort(p.ranges[i]) {
				continue
			}
			name := expr.Fresh("M", slices.AppendSeq(slices.Clone(taken), maps.Keys(ends)))
			symbol := ring.New(name)
			*b, ends[name] = closed.Finite(symbol.Var(0).Mul(symbol.Int(int64(value.Sign())))), new(big.Int).Abs(value)
		}
	}
	return p, ends
}

// farther returns a bound at which the tail of a series is negligible, even
// when it is added for each index up to the given one.
func (p problem) farther(than *big.Int) *big.Int {
	if recurrence.Occur(p.summand) {
		return big.NewInt(300)
	}
	return new(big.Int).Lsh(big.NewInt(1), uint(256+4*than.BitLen()))
}

func isShort(r closed.Range) bool {
	from, hasFrom := r.From.Int()
	to, hasTo := r.To.Int()
	return hasFrom && hasTo && new(big.Int).Sub(to, from).Cmp(big.NewInt(mostTerms)) < 0
}

// atSmallPoints calls check at the first few points that meet the conditions.
func (r Result) atSmallPoints(ctx context.Context, check func(numeric.Env)) {
	const wanted, mostTried = 8, 20_000
	point := Point{}
	for i, name := range r.Parameters() {
		point[name] = big.NewRat(int64(31+12*i), int64(101+2*i))
	}
	integers, found, tried := r.problem.integers(), 0, 0
	// spread tries the points whose remaining coordinates have absolute values that add up to size.
	var spread func(point numeric.Env, names []string, size int)
	spread = func(point numeric.Env, names []string, size int) {
		if len(names) == 0 {
			tried++
			if failed, _ := r.test(ctx, point); failed == nil {
				found++
				check(point)
			}
			return
		}
		for n := size; n >= -size && found < wanted && tried < mostTried; n-- {
			if left := size - max(n, -n); len(names) > 1 || left == 0 {
				spread(closed.With(point, names[0], big.NewInt(int64(n))), names[1:], left)
			}
		}
	}
	for size := 0; found < wanted && tried < mostTried && (size == 0 || len(integers) > 0); size++ {
		spread(r.problem.env(ctx, point), integers, size)
	}
	// With several symbols, most of those points have an empty range.
	for n := int64(3); len(integers) > 1 && n < 6; n++ {
		diagonal := r.problem.env(ctx, point)
		for i, name := range integers {
			diagonal = closed.With(diagonal, name, big.NewInt(n+(n-4)*int64(i)))
		}
		spread(diagonal, nil, 0)
	}
	if found == 0 {
		guard.Raise(fault.Unsupported, "the formula cannot be rechecked, since no small bounds meet its conditions")
	}
}

// enumerate appends the terms of the sum at a point.
func (r Result) enumerate(ctx context.Context, ranges []closed.Range, point numeric.Env, terms *[]expr.Expr) {
	if len(ranges) == 0 {
		*terms = append(*terms, expr.Substitute(r.terms, closed.Values(point)))
		return
	}
	outer := ranges[len(ranges)-1]
	for i, to := outer.At(ctx, point); i.Cmp(to) <= 0; i = new(big.Int).Add(i, big.NewInt(1)) {
		if guard.Check(ctx); len(*terms) > 5*mostTerms {
			guard.Raise(fault.Unsupported, "the formula cannot be rechecked, since the sum has too many terms")
		}
		r.enumerate(ctx, ranges[:len(ranges)-1], closed.With(point, outer.Index, i), terms)
	}
}

// vanishes reports whether e is 0, exactly or else to 50 decimal places.
func (r Result) vanishes(ctx context.Context, e expr.Expr, point numeric.Env) bool {
	// Beside 1/3, significant digits are decimal places.
	const places = 50
	third := big.NewRat(1, 3)
	value := guard.Must(numeric.Evaluate(ctx, closed.Add(r.traced(e), expr.NewRat(third)), point, places))
	if value.Exact != nil {
		return value.Exact.Cmp(third) == 0
	}
	return value.String() == third.FloatString(places)
}

func (r Result) evaluate(ctx context.Context, e expr.Expr, point numeric.Env) numeric.Value {
	const digits = 15
	return guard.Must(numeric.Evaluate(ctx, r.traced(e), point, digits))
}

// traced returns e or, over a number field, a weighted sum of its conjugates.
func (r Result) traced(e expr.Expr) expr.Expr {
	const offset = 1009
	if field := r.problem.field; field.IsAlgebraic() {
		w := field.Symbols()[0]
		e = &expr.RootSum{Poly: field.Minimal().Expr(), Index: w, Body: closed.Div(e, closed.Add(closed.Symbol(w), expr.NewInt(offset)))}
	}
	return e
}
