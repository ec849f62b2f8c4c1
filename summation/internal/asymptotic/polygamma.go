package asymptotic

import (
	"math/big"

	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/summation/internal/polygamma"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// expandSum returns the asymptotic series of a polygamma atom or a harmonic sum up to 1/Far^order. With
// x = slope·Far it uses Tₛ(x − u) = Σ C(s+j−1, j)·uʲ·Tₛ₊ⱼ(x).
func expandSum(g *value.Algebra, a value.Atom, order int, logFar value.Atom) value.Value {
	slope, _ := g.Slope(a, g.Far)
	x := g.Ring.Var(g.Far).MulRat(slope).Frac()
	if a.Kind == value.Harmonic {
		// log z + γ, where log z = log x − Σ (1 − z/x)ʲ/j.
		l := g.Atom(logFar).Add(g.Log(slope)).Sub(g.Atom(value.T(1, g.Number(1, 1))))
		for j := 1; j <= order; j++ {
			l = l.Add(value.Rational(x.Sub(a.Arg).Div(x).Pow(j).Mul(g.Number(-1, int64(j)))))
		}
		return expandHarmonic(g, a, order, l.Collect())
	}
	u, power := x.Sub(a.Arg), g.Ring.One().Frac()
	if a.Roots != nil {
		u, power = u.Add(g.Ring.Var(g.Root).Frac()), g.Ring.VarPow(g.Root, a.Power).Frac()
	}
	var series value.Value
	numbers := polygamma.Bernoulli(order + 1)
	for s := a.Order; s-1 <= order; s, power = s+1, power.Mul(u) {
		guard.Check(g.Ctx)
		c := power.MulRat(binomial(s-1, a.Order-1))
		if a.Roots != nil {
			c = g.Trace(*a.Roots, c)
		}
		// Euler and Maclaurin: Tₛ = Σ Bₖ/k! times the (k−1)-th derivative of 1/xˢ.
		if s == 1 {
			series = series.Add(value.Product(c, logFar), g.Log(slope).Scale(c))
		} else {
			series = series.Add(value.Rational(c.Mul(x.Pow(1 - s)).Mul(g.Number(-1, int64(s-1)))))
		}
		for k := 1; s+k-1 <= order; k++ {
			weight := new(big.Rat).Mul(numbers[k], binomial(s+k-2, k-1))
			series = series.Add(value.Rational(c.Mul(x.Pow(1 - s - k)).MulRat(weight).Mul(g.Number(int64(2*(k%2)-1), int64(k)))))
		}
	}
	return series.Collect()
}

func binomial(n, k int) *big.Rat {
	return new(big.Rat).SetInt(new(big.Int).Binomial(int64(n), int64(k)))
}
