package engine

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/multizeta"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// byPolylogarithms adds the series of zᵏ·r(k) times harmonic sums of k, for a proper fraction r
// with its poles at integers. Such a term is a sum of multiple polylogarithms
//
//	Li(w; z) = Σ z^n₁/(n₁^w₁ ⋯ n_d^w_d), over n₁ > … > n_d ≥ 1.
//
// Without harmonic sums, the poles may also be at fractions.
func (s *solver) byPolylogarithms(rest value.Value, sp value.Span) (total, left value.Value) {
	if sp.HasHi() || !sp.Lo.Value.IsRational() {
		return nil, rest
	}
	// Each power is a series of its own.
	var powers []ring.Frac
	var rows []value.Value
	for _, t := range rest {
		atoms := s.Moving(sp.V, t.Coefficient...)
		for _, piece := range t.Coefficient {
			for _, m := range piece.Monomials(atoms) {
				power := s.Ring.Monomial(atoms, m.Exponents)
				if !slices.ContainsFunc(powers, power.Equal) {
					powers, rows = append(powers, power), append(rows, nil)
				}
				i := slices.IndexFunc(powers, power.Equal)
				rows[i] = rows[i].Add(value.Product(m.Coefficient, t.Atoms...))
			}
		}
	}
	for i, power := range powers {
		c := s.child()
		if sum := c.powerSeries(rows[i], power, sp); s.adopt(c) {
			total = total.Add(sum)
		} else {
			left = left.Add(rows[i].Scale(power))
		}
	}
	total = s.WithFewerConstants(total.Map(s.Fold).Collect())
	if slices.ContainsFunc(total.Atoms(), func(a value.Atom) bool { return a.Kind == value.Polylog && !s.polar(a.Arg).angle.IsZero() }) {
		return s.Stop("Clausen's functions are not among the functions"), nil
	}
	return total, left
}

// byEigenvalues is [solver.byPolylogarithms] for sequences of order 2, by Binet's formula.
func (s *solver) byEigenvalues(rest value.Value, sp value.Span) (total, left value.Value) {
	if sp.HasHi() || s.hasPoleInAtoms(rest.Coefficients(), sp.V) {
		return nil, rest
	}
	var variables []int
	var images []ring.Frac
	for _, b := range s.tower.BlocksOf(rest.Coefficients()...) {
		if !b.Form.Has(sp.V) {
			continue
		}
		state, ok := b.Binet()
		if !ok {
			return nil, rest
		}
		variables, images = append(variables, b.Variables()...), append(images, state...)
	}
	if len(variables) == 0 {
		return nil, rest
	}
	total, left = s.byPolylogarithms(rest.Map(func(f ring.Frac) ring.Frac {
		return s.Fold(f.Num().Replace(variables, images).Mul(f.ReciprocalDen()))
	}), sp)
	if len(left.Collect()) > 0 {
		s.Stop("no closed form was found")
	}
	return total, nil
}

// powerSeries adds power·row, from the highest degree in harmonic sums down.
func (s *solver) powerSeries(row value.Value, power ring.Frac, sp value.Span) value.Value {
	next, _ := s.Shift(sp.V, 1).Frac(power)
	z := s.tower.Simplified(next.Div(power))
	if s.hasMovingAtom(append(row.Coefficients(), z), sp) {
		return s.Stop("this is no rational function times a power")
	}
	s.requireSmall(z)
	var total value.Value
	open := map[multizeta.Word]value.Value{} // the coefficients of what has no closed form
	depth := func(t value.Term) (d int) {
		for _, a := range s.moving(t, sp.V) {
			d += max(a.Word.Depth(), 1)
		}
		return d
	}
	for row = row.Rewrite(s.InHarmonic); len(row) > 0 && !s.Stopped(); {
		var lower value.Value
		d := depth(slices.MaxFunc(row, func(t, u value.Term) int { return depth(t) - depth(u) }))
		for _, t := range row {
			switch {
			case depth(t) < d:
				lower = append(lower, t)
			case z.Pow(2).IsOne(): // the ring has left it, unless Binet's formula has just brought it in
				if d > 0 {
					return s.Stop("no closed form was found")
				}
				total = total.Add(s.byPolygammas(value.Value{t}.Scale(s.tower.Power(z, s.Ring.Var(sp.V))), sp))
			default:
				sum, more := s.fractionSeries(t, z, sp, open)
				total, lower = total.Add(sum), lower.Add(more)
			}
		}
		row = lower.Collect()
	}
	for _, c := range open {
		if len(c.Collect()) > 0 {
			return s.Stop("a multiple polylogarithm is left")
		}
	}
	total = total.Mul(s.At(value.Rational(power), sp.V, s.Int(0))).Collect()
	poles, _ := total.Coefficients().Poles()
	for _, d := range poles {
		if !d.Has(s.Far) {
			s.RequireNonzero(d)
		}
	}
	return total
}

