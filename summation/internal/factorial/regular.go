package factorial

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// side returns 1 if z > 0 on the spans for large symbols, −1 if z ≤ 0 there, and otherwise 0.
func (s *solver) side(z ring.Poly, spans ...value.Span) int {
	above := s.Feasibility(value.Excess(z), spans...)
	if above == region.Always {
		return 1
	}
	switch below := s.Feasibility(value.Excess(z).Neg().Plus(-1), spans...); {
	case below > above:
		return -1
	case above > region.Never:
		return 1
	}
	return 0
}

// requireSide requires z > 0 on the spans if side is 1, and z ≤ 0 if it is −1.
func (s *solver) requireSide(z ring.Poly, side int, spans ...value.Span) {
	if side > 0 {
		s.RequireAtLeast(value.Excess(z), spans...)
	} else {
		s.RequireAtLeast(value.Excess(z).Neg().Plus(-1), spans...)
	}
}

// requireRegular requires a term without limits to be regular on the spans.
func (s *solver) requireRegular(t term, spans ...value.Span) {
	for _, g := range t.gammas {
		if g.exp > 0 && s.MayBeInteger(g.z) {
			s.requireSide(g.z, 1, spans...)
		}
	}
	for _, a := range t.atoms {
		if a = a.AsPolygamma(); a.Kind == value.Polygamma && a.Roots == nil && a.Arg.IsPoly() && s.IsLinear(a.Arg.Num()) && s.MayBeInteger(a.Arg.Num()) {
			s.requireSide(a.Arg.Num(), 1, spans...)
		}
	}
	for _, d := range t.c.Den() {
		s.requireNonzero(d.Base, spans...)
	}
}

// requireNonzero requires an irreducible d to have no zero on the spans, for generic parameters.
func (s *solver) requireNonzero(d ring.Poly, spans ...value.Span) {
	switch {
	case s.Stopped() || s.tower.IsPower(d) || s.isGeneric(d) || s.MissesIntegers(d):
	case s.IsLinear(d):
		if s.side(d, spans...) > 0 {
			s.RequireAtLeast(d.Plus(-1), spans...)
		} else {
			s.RequireAtLeast(d.Neg().Plus(-1), spans...)
		}
	case s.HasAtom(d) && s.depth == 0:
		s.RequireNonzero(d, spans...)
	case !s.OnIntegers(d) || !s.requireLikeSigns(d, spans):
		s.Stop("no formula was found that avoids the zeros of %v", s.Expr(d.Frac()))
	}
}

// isGeneric reports whether d is a nonzero function of the parameters at all integer points.
func (s *solver) isGeneric(d ring.Poly) bool {
	parameters := slices.DeleteFunc(d.Variables(), func(v int) bool { return v < s.Integers })
	if len(parameters) == 0 || slices.ContainsFunc(parameters, func(v int) bool { return v > s.Far && !s.Variable(v).Argument().IsZero() }) {
		return false
	}
	return slices.ContainsFunc(d.Frac().Monomials(parameters), func(m ring.Monomial) bool {
		return !slices.ContainsFunc(m.Coefficient.Num().Irreducibles(), func(f ring.Poly) bool { return !s.MissesIntegers(f) })
	})
}

// requireLikeSigns requires the symbols of d to be so large that all its terms have one sign, if that is enough.
func (s *solver) requireLikeSigns(d ring.Poly, spans []value.Span) bool {
	const highest = 2
	for least := range highest + 1 {
		if shifted := s.shiftAll(d, least); shifted.Constant().Sign() != 0 && region.HasLikeSigns(shifted) {
			for _, v := range d.Variables() {
				s.RequireAtLeast(s.Ring.Var(v).Plus(-least), spans...)
			}
			return true
		}
	}
	return false
}

func (s *solver) shiftAll(d ring.Poly, n int) ring.Poly {
	for _, v := range d.Variables() {
		d = d.Shift(v, big.NewInt(int64(n)))
	}
	return d
}

