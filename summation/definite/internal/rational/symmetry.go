package rational

import (
	"slices"

	"github.com/ratsum/ratsum/internal/ring"
	"github.com/ratsum/ratsum/summation/definite/internal/term"
	"github.com/ratsum/ratsum/summation/internal/closed"
)

// bySymmetry takes a triangle as half of a square, if f is symmetric.
func (s *solver) bySymmetry(f ring.Sum, spans []span) term.Value {
	if len(spans) != 2 {
		stuck("this is no triangle")
	}
	inner, outer := spans[0], spans[1]
	i, side := s.Ring.Var(outer.v), span{inner.v, outer.lo, outer.hi}
	shapes := []span{side.upTo(i), side.upTo(closed.Plus(i, -1)), side.from(i), side.from(closed.Plus(i, 1))}
	shape := slices.Index(shapes, inner)
	images := s.Ring.Identity()
	images[inner.v], images[outer.v] = images[outer.v], images[inner.v]
	mirror := f.Map(func(piece ring.Frac) ring.Frac { return piece.Change(s.Ring, images) })
	if shape < 0 || !outer.hasHi() || !slices.Concat(f, mirror.Neg()).IsZero() {
		stuck("this is no symmetric triangle")
	}
	poles, _ := f.Poles()
	for _, d := range poles {
		s.avoid(d, []span{side, outer})
	}
	diagonal := s.sumLine(f, inner.v, i, outer).Scale(s.Number(int64(1-2*(shape%2)), 1))
	return s.sum(f, []span{side, outer}).Add(diagonal).Scale(s.Number(1, 2))
}
