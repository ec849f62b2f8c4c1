package factorial

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/inequality"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/ore"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// solve returns the sequence of an equation in closed form, or stops.
func (s *solver) solve(e equation) terms {
	switch {
	case s.Stopped():
		return nil
	case e.Order() == 0:
		for _, x := range e.where {
			s.RequireAtLeast(x)
		}
		return s.settle(e.right.scale(e.C[0].Inv()))
	case e.C[0].IsZero():
		return s.solve(s.lowered(e))
	case e.Order() == 1:
		return s.firstOrder(e)
	case len(e.right) == 0 && s.isZero(e):
		return nil
	}
	solution, found := e.Solve(s.Ctx, s.Root, s.Far, s.NoteLimit)
	switch {
	case found && solution.Degree() == 1:
		return s.byRightFactor(e, solution)
	case found && e.Order() == 2 && len(e.right) == 0:
		return s.bySequences(e, solution)
	case found && e.Order() == 2 && len(e.right) == 1:
		return s.solve(s.homogeneous(e))
	case found:
		s.wantPeriod(e.N, solution)
	case e.Stride() > 1:
		s.wantStride(e.N, e.Stride())
	}
	s.Stop("no closed form was found")
	return nil
}

// wantStride asks for the residue classes of n.
func (s *solver) wantStride(n, modulus int) {
	s.wantClassOf(s.Ring.Var(n).DivExact(s.Int(modulus)))
}

// lowered returns an equation that starts with σ at the previous N.
func (s *solver) lowered(e equation) equation {
	back := s.Shift(e.N, -1)
	e.C, e.right, e.where = ring.Dense(back.Moved(ring.Sum(e.C[1:]))), s.put(e.right, e.N, s.Ring.Var(e.N).Plus(-1)), slices.Clone(e.where)
	for i, x := range e.where {
		e.where[i] = back.Linear(x)
	}
	return e
}

// also returns the inequalities of an equation with those that a step requires at each N.
func (s *solver) also(where inequality.System, step func(c *solver)) inequality.System {
	c := s.child(where...)
	step(c)
	s.StopAt(c.Obstacle())
	s.steps = append(s.steps, c.steps...)
	return where.With(c.Required()...)
}

// determined returns where an equation holds and gives the next value.
func (s *solver) determined(e equation) inequality.System {
	return s.also(e.where, func(c *solver) { c.requireRegular(term{c: e.Lead().Inv()}) })
}

// start returns the N at which an induction of some order begins, if its steps need the
// inequalities. It requires those from there on.
func (s *solver) start(where inequality.System, n, order int) ring.Poly {
	v := s.Ring.Var(n)
	candidates, lower := []ring.Poly{}, inequality.System{}
	for _, x := range where {
		if x = inequality.Primitive(x); !x.Has(n) || x.Lead(n).Sign() < 0 {
			s.RequireAtLeast(x.At(n, v.Plus(-order)))
		} else if lower = append(lower, x); x.Lead(n).IsOne() {
			candidates = append(candidates, v.Sub(x))
		}
	}
	best, feasibility := s.Int(0), region.Never
	for _, from := range append(candidates, s.Int(0)) {
		least := region.Always
		for _, x := range lower {
			least = min(least, s.Feasibility(x.At(n, from)))
		}
		if least > feasibility {
			best, feasibility = from, least
		}
	}
	for _, x := range lower {
		s.RequireAtLeast(x.At(n, best))
	}
	s.RequireAtLeast(v.Sub(best))
	return best
}

// isZero reports whether the sequence of a homogeneous equation starts with zeros alone, and then requires its range.
func (s *solver) isZero(e equation) bool {
	return s.try(func(c *solver) {
		from := c.start(c.determined(e), e.N, e.Order())
		for i := 0; i < e.Order() && !c.Stopped(); i++ {
			if len(e.at(c, from.Plus(i))) > 0 {
				c.Stop("the sequence is not 0")
			}
		}
	})
}

