package cfinite

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/interval"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// AtInfinity takes the limits of the polynomial and of the fractions in g, or else that of their sum.
func AtInfinity(tw *tower.Tower, s *region.Scope, g ring.Sum, v int) (value.Value, Verdict) {
	m, all, _ := along(tw, v, g...).centred(g)
	var polynomial, fractions ring.Sum
	for _, piece := range all {
		if len(m.poles(piece)) == 0 {
			polynomial = append(polynomial, piece)
		} else {
			fractions = append(fractions, piece)
		}
	}
	limits := []limit{m.polynomialLimit(polynomial.Join(m.Ring))}
	if len(fractions) > 0 {
		limits = append(limits, m.limit(m.Fold(fractions.Join(m.Ring))))
		if limits[0].verdict != Converges && limits[1].verdict != Converges {
			limits = []limit{m.limit(m.Fold(all.Join(m.Ring)))}
		}
	}
	var total ring.Sum
	for _, l := range limits {
		if l.verdict != Converges {
			return nil, l.verdict
		}
	}
	for _, l := range limits {
		s.RequireDisks(l.disks...)
		for _, lead := range l.nonzero {
			for _, d := range lead.Num().Irreducibles() {
				s.RequireNonzero(d)
			}
		}
		total = append(total, l.value)
	}
	return value.Rational(total...), Converges
}

// Convergence proves that a series converges if k²·f has a limit, and that it
// diverges if f does not tend to 0, or if k·f has another limit.
func Convergence(tw *tower.Tower, f ring.Sum, v int) Verdict {
	m, f, _ := along(tw, v, f...).centred(f)
	joined := m.Fold(f.Join(m.Ring))
	for power := range 3 {
		l := m.limit(joined.MulPoly(m.Ring.VarPow(v, power)))
		switch {
		case len(l.disks) > 0 || l.verdict == Unknown || l.verdict == Diverges && power > 0:
			return Unknown
		case power < 2 && (l.verdict == Diverges || !l.value.IsZero()):
			return Diverges
		}
	}
	return Converges
}

// polynomialLimit uses the least recurrence χ(σ)f = 0 of a Laurent polynomial. There
// is a limit exactly if the roots of χ are inside the unit circle, but for a simple
// root 1. With χ = (x − 1)·u, the limit is then the constant u(σ)f/u(1).
func (m *field) polynomialLimit(f ring.Frac) limit {
	l := limit{verdict: Converges, value: m.Number(0, 1)}
	if f = m.Cassinis(m.blocks).Reduce(m.withDistinctBases(f)); f.IsZero() {
		return l
	}
	t := m.trace(f, 1)
	if !affordable(t.order, 1) && !m.isOnePower(f) {
		m.NoteLimit("a recurrence of order %d is too long to take a limit with", t.order)
		return limit{}
	}
	chi, one, x := m.annihilator(t), m.Number(1, 1), m.Ring.Var(m.Root).Frac()
	if chi.At(one).IsZero() {
		chi = chi.Deflate(one)
		for _, c := range chi {
			l.value, f = l.value.Add(c.Mul(f)), m.shift(f)
		}
		l.value, _ = m.Put(m.k, m.Int(0)).Frac(l.value)
	}
	for _, factor := range m.moduli(chi.At(x).Num()) {
		// Unless f is centred, a root may be absent at every value of the other symbols.
		switch numbers, isRational := rationals(factor.Frac().Dense(m.Root)); {
		case !factor.Has(m.Root) || isRational && interval.RootsWithin(m.Ctx, numbers, big.NewRat(1, 1)):
		case isRational && m.isCentred(t.f):
			return limit{verdict: Diverges}
		case len(factor.Variables()) == 1: // an algebraic number may be either of its conjugates
			return limit{}
		default:
			l.disks = append(l.disks, region.Disk{Poly: factor, Necessary: m.isCentred(t.f)})
		}
	}
	l.value = l.value.Div(chi.At(one))
	return l
}

// withDistinctBases gathers the terms of a Laurent polynomial whose bases are equal by
// a relation of surds or of roots of unity, such as (√2ᵏ)² and 2ᵏ.
func (m *field) withDistinctBases(f ring.Frac) ring.Frac {
	if len(m.Atoms(m.ratios...)) == 0 {
		return f
	}
	var first [][]int
	gathered := m.Number(0, 1)
	for _, t := range f.Monomials(m.powers) {
		i := slices.IndexFunc(first, func(exponents []int) bool {
			gap := slices.Clone(exponents)
			for j, n := range t.Exponents {
				gap[j] -= n
			}
			return m.ratio(gap).IsOne()
		})
		if i < 0 {
			i, first = len(first), append(first, t.Exponents)
		}
		gathered = gathered.Add(t.Coefficient.Mul(m.Ring.Monomial(m.powers, first[i])))
	}
	return gathered
}

// moduli returns polynomials whose roots have the same moduli as those of p. A real
// angle does not change a modulus. The factors with other angles are conjugate in
// pairs, and stay together so that their product has cosines as coefficients.
func (m *field) moduli(p ring.Poly) []ring.Poly {
	var factors []ring.Poly
	circular := m.Int(1)
	for _, factor := range p.Irreducibles() {
		for _, v := range m.Styled(tower.Circular, factor.Frac()) {
			if m.hasRealAngle(v) && factor.Has(m.Root) {
				factor, _ = factor.At(v, m.Int(1)).Normal()
			}
		}
		if m.IsCircular(factor.Frac()) && factor.Has(m.Root) {
			circular = circular.Mul(factor)
		} else {
			factors = append(factors, factor)
		}
	}
	return append(factors, circular)
}

// isOnePower reports whether f is a polynomial in k times one power, whose recurrence takes no search.
func (m *field) isOnePower(f ring.Frac) bool {
	return len(m.blocksOf(f)) == 0 && len(f.Monomials(m.powers)) == 1
}

// annihilator returns the least characteristic polynomial of a trace. It takes
// one power at a time, so that a parameter in a base stays out of the search.
func (m *field) annihilator(t *trace) ring.Dense {
	var symbolic []int
	var bases []ring.Frac
	isOnePower := m.isOnePower(t.f)
	for i, v := range m.powers {
		if !tower.IsNumber(m.ratios[i]) || isOnePower {
			symbolic, bases = append(symbolic, v), append(bases, m.ratios[i])
		}
	}
	parts := t.f.Monomials(symbolic)
	if len(parts) > 1 && slices.ContainsFunc(m.blocksOf(t.f), func(b *tower.Block) bool { return b.Sequence().HasParameters() }) {
		return t.recurrence(0, 1) // the parts may share roots
	}
	x, chi := m.Ring.Var(m.Root).Frac(), m.Number(1, 1)
	for _, part := range parts {
		c := m.Number(1, 1)
		for i, n := range part.Exponents {
			c = c.Mul(bases[i].Pow(n))
		}
		if !slices.ContainsFunc(m.variables[1:], part.Coefficient.Has) { // a polynomial in k
			chi = chi.Mul(x.Sub(c).Pow(part.Coefficient.Num().Degree(m.k) + 1))
			continue
		}
		own := m.trace(part.Coefficient, 1).recurrence(0, 1)
		chi = chi.Mul(own.At(x.Div(c))).Mul(c.Pow(len(own) - 1))
	}
	return chi.Dense(m.Root)
}
