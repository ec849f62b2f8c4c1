package named

import (
	"math/big"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/hypergeometric"
	"github.com/ratsum/ratsum/summation/internal/product"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// rows returns the table. The exponential series has a row for each number d of lower parameters.
func rows(d int) []row {
	one, half := pattern{numbers: fractions(1)}, pattern{numbers: fractions(2)[:1]}
	return []row{
		{pattern{}, pattern{numbers: fractions(max(d, 1))}, anywhere, func(m match) []known { return m.exponential(d) }},
		{pattern{free: 1}, one, offOne, match.binomial},
		{half, one, offOne, match.centralBinomial},
		{pattern{free: 1}, one, atOne, match.beta},
		{one, half, anywhere, match.squareOfArcsine},
		{one, half, offOne, match.derivativeOfSquare},
		{pattern{free: 2}, pattern{numbers: one.numbers, free: 1}, atOne, match.gauss},
	}
}

// fractions returns 1/d, 2/d, …, 1. Their pochhammers multiply to (d·k)!/d^(d·k).
func fractions(d int) (all []*big.Rat) {
	for j := range int64(d) {
		all = append(all, big.NewRat(j+1, int64(d)))
	}
	return all
}

// binomial is Newton's series: Σ (a)ₖ·zᵏ/k! = (1 − z)^−a.
func (m match) binomial() []known {
	return []known{{m.s.Number(1, 1), 0, number(func() ring.Frac { return m.powerOfRest(m.upper[0].Neg()) })}}
}

// centralBinomial has the two integrals of Newton's series for a = 1/2: an arcsine and a logarithm.
func (m match) centralBinomial() []known {
	one, two := m.s.Number(1, 1), m.s.Number(2, 1)
	return []known{
		{m.k.Add(m.k).Plus(1).Frac().Inv(), 0, m.arcsineOver},
		{m.k.Frac().Inv(), 1, number(func() ring.Frac {
			return m.table.function(expr.Log, two.Div(one.Add(m.powerOfRest(two.Inv().Num())))).Mul(two)
		})},
	}
}

// beta is Σ (a)ₖ/(k!·(k + b)) = Γ(b)·Γ(1 − a)/Γ(1 + b − a) for each pole of the multiple,
// and its counterpart ψ(1) − ψ(1 − a) for b = 0.
func (m match) beta() (all []known) {
	s, k, a := m.s, m.k.Variables()[0], m.upper[0]
	if !a.IsRational() && s.OnIntegers(a) {
		return nil
	}
	rest := a.Neg().Plus(1)
	all = append(all, known{m.k.Frac().Inv(), 1, func() product.Terms {
		return m.table.products.Terms(s.Atom(value.T(1, s.Number(1, 1))).Sub(s.Atom(value.T(1, rest.Frac()))))
	}})
	for _, d := range m.multiple.Den() {
		if d.Base.Degree(k) != 1 || !d.Base.Lead(k).IsRational() || s.HasAtom(d.Base) {
			continue
		}
		if b := d.Base.DivExact(d.Base.Lead(k)).Sub(m.k); !m.table.products.IsPole(b) && s.IsLinear(b.Sub(s.ParameterPart(b))) {
			all = append(all, known{m.k.Add(b).Frac().Inv(), 0, func() product.Terms { return m.gammas([]ring.Poly{b, rest}, rest.Add(b)) }})
		}
	}
	return all
}

// squareOfArcsine is Σ k!·zᵏ/((1/2)ₖ·k²) = 2·arcsin²(√z).
func (m match) squareOfArcsine() []known {
	return []known{{m.k.Frac().Pow(-2), 1, func() product.Terms {
		t := m.arcsineOver()[0]
		return product.Terms{t.Mul(t).Scale(m.z.Add(m.z))}
	}}}
}

// derivativeOfSquare is Σ k!·zᵏ/((1/2)ₖ·(2k + 1)) = arcsin(√z)/√(z·(1 − z)).
func (m match) derivativeOfSquare() []known {
	return []known{{m.k.Add(m.k).Plus(1).Frac().Inv(), 0, func() product.Terms {
		return m.arcsineOver().Scale(m.powerOfRest(m.s.Number(-1, 2).Num()))
	}}}
}

// gauss is Σ (a)ₖ·(b)ₖ/((c)ₖ·k!) = Γ(c)·Γ(c − a − b)/(Γ(c − a)·Γ(c − b)), for a c at which that converges. It
// also has the series with a or b less by one. For some numbers, only these are no differences.
func (m match) gauss() (all []known) {
	a, b := m.upper[0], m.upper[1]
	if margin := m.lower[0].Sub(a).Sub(b); margin.IsRational() && margin.Sign() <= 0 {
		m.lower[0] = m.lower[0].Sub(m.s.IntegerPart(margin)).Plus(1)
	}
	c := m.lower[0]
	for _, lowered := range [][2]int{{0, 0}, {1, 0}, {0, 1}, {1, 1}} {
		x, y := a.Plus(-lowered[0]), b.Plus(-lowered[1])
		if !x.IsZero() && !y.IsZero() {
			weight := x.Pow(lowered[0]).Mul(y.Pow(lowered[1])).Frac().Div(x.Add(m.k).Pow(lowered[0]).Mul(y.Add(m.k).Pow(lowered[1])).Frac())
			all = append(all, known{weight, 0, func() product.Terms { return m.gammas([]ring.Poly{c, c.Sub(x).Sub(y)}, c.Sub(x), c.Sub(y)) }})
		}
	}
	return all
}

// gammas returns a quotient of gammas.
func (m match) gammas(above []ring.Poly, below ...ring.Poly) product.Terms {
	t := product.Term{Coefficient: m.s.Number(1, 1)}
	for side, all := range [][]ring.Poly{above, below} {
		for _, z := range all {
			t = t.With(hypergeometric.Gamma{Argument: z, Exp: 1 - 2*side})
		}
	}
	return product.Terms{t}
}

func number(sum func() ring.Frac) func() product.Terms {
	return func() product.Terms { return product.Terms{{Coefficient: sum()}} }
}

// powerOfRest returns a power of 1 − z.
func (m match) powerOfRest(exponent ring.Poly) ring.Frac {
	return m.table.power(m.s, m.s.Number(1, 1).Sub(m.z), exponent)
}

// arcsineOver returns arcsin(y)/y for y² = z.
func (m match) arcsineOver() product.Terms {
	s := m.s
	y, isNegative := s.SquareRoot(m.z)
	if isNegative {
		return product.Terms{{Coefficient: s.Fold(m.table.function(expr.Log, y.Add(m.powerOfRest(s.Number(1, 2).Num()))).Div(y))}}
	}
	if quarters, ok := m.z.Mul(s.Number(4, 1)).Small(4); ok && quarters > 0 {
		angle := s.Number(1, []int64{6, 4, 3, 2}[quarters-1])
		return product.Terms{{Coefficient: s.Fold(angle.Div(y)), Atoms: []value.Atom{{Kind: value.Pi, Arg: s.Number(0, 1)}}}}
	}
	return product.Terms{{Coefficient: s.Fold(m.table.function(expr.Asin, y).Div(y))}}
}
