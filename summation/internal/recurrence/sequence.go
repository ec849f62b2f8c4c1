package recurrence

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/ore"
	"github.com/ratsum/ratsum/summation/internal/product"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/tower"
)

// bySequences solves a homogeneous equation of order 2 whose solutions are C(n, X)·Xⁿ·H for
// the two roots X of a quadratic. It writes those in a known sequence, or else by Binet's formula.
func (r *Solver) bySequences(s *region.Scope, e equation, solution ore.Solution) product.Terms {
	if r.wantPeriod(s, e.N, solution); s.Stopped() {
		return nil
	}
	where := r.determined(s, e)
	h := r.product(s, solution.Quotient, e.N)
	where = r.also(s, where, func(c *region.Scope) { h = r.oriented(c, h, e.N, true) })
	from := r.start(s, where, e.N, 2)
	basis, ok := r.inSequence(s, e.N, solution)
	if !ok {
		basis = r.binet(s, e.N, solution)
	}
	if !from.IsRational() || s.Stopped() {
		s.Stop("no closed form was found")
		return nil
	}
	// Cramer's rule fits the two initial values.
	var at [2][2]ring.Frac
	var values [2]product.Terms
	for i := range 2 {
		for j, y := range basis {
			at[i][j], _ = s.Put(e.N, from.Plus(i)).Frac(y)
		}
		if first := r.products.Put(s, product.Terms{h}, e.N, from.Plus(i)); !s.Stopped() {
			values[i] = e.at(s, from.Plus(i)).Mul(r.regularInverse(s, first[0]))
		}
	}
	determinant := s.Fold(at[0][0].Mul(at[1][1]).Sub(at[0][1].Mul(at[1][0])))
	if determinant.IsZero() || s.Stopped() {
		s.Stop("the initial values do not determine the solution")
		return nil
	}
	inverse := h.Mul(r.regularInverse(s, product.Term{Coefficient: determinant}))
	return r.products.Settle(s, slices.Concat(
		values[0].Scale(basis[0].Mul(at[1][1]).Sub(basis[1].Mul(at[1][0]))),
		values[1].Scale(basis[1].Mul(at[0][0]).Sub(basis[0].Mul(at[0][1]))),
	).Mul(inverse))
}

// wantPeriod asks for residue classes if a power of X is rational, or is so after a shift of a known sequence.
func (r *Solver) wantPeriod(s *region.Scope, n int, solution ore.Solution) {
	if s.Outside().Class() != nil {
		return
	}
	p, q := r.products.Quadratic(solution.Extension)
	if ratio, ok := p.Pow(2).Div(q).Neg().Small(3); ok && ratio >= 0 {
		r.wantStride(s, n, []int{2, 3, 4, 6}[ratio])
	} else if _, _, _, ok := r.asPower(p, q); !ok {
		if _, _, _, ok := r.asPower(p.Pow(2).Add(q).Add(q), q.Pow(2).Neg()); ok {
			r.wantStride(s, n, 2)
		}
	}
}

// asPower finds a sequence of order 2, with a root x, such that c·xʲ is a root of X² = p·X + q.
// The trace and the norm of xʲ then are p/c and −q/c².
func (r *Solver) asPower(p, q ring.Frac) (sequence *tower.Sequence, c ring.Frac, j int, ok bool) {
	const farthest = 12
	var known []*tower.Sequence
	for _, b := range r.tower.Blocks {
		known = append(known, b.Sequence())
	}
	for _, sequence = range append(known, r.tower.Familiar...) {
		if sequence.Order() != 2 || p.IsZero() {
			continue
		}
		next := sequence.Next.Map(func(f ring.Frac) ring.Frac { return f.In(r.tower.Ring) })
		previous, trace, norm := r.tower.Number(2, 1), next[1], next[0].Neg()
		for j = 1; j <= farthest; j++ {
			if !trace.IsZero() && p.Pow(2).Mul(norm).Add(trace.Pow(2).Mul(q)).IsZero() {
				return sequence, p.Div(trace), j, true
			}
			previous, trace, norm = trace, next[1].Mul(trace).Add(next[0].Mul(previous)), norm.Mul(next[0]).Neg()
		}
	}
	return nil, c, 0, false
}

// inSequence returns two solutions, without H, in the terms of a known sequence. With X = c·xʲ,
// any linear map that takes xᵐ to the term at m + i takes C(n, X)·Xⁿ to a solution.
func (r *Solver) inSequence(s *region.Scope, n int, solution ore.Solution) (basis [2]ring.Frac, ok bool) {
	sequence, c, j, ok := r.asPower(r.products.Quadratic(solution.Extension))
	if !ok {
		return basis, false
	}
	for _, q := range r.tower.Familiar { // the writer may choose either
		r.tower.Term(q, s.Int(0))
	}
	power, index := r.product(s, c, n), s.Ring.Var(n).Mul(s.Int(j))
	for i := range basis {
		basis[i] = s.Number(0, 1)
		for _, t := range solution.Polynomial.Coefficients(s.Root) {
			basis[i] = basis[i].Add(t.Coefficient.Mul(c.Pow(t.Exp)).Mul(r.tower.Term(sequence, index.Plus(j*t.Exp+i))))
		}
		basis[i] = basis[i].Mul(power.Coefficient)
	}
	return basis, true
}

// binet returns the two solutions, without H, with a square root.
func (r *Solver) binet(s *region.Scope, n int, solution ore.Solution) (basis [2]ring.Frac) {
	for i, x := range r.products.Roots(s, solution.Extension) {
		basis[i] = s.Fold(solution.Polynomial.Subst(s.Root, x)).Mul(r.tower.Power(x, s.Ring.Var(n)))
	}
	return basis
}
