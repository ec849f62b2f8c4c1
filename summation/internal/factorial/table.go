package factorial

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/formula"
	"github.com/ratsum/ratsum/summation/internal/hypergeometric"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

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
	sum    func() terms
}

// byTable writes a part as a combination of known series and a difference, or stops.
func (s *solver) byTable(p part, sp value.Span) (total terms) {
	k := sp.V
	f := s.family(p, k)
	if len(f.known) == 0 {
		s.Stop("no closed form was found")
		return nil
	}
	t := term{c: s.tower.Power(f.z, s.Ring.Var(k))}
	for side, all := range [][]ring.Poly{f.upper, f.lower} {
		for _, a := range all {
			t = t.with(gamma{z: a.Add(s.Ring.Var(k)), exp: 1 - 2*side}, gamma{z: a, exp: 2*side - 1})
		}
	}
	// H is a constant times shell·T.
	own, ok := s.parts(t, k)
	if !ok || len(own) != 1 {
		s.Stop("the known series is no hypergeometric term")
		return nil
	}
	ratio := hypergeometric.NewProduct(s.Ctx, s.Fold(p.quotient(k).Div(own[0].quotient(k))), k)
	if len(ratio.Gammas) > 0 || !ratio.Base.IsOne() || !ratio.Rest.IsOne() {
		s.Stop("no closed form was found")
		return nil
	}
	var basis []ring.Frac
	for _, series := range f.known {
		basis = append(basis, series.weight.Div(ratio.Shell))
	}
	weights, ok := p.multiple(p.rational).Combination(s.Ctx, k, basis)
	from, isNear := s.pastRoots(ratio.Shell, sp)
	if !ok || !isNear {
		s.Stop("no closed form was found")
		return nil
	}
	whole, ok := s.times(p, p.rational)
	if !ok {
		s.Stop("a divisor has no inverse")
		return nil
	}
	total = s.firstTerms(cell{whole, sp.UpTo(s.Int(from - 1))})
	sp = sp.From(s.Int(from))
	s.requireRegular(t, sp)
	s.requireRegular(p.h.scale(ratio.Shell.Inv()), sp)
	constant := s.put(terms{p.h.mul(t.scale(ratio.Shell).inverse())}, k, sp.Lo.Value)
	for i, series := range f.known {
		if weights[i].IsZero() || s.Stopped() {
			continue
		}
		head := s.firstTerms(cell{t.scale(series.weight), sp.From(s.Int(series.from)).UpTo(s.Int(from - 1))})
		total = append(total, s.settle(append(series.sum(), head.neg()...).mul(constant[0].scale(weights[i])))...)
		p.rational = p.rational.Sub(weights[i].Mul(basis[i]))
	}
	if p.rational.IsZero() || s.Stopped() {
		return s.gather(total)
	}
	g, ok := s.antidifference(p, sp)
	if !ok {
		s.Stop("what the known series leave is no difference")
		return nil
	}
	return s.gather(append(total, s.telescopeSeries(p, g, sp)...))
}

// firstTerms adds those of a series before the index from which it is compared with a known one, or stops.
func (s *solver) firstTerms(c cell) terms {
	total, ok := s.byTerms(c, farthest)
	if !ok {
		s.Reached("at most %d first terms of a series are added one by one", farthest)
	}
	return total
}

// pastRoots returns an index from 1 on that is in the span, and after the integer zeros and poles of f.
func (s *solver) pastRoots(f ring.Frac, sp value.Span) (from int, ok bool) {
	from, ok = s.Bounded(sp.Lo.Value.Frac(), farthest/2, "the start of a series")
	for _, d := range slices.Concat(f.Den(), f.Inv().Den()) {
		if root, small := s.Ring.Var(sp.V).Sub(d.Base).Small(farthest / 2); small {
			from = max(from, root+1)
		}
	}
	return max(from, 1), ok
}

