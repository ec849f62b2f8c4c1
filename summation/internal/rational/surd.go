package rational

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// The roots c ± √Δ of a quadratic such as k² − a lie on both sides of a span
// around c, and are integers for some values of the symbols. A sum over both
// roots treats them alike, and so sits on a pole of ψ when the upper one is an
// integer above the span. Written with a square root, each faces its own way.

// straddles reports whether d is such a quadratic, in a finite single sum. The
// other denominators matter because a shift of d may telescope with it instead.
func straddles(s *region.Scope, d ring.Poly, others []ring.Poly, sp value.Span) bool {
	if s.IsMultiple || !sp.HasHi() || d.Degree(sp.V) != 2 || !d.Lead(sp.V).IsRational() || len(d.Variables()) < 2 {
		return false
	}
	centred, centre := s.Centred(d, sp.V)
	twice := centre.Add(centre)
	if !s.IsLinear(twice) || !s.IsInteger(twice.Frac()) || s.IsNonzero(d, value.Line(sp.V).From(sp.Lo.Value)) {
		return false
	}
	if slices.ContainsFunc(others, func(other ring.Poly) bool {
		shifted, _ := s.Centred(other, sp.V)
		return other != d && shifted == centred
	}) {
		return false
	}
	below, above := twice.Sub(sp.Lo.Value.Plus(-1).Mul(s.Int(2))), sp.Hi.Value.Plus(1).Mul(s.Int(2)).Sub(twice)
	return radicand(s, d, sp.V).Sign() > 0 && s.Given().Implies(below) && s.Given().Implies(above)
}

// radicand returns Δ.
func radicand(s *region.Scope, d ring.Poly, v int) ring.Poly {
	centred, _ := s.Centred(d, v)
	return centred.At(v, s.Int(0)).Neg().DivExact(d.Lead(v))
}

// atSurds is atPole for a denominator that straddles the span.
func atSurds(s *region.Scope, fractions []ring.Simple, sp value.Span) value.Value {
	d, v := fractions[0].Den, sp.V
	_, centre := s.Centred(d, v)
	s.RequireNonzero(d, sp)
	for _, factor := range radicand(s, d, v).Irreducibles() {
		s.RequireNonzero(factor)
	}
	surd := s.Sqrt(radicand(s, d, v))
	return atRoots(s, fractions, v, 1, centre.Sub(surd).Frac(), nil).Add(atRoots(s, fractions, v, -1, centre.Add(surd).Frac(), nil))
}
