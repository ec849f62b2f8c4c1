// Package cfinite is the class of rational functions of an index, of powers such
// as 2^k and of C-finite sequences: those that satisfy linear recurrences with
// constant coefficients.
//
// The step k → k+1 is a linear map σ of the variables of package tower, and an
// antidifference is a G with σG − G = f. There are three ways to G.
//
//   - A polynomial f always has one, by linear algebra.
//   - For a fraction, the shifts of its denominators suggest a denominator of G,
//     and linear algebra modulo Cassini's identity finds the numerator. This
//     needs no eigenvalues and gives short answers, but its failure proves nothing.
//   - On the torus of the eigenvalues no relation between the sequences is left,
//     and package telescope decides.
//
// The telescoped sum is an identity of rational functions of the starting
// point. So it holds wherever the summand is defined on the range and G at the
// two ends, whatever poles G has in between.
//
// Errors are raised with package guard.
package cfinite

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/class"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A Class is the class of this package, for one sum.
type Class struct {
	tower *tower.Tower
	zeros map[ring.Poly]region.Zeros
}

// New returns the class for the atoms of a tower.
func New(t *tower.Tower) *Class { return &Class{t, map[ring.Poly]region.Zeros{}} }

// Telescope is [Class.Reduce], for a step of 1.
func (c *Class) Telescope(s *region.Scope, f ring.Sum, sp value.Span, step int) (g, rest ring.Sum) {
	if step != 1 {
		return nil, f
	}
	r := c.Reduce(s, f, sp)
	return r.G.Coefficients(), r.Rest
}

// Reduce leaves the fractions that are rational in the index and (−1)ᵏ, and those
// for which it finds no antidifference.
func (c *Class) Reduce(s *region.Scope, f ring.Sum, sp value.Span) class.Reduction {
	if len(s.Moving(sp.V, f...)) == 0 {
		return class.Reduction{Rest: f}
	}
	m, centre := along(c.tower, sp.V, f...), s.Int(0)
	if slices.ContainsFunc(f, func(piece ring.Frac) bool { return len(m.poles(piece)) > 0 }) {
		m, f, centre = m.centred(f)
	}
	p := m.partition(f)
	m.divide(&p)
	back := s.Put(sp.V, s.Ring.Var(sp.V).Add(centre))
	g := back.Moved(append(p.g, m.sumPolynomial(p.polynomial.Join(m.Ring)))).Collect()
	return class.Reduction{G: value.Rational(g...), Rest: back.Moved(slices.Concat(p.rational, p.open))}
}
