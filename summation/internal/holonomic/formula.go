package holonomic

import (
	"slices"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
)

// A formula is a function of the slots, with a value or a pole at each integer point.
type formula interface {
	free() slots
	// normal returns the normal form of a power of the formula, after a substitution. It is the value at each point
	// that meets the needs which it records. It raises a Pole error if there is none at the test point.
	normal(c cell, u substitution, exp int) element
}

// An expression is a sum of products.
type expression []product

// A product is a rational function times powers of formulas.
type product struct {
	coefficient ring.Frac
	parts       []part
}

// A part is a power of a formula.
type part struct {
	formula
	exp int
	// isTotal says that it has no pole. If another such part is 0, this one need not be looked at.
	isTotal bool
}

func (m *module) freeInExpression(e expression) (s slots) {
	for _, p := range e {
		s |= m.freeIn(p.coefficient)
		for _, x := range p.parts {
			s |= x.free()
		}
	}
	return s
}

// normal returns the normal form of an expression after a substitution.
func (c cell) normal(e expression, u substitution) (x element) {
	guard.Check(c.ctx)
	for _, p := range e {
		x = append(x, c.normalProduct(p, u)...)
	}
	return collect(x)
}

func (c cell) normalProduct(p product, u substitution) element {
	x := c.rational(c.substitute(p.coefficient, u))
	var factors []element
	for _, part := range p.parts {
		if !part.isTotal {
			factors = append(factors, part.normal(c, u, part.exp))
		}
	}
	// Beside a 0, the walls of the other factors do not cut the range.
	var all needs
	for _, part := range p.parts {
		if part.isTotal {
			own := c.fresh()
			y := part.normal(own, u, part.exp)
			if len(y) == 0 {
				c.require(*own.needs...)
				return nil
			}
			factors, all = append(factors, y), append(all, *own.needs...)
		}
	}
	c.require(all...)
	for _, y := range factors {
		x = c.mul(x, y)
	}
	return x
}

// A domain is 0 where an expression has a value, and has none elsewhere.
type domain struct {
	of    expression
	slots slots
}

func (m *module) domainOf(e expression) domain {
	for i := range e {
		e[i].parts = slices.DeleteFunc(e[i].parts, func(p part) bool { return p.isTotal })
	}
	return domain{e, m.freeInExpression(e)}
}

func (d domain) free() slots { return d.slots }

func (d domain) normal(c cell, u substitution, _ int) element {
	c.normal(d.of, u)
	return nil
}

// A power is a base to a form. As a generator its exponent is one slot.
type power struct {
	base     ring.Frac // is not 0
	exponent form
	isSign   bool
}

func (m *module) sign(exponent form) power { return power{m.int(-1).Frac(), exponent, true} }

func (p power) free() slots { return p.exponent.free() }

func (p power) normal(c cell, u substitution, exp int) element {
	return p.to(c.module, u.form(p.exponent).times(exp))
}

// to returns the base to another exponent.
func (p power) to(m *module, exponent form) element {
	var factors []factor
	for v, slope := range exponent.slopes {
		if p.exponent = variable(v); slope != 0 {
			factors = append(factors, factor{m.generator(generatorKey{kind: powerKind, offset: p.base.Num(), slot: v}, p), slope})
		}
	}
	return m.element(factors...).scale(p.base.Pow(exponent.constant))
}

// A choice is one expression where a form is ≥ 0. Elsewhere it is another, unless it has an obstacle.
type choice struct {
	test            form
	then, otherwise expression
	obstacle        *fault.Error
	slots           slots
}

func (m *module) newChoice(test form, then, otherwise expression, obstacle *fault.Error) choice {
	return choice{test, then, otherwise, obstacle, test.free() | m.freeInExpression(then) | m.freeInExpression(otherwise)}
}

func (x choice) free() slots { return x.slots }

func (x choice) normal(c cell, u substitution, exp int) element {
	if c.holds(u.form(x.test)) {
		return c.pow(c.normal(x.then, u), exp)
	} else if x.obstacle != nil {
		guard.Rethrow(x.obstacle)
	}
	return c.pow(c.normal(x.otherwise, u), exp)
}
