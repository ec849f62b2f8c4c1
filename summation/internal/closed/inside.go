package closed

import (
	"context"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/guard"
	"github.com/ratsum/ratsum/internal/numeric"
)

// Inside says that all roots of a monic polynomial lie inside the unit circle,
// which makes a series converge.
type Inside struct {
	Coefficients []expr.Expr // lowest first, without the leading 1
}

func (Inside) condition() {}

// String writes abs(q) < 1 for one root, and otherwise names the polynomial.
func (c Inside) String() string {
	if len(c.Coefficients) == 1 {
		root := c.Coefficients[0]
		if isNegative(root) || len(Neg(root).String()) <= len(root.String()) {
			root = Neg(root)
		}
		return "abs(" + root.String() + ") < 1"
	}
	z := Symbol(expr.Fresh("z", expr.Symbols(&expr.Add{Terms: c.Coefficients})))
	terms := []expr.Expr{Pow(z, len(c.Coefficients))}
	for i, coefficient := range slices.Backward(c.Coefficients) {
		terms = append(terms, Mul(coefficient, Pow(z, i)))
	}
	return "abs(" + z.String() + ") < 1 for each root " + z.String() + " of " + Add(terms...).String()
}

func (c Inside) check(ctx context.Context, point numeric.Env) Truth {
	var p []*big.Rat
	for _, coefficient := range c.Coefficients {
		value, err := numeric.Evaluate(ctx, coefficient, point, 1)
		if err != nil || value.Exact == nil {
			return Undecided
		}
		p = append(p, value.Exact)
	}
	if one := big.NewRat(1, 1); !RootsWithin(ctx, append(p, one), one) {
		return Fails
	}
	return Holds
}

// RootsWithin reports whether all roots of a polynomial, given lowest
// coefficient first, have a modulus below the radius. It is the test of Schur and Cohn.
func RootsWithin(ctx context.Context, p []*big.Rat, radius *big.Rat) bool {
	p = slices.Clone(p)
	scale := big.NewRat(1, 1)
	for i, c := range p {
		p[i] = new(big.Rat).Mul(c, scale)
		scale.Mul(scale, radius)
	}
	for d := len(p) - 1; d > 0; d-- {
		guard.Check(ctx)
		ratio := new(big.Rat).Quo(p[0], p[d])
		if ratio.Num().CmpAbs(ratio.Denom()) >= 0 {
			return false
		}
		lower := make([]*big.Rat, d)
		for i := range lower {
			lower[i] = new(big.Rat).Mul(ratio, p[d-1-i])
			lower[i].Sub(p[i+1], lower[i])
		}
		p = lower
	}
	return true
}
