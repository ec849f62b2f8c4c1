package factorial

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/diffring"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// reduce writes some terms as ΔG + rest on a span. What is no difference stays as it is.
func (s *solver) reduce(row terms, sp value.Span) (g, rest terms) {
	r := diffring.New(s.tower, sp.V, diffring.Options{Anchor: &sp.Lo.Value, KeepsTerms: true}).Reduce(row.value())
	if len(r.G) == 0 {
		return nil, row
	}
	return s.gather(s.terms(r.G)), s.gather(s.terms(r.Remainder))
}

// antidifference returns a G with ΔG = p, if there is one. The other atoms of p do not move.
func (s *solver) antidifference(p part, sp value.Span) (term, bool) {
	f, _ := s.times(p, p.rational)
	g, rest := s.reduce(terms{f}, sp)
	if len(rest) > 0 || len(g) != 1 {
		return term{}, false
	}
	return g[0], true
}

// telescope sums row = ΔG + rest over a finite span. It returns G at the ends, with the terms that were
// taken off to make G regular there, and the cells of the rest.
func (s *solver) telescope(row, g, rest terms, sp value.Span) (total terms, left []cell) {
	const mostTaken = 12
	k, step := sp.V, Step{Summand: s.gather(slices.Concat(row, rest.neg())).value(), Span: sp, N: -1, Number: s.number, Certificate: g.value()}
	for taken := 0; ; taken++ {
		first := s.isRegular(g, k, sp.Lo.Value) && s.isRegular(rest, k, sp.Lo.Value)
		if first && s.isRegular(g, k, sp.Hi.Value.Plus(1)) && s.isRegular(rest, k, sp.Hi.Value) {
			break
		}
		at := sp.Lo.Value
		if !first {
			sp = sp.From(at.Plus(1))
		} else {
			at, sp = sp.Hi.Value, sp.UpTo(sp.Hi.Value.Plus(-1))
		}
		if total = append(total, s.at(row, k, at)...); taken == mostTaken {
			s.Reached("an antidifference has more than %d poles at an end", mostTaken)
			return nil, nil
		}
	}
	s.RequireAtLeast(sp.Length())
	s.requireTerms(g, k, sp.Lo.Value)
	s.requireTerms(g, k, sp.Hi.Value.Plus(1))
	ends := s.gather(append(s.at(g, k, sp.Hi.Value.Plus(1)), s.at(g, k, sp.Lo.Value).neg()...))
	step.Inner, step.Ends, step.Outside = sp, ends.value(), total.value()
	total = s.gather(append(total, ends...))
	step.Right = total.value()
	s.steps = append(s.steps, step)
	for _, t := range rest {
		for _, u := range s.regular(t, sp) {
			left = append(left, cell{u, sp})
		}
	}
	return total, left
}

// requireTerms requires that no explicit sum of some terms is reversed at an index.
func (s *solver) requireTerms(ts terms, v int, at ring.Poly) {
	for _, a := range ts.value().Atoms() {
		if count, ok := a.Terms(); ok && a.Kind == value.Explicit && count.Has(v) {
			s.RequireAtLeast(count.At(v, at))
		}
	}
}

// isRegular reports whether some terms are regular at an index, for all large symbols.
func (s *solver) isRegular(ts terms, v int, at ring.Poly) bool {
	c := s.child()
	c.requireTerms(ts, v, at)
	for _, t := range ts {
		images, ok := c.imageOf(t, s.Put(v, at))
		if !ok {
			return false
		}
		c.requireDenominator(t, s.Put(v, at))
		for _, image := range images {
			c.requireRegular(image)
		}
	}
	return !c.Stopped()
}

// byTerms adds the terms of a cell one by one, if at most so many are not 0.
func (s *solver) byTerms(c cell, most int) (total terms, ok bool) {
	if slices.ContainsFunc(c.atoms, func(a value.Atom) bool { return s.Moves(a, c.V) && (!a.IsSum() || a.Roots != nil) }) {
		return nil, false
	}
	sp, ok := s.support(c, most)
	if !ok {
		return nil, false
	}
	n, _ := sp.Count(most)
	for i := range n {
		total = s.gather(append(total, s.at(terms{c.term}, c.V, sp.Lo.Value.Plus(i))...))
	}
	return total, true
}
