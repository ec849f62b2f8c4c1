package factorial

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// antidifference returns a G with ΔG = p in k, if there is one. The other atoms count as constants.
func (s *solver) antidifference(p part, k int) (term, bool) {
	reduction := p.multiple(p.rational).Reduce(s.Ctx, k, true)
	if p.block == nil && reduction.Obstacle != nil {
		return term{}, false
	}
	if rest, ok := s.times(p, reduction.Remainder.Coefficient(s.Ring)); !ok || !rest.c.IsZero() {
		return term{}, false
	}
	g, ok := s.times(p, reduction.Certificate.Coefficient(s.Ring))
	if !ok {
		return g, false
	}
	return s.simplify(g), true
}

// telescope sums f = ΔG·M over a finite span, where M is the other atoms of both. By parts, that is
// G·M at the ends less the sum of σG·ΔM. It returns the first, and the cells of the second.
func (s *solver) telescope(f, g term, sp value.Span) (total terms, lower []cell) {
	const mostTaken = 12
	k, step := sp.V, Step{Summand: terms{f}.value(), Span: sp, N: -1, Number: s.number, Certificate: terms{g}.value()}
	for taken := 0; ; taken++ {
		first, last := s.isRegular(g, k, sp.Lo.Value), s.isRegular(g, k, sp.Hi.Value.Plus(1))
		if first && last {
			break
		}
		at := sp.Lo.Value
		if !first {
			sp = sp.From(at.Plus(1))
		} else {
			at, sp = sp.Hi.Value, sp.UpTo(sp.Hi.Value.Plus(-1))
		}
		if total = append(total, s.at(terms{f}, k, at)...); taken == mostTaken {
			s.Reached("an antidifference has more than %d poles at an end", mostTaken)
			return nil, nil
		}
	}
	s.RequireAtLeast(sp.Length())
	ends := s.gather(append(s.at(terms{g}, k, sp.Hi.Value.Plus(1)), s.at(terms{g}, k, sp.Lo.Value).neg()...))
	step.Inner, step.Ends, step.Outside = sp, ends.value(), total.value()
	total = s.gather(append(total, ends...))
	step.Right = total.value()
	s.steps = append(s.steps, step)
	if s.degree(g, k) == 0 {
		return total, nil
	}
	next := s.put(terms{g}, k, s.Ring.Var(k).Plus(1))[0]
	s.requireRegular(next, sp)
	for _, d := range s.terms(s.Align(atomsOf(g).Sub(atomsOf(next)), farthest)) {
		for _, t := range s.regular(term{next.c, next.gammas, nil}.mul(d), sp) {
			lower = append(lower, cell{t, sp})
		}
	}
	return total, lower
}

// isRegular reports whether t is regular at an index, for all large symbols.
func (s *solver) isRegular(t term, v int, at ring.Poly) bool {
	image, ok := t.put(s.Put(v, at))
	if !ok {
		return false
	}
	c := s.child()
	c.requireDenominator(t, s.Put(v, at))
	c.requireRegular(image)
	return !c.Stopped()
}

// byTerms adds the terms of a cell one by one, if at most so many are not 0.
func (s *solver) byTerms(c cell, most int) (total terms, ok bool) {
	if slices.ContainsFunc(c.atoms, func(a value.Atom) bool { return s.Moves(a, c.V) && (a.Kind != value.Polygamma || a.Roots != nil) }) {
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
