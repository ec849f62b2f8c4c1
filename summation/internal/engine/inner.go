package engine

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/product"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// This file is about the sums that stand in a summand.

// withBodies returns the pieces of f, and then those of the summands of its inner sums.
func (s *solver) withBodies(f ring.Sum) ring.Sum {
	for _, v := range s.Inners(f...) {
		f = slices.Concat(f, s.withBodies(s.Variable(v).(*value.Inner).Body))
	}
	return f
}

// requireInner requires the terms of the inner sums of f to be defined in the spans, and refuses those that are not.
func (s *solver) requireInner(f ring.Sum, spans []value.Span) {
	for _, v := range s.Inners(f...) {
		x := s.Variable(v).(*value.Inner)
		all := append([]value.Span{x.Span}, spans...)
		own := s.Over(all, func(scope *region.Scope) {
			c := s.in(scope)
			body := slices.Concat(x.Body, c.freeDomain(x.Body, all))
			poles, _ := body.Poles()
			c.requireRecurrentTerms(body, all)
			c.RefusePoles(poles)
			for _, d := range poles {
				c.ExcludePole(d)
			}
			for _, a := range s.Polygammas(body...) {
				c.requireRegularSummand(a)
			}
			product.RequireDefined(c.Scope, body, all)
		})
		s.Adopt(own)
		s.requireInner(x.Body, all)
	}
}

// withInnerSums returns f as a value, with its inner sums solved.
func (s *solver) withInnerSums(f ring.Sum) value.Value {
	variables := s.Inners(f...)
	if len(variables) == 0 || s.Stopped() {
		return s.Expand(value.Rational(f...), false)
	}
	sums := make([]value.Value, len(variables))
	for i, v := range variables {
		if x := s.Variable(v).(*value.Inner); x.Multiplies {
			sums[i] = product.OverSpan(s.tower, s.Scope, x.Body.Join(s.Ring), x.Span)
			continue
		} else if s.work.keepsSum != nil && s.work.keepsSum(x) {
			sums[i] = s.keptSum(x)
			continue
		} else if !s.IsVoid(x.Span, s.Outer...) {
			sums[i] = s.sum(x.Body, []value.Span{x.Span})
		}
		if sums[i] = s.Align(sums[i], value.Reach); s.work.hasProducts {
			sums[i] = s.products.Finish(s.Scope, sums[i])
		}
	}
	var total value.Value
	for _, piece := range f {
		row := value.Rational(s.Number(1, 1))
		for _, d := range piece.Den() {
			if !slices.ContainsFunc(variables, d.Base.Has) || s.Stopped() {
				continue
			}
			divisor := s.Enter(s.Evaluate(d.Base.Frac(), variables, sums))
			if divisor.IsZero() || slices.ContainsFunc(s.Atoms(divisor), func(v int) bool { a, _ := s.Entered(v); return a.Kind == value.Gamma || a.Kind == value.Factors }) {
				return s.Stop("the divisor %v is 0, or has binomials or factorials", s.Expr(d.Base.Frac()))
			}
			piece, row = piece.Without(d.Base), row.Scale(divisor.Pow(-d.Exp))
		}
		total = total.Add(row.Mul(s.Evaluate(piece, variables, sums)))
	}
	return s.Expand(total, false).Map(s.Fold).Collect()
}

// holdsProducts reports whether a binomial, a factorial or a product stands in f, or in its inner sums.
func (s *solver) holdsProducts(f ring.Sum) bool {
	f = s.withBodies(f)
	return len(s.Factorials(f...)) > 0 || slices.ContainsFunc(s.Inners(f...), func(v int) bool { return s.Variable(v).(*value.Inner).Multiplies })
}

// isSum reports whether variable v stands for a sum with an integer symbol.
func isSum(t *tower.Tower, v int) bool {
	_, isEntered := t.Entered(v)
	_, isInner := t.Variable(v).(*value.Inner)
	return (isEntered || isInner) && !t.Variable(v).Argument().IsZero()
}

// dividesBySum reports whether a sum that moves with v is still a variable of f, as it is in a denominator.
func (s *solver) dividesBySum(f ring.Sum, v int) bool {
	return slices.ContainsFunc(s.Moving(v, f...), func(w int) bool { return isSum(s.tower, w) })
}

// zerosOfSums returns those of a polynomial in sums. It looks where they have few terms. If all its terms have
// one sign and are products of harmonic sums that do not alternate, there are no others.
func zerosOfSums(t *tower.Tower, d ring.Poly) (z region.Zeros) {
	var terms []ring.Poly
	z.Complete = region.HasLikeSigns(d)
	for _, v := range d.Variables() {
		if v < t.Integers {
			z.Provided = append(z.Provided, t.Ring.Var(v).Plus(-1))
			continue
		} else if v <= t.Far {
			z.Complete = false
			continue
		}
		a, _ := t.Entered(v)
		if x, isInner := t.Variable(v).(*value.Inner); isInner && x.Span.IsFinite() {
			terms = append(terms, x.Span.Length())
		} else if n, ok := a.Terms(); ok {
			terms = append(terms, n)
		}
		z.Complete = z.Complete && a.Kind == value.Harmonic && slices.Min(a.Word.Indices()) > 0
	}
	for _, n := range terms {
		variables := n.Variables()
		i := slices.IndexFunc(variables, func(v int) bool { return n.Derivative(v).Pow(2).IsOne() })
		if z.Complete && len(terms) > 1 && d.Constant().Sign() == 0 {
			z.Provided = append(z.Provided, n.Plus(-1))
		} else if z.Complete && d.Len() == 1 {
			z.Lines = append(z.Lines, n)
		}
		for count := 0; count <= value.Reach && i >= 0 && !z.Complete; count++ {
			k := t.Ring.Var(variables[i])
			if at := k.Sub(n.Plus(-count).Mul(n.Derivative(variables[i]))); t.Put(variables[i], at).Poly(d).IsZero() {
				z.Lines = append(z.Lines, n.Plus(-count))
			}
		}
	}
	if z.Complete && len(terms) == 1 && d.Len() > 1 && d.Constant().Sign() == 0 {
		z.Provided = append(z.Provided, terms[0].Plus(-1))
	}
	return z
}

// InGammas returns a product whose answer is closed in the gammas that a sum would have for it, if its factor is rational.
func InGammas(t *tower.Tower, a Answer, f ring.Sum, sp value.Span) (value.Value, bool) {
	if a.Half() != nil || !sp.IsFinite() || len(t.Moving(sp.V, f...)) > 0 {
		return nil, false
	}
	s := newWork(t).begin(a.Child())
	x := s.products.Finish(s.Scope, s.Expand(product.OverSpan(t, s.Scope, f.Join(t.Ring), sp), false))
	if s.Stopped() {
		return nil, false
	}
	a.Adopt(s.Scope)
	return x, true
}
