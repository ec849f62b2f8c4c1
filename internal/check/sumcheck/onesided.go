package sumcheck

import (
	"maps"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/check/numeric"
	"github.com/ratsum/ratsum/internal/kernel/guard"
)

// This file runs the recurrences that only hold from the initial values on.

// normalForm returns the recurrence with its terms apart, and with the offset 0 for the first of them.
func (s *sequence) normalForm() Recurrence {
	origin := s.at.with(s.Index, new(big.Int))
	parts := map[int]expr.Expr{}
	offsetOf := func(e *expr.Call) int { return position(s.name, []*big.Rat{origin.Exact(e.Args[0])}) }
	expr.Walk(s.Recurrence, func(e expr.Expr) bool {
		if call, ok := e.(*expr.Call); ok && call.Name == s.name {
			c := s.coefficient(s.Recurrence, func(other *expr.Call) bool { return offsetOf(other) == offsetOf(call) })
			if !s.at.field.Value(c, s.general(c)).IsZero() {
				parts[offsetOf(call)] = c
			}
		}
		return true
	})
	offsets := slices.Sorted(maps.Keys(parts))
	moved := map[string]expr.Expr{s.Index: difference(expr.NewSymbol(s.Index), expr.NewInt(int64(offsets[0])))}
	r := Recurrence{In: s.Index, Right: expr.Substitute(expr.NewNeg(s.withoutOwn(s.Recurrence)), moved)}
	for j := offsets[0]; j <= offsets[len(offsets)-1]; j++ {
		if parts[j] == nil {
			parts[j] = expr.NewInt(0)
		}
		r.Coefficients = append(r.Coefficients, expr.Substitute(parts[j], moved))
	}
	return r
}

// withoutOwn returns e with 0 for the sequence's own terms.
func (s *sequence) withoutOwn(e expr.Expr) expr.Expr {
	return expr.Replace(e, func(e expr.Expr) expr.Expr {
		if call, ok := e.(*expr.Call); ok && call.Name == s.name {
			return expr.NewInt(0)
		}
		return nil
	})
}

// coefficient returns that of a term in a formula which is linear in the sequence.
func (s *sequence) coefficient(e expr.Expr, isTerm func(*expr.Call) bool) expr.Expr {
	is := func(e expr.Expr) bool { call, ok := e.(*expr.Call); return ok && call.Name == s.name && isTerm(call) }
	if !contains(e, is) {
		return expr.NewInt(0)
	}
	total := &expr.Add{}
	switch e := e.(type) {
	case *expr.Neg:
		return expr.NewNeg(s.coefficient(e.X, isTerm))
	case *expr.Div:
		return expr.NewDiv(s.coefficient(e.Num, isTerm), s.withoutOwn(e.Den))
	case *expr.Add:
		for _, term := range e.Terms {
			total.Terms = append(total.Terms, s.coefficient(term, isTerm))
		}
	case *expr.Mul:
		for i, factor := range e.Factors {
			if contains(factor, is) {
				others := s.withoutOwn(&expr.Mul{Factors: slices.Concat(e.Factors[:i], e.Factors[i+1:])})
				total.Terms = append(total.Terms, expr.NewMul(others, s.coefficient(factor, isTerm)))
			}
		}
	default:
		if !is(e) {
			guard.Raise(fault.Unsupported, "the recurrence of %s is not written as a linear one", s.name)
		}
		return expr.NewInt(1)
	}
	return total
}

// forward returns the n-th term, which is not known yet.
func (s *sequence) forward(n int) numeric.Number {
	const mostKept = 20_000
	if n < s.first {
		guard.Raise(fault.Pole, "%s has no term at %d: its first is at %d", s.name, n, s.first)
	}
	r, f := s.normal, s.at.field
	order := len(r.Coefficients) - 1
	next, known := n, 0 // the nearest term that follows so many known ones
	for ; known < order; known++ {
		if _, ok := s.terms[next-known-1]; !ok {
			next, known = next-known-1, -1
		}
	}
	for ; next <= n; next++ {
		if _, ok := s.terms[next]; ok {
			continue
		}
		if len(s.terms) > mostKept {
			guard.Raise(fault.Limit, "at most %d terms of %s are computed one by one", mostKept, s.name)
		}
		if n-next > nearby && next > s.last && s.jump(next-order, n+1-order) {
			break
		}
		env := s.at.with(s.Index, big.NewInt(int64(next-order))).env
		rest, lead := f.Value(r.Right, env), f.Value(r.Coefficients[order], env)
		if lead.IsZero() {
			guard.Raise(fault.Pole, "the recurrence does not give %s(%d)", s.name, next)
		}
		for j, c := range r.Coefficients[:order] {
			rest = f.Sub(rest, f.Mul(f.Value(c, env), s.terms[next-order+j]))
		}
		s.terms[next] = f.Quo(rest, lead)
	}
	return s.terms[n]
}

// jump finds the terms from one position on from those at an earlier one, if all on the way are fractions.
func (s *sequence) jump(from, to int) bool {
	if to-from > mostSteps {
		guard.Raise(fault.Limit, "a term of %s is too far out to compute: the limit is %d steps", s.name, mostSteps)
	}
	var values []*big.Rat
	for j := range len(s.normal.Coefficients) - 1 {
		values = append(values, s.terms[from+j].Rat())
	}
	if len(values) > 0 && !slices.Contains(values, nil) {
		for j, x := range s.at.advance(s.normal, values, from, to) {
			s.terms[to+j] = numeric.Rat(x)
		}
	}
	_, ok := s.terms[to+len(values)-1]
	if !ok {
		s.last = to + len(values) // so that it is not tried again
	}
	return ok
}
