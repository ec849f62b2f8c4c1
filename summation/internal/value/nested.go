package value

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/multizeta"
)

// mostWrittenOut is the most terms of a harmonic or an explicit sum that are added up
// where a substitution makes their number known.
const mostWrittenOut = 2 * Reach

// S returns the harmonic sum with the given indices, up to n.
func S(w multizeta.Word, n ring.Frac) Atom { return Atom{Kind: Harmonic, Word: w, Arg: n} }

// IsSum reports whether a shift adds something to the atom.
func (a Atom) IsSum() bool {
	return a.Kind == Polygamma || a.Kind == Harmonic || a.Kind == Explicit || a.Is(PowerSum, LogFactorial)
}

// harmonicOrder returns that of a harmonic number, or 0 if a is another atom.
func (a Atom) harmonicOrder() int {
	if a.Kind != Harmonic || a.Word.Depth() != 1 {
		return 0
	}
	s, _ := a.Word.Split()
	return max(s, 0)
}

// AsPolygamma returns a polygamma atom with the poles of a, which is one or a harmonic sum.
func (a Atom) AsPolygamma() Atom {
	if a.Kind != Harmonic {
		return a
	}
	return T(max(a.harmonicOrder(), 1), a.Arg.Add(a.Arg.Ring().One().Frac()))
}

// InHarmonic writes Tₛ(z) as harmonic(z − 1, s) + Tₛ(1), if z is an integer with a symbol.
func (g *Algebra) InHarmonic(a Atom) Value {
	if !isPlain(a) || !g.IsInteger(a.Arg) || a.Arg.Num().IsRational() {
		return g.Atom(a)
	}
	one := g.Number(1, 1)
	return g.Atom(S(multizeta.Spell(a.Order), a.Arg.Sub(one))).Add(g.Atom(a.At(one)))
}

// AsHarmonic is [Algebra.InHarmonic] for any z with a symbol, and with Tₛ(1) in classical constants.
func (g *Algebra) AsHarmonic(a Atom) Value {
	if _, isNumber := a.Arg.Rat(); !isPlain(a) || isNumber {
		return g.Atom(a)
	}
	return g.Atom(S(multizeta.Spell(a.Order), a.Arg.Sub(g.Number(1, 1)))).Add(g.atOne(a.Order))
}

// harmonicValue returns a harmonic sum as a number if it has at most so many terms. A harmonic
// number at any other number, or at what need not be an integer, becomes a polygamma function.
func (g *Algebra) harmonicValue(a Atom, most int) Value {
	if n, few := a.Arg.Small(most); few && n >= 0 {
		sums := make([]Value, a.Word.Depth())
		return g.runHarmonic(a.Word, sums, g.Number(0, 1), n)
	}
	if s := a.harmonicOrder(); s > 0 && (!g.IsInteger(a.Arg) || a.Arg.Num().IsRational()) {
		return g.Atom(a.AsPolygamma()).Sub(g.Atom(T(s, g.Number(1, 1))))
	}
	return g.Atom(a)
}

// moveHarmonic returns a harmonic sum in those whose argument is greater by n.
func (g *Algebra) moveHarmonic(a Atom, n int) Value {
	from := a.Arg.Add(g.Number(int64(n), 1))
	var sums []Value
	for w := a.Word; w != ""; _, w = w.Split() {
		sums = append(sums, g.Atom(S(w, from)))
	}
	return g.runHarmonic(a.Word, sums, from, -n)
}

// runHarmonic takes the values at z of the harmonic sums of w and of its tails, and returns that of w at z + steps.
func (g *Algebra) runHarmonic(w multizeta.Word, sums []Value, z ring.Frac, steps int) Value {
	indices, one := w.Indices(), g.Number(1, 1)
	sums = append(sums, Rational(one))
	term := func(i int) Value {
		c := z.Pow(-max(indices[i], -indices[i]))
		if indices[i] < 0 {
			c = c.Mul(g.Sign(z.Num()))
		}
		return sums[i+1].Scale(c).Map(g.Fold)
	}
	for ; steps > 0; steps-- {
		guard.Check(g.Ctx)
		z = z.Add(one)
		for i := range slices.Backward(indices) {
			sums[i] = sums[i].Add(term(i)).Collect()
		}
	}
	for ; steps < 0; steps++ {
		guard.Check(g.Ctx)
		for i := range indices {
			sums[i] = sums[i].Sub(term(i)).Collect()
		}
		z = z.Sub(one)
	}
	return sums[0]
}

