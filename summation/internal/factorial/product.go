package factorial

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/hypergeometric"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// product returns a term H with σH/H = quotient for the shift σ of n, or stops if gammas and powers cannot write one.
func (s *solver) product(quotient ring.Frac, n int) term {
	p := hypergeometric.NewProduct(s.Ctx, quotient, n)
	h, ok := term{c: p.Shell}, p.Rest.IsOne()
	for _, g := range p.Gammas {
		h = h.with(gamma{z: g.Argument, exp: g.Exp})
		ok = ok && !s.HasAtom(g.Argument) && s.IsLinear(g.Argument.Sub(s.parameterPart(g.Argument)))
	}
	// A substitution does not reach into a base.
	for v := range s.Integers {
		ok = ok && (!p.Base.Has(v) || s.IsHidden(v))
	}
	base := s.Fold(p.Base)
	if !ok || base.IsZero() || slices.ContainsFunc(s.Atoms(base), func(w int) bool { return !s.Variable(w).Argument().IsZero() }) {
		s.Stop("no closed form was found for a product")
		return h
	}
	s.requireRegular(term{c: base.Inv()})
	return h.scale(s.tower.Power(base, s.Ring.Var(n)))
}

// reflected returns h with (−1)ⁿ/Γ(1 − z) in place of a Γ(z) that rises with n. That has the same quotient.
func (s *solver) reflected(h term, g gamma, n int) term {
	return h.with(g.inverse(), gamma{z: g.z.Neg().Plus(1), exp: -g.exp}).scale(s.sign(s.Ring.Var(n).Mul(s.Int(g.exp))))
}

// oriented returns a product whose gammas at integers have positive arguments for large
// symbols, and requires it to be regular at n. It requires 1/h to be so too if that is
// needed. If not, a gamma above the line with further symbols waits for the start.
func (s *solver) oriented(h term, n int, needsInverse bool) term {
	for _, g := range h.gammas {
		if !s.MayBeInteger(g.z) || g.exp > 0 && !needsInverse && len(g.z.Variables()) > 1 {
			continue
		}
		side := s.side(g.z)
		if s.requireSide(g.z, side); side < 0 {
			h = s.reflected(h, g, n)
		}
	}
	rational := term{c: h.c}
	s.requireRegular(rational)
	if s.regularInverse(rational); needsInverse {
		s.regularInverse(s.put(terms{h}, n, s.Ring.Var(n).Plus(1))[0])
	}
	return h
}

// orientedAt reflects the gammas above the line that have a pole at the start. The product
// is then 0 from where they would pass their last pole.
func (s *solver) orientedAt(h term, n int, from ring.Poly) term {
	for _, g := range h.gammas {
		if z := g.z.At(n, from); g.exp > 0 && g.z.Lead(n).Sign() > 0 && s.IsInteger(z.Frac()) && s.Feasibility(value.Excess(z)) == region.Never {
			h = s.reflected(h, g, n)
		}
	}
	return h
}