// family returns that of a part, which has no known series if it is none of the table.
func (s *solver) family(p part, k int) family {
	kernel := hypergeometric.NewProduct(s.Ctx, p.quotient(k), k)
	f, v := family{z: s.Fold(kernel.Base)}, s.Ring.Var(k)
	one, half := s.Int(1), s.Number(1, 2).Num()
	for _, g := range kernel.Gammas {
		a := g.Argument.Sub(v)
		if a.IsRational() { // between 0 and 1
			a = a.Add(s.integerPart(a.Neg())).Plus(1)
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
		f.known = s.exponentialSeries(f, v)
	case shape == [2]int{1, 1} && hasFactorial && f.z.IsOne():
		f.known = s.betaSeries(f.upper[0], p.rational.Mul(kernel.Shell), k)
	case shape == [2]int{1, 1} && hasFactorial:
		f.known = s.binomialSeries(f, v)
	case shape == [2]int{1, 1} && f.upper[0] == one && f.lower[0] == half:
		f.known = s.arcsineSeries(f.z, v)
	case shape == [2]int{2, 2} && hasFactorial && f.z.IsOne():
		if margin := f.lower[0].Sub(f.upper[0]).Sub(f.upper[1]); margin.IsRational() && margin.Sign() <= 0 {
			f.lower[0] = f.lower[0].Sub(s.integerPart(margin)).Plus(1)
		}
		f.known = s.gaussSeries(f.upper[0], f.upper[1], f.lower[0], v)
	}
	return f
}

// gaussSeries returns Gauss's, and those with a or b less by one. For some numbers, only these are no differences.
func (s *solver) gaussSeries(a, b, c, k ring.Poly) (all []known) {
	for _, lowered := range [][2]int{{0, 0}, {1, 0}, {0, 1}, {1, 1}} {
		x, y := a.Plus(-lowered[0]), b.Plus(-lowered[1])
		if !x.IsZero() && !y.IsZero() {
			weight := x.Pow(lowered[0]).Mul(y.Pow(lowered[1])).Frac().Div(x.Add(k).Pow(lowered[0]).Mul(y.Add(k).Pow(lowered[1])).Frac())
			all = append(all, known{weight, 0, func() terms { return s.gammas([]ring.Poly{c, c.Sub(x).Sub(y)}, c.Sub(x), c.Sub(y)) }})
		}
	}
	return all
}

// gammas returns a quotient of gammas.
func (s *solver) gammas(above []ring.Poly, below ...ring.Poly) terms {
	t := term{c: s.Number(1, 1)}
	for side, all := range [][]ring.Poly{above, below} {
		for _, z := range all {
			t = t.with(gamma{z: z, exp: 1 - 2*side})
		}
	}
	return terms{t}
}

func number(sum func() ring.Frac) func() terms {
	return func() terms { return terms{{c: sum()}} }
}

// exponentialSeries returns the known ones with the terms yᵈᵏ/(d·k + j)!, for d up to 4.
func (s *solver) exponentialSeries(f family, k ring.Poly) []known {
	d, one := len(f.lower), s.Number(1, 1)
	for j := 1; j < d; j++ {
		if !slices.Contains(f.lower, s.Number(int64(j), int64(d)).Num()) {
			return nil
		}
	}
	// after returns 1/((d·k + 1)⋯(d·k + j)).
	after := func(j int) ring.Frac { return hypergeometric.Rising(k.Mul(s.Int(d)).Plus(1), j).Inv() }
	switch d {
	case 1:
		return []known{{one, 0, number(func() ring.Frac { return s.tower.Exp(tower.Angle{Value: f.z}) })}}
	case 2:
		y, isNegative := s.SquareRoot(f.z.Mul(s.Number(4, 1)))
		even, odd := expr.Cosh, expr.Sinh
		if isNegative {
			even, odd = expr.Cos, expr.Sin
		}
		return []known{
			{one, 0, number(func() ring.Frac { return s.function(even, y) })},
			{after(1), 0, number(func() ring.Frac { return s.function(odd, y).Div(y) })},
		}
	case 3:
		y, ok := s.cubeRoot(f.z.Mul(s.Number(27, 1)))
		var all []known
		for j := 0; ok && j < d; j++ {
			all = append(all, known{after(j), 0, number(func() ring.Frac {
				root, exp := s.Sqrt(s.Int(3)).Frac(), func(x ring.Frac) ring.Frac { return s.tower.Exp(tower.Angle{Value: x}) }
				angle, decay := y.Mul(root).Mul(s.Number(1, 2)), exp(y.Mul(s.Number(-1, 2)))
				wave := s.function(expr.Cos, angle).MulPoly(s.Int([]int{2, -1, -1}[j])).Add(s.function(expr.Sin, angle).Mul(root).MulPoly(s.Int([]int{0, 1, -1}[j])))
				return exp(y).Add(decay.Mul(wave)).Div(y.Pow(j).MulPoly(s.Int(3)))
			})})
		}
		return all
	case 4:
		square, isNegative := s.SquareRoot(f.z.Mul(s.Number(256, 1)))
		if isNegative || len(s.Atoms(square)) > 0 {
			return nil
		}
		y, _ := s.SquareRoot(square)
		var all []known
		for j := range d {
			all = append(all, known{after(j), 0, number(func() ring.Frac {
				hyperbolic, circular := s.function([]expr.Func{expr.Cosh, expr.Sinh}[j%2], y), s.function([]expr.Func{expr.Cos, expr.Sin}[j%2], y)
				return hyperbolic.Add(circular.MulPoly(s.Int(1 - j&2))).Div(y.Pow(j).MulPoly(s.Int(2)))
			})})
		}
		return all
	}
	return nil
}

// cubeRoot returns a rational function whose cube is z, if its content is small.
func (s *solver) cubeRoot(z ring.Frac) (y ring.Frac, ok bool) {
	const largest = 30
	_, factors := z.Num().Factor()
	y = s.Number(1, 1)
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
				return y.Mul(s.Number(num, den)), true
			}
		}
	}
	if ok {
		s.NoteLimit("cube roots are sought among fractions of numbers up to %d", largest)
	}
	return y, false
}

