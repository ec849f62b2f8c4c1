package factorial

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/inequality"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/hypergeometric"
	"github.com/ratsum/ratsum/summation/internal/ore"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// highestOrder is that of a telescoper with a sequence, and of one that is multiplied by
// another. Their coefficients swell quickly beyond it.
const highestOrder = 4

// mostTerms is the most in the numerator of what one telescoper leaves for the next.
const mostTerms = 500

// An equation says that the operator takes a sequence to right at each N where all the
// forms of where are ≥ 0. The function at returns one of its values, in the given solver.
type equation struct {
	ore.Operator
	right terms
	where inequality.System
	at    func(s *solver, n ring.Poly) terms
	index int // a variable that is free for a further sum
}

// byRecurrences closes finite cells by solving their recurrences: each by itself, and then the rest together.
func (s *solver) byRecurrences(cells []cell) (total terms, open []cell) {
	for _, c := range cells {
		// What does not move with the index takes no part.
		constant := term{c: s.Number(1, 1)}
		c.atoms = slices.DeleteFunc(slices.Clone(c.atoms), func(a value.Atom) bool {
			if !s.Moves(a, c.V) {
				constant.atoms = append(constant.atoms, a)
			}
			return !s.Moves(a, c.V)
		})
		if more, ok := s.byRecurrence([]cell{c}); ok {
			total = append(total, more.mul(constant)...)
		} else if more, ok := s.byMonomials(c); ok {
			total = append(total, more.mul(constant)...)
		} else {
			open = append(open, cell{c.mul(constant), c.Span})
		}
	}
	if len(open) > 1 {
		if more, ok := s.byRecurrence(open); ok {
			return append(total, more...), nil
		}
	}
	return total, open
}

// byMonomials closes a cell that is a polynomial in some integers, one coefficient at a time. In a
// telescoper of the whole, those integers would stand in a leading coefficient whose zeros are not known.
func (s *solver) byMonomials(c cell) (total terms, ok bool) {
	free := slices.DeleteFunc(c.c.Num().Variables(), func(v int) bool {
		return v == c.V || v >= s.Integers || c.Has(v) || isCoupled(c, v)
	})
	monomials := c.c.Monomials(free)
	if len(monomials) < 2 {
		return nil, false
	}
	ok = s.try(func(d *solver) {
		for _, m := range monomials {
			one := term{m.Coefficient, c.gammas, c.atoms}
			total = append(total, d.closedSum(terms{one}, c.Span, true).scale(s.Ring.Monomial(free, m.Exponents))...)
		}
	})
	return total, ok
}

func (s *solver) byRecurrence(cells []cell) (total terms, ok bool) {
	const deepest = 3
	for _, n := range s.symbols(cells) {
		if s.depth >= deepest {
			s.NoteLimit("recurrences would be nested more than %d deep", deepest)
		} else if s.try(func(c *solver) {
			c.depth++
			if e := c.recurrence(cells, n); !c.Stopped() {
				total = c.solve(e)
			}
		}) {
			return total, true
		}
	}
	return nil, false
}

// symbols returns the integers in which the cells may have a recurrence: those that
// move with the index in some term. Those of the bounds come first. There are none if a cell is too wide.
func (s *solver) symbols(cells []cell) []int {
	if slices.ContainsFunc(cells, cell.isTooWide) {
		s.NoteLimit("two factorials are %d or more apart", hypergeometric.MaxDegree)
		return nil
	}
	var ofBounds, others []int
	for v := range s.Integers {
		if slices.ContainsFunc(cells, func(c cell) bool { return c.V == v }) || !slices.ContainsFunc(cells, func(c cell) bool { return isCoupled(c, v) }) ||
			slices.ContainsFunc(cells, func(c cell) bool { return !s.canShift(c.term, v) }) {
			continue
		}
		if slices.ContainsFunc(cells, func(c cell) bool { return c.Has(v) }) {
			ofBounds = append(ofBounds, v)
		} else {
			others = append(others, v)
		}
	}
	return append(ofBounds, others...)
}

// isCoupled reports whether v occurs together with the index in a factor of the term.
func isCoupled(c cell, v int) bool {
	both := func(p ring.Poly) bool { return p.Has(v) && p.Has(c.V) }
	return slices.ContainsFunc(c.gammas, func(g gamma) bool { return both(g.z) }) ||
		slices.ContainsFunc(c.c.Den(), func(d ring.Power) bool { return both(d.Base) }) ||
		slices.ContainsFunc(c.atoms, func(a value.Atom) bool { return both(a.Arg.Num()) })
}

// recurrence returns one in n for the sum of finite cells. It requires nothing of s, but may stop it.
func (s *solver) recurrence(cells []cell, n int) equation {
	e := equation{Operator: s.telescoper(cells, n), index: cells[0].V}
	if s.Stopped() {
		return e
	}
	d := s.child()
	for sp, row := range bySpan(cells) {
		e.right = append(e.right, d.image(e.Operator, row, sp)...)
	}
	e.right = d.gather(d.aligned(e.right))
	e.where, s.steps = d.Required(), append(s.steps, d.steps...)
	s.StopAt(d.Obstacle())
	e.at = func(s *solver, at ring.Poly) (total terms) {
		for sp, row := range bySpan(cells) {
			total = append(total, s.closedSum(s.put(row, n, at), s.Put(n, at).Spans(sp)[0], true)...)
		}
		return s.gather(total)
	}
	e.at = memoized(e.at)
	return e
}

