package named

import (
	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/hypergeometric"
	"github.com/ratsum/ratsum/summation/internal/tower"
)

// exponential is Σ wᵏ/(d·k + j)! for 0 ≤ j < d, where w = dᵈ·z. That takes every d-th term of
// the exponential series, and so it is the mean of exp(x)/xʲ over the roots of xᵈ = w.
func (m match) exponential(d int) (all []known) {
	const widest = 24
	if d > widest {
		m.s.NoteLimit("the exponential series is known in steps of up to %d", widest)
		return nil
	}
	w := m.z.MulPoly(m.s.Int(d).Pow(d))
	for j := range d {
		all = append(all, known{hypergeometric.Rising(m.k.Mul(m.s.Int(d)).Plus(1), j).Inv(), 0, number(func() ring.Frac { return m.meanOverRoots(w, d, j) })})
	}
	return all
}

// meanOverRoots returns that of exp(x)/xʲ, for xᵈ = w. A root is y·exp(iθ), and is taken together with
// that for −θ. For an even d it is also taken with −x, which makes hyperbolic functions.
func (m match) meanOverRoots(w ring.Frac, d, j int) ring.Frac {
	s, tb := m.s, m.table
	if d == 1 {
		return tb.tower.Exp(tower.Angle{Value: w})
	}
	first, last := 0, d // of the angles, in multiples of π/d
	if d%2 == 0 {
		last = d / 2
	}
	if w.Num().Sign() < 0 {
		first, w = 1, w.Neg()
	}
	y, sum := tb.root(s, w, 1, d), s.Number(0, 1)
	for i := first; i <= last; i += 2 {
		a, b := s.Fold(y.Mul(tb.cosine(i, d))), s.Fold(y.Mul(tb.sine(i, d)))
		part := s.Number(0, 1)
		for odd, wave := range []expr.Func{expr.Cos, expr.Sin} {
			weight := []func(int, int) ring.Frac{tb.cosine, tb.sine}[odd](i*j, d)
			switch {
			case weight.IsZero():
			case d%2 == 0:
				part = part.Add(weight.Mul(tb.function([]expr.Func{expr.Cosh, expr.Sinh}[(j+odd)%2], a)).Mul(tb.function(wave, b)))
			default:
				part = part.Add(weight.Mul(tb.tower.Exp(tower.Angle{Value: a})).Mul(tb.function(wave, b)))
			}
		}
		if sum = sum.Add(part); 0 < i && i < last {
			sum = sum.Add(part)
		}
	}
	if j > 0 { // it divides by w, so that the answer excludes w = 0
		sum = sum.Mul(tb.root(s, w, d-j, d)).Div(w)
	}
	return s.Fold(sum.Mul(s.Number(1, int64(last))))
}