// binomialSeries returns Newton's, and those of the arcsine and a logarithm for the central binomials.
func (s *solver) binomialSeries(f family, k ring.Poly) []known {
	one, a := s.Number(1, 1), f.upper[0]
	all := []known{{one, 0, number(func() ring.Frac { return s.power(one.Sub(f.z), a.Neg()) })}}
	if a.Add(a).IsOne() {
		all = append(all, known{k.Add(k).Plus(1).Frac().Inv(), 0, func() terms { return s.arcsineOver(f.z) }},
			known{k.Frac().Inv(), 1, number(func() ring.Frac {
				return s.function(expr.Log, s.Number(2, 1).Div(one.Add(s.power(one.Sub(f.z), a)))).Mul(s.Number(2, 1))
			})})
	}
	return all
}

// betaSeries returns Σ pochhammer(a, k)/(k!·(k + b)) = Γ(b)·Γ(1 − a)/Γ(1 + b − a) for the poles
// of f, and its counterpart ψ(1) − ψ(1 − a) for b = 0.
func (s *solver) betaSeries(a ring.Poly, f ring.Frac, k int) (all []known) {
	v, rest := s.Ring.Var(k), a.Neg().Plus(1)
	if a.IsRational() || !s.OnIntegers(a) {
		all = append(all, known{v.Frac().Inv(), 1, func() terms {
			return s.terms(s.Atom(value.T(1, s.Number(1, 1))).Sub(s.Atom(value.T(1, rest.Frac()))))
		}})
	}
	for _, d := range f.Den() {
		if d.Base.Degree(k) != 1 || !d.Base.Lead(k).IsRational() || s.HasAtom(d.Base) || len(all) == 0 {
			continue
		}
		if b := d.Base.DivExact(d.Base.Lead(k)).Sub(v); !s.isPole(b) && s.IsLinear(b.Sub(s.parameterPart(b))) {
			all = append(all, known{v.Add(b).Frac().Inv(), 0, func() terms { return s.gammas([]ring.Poly{b, rest}, rest.Add(b)) }})
		}
	}
	return all
}