// memoized returns a function that finds each value once. The solver that asks gets its requirements each time.
func memoized(at func(*solver, ring.Poly) terms) func(*solver, ring.Poly) terms {
	type known struct {
		scope *region.Scope
		total terms
	}
	values := map[ring.Poly]known{}
	return func(s *solver, n ring.Poly) terms {
		if s.Stopped() {
			return nil
		}
		if _, ok := values[n]; !ok {
			c := s.child()
			values[n] = known{c.Scope, at(c, n)}
		}
		s.Attach(values[n].scope)
		return values[n].total
	}
}

// telescoper returns an operator in n that takes each term to a difference in the index, but for lower degrees in its other atoms.
func (s *solver) telescoper(cells []cell, n int) ore.Operator {
	l := ore.New(n, s.Int(1))
	for _, c := range cells {
		parts, ok := s.parts(c.term, n, c.V)
		if !ok {
			s.Stop("the summand is no sum of hypergeometric terms")
		}
		for _, g := range c.gammas {
			if !s.IsInteger(g.z.Derivative(n).Frac()) {
				s.wantClassOf(g.z.Derivative(n).Mul(s.Ring.Var(n)))
			}
		}
		for _, p := range parts {
			if s.budget--; s.budget < 0 {
				s.Reached("more than %d telescopers would be needed", mostTelescopers)
			}
			if s.Stopped() {
				return l
			}
			f := l.OnMultiple(p.rational, p.quotient(n))
			switch {
			case l.Order() > highestOrder && !f.IsZero():
				s.Reached("a telescoper of order above %d would have to be multiplied by another", highestOrder)
			case l.Order() > 0 && f.Num().Len() > mostTerms:
				s.Reached("a telescoper leaves more than %d terms for the next", mostTerms)
			case !f.IsZero():
				l, _ = s.telescoperOf(p, f, n, c.V).Mul(l).Primitive()
			}
		}
	}
	if s.number != nil && l.Order() > highestGeneralOrder {
		s.Reached("with a symbol for a large number, the telescoper has an order above %d", highestGeneralOrder)
	}
	return l
}

// telescoperOf returns the least one of f·H that has no X.
func (s *solver) telescoperOf(p part, f ring.Frac, n, k int) ore.Operator {
	found := p.multiple(f).Telescope(s.Ctx, n, k, hypergeometric.Coefficients, func(string) {})
	l, ok := ore.New(n, found.Coefficients...), found.Obstacle == nil
	if ok && p.block != nil && l.Order()*p.block.Order() > highestOrder {
		s.Reached("the orders of the telescoper and of a sequence multiply to more than %d", highestOrder)
		ok = false
	} else if ok && p.block != nil {
		l, ok = s.extension(p.block).Descend(s.Ctx, l)
	}
	if !ok {
		s.Stop("no telescoper was found")
		return ore.New(n, s.Int(1))
	}
	return l
}

// image applies a telescoper to the sum of a row over a span.
func (s *solver) image(l ore.Operator, row terms, sp value.Span) (right terms) {
	const mostOutside = 64
	k, n := sp.V, s.Ring.Var(l.N)
	low, lowOK := sp.Lo.Value.Derivative(l.N).Mul(s.Int(l.Order())).Small(mostOutside)
	high, highOK := sp.Hi.Value.Derivative(l.N).Mul(s.Int(l.Order())).Small(mostOutside)
	if !lowOK || !highOK {
		s.Reached("a bound moves by more than %d within a recurrence", mostOutside)
		return nil
	}
	inner := sp.From(sp.Lo.Value.Plus(max(low, 0))).UpTo(sp.Hi.Value.Plus(min(high, 0)))
	s.RequireAtLeast(inner.Length())
	var combined terms
	for i, c := range l.C {
		shifted, own := s.put(row, l.N, n.Plus(i)), s.Shift(l.N, i).Spans(sp)[0]
		for _, t := range shifted {
			s.requireRegular(t, own)
		}
		shifted = shifted.scale(c)
		combined = append(combined, shifted...)
		for _, outside := range []value.Span{own.UpTo(inner.Lo.Value.Plus(-1)), own.From(inner.Hi.Value.Plus(1))} {
			count, _ := outside.Count(mostOutside)
			for j := range count {
				right = append(right, s.at(shifted, k, outside.Lo.Value.Plus(j))...)
			}
		}
	}
	var cells []cell
	for _, t := range s.aligned(combined) {
		cells = append(cells, cell{t, inner})
	}
	before, outside := len(s.steps), s.gather(right)
	inside := s.requireClosed(s.sumCells(cells, true))
	right = s.gather(slices.Concat(outside, inside))
	step := Step{Summand: row.value(), Span: sp, Inner: inner, N: l.N, Number: s.number, Operator: l.C, Ends: inside.value(), Outside: outside.value(), Right: right.value()}
	if len(s.steps) == before+1 && s.degree(row[0], k) == 0 { // the two steps read best as one
		own := s.steps[before]
		step.Certificate, step.Inner, step.Ends, s.steps = own.Certificate, own.Inner, own.Ends, s.steps[:before]
		step.Outside = s.gather(append(outside, s.terms(own.Outside)...)).value()
	}
	s.steps = append(s.steps, step)
	return right
}
