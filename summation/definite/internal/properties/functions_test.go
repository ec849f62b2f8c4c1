package properties_test

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/summation/definite"
)

// float computes a summand with harmonic numbers and elementary functions, by their
// definitions and package math. It is NaN or infinite at a pole, and NaN for other functions.
func float(e expr.Expr, p map[string]float64) float64 {
	switch e := e.(type) {
	case *expr.Int:
		x, _ := e.Value.Float64()
		return x
	case *expr.Symbol:
		return p[e.Name]
	case expr.Constant:
		if e == expr.Pi {
			return math.Pi
		}
	case *expr.Neg:
		return -float(e.X, p)
	case *expr.Add:
		total := 0.0
		for _, term := range e.Terms {
			total += float(term, p)
		}
		return total
	case *expr.Mul:
		product := 1.0
		for _, factor := range e.Factors {
			product *= float(factor, p)
		}
		return product
	case *expr.Div:
		return float(e.Num, p) / float(e.Den, p)
	case *expr.Pow:
		return math.Pow(float(e.Base, p), float(e.Exp, p))
	case *expr.Call:
		return binet(e.Name, float(e.Args[0], p))
	case *expr.Special:
		x := float(e.Args[0], p)
		if f, ok := elementary[e.Func]; ok {
			return f(x)
		} else if e.Func != expr.Harmonic {
			break
		}
		order, total := 1.0, 0.0
		if x < 0 {
			return math.Inf(1)
		}
		if len(e.Args) > 1 {
			order = float(e.Args[1], p)
		}
		for k := x; k >= 1; k-- {
			total += math.Pow(k, -order)
		}
		return total
	}
	return math.NaN()
}

var elementary = map[expr.Func]func(float64) float64{
	expr.Exp: math.Exp, expr.Log: math.Log, expr.Sqrt: math.Sqrt, expr.Sin: math.Sin, expr.Cos: math.Cos, expr.Tan: math.Tan, expr.Atan: math.Atan,
	expr.Sinh: math.Sinh, expr.Cosh: math.Cosh, expr.Tanh: math.Tanh, expr.Atanh: math.Atanh,
}

// binet returns a Fibonacci or a Lucas number.
func binet(name string, n float64) float64 {
	golden := (1 + math.Sqrt(5)) / 2
	if name == "F" {
		return (math.Pow(golden, n) - math.Pow(1-golden, n)) / math.Sqrt(5)
	}
	return math.Pow(golden, n) + math.Pow(1-golden, n)
}

// addFloats returns the sum of the terms and that of their sizes. A series stops after so many terms.
func addFloats(s sum, point definite.Point, count float64) (total, size float64) {
	f, p := parse(s.summand), floats(point)
	var add func(over []definite.Range)
	add = func(over []definite.Range) {
		if len(over) == 0 {
			term := float(f, p)
			total, size = total+term, size+math.Abs(term)
			return
		}
		r := over[len(over)-1]
		from, to := float(parse(r.From), p), count
		if !isInfinite(r.To) {
			to = float(parse(r.To), p)
		}
		for p[r.Index] = from; p[r.Index] <= to; p[r.Index]++ {
			add(over[:len(over)-1])
		}
	}
	add(s.over)
	return total, size
}

// equalsFloats holds a finite sum, or a series that converges geometrically, against its terms.
func (c *trial) equalsFloats(s sum) {
	const seriesTerms = 150
	a, compared := c.solve(s), 0
	if errors.Is(a.err, fault.Pole) {
		c.must(slices.ContainsFunc(points(triedCount, s), func(p definite.Point) bool {
			_, size := addFloats(s, p, seriesTerms)
			return !(size < 1e14)
		}), "no pole was met")
		c.excuse(noValue)
		return
	}
	if errors.Is(a.err, fault.Unsupported) {
		c.excuse(unsupported)
		return
	}
	c.must(a.err == nil, "the sum fails: %v", a.err)
	if !a.Closed() {
		if c.excuse(open); s.isSeries() {
			return
		}
	}
	for _, p := range points(triedCount, s) {
		holds, err := a.Holds(c.Context(), restricted(p, a))
		if c.must(err == nil, "the conditions cannot be tested %s: %v", at(p), err); !holds {
			continue
		}
		want, size := addFloats(s, p, seriesTerms)
		if c.must(!math.IsInf(size, 1), "the conditions allow a pole %s", at(p)); math.IsNaN(size) {
			continue // as k/k is at 0, which is no pole
		}
		c.agreesWithFloat(a, p, want, 1e-9*(1+size))
		if compared += min(int(math.Ceil(size)), 1); compared == 2*enoughPoints {
			return
		}
	}
	if compared == 0 {
		c.excuse(uncompared)
	}
}

