package holonomic

import (
	"errors"
	"math/big"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/ore"
)

// terms are the exact values of an expression in slot 0, whose operator holds from a number on.
type terms struct {
	*converter
	expression expression
	operator   ore.Operator
	from       int
	known      map[int]exact
}

// An exact value is an element without slots, unless the formula has a pole.
type exact struct {
	element
	isPole bool
}

// at returns one. It runs the recurrence if that gives the value, and otherwise adds up the sums.
func (s *terms) at(n int) exact {
	if x, ok := s.known[n]; ok {
		return x
	}
	if first := n - s.operator.Order(); first >= s.from && s.hasWindow(first, n) {
		if lead := s.coefficient(s.operator.Lead(), first); !s.foreign(lead).IsZero() {
			s.known[n] = exact{}
			rest, _ := s.apply(s.operator, first)
			s.known[n] = exact{element: rest.scale(lead.Inv().Neg())}
			return s.known[n]
		}
	}
	s.known[n] = s.valueOf(s.expression, n)
	return s.known[n]
}

func (m *module) valueOf(e expression, n int) exact {
	return m.evaluate(n, func(c cell, u substitution) element { return c.normal(e, u) })
}

// evaluate takes a normal form with a number for slot 0.
func (m *module) evaluate(n int, normal func(cell, substitution) element) exact {
	x, err := guard.Try(func() element { return normal(m.cell(0), identity(m.slots).with(0, number(n))) })
	if !errors.Is(err, fault.Pole) {
		guard.Rethrow(err)
	}
	return exact{x, err != nil}
}

func (s *terms) hasWindow(first, end int) bool {
	for n := first; n < end; n++ {
		if _, ok := s.known[n]; !ok {
			return false
		}
	}
	return true
}

func (s *terms) coefficient(c ring.Frac, n int) ring.Frac { return c.Num().At(0, s.int(n)).Frac() }

// apply returns the value of an operator with polynomial coefficients on the terms from n on, unless one is a pole.
func (s *terms) apply(l ore.Operator, n int) (total element, ok bool) {
	for i, c := range l.C {
		x := s.at(n + i)
		if x.isPole {
			return nil, false
		}
		total = append(total, x.scale(s.coefficient(c, n))...)
	}
	return collect(total), true
}

// isZero reports whether an element without slots is seen to be 0.
func (x *converter) isZero(e element) bool {
	v, _ := x.value(e)
	return len(v) == 0
}

// satisfy reports whether the terms from n on have values that an operator takes to 0.
func (s *terms) satisfy(l ore.Operator, n int) bool {
	x, ok := s.apply(l, n)
	return ok && s.isZero(x)
}

// downFrom returns the least number ≥ 0 such that a statement holds from there up to n − 1. It goes back only so far.
func downFrom(n int, holds func(n int) bool) int {
	const furthest = 400
	for last := max(0, n-furthest); n > last && holds(n-1); {
		n--
	}
	return n
}

// pastRoots returns the least n ≥ 0 above all integer roots of a polynomial, for generic parameters.
func (x *converter) pastRoots(p ring.Frac) (past int) {
	const furthest = 5000
	t, n := x.tower, x.symbols[0]
	folded := x.foreign(p)
	if folded.IsZero() {
		guard.Raise(fault.Unsupported, "the leading coefficient of the recurrence is 0 for these constants")
	}
	for _, d := range folded.Num().Irreducibles() {
		if !t.IsGeneric(d) {
			guard.Raise(fault.Unsupported, "it was not decided where %v is 0", t.Expr(d.Frac()))
		} else if t.IsLinear(d) && d.Has(n) && len(d.Variables()) == 1 {
			if root := new(big.Rat).Quo(d.Neg().Constant(), d.Lead(n).Constant()); root.IsInt() && root.Sign() >= 0 {
				within(int(min(root.Num().Int64(), largest)), furthest, "a root of the leading coefficient")
				past = max(past, int(root.Num().Int64())+1)
			}
		}
	}
	return past
}
