package holonomic

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A sequence has Σ coefficients[i](x)·S(x + i) = right(x) for x ≥ start, where slot 0 stands for x.
type sequence struct {
	coefficients []ring.Frac
	right        ring.Frac
	start        int
	isTwoSided   bool // the recurrence holds below the start too
	// value returns a term, and written one at a form as the rest of the program knows it.
	value   func(x int) ring.Frac
	written func(x ring.Poly) ring.Frac
}

// A termOf is a sequence at a form.
type termOf struct {
	*sequence
	form
}

// normal writes a term in as many consecutive ones as the order is.
func (t termOf) normal(c cell, u substitution, exp int) element {
	x, order := u.form(t.form), len(t.coefficients)-1
	switch {
	case x.isConstant():
		return c.pow(c.rational(t.value(x.constant)), exp)
	case !t.isTwoSided && !c.holds(x.plus(-t.start)):
		raisePole()
	}
	key := generatorKey{kind: termKind, argument: x.homogeneous(), sequence: t.sequence}
	first := x
	if distance := x.constant - t.start; max(distance, -distance) <= value.Reach { // as a textbook has it
		first.constant = t.start
	}
	first = c.generator(key, termOf{t.sequence, first}).formula.(termOf).form
	if !t.isTwoSided {
		c.require(first.plus(-t.start))
	}
	window := make([]element, order, order+1)
	for key.order = range order {
		window[key.order] = c.element(factor{c.generator(key, termOf{t.sequence, first.plus(key.order)}), 1})
	}
	within(max(x.constant-first.constant, first.constant-x.constant), mostSteps, "the distance of two terms of a sequence")
	for x.constant < first.constant {
		first = first.plus(-1)
		window = t.solve(c, first, slices.Insert(window, 0, nil), 0)[:order]
	}
	for ; x.constant > first.constant+order; first = first.plus(1) {
		window = t.solve(c, first, append(window, nil), order)[1:]
	}
	if x.constant == first.constant+order {
		window = t.solve(c, first, append(window, nil), order)
	}
	return c.pow(window[x.constant-first.constant], exp)
}

// solve fills in the one unknown among the terms of the recurrence at x.
func (s *sequence) solve(c cell, x form, terms []element, unknown int) []element {
	u := identity(c.slots).with(0, x)
	rest := c.rational(c.substitute(s.right, u))
	for i, t := range terms {
		rest = append(rest, t.scale(c.substitute(s.coefficients[i], u).Neg())...)
	}
	terms[unknown] = collect(rest).scale(c.substitute(s.coefficients[unknown].Inv(), u))
	return terms
}

// A polygamma is the antidifference Tₛ of 1/zˢ at an argument. It is a generator only at constants.
type polygamma struct {
	argument
	order int
}

func (p polygamma) normal(c cell, u substitution, exp int) element {
	z, first := p.at(c.module, u), form{}
	if z.isInteger() {
		if first = number(1); !c.holds(z.sub(point{first, z.offset}).form) {
			raisePole()
		}
	}
	index := z.free().top() + 1
	steps := func(from, to form) element {
		body := c.ring.Var(index).Add(z.offset).Frac().Pow(-p.order)
		return c.newSum(expression{{coefficient: body}}, index, whole(from), whole(to.plus(-1))).add(c, identity(c.slots))
	}
	start := c.generator(generatorKey{kind: polygammaKind, offset: z.offset, order: p.order}, polygamma{argument{first, 1, z.offset}, p.order})
	return c.pow(collect(slices.Concat(c.element(factor{start, 1}), steps(first, z.form), steps(z.form, first).neg())), exp)
}
