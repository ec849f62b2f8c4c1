// Package named sums the hypergeometric series that have names: the exponential and binomial
// series, arcsines, the beta function and Gauss's. A series is compared with those modulo
// differences, so one row serves all its rational multiples. Errors are raised with package guard.
package named

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/hypergeometric"
	"github.com/ratsum/ratsum/summation/internal/product"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// farthest is the most first terms of a series that are added one by one.
const farthest = 200

// A Table knows the named series, and the constants that they have brought into one sum.
type Table struct {
	tower     *tower.Tower
	products  product.Algebra
	constants map[constant]ring.Poly
}

// New returns the table for the atoms of a tower.
func New(t *tower.Tower, products product.Algebra) *Table {
	return &Table{tower: t, products: products, constants: map[constant]ring.Poly{}}
}

// A family is the term T = zᵏ·Π pochhammer(upper, k)/Π pochhammer(lower, k), with the
// series of its rational multiples that are known.
type family struct {
	z            ring.Frac
	upper, lower []ring.Poly
	known        []known
}

// A known series is that of weight·T from an index on.
type known struct {
	weight ring.Frac
	from   int
	sum    func() product.Terms
}

// Reduce writes a convergent series as a combination of known ones and a difference, or stops. It returns
// the sum of the first, and the difference with its span. The function add sums a cell of at most so many terms.
func (tb *Table) Reduce(s *region.Scope, p product.Part, sp value.Span, add func(product.Cell, int) (product.Terms, bool)) (total product.Terms, rest product.Part, over value.Span) {
	firstTerms := func(t product.Term, sp value.Span) product.Terms {
		sum, ok := add(product.Cell{Term: t, Span: sp}, farthest)
		if !ok {
			s.Reached("at most %d first terms of a series are added one by one", farthest)
		}
		return sum
	}
	k := sp.V
	f := tb.family(s, p, k)
	if len(f.known) == 0 {
		s.Stop("no closed form was found")
		return nil, p, sp
	}
	t := product.Term{Coefficient: tb.tower.Power(f.z, s.Ring.Var(k))}
	for side, all := range [][]ring.Poly{f.upper, f.lower} {
		for _, a := range all {
			t = t.With(hypergeometric.Gamma{Argument: a.Add(s.Ring.Var(k)), Exp: 1 - 2*side}, hypergeometric.Gamma{Argument: a, Exp: 2*side - 1})
		}
	}
	// H is a constant times shell·T.
	own, ok := tb.products.Parts(t, k)
	if !ok || len(own) != 1 {
		s.Stop("the known series is no hypergeometric term")
		return nil, p, sp
	}
	ratio := hypergeometric.NewProduct(s.Ctx, s.Fold(p.Quotient(k).Div(own[0].Quotient(k))), k)
	if len(ratio.Gammas) > 0 || !ratio.Base.IsOne() || !ratio.Rest.IsOne() {
		s.Stop("no closed form was found")
		return nil, p, sp
	}
	var basis []ring.Frac
	for _, series := range f.known {
		basis = append(basis, series.weight.Div(ratio.Shell))
	}
	weights, ok := p.Multiple(p.Rational).Combination(s.Ctx, k, basis)
	from, isNear := tb.pastRoots(ratio.Shell, sp)
	if !ok || !isNear {
		s.Stop("no closed form was found")
		return nil, p, sp
	}
	whole, ok := tb.products.Times(p, p.Rational)
	if !ok {
		s.Stop("a divisor has no inverse")
		return nil, p, sp
	}
	total = firstTerms(whole, sp.UpTo(s.Int(from-1)))
	sp = sp.From(s.Int(from))
	tb.products.RequireRegular(s, t, sp)
	tb.products.RequireRegular(s, p.H.Scale(ratio.Shell.Inv()), sp)
	constant := tb.products.Put(s, product.Terms{p.H.Mul(t.Scale(ratio.Shell).Inverse())}, k, sp.Lo.Value)
	for i, series := range f.known {
		if weights[i].IsZero() || s.Stopped() {
			continue
		}
		head := firstTerms(t.Scale(series.weight), sp.From(s.Int(series.from)).UpTo(s.Int(from-1)))
		total = append(total, tb.products.Settle(s, append(series.sum(), head.Neg()...).Mul(constant[0].Scale(weights[i])))...)
		p.Rational = p.Rational.Sub(weights[i].Mul(basis[i]))
	}
	return total, p, sp
}

