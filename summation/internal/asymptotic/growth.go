package asymptotic

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/hypergeometric"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A Growth is the function Γ(N)^Factorials·Base^N·N^Exponent.
type Growth struct {
	Factorials     int
	Base, Exponent ring.Frac
}

// OfProduct returns the growth of an H with σH/H = quotient, for the shift σ of k.
func OfProduct(g *value.Algebra, quotient ring.Frac, k int) Growth {
	growth := Growth{Base: g.Number(1, 1), Exponent: g.Number(0, 1)}
	for _, factor := range append(slices.Clone(quotient.Den()), ring.Power{Base: quotient.Num(), Exp: -1}) {
		c := factor.Base.Frac().Dense(k)
		top := len(c) - 1
		growth.Factorials, growth.Base = growth.Factorials-factor.Exp*top, growth.Base.Mul(c[top].Pow(-factor.Exp))
		if top > 0 {
			growth.Exponent = growth.Exponent.Sub(c[top-1].Div(c[top]).MulPoly(g.Int(factor.Exp)))
		}
	}
	growth.Base = g.Fold(growth.Base)
	return growth
}

// Times returns the growth times Nⁿ.
func (g Growth) Times(n int) Growth {
	g.Exponent = g.Exponent.Add(g.Exponent.Ring().Int(int64(n)).Frac())
	return g
}

// IsPower reports whether g is a power of N, with or without a sign. The ratio test says nothing of those.
func (g Growth) IsPower() bool { return g.Factorials == 0 && (g.Base.IsOne() || g.Base.Neg().IsOne()) }

func (g Growth) equal(h Growth) bool {
	return g.Factorials == h.Factorials && g.Base.Equal(h.Base) && g.Exponent.Equal(h.Exponent)
}

// isNumberPower reports whether g is N to a rational number.
func (g Growth) isNumberPower() bool {
	_, isNumber := g.Exponent.Rat()
	return isNumber && g.IsPower()
}

// tail returns u = 1 + u₁/N + … up to 1/N^order, for which a product with this quotient is a constant times
// its growth times u. With r = quotient/(c·N^μ), the coefficients follow from u(N + 1)·(1 + 1/N)ᵃ = r·u(N).
func tail(g *value.Algebra, quotient ring.Frac, order int) ring.Frac {
	reversed := func(p ring.Poly) ring.Dense {
		c := p.Frac().Dense(g.Far)
		slices.Reverse(c)
		return append(c.Map(c[0].Inv().Mul), g.Ring.Zeros(order+1)...)
	}
	r, below := reversed(quotient.Num()), reversed(g.Ring.Product(quotient.Den()))
	for m := 1; m <= order+1; m++ {
		for j := 1; j <= m; j++ {
			r[m] = r[m].Sub(below[j].Mul(r[m-j]))
		}
	}
	u, sum := ring.Dense{g.Number(1, 1)}, g.Number(1, 1)
	binomials := ring.Dense{} // of a − j and m + 1 − j
	for m := 1; m <= order; m++ {
		guard.Check(g.Ctx)
		next := g.Number(0, 1)
		binomials = append(binomials, r[1].Sub(g.Int(m-1).Frac()))
		for j := range m {
			binomials[j] = binomials[j].Mul(r[1].Sub(g.Int(m).Frac())).Mul(g.Number(1, int64(m+1-j)))
			next = next.Add(u[j].Mul(binomials[j].Sub(r[m+1-j])))
		}
		u = append(u, next.Mul(g.Number(1, int64(m))))
		sum = sum.Add(u[m].Mul(g.Ring.Var(g.Far).Frac().Pow(-m)))
	}
	return sum
}

// quotientOf returns σH/H for a product H of gammas, if their arguments grow by positive integers.
func quotientOf(g *value.Algebra, gammas []hypergeometric.Gamma) (ring.Frac, bool) {
	quotient := g.Number(1, 1)
	for _, gamma := range gammas {
		d, isSmall := gamma.Argument.Derivative(g.Far).Small(hypergeometric.MaxDegree)
		if !isSmall || d <= 0 || gamma.IsLimit {
			return quotient, false
		}
		quotient = quotient.Mul(hypergeometric.Rising(gamma.Argument, d).Pow(gamma.Exp))
	}
	return quotient, true
}

// stirling returns the limit of such a product over its growth. For Γ(d·N + b) that is √(2π)^(1 − d)·d^(b − 1/2).
func stirling(t *tower.Tower, gammas []hypergeometric.Gamma) (value.Value, bool) {
	half := t.Number(1, 2).Num()
	var powers []hypergeometric.Power
	roots := 0
	for _, g := range gammas {
		d := g.Argument.Derivative(t.Far)
		slope, _ := d.Small(hypergeometric.MaxDegree)
		roots += (1 - slope) * g.Exp
		exponent := g.Argument.At(t.Far, t.Int(0)).Sub(half).Mul(t.Int(g.Exp))
		if i := slices.IndexFunc(powers, func(p hypergeometric.Power) bool { return p.Base.Num() == d }); i >= 0 {
			powers[i].Exponent = powers[i].Exponent.Add(exponent)
		} else if slope > 1 {
			powers = append(powers, hypergeometric.Power{Base: d.Frac(), Exponent: exponent})
		}
	}
	c := t.Number(1, 1)
	for _, p := range powers {
		whole := t.IntegerPart(p.Exponent)
		switch rest := p.Exponent.Sub(whole); {
		case rest != t.ParameterPart(rest) || t.HasAtom(rest):
			return nil, false
		case rest == half:
			c = c.MulPoly(t.Sqrt(p.Base.Num()))
		case !rest.IsZero():
			c = c.Mul(t.PrincipalPower(p.Base, rest.Frac()))
		}
		c = c.Mul(t.Power(p.Base, whole))
	}
	if roots == 0 {
		return value.Rational(t.Fold(c)), true
	}
	c = c.Mul(t.Sqrt(t.Int(2)).Frac().Pow(roots))
	return value.Product(t.Fold(c), value.GammaAtom(hypergeometric.Gamma{Argument: half, Exp: roots})), true
}

// fades reports whether any power of N times g is seen to tend to 0.
func (g Growth) fades() bool {
	base, isRational := g.Base.Rat()
	return g.Factorials < 0 || g.Factorials == 0 && isRational && new(big.Rat).Abs(base).Cmp(big.NewRat(1, 1)) < 0
}
