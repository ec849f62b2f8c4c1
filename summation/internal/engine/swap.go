package engine

import (
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/polygamma"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// swapRectangle takes a rectangle in the other order. With a finite side that
// cannot change the sum, though it can make a series diverge.
func (s *solver) swapRectangle(f ring.Sum, spans []value.Span) value.Value {
	if len(spans) != 2 || spans[0].Has(spans[1].V) || !spans[0].HasLo() {
		return s.Stop("this is no rectangle")
	}
	if !spans[0].HasHi() && !spans[1].HasHi() {
		s.requireAbsolute(f, spans)
	}
	return s.rearranged(func(c *solver) value.Value {
		return c.best(f, []value.Span{spans[1], spans[0]}, (*solver).iterated, (*solver).byRows)
	})
}

// swapTriangle takes a triangle by columns. Its rows grow by one at a time,
// from one that has at most one point.
func (s *solver) swapTriangle(f ring.Sum, spans []value.Span) value.Value {
	if len(spans) != 2 || !spans[0].HasLo() {
		return s.Stop("this is no triangle")
	}
	inner, outer := spans[0], spans[1]
	if !inner.HasHi() || !outer.HasHi() {
		return s.swapWedge(f, inner, outer)
	}
	edge, growth := inner.Hi.Value, inner.Length().Derivative(outer.V)
	if inner.Lo.Value.Has(outer.V) {
		edge = inner.Lo.Value
	}
	short, long := &outer.Lo, &outer.Hi
	if growth.Sign() < 0 {
		short, long = long, short
	}
	_, pointed := s.Put(outer.V, short.Value).Spans(inner)[0].Count(1)
	if !pointed || !growth.Pow(2).IsOne() || inner.Lo.Value.Has(outer.V) && inner.Hi.Value.Has(outer.V) {
		return s.Stop("this is no triangle with one slanted side")
	}
	columns := s.Put(outer.V, long.Value).Spans(inner)[0]
	short.Value = polygamma.Root(edge.Sub(s.Ring.Var(inner.V)), outer.V).Num()
	return s.best(f, []value.Span{outer, columns}, (*solver).iterated, (*solver).byRows)
}

// swapWedge takes an infinite triangle by columns: j ≤ i + c or j ≥ i + c, from its tip on.
func (s *solver) swapWedge(f ring.Sum, inner, outer value.Span) value.Value {
	i, j := s.Ring.Var(outer.V), s.Ring.Var(inner.V)
	s.requireAbsolute(f, []value.Span{inner, outer})
	switch first := s.Put(outer.V, outer.Lo.Value).Spans(inner)[0]; {
	case outer.HasHi():
	case !inner.HasHi() && inner.Lo.Value.Derivative(outer.V).IsOne():
		return s.best(f, []value.Span{outer.UpTo(j.Add(i).Sub(inner.Lo.Value)), first}, (*solver).iterated)
	case inner.HasHi() && !inner.Lo.Value.Has(outer.V) && inner.Hi.Value.Derivative(outer.V).IsOne():
		if _, pointed := first.Count(1); pointed {
			return s.best(f, []value.Span{outer.From(j.Add(i).Sub(inner.Hi.Value)), value.Line(inner.V).From(inner.Lo.Value)}, (*solver).iterated)
		}
	}
	return s.Stop("this is no infinite triangle")
}