// Period returns the least number of steps of the integer v after which a sum has gained or
// lost whole terms. It is 0 if the terms themselves depend on v, or the atom is no sum.
func (g *Algebra) Period(a Atom, v int) int {
	const longest = 128
	switch a.Kind {
	case Polygamma, Harmonic:
		slope, isLinear := g.Slope(a, v)
		if !isLinear {
			return 0
		}
		period, isShort := g.Bounded(g.Ring.BigInt(slope.Denom()).Frac(), longest, "the denominator of the slope of an argument")
		if _, isFlat := g.Bounded(g.Ring.BigInt(slope.Num()).Frac(), longest, "the slope of an argument"); isShort && isFlat {
			return period
		}
	case Free:
		args := a.Call.Args
		if _, isFlat := args[0].Derivative(v).Small(longest); a.IsSum() && isFlat && len(g.Atoms(args[0])) == 0 && !g.Involves(Rational(args[1:]...), v) {
			return 1
		}
	case Explicit:
		if sp := a.Sum.Span; sp.V != v && g.Involves(a.Sum.Body, v) || g.Atom(a).HasOpenLimit() {
			return 0
		}
		for _, end := range []Bound{a.Sum.Span.Lo, a.Sum.Span.Hi} {
			if end.Infinite {
				continue
			}
			if _, isFlat := end.Value.Derivative(v).Small(longest); !isFlat {
				return 0
			}
		}
		return 1
	}
	return 0
}

// Difference returns what a sum gains when a multiple of its period is added to v. The sums
// in the result may have other arguments. It reports false if a term is a pole.
func (g *Algebra) Difference(a Atom, v, steps int) (Value, bool) {
	if a.IsFree() {
		slope, _ := a.Call.Args[0].Derivative(v).Small(1 << 30)
		return g.gain(*a.Call, slope*steps)
	}
	if a.Kind != Explicit {
		slope, _ := g.Slope(a, v)
		rise, _ := g.Ring.Rat(slope.Mul(slope, big.NewRat(int64(steps), 1))).Small(1 << 30)
		return g.Move(a.At(a.Arg.Add(g.Number(int64(rise), 1))), -rise).Sub(g.Atom(a)).Collect(), true
	}
	var gain Value
	sp := a.Sum.Span
	for side, end := range []Bound{sp.Lo, sp.Hi} {
		if end.Infinite {
			continue
		}
		rise, _ := end.Value.Derivative(v).Mul(g.Int(steps)).Small(1 << 30)
		for i := min(rise, 0); i < max(rise, 0); i++ {
			term, ok := g.Put(sp.V, end.Value.Plus(i+side)).Value(a.Sum.Body)
			if !ok {
				return nil, false
			} else if rise > 0 != (side == 1) {
				term = term.Neg()
			}
			gain = gain.Add(term)
		}
	}
	return gain.Collect(), true
}

// Involves reports whether x depends on the integer v.
func (g *Algebra) Involves(x Value, v int) bool {
	c := x.Coefficients()
	return c.Has(v) || len(g.Moving(v, c...)) > 0 || slices.ContainsFunc(x.Atoms(), func(a Atom) bool { return g.Moves(a, v) })
}

// Terms returns the number of terms of a harmonic sum, a finite explicit one or a product, which
// must not be negative if a shift is to add a term to it.
func (a Atom) Terms() (ring.Poly, bool) {
	switch {
	case a.Kind == Harmonic || a.Kind == Factors:
		return a.Arg.Num(), true
	case a.Is(PowerSum, LogFactorial):
		z := a.Call.Args[0]
		return z.Num(), z.IsPoly() && z.Num().Raw().IsIntegral() && z.Num().Raw().TotalDegree() <= 1 && !slices.ContainsFunc(z.Num().Variables(), func(v int) bool { return !a.Arg.Has(v) })
	case a.Kind == Explicit && a.Sum.Span.IsFinite():
		return a.Sum.Span.Length(), true
	}
	return ring.Poly{}, false
}

