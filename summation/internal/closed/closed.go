// Package closed is the vocabulary of definite sums: ranges, closed forms, the
// conditions under which they hold, and builders that keep formulas tidy.
//
// Polynomials of different rings meet by the names of their variables. Errors
// are raised with package guard.
package closed

import (
	"fmt"
	"math/big"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/ring"
)

// A Bound is one end of a range.
type Bound struct {
	Value    ring.Poly // linear, with integer coefficients; unset if the bound is infinite
	Infinite int       // 1 for +∞, −1 for −∞, and otherwise 0
}

// Finite returns the bound with the given value.
func Finite(value ring.Poly) Bound { return Bound{Value: value} }

// Int returns the value of a bound that is a number.
func (b Bound) Int() (*big.Int, bool) {
	if b.Infinite != 0 || !b.Value.IsRational() {
		return nil, false
	}
	value, _ := b.Value.Rat()
	return value.Num(), true
}

// Expr returns the bound as a formula.
func (b Bound) Expr() expr.Expr {
	switch {
	case b.Infinite > 0:
		return expr.Infinity
	case b.Infinite < 0:
		return Neg(expr.Infinity)
	}
	return b.Value.Expr()
}

// A Range is the integers From ≤ Index ≤ To. Lists of ranges start with the
// innermost, whose bounds may use the indices of the later ones.
type Range struct {
	Index    string
	From, To Bound
}

// IsFinite reports whether neither bound is infinite.
func (r Range) IsFinite() bool { return r.From.Infinite == 0 && r.To.Infinite == 0 }

func (r Range) String() string {
	return fmt.Sprintf("%s = %v..%v", r.Index, r.From.Expr(), r.To.Expr())
}

// Sum returns the explicit sum of body over the range.
func (r Range) Sum(body expr.Expr) expr.Expr {
	if IsZero(body) {
		return body
	}
	return &expr.Sum{Body: body, Index: r.Index, From: r.From.Expr(), To: r.To.Expr()}
}

// A Form is the value of a sum at every point that meets the conditions and
// gives integers to the symbols of the bounds.
type Form struct {
	Expr       expr.Expr
	Conditions []Condition
}

// IsOpen reports whether an explicit sum is left in the formula.
func (f Form) IsOpen() bool {
	open := false
	expr.Walk(f.Expr, func(e expr.Expr) bool {
		_, isSum := e.(*expr.Sum)
		open = open || isSum
		return !open
	})
	return open
}

// Add returns f + g, under the conditions of both.
func (f Form) Add(g Form) Form {
	return Form{Add(f.Expr, g.Expr), Merge(f.Conditions, g.Conditions)}
}
