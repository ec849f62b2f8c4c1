package engine

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/summation/internal/rational"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// byDegrees sums a polynomial in polygamma functions by parts, from its highest
// degree down. Each step leaves a remainder of that degree and changes only lower ones.
func (s *solver) byDegrees(rest value.Value, sp value.Span) (total, left value.Value) {
	const longestPeriod = 12
	row := s.withMovingAtoms(rest, sp.V)
	period, top := big.NewInt(1), s.degree(row, sp.V)
	var falling []value.Atom
	for _, a := range row.Atoms() {
		slope, linear := s.Slope(a, sp.V)
		switch {
		case !s.Moves(a, sp.V):
			continue
		case !linear || slope.Sign() < 0 && !sp.HasHi():
			return nil, rest
		case slope.Sign() < 0:
			falling = append(falling, a)
		}
		period.Mul(period, new(big.Rat).Mul(slope, new(big.Rat).SetInt(period)).Denom())
	}
	b, short := s.Bounded(s.Ring.BigInt(period).Frac(), longestPeriod, "the period of the arguments")
	if top == 0 || !short {
		return nil, rest
	}
	for _, a := range falling {
		// The steps reach b past the end. If that is a pole, the last term goes by itself.
		beyond := a.At(a.Arg.Subst(sp.V, sp.Hi.Value.Plus(b).Frac()))
		if c := s.child(); c.requires(func() { c.RequireRegular(beyond, sp.V) }) {
			s.adopt(c)
			continue
		}
		c, shorter := s.deeper(), sp.UpTo(sp.Hi.Value.Plus(-1))
		c.RequireAtLeast(shorter.Length())
		if total, left = c.sumClosed(row, shorter); len(left) > 0 {
			return s.Stop("no closed form was found"), nil
		}
		s.Adopt(c.Scope)
		return total.Add(s.At(row, sp.V, sp.Hi.Value)), rest.Sub(row)
	}
	plain := rest.Sub(row).Collect()
	row = rest
	for d := top; d > 0 && !s.Stopped(); d-- {
		more, level, lower := s.reduceDegree(row, d, b, sp)
		if c := s.child(); len(level) > 0 && b == 1 {
			if exact, below := c.byPotential(level, d, sp); s.adopt(c) {
				more, level, lower = more.Add(exact), nil, lower.Add(below)
			}
		}
		total, left, row = total.Add(more), left.Add(level), s.Align(lower, region.MostRows)
	}
	more, last := s.sumTerms(row, sp, (*solver).byParts)
	// A sum that does not close reads best as it was written.
	finished, left := s.finish(s.Align(left.Add(last), region.MostRows), sp, finishers())
	if s.degree(left, sp.V) > 0 || left.Size() > plain.Size() {
		return s.Stop("no closed form was found"), nil
	}
	return total.Add(more, finished), left
}

// byEvenIndices adds a series in functions such as harmonic(2k) over n = 2k. That is
// the mean of the plain series over n and the alternating one.
func (s *solver) byEvenIndices(rest value.Value, sp value.Span) (total, left value.Value) {
	row := slices.DeleteFunc(s.withMovingAtoms(rest, sp.V), func(t value.Term) bool {
		return s.hasMovingAtom(t.Coefficient, sp) || slices.ContainsFunc(t.Atoms, func(a value.Atom) bool {
			slope, linear := s.Slope(a, sp.V)
			return s.Moves(a, sp.V) && (!linear || slope.Cmp(big.NewRat(2, 1)) != 0 || !s.IsInteger(a.Arg))
		})
	})
	if sp.HasHi() || len(row) == 0 {
		return nil, rest
	}
	n := s.Ring.Var(sp.V)
	even := s.tower.Power(s.Number(-1, 1), n).Add(s.Number(1, 1)).Mul(s.Number(1, 2))
	limit := s.regrouped(s.At(row, sp.V, n.MulRat(big.NewRat(1, 2))).Scale(even), sp.Map(s.Int(2).Mul))
	total, left = s.sumClosed(rest.Sub(row).Collect(), sp)
	return total.Add(limit), left
}

// regrouped adds a series whose index is not the one that goes to Far. So it stops unless it closes and converges.
func (s *solver) regrouped(terms value.Value, sp value.Span) value.Value {
	poles, _ := terms.Coefficients().Poles()
	for _, d := range poles {
		s.RequireNonzero(d, sp)
	}
	total, left := s.sumClosed(terms, sp)
	if len(left) > 0 {
		return s.Stop("no closed form was found")
	}
	limit, growth := s.Asymptote(total)
	if !s.vanishes(growth) || s.divergent > 0 {
		s.Stop("the limit was not found")
	}
	return limit
}

// degree returns the most moving atoms in a term of x.
func (s *solver) degree(x value.Value, v int) int {
	most := 0
	for _, t := range x {
		most = max(most, len(s.moving(t, v)))
	}
	return most
}

// reduceDegree applies Abel's summation to the terms of degree d, which is the highest.
// It returns what that has summed, what is left of that degree, and the lower terms.
func (s *solver) reduceDegree(row value.Value, d, b int, sp value.Span) (total, level, lower value.Value) {
	for _, t := range row {
		if len(s.moving(t, sp.V)) < d {
			lower = append(lower, t)
			continue
		}
		ends, remainder, differences := s.abel(t, b, sp)
		total, level, lower = total.Add(ends), level.Add(remainder), lower.Add(differences)
	}
	return total, level.Collect(), lower
}

// byPotential sums terms Σ rᵢ·Mᵢ of degree d whose rational coefficients do not
// telescope, such as (H² + H⁽²⁾)/k. If they are the leading part of ΔP for a polynomial
// P of degree d + 1, then Euler's identity for homogeneous polynomials gives
// P = Σ Gᵢ·Mᵢ/(d + 1), where Gᵢ is the antidifference of rᵢ. It returns the sum of ΔP, and the
// lower terms that are left.
func (s *solver) byPotential(level value.Value, d int, sp value.Span) (total, lower value.Value) {
	if s.hasMovingAtom(level.Coefficients(), sp) {
		return s.Stop("a coefficient is not rational"), nil
	}
	// The antidifferences have the slopes ±1, and the atoms must match them.
	level = level.Rewrite(func(a value.Atom) value.Value { return s.WithUnitSlope(a, sp.V) })
	var potential value.Value
	for _, t := range level {
		if len(s.moving(t, sp.V)) == d {
			r := rational.Class{}.Reduce(s.Scope, t.Coefficient, sp)
			potential = potential.Add(r.G.Times(t.Atoms...).Scale(s.Number(1, int64(d+1))))
			poles, _ := r.G.Coefficients().Poles()
			for _, divisor := range slices.Concat(poles, r.Divisors) {
				s.RequireNonzero(divisor)
			}
			s.requireDivisors(r.G, nil, nil, sp)
		}
	}
	// Aligned with the others, the atoms of P stay regular on the span.
	left := s.Align(level.Add(potential).Sub(s.At(potential, sp.V, s.Ring.Var(sp.V).Plus(1))), region.MostRows)
	if s.Stopped() || s.degree(left, sp.V) > d {
		return s.Stop("the arguments are too far apart"), nil
	}
	total, level, lower = s.reduceDegree(left, d, 1, sp)
	if len(level) > 0 {
		return s.Stop("the terms are not a difference"), nil
	}
	return total.Add(s.across(potential, sp, 0)), lower
}
