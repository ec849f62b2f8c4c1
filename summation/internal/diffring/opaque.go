package diffring

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/tower"
)

// A denominator is opaque if its variables may have relations, or σ mixes them. Partial fractions
// do not apply to it, so such a fraction moves as a whole, and its remainder is not canonical.

// opaqueReach is the most steps by which such a fraction is moved.
const opaqueReach = 6

func (r *Reducer) isOpaquePole(d ring.Power) bool {
	powers, terms := r.powers(d.Base.Frac())
	return len(terms) > 0 || !r.IsPower(d.Base) && slices.ContainsFunc(powers, func(v int) bool {
		base := r.Variable(v).(*tower.Power).Base()
		return r.IsSign(v) || len(r.Atoms(base)) > 0 || r.Ring.IsAlgebraic()
	})
}

func (r *Reducer) hasOpaquePole(f ring.Frac) bool {
	return slices.ContainsFunc(f.Den(), r.isOpaquePole)
}

// opaquePart returns 1 over the opaque denominators of f.
func (r *Reducer) opaquePart(f ring.Frac) ring.Frac {
	return ring.NewFrac(r.Int(1), slices.DeleteFunc(slices.Clone(f.Den()), func(d ring.Power) bool { return !r.isOpaquePole(d) })...)
}

// reduceOpaque moves each fraction onto the first one that was met with a shift of its opaque denominators.
func (r *Reducer) reduceOpaque(gammas exponents, f ring.Sum) (g ring.Sum, rest []coordinate) {
	var w row
	for _, piece := range f {
		steps := r.stepsToOpaque(r.opaquePart(piece))
		for ; steps > 0; steps-- {
			g, piece = append(g, piece.Neg()), r.Fold(r.shiftFrac(piece, 1).Mul(r.quotient(gammas)))
		}
		for ; steps < 0; steps++ {
			piece = r.shiftFrac(piece.Div(r.quotient(gammas)), -1)
			g = append(g, piece)
		}
		below := r.opaquePart(piece)
		for _, x := range r.coordinates(gammas, piece.Div(below)) {
			basis := x.basis.Mul(below)
			if !r.hasOpaquePole(basis) { // a term of a sequence has cancelled
				more, left := r.ground(gammas, ring.Sum{basis.Mul(x.c)}, false)
				g = append(g, more...)
				w.add(r, r.number(1), left)
				continue
			}
			x.place, x.basis = place{gammas, basis.Num(), r.Ring.Product(basis.Den())}, basis
			w.add(r, r.number(1), []coordinate{x})
		}
	}
	return g, w.coordinates
}

// stepsToOpaque returns the shift that takes a reciprocal to one that was met. If there is none, it is 0, and the reciprocal has now been met.
func (r *Reducer) stepsToOpaque(f ring.Frac) int {
	isMet := func(f ring.Frac) bool { return slices.ContainsFunc(r.atlas.opaque, f.Equal) }
	up, down := f, f
	for steps := 0; steps <= opaqueReach && len(r.atlas.opaque) > 0; steps++ {
		if isMet(up) {
			return steps
		} else if isMet(down) {
			return -steps
		}
		up, down = r.opaquePart(r.shiftFrac(up, 1)), r.opaquePart(r.shiftFrac(down, -1))
	}
	r.atlas.opaque = append(r.atlas.opaque, f)
	return 0
}
