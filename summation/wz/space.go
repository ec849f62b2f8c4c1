package wz

import (
	"context"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra"
	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/lattice"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/telescope"
)

// A space is two rings with the same parameters: one that starts with the n
// variables of a form, and a line whose variable 0 stands for v·x.
type space struct {
	ring, line *ring.Ring
	n          int
}

func newSpace(variables []string, rings ...*ring.Ring) space {
	if len(variables) == 0 {
		guard.Raise(fault.Invalid, "a form needs a variable")
	}
	own := guard.Must(algebra.NewRing(ring.Named(variables, rings...)...)).Variables()
	r := ring.Common(nil, append([]*ring.Ring{ring.New(own...)}, rings...)...)
	return space{r, r.With(append([]string{expr.Fresh("t", r.Symbols())}, r.Names()[len(own):]...)...), len(own)}
}

// variables returns the names of the form's variables.
func (s space) variables() []string { return s.ring.Names()[:s.n] }

// typeOf returns the primitive v, with a positive first entry, for which p is a
// polynomial in v·x. That exists if the shifts that fix p have rank n − 1 or more.
func (s space) typeOf(p ring.Poly) (lattice.Vector, bool) {
	all := make([]int, s.n)
	for i := range all {
		all[i] = i
	}
	fixing, _ := telescope.Shifts(s.ring, all...).Dispersion(p, p)
	if len(fixing.Basis) == s.n {
		return lattice.Unit(s.n, 0), true
	}
	columns := make([]lattice.Vector, s.n)
	for _, row := range fixing.Basis {
		for i, e := range row {
			columns[i] = append(columns[i], e)
		}
	}
	normals := lattice.NewMap(s.n, lattice.Full(s.n), columns).Kernel()
	return normals[0], len(normals) == 1
}

// dot returns v·x.
func (s space) dot(v lattice.Vector) ring.Poly {
	sum := s.ring.Zero()
	for i, e := range v {
		sum = sum.Add(s.ring.Var(i).Mul(s.ring.BigInt(e)))
	}
	return sum
}

// lift returns r(v·x), for v ≠ 0.
func (s space) lift(r ring.Frac, v lattice.Vector) ring.Frac {
	return r.Change(s.ring, append([]ring.Poly{s.dot(v)}, s.ring.Identity()[s.n:]...))
}

// restrict returns the r with f = r(v·x), if there is one.
func (s space) restrict(f ring.Frac, v lattice.Vector) (ring.Frac, bool) {
	for _, d := range f.Den() {
		if !s.isAlong(d.Base, v) {
			return f, false
		}
	}
	if !s.isAlong(f.Num(), v) {
		return f, false
	}
	images := append(slices.Repeat([]ring.Poly{s.line.Zero()}, s.n), s.line.Identity()[1:]...)
	images[v.Pivot()] = s.line.Var(0).DivExact(s.line.BigInt(v[v.Pivot()]))
	return f.Change(s.line, images), true
}

// isAlong reports whether p is a polynomial in v·x: its gradient is parallel to v.
func (s space) isAlong(p ring.Poly, v lattice.Vector) bool {
	if p.IsRational() {
		return true
	}
	pivot := v.Pivot()
	slope := p.Derivative(pivot).DivExact(s.ring.BigInt(v[pivot]))
	for i, e := range v {
		if i != pivot && p.Derivative(i) != slope.Mul(s.ring.BigInt(e)) {
			return false
		}
	}
	return true
}

// maxType bounds an entry of a type, for which a component has as many fractions.
const maxType = 1 << 20

// uniform returns the components of the form with the differences of Σ r(v·x).
func (s space) uniform(ctx context.Context, r ring.Sum, v lattice.Vector) []ring.Sum {
	components, lifted := make([]ring.Sum, s.n), map[int64]ring.Sum{}
	for i, e := range v {
		if e.CmpAbs(big.NewInt(maxType)) > 0 {
			guard.Raise(fault.Limit, "a type has the entry %v, and at most %d fractions can be written out", e, maxType)
		}
		for l := min(e.Int64(), 0); l < max(e.Int64(), 0); l++ {
			guard.Check(ctx)
			if lifted[l] == nil {
				lifted[l] = r.Map(func(f ring.Frac) ring.Frac { return s.lift(f.Shift(0, big.NewInt(l)), v) })
			}
			components[i] = append(components[i], lifted[l]...)
		}
		if e.Sign() < 0 {
			components[i] = components[i].Neg()
		}
	}
	return components
}

func public(r *ring.Ring, f ring.Sum) algebra.RatFunc { return algebra.RatFunc(r.Func(f...)) }