// firstOrder varies the constant: S(n) = H(n)·(S(from)/H(from) + Σ right(j)/(c₁(j)·H(j+1))) over from ≤ j < n.
func (s *solver) firstOrder(e equation) terms {
	if len(e.right) == 0 && s.isZero(e) {
		return nil
	}
	n, where := s.Ring.Var(e.N), s.determined(e)
	h := s.product(e.C[0].Neg().Div(e.Lead()), e.N)
	where = s.also(where, func(c *solver) { h = c.oriented(h, e.N, len(e.right) > 0) })
	from := s.start(where, e.N, 1)
	if s.Stopped() {
		return nil
	}
	h = s.orientedAt(h, e.N, from)
	s.requireRegular(h)
	initial := s.put(terms{h}, e.N, from)
	if s.Stopped() || initial[0].c.IsZero() {
		s.Stop("the solution is 0 at its start")
		return nil
	}
	s.requireRegular(initial[0])
	sum := e.at(s, from).mul(s.regularInverse(initial[0]))
	if len(e.right) > 0 && !s.Stopped() {
		next := s.put(terms{h}, e.N, n.Plus(1))[0]
		row := s.put(e.right.mul(next.scale(e.Lead()).inverse()), e.N, s.Ring.Var(e.index))
		sum = append(sum, s.closedSum(row, value.Line(e.index).From(from).UpTo(n.Plus(-1)), false)...)
	}
	return s.settle(sum.mul(h))
}

// regularInverse returns 1/t, and requires it to be regular.
func (s *solver) regularInverse(t term) term {
	inverse := t.inverse()
	inverse.c = s.Fold(inverse.c)
	s.requireRegular(inverse)
	return inverse
}

// byRightFactor solves the shorter equation for U = m·S first, where m annihilates a hypergeometric solution.
func (s *solver) byRightFactor(e equation, solution ore.Solution) terms {
	root := solution.Modulus.At(s.Root, s.Int(0)).Neg().Frac().Div(solution.Modulus.Lead(s.Root).Frac())
	m := ore.Annihilator(e.N, s.quotientOfSolution(e.N, solution).Mul(root))
	shorter := e
	var scale ring.Frac
	shorter.Operator, scale = e.Quo(m).Primitive()
	shorter.where = s.also(e.where, func(c *solver) {
		c.requireRegular(term{c: scale})
		shorter.right = c.settle(e.right.scale(scale))
	})
	shorter.at = func(s *solver, n ring.Poly) (u terms) {
		for i, c := range m.C {
			u = append(u, e.at(s, n.Plus(i)).scale(c.Subst(e.N, n.Frac()))...)
		}
		return s.gather(s.aligned(u))
	}
	first := e
	first.Operator, first.where = m, s.also(e.where, func(c *solver) { first.right = c.solve(shorter) })
	return s.solve(first)
}

// quotientOfSolution returns that of a solution whose polynomial has no root in it, without the root.
func (s *solver) quotientOfSolution(n int, solution ore.Solution) ring.Frac {
	return solution.Quotient.Mul(s.Shift(n, 1).Moved(ring.Sum{solution.Polynomial})[0]).Div(solution.Polynomial)
}

// homogeneous multiplies an equation by the annihilator of its right side, which is one term.
func (s *solver) homogeneous(e equation) equation {
	parts, ok := s.parts(e.right[0], e.N)
	if !ok || len(parts) > 1 || parts[0].block != nil || s.degree(e.right[0], e.N) > 0 {
		s.Stop("the right side is not hypergeometric")
		return e
	}
	p, next := parts[0], s.Shift(e.N, 1)
	e.Operator = ore.Annihilator(e.N, p.quotient(e.N).Mul(next.Moved(ring.Sum{p.rational})[0]).Div(p.rational)).Mul(e.Operator)
	for _, x := range e.where {
		e.where = e.where.With(next.Linear(x))
	}
	e.right = nil
	return e
}