// vanishes reports whether a gamma below the line makes a regular term 0 on the spans for
// all large symbols, and then requires that. It leaves a term that is 0 only from far out on, as
// 1/Γ(50 − n) is, since that may yet cancel.
func (s *solver) vanishes(t term, spans ...value.Span) bool {
	const late = 6
	for _, g := range t.gammas {
		if least, bounded := value.Least(g.z.Neg(), spans...); bounded && least.Plus(late).Constant().Sign() < 0 {
			continue
		}
		if g.exp < 0 && !g.isLimit && s.IsInteger(g.z.Frac()) && s.Feasibility(g.z.Neg(), spans...) == region.Always {
			s.requireSide(g.z, -1, spans...)
			return true
		}
	}
	return t.c.IsZero()
}

// takeLimits returns t without limits on the spans: nothing if it is 0 there, and else one term.
// If an argument has to keep its sign and does not, it returns that one instead.
func (s *solver) takeLimits(t term, spans ...value.Span) (plain terms, crossing *ring.Poly) {
	if !slices.ContainsFunc(t.gammas, func(g gamma) bool { return g.isLimit }) {
		return terms{t}, nil
	}
	if s.vanishes(t, spans...) {
		return nil, nil
	}
	limits, sides, order := t.merged().gammas, map[ring.Poly]int{}, 0
	// The gammas below the line matter only where one above it has a pole.
	for _, isAbove := range []bool{true, false} {
		hasPole := order < 0
		for _, g := range limits {
			if !g.isLimit || !s.MayBeInteger(g.z) || g.exp > 0 != isAbove || !isAbove && !hasPole {
				continue
			}
			if sides[g.z] = s.side(g.z, spans...); sides[g.z] == 0 || sides[g.z] < 0 && !s.IsInteger(g.z.Frac()) {
				return nil, &g.z
			} else if sides[g.z] < 0 {
				order -= g.exp
			}
		}
	}
	u := term{c: t.c, atoms: t.atoms}
	for _, g := range limits {
		if side := sides[g.z]; g.isLimit && side != 0 {
			s.requireSide(g.z, side, spans...)
		} else if !g.isLimit && g.exp > 0 && s.MayBeInteger(g.z) {
			s.requireSide(g.z, 1, spans...)
		}
		if g.isLimit && sides[g.z] < 0 { // ε·Γ(z + ε) tends to (−1)ᶻ/Γ(1 − z)
			u = u.scale(s.sign(g.z.Mul(s.Int(g.exp)))).with(gamma{z: g.z.Neg().Plus(1), exp: -g.exp})
		} else {
			u = u.with(gamma{z: g.z, exp: g.exp})
		}
	}
	if order < 0 {
		s.Stop("a binomial or a pochhammer has a pole")
	}
	if order != 0 {
		return nil, nil
	}
	u.c = s.Fold(u.c)
	return terms{u}, nil
}

// settle returns the terms without limits, regular and in their simplest form. They have no index of a sum.
func (s *solver) settle(ts terms) (settled terms) {
	for _, t := range ts {
		plain, crossing := s.takeLimits(t)
		if crossing != nil {
			s.wantClassOf(*crossing)
		}
		for _, u := range plain {
			settled = append(settled, s.regular(u)...)
		}
	}
	return s.gather(settled)
}

// regular requires a term without limits to be regular on the spans, and returns its simplest form there.
func (s *solver) regular(t term, spans ...value.Span) terms {
	if s.requireRegular(t, spans...); s.Stopped() || s.vanishes(t, spans...) {
		return nil
	}
	if t = s.simplify(s.canonical(s.simplify(t), spans)); t.c.IsZero() {
		return nil
	}
	return terms{t}
}

// wantClassOf stops, and asks for a residue class in which a linear form has integer coefficients.
func (s *solver) wantClassOf(x ring.Poly) {
	for _, v := range x.Variables() {
		if slope := x.Lead(v); v >= s.Indices && v < s.Integers && !s.IsInteger(slope.Frac()) {
			s.outside.WantClass(slope.Mul(s.Ring.Var(v)))
		}
	}
	s.Stop("the range would have to be split at a fraction of the symbols")
}
