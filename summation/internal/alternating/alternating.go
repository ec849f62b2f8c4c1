// Package alternating is the class of (−1)ᵏ times a proper rational function.
//
// Nielsen's function βₛ(z) = Σ (−1)ᵗ/(z + t)ˢ, over t ≥ 0, has βₛ(z) + βₛ(z+1) = 1/zˢ.
// So where Tₛ(k) sums 1/kˢ, −(−1)ᵏ·βₛ(k) sums (−1)ᵏ/kˢ, and the antidifference of
// the rational function gives the alternating one atom by atom. Taking the terms
// in pairs shows that βₛ(z) = (Tₛ((z+1)/2) − Tₛ(z/2))/2ˢ.
package alternating

import (
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/class"
	"github.com/ratsum/ratsum/summation/internal/rational"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// Class is the class of this package.
type Class struct{}

// split returns the pieces that are a sign times a function without moving atoms, without
// that sign, and then the others.
func split(s *region.Scope, f ring.Sum, sp value.Span) (sign ring.Poly, own, rest ring.Sum) {
	for _, piece := range f {
		if atoms := s.Moving(sp.V, piece); len(atoms) == 1 && s.IsSign(atoms[0]) {
			if w := s.Ring.Var(atoms[0]); piece.Derivative(atoms[0]).MulPoly(w).Equal(piece) && !piece.ReciprocalDen().Has(atoms[0]) {
				sign, own = w, append(own, piece.Quo(w))
				continue
			}
		}
		rest = append(rest, piece)
	}
	return sign, own, rest
}

// Telescope reduces the rational function under the shift with a change of sign.
func (Class) Telescope(s *region.Scope, f ring.Sum, sp value.Span, step int) (g, rest ring.Sum) {
	sign, own, rest := split(s, f, sp)
	if len(own) == 0 {
		return nil, rest
	}
	g, r := rational.Twisted(s, own, sp.V, step, s.Number(-1, 1).Pow(step))
	return g.Mul(sign.Frac()), append(rest, r.Mul(sign.Frac())...)
}

// Reduce takes the pieces that are a sign times a function without moving atoms.
func (Class) Reduce(s *region.Scope, f ring.Sum, sp value.Span) class.Reduction {
	sign, own, rest := split(s, f, sp)
	// Simple fractions have only polygamma atoms in their antidifference.
	r := rational.Class{}.Polygammas(s, own.Merge().Apart(s.Ctx, sp.V, nil), sp)
	half := s.Number(1, 2)
	r.G, r.Rest = r.G.Rewrite(func(a value.Atom) value.Value {
		// The argument falls where the poles are above the span, and that turns the sign.
		slope, _ := s.Slope(a, sp.V)
		weight := half.Pow(a.Order - a.Power).MulRat(slope).MulPoly(sign)
		if a.Roots != nil {
			halved, _ := a.Roots.At(s.Root, s.Ring.Var(s.Root).Mul(s.Int(2))).Normal()
			a.Roots = &halved
		}
		return value.Product(weight, a.At(a.Arg.Mul(half))).Sub(value.Product(weight, a.At(a.Arg.Mul(half).Add(half))))
	}), rest
	return r
}

// AtInfinity is 0, since βₛ tends to 0.
func (Class) AtInfinity(*region.Scope, value.Value, int) (value.Value, class.Verdict) {
	return nil, class.Converges
}
