package definite_test

import (
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/check/numeric"
	"github.com/ratsum/ratsum/summation/definite"
)

// textbook has sums over k, with their formulas and conditions.
var textbook = [][4]string{
	{"harmonic(k)^2", "1..n", "(n + 1)*harmonic(n)^2 - (2*n + 1)*harmonic(n) + 2*n", "n >= 0"},
	{"harmonic(k)^4", "1..n", "(n + 1)*harmonic(n)^4 - (4*n + 2)*harmonic(n)^3 + 2*harmonic_sum(2, 1, n) + (12*n + 6)*harmonic(n)^2 - harmonic(n, 3) - 2*harmonic(n, 2) - (24*n + 12)*harmonic(n) + 24*n", "n >= 0"},
	{"harmonic(2*k)*harmonic(k)", "1..n", "harmonic_sum(-1, 1, 2*n)/2 - (2*n + 1)*(harmonic(2*n) - harmonic(2*n)*harmonic(n))/2 + harmonic(n)^2/8 - (4*n + 1)*harmonic(n)/4 + harmonic(2*n)^2/4 - harmonic(n, 2)/8 + harmonic(2*n, 2)/4 + 2*n", "n >= 0"},
	{"k*harmonic(k,2)^2", "1..n", "harmonic_sum(1, 2, n) + n*(n + 1)*harmonic(n, 2)^2/2 - harmonic(n, 3)/2 + harmonic(n) - (2*n + 1)*harmonic(n, 2)/2", "n >= 0"},
	{"2^(k+1)*harmonic(k+1)-2^k*harmonic(k)", "1..n", "2^(n + 1)*harmonic(n + 1) - 2", "n >= 0"},
	{"harmonic(k)/(2*k+1)^2", "1..inf", "7*zeta(3)/4 - log(2)*pi^2/4", ""},
	{"harmonic(k+1)^2/k^2", "1..inf", "17*pi^4/360 - 3 + 4*zeta(3)", ""},
	{"1/(k*(k+a))", "1..inf", "(psi(0, a + 1) + euler_gamma)/a", "k + a != 0 for k = 1..inf; a != 0"},
	{"k*sin(k*x)", "1..n", "((n + 1)*sin(n*x) - n*sin((n + 1)*x))/(4*sin(x/2)^2)", "n >= 0; sin(x/2) != 0"},
	{"sin((2*k-1)*x)", "1..n", "sin(n*x)^2/sin(x)", "n >= 0; sin(x) != 0"},
	{"sin(pi*k/n)", "1..n-1", "cot(pi/(2*n))", "n >= 1"},
	{"cos(2*pi*k/n)", "0..n-1", "0", "n >= 2"},
	{"sinh(k*x)", "1..n", "sinh((n + 1)*x/2)*sinh(n*x/2)/sinh(x/2)", "n >= 0; sinh(x/2) != 0"},
	{"exp(k*x)", "0..n-1", "(exp(n*x) - 1)/(exp(x) - 1)", "n >= 0; exp(x) - 1 != 0"},
	{"1/(k^2-1/25)", "-inf..inf", "-5*pi*cot(pi/5)", ""},
	{"1/((2*k+1)^2+1)", "0..inf", "pi*tanh(pi/2)/4", ""},
	{"1/(k^2+1)", "-inf..inf", "pi*coth(pi)", ""},
	{"1/(k^4+1)", "-inf..inf", "pi*sqrt(2)*(sin(sqrt(2)*pi) + sinh(sqrt(2)*pi))/(2*(cosh(sqrt(2)*pi) - cos(sqrt(2)*pi)))", ""},
	{"(-1)^k/(2*k+1)^2", "0..inf", "catalan", ""},
	{"sin(pi*k/2)/k^2", "1..inf", "catalan", ""},
	{"(harmonic(2*k)-harmonic(k))/k^2", "1..inf", "3*zeta(3)/4", ""},
	{"x^k/k^3", "1..inf", "polylog(3, x)", "abs(x) < 1"},
	{"x^(2*k+1)/(2*k+1)", "0..inf", "atanh(x)", "abs(x) < 1"},
	{"(-1)^k*x^(2*k+1)/(2*k+1)", "0..inf", "atan(x)", "abs(x) < 1"},
	{"x^k/(3*k+1)", "0..inf", "-rootsum(a^3 - x, a, a^2*log(1 - a))/(3*x)", "x != 0; abs(x) < 1"},
	{"(4/(8*k+1)-2/(8*k+4)-1/(8*k+5)-1/(8*k+6))/16^k", "0..inf", "pi", ""},
	{"sin((2*k+1)*x)/(2*k+1)", "0..inf", "pi/4", "sin(x) != 0; x >= 0; x <= pi"},
	{"cos(k*x)/k", "1..inf", "-log(2*sin(x/2))", "sin(x/2) != 0; x >= 0; x <= 2*pi"},
	{"sin(k)/(k*2^k)", "1..inf", "atan(sin(1)/(2 - cos(1)))", ""},
}

