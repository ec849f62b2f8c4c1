package definite

import (
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/algebra/fault"
)

// assertValues takes a summand, its ranges and its value to 10 digits, at n = 3 and x = 1/3.
func assertValues(t *testing.T, cases [][3]string) {
	t.Helper()
	for _, c := range cases {
		r, point := mustSum(t, c[0], c[1]), Point{}
		if strings.Contains(strings.ReplaceAll(c[1], "inf", ""), "n") {
			point["n"] = big.NewRat(3, 1)
		}
		for _, name := range r.Parameters() {
			point[name] = big.NewRat(1, 3)
		}
		assert.True(t, r.Closed(), c)
		assert.True(t, must(r.Holds(t.Context(), point)), c)
		v, err := r.Eval(t.Context(), point, 10)
		require.NoError(t, err, c)
		assert.Equal(t, c[2], v.Decimal(), c)
	}
}

func TestARootSumNamesItsConstants(t *testing.T) {
	assertValues(t, [][3]string{
		{"1/((3*k+1)*pi^k)", "k=0..inf", "1.098346701"},
		{"sinh(k)/(3*k+1)/4^k", "k=0..inf", "0.1406962741"},
		{"cosh(k*x)/(3*k+1)/2^k", "k=0..inf", "1.218368276"},
		{"1/((3*k+1)*log(5)^k)", "k=0..inf", "1.258404618"},
	})
}

// assertErrors takes a summand, its ranges and a part of the message.
func assertErrors(t *testing.T, code error, cases [][3]string) {
	t.Helper()
	for _, c := range cases {
		_, err := Sum(t.Context(), c[0], ranges(c[1])...)
		if assert.ErrorIs(t, err, code, c) {
			assert.Contains(t, err.Error(), c[2], c)
		}
	}
}

// assertFormulas takes a summand, its ranges, its formula and the conditions of that.
func assertFormulas(t *testing.T, cases [][4]string) {
	t.Helper()
	for _, c := range cases {
		r := mustSum(t, c[0], c[1])
		assert.Equal(t, c[2], r.String(), c)
		assert.Equal(t, c[3], strings.Join(r.Conditions(), "; "), c)
	}
}

func TestSpecialValuesAreRead(t *testing.T) {
	assertFormulas(t, [][4]string{
		{"exp(k*log(2))/2^k", "k=1..n", "n", "n >= 0"},
		{"exp(k*log(8)/3)/2^k", "k=1..n", "n", "n >= 0"},
		{"exp(k*log(2))/6^k", "k=1..inf", "1/2", ""},
		{"cosh(k*log(2))*2^k", "k=1..n", "(4^(n + 1) + 3*n - 4)/6", "n >= 0"},
		{"cot(pi/6)*k", "k=1..n", "n*(n + 1)*sqrt(3)/2", "n >= 0"},
		{"exp(k*log(2)/2)^2-2^k", "k=1..inf", "0", ""},
		{"2^k*(cos(k*pi/2)^4-cos(k*pi/2)^2)", "k=0..inf", "0", ""},
	})
	assertValues(t, [][3]string{{"exp(k*log(2)/3)^3-2^k+1/3^k", "k=1..inf", "0.5000000000"}})
	assertErrors(t, fault.Diverges, [][3]string{{"exp(k*log(2))/2^k", "k=1..inf", ""}, {"exp(k*log(2)/3)^3/2^k", "k=1..inf", ""}})
	assertErrors(t, fault.Pole, [][3]string{
		{"1/(k-2*cos(pi/3))^2", "k=1..inf", "k = 1"},
		{"1/(k-4*cosh(log(2)))^2", "k=1..inf", "k = 5"},
		{"sin(k*x)/(k-tan(pi/4))", "k=1..inf", "k = 1"},
	})
	assertErrors(t, fault.Invalid, [][3]string{{"k*tan(pi/2)", "k=1..n", "division by zero"}})
}

func TestAConditionWithoutSymbolsIsNeverFalse(t *testing.T) {
	assertFormulas(t, [][4]string{
		{"1/(k-cos(1))^2", "k=1..inf", "psi(1, 1 - cos(1))", ""},
		{"F(k)*exp(-k)", "k=0..inf", "exp(-1)/(1 - exp(-1) - exp(-2))", ""},
		{"F(k)*exp(k)", "k=0..inf", "sum(F(k)*exp(k), k, 0, inf)", ""},
		{"sin(20*k*cos(1))/k", "k=1..inf", "sum(sin(20*k*cos(1))/k, k, 1, inf)", ""},
	})
	assertErrors(t, fault.Unsupported, [][3]string{
		{"1/(k-4*cos(pi/5)+sqrt(5))^2", "k=1..inf", "k = 1"},
		{"1/(exp(k*log(2)/3)-2)", "k=1..inf", "k = 3"},
	})
}

