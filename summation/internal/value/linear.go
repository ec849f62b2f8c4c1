package value

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
)

// LinearFloor returns ⌊x⌋ for a linear x, if all but its constant is an integer.
func (g *Algebra) LinearFloor(x ring.Poly) (ring.Poly, bool) {
	floor := x.Floored()
	return floor, g.IsInteger(floor.Frac())
}

// IntegerPart returns the terms of z in the integer symbols, with their coefficients rounded down.
func (g *Algebra) IntegerPart(z ring.Poly) ring.Poly {
	n := g.Ring.BigInt(ring.Floor(z.Constant()))
	for _, v := range z.Variables() {
		if v < g.Integers {
			n = n.Add(g.Ring.Var(v).MulRat(new(big.Rat).SetInt(ring.Floor(z.Lead(v).Constant()))))
		}
	}
	return n
}

// ParameterPart returns z with 0 for all integer symbols.
func (g *Algebra) ParameterPart(z ring.Poly) ring.Poly {
	for _, v := range z.Variables() {
		if v < g.Integers {
			z = z.At(v, g.Int(0))
		}
	}
	return z
}

// HasSymbols reports whether f or the spans have a variable other than an index of those or an atom of such indices.
func (g *Algebra) HasSymbols(f ring.Sum, spans ...Span) bool {
	for v := range g.Root {
		if !slices.ContainsFunc(spans, func(sp Span) bool { return sp.V == v }) &&
			(f.Has(v) || len(g.Moving(v, f...)) > 0 || slices.ContainsFunc(spans, func(sp Span) bool { return sp.Has(v) })) {
			return true
		}
	}
	return false
}
