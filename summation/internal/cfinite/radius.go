package cfinite

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/tower"
)

// Disks returns conditions on the parameters under which the terms of f that are power
// series in them fall geometrically. Rational factors do not change a radius of convergence.
func Disks(tw *tower.Tower, f ring.Sum, v int) (disks []region.Disk) {
	m, f, _ := along(tw, v, f...).centred(f)
	var symbolic []int
	for i, w := range m.powers {
		if !tower.IsNumber(m.ratios[i]) && !m.IsCircular(m.ratios[i]) {
			symbolic = append(symbolic, w)
		}
	}
	for _, piece := range f {
		laurent, ok := m.withLeadingDivisors(piece)
		if !ok {
			// With a second base, a divisor could help the series on either side of its circle.
			if l := m.limit(piece); l.verdict == Converges && len(l.disks) == 1 && l.value.IsZero() {
				disks = append(disks, l.disks...)
			}
			continue
		}
		for _, t := range laurent.Monomials(symbolic) {
			power := m.Ring.Monomial(symbolic, t.Exponents)
			if power.IsOne() && !slices.ContainsFunc(m.blocksOf(t.Coefficient), func(b *tower.Block) bool { return b.Sequence().HasParameters() }) {
				continue
			}
			if l := along(tw, v, laurent).polynomialLimit(t.Coefficient.Mul(power)); l.verdict == Converges {
				disks = append(disks, l.disks...)
			}
		}
	}
	for i := range disks {
		disks[i].Necessary = false // the series may converge on the edge
	}
	return disks
}

// withLeadingDivisors returns a Laurent polynomial that grows like f, up to a power of the index.
// Each divisor gives way to its largest power, which takes rational bases of which one is largest,
// or a sequence of order 2 with real roots.
func (m *field) withLeadingDivisors(f ring.Frac) (ring.Frac, bool) {
	for _, d := range m.poles(f) {
		if len(m.blocksOf(d.Base.Frac())) > 0 {
			root, ok := m.dominantRoot(d.Base.Frac())
			if !ok {
				return f, false
			}
			f = f.Without(d.Base).Mul(m.Power(m.Fold(root.Inv()), m.Ring.Var(m.k)).Pow(d.Exp))
			continue
		}
		var lead []int
		largest, isTied := new(big.Rat), false
		for _, t := range d.Base.Frac().Monomials(m.powers) {
			base, isRational := m.ratio(t.Exponents).Rat()
			if !isRational || m.hasMovingAtom(t.Coefficient) {
				return f, false
			}
			if order := base.Abs(base).Cmp(largest); order >= 0 {
				lead, largest, isTied = t.Exponents, base, order == 0
			}
		}
		if isTied {
			return f, false
		}
		f = f.Without(d.Base).Mul(m.Ring.Monomial(m.powers, lead).Pow(-d.Exp))
	}
	return f, true
}

// dominantRoot returns the modulus of the larger root of a sequence whose least recurrence is rational and of order 2.
func (m *field) dominantRoot(f ring.Frac) (ring.Frac, bool) {
	t := m.trace(f, 1)
	if !m.isCentred(f) || !affordable(t.order, 1) {
		return f, false
	}
	chi := t.recurrence(0, 1)
	if _, ok := rationals(chi); !ok || len(chi) != 3 || chi[1].IsZero() {
		return f, false
	}
	half := chi[1].Div(chi[2]).MulRat(big.NewRat(1, 2)).Num()
	discriminant := half.Pow(2).Sub(chi[0].Div(chi[2]).Num())
	if discriminant.Sign() < 0 {
		return f, false
	}
	return half.Mul(m.Int(half.Sign())).Add(m.Sqrt(discriminant)).Frac(), true
}