// pastRoots returns an index from 1 on that is in the span, and after the integer zeros and poles of f.
func (tb *Table) pastRoots(f ring.Frac, sp value.Span) (from int, ok bool) {
	from, ok = tb.tower.Bounded(sp.Lo.Value.Frac(), farthest/2, "the start of a series")
	for _, d := range slices.Concat(f.Den(), f.Inv().Den()) {
		if root, small := tb.tower.Ring.Var(sp.V).Sub(d.Base).Small(farthest / 2); small {
			from = max(from, root+1)
		}
	}
	return max(from, 1), ok
}

// family returns that of a part, which has no known series if it is none of the table.
func (tb *Table) family(s *region.Scope, p product.Part, k int) family {
	kernel := hypergeometric.NewProduct(s.Ctx, p.Quotient(k), k)
	f, v := family{z: s.Fold(kernel.Base)}, s.Ring.Var(k)
	one, half := s.Int(1), s.Number(1, 2).Num()
	for _, g := range kernel.Gammas {
		a := g.Argument.Sub(v)
		if a.IsRational() { // between 0 and 1
			a = a.Add(s.IntegerPart(a.Neg())).Plus(1)
		}
		if g.Exp > 0 {
			f.upper = append(f.upper, slices.Repeat([]ring.Poly{a}, g.Exp)...)
		} else {
			f.lower = append(f.lower, slices.Repeat([]ring.Poly{a}, -g.Exp)...)
		}
	}
	slices.SortStableFunc(f.lower, func(a, b ring.Poly) int { return min(b.Plus(-1).Len(), 1) - min(a.Plus(-1).Len(), 1) })
	hasFactorial := len(f.lower) > 0 && f.lower[len(f.lower)-1] == one
	switch shape := [2]int{len(f.upper), len(f.lower)}; {
	case shape[0] == 0 && hasFactorial:
		f.known = tb.exponentialSeries(f, v)
	case shape == [2]int{1, 1} && hasFactorial && f.z.IsOne():
		f.known = tb.betaSeries(f.upper[0], p.Rational.Mul(kernel.Shell), k)
	case shape == [2]int{1, 1} && hasFactorial:
		f.known = tb.binomialSeries(s, f, v)
	case shape == [2]int{1, 1} && f.upper[0] == one && f.lower[0] == half:
		f.known = tb.arcsineSeries(s, f.z, v)
	case shape == [2]int{2, 2} && hasFactorial && f.z.IsOne():
		if margin := f.lower[0].Sub(f.upper[0]).Sub(f.upper[1]); margin.IsRational() && margin.Sign() <= 0 {
			f.lower[0] = f.lower[0].Sub(s.IntegerPart(margin)).Plus(1)
		}
		f.known = tb.gaussSeries(f.upper[0], f.upper[1], f.lower[0], v)
	}
	return f
}

// gaussSeries returns Gauss's, and those with a or b less by one. For some numbers, only these are no differences.
func (tb *Table) gaussSeries(a, b, c, k ring.Poly) (all []known) {
	for _, lowered := range [][2]int{{0, 0}, {1, 0}, {0, 1}, {1, 1}} {
		x, y := a.Plus(-lowered[0]), b.Plus(-lowered[1])
		if !x.IsZero() && !y.IsZero() {
			weight := x.Pow(lowered[0]).Mul(y.Pow(lowered[1])).Frac().Div(x.Add(k).Pow(lowered[0]).Mul(y.Add(k).Pow(lowered[1])).Frac())
			all = append(all, known{weight, 0, func() product.Terms { return tb.gammas([]ring.Poly{c, c.Sub(x).Sub(y)}, c.Sub(x), c.Sub(y)) }})
		}
	}
	return all
}

