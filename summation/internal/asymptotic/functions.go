package asymptotic

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// taylor returns the power series Σ c(j)·δʲ, for a δ that tends to 0. It asks for the coefficients in turn.
func (e *expander) taylor(delta Series, c func(j int) ring.Frac) Series {
	const leastGain = 8 // a δ that falls more slowly than the eighth root of 1/N does not reach the depth
	depth, count := max(e.depth, 1), 1
	for _, r := range e.bounds(delta) {
		steps := depth
		if !e.fades(r) || r.Base != nil && e.isPowerLike(r.Kind) {
			return e.outside("a function is taken of something that oscillates or does not settle")
		} else if gain, ok := r.Power.Neg().Rat(); ok && gain.Sign() > 0 && e.isPowerLike(r.Kind) {
			steps = leastGain * depth
			if floor, isFew := e.Ring.BigInt(ring.Floor(gain.Quo(big.NewRat(int64(-depth), 1), gain))).Small(steps); isFew {
				steps = -floor
			}
		}
		count = max(count, steps)
	}
	// One more factor δ gives the rest its other sign.
	size := e.blurred(delta, e.toThe(0))
	rest := e.add(size, e.mul(size, size))
	for range count - 1 {
		rest = e.mul(rest, size)
	}
	terms, power := []Series{rest, e.monomial(c(0), 0)}, e.one()
	for j := 1; j < count && len(power.Terms)+len(power.Errors) > 0; j++ {
		power = e.mul(power, delta, rest.Errors...)
		if x := c(j); !x.IsZero() {
			terms = append(terms, power.scale(x))
		}
	}
	return e.add(terms...)
}

// split writes x as its leader times 1 + δ.
func (e *expander) split(x Series) (lead Term, delta Series, ok bool) {
	if lead, ok = e.leader(x); !ok {
		e.outside("no term outweighs the others in a divisor, a root or a logarithm")
		return lead, delta, false
	}
	return lead, e.mul(x.without(lead.Rate), e.powerOfTerm(lead, e.Int(-1))), true
}

// power returns the principal value of xᵃ.
func (e *expander) power(x Series, a ring.Poly) Series {
	const highestMultiplied = 32
	if n, isSmall := a.Small(highestMultiplied); isSmall && n >= 0 {
		product := e.one()
		for range n {
			product = e.mul(product, x)
		}
		return product
	}
	lead, delta, ok := e.split(x)
	if !ok {
		return Series{}
	}
	binomial := e.Number(1, 1)
	return e.mul(e.powerOfTerm(lead, a), e.taylor(delta, func(j int) ring.Frac {
		if j > 0 {
			binomial = binomial.MulPoly(a.Plus(1 - j)).Mul(e.Number(1, int64(j)))
		}
		return binomial
	}))
}

// isPositive reports whether the kind is a positive function.
func (e *expander) isPositive(k Kind) bool {
	return !k.Alternates && (k.Base == nil || e.realSign(*k.Base) > 0)
}

// isReal reports whether the exponents of a rate are. Otherwise it winds about 0.
func (r Rate) isReal() bool {
	return r.Power.IsRational() && r.Logs.IsRational() && r.LogLogs.IsRational()
}

func (e *expander) powerOfTerm(t Term, a ring.Poly) Series {
	r := Rate{Kind{Factorials: t.Factorials.Mul(a)}, t.Power.Mul(a), t.Logs.Mul(a), t.LogLogs.Mul(a)}
	if !e.IsInteger(a.Frac()) && (!e.isPositive(t.Kind) || !t.isReal()) {
		return e.outside("a root is taken of something that is not positive")
	} else if t.Base != nil || t.Alternates {
		r = e.withBase(r, e.Enter(e.raise(value.Rational(e.base(t.Kind)), a.Frac())))
	}
	return single(r, e.raise(t.Coefficient, a.Frac()))
}

// raise returns cᵃ for a constant other than 0.
func (e *expander) raise(c value.Value, a ring.Frac) value.Value {
	const highest = 1 << 12
	n, isInteger := a.Small(highest)
	switch {
	case isInteger && len(c) == 1 && !slices.ContainsFunc(c[0].Atoms, func(a value.Atom) bool { return a.Kind != value.Gamma }):
		atoms := slices.Clone(c[0].Atoms)
		for i := range atoms {
			atoms[i].Order *= n
		}
		return value.Product(e.Fold(c[0].Coefficient.Join(e.Ring).Pow(n)), atoms...)
	case isInteger:
		return value.Rational(e.Fold(e.Enter(c).Pow(n)))
	case e.IsInteger(a):
		return value.Rational(e.Power(e.Enter(c), a.Num()))
	}
	x, _ := e.Apply(value.Call{Head: value.Raised, Args: []ring.Frac{e.entered(c), a}})
	return x
}

// logOf returns that of a constant other than 0.
func (e *expander) logOf(c ring.Frac) value.Value {
	x, _ := e.Apply(value.Call{Head: value.Logarithm, Args: []ring.Frac{c}})
	return x
}

