package engine

import (
	"slices"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// Element returns f as an element of the difference ring, for large values of the indices, of which the first
// is that of the ring. A finite inner sum stays as it is, unless its terms depend on that index.
func Element(t *tower.Tower, f ring.Sum, indices ...int) value.Value {
	const large = 100
	for _, v := range t.Adjoined() {
		if x, ok := t.Variable(v).(tower.RecurrentTerm); ok && t.HasIndex(x.Form) {
			guard.Raise(fault.Unsupported, "%v is not reduced: the coefficients of its recurrence are not constant", x.Expr())
		}
	}
	if s := newWork(t).begin(region.New(t.Algebra, nil, nil).Scope()); len(t.Frees(s.withBodies(f)...)) > 0 {
		var positive []value.Span
		for _, v := range indices {
			positive = append(positive, value.Line(v).From(t.Int(1)))
		}
		f = s.work.begin(region.New(t.Algebra, positive, s.work.zeros).Scope()).inFreeGenerators(f, positive)
	}
	if refuseRoundedIndices(t, f, nil); len(t.Inners(f...)) == 0 {
		return withoutLimits(t.Expand(value.Rational(f...), false), func(value.Atom) bool { return true })
	}
	spans := make([]value.Span, len(indices))
	for i, v := range indices {
		spans[i] = value.Line(v).From(t.Int(large))
	}
	w := newWork(t)
	w.keepsSum = func(x *value.Inner) bool {
		return x.Span.IsFinite() && !t.Involves(value.Rational(x.Body...), indices[0])
	}
	s := w.begin(region.New(t.Algebra, spans, w.zeros).Scope())
	s.work.hasProducts = s.holdsProducts(f)
	s.requireInner(f, spans)
	c := s.child(spans...)
	x := c.withInnerSums(f)
	if s.StopAt(c.Obstacle()); s.Stopped() {
		guard.Rethrow(s.withLimits(s.Obstacle()))
	}
	return withoutLimits(x, func(value.Atom) bool { return true })
}

// keptSum returns an inner sum as it stands, but with its constant sums in front, since the ring
// cannot divide by those. Its gammas are taken at their arguments, unless those are always poles.
func (s *solver) keptSum(x *value.Inner) (total value.Value) {
	body := withoutLimits(s.withInnerSums(x.Body), func(a value.Atom) bool {
		z := a.Arg.Num()
		return !s.MayBeInteger(z) || z.IsRational() && z.Sign() > 0 || slices.ContainsFunc(z.Variables(), func(v int) bool { return z.Derivative(v).Sign() > 0 })
	})
	isConstant := func(a value.Atom) bool { return a.IsSum() && !s.Moves(a, x.Span.V) }
	var constants [][]value.Atom
	var bodies []value.Value
	for _, t := range body {
		own := slices.DeleteFunc(slices.Clone(t.Atoms), func(a value.Atom) bool { return !isConstant(a) })
		i := slices.IndexFunc(constants, func(other []value.Atom) bool { return slices.EqualFunc(own, other, value.Atom.Equal) })
		if i < 0 {
			i, constants, bodies = len(constants), append(constants, own), append(bodies, nil)
		}
		bodies[i] = append(bodies[i], value.Term{Coefficient: t.Coefficient, Atoms: slices.DeleteFunc(t.Atoms, isConstant)})
	}
	for i, own := range bodies {
		total = total.Add(s.Explicit(own, x.Span).Times(constants[i]...))
	}
	return total
}

// withoutLimits takes some of the gammas of x at their arguments, and not in the limit.
func withoutLimits(x value.Value, isTaken func(value.Atom) bool) value.Value {
	x = slices.Clone(x)
	for i := range x {
		x[i].Atoms = slices.Clone(x[i].Atoms)
		for j, a := range x[i].Atoms {
			x[i].Atoms[j].IsLimit = a.IsLimit && !isTaken(a)
		}
	}
	return x
}
