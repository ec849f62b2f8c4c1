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

// Adjoin returns the ring with r's variables over the field that a root of
// minimal generates, under the given name. The polynomial is in v alone, has
// rational coefficients and is known to be irreducible over ℚ.
func (r *Ring) Adjoin(minimal Poly, v int, name string) *Ring {
	to := slices.Repeat([]int{-1}, minimal.ring.width())
	to[v] = 0
	return r.over(name, Poly{New(name), must(minimal.raw.Rename(1, to))})
}
