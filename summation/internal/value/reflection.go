package value

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/inequality"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/polygamma"
)

// digamma returns ψ(z), given what Gauss's digamma theorem says of z.
func (g *Algebra) digamma(z polygamma.GaussValue) Value {
	// Twice the logarithmic part is the logarithm of this number.
	n, _ := g.twoTo(int(z.Log2 / 3)).Mul(g.Number(3, 1).Pow(int(z.Log3 / 3))).Rat()
	return g.atOne(1).Sub(g.Log(n).Add(g.twoSided(1, z)).Scale(g.Number(1, 2)))
}

// twoSided returns Σ 1/(z + k)ˢ over all integers k, a derivative of π·cot πz.
// Gauss's value at z holds cot πz, which is Pi·√Square/3.
func (g *Algebra) twoSided(s int, z polygamma.GaussValue) Value {
	var sum Value
	for _, m := range g.cotangentDerivative(s - 1).Coefficients(g.Root) {
		c := g.Number(z.Pi, 3).Pow(m.Exp).Mul(g.Number(z.Square, 1).Pow(m.Exp / 2))
		atoms := g.powerOfPi(s)
		if m.Exp%2 == 1 && z.Square > 1 {
			atoms = append(atoms, Atom{Kind: Sqrt, Arg: g.Number(z.Square, 1)})
		}
		sum = sum.Add(Product(c.MulPoly(m.Base).MulRat(polygamma.Weight(s)), atoms...))
	}
	return sum
}

// TwoSided is Σ 1/(z + k)ˢ over all integers k, given cot πz.
func (g *Algebra) TwoSided(s int, cot ring.Frac) Value {
	return Product(g.cotangentDerivative(s-1).Subst(g.Root, cot).MulRat(polygamma.Weight(s)), g.powerOfPi(s)...)
}

// cotangentDerivative returns the n-th derivative of cot, as a polynomial in Root for cot itself.
func (g *Algebra) cotangentDerivative(n int) ring.Poly {
	x := g.Ring.Var(g.Root)
	derivative := x
	for range n {
		derivative = derivative.Derivative(g.Root).Mul(x.Mul(x).Plus(1)).Neg()
	}
	return derivative
}

// reflection rewrites Tₛ(z) by Tₛ(z) + (−1)ˢ·Tₛ(1 − z) = −Σ 1/(z + k)ˢ, given z modulo 1.
func (g *Algebra) reflection(a Atom, fraction polygamma.GaussValue) Value {
	return Product(g.Number(-1, 1).Pow(a.Order+1), a.At(g.Number(1, 1).Sub(a.Arg))).Sub(g.twoSided(a.Order, fraction))
}

// turnAround reflects a half-integer argument that falls with its symbols, such as 1/2 − n.
func (g *Algebra) turnAround(a Atom, known inequality.System) Value {
	if !isPlain(a) {
		return g.Atom(a)
	}
	z := a.Arg.Add(g.Number(1, 2))
	rises := func(v int) bool { return z.Num().Lead(v).Sign() > 0 }
	if !g.IsInteger(z) || z.Num().IsRational() || g.isPositive(z, known) || slices.ContainsFunc(z.Num().Variables(), rises) {
		return g.Atom(a)
	}
	half, _ := polygamma.Gauss(big.NewRat(1, 2))
	return g.reflection(a, half)
}

// reflect applies the reflection wherever both atoms then leave the value.
func (g *Algebra) reflect(x Value) Value {
	for _, a := range x.Atoms() {
		if !isPlain(a) || a.Order == 1 {
			continue
		}
		z, ok := a.Arg.Rat()
		if !ok {
			continue
		}
		gauss, ok := polygamma.Gauss(z)
		if !ok || gauss.Pi <= 0 {
			continue
		}
		mirror := a.At(g.Number(1, 1).Sub(a.Arg))
		y := x.Rewrite(func(b Atom) Value {
			if !b.Equal(a) {
				return g.Atom(b)
			}
			return g.reflection(a, gauss)
		})
		if !slices.ContainsFunc(y.Atoms(), mirror.Equal) {
			x = y
		}
	}
	return x
}
