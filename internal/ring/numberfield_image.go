package ring

import (
	"math/big"

	"github.com/ratsum/ratsum/internal/modular"
)

// A layout sees polynomials over a number field as ones in v, in the blocks of a
// [modular.Algebra], whose other variables are evaluated and interpolated.
type layout struct {
	v       int
	others  []int
	degrees []int // bounds for the others
}

// blockImageOf returns an image of p whose values are polynomials in v over k.
func (g layout) blockImageOf(k modular.Algebra, p Poly) image {
	im, d := newImage(k.Field, p, g.v, g.others), p.ring.Degree()
	for i := range im.coefficients {
		im.exponents[i*(1+len(g.others))] = int32(p.raw.Exponent(i, g.v)*d + p.raw.Exponent(i, p.ring.vars))
	}
	im.degree = (im.degree+1)*d - 1
	return im
}

// assemble returns the polynomial with the monomials of image, whose last
// variable is v in blocks of the given length, and with the given coefficients.
func (g layout) assemble(r *Ring, image modular.Tensor, coefficients []big.Int, block int) Poly {
	b, monomial := r.NewBuilder(), make([]int, r.width())
	image.Terms(func(exponents []int, _ modular.Elem) {
		for k, u := range g.others {
			monomial[u] = exponents[k]
		}
		last := exponents[len(g.others)]
		if monomial[g.v] = last / block; block > 1 {
			monomial[r.vars] = last % block
		}
		b.Add(&coefficients[0], monomial)
		coefficients = coefficients[1:]
	})
	return r.Build(b)
}
