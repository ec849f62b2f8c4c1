package factorial

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// canonical applies the formulas of reflection and multiplication to a regular term, so that
// similar terms get the same gammas, and gammas at integers where that is possible.
func (s *solver) canonical(t term, spans []value.Span) term {
	if !slices.ContainsFunc(t.gammas, func(g gamma) bool { return !s.IsInteger(g.z.Frac()) }) {
		return t
	}
	t = s.reflect(t, spans)
	for _, d := range []int{6, 4, 3, 2} {
		for changed := true; changed; {
			t, changed = s.multiplyFractions(t, d, spans)
		}
	}
	for changed := true; changed; {
		t, changed = s.duplicate(t, spans)
	}
	t.c = s.Fold(t.c)
	return t
}

// reflect uses Γ(p + n)·Γ(1 − p − n) = (−1)ⁿ·Γ(p)·Γ(1 − p). It makes a falling argument
// rise if p is a fraction, and else gives p a positive sign where Γ(p) cancels.
func (s *solver) reflect(t term, spans []value.Span) term {
	fraction := func(g gamma) ring.Poly { return g.z.Sub(s.integerPart(g.z)) }
	reflected := t
	for _, g := range t.gammas {
		if s.MayBeInteger(g.z) {
			continue
		}
		p, total := fraction(g), 0
		for _, h := range t.gammas {
			if fraction(h) == p {
				total += h.exp
			}
		}
		n := g.z.Sub(p)
		if p.IsRational() && s.falls(n, spans) ||
			!p.IsRational() && total == 0 && s.parameterPart(p).Sign() < 0 {
			reflected = reflected.scale(s.sign(n.Mul(s.Int(g.exp)))).
				with(g.inverse(), gamma{z: g.z.Neg().Plus(1), exp: -g.exp}, gamma{z: p, exp: g.exp}, gamma{z: p.Neg().Plus(1), exp: g.exp})
		}
	}
	return s.evaluate(reflected)
}

// falls reports whether a linear form ends up negative on the spans, for large symbols.
func (s *solver) falls(n ring.Poly, spans []value.Span) bool {
	if len(spans) > 0 && !spans[0].HasHi() && n.Has(spans[0].V) {
		return spans[0].HasLo() && n.Lead(spans[0].V).Sign() < 0
	}
	return !n.IsRational() && s.Feasibility(n, spans...) != region.Always && s.Feasibility(n.Neg(), spans...) == region.Always
}

func (s *solver) parameterPart(z ring.Poly) ring.Poly {
	for _, v := range z.Variables() {
		if v < s.Integers {
			z = z.At(v, s.Int(0))
		}
	}
	return z
}

// inPi applies Γ(p)·Γ(1 − p) = π/sin(πp) to the thirds, quarters and sixths of a finished term.
func (s *solver) inPi(t term) term {
	for _, angle := range [][2]int64{{3, 3}, {4, 2}, {6, 1}} { // sin(π/d) = √square/2
		p := s.Number(1, angle[0]).Num()
		exp := func(z ring.Poly) (total int) {
			for _, g := range t.gammas {
				if g.z == z {
					total += g.exp
				}
			}
			return total
		}
		a, b := exp(p), exp(p.Neg().Plus(1))
		if n := max(min(a, b), min(max(a, b), 0)); n != 0 {
			t = t.with(gamma{z: p, exp: -n}, gamma{z: p.Neg().Plus(1), exp: -n}, gamma{z: s.Number(1, 2).Num(), exp: 2 * n})
			t.c = s.Fold(t.c.Mul(s.Sqrt(s.Int(int(angle[1]))).Frac().Mul(s.Number(1, 2)).Pow(-n)))
		}
	}
	return t
}

// multiplyFractions applies Π Γ(n + j/d)/Γ(j/d) = (d·n)!/(d^(d·n)·n!), for 0 < j < d,
// once, if t has the gammas for all j that are coprime to d.
func (s *solver) multiplyFractions(t term, d int, spans []value.Span) (term, bool) {
	fraction := func(j int) ring.Poly { return s.Number(int64(j), int64(d)).Num() }
	for _, first := range t.gammas {
		n := first.z.Sub(fraction(1))
		if n.IsRational() || !s.IsInteger(n.Frac()) {
			continue
		}
		if offset, small := s.Ring.Rat(n.Constant()).Small(farthest); small && offset < 0 && s.Feasibility(n, spans...) != region.Never {
			n = n.Plus(-offset)
		}
		u, unit, isWhole := t, max(-1, min(1, first.exp)), s.Feasibility(n, spans...) == region.Always
		for j := 1; j < d && isWhole; j++ {
			z := n.Add(fraction(j))
			i := slices.IndexFunc(u.gammas, func(g gamma) bool {
				_, near := z.Sub(g.z).Small(farthest)
				return near && g.exp*unit > 0
			})
			if i >= 0 {
				gap, _ := z.Sub(u.gammas[i].z).Small(farthest)
				u = u.moved(u.gammas[i].z, unit, gap)
			}
			isWhole = i >= 0 || big.NewRat(int64(j), int64(d)).Denom().Int64() < int64(d)
			u = u.with(gamma{z: z, exp: -unit}, gamma{z: fraction(j), exp: unit})
		}
		if isWhole {
			s.RequireAtLeast(n, spans...)
			dn := n.Mul(s.Int(d))
			return u.scale(s.tower.Power(s.Int(d).Frac(), dn).Pow(-unit)).with(gamma{z: dn.Plus(1), exp: unit}, gamma{z: n.Plus(1), exp: -unit}), true
		}
	}
	return t, false
}

// duplicate applies Γ(x)·Γ(x + ½)/(Γ(y)·Γ(y + ½)) = 4^(y−x)·Γ(2x)/Γ(2y) once, for an integer x − y.
func (s *solver) duplicate(t term, spans []value.Span) (term, bool) {
	half := s.Number(1, 2).Num()
	// paired returns t with a gamma on the same side as g moved to half past it.
	paired := func(t term, g gamma) (term, bool) {
		for _, h := range t.gammas {
			if gap, near := g.z.Add(half).Sub(h.z).Small(farthest); near && h.exp*g.exp > 0 && gap <= 0 {
				return t.moved(h.z, max(-1, min(1, g.exp)), gap), true
			}
		}
		return t, false
	}
	for _, x := range t.gammas {
		for _, y := range t.gammas {
			if _, isFraction := s.floor(x.z); x.exp <= 0 || y.exp >= 0 || isFraction || !s.IsInteger(x.z.Sub(y.z).Frac()) {
				continue
			}
			u, hasAbove := paired(t, x)
			u, hasBelow := paired(u, y)
			if hasAbove && hasBelow {
				u = u.scale(s.tower.Power(s.Number(4, 1), y.z.Sub(x.z))).with(
					gamma{z: x.z, exp: -1}, gamma{z: x.z.Add(half), exp: -1}, gamma{z: x.z.Add(x.z), exp: 1},
					gamma{z: y.z, exp: 1}, gamma{z: y.z.Add(half), exp: 1}, gamma{z: y.z.Add(y.z), exp: -1})
				s.requireRegular(u, spans...)
				return u, true
			}
		}
	}
	return t, false
}
