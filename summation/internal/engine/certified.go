package engine

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/polygamma"
	"github.com/ratsum/ratsum/summation/internal/rational"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/telescope"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A certificate is f = Δᵢg + Δⱼh + rest, for an outer index i and an inner index j.
type certificate struct{ g, h, rest ring.Sum }

// byCertificates reduces a double sum to its boundary, as Hou and Wang do.
func (s *solver) byCertificates(f ring.Sum, spans []value.Span) value.Value {
	if len(spans) != 2 || s.hasMovingAtom(f, spans...) || !spans[0].HasLo() || spans[0].HasHi() != spans[1].HasHi() || !spans[0].HasHi() && spans[0].Has(spans[1].V) {
		return s.Stop("certificates are for rational finite double sums and for quadrants")
	}
	r := telescope.Shifts(s.Ring, spans[1].V, spans[0].V).Reduce(s.Ctx, f, telescope.Certificates)
	c := certificate{rational.Expand(s.Scope, r.Certificates[0]), rational.Expand(s.Scope, r.Certificates[1]), r.Remainder.Merge()}
	if len(c.g)+len(c.h) == 0 || s.Stopped() {
		return s.Stop("nothing telescopes")
	}
	return s.rearranged(func(s *solver) value.Value { return c.sum(s, f, spans) })
}

// sum is the strategy that uses c, away from the lines on which c has poles.
func (c certificate) sum(s *solver, f ring.Sum, spans []value.Span) value.Value {
	inner, outer := spans[0], spans[1]
	if inner.HasHi() != outer.HasHi() {
		return s.sum(f, spans)
	}
	if !inner.HasHi() {
		return c.avoiding(s, f, inner, outer)
	}
	switch length := inner.Length(); length.Derivative(outer.V).Sign() {
	case 1: // c says nothing about an empty first row
		if length.At(outer.V, outer.Lo.Value).IsZero() {
			outer = outer.From(outer.Lo.Value.Plus(1))
		}
	case -1: // the row after the last must not be reversed
		if s.Feasibility(length.At(outer.V, outer.Hi.Value.Plus(1))) != region.Always {
			s.RequireAtLeast(outer.Length().Plus(-1))
			return s.row(f, spans, outer.Hi.Value).Add(c.avoiding(s, f, inner, outer.UpTo(outer.Hi.Value.Plus(-1))))
		}
	}
	return c.avoiding(s, f, inner, outer)
}

func (c certificate) avoiding(s *solver, f ring.Sum, inner, outer value.Span) value.Value {
	if s.Stopped() {
		return nil
	}
	i, j, spans := outer.V, inner.V, []value.Span{inner, outer}
	nextRow := s.SumAt(c.g, i, s.Ring.Var(i).Plus(1))
	poles, _ := slices.Concat(c.g, nextRow, c.h, s.SumAt(c.h, j, s.Ring.Var(j).Plus(1)), c.rest).Poles()
	_, own := f.Poles()
	poles = slices.DeleteFunc(poles, func(d ring.Poly) bool {
		return own[d].Exp > 0 || s.IsNonzero(d, spans...)
	})
	for _, d := range poles {
		if point, found := s.FindZero(d, spans); found && d.Has(i) {
			return s.split(f, spans, point[1], c.sum)
		} else if found {
			return c.withoutColumn(s, f, inner, outer, point)
		}
	}
	for _, d := range poles {
		s.Exclude(d, spans...)
	}
	if !inner.HasHi() {
		return c.corner(s, inner, outer).Add(s.sumRest(c.rest, spans))
	}
	return c.boundary(s, inner, outer).Add(s.sumRest(c.rest, spans))
}

// withoutColumn takes the column of a point by itself.
func (c certificate) withoutColumn(s *solver, f ring.Sum, inner, outer value.Span, point []ring.Poly) value.Value {
	child, at := s.deeper(), point[0]
	sides := []value.Span{inner.UpTo(at.Plus(-1)), inner.From(at.Plus(1))}
	for _, side := range sides {
		// A column crosses only some rows of a triangle.
		if !side.HasHi() {
			continue
		}
		if side.Has(outer.V) && s.Feasibility(side.Length(), outer) == region.Never {
			row := point[1]
			if entry := polygamma.Root(side.Length(), outer.V); s.IsInteger(entry) {
				row = entry.Num()
			}
			return s.split(f, []value.Span{inner, outer}, row, c.sum)
		}
	}
	total := child.row(f, []value.Span{outer, inner}, at)
	for _, side := range sides {
		if side.HasHi() {
			child.RequireAtLeast(side.Length(), outer)
		}
		if side.HasHi() != outer.HasHi() {
			total = total.Add(child.sum(f, []value.Span{side, outer}))
		} else if !side.IsEmpty() {
			total = total.Add(c.sum(child, f, []value.Span{side, outer}))
		}
	}
	s.Adopt(child.Scope)
	return total
}

