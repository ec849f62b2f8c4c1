package factorial

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/ore"
	"github.com/ratsum/ratsum/summation/internal/tower"
)

// bySequences solves a homogeneous equation of order 2 whose solutions are C(n, X)·Xⁿ·H for
// the two roots X of a quadratic. It writes those in a known sequence, or else by Binet's formula.
func (s *solver) bySequences(e equation, solution ore.Solution) terms {
	if s.wantPeriod(e.N, solution); s.Stopped() {
		return nil
	}
	where := s.determined(e)
	h := s.product(solution.Quotient, e.N)
	where = s.also(where, func(c *solver) { h = c.oriented(h, e.N, true) })
	from := s.start(where, e.N, 2)
	basis, ok := s.inSequence(e.N, solution)
	if !ok {
		basis = s.binet(e.N, solution)
	}
	if !from.IsRational() || s.Stopped() {
		s.Stop("no closed form was found")
		return nil
	}
	// Cramer's rule fits the two initial values.
	var at [2][2]ring.Frac
	var values [2]terms
	for i := range 2 {
		for j, y := range basis {
			at[i][j], _ = s.Put(e.N, from.Plus(i)).Frac(y)
		}
		if first := s.put(terms{h}, e.N, from.Plus(i)); !s.Stopped() {
			values[i] = e.at(s, from.Plus(i)).mul(s.regularInverse(first[0]))
		}
	}
	determinant := s.Fold(at[0][0].Mul(at[1][1]).Sub(at[0][1].Mul(at[1][0])))
	if determinant.IsZero() || s.Stopped() {
		s.Stop("the initial values do not determine the solution")
		return nil
	}
	inverse := h.mul(s.regularInverse(term{c: determinant}))
	return s.settle(slices.Concat(
		values[0].scale(basis[0].Mul(at[1][1]).Sub(basis[1].Mul(at[1][0]))),
		values[1].scale(basis[1].Mul(at[0][0]).Sub(basis[0].Mul(at[0][1]))),
	).mul(inverse))
}

// quadratic returns p and q with X² = p·X + q.
func (s *solver) quadratic(e ore.Extension) (p, q ring.Frac) {
	c := e.Modulus.Frac().Dense(e.X)
	return c[1].Div(c[2]).Neg(), c[0].Div(c[2]).Neg()
}

// wantPeriod asks for residue classes if a power of X is rational, or is so after a shift of a known sequence.
func (s *solver) wantPeriod(n int, solution ore.Solution) {
	if s.outside.Class() != nil {
		return
	}
	p, q := s.quadratic(solution.Extension)
	if ratio, ok := p.Pow(2).Div(q).Neg().Small(3); ok && ratio >= 0 {
		s.wantStride(n, []int{2, 3, 4, 6}[ratio])
	} else if _, _, _, ok := s.asPower(p, q); !ok {
		if _, _, _, ok := s.asPower(p.Pow(2).Add(q).Add(q), q.Pow(2).Neg()); ok {
			s.wantStride(n, 2)
		}
	}
}

// asPower finds a sequence of order 2, with a root x, such that c·xʲ is a root of X² = p·X + q.
// The trace and the norm of xʲ then are p/c and −q/c².
func (s *solver) asPower(p, q ring.Frac) (sequence *tower.Sequence, c ring.Frac, j int, ok bool) {
	const farthest = 12
	var known []*tower.Sequence
	for _, b := range s.tower.Blocks {
		known = append(known, b.Sequence())
	}
	for _, sequence = range append(known, s.tower.Familiar...) {
		if sequence.Order() != 2 || p.IsZero() {
			continue
		}
		next := sequence.Next.Map(func(f ring.Frac) ring.Frac { return f.In(s.Ring) })
		previous, trace, norm := s.Number(2, 1), next[1], next[0].Neg()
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
func (s *solver) inSequence(n int, solution ore.Solution) (basis [2]ring.Frac, ok bool) {
	sequence, c, j, ok := s.asPower(s.quadratic(solution.Extension))
	if !ok {
		return basis, false
	}
	for _, q := range s.tower.Familiar { // the writer may choose either
		s.tower.Term(q, s.Int(0))
	}
	power, index := s.product(c, n), s.Ring.Var(n).Mul(s.Int(j))
	for i := range basis {
		basis[i] = s.Number(0, 1)
		for _, t := range solution.Polynomial.Coefficients(s.Root) {
			basis[i] = basis[i].Add(t.Coefficient.Mul(c.Pow(t.Exp)).Mul(s.tower.Term(sequence, index.Plus(j*t.Exp+i))))
		}
		basis[i] = basis[i].Mul(power.c)
	}
	return basis, true
}

// binet returns the two solutions, without H, with a square root.
func (s *solver) binet(n int, solution ore.Solution) (basis [2]ring.Frac) {
	for i, x := range s.roots(solution.Extension) {
		basis[i] = s.Fold(solution.Polynomial.Subst(s.Root, x)).Mul(s.tower.Power(x, s.Ring.Var(n)))
	}
	return basis
}

// roots returns the two of a quadratic, or stops if they are equal or would hide an integer symbol.
func (s *solver) roots(e ore.Extension) []ring.Frac {
	p, q := s.quadratic(e)
	discriminant := p.Pow(2).Add(q.Mul(s.Number(4, 1)))
	for v := range s.Integers {
		if p.Has(v) || q.Has(v) || discriminant.IsZero() || len(s.Atoms(p, q)) > 0 {
			s.Stop("no closed form was found")
			return nil
		}
	}
	root, isNegative := s.SquareRoot(discriminant)
	if isNegative {
		root = root.MulPoly(s.Sqrt(s.Int(-1)))
	}
	half := s.Number(1, 2)
	return []ring.Frac{s.Fold(p.Add(root).Mul(half)), s.Fold(p.Sub(root).Mul(half))}
}
