package interval

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/check/numeric"
	"github.com/ratsum/ratsum/summation/internal/polygamma"
)

func parse(t require.TestingT, text string) expr.Expr {
	e, err := expr.ParseSum(text, expr.Options{})
	require.NoError(t, err, text)
	return e
}

// assertEncloses compares a narrow rectangle with the value that the checkers' arithmetic gives.
func assertEncloses(t *testing.T, text string) {
	e := parse(t, text)
	z, known := decide(t.Context(), Point{}, func(v evaluator) number { return v.value(e) })
	require.True(t, known, text)
	assert.Less(t, z.sub(z).size(), max(0, z.size())-30, text)
	for part, side := range map[expr.Expr]segment{e: z.re, expr.NewDiv(e, expr.Sqrt.Of(expr.NewInt(-1))): z.im} {
		value, err := numeric.Evaluate(t.Context(), expr.Re.Of(part), numeric.Env{}, 60)
		require.NoError(t, err, text)
		want := new(big.Rat)
		if !value.MayBeZero() {
			_, ok := want.SetString(value.String())
			require.True(t, ok, value)
		}
		assert.Zero(t, side.add(around(want, 256).neg()).sign(), "%s: %v is not in %v", text, value, side)
	}
}

func TestFunctionsEncloseTheirValues(t *testing.T) {
	for _, z := range []string{"2/7", "-5/7", "13/5", "-31/3", "1/3+sqrt(-2)", "-3-sqrt(-1)/5"} {
		for _, f := range []string{
			"exp(%s)", "log(%s)", "sqrt(%s)", "sin(%s)", "cos(%s)", "tan(%s)", "cot(%s)", "sinh(%s)", "cosh(%s)", "tanh(%s)", "coth(%s)",
			"atan(%s)", "atanh(%s)", "asin(%s)", "abs(%s)", "(%s)^(2/3)", "(%s)^(-7)", "gamma(%s)", "psi(0,%s)", "psi(1,%s)", "psi(4,%s)",
			"harmonic(%s)", "harmonic(%s,3)", "binomial(%s,4)", "pochhammer(%s,-3)", "polylog(2,(%s)/11)", "polylog(3,(%s)/4)",
		} {
			assertEncloses(t, fmt.Sprintf(f, z))
		}
	}
	for _, text := range []string{
		"pi", "EulerGamma", "Catalan", "zeta(3)", "polylog(2,-1)", "polylog(4,1)", "polylog(2,3)", "polylog(2,sqrt(-1))", "floor(22/7)", "ceiling(-7/2)",
		"harmonic_sum(-2,1,9)", "harmonic_sum(2,1,inf)", "harmonic_sum(-1,2,-1,inf)", "harmonic_sum(3,-1,1,inf)",
		"sum(product(j+1/2,j,1,k)/k,k,1,9)", "rootsum(a^3+a/2+2,a,a*psi(0,1-a))", "factorial(2000)/factorial(1999)",
	} {
		assertEncloses(t, text)
	}
}

func TestOnlyWhatIsNotZeroIsProvedSo(t *testing.T) {
	for text, want := range map[string]bool{
		"log(6)-log(2)-log(3)": false, "zeta(2)-pi^2/6": false, "harmonic_sum(2,1,inf)-2*zeta(3)": false, "gamma(1/2)^2-pi": false,
		"exp(sqrt(-1)*pi)+1": false, "1/sin(pi)": false, "x": false, "3*(1/3)-1": false, "floor(pi)-3": false, "floor(pi)-2": true, "gamma(-2)": false, "exp(10^30)-exp(10^30)": false,
		"log(6)-log(2)-log(3)+1/10^200": true, "zeta(2)-pi^2/6+1/10^100": true, "sqrt(-1)": true,
	} {
		assert.Equal(t, want, IsNonzero(t.Context(), parse(t, text), Point{}), text)
	}
	assert.True(t, SeemsReal(t.Context(), parse(t, "exp(sqrt(-1))+exp(-sqrt(-1))")))
	assert.False(t, SeemsReal(t.Context(), parse(t, "1+sqrt(-1)/10^50")))
}

func TestSchurCohnAgreesWithTheRoots(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		// The polynomial is a product of x² − 2ax + a² + b², whose roots are a ± bi.
		radius, product, want := rapid.IntRange(1, 8).Draw(rt, "radius"), "1", true
		for range rapid.IntRange(1, 3).Draw(rt, "pairs") {
			a, b := rapid.IntRange(-4, 4).Draw(rt, "a"), rapid.IntRange(0, 4).Draw(rt, "b")
			product, want = product+fmt.Sprintf("*((x-(%d))^2+%d)", a, b*b), want && a*a+b*b < radius*radius
		}
		var p []*big.Rat
		for _, c := range (evaluator{precision: low, ctx: t.Context()}).polynomial(parse(rt, product), "x") {
			p = append(p, c.exact)
		}
		assert.Equal(rt, want, RootsWithin(t.Context(), p, big.NewRat(int64(radius), 1)))
	})
	assert.True(t, RootsInside(t.Context(), []expr.Expr{parse(t, "sqrt(-1)/2"), parse(t, "1/pi")}))
	assert.False(t, RootsInside(t.Context(), []expr.Expr{parse(t, "exp(sqrt(-1))")}))
}

func TestIntegerZerosAreAmongThoseNear(t *testing.T) {
	near, known := NearIntegerZeros(t.Context(), parse(t, "(x-log(8)/log(2))*(x+10^20)*(x^2+pi)*(x-7)^2"), "x")
	require.True(t, known)
	var texts []string
	for _, n := range near {
		texts = append(texts, n.String())
	}
	assert.Subset(t, texts, []string{"3", "7", "-100000000000000000000"})
}

func TestBernoulliNumbersMeetTheirRecurrence(t *testing.T) {
	numbers := polygamma.Bernoulli(60)
	assert.Equal(t, "1", numbers[0].RatString())
	for n := int64(2); n <= 61; n++ {
		sum := new(big.Rat)
		for k := range n {
			sum.Add(sum, new(big.Rat).Mul(numbers[k], new(big.Rat).SetInt(new(big.Int).Binomial(n, k))))
		}
		assert.Zero(t, sum.Sign(), n)
	}
}

func TestGaussValuesAreThoseOfDigamma(t *testing.T) {
	count := 0
	for n := int64(-12); n <= 24; n++ {
		if v, ok := polygamma.Gauss(big.NewRat(n, 12)); ok {
			count++
			text := fmt.Sprintf("1/10^20-abs(psi(0,%d/12)+EulerGamma+(%d*log(2)+%d*log(3)+(%d)*pi*sqrt(%d))/6)", n, v.Log2, v.Log3, v.Pi, v.Square)
			sign, _ := Sign(t.Context(), parse(t, text))
			assert.Equal(t, 1, sign, text)
		}
	}
	assert.Equal(t, 7, count)
}
