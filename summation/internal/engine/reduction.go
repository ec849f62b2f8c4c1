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
	total = s.boundaryValues(rational.Antidifference{G: r.G}, inner).Add(s.byPolygammas(plain, inner), s.byEulersFormula(named, inner))
	more, rest := s.finish(open, inner)
	if len(rest) > 0 && (inner != sp || !s.isSimpler(rest, others, sp.V) && len(r.G) > 0 && sp.HasHi()) {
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

// regularPart takes indices off the ends of a span, until G is regular at its start and after its
// end, and the remainder at both ends. The sums in them are then regular all the way.
func (s *solver) regularPart(g, remainder value.Value, sp value.Span) value.Span {
	const mostTaken = 12
	for taken := 0; taken <= mostTaken; taken++ {
		switch {
		case !s.isRegular(g, sp.V, sp.Lo.Value) || !s.isRegular(remainder, sp.V, sp.Lo.Value):
			sp = sp.From(sp.Lo.Value.Plus(1))
		case sp.HasHi() && (!s.isRegular(g, sp.V, sp.Hi.Value.Plus(1)) || !s.isRegular(remainder, sp.V, sp.Hi.Value)):
			sp = sp.UpTo(sp.Hi.Value.Plus(-1))
		default:
			return sp
		}
	}
	s.Reached("an antidifference has more than %d poles at an end", mostTaken)
	return sp
}

// isRegular reports whether no denominator of x is 0 at an index, and no sum has fewer terms than none for large symbols.
func (s *solver) isRegular(x value.Value, v int, at ring.Poly) bool {
	u := s.Put(v, at)
	poles, _ := x.Coefficients().Poles()
	return !slices.ContainsFunc(s.movingSums(x, v), func(a value.Atom) bool {
		terms, ok := a.Terms()
		if a.Kind == value.Polygamma && a.Roots == nil && s.IsInteger(a.Arg) {
			terms, ok = a.Arg.Num().Plus(-1), true
		}
		return ok && s.IsLinear(terms) && s.Feasibility(u.Linear(terms)) == region.Never
	}) && !slices.ContainsFunc(poles, func(d ring.Poly) bool { return s.Depends(d, v) && u.Poly(d).IsZero() })
}

// movingSums returns the distinct sums of x that depend on v, in its denominators too.
func (s *solver) movingSums(x value.Value, v int) (sums []value.Atom) {
	atoms, seen := x.Atoms(), map[value.Identity]bool{}
	for _, w := range s.Moving(v, x.Coefficients()...) {
		if a, ok := s.Entered(w); ok {
			atoms = append(atoms, a)
		}
	}
	for _, a := range atoms {
		if id := a.Identity(); !seen[id] && a.IsSum() && s.Moves(a, v) {
			seen[id], sums = true, append(sums, a)
		}
	}
	return sums
}

// outside adds the terms of a row that are in a span but not in a part of it.
func (s *solver) outside(row value.Value, sp, inner value.Span) (total value.Value) {
	for at := sp.Lo.Value; at != inner.Lo.Value; at = at.Plus(1) {
		total = total.Add(s.At(row, sp.V, at))
	}
	for at := sp.Hi.Value; sp.HasHi() && at != inner.Hi.Value; at = at.Plus(-1) {
		total = total.Add(s.At(row, sp.V, at))
	}
	return total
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
				total = total.Add(s.boundaryValues(a, inner).Add(taken).Times(t.Atoms...))
			}
		}
	}
	return total
}

// boundaryValues returns the sum of ΔG over a span, which is G after the end less G at the start.
func (s *solver) boundaryValues(a rational.Antidifference, sp value.Span) (total value.Value) {
	if len(a.G) == 0 || s.Stopped() {
		return nil
	}
	ends, passed := []ring.Poly{sp.Lo.Value}, sp
	if sp.HasHi() {
		s.RequireAtLeast(sp.Length())
		ends, passed = append(ends, sp.Hi.Value.Plus(1)), sp.UpTo(sp.Hi.Value.Plus(1))
		total = s.At(a.G, sp.V, ends[1])
	} else {
		total = s.atInfinity(a.G, sp.V)
	}
	total = total.Sub(s.At(a.G, sp.V, ends[0]))
	all, _ := a.G.Coefficients().Poles()
	for _, d := range all {
		for i := 0; i < len(ends) && s.Depends(d, sp.V) && !s.IsNonzero(d, passed); i++ {
			for _, factor := range s.Put(sp.V, ends[i]).Poly(d).Num().Irreducibles() {
				s.RequireNonzero(factor)
			}
		}
	}
	total = s.Align(total, value.Reach)
	s.requireDivisors(total, a.Divisors, slices.DeleteFunc(all, func(d ring.Poly) bool { return s.Depends(d, sp.V) }), sp)
	return total
}

// requireRegularSums requires the sums of an antidifference to be regular at both ends of a span.
func (s *solver) requireRegularSums(g value.Value, sp value.Span) {
	for _, a := range s.movingSums(g, sp.V) {
		for side, end := range []value.Bound{sp.Lo, sp.Hi} {
			if end.Infinite {
				continue
			}
			u := s.Put(sp.V, end.Value.Plus(side))
			if terms, ok := a.Terms(); ok {
				s.RequireAtLeast(u.Linear(terms))
			} else if slope, _ := s.Slope(a, sp.V); a.Kind == value.Polygamma && slope.Sign() == 1-2*side {
				z, _ := u.Frac(a.Arg)
				s.RequireRegular(a.At(z), sp.V)
			}
		}
	}
}

// requireDivisors takes what an antidifference divides by, inside its atoms and in its
// coefficients: leading coefficients, and distances of poles. If such a divisor is in
// the parameters alone and has cancelled from the sum x, then x holds at its zeros by continuity.
func (s *solver) requireDivisors(x value.Value, inAtoms, inCoefficients []ring.Poly, sp value.Span) {
	_, left := x.Coefficients().Poles()
	for i, d := range slices.Concat(inAtoms, inCoefficients) {
		if left[d].Exp > 0 || d.Variables()[0] < s.Integers || s.HasAtom(d) || i < len(inAtoms) && (len(x.Atoms()) > 0 || !sp.HasHi()) {
			s.RequireNonzero(d)
		}
	}
	for _, a := range x.Atoms() {
		if a.Roots != nil && len(a.Roots.Variables()) > 1 { // the roots must be distinct
			for _, d := range s.Number(1, 1).DivMod(s.Ctx, a.Roots.Derivative(s.Root), *a.Roots, s.Root).Den() {
				s.RequireNonzero(d.Base)
			}
		}
	}
}