// arcsineSeries returns the known ones with the central binomials below the line.
func (s *solver) arcsineSeries(z ring.Frac, k ring.Poly) []known {
	all := []known{{k.Frac().Pow(-2), 1, func() terms {
		half := s.arcsineOver(z)[0]
		return terms{half.mul(half).scale(z.Add(z))}
	}}}
	if !z.IsOne() {
		all = append(all, known{k.Add(k).Plus(1).Frac().Inv(), 0, func() terms {
			return s.arcsineOver(z).scale(s.power(s.Number(1, 1).Sub(z), s.Number(-1, 2).Num()))
		}})
	}
	return all
}

// arcsineOver returns arcsin(y)/y for y² = z.
func (s *solver) arcsineOver(z ring.Frac) terms {
	y, isNegative := s.SquareRoot(z)
	if isNegative {
		root := s.power(s.Number(1, 1).Sub(z), s.Number(1, 2).Num())
		return terms{{c: s.Fold(s.function(expr.Log, y.Add(root)).Div(y))}}
	}
	if quarters, ok := z.Mul(s.Number(4, 1)).Small(4); ok && quarters > 0 {
		angle := s.Number(1, []int64{6, 4, 3, 2}[quarters-1])
		return terms{{c: s.Fold(angle.Div(y)), atoms: []value.Atom{{Kind: value.Pi, Arg: s.Number(0, 1)}}}}
	}
	return terms{{c: s.Fold(s.function(expr.Asin, y).Div(y))}}
}

// A constant is a function of a fraction, or else its power.
type constant struct {
	function           expr.Func
	num, den, exponent ring.Poly
}

func (s *solver) constant(key constant, e expr.Expr) ring.Frac {
	if _, known := s.constants[key]; !known {
		s.constants[key] = s.NewConstant(e)
	}
	return s.constants[key].Frac()
}

// function returns the constant for an elementary function of y.
func (s *solver) function(f expr.Func, y ring.Frac) ring.Frac {
	y = s.Fold(y)
	if turns, ok := s.OverPi(y); ok && (f == expr.Sin || f == expr.Cos) {
		if quarters, ok := turns.Add(turns).Small(farthest); ok {
			if f == expr.Cos {
				quarters++
			}
			return s.Int([]int{0, 1, 0, -1}[quarters&3]).Frac()
		}
	}
	key := constant{f, y.Num(), s.Ring.Product(y.Den()), s.Int(0)}
	return s.constant(key, &expr.Special{Func: f, Args: []expr.Expr{formula.Add(s.Expr(y))}})
}

// power returns the principal value of a base with a positive real part to a linear exponent.
func (s *solver) power(base ring.Frac, exponent ring.Poly) ring.Frac {
	whole := s.integerPart(exponent)
	if !s.OnIntegers(exponent) {
		whole = whole.Sub(s.Ring.Rat(whole.Constant()))
	}
	power := s.Number(1, 1)
	if exponent = exponent.Sub(whole); !whole.IsZero() {
		power = s.tower.Power(base, whole)
	}
	switch {
	case exponent.IsZero():
		return power
	case s.HasIndex(exponent):
		s.Stop("no closed form was found")
		return power
	case exponent == s.Ring.Rat(big.NewRat(1, 2)) && base.IsPoly() && !s.HasAtom(base.Num()):
		return s.Fold(power.MulPoly(s.Sqrt(base.Num())))
	}
	isBelow := exponent.Sign() < 0
	if isBelow {
		exponent = exponent.Neg()
	}
	key := constant{expr.Sqrt, base.Num(), s.Ring.Product(base.Den()), exponent}
	root := s.constant(key, &expr.Pow{Base: formula.Add(s.Expr(base)), Exp: formula.Add(exponent.Expr())})
	if isBelow {
		return power.Div(root)
	}
	return power.Mul(root)
}
