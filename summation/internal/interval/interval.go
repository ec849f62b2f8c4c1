// Package interval proves inequalities between constants for the solver: that one is not 0,
// that one is positive, that the roots of a polynomial are small.
//
// A constant is enclosed in a rectangle whose sides are rounded outwards. The checkers have
// their own arithmetic, of midpoints and radii, so a fault here is not repeated there.
// A question is tried at two precisions. It stays undecided at a pole, on a branch cut,
// for an infinite sum, and where a number is 0 without being a fraction.
package interval

import (
	"context"
	"errors"
	"math/big"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
)

const (
	low, high precision = 96, 1536
	mostTerms           = 100_000 // in the sums of one formula
)

// A Point gives values to the names in a formula.
type Point struct {
	Symbols map[string]*big.Rat
	// Term returns a term of a sequence as a formula, or nil. The argument is nil unless it is a fraction.
	Term func(name string, n *big.Rat) expr.Expr
}

var errUndecided = fault.New(fault.Unsupported, "a constant was not enclosed closely enough")

func giveUp() number { panic(errUndecided) }

// decide returns the answer to a question at the first precision at which it does not give up.
func decide[T any](ctx context.Context, at Point, question func(evaluator) T) (answer T, known bool) {
	for _, p := range []precision{low, high} {
		answer, err := guard.Try(func() T { return question(evaluator{precision: p, ctx: ctx, point: at, terms: new(int)}) })
		if !errors.Is(err, errUndecided) {
			return guard.Must(answer, err), true
		}
	}
	return answer, false
}

// IsNonzero reports whether e is proved to have a value other than 0.
func IsNonzero(ctx context.Context, e expr.Expr, at Point) bool {
	isNonzero, _ := Separate(ctx, e, at)
	return isNonzero
}

// Separate is [IsNonzero], and also reports whether e was enclosed at all. If it was, it is 0 or very near to it.
func Separate(ctx context.Context, e expr.Expr, at Point) (isNonzero, isEnclosed bool) {
	return decide(ctx, at, func(v evaluator) bool {
		z := v.value(e)
		if !z.isNonzero() && z.exact == nil && (v.precision == low || z.size() > -int(low)) {
			giveUp()
		}
		return z.isNonzero()
	})
}

// Fraction returns the value of a constant if it is computed in fractions alone, and otherwise nil.
func Fraction(ctx context.Context, e expr.Expr) *big.Rat {
	x, _ := decide(ctx, Point{}, func(v evaluator) *big.Rat { return v.value(e).exact })
	return x
}

// Sign returns that of the real part of a constant, if that is proved not to be 0.
func Sign(ctx context.Context, e expr.Expr) (sign int, known bool) {
	sign, _ = decide(ctx, Point{}, func(v evaluator) int {
		z := v.value(e)
		if z.re.sign() == 0 && z.exact == nil {
			giveUp()
		}
		return z.re.sign()
	})
	return sign, sign != 0
}

// SeemsReal reports whether the imaginary part of a constant is 0 to a hundred decimal places.
func SeemsReal(ctx context.Context, e expr.Expr) bool {
	const bits = 333
	isReal, _ := decide(ctx, Point{}, func(v evaluator) bool {
		im := v.real(v.value(e).im)
		if im.size() > -bits && !im.isNonzero() {
			giveUp()
		}
		return !im.isNonzero()
	})
	return isReal
}

// RootsInside reports whether all roots of a monic polynomial are proved to lie inside the
// unit circle. Its coefficients are given from the constant term up, without the leading 1.
func RootsInside(ctx context.Context, coefficients []expr.Expr) bool {
	inside, _ := decide(ctx, Point{}, func(v evaluator) bool { return schurCohn(ctx, append(v.all(coefficients), v.int(1))) })
	return inside
}

// RootsWithin decides whether all roots of a polynomial, given from the constant term up, have a modulus below the radius.
func RootsWithin(ctx context.Context, p []*big.Rat, radius *big.Rat) bool {
	scaled, power := make([]number, len(p)), low.int(1)
	for i, c := range p {
		scaled[i], power = low.rat(c).mul(power), power.mul(low.rat(radius))
	}
	return schurCohn(ctx, scaled)
}

// NearIntegerZeros returns a few integers, among which are all integer zeros of a polynomial in x.
func NearIntegerZeros(ctx context.Context, e expr.Expr, x string) (near []*big.Int, known bool) {
	return decide(ctx, Point{}, func(v evaluator) (near []*big.Int) {
		for _, z := range roots(ctx, v.polynomial(e, x)) {
			if z.sub(z).size() > 0 {
				giveUp()
			} else if z.im.sign() == 0 {
				// The side is shorter than 1, so only the last integer up to its end can lie in it.
				near = append(near, v.real(segment{z.re.hi, z.re.hi}).floor().exact.Num())
			}
		}
		return near
	})
}