func overK(t *testing.T, f, bounds string) definite.Result {
	from, to, _ := strings.Cut(bounds, "..")
	r, err := definite.Sum(t.Context(), f, definite.Over("k", from, to))
	require.NoError(t, err, f)
	return r
}

func TestFunctionsHaveTheTextbooksForm(t *testing.T) {
	for _, c := range textbook {
		r := overK(t, c[0], c[1])
		assert.Equal(t, c[2], r.String(), c[0])
		assert.Equal(t, c[3], strings.Join(r.Conditions(), "; "), c[0])
	}
}

func TestFunctionsAreReadBackFromEveryFormat(t *testing.T) {
	env := numeric.Env{Symbols: map[string]*big.Rat{"n": big.NewRat(5, 1), "x": big.NewRat(2, 7), "a": big.NewRat(7, 3)}}
	value := func(e expr.Expr) string {
		v, err := numeric.Evaluate(t.Context(), e, env, 15)
		require.NoError(t, err, e)
		return v.String()
	}
	for _, c := range textbook {
		// H_n is a harmonic number only within a sum.
		e := expr.NewSum(overK(t, c[0], c[1]).Expr(), "j", expr.NewInt(1), expr.NewInt(1))
		want := value(e)
		for format := range expr.Mathematica + 1 {
			text := expr.Print(e, format)
			if again, err := expr.ParseSum(text, expr.Options{}); assert.NoError(t, err, text) {
				if format == expr.LaTeX || format == expr.Maple { // these names are parameters in any input
					again = expr.Substitute(again, map[string]expr.Expr{"gamma": expr.EulerGamma, "G": expr.Catalan})
				}
				assert.Equal(t, want, value(again), text)
			}
		}
	}
}

func TestAPeriodicCaseCoversAllSolutions(t *testing.T) {
	for f, want := range map[string][]string{
		"cos(k*x)":        {"n if sin(x/2) = 0; n >= 1"},
		"(-1)^k*cos(k*x)": {"n if cos(x/2) = 0; n >= 1"},
		"exp(k*x)":        {"n if exp(x) - 1 = 0; n >= 1"},
		"x+cos(k*x)":      {"n if x = 0; n >= 1"},
	} {
		cases, err := overK(t, f, "1..n").OtherCases(t.Context())
		require.NoError(t, err, f)
		var got []string
		for _, other := range cases.Formulas {
			if !other.IsEmptySum() {
				got = append(got, other.String()+" if "+strings.Join(other.Conditions(), "; "))
			}
		}
		assert.Equal(t, want, got, f)
	}
}

func TestASumThatExistsOnlyAtSomePointsHasAValueThere(t *testing.T) {
	for text, want := range map[string]string{
		"sum(1/(k*(k-20)), k, 1, n)":   "-1/19",
		"sum(1/k-n/(k+1), k, 1, inf)":  "1",
		"sum(sin(k*(n-1)), k, 1, inf)": "0",
	} {
		o := definite.Options{At: definite.Point{"n": big.NewRat(1, 1)}}
		r, err := o.Whole(t.Context(), text)
		require.NoError(t, err, text)
		assert.Equal(t, []string{"n = 1"}, r.Conditions(), text)
		assert.Equal(t, want, valueAt(t, r, "n", 1), text)
		_, general := definite.Whole(t.Context(), text)
		o.At["n"].SetInt64(20)
		_, err = o.Whole(t.Context(), text)
		assert.EqualError(t, err, general.Error(), text)
	}
}

func TestAFewTermsKeepTheirPolesAsConditions(t *testing.T) {
	for _, c := range [][4]string{{"1/(k+a)-1/(k+a+1)", "1..3", "a", "-2"}, {"(k+a)/(k^2+a)", "1..3", "a", "-1"}, {"1/((k+n)*(q^k+4))", "n-1..n", "q", "0"}} {
		point := definite.Point{c[2]: new(big.Rat)}
		if point[c[2]].SetString(c[3]); c[2] == "q" {
			point["n"] = big.NewRat(9, 1)
		}
		holds, err := overK(t, c[0], c[1]).Holds(t.Context(), point)
		require.NoError(t, err, c[0])
		assert.False(t, holds, c[0])
	}
}

func TestAFourierSeriesHasValuesBeyondItsInterval(t *testing.T) {
	v, err := overK(t, "sin(k*x)/k", "1..inf").Eval(t.Context(), definite.Point{"x": big.NewRat(7, 1)}, 12)
	require.NoError(t, err)
	assert.Equal(t, "1.21238898038", v.String()) // (3π − 7)/2
}
