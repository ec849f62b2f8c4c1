// Package closed is the vocabulary of definite sums: ranges, closed forms, the
// conditions under which they hold, and builders that keep formulas tidy.
//
// Polynomials of different rings meet by the names of their variables. Errors
// are raised with package guard.
package closed

import (
	"github.com/ratsum/ratsum/algebra/expr"
)

// A Form is the value of a sum at every point that meets the conditions and
// gives integers to the symbols of the bounds.
type Form struct {
	Expr       expr.Expr
	Conditions []Condition
}

// Add returns f + g, under the conditions of both.
func (f Form) Add(g Form) Form {
	return Form{Add(f.Expr, g.Expr), Merge(f.Conditions, g.Conditions)}
}

// IsOpen reports whether an explicit sum is left in the formula.
func (f Form) IsOpen() bool { return Nesting(f.Expr) > 0 }

// Nesting returns how deep the explicit sums of e are nested.
func Nesting(e expr.Expr) int {
	depth := 0
	expr.Walk(e, func(e expr.Expr) bool {
		sum, ok := e.(*expr.Sum)
		if ok {
			depth = max(depth, 1+Nesting(sum.Body))
		}
		return !ok
	})
	return depth
}
