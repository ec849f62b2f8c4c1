package factorial

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/inequality"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/polygamma"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A Recurrence says that Σ Coefficients[i]·S(N + i) = Right for all N ≥ From. The Initial
// values S(From), S(From + 1), … determine the rest.
type Recurrence struct {
	N, From      int
	Coefficients []ring.Poly
	Right        value.Value
	Initial      []value.Value
}

// A Sample returns the value of the whole sum with a number for one of its symbols.
type Sample func(s *region.Scope, n int, at ring.Poly) value.Value

// Recurrence looks for one of a value with finite explicit sums, which holds where the
// inequalities do. It starts as early as the domain allows, if the sampled values agree.
func (c *Class) Recurrence(outside *region.Scope, x value.Value, where, domain inequality.System, sample Sample) (r *Recurrence) {
	s := c.solver(outside)
	var closed terms
	var cells []cell
	where = s.also(where, func(d *solver) {
		for _, t := range d.terms(x) {
			i := slices.IndexFunc(t.atoms, func(a value.Atom) bool { return a.Sum != nil })
			if i < 0 {
				closed = append(closed, t)
				continue
			}
			sum := t.atoms[i].Sum
			if t.atoms = slices.Concat(t.atoms[:i], t.atoms[i+1:]); !sum.Span.IsFinite() {
				d.Stop("a series has no recurrence")
			}
			for _, u := range d.terms(sum.Body).mul(t) {
				cells = append(cells, d.cells(u, sum.Span)...)
			}
		}
	})
	if cells = s.merge(cells); s.Stopped() || len(cells) == 0 {
		return nil
	}
	for _, n := range s.symbols(cells) {
		isSpare := s.HasSpare && n == s.Integers-1
		if isSpare || n < s.Indices || slices.ContainsFunc(closed, func(t term) bool { return !s.canShift(t, n) }) || !s.try(func(d *solver) {
			d.depth++
			r = d.started(d.withClosedPart(d.recurrence(cells, n), closed, where.With(domain...)), domain, sample)
		}) {
			continue
		}
		outside.Attach(s.Scope)
		c.Steps = append(c.Steps, s.steps...)
		return r
	}
	return nil
}

// withClosedPart returns the equation of a sequence plus closed terms, whose sum is known where some inequalities hold.
func (s *solver) withClosedPart(e equation, closed terms, where inequality.System) equation {
	e.where = s.also(e.where, func(c *solver) {
		for i, coefficient := range e.C {
			for _, x := range where {
				c.RequireAtLeast(s.Shift(e.N, i).Linear(x))
			}
			e.right = append(e.right, c.at(closed, e.N, s.Ring.Var(e.N).Plus(i)).scale(coefficient)...)
		}
		e.right = c.gather(c.aligned(e.right))
	})
	return e
}

// started gives an equation its start and its initial values.
func (s *solver) started(e equation, domain inequality.System, sample Sample) *Recurrence {
	const latest = 200
	if s.Stopped() {
		return nil
	}
	// The inequalities in N go into the start, and only the others are required.
	lower := func(where inequality.System) int {
		from := 0
		for _, x := range where {
			if x = inequality.Primitive(x); !x.Has(e.N) {
				s.RequireAtLeast(x)
			} else if least, small := s.Bounded(s.Ring.Var(e.N).Sub(x).Frac(), latest, "the start of the recurrence"); small {
				from = max(from, least)
			} else if x.Lead(e.N).Sign() > 0 {
				s.RequireAtLeast(x.At(e.N, s.Int(0)))
			} else {
				s.Stop("the recurrence does not hold for all large %s", s.Ring.Name(e.N))
			}
		}
		return from
	}
	r := &Recurrence{N: e.N, From: lower(e.where), Right: e.right.value()}
	count := max(lower(s.determined(e)), r.From) + e.Order()
	at := memoized(func(c *solver, n ring.Poly) terms {
		scope := s.outside.Child()
		x := sample(scope, e.N, n)
		c.Attach(scope)
		return c.terms(x)
	})
	for earliest := lower(domain); r.From > earliest && s.holdsAt(e, at, r.From-1); {
		r.From--
	}
	for n := r.From; n < count; n++ {
		r.Initial = append(r.Initial, at(s, s.Int(n)).value())
	}
	for _, c := range e.C {
		r.Coefficients = append(r.Coefficients, c.Num())
	}
	return r
}

// holdsAt reports whether the values of a sequence satisfy its equation at one N.
func (s *solver) holdsAt(e equation, at func(*solver, ring.Poly) terms, n int) bool {
	return s.try(func(c *solver) {
		difference := c.at(e.right, e.N, s.Int(n)).neg()
		for i, coefficient := range e.C {
			difference = append(difference, at(c, s.Int(n+i)).scale(coefficient.Subst(e.N, s.Int(n).Frac()))...)
		}
		if len(c.gather(c.aligned(difference))) > 0 {
			c.Stop("the recurrence starts later")
		}
	})
}

// HoldsOn reports whether a closed value is that of the sum where a linear form is 0 too, given some inequalities.
func (c *Class) HoldsOn(outside *region.Scope, x value.Value, face ring.Poly, known inequality.System, sample Sample) bool {
	variables := face.Variables()
	i := slices.IndexFunc(variables, func(v int) bool { return face.Lead(v).Pow(2).IsOne() && !c.IsHidden(v) })
	if known = known.With(face, face.Neg()); i < 0 || !known.Feasible() {
		return false
	}
	n, at := variables[i], polygamma.Root(face, variables[i]).Num()
	s, scope := c.solver(outside), outside.Child()
	if slices.ContainsFunc(s.terms(x), func(t term) bool { return !s.canShift(t, n) }) {
		return false
	}
	formula := s.at(s.terms(x), n, at)
	if s.Stopped() {
		return false
	}
	before := len(c.Steps)
	direct := sample(scope, n, at)
	c.Steps = c.Steps[:before]
	return !scope.Stopped() && !scope.ExcludesIntegers() && len(s.gather(s.aligned(append(formula, s.terms(direct).neg()...)))) == 0 &&
		!slices.ContainsFunc(s.Required().With(scope.Required()...), func(x ring.Poly) bool { return !known.Implies(x) })
}
