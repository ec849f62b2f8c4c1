package ring

import "slices"

// Degree returns the degree of the coefficient field over ℚ.
func (r *Ring) Degree() int {
	if !r.IsAlgebraic() {
		return 1
	}
	return r.minimal.Degree(r.vars)
}

// invNumber returns 1/p for a nonzero p in the coefficient field.
func (p Poly) invNumber() Poly {
	if p.IsRational() {
		return p.ring.One().DivExact(p)
	}
	return p.with(p.raw.InvMod(p.ring.minimal, p.ring.vars))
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

// Adjoin returns the ring with r's variables over the field that a root of
// minimal generates, under the given name. The polynomial is in v alone, has
// rational coefficients and is known to be irreducible over ℚ.
func (r *Ring) Adjoin(minimal Poly, v int, name string) *Ring {
	to := slices.Repeat([]int{-1}, minimal.ring.width())
	to[v] = 0
	return r.over(name, Poly{New(name), must(minimal.raw.Rename(1, to))})
}