// fractionSeries adds zᵏ·t by partial fractions. For each pole it moves the
// arguments there, and returns the terms of lower degree that this leaves.
func (s *solver) fractionSeries(t value.Term, z ring.Frac, sp value.Span, open map[multizeta.Word]value.Value) (total, lower value.Value) {
	const mostMissing, highestOrder, deepest, longestPeriod = 24, 100, 8, 24
	parts := t.Coefficient.Apart(s.Ctx, sp.V, nil)
	if !parts.Polynomial.IsZero() {
		return s.Stop("the fraction is not proper"), nil
	}
	for _, d := range parts.Denominators() {
		// The denominator is q·n − offset, for n = k + a and 0 ≤ offset < q.
		q, isShort := s.Bounded(d.Lead(sp.V).Frac(), longestPeriod, "the denominator of a pole")
		constant, isNumber := s.Bounded(d.Sub(s.Ring.Var(sp.V).Mul(d.Lead(sp.V))).Frac(), tower.Reach, "the distance of a pole from 0")
		if !isShort || !isNumber || q < 1 {
			return s.Stop("a pole is not at a short fraction"), nil
		}
		k, offset := s.Ring.Var(sp.V), (q-constant%q)%q
		n := d.Plus(offset).MulRat(big.NewRat(1, int64(q)))
		a, near := n.Sub(k).Small(tower.Reach)
		first, few := s.Bounded(sp.Lo.Value.Plus(a).Frac(), mostMissing+1, "the distance of a pole from the range")
		if !near || !few || first < 1 {
			return s.Stop("a pole is not just below the range"), nil
		}
		var words []multizeta.Word
		var fixed, moved []value.Atom
		for _, atom := range t.Atoms {
			if _, near := s.Bounded(n.Frac().Sub(atom.Arg), region.MostRows, "the distance of an argument from a pole"); !s.Moves(atom, sp.V) {
				fixed = append(fixed, atom)
			} else if words, moved = append(words, atom.Word), append(moved, atom.At(n.Frac())); !near || q > 1 || atom.Kind != value.Harmonic || slices.Min(atom.Word.Indices()) < 0 {
				return s.Stop("an argument is not an integer away from a pole"), nil
			}
		}
		atN := value.Product(s.Number(1, 1), t.Atoms...).Rewrite(func(atom value.Atom) value.Value {
			steps, _ := n.Frac().Sub(atom.Arg).Small(region.MostRows)
			if !s.Moves(atom, sp.V) {
				return s.Atom(atom)
			}
			return s.Move(atom, steps)
		}).Sub(value.Product(s.Number(1, 1), slices.Concat(fixed, moved)...))
		for _, f := range parts.Joined(d) {
			if all := multizeta.Spell(f.Exp) + concatenated(words); all.Weight() > highestOrder || all.Depth() > deepest {
				return s.Reached("a polylogarithm would have a weight above %d, or a depth above %d", highestOrder, deepest), nil
			}
			lower = lower.Add(atN.Scale(f.Frac()))
			c := value.Product(f.Num.Mul(z.Pow(-a)), fixed...)
			if q > 1 {
				total = total.Add(c.Mul(s.multisection(f.Exp, q, offset, z)))
			} else {
				total = total.Add(s.nestedSeries(c, f.Exp, words, z, open))
			}
			for j := 1; j < first; j++ {
				head := value.Product(d.Frac().Pow(-f.Exp).Mul(z.Pow(j)), moved...)
				total = total.Sub(c.Mul(s.At(head, sp.V, s.Int(j-a))))
			}
		}
	}
	return total, lower
}

func concatenated(words []multizeta.Word) (all multizeta.Word) {
	for _, w := range words {
		all += w
	}
	return all
}

// nestedSeries returns c·Σ zⁿ/nᵉ times some harmonic sums of n, over n ≥ 1. What has no closed form is added to open.
func (s *solver) nestedSeries(c value.Value, e int, words []multizeta.Word, z ring.Frac, open map[multizeta.Word]value.Value) (total value.Value) {
	for w, n := range multizeta.Product(words...) {
		w, weight := multizeta.Spell(e)+w, c.Scale(s.Int(n).Frac())
		if w.Depth() > 1 && z.Equal(s.Number(1, 2)) {
			if known, ok := multizeta.PolylogAtHalf(s.Ctx, w.Indices()...); ok {
				total = total.Add(weight.Mul(s.Constants(known)))
				continue
			}
		}
		for _, strict := range multizeta.StrictSums(w) {
			switch x := weight; {
			case strict.Depth() == 1:
				total = total.Add(x.Mul(s.polylog(strict.Weight(), z)))
			case strict.Weight() == strict.Depth(): // Li(1, …, 1; z) = Li₁(z)ᵈ/d!
				for d := range strict.Depth() {
					x = x.Mul(s.polylog(1, z)).Scale(s.Number(1, int64(d+1)))
				}
				total = total.Add(x)
			default:
				open[strict] = open[strict].Add(x)
			}
		}
	}
	return total
}
