package ring

import (
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/guard"
)

// invNumber returns 1/p for a nonzero p in the coefficient field.
func (p Poly) invNumber() Poly {
	if p.IsRational() {
		return p.ring.One().DivExact(p)
	}
	r := p.ring
	inverse := newDivisor(r.Minimal(), r.vars).invert(Poly{r.formal, p.raw})
	return Poly{r, inverse.num.raw}
}

// quoAlgebraic divides over ℚ(w). Once the divisor's leading monomial is free of
// w, it and the minimal polynomial are a Gröbner basis, so the remainder of a
// division over ℚ reduces to 0 exactly when the division over ℚ(w) is exact.
func (p Poly) quoAlgebraic(q Poly) (Poly, bool) {
	for v := range p.ring.vars {
		if !p.IsZero() && p.Degree(v) < q.Degree(v) {
			return Poly{}, false
		}
	}
	normal, scale := q.Normal()
	quo, rem, err := p.raw.DivRem(normal.raw, 0)
	if !p.ring.FromRaw(must(rem, err)).IsZero() {
		return Poly{}, false
	}
	return p.ring.FromRaw(quo).Mul(scale), true
}

func (p Poly) factorAlgebraic() (Poly, []Power) {
	guard.Raise(fault.Unsupported, "factoring over a number field")
	return p, nil
}

func (p Poly) gcdAlgebraic(Poly) Poly {
	guard.Raise(fault.Unsupported, "gcd over a number field")
	return p
}
