package sumcheck

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/check/numeric"
	"github.com/ratsum/ratsum/internal/claim"
	"github.com/ratsum/ratsum/internal/kernel/guard"
)

// A Solution is claimed to solve the equations of an unknown. Each of its terms is given by
// the first formula whose conditions hold there, or else by the recurrence.
type Solution struct {
	Formulas   []Formula
	Recurrence *Recurrence
	// First is the position of its first term. Last is that of the last which the formulas list or the initial values give.
	First, Last int
	Symbols     []string // other than the index
	// IsHomogeneous says that it solves the recurrence without the terms that are free of the unknown.
	IsHomogeneous bool
}

// VerifySolution puts a solution into the equations as they were parsed, from its first term to well past
// the last special one. Parameters get fixed fractions, unless they are given. The sum has only the field and the sequences.
// A mismatch is an Invalid error, and having nothing to compare an Unsupported one.
func (s Sum) VerifySolution(ctx context.Context, u claim.Unknown, y Solution) {
	const beyond, largeInteger = 8, 23
	values := fractions(y.Symbols, big.NewRat(1, 1))
	for _, name := range s.Integers {
		values[name] = big.NewRat(largeInteger, 1)
	}
	// vanishes reports whether an equation could be tested at an index.
	vanishes := func(zero expr.Expr, n int) bool {
		p, isKnown := s.At(ctx, values).with(u.Index, big.NewInt(int64(n))), true
		put := func(term func(position *big.Int) expr.Expr) expr.Expr {
			return expr.Replace(zero, func(e expr.Expr) expr.Expr {
				if call, ok := e.(*expr.Call); ok && call.Name == u.Name {
					return term(p.Exact(call.Args[0]).Num())
				}
				return nil
			})
		}
		e := put(func(position *big.Int) expr.Expr {
			term, ok := p.with(u.Index, position).termOf(u.Index, y)
			isKnown = isKnown && ok
			return term
		})
		// Where the equation itself has a pole, it says nothing.
		rest := put(func(*big.Int) expr.Expr { return expr.NewInt(0) })
		if _, err := guard.Try(func() bool { return numeric.Vanishes(ctx, s.traced(rest), p.env, places) }); !isKnown || errors.Is(err, fault.Pole) || errors.Is(err, fault.Invalid) {
			return false
		} else if y.IsHomogeneous {
			e = difference(e, rest)
		}
		if !numeric.Vanishes(ctx, s.traced(e), p.env, places) {
			guard.Raise(fault.Invalid, "%v is not 0 at %v", zero, p)
		}
		return true
	}
	var offsets []int
	expr.Walk(u.Recurrence, func(e expr.Expr) bool {
		if call, ok := e.(*expr.Call); ok && call.Name == u.Name {
			offsets = append(offsets, int(s.At(ctx, values).with(u.Index, new(big.Int)).Exact(call.Args[0]).Num().Int64()))
		}
		return true
	})
	first, count := y.First-slices.Min(offsets), 0
	if u.Start != nil {
		first = max(first, *u.Start)
	}
	for n := first; n <= max(first, y.Last-slices.Min(offsets))+beyond+len(y.Formulas); n++ {
		if vanishes(u.Recurrence, n) {
			count++
		}
	}
	if count == 0 || slices.ContainsFunc(u.Initial, func(zero expr.Expr) bool { return !vanishes(zero, 0) }) {
		guard.Raise(fault.Unsupported, "the sample point does not meet the conditions")
	}
}

// termOf returns that of a solution at the point, as a formula without the index.
func (p Point) termOf(index string, y Solution) (expr.Expr, bool) {
	n := p.env.Symbols[index]
	for _, f := range y.Formulas {
		if p.allows(f.Conditions) {
			return expr.Substitute(f.Expr, map[string]expr.Expr{index: expr.NewRat(n)}), true
		}
	}
	if y.Recurrence != nil {
		if x, ok := p.Unroll(*y.Recurrence); ok {
			return expr.NewRat(x), true
		}
	}
	return expr.NewInt(0), false
}

// Term returns the value of a formula for a term of a sequence, exactly or else to so many digits.
func (p Point) Term(formula expr.Expr, digits int) numeric.Value {
	return guard.Must(numeric.Evaluate(p.ctx, formula, p.env, digits))
}