// agreesWithFloat holds a formula against a number. It takes ball arithmetic where floats do not suffice.
func (c *trial) agreesWithFloat(a answer, p definite.Point, want, tolerance float64) {
	if !(math.Abs(float(a.Expr(), floats(p))-want) <= tolerance) {
		c.valueAgrees(a, p, want, tolerance)
	}
}

func (c *trial) valueAgrees(a answer, p definite.Point, want, tolerance float64) {
	const floatDigits = 15
	v, err := a.Eval(c.Context(), restricted(p, a), floatDigits)
	c.must(err == nil, "there is no value %s: %v", at(p), err)
	value, ok := new(big.Rat).SetString(strings.Fields(v.String())[0])
	c.must(ok, "the value %s is %v", at(p), v)
	got, _ := value.Float64()
	c.must(math.Abs(got-want) <= tolerance, "the terms add up to %v %s, but the formula gives %v", want, at(p), v)
}

func floats(point definite.Point) map[string]float64 {
	p := map[string]float64{}
	for name, x := range point {
		p[name], _ = x.Float64()
	}
	return p
}

// restricted returns the point without the symbols that the answer does not have.
func restricted(p definite.Point, a answer) definite.Point {
	integers, _ := a.sum.symbols()
	own := definite.Point{}
	for _, name := range append(integers, a.Parameters()...) {
		own[name] = p[name]
	}
	return own
}

var harmonics = []string{"harmonic(k)", "harmonic(k)", "harmonic(k,2)", "harmonic(k+1)", "harmonic(k-1,3)"}

func TestHarmonicNumbersTimesPolynomialsClose(t *testing.T) {
	check(t, shares{uncompared: 0.05}, func(c *trial) {
		weight := c.polynomial([]string{"k", "k", "1", "a", "n"}, 2)
		f := c.pick("harmonic", c.product([]string{"harmonic(k)", "harmonic(k+1)"}, 2), "harmonic(k)*harmonic(k,2)", "harmonic(k,3)", "harmonic(k)^3", "harmonic(2*k+1)", "harmonic(n+k,2)", "harmonic(3*k)", "harmonic(k)*(-1)^k")
		c.equalsFloats(c.sum(weight+"*"+f, c.pickRange("1..n", "2..2*n", "n..2*n", "m..n")))
	})
}

func TestHarmonicDifferencesClose(t *testing.T) {
	check(t, nil, func(c *trial) {
		g := c.product(append(harmonics, "harmonic(2*k)"), 3) + "*" + c.pick("weight", "1", "k", "1/(k+1)", "2^k", "(-1)^k/k", "k/(2*k+1)")
		c.equalsFloats(c.sum(difference(g, "k", 1), c.pickRange("1..n", "2..2*n", "n..2*n")))
	})
}

func TestHarmonicSumsEqualTheirTerms(t *testing.T) {
	check(t, shares{open: 0.6, noValue: 0.3, unsupported: 0.1, uncompared: 0.1}, func(c *trial) {
		factors := slices.Concat(harmonics, []string{"harmonic(n-k)", "harmonic(2*k)", "harmonic(n+k)", "k", "1/k", "1/(k+1)", "1/(n+1-k)", "(-1)^k", "2^k"})
		if c.number("ranges", 1, 3) == 1 {
			f := substitute(c.product(factors, 2), "k", "j") + "*" + substitute(c.product(factors, 1), "k", "i")
			c.equalsFloats(c.sum(f, c.span("j", "1..i", "i..n", "1..n"), definite.Over("i", "1", "n")))
			return
		}
		c.equalsFloats(c.sum(c.polynomial(factors, 3), c.pickRange("1..n", "1..n-1", "2..n", "0..n", "n-4..n")))
	})
}

