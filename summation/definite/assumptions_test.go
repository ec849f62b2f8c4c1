package definite

import (
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
)

func TestExponentsStayGeneric(t *testing.T) {
	for _, c := range [][3]string{
		{"x^(k+ep)/(gamma(1-ep)*gamma(ep)*k!)", "k=0..inf", "x^ep*exp(x)/(gamma(1 - ep)*gamma(ep))"},
		{"binomial(a,k)*x^k*y^(a-k)", "k=0..inf", "y^a*((x + y)/y)^a"},
		{"x^(k+m)", "k=0..n", "(x^(n + m + 1) - x^m)/(x - 1)"},
		{"x^(a*k)", "k=0..inf", "1/(1 - x^a)"},
		{"6^a - 2^a*3^a + x^(a/2)*x^(a/2) - x^a", "k=1..n", "0"},
		{"(-1)^a*(-1)^a", "k=1..n", "n*(-1)^(2*a)"},
	} {
		r := mustSum(t, c[0], c[1])
		assert.Equal(t, c[2], r.String())
		assert.Empty(t, r.IntegerConditions(), c[0])
		assert.NoError(t, r.Verify(t.Context()), c[0])
	}
}

func TestPowersKeepTheirPrincipalValues(t *testing.T) {
	minusOne := big.NewRat(-1, 1)
	for f, want := range map[string]string{
		"(x*y)^a - x^a*y^a":           "2",
		"x^a*y^a*(-1)^(2*a)":          "1",
		"(x^2)^a*y - (x^a)^2*(y + 2)": "0",
	} {
		r := mustSum(t, f, "k=1..1")
		v, err := r.Eval(t.Context(), Point{"x": minusOne, "y": minusOne, "a": big.NewRat(1, 2)}, 5)
		require.NoError(t, err, f)
		got, _ := new(big.Rat).SetString(v.Decimal())
		require.NotNil(t, got, "%s is %v", f, v)
		assert.Equal(t, want, got.RatString(), f)
	}
}

func TestIntegersAreListed(t *testing.T) {
	for _, c := range [][4]string{
		{"2^m*k", "k=1..n", "n", ""},
		{"x^(k+m)", "k=m..n", "m n", ""},
		{"F(k+m)", "k=1..n", "m n", "m is an integer"},
		{"(k-1)!^2/((k-x)!*(k+x)!)", "k=1..n", "n x", "x is an integer"},
		// Only for an integer m does this telescope.
		{"1/(k+(-1)^(2*m)) - 1/(k+2) + 2^k/k - 2^k*(-1)^(2*m)/k", "k=1..n", "m n", "m is an integer"},
	} {
		r := mustSum(t, c[0], c[1])
		assert.True(t, r.Closed(), c[0])
		assert.Equal(t, c[2], strings.Join(r.Integers(), " "), c[0])
		var said []string
		for _, condition := range r.IntegerConditions() {
			said = append(said, condition.String())
		}
		assert.Equal(t, c[3], strings.Join(said, "; "), c[0])
	}
	r, err := Whole(t.Context(), "sum(F(k+m), k, 1, n) + sum(k, k, 1, p)")
	require.NoError(t, err)
	assert.Equal(t, []expr.Condition{expr.IsInteger{Of: expr.NewSymbol("m")}}, r.IntegerConditions())
}

func TestConditionsCoverTheWholeAnswer(t *testing.T) {
	for _, c := range [][3]string{
		{"cos(pi*k/2)*x^k", "k=0..n", "n >= -1; x^2 + 1 != 0"},
		{"cos(pi*k/3)*x^k", "k=0..n", "n >= -1; x^2 - x + 1 != 0"},
		{"harmonic(n)", "k=0..n", "n >= 0"},
		{"log(n+1)", "k=0..n", "n >= 0"},
		{"k*tan(x)*log(y)", "k=1..n", "n >= 0; cos(x) != 0; y != 0"},
		{"harmonic(a)", "k=1..n", "n >= 0; k + a + 1 != 0 for k = 0..inf"},
		{"1 + sin(pi*k)/(k+a)", "k=1..n", "n >= 0; k + a != 0 for k = 1..n"},
		{"x^k/(k^2+1)", "k=0..inf", "abs(x) < 1"},
		{"x^k/(2^k+1)", "k=0..inf", "abs(x/2) < 1"},
		{"x^k/(1-x^k)", "k=1..inf", "abs(x) < 1"},
		{"x^k*harmonic(k)/(k^2+1)", "k=1..inf", "abs(x) < 1"},
		{"x^i*y^j/(i^2+j^2+1)", "j=0..inf i=0..inf", "abs(y) < 1; abs(x) < 1"},
		{"x^k/(1+y^k)", "k=0..inf", "y^k + 1 != 0 for k = 0..inf"},
		{"(x^k+x^(-k))/(k^2+1)", "k=1..inf", "x != 0"},
	} {
		assert.Equal(t, c[2], strings.Join(mustSum(t, c[0], c[1]).Conditions(), "; "), c[0])
	}
}