// logs returns the rate Nⁿ·log N.
func (e *expander) logs(n int) Rate {
	r := e.toThe(n)
	r.Logs = e.Int(1)
	return r
}

func (e *expander) log(x Series) Series {
	lead, delta, ok := e.split(x)
	if !ok {
		return Series{}
	} else if !e.isPositive(lead.Kind) || !lead.isReal() || !lead.LogLogs.IsZero() {
		return e.outside("a logarithm is taken of something that is not positive, or of log log")
	}
	logLog := e.toThe(0)
	logLog.LogLogs = e.Int(1)
	return e.add(Series{Terms: []Term{
		{e.logs(1), value.Rational(lead.Factorials.Frac())},
		{e.toThe(1), e.logOf(e.base(lead.Kind)).Sub(value.Rational(lead.Factorials.Frac()))},
		{e.logs(0), value.Rational(lead.Power.Frac())},
		{logLog, value.Rational(lead.Logs.Frac())},
		{e.toThe(0), e.logOf(e.entered(lead.Coefficient))},
	}}, e.logOnePlus(delta))
}

func (e *expander) logOnePlus(delta Series) Series {
	return e.taylor(delta, func(j int) ring.Frac {
		if j == 0 {
			return e.Number(0, 1)
		}
		return e.Number(int64(j%2*2-1), int64(j))
	})
}

// exponential returns Σ weights[j mod 4]·δʲ/j!, which is exp δ or one of its four kin.
func (e *expander) exponential(delta Series, weights [4]int64) Series {
	c := e.Number(1, 1)
	return e.taylor(delta, func(j int) ring.Frac {
		c = c.Mul(e.Number(1, int64(max(j, 1))))
		return c.Mul(e.Number(weights[j%4], 1))
	})
}

var ofExp = [4]int64{1, 1, 1, 1}

func (e *expander) exp(x Series) Series {
	r, c, linear, delta := e.toThe(0), value.Rational(e.Number(1, 1)), value.Value(nil), Series{Errors: x.Errors}
	for _, t := range x.Terms {
		f := t.Coefficient.Coefficients().Join(e.Ring)
		isPlain := len(t.Coefficient.Atoms()) == 0 && f.IsPoly()
		switch {
		case t.Rate == e.toThe(0):
			c = e.expOf(t.Coefficient)
		case t.Rate == e.toThe(1):
			linear = linear.Add(t.Coefficient)
		case t.Rate == e.logs(1) && isPlain:
			r.Factorials, linear = f.Num(), linear.Add(t.Coefficient)
		case t.Rate == e.logs(0) && isPlain:
			r.Power = f.Num()
		default:
			delta.Terms = append(delta.Terms, t)
		}
	}
	return e.mul(single(e.withBase(r, e.Enter(e.expOf(linear.Collect()))), c), e.exponential(delta, ofExp))
}

// expOf returns the exponential of a constant.
func (e *expander) expOf(c value.Value) value.Value {
	product := value.Rational(e.Number(1, 1))
	for _, t := range c {
		if len(t.Atoms) == 1 && t.Atoms[0].Kind == value.Log {
			product = product.Mul(e.raise(value.Rational(t.Atoms[0].Arg), t.Coefficient.Join(e.Ring)))
		} else {
			product = product.Scale(e.Exp(tower.Angle{Value: e.Enter(value.Value{t})}))
		}
	}
	return product
}

// elementary returns a function of x.
func (e *expander) elementary(f expr.Func, x Series) Series {
	weights := map[expr.Func][4]int64{expr.Sin: {0, 1, 0, -1}, expr.Cos: {1, 0, -1, 0}, expr.Sinh: {0, 1, 0, 1}, expr.Cosh: {1, 0, 1, 0}}
	if w, ok := weights[f]; ok {
		return e.exponential(x, w)
	} else if q, ok := map[expr.Func][2]expr.Func{expr.Tan: {expr.Sin, expr.Cos}, expr.Tanh: {expr.Sinh, expr.Cosh}}[f]; ok {
		return e.mul(e.elementary(q[0], x), e.power(e.elementary(q[1], x), e.Int(-1)))
	} else if f == expr.Exp {
		return e.exp(x)
	} else if f != expr.Atan {
		return e.outside("a function has no known series")
	}
	lead, ok := e.leader(x)
	if c, isNumber := lead.Coefficient.Coefficients().Join(e.Ring).Rat(); ok && isNumber && len(lead.Coefficient.Atoms()) == 0 && lead.isSteady() && lead.isReal() && !e.fades(lead.Rate) {
		if lead.Rate != e.toThe(0) {
			return e.sub(e.constant(e.Atan(e.Number(1, 1)).Scale(e.Number(int64(2*c.Sign()), 1))), e.elementary(f, e.power(x, e.Int(-1))))
		}
		limit := e.Ring.Rat(c).Frac()
		return e.add(e.constant(e.Atan(limit)), e.elementary(f, e.mul(x.without(lead.Rate), e.power(e.add(e.one(), x.scale(limit)), e.Int(-1)))))
	}
	return e.taylor(x, func(j int) ring.Frac { return e.Number(int64(j%2*(2-j%4)), int64(max(j, 1))) })
}