func TestElementaryPolynomialsClose(t *testing.T) {
	check(t, shares{uncompared: 0.05}, func(c *trial) {
		factors := []string{
			"sin(k*x)", "cos(k*x)", "k", "cos((2*k+1)*x)", "sin(k*y+x)", "exp(k*x)", "sinh(k*y)", "cosh(k*y-x)", "(-1)^k", "sin(k)", "exp(-k/2)",
			"cos(pi*k/3)", "sin(pi*k/2)", "sin((n-k)*x)", "2^k", "sqrt(2)^k", "pi",
		}
		c.equalsFloats(c.sum(c.pick("wave", factors[:2]...)+"*"+c.polynomial(factors, 2), c.span("k", "1..n", "0..2*n", "-n..n", "m..n", "1..9")))
	})
}

func TestElementaryDifferencesClose(t *testing.T) {
	check(t, shares{uncompared: 0.05}, func(c *trial) {
		g := c.pick("numerator", "1", "sin((k+1)*x)", "k", "cos(k*x)^2") + "/(" + c.pick("divisor", "cos(k*x)", "sin(k*x)", "2+cos(k*x)", "k+pi", "k+sqrt(3)", "exp(k*x)+1", "cosh(k*x)") + ")"
		c.equalsFloats(c.sum(difference(g, "k", c.number("step", 1, 2)), c.pickRange("1..n", "2..2*n", "n..2*n")))
	})
}

func TestPowerSeriesEqualTheirTerms(t *testing.T) {
	check(t, shares{open: 0.5, uncompared: 0.05}, func(c *trial) {
		factors := slices.Concat(harmonics[:4], []string{"k", "1/k", "1/k", "1/(k+1)", "1/(k+2)", "1/(2*k+1)", "1/k^2", "1/(3*k+1)", "1/(4*k-1)", "1/(6*k+5)"})
		power := c.pick("power", "2^(-k)", "(-3)^(-k)", "(x/20)^k", "(-1)^k*(x/20)^(2*k)", "exp(-k)", "4^(-k)", "(x/20)^(12*k)", "(-64)^(-k)",
			"F(k)/3^k", "L(k+1)*(x/40)^k", "sin(k*x)/2^k", "cos(k+y)*(x/20)^k", "cos(pi*k/3)/(-2)^k")
		c.equalsFloats(c.sum(power+"*"+c.product(factors, 2), c.span("k", "2..inf")))
	})
}

// slowly holds a series against its first terms, whose last half is tapered off smoothly. That
// finds the limit of waves quickly. Terms of one sign must fall like 1/k⁴ or faster.
func (c *trial) slowly(s sum, p definite.Point, tolerance float64) {
	const count = 2400
	a := c.solve(s)
	c.must(a.err == nil, "the sum fails: %v", a.err)
	if !a.Closed() {
		c.excuse(open)
		return
	}
	if holds, err := a.Holds(c.Context(), restricted(p, a)); err != nil || !holds {
		c.must(err == nil, "the conditions cannot be tested %s: %v", at(p), err)
		c.excuse(uncompared)
		return
	}
	f, values, want := parse(s.summand), floats(p), 0.0
	for k := float(parse(s.over[0].From), values); k < count; k++ {
		values["k"] = k
		want += float(f, values) * math.Erfc(24*(k/count-0.75)) / 2
	}
	c.agreesWithFloat(a, p, want, tolerance)
}

func TestFourierSeriesEqualTheirTerms(t *testing.T) {
	check(t, shares{open: 0.5, uncompared: 0.3}, func(c *trial) {
		wave := c.pick("wave", "sin(k*x)", "cos(k*x)", "sin((2*k+1)*x)", "cos((2*k+1)*x)", "sin(k*x+y)", "sin(k*x)^3", "cos(k)", "sin(8*k)", "cos(2*pi*k/5)", "sin(pi*k/2)", "sin(pi*(k+1)/3)", "cos(3*pi*k/4)", "sin(pi*k*x/3)")
		weight := c.pick("weight", "1/k", "1/k^2", "1/k^3", "1/(k+2)", "1/(k*(k+1))", "1/(2*k+1)", "1/(2*k+1)^2", "1/(4*k^2-1)", "k/(k^2+y)", "harmonic(k)/k")
		p := definite.Point{"x": big.NewRat(int64(c.number("x", 0, 3)*2-1), 2), "y": big.NewRat(2, 3)}
		c.slowly(c.sum(c.pick("sign", "", "(-1)^k*")+wave+"*"+weight, c.pickRange("1..inf", "2..inf")), p, 1e-8)
	})
}