// boundary returns the sum of Δᵢg + Δⱼh. With G(i) for the sum of g over row i,
// that of Δᵢg is G(i+1) − G(i), but for the terms by which the two rows differ.
func (c certificate) boundary(s *solver, inner, outer value.Span) value.Value {
	i, j := outer.V, inner.V
	s.RequireAtLeast(inner.Length(), outer)
	s.RequireAtLeast(outer.Length())
	lower, upper := inner.Lo.Value, inner.Hi.Value.Plus(1)
	nextRow := s.SumAt(c.g, i, s.Ring.Var(i).Plus(1))
	total := s.sum(slices.Concat(
		s.restrict(c.h, j, upper, outer), s.restrict(c.h, j, lower, outer).Neg(),
		s.overhang(nextRow, j, lower, outer), s.overhang(nextRow, j, upper, outer).Neg(),
	).Merge(), []value.Span{outer})

	first, last := outer.Lo.Value, outer.Hi.Value.Plus(1)
	if !inner.Has(i) {
		ends := slices.Concat(s.restrict(c.g, i, last, inner), s.restrict(c.g, i, first, inner).Neg())
		return total.Add(s.sum(ends.Merge(), []value.Span{inner}))
	}
	return total.Add(s.sumLine(c.g, i, last, inner)).Sub(s.sumLine(c.g, i, first, inner))
}

// corner is boundary for a quadrant, if nothing is left on its edges at infinity.
func (c certificate) corner(s *solver, inner, outer value.Span) value.Value {
	spans := []value.Span{inner, outer}
	for _, g := range c.g {
		if falls, _ := s.falls(g, spans, weight{1, 0}); !falls {
			return s.Stop("the certificate is not known to vanish at infinity")
		}
	}
	for _, h := range c.h {
		if falls, _ := s.falls(h, spans, weight{0, -1}); !falls {
			return s.Stop("the certificate is not known to vanish at infinity")
		}
	}
	return s.sumLine(c.g.Neg(), outer.V, outer.Lo.Value, inner).Add(s.sumLine(c.h.Neg(), inner.V, inner.Lo.Value, outer))
}

// overhang returns the sum of g from j = edge up to just before the edge of the
// next row, or minus the sum of the terms between if the edge recedes.
func (s *solver) overhang(g ring.Sum, j int, edge ring.Poly, outer value.Span) ring.Sum {
	n, small := edge.Derivative(outer.V).Frac().Small(region.MostRows)
	if !small {
		return s.Reached("a bound moves by more than %d from row to row", region.MostRows).Coefficients()
	}
	var terms ring.Sum
	for t := min(n, 0); t < max(n, 0); t++ {
		terms = append(terms, s.restrict(g, j, edge.Plus(t), outer)...)
	}
	if n < 0 {
		return terms.Neg()
	}
	return terms
}

// restrict returns f on the line v = at. It requires f to have no pole along it,
// not even one that cancels in the result.
func (s *solver) restrict(f ring.Sum, v int, at ring.Poly, along value.Span) ring.Sum {
	if along.IsEmpty() {
		return nil
	}
	line := s.SumAt(f, v, at)
	poles, _ := f.Poles()
	for i := 0; i < len(poles) && !s.Stopped(); i++ {
		for _, factor := range poles[i].At(v, at).Irreducibles() {
			s.RequireNonzero(factor, along)
		}
	}
	return line
}

// sumLine adds f along the line v = at.
func (s *solver) sumLine(f ring.Sum, v int, at ring.Poly, along value.Span) value.Value {
	line := s.Put(v, at).Spans(along)
	if line[0].IsFinite() {
		s.RequireAtLeast(line[0].Length())
	}
	return s.sum(s.restrict(f, v, at, line[0]).Merge(), line)
}

func (s *solver) sumRest(rest ring.Sum, spans []value.Span) value.Value {
	if len(rest) == 0 {
		return nil
	}
	return s.best(rest, spans, (*solver).iterated, (*solver).swapRectangle)
}
