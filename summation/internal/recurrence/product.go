package recurrence

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/hypergeometric"
	"github.com/ratsum/ratsum/summation/internal/product"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// product returns a term H with σH/H = quotient for the shift σ of n, or stops if gammas and powers cannot write one.
func (r *Solver) product(s *region.Scope, quotient ring.Frac, n int) product.Term {
	p := hypergeometric.NewProduct(s.Ctx, quotient, n)
	h, ok := product.Term{Coefficient: p.Shell}, p.Rest.IsOne()
	for _, g := range p.Gammas {
		h = h.With(hypergeometric.Gamma{Argument: g.Argument, Exp: g.Exp})
		ok = ok && !s.HasAtom(g.Argument) && s.IsLinear(g.Argument.Sub(s.ParameterPart(g.Argument)))
	}
	// A substitution does not reach into a base.
	for v := range s.Integers {
		ok = ok && (!p.Base.Has(v) || r.products.IsHidden(v))
	}
	base := s.Fold(p.Base)
	if !ok || base.IsZero() || slices.ContainsFunc(s.Atoms(base), func(w int) bool { return !s.Variable(w).Argument().IsZero() }) {
		s.Stop("no closed form was found for a product")
		return h
	}
	r.products.RequireRegular(s, product.Term{Coefficient: base.Inv()})
	return h.Scale(r.tower.Power(base, s.Ring.Var(n)))
}

// reflected returns h with (−1)ⁿ/Γ(1 − z) in place of a Γ(z) that rises with n. That has the same quotient.
func (r *Solver) reflected(h product.Term, g hypergeometric.Gamma, n int) product.Term {
	return h.With(g.Inverse(), hypergeometric.Gamma{Argument: g.Argument.Neg().Plus(1), Exp: -g.Exp}).Scale(r.products.Sign(r.tower.Ring.Var(n).Mul(r.tower.Int(g.Exp))))
}

// oriented returns a product whose gammas at integers have positive arguments for large
// symbols, and requires it to be regular at n. It requires 1/h to be so too if that is
// needed. If not, a gamma above the line with further symbols waits for the start.
func (r *Solver) oriented(s *region.Scope, h product.Term, n int, needsInverse bool) product.Term {
	for _, g := range h.Gammas {
		if !s.MayBeInteger(g.Argument) || g.Exp > 0 && !needsInverse && len(g.Argument.Variables()) > 1 {
			continue
		}
		side := s.Side(g.Argument)
		if s.RequireSide(g.Argument, side); side < 0 {
			h = r.reflected(h, g, n)
		}
	}
	rational := product.Term{Coefficient: h.Coefficient}
	r.products.RequireRegular(s, rational)
	if r.regularInverse(s, rational); needsInverse {
		r.regularInverse(s, r.products.Put(s, product.Terms{h}, n, s.Ring.Var(n).Plus(1))[0])
	}
	return h
}

// orientedAt reflects the gammas above the line that have a pole at the start. The product
// is then 0 from where they would pass their last pole.
func (r *Solver) orientedAt(s *region.Scope, h product.Term, n int, from ring.Poly) product.Term {
	for _, g := range h.Gammas {
		if z := g.Argument.At(n, from); g.Exp > 0 && g.Argument.Lead(n).Sign() > 0 && s.IsInteger(z.Frac()) && s.Feasibility(value.Excess(z)) == region.Never {
			h = r.reflected(h, g, n)
		}
	}
	return h
}