// gammas returns a quotient of gammas.
func (tb *Table) gammas(above []ring.Poly, below ...ring.Poly) product.Terms {
	t := product.Term{Coefficient: tb.tower.Number(1, 1)}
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

// exponentialSeries returns the known ones with the terms yᵈᵏ/(d·k + j)!, for d up to 4.
func (tb *Table) exponentialSeries(f family, k ring.Poly) []known {
	d, one := len(f.lower), tb.tower.Number(1, 1)
	for j := 1; j < d; j++ {
		if !slices.Contains(f.lower, tb.tower.Number(int64(j), int64(d)).Num()) {
			return nil
		}
	}
	// after returns 1/((d·k + 1)⋯(d·k + j)).
	after := func(j int) ring.Frac { return hypergeometric.Rising(k.Mul(tb.tower.Int(d)).Plus(1), j).Inv() }
	switch d {
	case 1:
		return []known{{one, 0, number(func() ring.Frac { return tb.tower.Exp(tower.Angle{Value: f.z}) })}}
	case 2:
		y, isNegative := tb.tower.SquareRoot(f.z.Mul(tb.tower.Number(4, 1)))
		even, odd := expr.Cosh, expr.Sinh
		if isNegative {
			even, odd = expr.Cos, expr.Sin
		}
		return []known{
			{one, 0, number(func() ring.Frac { return tb.function(even, y) })},
			{after(1), 0, number(func() ring.Frac { return tb.function(odd, y).Div(y) })},
		}
	case 3:
		y, ok := tb.cubeRoot(f.z.Mul(tb.tower.Number(27, 1)))
		var all []known
		for j := 0; ok && j < d; j++ {
			all = append(all, known{after(j), 0, number(func() ring.Frac {
				root, exp := tb.tower.Sqrt(tb.tower.Int(3)).Frac(), func(x ring.Frac) ring.Frac { return tb.tower.Exp(tower.Angle{Value: x}) }
				angle, decay := y.Mul(root).Mul(tb.tower.Number(1, 2)), exp(y.Mul(tb.tower.Number(-1, 2)))
				wave := tb.function(expr.Cos, angle).MulPoly(tb.tower.Int([]int{2, -1, -1}[j])).Add(tb.function(expr.Sin, angle).Mul(root).MulPoly(tb.tower.Int([]int{0, 1, -1}[j])))
				return exp(y).Add(decay.Mul(wave)).Div(y.Pow(j).MulPoly(tb.tower.Int(3)))
			})})
		}
		return all
	case 4:
		square, isNegative := tb.tower.SquareRoot(f.z.Mul(tb.tower.Number(256, 1)))
		if isNegative || len(tb.tower.Atoms(square)) > 0 {
			return nil
		}
		y, _ := tb.tower.SquareRoot(square)
		var all []known
		for j := range d {
			all = append(all, known{after(j), 0, number(func() ring.Frac {
				hyperbolic, circular := tb.function([]expr.Func{expr.Cosh, expr.Sinh}[j%2], y), tb.function([]expr.Func{expr.Cos, expr.Sin}[j%2], y)
				return hyperbolic.Add(circular.MulPoly(tb.tower.Int(1 - j&2))).Div(y.Pow(j).MulPoly(tb.tower.Int(2)))
			})})
		}
		return all
	}
	return nil
}

// cubeRoot returns a rational function whose cube is z, if its content is small.
func (tb *Table) cubeRoot(z ring.Frac) (y ring.Frac, ok bool) {
	const largest = 30
	_, factors := z.Num().Factor()
	y = tb.tower.Number(1, 1)
	for _, f := range factors {
		y = y.MulPoly(f.Base.Pow(f.Exp / 3))
	}
	for _, d := range z.Den() {
		y = y.Div(d.Base.Pow(d.Exp / 3).Frac())
	}
	c, ok := z.Div(y.Pow(3)).Rat()
	for num := int64(-largest); ok && num <= largest; num++ {
		for den := int64(1); den <= largest; den++ {
			if c.Cmp(big.NewRat(num*num*num, den*den*den)) == 0 {
				return y.Mul(tb.tower.Number(num, den)), true
			}
		}
	}
	if ok {
		tb.tower.NoteLimit("cube roots are sought among fractions of numbers up to %d", largest)
	}
	return y, false
}

// binomialSeries returns Newton's, and those of the arcsine and a logarithm for the central binomials.
func (tb *Table) binomialSeries(s *region.Scope, f family, k ring.Poly) []known {
	one, a := s.Number(1, 1), f.upper[0]
	all := []known{{one, 0, number(func() ring.Frac { return tb.power(s, one.Sub(f.z), a.Neg()) })}}
	if a.Add(a).IsOne() {
		all = append(all, known{k.Add(k).Plus(1).Frac().Inv(), 0, func() product.Terms { return tb.arcsineOver(s, f.z) }},
			known{k.Frac().Inv(), 1, number(func() ring.Frac {
				return tb.function(expr.Log, s.Number(2, 1).Div(one.Add(tb.power(s, one.Sub(f.z), a)))).Mul(s.Number(2, 1))
			})})
	}
	return all
}

// betaSeries returns Σ pochhammer(a, k)/(k!·(k + b)) = Γ(b)·Γ(1 − a)/Γ(1 + b − a) for the poles
// of f, and its counterpart ψ(1) − ψ(1 − a) for b = 0.
func (tb *Table) betaSeries(a ring.Poly, f ring.Frac, k int) (all []known) {
	v, rest := tb.tower.Ring.Var(k), a.Neg().Plus(1)
	if a.IsRational() || !tb.tower.OnIntegers(a) {
		all = append(all, known{v.Frac().Inv(), 1, func() product.Terms {
			return tb.products.Terms(tb.tower.Atom(value.T(1, tb.tower.Number(1, 1))).Sub(tb.tower.Atom(value.T(1, rest.Frac()))))
		}})
	}
	for _, d := range f.Den() {
		if d.Base.Degree(k) != 1 || !d.Base.Lead(k).IsRational() || tb.tower.HasAtom(d.Base) || len(all) == 0 {
			continue
		}
		if b := d.Base.DivExact(d.Base.Lead(k)).Sub(v); !tb.products.IsPole(b) && tb.tower.IsLinear(b.Sub(tb.tower.ParameterPart(b))) {
			all = append(all, known{v.Add(b).Frac().Inv(), 0, func() product.Terms { return tb.gammas([]ring.Poly{b, rest}, rest.Add(b)) }})
		}
	}
	return all
}

// arcsineSeries returns the known ones with the central binomials below the line.
func (tb *Table) arcsineSeries(s *region.Scope, z ring.Frac, k ring.Poly) []known {
	all := []known{{k.Frac().Pow(-2), 1, func() product.Terms {
		half := tb.arcsineOver(s, z)[0]
		return product.Terms{half.Mul(half).Scale(z.Add(z))}
	}}}
	if !z.IsOne() {
		all = append(all, known{k.Add(k).Plus(1).Frac().Inv(), 0, func() product.Terms {
			return tb.arcsineOver(s, z).Scale(tb.power(s, s.Number(1, 1).Sub(z), s.Number(-1, 2).Num()))
		}})
	}
	return all
}

// arcsineOver returns arcsin(y)/y for y² = z.
func (tb *Table) arcsineOver(s *region.Scope, z ring.Frac) product.Terms {
	y, isNegative := s.SquareRoot(z)
	if isNegative {
		root := tb.power(s, s.Number(1, 1).Sub(z), s.Number(1, 2).Num())
		return product.Terms{{Coefficient: s.Fold(tb.function(expr.Log, y.Add(root)).Div(y))}}
	}
	if quarters, ok := z.Mul(s.Number(4, 1)).Small(4); ok && quarters > 0 {
		angle := s.Number(1, []int64{6, 4, 3, 2}[quarters-1])
		return product.Terms{{Coefficient: s.Fold(angle.Div(y)), Atoms: []value.Atom{{Kind: value.Pi, Arg: s.Number(0, 1)}}}}
	}
	return product.Terms{{Coefficient: s.Fold(tb.function(expr.Asin, y).Div(y))}}
}
