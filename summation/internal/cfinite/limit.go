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

// A limit is where a function goes as k → ∞.
type limit struct {
	verdict Verdict
	value   ring.Frac
	disks   []region.Disk // that bases are small
	nonzero []ring.Frac   // leading coefficients
}

func (m *field) limit(f ring.Frac) limit {
	den := m.Ring.Product(slices.DeleteFunc(slices.Clone(f.Den()), func(d ring.Power) bool { return !m.moves(d.Base) }))
	num := f.MulPoly(den)
	if !m.isCentred(f) {
		return limit{}
	}
	if m.outgrows(num, den.Frac()) {
		return limit{verdict: Diverges}
	}
	// A power of a parameter tends to 0 if its base is small, and then takes any power of k with it.
	var disks []region.Disk
	for i, v := range m.powers {
		if f.Has(v) && m.IsCircular(m.ratios[i]) {
			return limit{}
		} else if f.Has(v) && !tower.IsNumber(m.ratios[i]) {
			disk, _ := m.Ring.Var(m.Root).Frac().Sub(m.ratios[i]).Num().Normal()
			disks = append(disks, region.Disk{Poly: disk})
			num, den = num.Subst(v, m.Ring.Zero().Frac()), den.Subst(v, m.Ring.Zero().Frac()).Num()
		}
	}
	grows := func(v int) bool {
		i := slices.Index(m.powers, v)
		return f.Has(v) && (i < 0 || tower.IsNumber(m.ratios[i]) && !m.IsSign(v))
	}
	if len(disks) > 0 && (den.IsZero() || slices.ContainsFunc(m.variables[1:], grows)) {
		return limit{}
	}
	identities := m.Cassinis(m.blocks)
	top, bottom := m.trace(identities.Reduce(num), 1), m.trace(identities.Reduce(den.Frac()), 1)
	for _, stride := range strides {
		if !affordable(top.order+bottom.order, stride) {
			break
		}
		l := limit{verdict: Converges, disks: disks}
		for residue := 0; residue < stride && l.verdict == Converges; residue++ {
			own := m.residueLimit(top, bottom, residue, stride)
			switch l.nonzero = append(l.nonzero, own.nonzero...); {
			case residue == 0 || own.verdict != Converges:
				l.verdict, l.value = own.verdict, own.value
			case len(m.Atoms(l.value.Sub(own.value))) > 1: // surds may have relations
				l.verdict = Unknown
			case !l.value.Equal(own.value):
				l.verdict = Diverges
			}
		}
		if l.verdict == Diverges && len(disks) > 0 {
			break // there may be a limit for other bases
		}
		if l.verdict != Unknown {
			return l
		}
	}
	return limit{}
}

// outgrows proves that num/den is unbounded, where constants such as π or exp(1) are among
// the bases. A base of num must exceed all those of den in modulus. Constants have relations
// that the algebra does not know, so numerical values must show that its term is not cancelled.
func (m *field) outgrows(num, den ring.Frac) bool {
	if len(m.Atoms(m.ratios...)) == 0 || len(m.blocksOf(num, den)) > 0 {
		return false
	}
	top, bottom := num.Monomials(m.powers), den.Monomials(m.powers)
	isNonzero := func(f ring.Frac) bool { return !f.IsZero() && m.IsSeenNonzero(value.Rational(f)) }
	return slices.ContainsFunc(top, func(t ring.Monomial) bool {
		base := m.ratio(t.Exponents)
		return !slices.ContainsFunc(bottom, func(d ring.Monomial) bool {
			sign, known := m.CompareToOne(m.withoutRealAngles(base.Div(m.ratio(d.Exponents))))
			return !known || sign <= 0
		}) && isNonzero(t.Coefficient) && !slices.ContainsFunc(top, func(other ring.Monomial) bool {
			return !slices.Equal(other.Exponents, t.Exponents) && !isNonzero(base.Sub(m.ratio(other.Exponents)))
		})
	})
}

// hasRealAngle reports whether a circular variable is exp(iθ) for a rational θ or θ/π, so that its modulus is 1.
func (m *field) hasRealAngle(v int) bool {
	a, _ := m.Angle(v)
	turns, _ := m.OverPi(a.Value)
	return turns.IsPoly() && turns.Num().IsRational()
}

// withoutRealAngles returns a product of bases without the factors whose angles are real.
func (m *field) withoutRealAngles(f ring.Frac) ring.Frac {
	for _, v := range m.Styled(tower.Circular, f) {
		if terms := f.Monomials([]int{v}); len(terms) == 1 && m.hasRealAngle(v) {
			f = terms[0].Coefficient
		}
	}
	return f
}

// residueLimit takes a residue class on which one root ρ of the common recurrence χ
// dominates. The operator χ(σ)/(σ − ρ) leaves of each trace a multiple of ρʲ, by
// the same factor times the coefficient of the fastest term.
func (m *field) residueLimit(top, bottom *trace, residue, stride int) limit {
	x, undecided := m.Ring.Var(m.Root).Frac(), limit{}
	a, b := top.recurrence(residue, stride).At(x).Num(), bottom.recurrence(residue, stride).At(x).Num()
	chi := a.Mul(b.DivExact(a.GCD(b)))
	if _, ok := rationals(chi.Frac().Dense(m.Root)); !ok || !b.Has(m.Root) {
		return undecided
	}
	_, factors := chi.Factor()
	distinct, _ := rationals(chi.DivExact(chi.GCD(chi.Derivative(m.Root))).Frac().Dense(m.Root))
	radius, ok := separate(distinct)
	if !ok {
		return undecided
	}
	dominant := factors[slices.IndexFunc(factors, func(f ring.Power) bool {
		p, _ := rationals(f.Base.Frac().Dense(m.Root))
		return !interval.RootsWithin(m.Ctx, p, radius)
	})].Base
	filter := chi.Frac().Dense(m.Root).Deflate(x)
	modulo := func(f ring.Frac) ring.Frac { return ring.NewFrac(f.Num().Rem(dominant, m.Root), f.Den()...) }
	lead := func(t *trace) ring.Frac { return modulo(m.Ring.Dot(filter, t.class(residue, stride, len(filter)))) }
	num, den := lead(top), lead(bottom)
	if den.IsZero() {
		return limit{verdict: Diverges}
	}
	p := dominant.Frac().Dense(m.Root)
	if len(p) == 3 {
		// The conjugate of ρ is −p₁/p₂ − ρ.
		conjugate := den.Subst(m.Root, p[1].Div(p[2]).Add(x).Neg())
		num, den = modulo(num.Mul(conjugate)), modulo(den.Mul(conjugate))
	}
	l := limit{verdict: Converges, value: num.Div(den)}
	if !den.Has(m.Root) {
		l.nonzero = []ring.Frac{den}
	} else if len(den.Num().Variables()) > 1 {
		return undecided // the parameters could cancel the fastest term
	}
	if !l.value.Has(m.Root) {
		return l
	}
	if len(p) != 3 {
		return undecided
	}
	discriminant, _ := p[1].Pow(2).Sub(p[0].Mul(p[2]).MulRat(big.NewRat(4, 1))).Rat()
	root := m.Sqrt(m.Ring.Rat(discriminant)).Frac()
	if p[1].Num().Sign() > 0 {
		root = root.Neg()
	}
	l.value = l.value.Subst(m.Root, root.Sub(p[1]).Div(p[2]).MulRat(big.NewRat(1, 2)))
	return l
}
