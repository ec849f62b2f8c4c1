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

// byPolylogarithms adds the series of zᵏ·r(k) times polygamma functions of k, for
// a proper fraction r, where all poles and arguments are at integers. Written in
// harmonic numbers, such a term is a sum of multiple polylogarithms
//
//	Li(w; z) = Σ z^n₁/(n₁^w₁ ⋯ n_d^w_d), over n₁ > … > n_d ≥ 1.
//
// At z = 1 those are multiple zeta values. Without polygamma functions, the poles
// may also be at fractions.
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

// powerSeries adds power·row, from the highest degree in polygamma functions down.
func (s *solver) powerSeries(row value.Value, power ring.Frac, sp value.Span) value.Value {
	next, _ := s.Shift(sp.V, 1).Frac(power)
	z := s.tower.Simplified(next.Div(power))
	if s.hasMovingAtom(append(row.Coefficients(), z), sp) {
		return s.Stop("this is no rational function times a power")
	}
	s.requireSmall(z)
	var total value.Value
	open := map[multizeta.Word]value.Value{} // the coefficients of what has no closed form
	for d := s.degree(row, sp.V); d >= 0 && !s.Stopped(); d-- {
		var lower value.Value
		for _, t := range row.Collect() {
			switch {
			case len(s.moving(t, sp.V)) < d:
				lower = append(lower, t)
			case d == 0 && z.Pow(2).IsOne(): // the classes close these, wherever the poles are
				total = total.Add(s.partialSum(t.Coefficient.Mul(s.tower.Power(z, s.Ring.Var(sp.V))), sp).Times(t.Atoms...))
			default:
				sum, more := s.fractionSeries(t, z, sp, open)
				total, lower = total.Add(sum), lower.Add(more)
			}
		}
		row = lower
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
	const mostMissing, highestOrder, longestPeriod = 24, 100, 24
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
		var orders []int
		var fixed, moved []value.Atom
		for _, atom := range t.Atoms {
			if _, near := s.Bounded(n.Frac().Sub(atom.Arg), region.MostRows, "the distance of an argument from a pole"); !s.Moves(atom, sp.V) {
				fixed = append(fixed, atom)
			} else if orders, moved = append(orders, atom.Order), append(moved, atom.At(n.Frac())); !near || q > 1 || atom.Kind != value.Polygamma || atom.Roots != nil {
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
			if slices.Max(append(orders, f.Exp)) > highestOrder/(len(orders)+1) {
				return s.Reached("the weight of a polylogarithm could be above %d", highestOrder), nil
			}
			lower = lower.Add(atN.Scale(f.Frac()))
			c := value.Product(f.Num.Mul(z.Pow(-a)), fixed...)
			if q > 1 {
				total = total.Add(c.Mul(s.multisection(f.Exp, q, offset, z)))
			} else {
				total = total.Add(s.nestedSeries(c, f.Exp, orders, z, open))
			}
			for j := 1; j < first; j++ {
				head := value.Product(d.Frac().Pow(-f.Exp).Mul(z.Pow(j)), moved...)
				total = total.Sub(c.Mul(s.At(head, sp.V, s.Int(j-a))))
			}
		}
	}
	return total, lower
}

// nestedSeries returns c·Σ zⁿ/nᵉ·Π Tₛ(n), over n ≥ 1. Each Tₛ(n) is Tₛ(1) plus a
// harmonic number of n − 1. What has no closed form is added to open.
func (s *solver) nestedSeries(c value.Value, e int, orders []int, z ring.Frac, open map[multizeta.Word]value.Value) value.Value {
	var total value.Value
	for chosen := range 1 << len(orders) {
		weight, harmonic := c, []int(nil)
		for i, order := range orders {
			if chosen>>i&1 == 1 {
				harmonic = append(harmonic, order)
			} else {
				weight = weight.Times(value.T(order, s.Number(1, 1)))
			}
		}
		product := multizeta.Product(harmonic...)
		for _, w := range product.Words() {
			total = total.Add(s.polylogarithm(weight.Scale(s.Ring.Rat(product[w]).Frac()), multizeta.Of(e)+w, z, open))
		}
	}
	return total
}

// polylogarithm returns c·Li(w; z), if that is known, and otherwise adds it to open.
func (s *solver) polylogarithm(c value.Value, w multizeta.Word, z ring.Frac, open map[multizeta.Word]value.Value) value.Value {
	switch {
	case z.IsOne():
		return s.multipleZeta(c, w, open)
	case len(w) == 1:
		return c.Mul(s.polylog(int(w[0]), z))
	case w.Weight() == len(w): // Li(1, …, 1; z) = Li₁(z)ᵈ/d!
		for d := range len(w) {
			c = c.Mul(s.polylog(1, z)).Scale(s.Number(1, int64(d+1)))
		}
		return c
	case len(w) == 2 && w[1] == 1 && w[0]%2 == 0 && z.Neg().IsOne():
		// Sitaramachandrarao's alternating Euler sum, where Liₛ(−1) is −η(s).
		q := int(w[0])
		sum := s.Polylog(q+1, z).Scale(s.Number(int64(q-1), 2)).Add(s.zetas(big.NewRat(1, 2), q+1))
		for j := 2; j < q; j += 2 {
			sum = sum.Sub(s.Polylog(j, z).Mul(s.zetas(big.NewRat(1, 1), q+1-j)))
		}
		return c.Mul(sum)
	case w == multizeta.Of(2, 1) && z.Equal(s.Number(1, 2)):
		log := s.Polylog(1, z)
		return c.Mul(s.zetas(big.NewRat(1, 8), 3).Sub(log.Mul(log).Mul(log).Scale(s.Number(1, 6))))
	}
	open[w] = open[w].Add(c)
	return nil
}

// multipleZeta returns c times the nested sum of a word up to Far, but for terms that tend to 0.
func (s *solver) multipleZeta(c value.Value, w multizeta.Word, open map[multizeta.Word]value.Value) (total value.Value) {
	harmonic := s.Atom(value.T(1, s.Ring.Var(s.Far).Frac())).Sub(s.Atom(value.T(1, s.Number(1, 1))))
	for _, words := range multizeta.Regularised(w) {
		for _, word := range words.Words() {
			weight, reduced := c.Scale(s.Ring.Rat(words[word]).Frac()), s.zetaRelations.Reduce(s.Ctx, word)
			for _, product := range reduced.Products.Words() {
				var arguments []int
				for _, order := range []byte(product) {
					arguments = append(arguments, int(order))
				}
				total = total.Add(weight.Mul(s.zetas(reduced.Products[product], arguments...)))
			}
			for rest, x := range reduced.Rest {
				open[rest] = open[rest].Add(weight.Scale(s.Ring.Rat(x).Frac()))
			}
		}
		c = c.Mul(harmonic)
	}
	return total
}
