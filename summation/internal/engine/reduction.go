package engine

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/diffring"
	"github.com/ratsum/ratsum/summation/internal/rational"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// byReduction writes a row as ΔG + remainder in the difference ring, takes the boundary values of G, and
// finishes the remainder. The others are the terms of the row that are not rational. It reports false
// if that leaves a sum that is no simpler than theirs, which then reads best as it was written.
func (s *solver) byReduction(row, others value.Value, sp value.Span) (total, rest value.Value, ok bool) {
	hasSums := len(s.withMovingAtoms(row, sp.V)) > 0 || s.dividesBySum(row.Coefficients(), sp.V)
	if hasSums && sp.HasHi() && s.hasFallingSums(row, sp.V) {
		k := s.Ring.Var(sp.V)
		total, rest, ok = s.byReduction(s.At(row, sp.V, k.Neg()), s.At(others, sp.V, k.Neg()), sp.Mirrored())
		return total, s.At(rest, sp.V, k.Neg()), ok
	}
	reducer := diffring.New(s.tower, sp.V, diffring.Options{Anchor: &sp.Lo.Value, KeepsTerms: true, Side: func(d ring.Poly) bool {
		return !s.MissesIntegers(d) && rational.IsAbove(s.Scope, d, sp)
	}})
	var r diffring.Reduction
	var named value.Value
	switch {
	case !hasSums: // nothing clears a rational term, so those keep their poles
		r = reducer.Reduce(others)
		plain, _ := s.withoutSums(row, sp.V, false)
		r.Remainder = r.Remainder.Add(plain).Collect()
	case row.HasFree() && !sp.HasHi():
		r = reducer.Reduce(row)
	case sp.HasHi():
		r = reducer.Antidifference(row)
	default:
		r = reducer.Reduce(row)
		named, r.Remainder = s.eulerSeries(r.Remainder, sp.V)
		more := reducer.Antidifference(r.Remainder)
		r.G, r.Remainder = r.G.Add(more.G).Collect(), more.Remainder
	}
	inner := s.regularPart(r.G, r.Remainder.Add(named), sp)
	if s.Stopped() {
		return nil, nil, false
	}
	plain, open := s.withoutSums(r.Remainder, sp.V, true)
	poles, _ := open.Add(named).Coefficients().Poles()
	_, own := row.Coefficients().Poles()
	for _, d := range poles {
		if own[d].Exp == 0 {
			s.RequireNonzero(d, inner)
		}
	}
	s.requireRegularSums(r.G, inner)
	total = s.sumOfDifference(rational.Antidifference{G: r.G}, inner).Add(s.byPolygammas(plain, inner), s.byEulersFormula(named, inner))
	more, rest := s.finish(open, inner)
	if len(rest) > 0 && (inner != sp || !s.isSimpler(rest, others, sp.V) && len(r.G) > 0 && (sp.HasHi() || rest.HasFree())) {
		return nil, nil, false
	}
	return total.Add(more, s.outside(row, sp, inner)), rest, true
}

// hasFallingSums reports whether the arguments of all sums in the row fall with v.
func (s *solver) hasFallingSums(row value.Value, v int) bool {
	return !s.dividesBySum(row.Coefficients(), v) && !slices.ContainsFunc(row.Atoms(), func(a value.Atom) bool {
		slope, isLinear := s.Slope(a, v)
		return s.Moves(a, v) && (!isLinear || slope.Sign() > 0)
	})
}

// isSimpler reports whether x has shallower sums than y, or is shorter, or has fewer in a term and is not much longer.
func (s *solver) isSimpler(x, y value.Value, v int) bool {
	rank := func(x value.Value) []int {
		most := 0
		for _, t := range x {
			most = max(most, len(s.moving(t, v)))
		}
		return []int{x.Nesting(), most, x.Size()}
	}
	return x.Nesting() < y.Nesting() || x.Size() <= 3*y.Size() && slices.Compare(rank(x), rank(y)) < 0
}

// byPolygammas adds terms that are rational in the index, or proper fractions times (−1)ᵏ.
func (s *solver) byPolygammas(plain value.Value, sp value.Span) (total value.Value) {
	for _, t := range plain {
		var parts [2]ring.Sum
		signs := s.Moving(sp.V, t.Coefficient...)
		for _, piece := range t.Coefficient {
			if len(signs) == 0 {
				parts[0] = append(parts[0], piece)
				continue
			}
			for _, m := range piece.Monomials(signs) {
				parts[m.Exponents[0]] = append(parts[m.Exponents[0]], m.Coefficient)
			}
		}
		for i, sum := range []func(*region.Scope, ring.Sum, value.Span) rational.Antidifference{rational.Sum, rational.Alternating} {
			if len(parts[i]) == 0 || s.Stopped() {
				continue
			}
			a := sum(s.Scope, parts[i], sp)
			if inner := s.regularPart(a.G, nil, sp); !s.Stopped() {
				taken := s.outside(value.Rational(parts[i].Merge()...).Scale(s.Sign(s.Ring.Var(sp.V).Mul(s.Int(i)))), sp, inner)
				total = total.Add(s.sumOfDifference(a, inner).Add(taken).Times(t.Atoms...))
			}
		}
	}
	return total
}
