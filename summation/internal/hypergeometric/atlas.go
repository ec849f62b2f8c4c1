package hypergeometric

import (
	"context"
	"math"
	"math/big"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/telescope"
)

// An atlas says where polynomials lie on their orbits under the shift of k. It
// grows as they are met, and what it has said stays true.
type atlas struct {
	ctx    context.Context
	ring   *ring.Ring
	k      int
	shifts telescope.Group
	orbits []*orbit
	places map[ring.Poly]place
}

// An orbit is the shifts of an irreducible polynomial, numbered by the shift.
type orbit struct {
	origin      ring.Poly
	first, last int // the places at which the remainder may have its pole
	target      int // the one that was chosen
	chosen      bool
}

type place struct {
	orbit *orbit
	index int
}

func newAtlas(ctx context.Context, r *ring.Ring, k int) *atlas {
	return &atlas{ctx: ctx, ring: r, k: k, shifts: telescope.Shifts(r, k), places: map[ring.Poly]place{}}
}

// locate returns the place of a normal irreducible polynomial that involves k.
func (a *atlas) locate(p ring.Poly) place {
	at, known := a.places[p]
	if known {
		return at
	}
	guard.Check(a.ctx)
	for _, o := range a.orbits {
		if words, ok := a.shifts.Dispersion(o.origin, p); ok {
			if words.Offset[0].BitLen() > 60 {
				guard.Raise(fault.Limit, "%v and %v are too far apart for a hypergeometric term", o.origin, p)
			}
			at = place{o, int(words.Offset[0].Int64())}
			break
		}
	}
	if at.orbit == nil {
		at.orbit = &orbit{origin: p, first: math.MinInt, last: math.MaxInt}
		a.orbits = append(a.orbits, at.orbit)
	}
	a.places[p] = at
	return at
}

func (a *atlas) member(at place) ring.Poly {
	p := at.orbit.origin.Shift(a.k, big.NewInt(int64(at.index)))
	a.places[p] = at
	return p
}

// shiftReduce writes q as kernel·σ(shell)/shell, where no orbit has factors both
// above and below the line of the kernel. Near factors cancel first.
func (a *atlas) shiftReduce(q product) (kernel, shell product) {
	powers, pairs := CancelShifts(q.powers, a.distance)
	shell, degree := emptyProduct(a.ring), 0
	for _, pair := range pairs {
		from, count, exp := a.locate(pair.Base), pair.Distance, pair.Exp
		if count < 0 {
			from.index, count, exp = from.index+count, -count, -exp
		}
		checkLimit(count, MaxDegree, "the distance between arguments that differ by an integer")
		degree += pair.Exp * count
		checkLimit(degree, MaxDegree, "the degree of the term's rational part")
		for i := range count {
			shell.powers = append(shell.powers, ring.Power{Base: a.member(place{from.orbit, from.index + i}), Exp: exp})
		}
	}
	shell.powers = ring.SortPowers(shell.powers)
	return product{q.unit, ring.SortPowers(powers)}, shell
}

// distance returns the n with q = σⁿp, if both involve k and lie on one orbit.
func (a *atlas) distance(p, q ring.Poly) (int, bool) {
	if !p.Has(a.k) || !q.Has(a.k) {
		return 0, false
	}
	to, from := a.locate(q), a.locate(p)
	return to.index - from.index, to.orbit == from.orbit
}
