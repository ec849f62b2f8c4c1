package recurrence

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/inequality"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/ore"
	"github.com/ratsum/ratsum/summation/internal/product"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// solve returns the sequence of an equation in closed form, or stops.
func (r *Solver) solve(s *region.Scope, e equation) product.Terms {
	switch {
	case s.Stopped():
		return nil
	case e.Order() == 0:
		for _, x := range e.where {
			s.RequireAtLeast(x)
		}
		return r.products.Settle(s, e.right.Scale(e.C[0].Inv()))
	case e.C[0].IsZero():
		return r.solve(s, r.lowered(s, e))
	case e.Order() == 1:
		return r.firstOrder(s, e)
	case len(e.right) == 0 && r.isZero(s, e):
		return nil
	}
	solution, found := e.Solve(s.Ctx, s.Root, s.Far, s.NoteLimit)
	switch {
	case found && solution.Degree() == 1:
		return r.byRightFactor(s, e, solution)
	case found && e.Order() == 2 && len(e.right) == 0:
		return r.bySequences(s, e, solution)
	case found && e.Order() == 2 && len(e.right) == 1:
		return r.solve(s, r.homogeneous(s, e))
	case found:
		r.wantPeriod(s, e.N, solution)
	case e.Stride() > 1:
		r.wantStride(s, e.N, e.Stride())
	}
	s.Stop("no closed form was found")
	return nil
}

// wantStride asks for the residue classes of n.
func (r *Solver) wantStride(s *region.Scope, n, modulus int) {
	s.WantClassOf(s.Ring.Var(n).DivExact(s.Int(modulus)))
}

// lowered returns an equation that starts with σ at the previous N.
func (r *Solver) lowered(s *region.Scope, e equation) equation {
	back := s.Shift(e.N, -1)
	e.C, e.right, e.where = ring.Dense(back.Moved(ring.Sum(e.C[1:]))), r.products.Put(s, e.right, e.N, s.Ring.Var(e.N).Plus(-1)), slices.Clone(e.where)
	for i, x := range e.where {
		e.where[i] = back.Linear(x)
	}
	return e
}

// also returns the inequalities of an equation with those that a step requires at each N.
func (r *Solver) also(s *region.Scope, where inequality.System, step func(c *region.Scope)) inequality.System {
	c := s.Detached(where...)
	step(c)
	s.StopAt(c.Obstacle())
	s.Steps = append(s.Steps, c.Steps...)
	return where.With(c.Required()...)
}

// determined returns where an equation holds and gives the next value.
func (r *Solver) determined(s *region.Scope, e equation) inequality.System {
	return r.also(s, e.where, func(c *region.Scope) { r.products.RequireRegular(c, product.Term{Coefficient: e.Lead().Inv()}) })
}

// start returns the N at which an induction of some order begins, if its steps need the
// inequalities. It requires those from there on.
func (r *Solver) start(s *region.Scope, where inequality.System, n, order int) ring.Poly {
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
func (r *Solver) isZero(s *region.Scope, e equation) bool {
	return s.Try(func(c *region.Scope) {
		from := r.start(c, r.determined(c, e), e.N, e.Order())
		for i := 0; i < e.Order() && !c.Stopped(); i++ {
			if len(e.at(c, from.Plus(i))) > 0 {
				c.Stop("the sequence is not 0")
			}
		}
	})
}

// firstOrder varies the constant: S(n) = H(n)·(S(from)/H(from) + Σ right(j)/(c₁(j)·H(j+1))) over from ≤ j < n.
func (r *Solver) firstOrder(s *region.Scope, e equation) product.Terms {
	if len(e.right) == 0 && r.isZero(s, e) {
		return nil
	}
	n, where := s.Ring.Var(e.N), r.determined(s, e)
	h := r.product(s, e.C[0].Neg().Div(e.Lead()), e.N)
	where = r.also(s, where, func(c *region.Scope) { h = r.oriented(c, h, e.N, len(e.right) > 0) })
	from := r.start(s, where, e.N, 1)
	if s.Stopped() {
		return nil
	}
	h = r.orientedAt(s, h, e.N, from)
	r.products.RequireRegular(s, h)
	initial := r.products.Put(s, product.Terms{h}, e.N, from)
	if s.Stopped() || initial[0].Coefficient.IsZero() {
		s.Stop("the solution is 0 at its start")
		return nil
	}
	r.products.RequireRegular(s, initial[0])
	sum := e.at(s, from).Mul(r.regularInverse(s, initial[0]))
	if len(e.right) > 0 && !s.Stopped() {
		next := r.products.Put(s, product.Terms{h}, e.N, n.Plus(1))[0]
		row := r.products.Put(s, e.right.Mul(next.Scale(e.Lead()).Inverse()), e.N, s.Ring.Var(e.index))
		sum = append(sum, r.closedSum(s, row, value.Line(e.index).From(from).UpTo(n.Plus(-1)), false)...)
	}
	return r.products.Settle(s, sum.Mul(h))
}

// regularInverse returns 1/t, and requires it to be regular.
func (r *Solver) regularInverse(s *region.Scope, t product.Term) product.Term {
	inverse := t.Inverse()
	inverse.Coefficient = s.Fold(inverse.Coefficient)
	r.products.RequireRegular(s, inverse)
	return inverse
}

// byRightFactor solves the shorter equation for U = m·S first, where m annihilates a hypergeometric solution.
func (r *Solver) byRightFactor(s *region.Scope, e equation, solution ore.Solution) product.Terms {
	root := solution.Modulus.At(s.Root, s.Int(0)).Neg().Frac().Div(solution.Modulus.Lead(s.Root).Frac())
	m := ore.Annihilator(e.N, r.quotientOfSolution(e.N, solution).Mul(root))
	shorter := e
	var scale ring.Frac
	shorter.Operator, scale = e.Quo(m).Primitive()
	shorter.where = r.also(s, e.where, func(c *region.Scope) {
		r.products.RequireRegular(c, product.Term{Coefficient: scale})
		shorter.right = r.products.Settle(c, e.right.Scale(scale))
	})
	shorter.at = func(s *region.Scope, n ring.Poly) (u product.Terms) {
		for i, c := range m.C {
			u = append(u, e.at(s, n.Plus(i)).Scale(c.Subst(e.N, n.Frac()))...)
		}
		return r.products.Gather(r.products.Aligned(u))
	}
	first := e
	first.Operator, first.where = m, r.also(s, e.where, func(c *region.Scope) { first.right = r.solve(c, shorter) })
	return r.solve(s, first)
}

// quotientOfSolution returns that of a solution whose polynomial has no root in it, without the root.
func (r *Solver) quotientOfSolution(n int, solution ore.Solution) ring.Frac {
	return solution.Quotient.Mul(r.tower.Shift(n, 1).Moved(ring.Sum{solution.Polynomial})[0]).Div(solution.Polynomial)
}

// homogeneous multiplies an equation by the annihilator of its right side, which is one term.
func (r *Solver) homogeneous(s *region.Scope, e equation) equation {
	parts, ok := r.products.Parts(e.right[0], e.N)
	if !ok || len(parts) > 1 || parts[0].Block != nil || r.products.Degree(e.right[0], e.N) > 0 {
		s.Stop("the right side is not hypergeometric")
		return e
	}
	p, next := parts[0], s.Shift(e.N, 1)
	e.Operator = ore.Annihilator(e.N, p.Quotient(e.N).Mul(next.Moved(ring.Sum{p.Rational})[0]).Div(p.Rational)).Mul(e.Operator)
	for _, x := range e.where {
		e.where = e.where.With(next.Linear(x))
	}
	e.right = nil
	return e
}