func TestAnOpenPowerSeriesDivergesOutsideItsDisk(t *testing.T) {
	for _, f := range []string{"x^k/(k^2+1)", "x^k/F(k)", "x^k*F(k)/(k^2+1)", "(2*x)^k/(3^k+1)"} {
		_, err := mustSum(t, f, "k=1..inf").Eval(t.Context(), Point{"x": big.NewRat(2, 1)}, 5)
		require.ErrorIs(t, err, fault.Diverges, f)
	}
}

func TestAZeroHidesNoPole(t *testing.T) {
	for _, f := range []string{
		"sin(pi*k)/(k-2)", "1/k + 0/(k-2)", "(k-k)*(k-3)!", "binomial(k,-1)*harmonic(k-3)", "(1+(-1)^k)*(1-(-1)^k)/(k-2)", "k*log(0)",
		"sum(1+0/(j-3),j,0,k)", "1+sin(pi*k)*sum(1/(j-3),j,0,k)", "product(1+0/(j-3),j,0,k)", "sum(sum(sin(pi*i)/(i-2),i,0,j),j,0,k)",
	} {
		_, err := Sum(t.Context(), f, Over("k", "1", "n"))
		require.ErrorIs(t, err, fault.Pole, f)
	}
	assert.Equal(t, "0", mustSum(t, "sin(pi*k)*(k^2-4)/(k-2)", "k=1..n").String())
}

func TestAnInfiniteDivisorIsNoPole(t *testing.T) {
	assert.Equal(t, "2", mustSum(t, "1/pochhammer(2,k)", "k=-3..0").String())
	assert.Equal(t, "0", mustSum(t, "k/pochhammer(2,-3)", "k=1..n").String())
	_, err := Sum(t.Context(), "pochhammer(2,k)", Over("k", "-3", "0"))
	assert.ErrorIs(t, err, fault.Pole)
}

func TestRecurrencesAreInFreeSymbolsAndHaveValues(t *testing.T) {
	double, found := mustSum(t, "i!+j!", "j=0..n i=0..n").Recurrence()
	assert.True(t, !found || double.In == "n")
	r := mustSum(t, "(k+2)*pochhammer(a,n-k)", "k=1..n")
	recurrence, found := r.Recurrence()
	require.True(t, found)
	assert.Equal(t, "(3*n + 3*a + 4)*pochhammer(a, n) - 1", recurrence.Right.String())
	assert.Equal(t, []string{"n >= 0"}, r.Conditions())
}

func TestAConstantFactorChangesNothing(t *testing.T) {
	for _, c := range []string{"2^m", "F(m)", "m!", "binomial(a,m)"} {
		for _, f := range []string{"(k-m)^2*binomial(n,k)", "(k^2+m*k+m^3)*binomial(n,k)^2", "binomial(n,k)*m^k/(k+1)"} {
			r := mustSum(t, c+"*"+f, "k=0..n")
			assert.True(t, r.Closed(), "%s*%s", c, f)
			assert.NoError(t, r.Verify(t.Context()), "%s*%s", c, f)
		}
	}
}

func TestLimitsAreNamed(t *testing.T) {
	for _, c := range [][3]string{
		{"binomial(n,k)^3*F(k)", "k=0..n", "the orders of the telescoper and of a sequence multiply to more than 4"},
		{"1/(25*k)!", "k=0..inf", "the exponential series is known in steps of up to 24"},
		{"sin(pi*k/7)/(k^2+1)", "k=1..inf", "a series is taken period by period if that has at most 12 terms, at multiples of pi/4 or pi/6"},
		{"binomial(n,k)*F(k)^9", "k=0..n", "products of at most 7 terms of a sequence are written in single ones; the recurrence of a sum is solved up to the order 8"},
		{"x^k/(k+a)", "k=1..50", "at most 12 such terms are added one by one"},
		{"binomial(n,k)^3", "k=0..n", ""},
		{"2^j/(i*j^2)", "j=1..i i=1..n", ""},
	} {
		r := mustSum(t, c[0], c[1])
		assert.False(t, r.Closed(), c[0])
		assert.Equal(t, c[2], strings.Join(r.Limits(), "; "), c[0])
	}
}

func TestErrorsHaveOnlyTheUsersSymbols(t *testing.T) {
	_, err := Sum(t.Context(), "1/binomial(k,n-3)", Over("k", "0", "floor(n/2)"))
	assert.EqualError(t, err, "the summand has a pole in the range, which is one of 1/binomial(k, n - 3)")
}
