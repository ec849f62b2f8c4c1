package value

import (
	"iter"
	"maps"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/polygamma"
)

// Asymptote returns what is left of x as Far tends to +∞: the limit, and the
// coefficients of the rates that grow or alternate.
func (g *Algebra) Asymptote(x Value) (limit Value, growth []Value) {
	for r, c := range g.Expansion(x, 0) {
		if r == (Rate{}) {
			limit = c
		} else {
			growth = append(growth, c)
		}
	}
	return limit, growth
}

// Expansion yields the coefficients of the asymptotic series of x in Far and log Far, up to
// 1/Far^order. Far may occur in a sign, and as a positive multiple in the argument of a
// polygamma atom or a harmonic sum, but in no other atom.
func (g *Algebra) Expansion(x Value, order int) iter.Seq2[Rate, Value] {
	far := g.Ring.Var(g.Far).Frac()
	logFar := Atom{Kind: Log, Arg: far}
	type request struct {
		atom  Identity
		order int
	}
	known, parts := map[request]Value{}, map[Rate]Value{}
	for _, t := range x.Collect() {
		product, degree := Rational(t.Coefficient...).Scale(far.Pow(order)), -1
		for _, c := range product.Coefficients() {
			degree = max(degree, g.Degree(c, g.Far))
		}
		for i := 0; i < len(t.Atoms) && degree >= 0; i++ {
			a := t.Atoms[i]
			if !g.Moves(a, g.Far) {
				product = product.Times(a)
				continue
			}
			key := request{a.Identity(), degree}
			if known[key] == nil {
				known[key] = g.expand(a, degree, logFar)
			}
			product = g.withoutFading(product.Mul(known[key])).Collect()
		}
		for _, u := range g.withoutFading(product) {
			atoms := slices.DeleteFunc(slices.Clone(u.Atoms), logFar.Equal)
			for _, c := range u.Coefficient.Map(g.Fold) {
				whole := c.Apart(g.Ctx, g.Far, func(ring.Poly) bool { return true }).Polynomial
				for _, m := range whole.Monomials(append([]int{g.Far}, g.Moving(g.Far, whole)...)) {
					r := Rate{m.Exponents[0] - order, len(u.Atoms) - len(atoms), slices.Contains(m.Exponents[1:], 1)}
					parts[r] = append(parts[r], Product(m.Coefficient, atoms...)...)
				}
			}
		}
	}
	return func(yield func(Rate, Value) bool) {
		for _, r := range slices.SortedFunc(maps.Keys(parts), Rate.compare) {
			if c := g.Align(parts[r], Reach); len(c) > 0 && !yield(r, c) {
				return
			}
		}
	}
}

// withoutFading drops the pieces of the coefficients that tend to 0 with Far.
func (g *Algebra) withoutFading(x Value) (kept Value) {
	for _, t := range x {
		c := slices.DeleteFunc(slices.Clone(t.Coefficient), func(f ring.Frac) bool { return f.IsZero() || g.Degree(f, g.Far) < 0 })
		if len(c) > 0 {
			kept = append(kept, Term{c, t.Atoms})
		}
	}
	return kept
}

// Degree returns that of the numerator of f in v, less that of the denominator.
func (g *Algebra) Degree(f ring.Frac, v int) int {
	degree := f.Num().Degree(v)
	for _, d := range f.Den() {
		degree -= d.Exp * d.Base.Degree(v)
	}
	return degree
}

// expand returns the asymptotic series of a up to 1/Far^order. With
// x = slope·Far it uses Tₛ(x − u) = Σ C(s+j−1, j)·uʲ·Tₛ₊ⱼ(x).
func (g *Algebra) expand(a Atom, order int, logFar Atom) Value {
	slope, _ := g.Slope(a, g.Far)
	x := g.Ring.Var(g.Far).MulRat(slope).Frac()
	if a.Kind == Harmonic {
		// log z + γ, where log z = log x − Σ (1 − z/x)ʲ/j.
		l := g.Atom(logFar).Add(g.Log(slope)).Sub(g.Atom(T(1, g.Number(1, 1))))
		for j := 1; j <= order; j++ {
			l = l.Add(Rational(x.Sub(a.Arg).Div(x).Pow(j).Mul(g.Number(-1, int64(j)))))
		}
		return g.expandHarmonic(a, order, l.Collect())
	}
	u, power := x.Sub(a.Arg), g.Ring.One().Frac()
	if a.Roots != nil {
		u, power = u.Add(g.Ring.Var(g.Root).Frac()), g.Ring.VarPow(g.Root, a.Power).Frac()
	}
	var series Value
	numbers := polygamma.Bernoulli(order + 1)
	for s := a.Order; s-1 <= order; s, power = s+1, power.Mul(u) {
		guard.Check(g.Ctx)
		c := power.MulRat(binomial(s-1, a.Order-1))
		if a.Roots != nil {
			c = g.trace(*a.Roots, c)
		}
		// Euler and Maclaurin: Tₛ = Σ Bₖ/k! times the (k−1)-th derivative of 1/xˢ.
		if s == 1 {
			series = series.Add(Product(c, logFar), g.Log(slope).Scale(c))
		} else {
			series = series.Add(Rational(c.Mul(x.Pow(1 - s)).Mul(g.Number(-1, int64(s-1)))))
		}
		for k := 1; s+k-1 <= order; k++ {
			weight := new(big.Rat).Mul(numbers[k], binomial(s+k-2, k-1))
			series = series.Add(Rational(c.Mul(x.Pow(1 - s - k)).MulRat(weight).Mul(g.Number(int64(2*(k%2)-1), int64(k)))))
		}
	}
	return series.Collect()
}

// Log returns the logarithm of x > 0 in those of small primes, so that it can
// cancel against those of Gauss's digamma values.
func (g *Algebra) Log(x *big.Rat) Value {
	const largestTried = 1000
	var sum Value
	for side, n := range []*big.Int{x.Num(), x.Denom()} {
		add := func(p *big.Int) {
			sum = sum.Add(Product(g.Number(int64(1-2*side), 1), Atom{Kind: Log, Arg: g.Ring.BigInt(p).Frac()}))
		}
		for p := int64(2); p < largestTried && n.BitLen() > 1; {
			if quo, rem := new(big.Int).QuoRem(n, big.NewInt(p), new(big.Int)); rem.Sign() == 0 {
				n = quo
				add(big.NewInt(p))
			} else {
				p++
			}
		}
		if n.BitLen() > 1 {
			add(n)
		}
	}
	return sum
}

func binomial(n, k int) *big.Rat {
	return new(big.Rat).SetInt(new(big.Int).Binomial(int64(n), int64(k)))
}
