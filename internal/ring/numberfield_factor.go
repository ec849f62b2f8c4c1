package ring

import (
	"math/big"
	"slices"
)

// factorAlgebraic factors over ℚ(w). Most polynomials are irreducible, and their
// images modulo a prime prove it. The others are factored in one variable by
// norms, and those factors are lifted, so no norm has several variables.
func (p Poly) factorAlgebraic() (Poly, []Power) {
	r, normal := p.ring, p.normal()
	coarse := []Power{{normal, 1}}
	if !normal.Has(r.vars) {
		_, coarse = normal.factorRational()
	}
	var factors []Power
	for _, c := range coarse {
		for _, f := range c.Base.irreducibles() {
			factors = append(factors, Power{f.Base, f.Exp * c.Exp})
		}
	}
	lead := r.One()
	for _, f := range factors {
		lead = lead.Mul(r.Rat(f.Base.raw.Coefficient(0)).Pow(f.Exp))
	}
	return p.LeadingNumber().DivExact(lead), factors
}

// irreducibles returns the factors of a normal p that is not a number.
func (p Poly) irreducibles() []Power {
	variables := p.Variables()
	v := slices.MinFunc(variables, func(u, v int) int { return p.Degree(u) - p.Degree(v) })
	if p.ring.Degree() == 1 || p.totalDegree() == 1 {
		return []Power{{p, 1}}
	}
	if content := contentOf(v, p); !content.IsOne() {
		_, outer := content.Factor()
		_, inner := p.DivExact(content).Factor()
		return append(outer, inner...)
	}
	irreducible, squarefree := p.sieve(v)
	if irreducible {
		return []Power{{p, 1}}
	}
	if !squarefree {
		if repeated := p.GCD(p.Derivative(v)); !repeated.IsOne() {
			_, factors := p.DivExact(repeated).Factor()
			for i, f := range factors {
				var left int
				repeated, left = divideOut(repeated, Power{f.Base, maxExponent})
				factors[i].Exp += maxExponent - left
			}
			return factors
		}
	}
	var factors []Power
	split := p.factorByLifting
	if len(variables) == 1 {
		split = p.factorByNorm
	}
	for _, f := range split(v) {
		factors = append(factors, Power{f, 1})
	}
	return factors
}

// sieve tries to prove that p, which has no factor free of v, is irreducible or
// at least squarefree. The degree of a factor is a sum of degrees in every pattern.
func (p Poly) sieve(v int) (irreducible, squarefree bool) {
	n, r := p.Degree(v), p.ring
	if n == 1 {
		return true, true
	}
	const trials = 8
	possible := new(big.Int).Not(new(big.Int)) // a set of degrees
	for trial := range trials {
		// Primes with a place are rare in a large field, so each is used more often.
		above := r.Places(trial / (1 + r.Degree()/12))
		pattern := above[trial%len(above)].Pattern(p, v, trial)
		if pattern == nil {
			if !squarefree {
				break
			}
			continue
		}
		sums := big.NewInt(1)
		for _, degree := range pattern {
			sums.Or(sums, new(big.Int).Lsh(sums, uint(degree)))
		}
		squarefree = true
		if possible.And(possible, sums).SetBit(possible, 0, 0).TrailingZeroBits() == uint(n) {
			return true, true
		}
	}
	return false, squarefree
}

func (p Poly) shiftByGenerator(v int, s int64) Poly {
	if s == 0 {
		return p
	}
	r := p.ring
	return p.Subst(v, r.Var(v).Add(r.Generator().Mul(r.Int(s))).Frac()).num
}

// factorByNorm factors a squarefree p in v alone by Trager's method: each
// irreducible factor of a squarefree norm is the norm of one factor.
func (p Poly) factorByNorm(v int) []Poly {
	norm, s := SquarefreeNorm(v, func(s int64) Poly { return p.shiftByGenerator(v, -s) })
	_, norms := norm.factorRational()
	slices.SortFunc(norms, func(a, b Power) int { return a.Base.Degree(v) - b.Base.Degree(v) })
	var factors []Poly
	rest := p.shiftByGenerator(v, -s)
	for _, n := range norms[:len(norms)-1] {
		factor := rest.GCD(n.Base)
		factors, rest = append(factors, factor), rest.DivExact(factor)
	}
	factors = append(factors, rest)
	for i, factor := range factors {
		factors[i] = factor.shiftByGenerator(v, s).normal()
	}
	return factors
}
