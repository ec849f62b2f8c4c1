package rational

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/polygamma"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// IsAbove decides on which side of the span to think of the roots of d. That
// matters only where they are integers, and otherwise keeps arguments positive.
func IsAbove(s *region.Scope, d ring.Poly, sp value.Span) bool {
	if !sp.HasHi() {
		return false
	}
	_, mean := s.Centred(d, sp.V)
	centre := mean.Frac()
	if d.Degree(sp.V) == 1 {
		centre = polygamma.Root(d, sp.V)
	}
	distance := s.Ring.Var(sp.V).Frac().Sub(centre)
	if !distance.IsPoly() || !s.IsLinear(distance.Num()) {
		return looksAbove(s, distance, sp) != s.IsFlipped(d, sp.V)
	}
	linear := distance.Num().MulRat(new(big.Rat).SetInt(distance.Num().Raw().Content().Denom()))
	below, above := s.Feasibility(linear.Plus(-1), sp), s.Feasibility(linear.Neg().Plus(-1), sp)
	switch {
	case below > region.Never || above > region.Never:
		return above > below
	case !s.MissesIntegers(d):
		// The root is among the indices, but for small symbols it may pass the upper bound.
		return s.Given().Implies(linear.At(sp.V, sp.Lo.Value.Plus(-1)).Neg()) && !s.Given().Implies(linear.At(sp.V, sp.Hi.Value.Plus(1)))
	}
	// The roots are among the indices, and a small bound does not reach far ones.
	const far = 1000
	start := distance.Num().At(sp.V, sp.Lo.Value)
	return start.IsRational() && start.Plus(far).Sign() < 0 && !sp.Hi.Value.IsRational()
}

// looksAbove samples the distance of the index from a root at positive values of
// the symbols, and reports whether the root is ever above the span and never below.
func looksAbove(s *region.Scope, distance ring.Frac, sp value.Span) bool {
	const large, larger = 1 << 20, 1 << 50
	signAt := func(bound ring.Poly, dominant int) int {
		sign := 1
		for _, x := range slices.Concat([]ring.Power{{Base: distance.Num(), Exp: 1}}, distance.Den()) {
			at := x.Base.At(sp.V, bound)
			for _, v := range at.Variables() {
				if v == dominant {
					at = at.At(v, s.Int(larger))
				} else {
					at = at.At(v, s.Int(large+v))
				}
			}
			if x.Exp%2 == 1 {
				sign *= at.Constant().Sign()
			}
		}
		return sign
	}
	above := false
	for dominant := s.Indices; dominant <= s.Root; dominant++ {
		lo, hi := signAt(sp.Lo.Value, dominant), signAt(sp.Hi.Value, dominant)
		if lo > 0 && hi > 0 {
			return false
		}
		above = above || lo < 0 && hi < 0
	}
	return above
}
