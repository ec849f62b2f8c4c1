package ring

import "slices"

// Factor writes p as a number times powers of distinct irreducible polynomials,
// which are normal and in the order of [Poly.Compare].
func (p Poly) Factor() (unit Poly, factors []Power) {
	switch {
	case p.IsNumber():
		return p, nil
	case p.ring.IsAlgebraic():
		unit, factors = p.factorAlgebraic()
	default:
		unit, factors = p.factorRational()
	}
	slices.SortFunc(factors, byBase)
	return unit, factors
}

func byBase(a, b Power) int { return a.Base.Compare(b.Base) }

func (p Poly) factorRational() (Poly, []Power) {
	return p.ring.Rat(p.raw.Content()), Poly{p.ring, p.raw.Primitive()}.factorByPeeling()
}

func (p Poly) factorByFLINT() []Power {
	switch p.raw.TotalDegree() {
	case -1, 0:
		return nil
	case 1:
		return []Power{{Poly{p.ring, p.raw.Primitive()}, 1}}
	}
	_, factors, err := p.raw.Factor()
	return p.ring.powers(must(factors, err))
}

// GCD returns the normal greatest common divisor of p and q, or 0 if both are 0.
func (p Poly) GCD(q Poly) Poly {
	if w := p.ring.vars; p.ring.IsAlgebraic() && (p.Has(w) || q.Has(w)) {
		return p.gcdAlgebraic(q)
	}
	return Poly{p.ring, must(p.raw.GCD(q.raw)).Primitive()}
}