func TestDisjointDisksDiverge(t *testing.T) {
	for _, f := range []string{"x^k+(x+3)^k", "x^k+(x-2)^k", "x^(2*k)+(x+2)^k", "(2*x^2)^k+(x-2)^k", "x^k+(x+pi)^k", "(4*x)^k+1/(x+1/2)^k", "(x+y)^k+(2*x+2*y+3)^k"} {
		assertErrors(t, fault.Diverges, [][3]string{{f, "k=0..inf", ""}})
	}
	assertValues(t, [][3]string{
		{"x^k+(x-1)^k", "k=0..inf", "2.100000000"},
		{"x^k+(x/3-1)^k", "k=0..inf", "2.029411765"},
		{"x^k+1/(x+1)^k", "k=0..inf", "5.500000000"},
	})
}

func TestAWaveThatVanishesIsAPole(t *testing.T) {
	assertErrors(t, fault.Pole, [][3]string{
		{"1/cos(k*pi/2)", "k=1..n", "k = 1"},
		{"tan(k*pi/4)", "k=1..n", "k = 2"},
		{"tan(k*pi/4)", "k=1..3", "k = 2"},
		{"tan(k*pi/4)", "k=101..103", "k = 102"},
		{"tan(k*pi/4)", "k=m..n", ""},
		{"1/sin(k*pi/7)", "k=1..n", ""},
		{"1/sin(k*pi/7)", "k=-8..-6", "k = -7"},
		{"1/(2^k*cos(k*pi/2))", "k=1..inf", "k = 1"},
		{"1/(2*cos(k*pi/4)-sqrt(2))", "k=2..n", "k = 7"},
		{"1/(2*sin(k*pi/6)-1)", "k=2..n", "k = 5"},
		{"1/cos((k+n)*pi/2)", "k=1..n", ""},
		{"1/cos((i+j)*pi/2)", "j=1..n i=1..n", ""},
	})
	for _, f := range []string{"1/cos(k*pi/3)", "tan(k*pi/7)", "1/(2+cos(k*pi/3))", "1/cos((2*k+1)*pi/4)", "1/(cos(k*pi/4)-sqrt(3))"} {
		assert.Equal(t, []string{"n >= 0"}, mustSum(t, f, "k=1..n").Conditions(), f)
	}
	assertValues(t, [][3]string{{"1/sin(k*pi/7)", "k=1..6", "9.219059484"}, {"tan(k*pi/4)", "k=3..4", "-1"}})
}

func TestPowersOfLargeConstantsDiverge(t *testing.T) {
	for _, f := range []string{"exp(k)/k", "pi^k/k^2", "cosh(k)/k^2", "(-pi)^k/(k^2+1)", "2^k*cos(k)/k", "exp(k)/(2^k+k)", "harmonic(k)*exp(k)/k", "sqrt(2)^k/k", "pi^k/(k+a)"} {
		assertErrors(t, fault.Diverges, [][3]string{{f, "k=1..inf", ""}})
	}
	for _, f := range []string{"exp(k)/(3^k+k)", "sin(k)/k^2", "(exp(k*log(2)/3)^3-2^k)/k", "exp(k)*(sin(k)^2+cos(k)^2-1)/k", "(pi^k*(log(4)-2*log(2))+1/2^k)/k"} {
		_, err := Sum(t.Context(), f, ranges("k=1..inf")...)
		assert.NotErrorIs(t, err, fault.Diverges, f)
	}
}

func TestPolesThatMeetInASurd(t *testing.T) {
	assertValues(t, [][3]string{
		{"1/(k^2-2)/(k+sqrt(2))", "k=1..n", "-0.2354039644"},
		{"1/((k^2-3)*(k-sqrt(3)))", "k=1..n", "4.546509365"},
		{"1/((k+sqrt(2))*(sqrt(2)*k+2))", "k=1..n", "0.2182697927"},
		{"1/(k^2+2*sqrt(2)*k+2)", "k=1..n", "0.3086801012"},
		{"1/((k^4-2)*(k^2+sqrt(2)))", "k=1..n", "-0.3998052983"},
		{"1/((k^2-a)*(k+sqrt(a)))", "k=1..n", "1.089033029"},
	})
}

