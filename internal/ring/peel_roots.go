package ring

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/modular"
)

// Most denominators in one variable are products of linear and quadratic factors
// with small coefficients. These show in the roots modulo a small prime, at a
// tenth of the cost of general factoring: a root that is a small fraction gives
// a linear factor, and two with a small sum and product a quadratic one.

const (
	rootPrimes = 4   // each prime splits about half of the quadratic factors
	rootDegree = 512 // trying all residues costs the square of the degree
)

// factorUnivariate returns the factors of a primitive polynomial over ℚ in v alone.
func (p Poly) factorUnivariate(v int) []Power {
	factors, cyclotomic := p.factorCyclotomic(v)
	if cyclotomic {
		return factors
	}
	prime := 4*p.Degree(v) + 16 // so that few roots collide
	for attempt := 0; attempt < rootPrimes && p.Degree(v) <= rootDegree && !p.isPlainlyIrreducible(v); attempt++ {
		z := modular.NewAdic(prime)
		prime = z.Prime()
		take := func(coefficients ...modular.Elem) bool {
			candidate, ok := p.ring.monicFromResidues(z.Field, v, coefficients)
			if ok = ok && candidate.isPlainlyIrreducible(v); ok {
				before := len(factors)
				p, factors = p.takeFactor(candidate, factors)
				ok = len(factors) > before
			}
			return ok
		}
		roots := slices.DeleteFunc(z.Roots(newImage(z.Field, p, v, nil).at(z.Field, nil)), func(a modular.Elem) bool { return take(z.Sub(0, a)) })
		for len(roots) > 1 {
			a := roots[0]
			roots = slices.DeleteFunc(roots[1:], func(b modular.Elem) bool { return take(z.Mul(a, b), z.Sub(0, z.Add(a, b))) })
		}
	}
	switch {
	case p.IsRational():
		return factors
	case p.isPlainlyIrreducible(v):
		return append(factors, Power{p, 1})
	}
	return append(factors, p.factorByFLINT()...)
}

// monicFromResidues returns the primitive multiple of the monic polynomial in v
// whose lower coefficients are small fractions with the given residues.
func (r *Ring) monicFromResidues(f modular.Field, v int, residues []modular.Elem) (Poly, bool) {
	coefficients := []int64{}
	lead := int64(1)
	for _, residue := range residues {
		num, den, ok := f.Small(residue)
		if !ok {
			return Poly{}, false
		}
		for i := range coefficients {
			coefficients[i] *= den
		}
		coefficients, lead = append(coefficients, num*lead), lead*den
	}
	b, monomial := r.NewBuilder(), make([]int, r.width())
	for e, c := range append(coefficients, lead) {
		monomial[v] = e
		b.Add(big.NewInt(c), monomial)
	}
	return Poly{r, r.Build(b).raw.Primitive()}, true
}

// isPlainlyIrreducible reports whether p, in v alone, has degree at most 1, or
// degree 2 and a discriminant that is no square.
func (p Poly) isPlainlyIrreducible(v int) bool {
	if degree := p.Degree(v); degree != 2 {
		return degree < 2
	}
	var c [3]big.Int
	for i := range p.Len() {
		p.raw.PrimitiveCoefficient(&c[p.raw.Exponent(i, v)], i)
	}
	discriminant := c[1].Sub(c[1].Mul(&c[1], &c[1]), c[0].Lsh(c[0].Mul(&c[0], &c[2]), 2))
	if discriminant.Sign() < 0 {
		return true
	}
	root := new(big.Int).Sqrt(discriminant)
	return root.Mul(root, root).Cmp(discriminant) != 0
}
