package asymptotic

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A Growth is the function Γ(N)^Factorials·Base^N·N^Exponent. The quotient of a product shows it.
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
