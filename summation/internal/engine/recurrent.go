package engine

import (
	"slices"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/inequality"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/product"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// This file is about the terms of sequences whose recurrence depends on the index. No reduction takes them.

// requireRecurrentTerms requires those of f to exist in the spans, and refuses one that does not for all large values of the symbols.
func (s *solver) requireRecurrentTerms(f ring.Sum, spans []value.Span) {
	for _, x := range s.tower.RecurrentTerms(f...) {
		q := x.Sequence
		within := func(margin ring.Poly, format string, at int) {
			if s.Feasibility(margin, spans...) == region.Never && s.MeetsZero(margin.Plus(1), nil, spans) {
				guard.Rethrow(s.Fault(fault.Pole, "the summand has a pole in the range, which is one of %v: "+format, x.Expr(), q.Name, at))
			}
			s.RequireAtLeast(margin, spans...)
		}
		within(x.Form.Plus(-q.Start), "the first term of %s is at %d", q.Start)
		if end, ends := q.End(); ends {
			within(x.Form.Neg().Plus(end-1), "the recurrence does not give %s(%d)", end)
		}
	}
}

// requireLeads requires of the parameters that the recurrences in use give all their terms.
func (s *solver) requireLeads() {
	for _, q := range s.tower.Recurrents() {
		for _, d := range q.Lead().At(q.Index, s.Ring.Var(0)).Irreducibles() {
			if !d.Has(0) {
				s.RequireNonzero(d)
			} else if s.HasParameter(d) {
				s.Exclude(d, value.Line(0).From(s.Int(q.Start)))
			}
		}
	}
}

// withRecurrentTerms adds c·f, in which such terms occur. It closes the sum if they are all in the
// constant c or if the range is short, and otherwise leaves it as it was written.
func (s *solver) withRecurrentTerms(c ring.Frac, f ring.Sum) (a Answer) {
	spans, whole, moving := s.Spans, f.Mul(c), s.tower.RecurrentTerms(s.withBodies(f)...)
	product.RequireDefined(s.Scope, whole, spans)
	d := s.child()
	switch {
	case len(moving) > 0:
		a.Value = d.everyTerm(f, spans)
	case s.holdsProducts(f):
		a = d.extended(s.Number(1, 1), f)
	default:
		a.Value = d.sum(f, spans)
	}
	if a.Value = s.Expand(a.Value.Scale(c), false); len(s.Factorials(c)) > 0 || s.work.hasProducts && len(moving) > 0 {
		a.Value = s.products.Finish(d.Scope, a.Value)
		product.RequireDefinedValue(d.Scope, a.Value)
	}
	switch outer := spans[len(spans)-1]; {
	case !d.Stopped() && !a.Value.HasOpenLimit() && !a.IsAsWritten:
		s.Adopt(d.Scope)
		return Answer{Value: a.Value}
	case !slices.ContainsFunc(spans, func(sp value.Span) bool { return !sp.IsFinite() }):
		if s.requireOrdered(whole, nil, spans); outer.Length().Constant().Sign() > 0 {
			s.RequireAtLeast(outer.Length().Plus(-1)) // the empty range is a case of its own
		}
	case len(moving) == 0:
		s.Adopt(d.Scope)
	default:
		s.Stop("the convergence of a series in %v was not decided", moving[0].Expr())
	}
	return Answer{IsAsWritten: true}
}

// everyTerm adds f term by term, if the spans have few points.
func (s *solver) everyTerm(f ring.Sum, spans []value.Span) value.Value {
	const fewTerms = 12
	most := manyTerms
	if s.HasSymbols(f, spans...) || slices.ContainsFunc(s.tower.Recurrents(), func(q *tower.Recurrent) bool { return len(q.Parameters()) > 0 }) {
		most = fewTerms
	}
	budget := most
	var add func(row value.Value, spans []value.Span) value.Value
	add = func(row value.Value, spans []value.Span) (total value.Value) {
		if len(spans) == 0 {
			return row
		}
		inner, outer := value.Outermost(spans)
		n, isShort := outer.Count(budget)
		if !isShort && outer.IsFinite() && outer.Length().IsRational() {
			return s.Reached("at most %d such terms are added one by one", most)
		} else if !isShort || len(s.Inners(f...)) > 0 {
			return s.Stop("the number of terms is not known")
		}
		if len(inner) == 0 {
			budget -= n
		}
		for i := 0; i < n && !s.Stopped(); i++ {
			at := outer.Lo.Value.Plus(i)
			if spans := s.Put(outer.V, at).Spans(inner...); !slices.ContainsFunc(spans, value.Span.IsEmpty) {
				total = total.Add(add(s.At(row, outer.V, at), spans))
			}
		}
		return total
	}
	return add(s.Expand(value.Rational(f...), false), spans)
}

// requireOrdered requires that none of the spans, and no range of an inner sum of f, is reversed.
func (s *solver) requireOrdered(f ring.Sum, around, spans []value.Span) {
	all := slices.Concat(spans, around)
	for i, sp := range spans {
		if !sp.IsFinite() {
			s.Stop("the convergence of the series over %s was not decided", s.Ring.Name(sp.V))
			return
		}
		length, isBounded := value.Least(sp.Length(), all[i+1:]...)
		if !sp.Lo.Value.Raw().IsIntegral() && !sp.Hi.Value.Raw().IsIntegral() { // rounding may take a term off each end
			length = length.Plus(-1)
		}
		if isBounded {
			s.RequireAtLeast(inequality.Primitive(length))
		} else {
			s.RequireAtLeast(sp.Length(), all[i+1:]...)
		}
	}
	for _, v := range s.Inners(f...) {
		x := s.Variable(v).(*value.Inner)
		s.requireOrdered(x.Body, all, []value.Span{x.Span})
	}
}

// zerosOfRecurrent looks for those of a polynomial in such terms among the first of them. It knows of no others.
func zerosOfRecurrent(t *tower.Tower, d ring.Poly) (z region.Zeros) {
	const searched = 12
	terms := t.RecurrentTerms(d.Frac())
	form, variables := terms[0].Form, terms[0].Form.Variables()
	i := slices.IndexFunc(variables, func(v int) bool { return form.Derivative(v).Pow(2).IsOne() })
	for j := 0; j < searched && i >= 0; j++ {
		line := form.Plus(-terms[0].Sequence.Start - j)
		u := t.Put(variables[i], t.Ring.Var(variables[i]).Sub(line.Mul(form.Derivative(variables[i]))))
		isDefined := !slices.ContainsFunc(terms, func(x tower.RecurrentTerm) bool {
			n, isNumber := u.Linear(x.Form).Small(tower.Reach)
			end, ends := x.Sequence.End()
			return !isNumber || n < x.Sequence.Start || ends && n >= end
		})
		if isDefined && u.Poly(d).IsZero() {
			z.Lines = append(z.Lines, line)
		}
	}
	return z
}
