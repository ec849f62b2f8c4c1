package engine

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// halfOfSquare takes a triangle as half of a square, if f is symmetric.
func (s *solver) halfOfSquare(f ring.Sum, spans []value.Span) value.Value {
	if len(spans) != 2 {
		return s.Stop("this is no triangle")
	}
	inner, outer := spans[0], spans[1]
	i, side := s.Ring.Var(outer.V), value.Span{V: inner.V, Lo: outer.Lo, Hi: outer.Hi}
	shapes := []value.Span{side.UpTo(i), side.UpTo(i.Plus(-1)), side.From(i), side.From(i.Plus(1))}
	shape := slices.Index(shapes, inner)
	if shape < 0 || !slices.Concat(f, s.transposed(f, spans).Neg()).IsZero() {
		return s.Stop("this is no symmetric triangle")
	}
	s.requireAbsolute(f, []value.Span{side, outer})
	poles, _ := f.Poles()
	for _, d := range poles {
		s.RequireNonzero(d, side, outer)
	}
	diagonal := s.sumLine(f, inner.V, i, outer).Scale(s.Number(int64(1-2*(shape%2)), 1))
	return s.sum(f, []value.Span{side, outer}).Add(diagonal).Scale(s.Number(1, 2))
}

// symmetrised takes a square by the mean of f and its transpose, if a
// pole cancels in that.
func (s *solver) symmetrised(f ring.Sum, spans []value.Span) value.Value {
	const mostPieces = 6
	if len(spans) != 2 || spans[0].Lo != spans[1].Lo || spans[0].Hi != spans[1].Hi || len(f) > mostPieces {
		return s.Stop("this is no square")
	}
	mean := slices.Concat(f, s.transposed(f, spans)).Join(s.Ring).Mul(s.Number(1, 2))
	_, left := ring.Sum{mean}.Poles()
	if poles, _ := f.Poles(); !slices.ContainsFunc(poles, func(d ring.Poly) bool { return left[d].Exp == 0 }) {
		return s.Stop("no pole cancels")
	}
	if s.requireAbsolute(f, spans); spans[0].HasHi() {
		s.RequireAtLeast(spans[0].Length())
	}
	return s.sumRest(ring.Sum{mean}.Merge(), spans)
}

// transposed returns f with the indices of two spans exchanged.
func (s *solver) transposed(f ring.Sum, spans []value.Span) ring.Sum {
	i, j := spans[0].V, spans[1].V
	return s.Put(i, s.Ring.Var(j)).And(j, s.Ring.Var(i)).Moved(f)
}

// byReflection adds a finite sum whose terms at equal distances from the two ends
// add up to a polynomial.
func (s *solver) byReflection(rest value.Value, sp value.Span) (total, left value.Value) {
	const largest = 60
	if !sp.HasHi() {
		return nil, rest
	}
	opposite := s.Put(sp.V, sp.Lo.Value.Add(sp.Hi.Value).Sub(s.Ring.Var(sp.V)))
	for _, t := range rest {
		if len(s.moving(t, sp.V)) == 0 && t.Coefficient.Size() > largest {
			s.NoteLimit("the symmetry of a summand is sought up to %d terms", largest)
		} else if len(s.moving(t, sp.V)) == 0 {
			mean := s.Fold(slices.Concat(t.Coefficient, opposite.Moved(t.Coefficient)).Join(s.Ring)).Mul(s.Number(1, 2))
			if !slices.ContainsFunc(mean.Den(), func(d ring.Power) bool { return s.Depends(d.Base, sp.V) && !s.tower.IsPower(d.Base) }) {
				for _, d := range mean.Den() {
					s.RequireNonzero(d.Base, sp)
				}
				total = total.Add(s.closed(value.Rational(mean), sp).Times(t.Atoms...))
				continue
			}
		}
		left = append(left, t)
	}
	return total, left
}
