package factorial

import (
	"iter"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A cell is a term without limits, and a span on which its gammas are regular.
type cell struct {
	term
	value.Span
}

// cells cuts a span where an argument that needs one sign changes it, and leaves out
// the infinite parts on which t is 0.
func (s *solver) cells(t term, sp value.Span) []cell {
	if s.Stopped() || s.IsVoid(sp) {
		return nil
	}
	if sp.IsFinite() {
		s.RequireAtLeast(sp.Length())
	}
	plain, crossing := s.takeLimits(t, sp)
	if crossing != nil {
		if clipped := s.clip(t, sp, true); clipped != sp {
			return s.cells(t, clipped)
		}
		return s.cut(t, sp, *crossing)
	}
	if len(plain) == 0 {
		return nil
	}
	if clipped := s.clip(plain[0], sp, false); clipped != sp {
		return s.cells(plain[0], clipped)
	}
	// The poles of the coefficient are the caller's to exclude.
	var all []cell
	for _, u := range s.regular(term{s.Number(1, 1), plain[0].gammas, nil}, sp) {
		if u = u.mul(term{c: plain[0].c, atoms: plain[0].atoms}); !s.vanishes(u, sp) {
			u.c = s.Fold(u.c)
			all = append(all, cell{u, sp})
		}
	}
	return all
}

// cut returns the cells on either side of the index at which z turns positive.
func (s *solver) cut(t term, sp value.Span, z ring.Poly) []cell {
	if !z.Has(sp.V) || !s.IsInteger(z.Frac()) {
		s.wantClassOf(z)
		return nil
	}
	if z.Lead(sp.V).Sign() > 0 {
		z = z.Neg().Plus(1)
	}
	last, isExact := s.floor(s.lastPositive(z, sp.V))
	if !isExact {
		s.wantClassOf(last)
		return nil
	}
	if sp.HasLo() && s.Feasibility(last.Sub(sp.Lo.Value)) == region.Never || sp.HasHi() && s.Feasibility(sp.Hi.Value.Sub(last).Plus(-1)) == region.Never {
		s.Stop("the range could not be split where %v changes its sign", z)
	}
	return slices.Concat(s.cells(t, sp.UpTo(last)), s.cells(t, sp.From(last.Plus(1))))
}

// lastPositive returns the x, which may be a fraction, with z ≥ 1 exactly for v ≤ x. The form z falls with v.
func (s *solver) lastPositive(z ring.Poly, v int) ring.Poly {
	return z.At(v, s.Int(0)).Plus(-1).DivExact(z.Lead(v).Neg())
}

// An end is an index after which a term is 0, if the proviso is ≥ 0. It is the last
// one at which it need not be, if it is exact.
type end struct {
	at, proviso ring.Poly
	isExact     bool
}

// ends returns those that the gammas below the line give, in the direction 1 or −1 of v.
func (s *solver) ends(t term, v, direction int) (all []end) {
	for _, g := range t.gammas {
		if g.exp > 0 || g.isLimit || !g.z.Has(v) || !s.IsInteger(g.z.Frac()) || g.z.Lead(v).Sign() == direction {
			continue
		}
		z := g.z.At(v, s.Ring.Var(v).Mul(s.Int(direction)))
		x := s.lastPositive(z, v)
		at, isExact := s.floor(x)
		if !isExact { // round the slopes up
			at = s.integerPart(x.Sub(s.Ring.Rat(x.Constant())).Neg()).Neg().Add(s.Ring.BigInt(ring.Floor(new(big.Rat).Abs(x.Constant()))))
		}
		all = append(all, end{at.Mul(s.Int(direction)), z.At(v, at.Plus(1)).Neg(), isExact})
	}
	// Numbers come first, and then the other exact ones.
	rank := func(e end) int { return slices.Index([]bool{e.at.IsRational(), e.isExact, true}, true) }
	slices.SortStableFunc(all, func(a, b end) int { return rank(a) - rank(b) })
	return all
}

// clip returns the span without an infinite part on which t is 0. It also drops finite ones
// if it is eager, and they are there for all large symbols.
func (s *solver) clip(t term, sp value.Span, isEager bool) value.Span {
	for direction, bound := range []*value.Bound{&sp.Lo, &sp.Hi} {
		if !bound.Infinite && !isEager {
			continue
		}
		direction = 2*direction - 1
		for _, e := range s.ends(t, sp.V, direction) {
			if bound.Infinite && s.Feasibility(e.proviso) == region.Always {
				s.RequireAtLeast(e.proviso)
				*bound = value.Bound{Value: e.at}
			} else if !bound.Infinite && e.isExact && isEager {
				if room := bound.Value.Sub(e.at).Mul(s.Int(direction)); s.Feasibility(room.Plus(-1)) == region.Always {
					s.RequireAtLeast(room)
					bound.Value = e.at
				}
			}
		}
	}
	return sp
}

// support returns a part of a cell's span, with at most so many indices, outside which its term is 0.
func (s *solver) support(c cell, most int) (value.Span, bool) {
	lows, highs := []end{{at: c.Lo.Value, isExact: c.HasLo()}}, []end{{at: c.Hi.Value, isExact: c.HasHi()}}
	best, found := c.Span, false
	for _, lo := range append(lows, s.ends(c.term, c.V, -1)...) {
		for _, hi := range append(highs, s.ends(c.term, c.V, 1)...) {
			if !lo.isExact || !hi.isExact {
				continue
			}
			sp := c.From(lo.at).UpTo(hi.at)
			n, isShort := sp.Count(most)
			if isShort && !slices.ContainsFunc(s.Within(c.Span), func(x ring.Poly) bool { return n > 0 && s.Feasibility(x, sp) == region.Never }) {
				best, found, most = sp, true, n-1
			}
		}
	}
	for _, x := range s.Within(c.Span) {
		if found && !best.IsEmpty() {
			s.RequireAtLeast(x, best)
		}
	}
	return best, found
}

// bySpan yields each span of the cells, with the terms on it.
func bySpan(cells []cell) iter.Seq2[value.Span, terms] {
	return func(yield func(value.Span, terms) bool) {
		for i, first := range cells {
			if slices.ContainsFunc(cells[:i], func(c cell) bool { return c.Span == first.Span }) {
				continue
			}
			var same terms
			for _, c := range cells[i:] {
				if c.Span == first.Span {
					same = append(same, c.term)
				}
			}
			if !yield(first.Span, same) {
				return
			}
		}
	}
}

// shareSpans trims similar cells whose ends are near to the span that they share, on
// which they can cancel. It returns the sum of the terms that this takes off.
func (s *solver) shareSpans(cells []cell) (taken terms) {
	const nearest = 8
	// gap returns by how much b lies above a.
	gap := func(a, b value.Bound) (int, bool) {
		if a.Infinite || b.Infinite {
			return 0, a == b
		}
		return b.Value.Sub(a.Value).Small(nearest)
	}
	for i := range cells {
		for _, other := range cells {
			c := &cells[i]
			low, lowIsNear := gap(c.Lo, other.Lo)
			high, highIsNear := gap(other.Hi, c.Hi)
			if _, isShort := c.Count(2 * nearest); !lowIsNear || !highIsNear || low <= 0 && high <= 0 || isShort || !s.canShift(c.term, c.V) {
				continue
			}
			if _, similar := add(c.term, other.term); !similar {
				continue
			}
			for ; low > 0; low-- {
				taken, c.Span = append(taken, s.at(terms{c.term}, c.V, c.Lo.Value)...), c.From(c.Lo.Value.Plus(1))
			}
			for ; high > 0; high-- {
				taken, c.Span = append(taken, s.at(terms{c.term}, c.V, c.Hi.Value)...), c.UpTo(c.Hi.Value.Plus(-1))
			}
			if c.IsFinite() {
				s.RequireAtLeast(c.Length())
			}
		}
	}
	return taken
}

// merge adds up the similar cells that have one span.
func (s *solver) merge(cells []cell) (merged []cell) {
	for sp, same := range bySpan(cells) {
		for _, t := range s.gather(same) {
			merged = append(merged, cell{t, sp})
		}
	}
	return merged
}