// inPolygammas writes an alternating sum of depth 1 in polygamma functions. Taking its
// terms in pairs gives S(−s, n) = (−1)ⁿ·β(n + 1) − β(1), with β(z) = (Tₛ((z+1)/2) − Tₛ(z/2))/2ˢ.
func (g *Algebra) inPolygammas(a Atom) Value {
	if a.Kind != Harmonic || a.Word.Depth() != 1 || a.harmonicOrder() > 0 {
		return g.Atom(a)
	}
	one := g.Number(1, 1)
	beta := func(z ring.Frac) Value { return g.Nielsen(T(a.Word.Weight(), z)) }
	return beta(a.Arg.Add(one)).Scale(g.Sign(a.Arg.Num())).Sub(beta(one))
}

// Nielsen returns Nielsen's β for a polygamma atom: the series of the steps of the
// atom from its argument on, with alternating signs.
func (g *Algebra) Nielsen(a Atom) Value {
	half := g.Number(1, 2)
	if a.Roots != nil {
		halved, _ := a.Roots.At(g.Root, g.Ring.Var(g.Root).Mul(g.Int(2))).Normal()
		a.Roots = &halved
	}
	weight, z := half.Pow(a.Order-a.Power), a.Arg.Mul(half)
	return Product(weight, a.At(z.Add(half))).Sub(Product(weight, a.At(z)))
}

// Constants returns a polynomial in the constants of package multizeta as a value.
func (g *Algebra) Constants(p multizeta.Polynomial) (x Value) {
	for _, t := range p {
		product := Rational(g.rat(t.Coefficient))
		for _, f := range t.Factors {
			var c Value
			switch f.Kind {
			case multizeta.Log2:
				c = g.Log(big.NewRat(2, 1))
			case multizeta.Zeta:
				c = g.Atom(T(f.Weight, g.Number(1, 1))).Neg()
			case multizeta.HalfPolylog:
				c = g.Atom(Atom{Kind: Polylog, Order: f.Weight, Arg: g.Number(1, 2)})
			case multizeta.HarmonicSum:
				c = g.Atom(Atom{Kind: HarmonicSeries, Word: multizeta.Spell(f.Indices()...), Arg: g.Number(0, 1)})
			}
			for range f.Power {
				product = product.Mul(c)
			}
		}
		x = append(x, product...)
	}
	return x
}

// Earlier returns a sum or a product in the one that ends n terms earlier, if its last index is then a multiple
// of the integer v plus a constant that is not negative. Otherwise it returns the atom, and false.
func (g *Algebra) Earlier(a Atom, v, n int) (Value, bool) {
	last := a.Arg.Num()
	if a.Kind == Explicit {
		last = a.Sum.Span.Hi.Value
	} else if a.IsFree() {
		last = a.Call.Args[0].Num()
	}
	if last.Derivative(v).Sign() <= 0 || last.Plus(-n).Constant().Sign() < 0 {
		return g.Atom(a), false
	}
	switch a.Kind {
	case Harmonic:
		return g.Move(a, -n), true
	case Free:
		earlier := Call{Head: a.Call.Head, Args: append([]ring.Frac{last.Plus(-n).Frac()}, a.Call.Args[1:]...)}
		gain, _ := g.gain(earlier, n)
		return gain.Add(g.Atom(g.Free(earlier))), true
	case Factors:
		a = a.At(last.Plus(-n).Frac())
		return Product(g.Quotient(a, n), a), true
	}
	x := g.Explicit(a.Sum.Body, a.Sum.Span.UpTo(last.Plus(-n)))
	for i := range n {
		term, ok := g.Put(a.Sum.Span.V, last.Plus(-i)).Value(a.Sum.Body)
		if x = x.Add(term); !ok {
			return g.Atom(a), false
		}
	}
	return x, true
}
