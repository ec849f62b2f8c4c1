package engine

import (
	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/formula"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// multisection returns Σ zⁿ/(q·n − t)ᵉ over n ≥ 1, for 0 < t < q. That takes every q-th
// term of a polylogarithm, and so it is the mean of αᵗ·Liₑ(α) over the roots of α^q = z.
func (s *solver) multisection(e, q, t int, z ring.Frac) value.Value {
	if wave := s.polar(z); !wave.angle.IsZero() {
		y, isNegative := s.SquareRoot(wave.radius)
		if q != 2 {
			return s.Reached("a pole beside a wave has a denominator above 2")
		} else if isNegative {
			y = y.MulPoly(s.Sqrt(s.Int(-1)))
		}
		y = s.Fold(y.Mul(s.tower.Exp(tower.Angle{Value: wave.angle.Mul(s.Number(1, 2)), Style: tower.Circular})))
		return s.polylog(e, y).Sub(s.polylog(e, y.Neg())).Scale(y.Mul(s.Number(1, 2)))
	}
	if q == 2 {
		switch y, isNegative := s.SquareRoot(z); {
		case e == 1 && isNegative:
			return s.Atan(y).Scale(y.Neg())
		case e == 1:
			return s.Atanh(y).Scale(y)
		case !isNegative:
			return s.Polylog(e, y).Sub(s.Polylog(e, y.Neg())).Scale(y.Mul(s.Number(1, 2)))
		}
	}
	if e == 1 {
		if sum, ok := s.byConjugateRoots(q, t, z); ok {
			return sum
		}
	}
	// The roots must be distinct.
	for _, d := range z.Num().Irreducibles() {
		s.RequireNonzero(d)
	}
	root := s.Ring.Var(s.Root)
	body := formula.Mul(root.Pow(t).Expr(), value.Atom{Kind: value.Polylog, Order: e}.Function(root.Expr()))
	weight := s.Number(1, int64(q))
	if e == 1 {
		body, weight = formula.Mul(root.Pow(t).Expr(), value.Atom{Kind: value.Log}.Function(formula.Sub(expr.NewInt(1), root.Expr()))), weight.Neg()
	}
	equation := formula.Sub(s.Expr(root.Pow(q).Mul(s.Ring.Product(z.Den())).Frac()), s.Expr(z.Num().Frac()))
	return value.Rational(weight.MulPoly(s.NewConstant(&expr.RootSum{Poly: equation, Index: s.Ring.Name(s.Root), Body: body})))
}

// byConjugateRoots is [solver.multisection] for e = 1 in logarithms and arctangents, if the
// modulus of the roots and the cosines of their angles are at hand.
func (s *solver) byConjugateRoots(q, t int, z ring.Frac) (sum value.Value, ok bool) {
	first := 0 // of the angles, in multiples of π/q
	if z.Num().Sign() < 0 {
		first, z = 1, z.Neg()
	}
	y, ok := s.Radical(z, q)
	for j := first; ok && j <= q; j += 2 {
		angle := s.Pi().Mul(s.Number(int64(j), int64(q)))
		if _, ok = s.tower.ExactWave(false, angle); ok {
			even, odd := s.logarithmicWaves(polar{y, angle})
			angle = angle.Mul(s.Number(int64(t), 1))
			part := even.Scale(s.tower.Wave(false, angle)).Sub(odd.Scale(s.tower.Wave(true, angle)))
			if sum = sum.Add(part); 0 < j && j < q {
				sum = sum.Add(part)
			}
		}
	}
	return sum.Scale(y.Pow(t).Mul(s.Number(1, int64(q)))).Map(s.Fold), ok
}
