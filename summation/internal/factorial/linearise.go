package factorial

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/tower"
)

// linearised returns f with single terms in place of products of terms of one sequence of
// order 2, such as F(k)² and F(k)·F(n − k), as far as that can be done.
func (s *solver) linearised(f ring.Frac) ring.Frac {
	const mostRounds = 6
	for range mostRounds {
		var variables []int
		var blocks []*tower.Block
		for _, b := range s.tower.BlocksOf(f) {
			if b.Order() == 2 && !slices.ContainsFunc(b.Variables(), f.ReciprocalDen().Has) {
				variables, blocks = append(variables, b.Variables()...), append(blocks, b, b)
			}
		}
		if len(variables) == 0 {
			break
		}
		image, changed := s.Number(0, 1), false
		for _, m := range f.Monomials(variables) {
			var places []int
			for i, exp := range m.Exponents {
				places = append(places, slices.Repeat([]int{i}, exp)...)
			}
			if len(places) > 1 && blocks[places[0]].Family == blocks[places[1]].Family {
				a, b := s.Variable(variables[places[0]]).Argument(), s.Variable(variables[places[1]]).Argument()
				if product, ok := s.productOfTerms(blocks[places[0]], a, b); ok {
					m.Exponents[places[0]]--
					m.Exponents[places[1]]--
					m.Coefficient, changed = m.Coefficient.Mul(product), true
				}
			}
			image = image.Add(m.Coefficient.Mul(s.Ring.Monomial(variables, m.Exponents)))
		}
		if f = s.Fold(image); !changed {
			break
		}
	}
	return f
}

// productOfTerms returns S(a)·S(b). Let x and y be the roots, S(m) = α·xᵐ + β·yᵐ, and Λ the linear
// map that takes xᵐ to S(m). Then S(a)·S(b) = Λ(α·xᵃ⁺ᵇ) + (x·y)ᵇ·Λ(β·xᵃ⁻ᵇ).
func (s *solver) productOfTerms(block *tower.Block, a, b ring.Poly) (ring.Frac, bool) {
	q, x := block.Sequence(), s.Ring.Var(s.Root).Frac()
	if q.HasParameters() {
		return x, false
	}
	y := q.Next[1].Sub(x)
	weight := func(x, y ring.Frac) ring.Frac { return q.Value(s.Ctx, 1).Sub(q.Value(s.Ctx, 0).Mul(y)).Div(x.Sub(y)) }
	alpha, ok := s.extension(block).Coordinates(s.Ctx, weight(x, y))
	if !ok {
		return x, false
	}
	beta, _ := s.extension(block).Coordinates(s.Ctx, weight(y, x))
	terms := func(m ring.Poly) ring.Dense { return ring.Dense{s.tower.Term(q, m), s.tower.Term(q, m.Plus(1))} }
	return s.Ring.Dot(alpha, terms(a.Add(b))).Add(s.Ring.Dot(beta, terms(a.Sub(b))).Mul(s.tower.Power(q.Determinant(), b))), true
}
