package engine

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/class"
	"github.com/ratsum/ratsum/summation/internal/rational"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A rule adds a part of c·a over a span, for a rational c and a polygamma atom whose
// argument increases with the index. It returns the sum, and the terms that are left to add.
type rule func(s *solver, c ring.Sum, a value.Atom, sp value.Span) (total, rest value.Value)

// byRule applies a rule, to the mirrored sum if the argument decreases.
func (s *solver) byRule(apply rule, c ring.Sum, a value.Atom, sp value.Span) (total, rest value.Value) {
	switch slope, linear := s.Slope(a, sp.V); {
	case !linear || slope.Sign() < 0 && !sp.HasHi():
		return s.Stop("no rule applies"), nil
	case slope.Sign() > 0:
		return apply(s, c, a, sp)
	}
	mirror := s.Mirror(sp.V)
	total, rest = apply(s, mirror.Moved(c), a.At(mirror.Moved(ring.Sum{a.Arg})[0]), sp.Mirrored())
	return total, s.At(rest, sp.V, s.Ring.Var(sp.V).Neg())
}

// byParts is the rule that applies Abel's summation.
func (s *solver) byParts(c ring.Sum, a value.Atom, sp value.Span) (total, rest value.Value) {
	slope, _ := s.Slope(a, sp.V)
	b, short := s.Ring.BigInt(slope.Denom()).Small(rational.LongestRun)
	if !short {
		return s.Reached("the period of an argument is above %d", rational.LongestRun), nil
	}
	total, rest, lower := s.abel(value.Term{Coefficient: c, Atoms: []value.Atom{a}}, b, sp)
	return total.Add(s.partialSum(lower.Coefficients(), sp)), rest
}

// abel is summation by parts of c·M, for a product M of polygamma atoms. If b steps of
// the index add a whole number to each argument, and c(v) = g(v+b) − g(v) + r(v), then
//
//	c·M = Δ(g·M) + r·M − g(v+b)·ΔM,
//
// where the difference ΔM over b steps has a lower degree. It returns the sum of the
// first part, and the other two parts.
func (s *solver) abel(t value.Term, b int, sp value.Span) (total, remainder, lower value.Value) {
	var g ring.Sum
	r := t.Coefficient
	for _, c := range s.classes {
		var more ring.Sum
		more, r = c.Telescope(s.Scope, r, sp, b)
		g = append(g, more...)
	}
	if len(g) == 0 {
		return nil, value.Value{t}, nil
	}
	// The remainder and g have no poles that are not shifts of those of c.
	poles, _ := slices.Concat(g, r).Poles()
	_, ofG := g.Poles()
	for _, d := range poles {
		if _, shifted := ofG[d]; shifted && sp.HasHi() {
			s.RequireNonzero(d, sp.UpTo(sp.Hi.Value.Plus(b)))
		} else {
			s.RequireNonzero(d, sp)
		}
	}
	for step := range b {
		total = total.Add(s.across(value.Rational(g...).Times(t.Atoms...), sp, step))
	}
	product := value.Product(s.Number(1, 1), t.Atoms...)
	shifted := product.Rewrite(func(a value.Atom) value.Value {
		if !s.Moves(a, sp.V) {
			return s.Atom(a)
		}
		slope, _ := s.Slope(a, sp.V)
		rise, small := s.Ring.Rat(slope).Mul(s.Int(b)).Small(rational.LongestRun)
		if !small {
			return s.Reached("an argument grows by more than %d in a period", rational.LongestRun)
		}
		return s.Atom(a).Add(value.Rational(s.Rise(a, rise)...))
	})
	lower = value.Rational(s.Shift(sp.V, b).Moved(g)...).Mul(product.Sub(shifted).Collect())
	return total, value.Rational(r...).Times(t.Atoms...), lower
}

// across returns x at t past the end of the span, less x at t past its start. Far
// stands for an infinite end. An argument in x that increases is regular if it is
// at the start, and one that decreases is the caller's to check.
func (s *solver) across(x value.Value, sp value.Span, t int) value.Value {
	start, end := s.At(x, sp.V, sp.Lo.Value.Plus(t)), s.Ring.Var(s.Far)
	for _, a := range start.Atoms() {
		s.RequireRegular(a, sp.V)
	}
	if sp.HasHi() {
		end = sp.Hi.Value
	} else {
		x = s.withoutFading(x, sp)
	}
	return s.At(x, sp.V, end.Plus(1+t)).Sub(start)
}

// withoutFading drops the pieces of x with a power or a sequence of the index. It stops
// unless they fall at least like 1/v, which no power of a logarithm makes up for.
func (s *solver) withoutFading(x value.Value, sp value.Span) (kept value.Value) {
	for _, t := range x {
		var fading ring.Sum
		for _, piece := range t.Coefficient {
			atoms := s.Moving(sp.V, piece)
			switch {
			case len(atoms) == 0:
				kept = append(kept, value.Product(piece, t.Atoms...)...)
			case len(atoms) == 1 && s.IsSign(atoms[0]) && !piece.ReciprocalDen().Has(atoms[0]) && s.Degree(piece, sp.V) < 0:
			default:
				fading = append(fading, piece.MulPoly(s.Ring.Var(sp.V)))
			}
		}
		if len(fading) > 0 && s.limit(fading, sp.V).verdict != class.Converges {
			s.Stop("the limit was not found")
		}
	}
	return kept
}
