package engine

import (
	"cmp"
	"slices"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// sum adds f, which has no pole in the spans.
func (s *solver) sum(f ring.Sum, spans []value.Span) value.Value {
	const fewTerms, fewFractions = 6, 12
	if len(spans) == 0 || len(f) == 0 || s.Stopped() {
		return s.withInnerSums(f)
	}
	inner, outer := value.Outermost(spans)
	isPlain := len(inner) == 0 && len(s.Inners(f...)) == 0
	if s.work.hasProducts && isPlain {
		if row := s.Expand(value.Rational(f...), false); row.HasMovingProduct(outer.V) {
			return s.single(row, outer)
		}
	}
	// An antidifference for a fraction in atoms takes longer to find than a dozen terms to add.
	if n, few := outer.Count(fewFractions); few && len(inner) == 0 && (n <= fewTerms || s.hasPoleInAtoms(f, outer.V)) {
		return s.byRows(f, spans)
	}
	switch {
	case !outer.HasLo() && outer.HasHi():
		mirror := s.Mirror(outer.V)
		return s.sum(mirror.Moved(f), append(mirror.Spans(inner...), outer.Mirrored()))
	case !outer.HasLo():
		middle := s.middle(f, outer.V)
		return s.sum(f, append(inner, outer.From(middle))).Add(s.sum(f, append(inner, outer.UpTo(middle.Plus(-1)))))
	case isPlain:
		return s.single(s.Expand(value.Rational(f...), false), outer)
	case len(inner) == 0:
		return s.iterated(f, spans)
	}
	if outer = s.Clip(inner[len(inner)-1], outer); s.Stopped() || s.IsVoid(outer) {
		return nil
	}
	// A whole row may be poles if it is empty.
	poles, _ := f.Poles()
	for _, d := range poles {
		if len(s.Relevant(d, inner)) == 0 {
			if point, found := s.FindZero(d, []value.Span{outer}); found {
				return s.split(f, append(inner, outer), point[0], (*solver).sum)
			}
		}
	}
	return s.best(f, append(inner, outer), strategies()...)
}

// middle returns an integer near the poles of f, at which to cut a two-sided sum.
func (s *solver) middle(f ring.Sum, v int) ring.Poly {
	poles, _ := f.Poles()
	for _, d := range poles {
		if _, centre := s.Centred(d, v); d.Has(v) && s.IsLinear(centre) {
			constant := centre.Constant()
			above := centre.Sub(s.Ring.Rat(constant)).Sub(s.Ring.BigInt(ring.Floor(constant.Neg(constant))))
			if s.IsInteger(above.Frac()) && !slices.ContainsFunc(above.Variables(), func(u int) bool { return u > v && u < s.Indices }) {
				return above
			}
		}
	}
	return s.Int(0)
}

// best tries the strategies until one closes the sum without narrowing where it
// holds, and otherwise takes the one that comes nearest.
func (s *solver) best(f ring.Sum, spans []value.Span, strategies ...strategy) value.Value {
	var winner *solver
	var total value.Value
	var lowest []int
	var first *fault.Error
	for _, try := range strategies {
		if s.Stopped() {
			return nil
		}
		c := s.child()
		x := try(c, f, spans)
		if x.HasOpenLimit() {
			c.Stop("a range could not be cut into cells")
		}
		if c.Stopped() {
			s.adopt(c)
			first = cmp.Or(first, c.Obstacle())
			continue
		}
		if x = x.Collect(); winner == nil || slices.Compare(c.cost(x), lowest) < 0 {
			winner, total, lowest = c, x, c.cost(x)
		}
		if slices.Max(lowest[:len(lowest)-1]) == 0 {
			break
		}
	}
	if winner == nil { // a pole that a strategy has met may be one of its own
		return s.Stop("%s", first.Message)
	}
	s.adopt(winner)
	return total
}

// cost ranks a value by its nested sums, the requirements that large symbols do not
// meet, whether a sum is left, how late it starts to hold, and its size.
func (s *solver) cost(x value.Value) []int {
	isNarrow, late := s.Narrowness()
	narrow := 0
	if isNarrow {
		narrow = 1
	}
	return []int{max(x.Nesting()-1, 0), narrow, x.Nesting(), late, x.Size()}
}

// iterated finds the inner sum for a general row, and adds the rows.
func (s *solver) iterated(f ring.Sum, spans []value.Span) value.Value {
	inner, outer := value.Outermost(spans)
	c := s.child(outer)
	row := c.sum(f, inner)
	if !c.Stopped() {
		if at, found := s.ExceptionalRow(c.Scope); found {
			return s.split(f, spans, at, (*solver).iterated)
		}
	}
	if s.AdoptRows(c.Scope); s.Stopped() {
		return nil
	}
	if !outer.HasHi() && !s.hasAsymptote(row, outer.V) && !s.hasMovingFree(row, outer.V) && len(inner) > 0 {
		s.requireConvergence(f, spans)
		return s.Explicit(row, outer)
	}
	return s.single(row, outer)
}

// split takes one row by itself, and the rows on either side by a strategy.
func (s *solver) split(f ring.Sum, spans []value.Span, at ring.Poly, sides strategy) value.Value {
	const fewRows = 3
	c := s.deeper()
	inner, outer := value.Outermost(spans)
	if outer.HasHi() && s.Feasibility(outer.Hi.Value.Sub(at)) == region.Never {
		at = outer.Hi.Value
	} else if s.Feasibility(at.Sub(outer.Lo.Value)) == region.Never {
		at = outer.Lo.Value
	}
	total := c.row(f, spans, at)
	for _, side := range []value.Span{outer.UpTo(at.Plus(-1)), outer.From(at.Plus(1))} {
		if side.IsFinite() {
			c.RequireAtLeast(side.Length())
		}
		if _, few := side.Count(fewRows); few {
			total = total.Add(c.byRows(f, append(inner, side)))
		} else if !c.Stopped() {
			total = total.Add(sides(c, f, append(inner, side)))
		}
	}
	s.Adopt(c.Scope)
	return total
}

// classByClass sums the pieces with moving atoms apart from the others.
func (s *solver) classByClass(f ring.Sum, spans []value.Span) value.Value {
	var plain, others ring.Sum
	for _, piece := range f {
		if s.hasMovingAtom(ring.Sum{piece}, spans...) {
			others = append(others, piece)
		} else {
			plain = append(plain, piece)
		}
	}
	if len(plain) == 0 || len(others) == 0 {
		return s.Stop("the summand is of one class")
	}
	return s.rearranged(func(c *solver) value.Value { return c.sum(others, spans).Add(c.sum(plain, spans)) })
}

// asWritten leaves all the sums explicit.
func (s *solver) asWritten(f ring.Sum, spans []value.Span) value.Value {
	body := value.Rational(f...)
	if !s.work.hasProducts {
		body = s.Expand(body, false)
	}
	for i, sp := range spans {
		if body = s.Explicit(body, sp); sp.IsFinite() {
			s.RequireAtLeast(sp.Length(), spans[i+1:]...)
		} else {
			s.requireConvergence(f, spans)
		}
	}
	return body
}