func TestEulerSumsEqualTheirTerms(t *testing.T) {
	check(t, shares{open: 0.3}, func(c *trial) {
		poles := []string{"k", "k", "(k+1)", "(k+3)", "(2*k+1)", "(2*k-1)", "(3*k+2)", "(k+a)"}
		f := c.pick("harmonic", "harmonic(k)", "harmonic(k+1)", "harmonic(k-1)")
		if c.number("degree", 1, 3) == 1 {
			f, poles = c.product(harmonics, 2), poles[:4]
		}
		if c.number("doubled", 1, 6) == 1 {
			f, poles = "("+f+"-harmonic(2*k))/k/k", poles[2:4]
		}
		for range 5 {
			f += "/" + c.pick("pole", poles...)
		}
		c.slowly(c.sum(f, c.pickRange("1..inf", "3..inf")), definite.Point{"a": big.NewRat(7, 3)}, 1e-10)
	})
}

func TestReflectedSeriesEqualTheirTerms(t *testing.T) {
	check(t, nil, func(c *trial) {
		even := []string{"k^2+1", "k^2+a^2", "k^2-a^2", "k^2-2", "4*k^2+3", "25*k^2-1", "k^4+1", "k^4+a^4", "k^4+3*k^2+1", "k^2+a"}
		f := c.pick("sign", "1", "(-1)^k") + "/((" + c.pick("first", even...) + ")*(" + c.pick("second", even[:6]...) + "))"
		s := c.sum(f, c.pickRange("0..inf", "1..inf", "2..inf"))
		c.slowly(s, definite.Point{"a": big.NewRat(7, 3)}, 1e-8)
		c.must(!strings.Contains(c.sums[0], "psi"), "a polygamma function is left")
	})
}

// Each case holds at the special points, and every one of those has a value.
func TestCasesOfFunctionsEqualTheirTerms(t *testing.T) {
	check(t, shares{uncovered: 0.3}, func(c *trial) {
		factors := []string{"sin(k*x)", "cos(pi*k*x)", "sin(pi*k*y+x)", "cos(pi*k*y)", "cosh(k*y)", "exp(k*x)", "(-1)^k", "k", "sin(2*pi*k/n)"}
		f := c.pick("summand", c.product(factors, 2), c.product(factors, 2), "harmonic(k)*"+c.pick("weight", "k", "1/((k+x)*(k+x+1))", "harmonic(n-k)", "(-1)^k"))
		s := c.sum(f, c.pickRange("1..n", "0..n-1", "m..n"))
		a := c.solve(s)
		c.must(a.err == nil, "the sum fails: %v", a.err)
		others, err := a.OtherCases(c.Context())
		c.must(err == nil, "the other cases fail: %v", err)
		for range 4 {
			p := definite.Point{"m": big.NewRat(int64(c.number("m", 0, 2)), 1), "n": big.NewRat(int64(c.number("n", 1, 4)), 1)}
			p["x"], p["y"] = big.NewRat(int64(c.number("x", 0, 4)), 2), big.NewRat(int64(c.number("y", -2, 2)), 2)
			want, size := addFloats(s, p, 0)
			if !(size < math.Inf(1)) {
				continue
			}
			covered := false
			for _, formula := range append([]definite.Result{a.Result}, others.Formulas...) {
				holds, err := formula.Holds(c.Context(), restricted(p, a))
				if c.must(err == nil, "the conditions %q cannot be tested %s: %v", formula.Conditions(), at(p), err); holds {
					covered = true
					c.agreesWithFloat(answer{formula, nil, s}, p, want, 1e-9*(1+size))
				}
			}
			if !covered {
				c.excuse(uncovered)
				c.valueAgrees(a, p, want, 1e-9*(1+size))
			}
		}
	})
}

// pickRange draws a range of k without offsets.
func (c *trial) pickRange(ranges ...string) definite.Range {
	from, to, _ := strings.Cut(c.pick("range", ranges...), "..")
	return definite.Over("k", from, to)
}
