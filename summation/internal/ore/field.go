package ore

import (
	"context"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/linear"
)

// An Extension is the rational functions modulo a polynomial in the variable X, which need not be irreducible.
// Unlike the number field of a ring, it may have parameters. The zero Extension adds nothing.
type Extension struct {
	X       int
	Modulus ring.Poly
}

// Degree returns that of the modulus.
func (e Extension) Degree() int {
	if e.isTrivial() {
		return 1
	}
	return e.Modulus.Degree(e.X)
}

func (e Extension) isTrivial() bool { return e.Modulus.Ring() == nil }

// Root returns X, or 1 for the zero Extension.
func (e Extension) Root(r *ring.Ring) ring.Frac {
	if e.isTrivial() {
		return r.One().Frac()
	}
	return r.Var(e.X).Frac()
}

// Reduce returns the remainder of an f whose denominator is free of X.
func (e Extension) Reduce(f ring.Frac) ring.Frac {
	if !e.isTrivial() && f.Num().Degree(e.X) >= e.Degree() {
		_, f = f.QuoRem(e.Modulus, e.X)
	}
	return f
}

// Top returns the last coordinate of such an f. Every linear form on the extension is Top of a multiple.
func (e Extension) Top(f ring.Frac) ring.Frac {
	if e.isTrivial() {
		return f
	}
	return e.polynomial(f)[e.Degree()-1]
}

// inverse returns 1/f for an f other than 0, if the modulus is irreducible.
func (e Extension) inverse(ctx context.Context, f ring.Frac) ring.Frac {
	if e.isTrivial() || !f.Has(e.X) {
		return f.Inv()
	}
	coordinates, _ := e.Coordinates(ctx, f.Inv())
	return coordinates.At(e.Root(f.Ring()))
}

// Coordinates returns the coefficients of 1, X, X², … in f, unless its denominator has no inverse.
func (e Extension) Coordinates(ctx context.Context, f ring.Frac) (ring.Dense, bool) {
	num, poles := f.SplitPoles(e.X)
	coordinates := e.polynomial(num)
	for _, d := range poles {
		var columns linear.Matrix
		for i := range e.Degree() {
			columns = append(columns, e.polynomial(d.Base.Pow(d.Exp).Mul(f.Ring().VarPow(e.X, i)).Frac()))
		}
		if columns.Rank(ctx) < e.Degree() {
			return nil, false
		}
		coordinates, _ = columns.Transpose().Solve(ctx, coordinates)
	}
	return coordinates, true
}

func (e Extension) polynomial(f ring.Frac) ring.Dense {
	coordinates := f.Ring().Zeros(e.Degree())
	if _, rem := f.QuoRem(e.Modulus, e.X); !rem.IsZero() {
		copy(coordinates, rem.Dense(e.X))
	}
	return coordinates
}

// Descend returns the least left multiple of l over the extension that is free of X.
// It fails if the leading coefficient has no inverse.
func (e Extension) Descend(ctx context.Context, l Operator) (Operator, bool) {
	r := l.ring()
	if !ring.Sum(l.C).Has(e.X) {
		return l, true
	}
	monic := l.C[:l.Order()].Map(l.Lead().Inv().Mul)
	// The remainders of 1, σ, σ², … by l are dependent before long.
	remainder := r.Zeros(l.Order() + 1)
	remainder[0] = r.One().Frac()
	var columns linear.Matrix
	for {
		remainder.AddMultiple(remainder[l.Order()].Neg(), monic)
		var column []ring.Frac
		for i, c := range remainder[:l.Order()] {
			coordinates, ok := e.Coordinates(ctx, c)
			if !ok {
				return l, false
			}
			remainder[i], column = coordinates.At(r.Var(e.X).Frac()), append(column, coordinates...)
		}
		if columns = append(columns, column); len(column) == 0 {
			return New(l.N, r.One()), true
		}
		if kernel := columns.Transpose().Kernel(ctx); len(kernel) > 0 {
			multiple, _ := l.With(kernel[0]).Primitive()
			return multiple, true
		}
		remainder = slices.Concat(r.Zeros(1), remainder[:l.Order()].Map(func(f ring.Frac) ring.Frac { return l.shift(f, 1) }))
	}
}