func TestABaseMayBeZeroAtThePointAsked(t *testing.T) {
	for _, c := range []struct {
		f, over string
		n       int64
		want    string
	}{
		{"harmonic(2*k)*x^k", "k=-n..n", 0, "0"},
		{"harmonic(2*k+2)*x^k/(k-20)", "k=0..n", 3, "-3/40"},
		{"(x^k+1)/(k-20)", "k=1..n", 2, "-37/342"},
		{"x^k/(k-20)", "k=0..n", -1, "0"},
		{"x^k/(k-20)", "k=0..n", 20, ""},
		{"x^k/(k-20)", "k=-n..n", 1, ""},
	} {
		point := Point{"n": big.NewRat(c.n, 1), "x": new(big.Rat)}
		r, err := Options{At: point}.Sum(t.Context(), c.f, ranges(c.over)...)
		if c.want == "" {
			assert.ErrorIs(t, err, fault.Pole, c)
		} else if assert.NoError(t, err, c) {
			assert.Equal(t, c.want, must(r.Eval(t.Context(), point, 10)).String(), c)
		}
	}
}

func TestConstantsAndWavesReadWell(t *testing.T) {
	assertFormulas(t, [][4]string{
		{"1/(k^2+pi^2)", "k=1..inf", "coth(pi^2)/2 - 1/(2*pi^2)", ""},
		{"1/(k^2*pi^2-1)", "k=1..inf", "1/2 - cot(1)/2", ""},
		{"1/(k*2^k*log(2))", "k=1..inf", "1", ""},
		{"tan(k*x)", "k=1..n", "sum(tan(k*x), k, 1, n)", "n >= 0; cos(k*x) != 0 for k = 1..n"},
		{"tanh(k*x)", "k=1..n", "sum(tanh(k*x), k, 1, n)", "n >= 0; cosh(k*x) != 0 for k = 1..n"},
		{"cos(k*pi/3)*exp(-k)", "k=0..inf", "(2 - exp(-1))/(2*(exp(-2) - exp(-1) + 1))", ""},
		{"k*cos(k*pi/3)/pi^k", "k=0..inf", "(pi^3 - 4*pi^2 + pi)/(2*(pi^2 - pi + 1)^2)", ""},
	})
}

func TestTheExponentialSeriesClosesInAnyStep(t *testing.T) {
	for _, f := range []string{
		"29791^k/(3*k)!", "1009^(3*k)/(3*k+1)!", "(-2)^k/(3*k+2)!", "x^k/(3*k+1)!", "(-1)^k*x^(4*k+1)/(4*k+1)!",
		"k/(5*k+2)!", "(-5)^k/(6*k+1)!", "x^(8*k)/(8*k+11)!",
	} {
		r := mustSum(t, f, "k=0..inf")
		assert.True(t, r.Closed(), f)
		require.NoError(t, r.Verify(t.Context()), f)
	}
	assertFormulas(t, [][4]string{{"29791^k/(3*k)!", "k=0..inf", "(2*cos(31*sqrt(3)/2)*exp(-31/2) + exp(31))/3", ""}})
}

func TestASymmetricTriangleOfBinomialsIsHalfASquare(t *testing.T) {
	assertFormulas(t, [][4]string{{"binomial(n,i)*binomial(n,j)", "j=i..n i=0..n", "4^n/2 + binomial(2*n, n)/2", "n >= 0"}})
	for _, over := range []string{"j=0..i i=0..n", "j=1..i-1 i=1..n", "j=i+1..n i=0..n"} {
		r := mustSum(t, "(i+j)*binomial(n,i)*binomial(n,j)", over)
		assert.True(t, r.Closed(), over)
		assert.NoError(t, r.Verify(t.Context()), over)
	}
}

func TestASeriesWhosePartsDivergeIsJudgedAsAWhole(t *testing.T) {
	assertErrors(t, fault.Diverges, [][3]string{
		{"k!+2^k", "k=1..inf", ""},
		{"k!*x^k+2^k", "k=1..inf", ""},
		{"2^k*harmonic(k)+3^k*harmonic(k,2)", "k=1..inf", ""},
		{"2^k*(harmonic(k,2)-pi^2/6)/k^2", "k=1..inf", ""},
		{"k!-(2*k)!", "k=1..inf", ""},
		{"binomial(2*k,k)^2/16^k-1/(3*k)", "k=1..inf", "do not fall faster than 1/k"},
	})
	assertFormulas(t, [][4]string{{"binomial(2*k,k)/4^k*(harmonic(2*k)-harmonic(k)-log(2))", "k=1..inf", "log(2) - 1", ""}})
}
