package numeric

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
)

// defined returns the sum that defines a harmonic sum.
func defined(c []int, n string) string {
	if len(c) == 0 {
		return "1"
	}
	i, weight := fmt.Sprint("i", len(c)), max(c[0], -c[0])
	return fmt.Sprintf("sum((%d)^%s/%[2]s^%d*%s, %[2]s, 1, %[5]s)", c[0]/weight, i, weight, defined(c[1:], i), n)
}

func called(c []int, n string) string {
	return fmt.Sprintf("harmonic_sum(%s,%s)", strings.ReplaceAll(strings.Trim(fmt.Sprint(c), "[]"), " ", ","), n)
}

var compositions = rapid.SliceOfN(rapid.SampledFrom([]int{1, 2, 3, -1, -2}), 1, 4)

func assertSame(t require.TestingT, left, right string, digits int) {
	assert.Equal(t, mustEvaluate(t, right, digits).Decimal(digits), mustEvaluate(t, left, digits).Decimal(digits), left)
}

func TestHarmonicSumsAreTheirDefinitions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c, n := compositions.Draw(t, "indices"), fmt.Sprint(rapid.IntRange(0, 25).Draw(t, "n"))
		got, want := mustEvaluate(t, called(c, n), 5), mustEvaluate(t, defined(c, n), 5)
		require.NotNil(t, got.Exact)
		require.Equal(t, want.Exact, got.Exact)
	})
	// The argument rises, falls and jumps.
	for _, c := range [][]int{{-2, 1}, {1, -1, 2}} {
		for _, n := range []string{"k", "60-k", "(k-30)^2"} {
			assertSame(t, "sum(sqrt(k)*"+called(c, n)+", k, 1, 60)", "sum(sqrt(k)*"+defined(c, n)+", k, 1, 60)", 40)
		}
	}
}

func TestLongHarmonicSums(t *testing.T) {
	assert.Equal(t, "0", mustEvaluate(t, "2*harmonic_sum(1,1,3000) - harmonic(3000)^2 - harmonic(3000,2)", 5).String())
	for _, n := range []string{"5000", "10^5", "10^7+1", "2^300"} {
		at := strings.NewReplacer("N", n).Replace
		assertSame(t, at("harmonic_sum(2,1,N) + harmonic_sum(1,2,N)"), at("harmonic(N)*harmonic(N,2) + harmonic(N,3)"), 40)
		assertSame(t, at("2*harmonic_sum(-1,-1,2*(N))"), at("(harmonic(N) - harmonic(2*(N)))^2 + harmonic(2*(N),2)"), 40)
	}
}

func TestHarmonicSumsAtInfinity(t *testing.T) {
	for _, c := range [][2]string{
		{"2,inf", "zeta(2)"},
		{"-1,inf", "-log(2)"},
		{"2,1,inf", "2*zeta(3)"},
		{"-2,1,inf", "-5*zeta(3)/8"},
		{"-1,1,inf", "(log(2)^2 - zeta(2))/2"},
		{"2,-1,inf", "zeta(3)/4 - 3*zeta(2)*log(2)/2"},
		{"2,1,1,1,1,1,1,inf", "7*zeta(8)"},
	} {
		assertSame(t, "harmonic_sum("+c[0]+")", c[1], 300)
	}
}

// The convolution and the expansion of the terms are two methods.
func TestSeriesOfNestedSums(t *testing.T) {
	for _, c := range [][]int{{2, 1}, {-1, 1, -1}, {3, -1, 1, 1}, {-1, -2}} {
		assertSame(t, defined(c, "inf"), called(c, "inf"), 25)
		assertSame(t, strings.Replace(defined(c[:1], "inf"), "*1,", "*"+called(c[1:], "i1")+",", 1), called(c, "inf"), 25)
	}
	for _, c := range [][2]string{
		{"sum(harmonic_sum(1,1,2*k+1)/k^2, k, 1, inf)", "sum((harmonic(2*k+1)^2 + harmonic(2*k+1,2))/(2*k^2), k, 1, inf)"},
		{"sum(harmonic_sum(-2,1,k)/k - harmonic_sum(-2,1,k)/(k+1), k, 1, inf)", "harmonic_sum(-3,1,inf)"},
		{"sum(harmonic_sum(1,1,k)/2^k, k, 1, inf)", "zeta(2)"},
		{"sum(sum(1/j^2, j, k, inf)/k, k, 1, inf)", "2*zeta(3)"},
		{"sum(sum(1/j, j, k+1, 2*k)/k^2, k, 1, inf)", "3*zeta(3)/4"},
		{"sum(sum(1/2^j, j, 0, 2*k)/k^2, k, 1, inf)", "2*zeta(2) - polylog(2, 1/4)"},
	} {
		assertSame(t, c[0], c[1], 25)
	}
}

func TestHarmonicSumsWithoutValues(t *testing.T) {
	for text, want := range map[string]error{
		"harmonic_sum(2,1,-1)":                    fault.Pole,
		"1/harmonic_sum(2,1,0)":                   fault.Pole,
		"harmonic_sum(1,2,inf)":                   fault.Diverges,
		"harmonic_sum(2,n-n,3)":                   fault.Invalid,
		"harmonic_sum(2,1,1/2)":                   fault.Unsupported,
		"sum(harmonic_sum(2,1,k)/k, k, 1, inf)":   fault.Unsupported,
		"sum(sum(1/j, j, k, inf)/2^k, k, 1, inf)": fault.Unsupported,
	} {
		_, err := evaluate(t, text, 10)
		assert.ErrorIs(t, err, want, text)
	}
}

func TestPlainRanges(t *testing.T) {
	e, err := expr.Parse("sum(sum(j, j, 3, k) + product(j, j, 4, k), k, 1, 4)", expr.Options{})
	require.NoError(t, err)
	for want, tree := range map[string]expr.Expr{"27/2": e, "17": WithPlainRanges(e)} {
		got, err := Evaluate(t.Context(), tree, Env{}, 5)
		require.NoError(t, err)
		assert.Equal(t, want, got.String())
	}
}

func TestAnInfiniteDivisorMakesNoPole(t *testing.T) {
	assert.Equal(t, "2", mustEvaluate(t, "sum(1/pochhammer(2,k), k, -3, 0) + 1/(3*binomial(-2,1/2))", 5).String())
	_, err := evaluate(t, "1/pochhammer(-2,3)", 5)
	assert.ErrorIs(t, err, fault.Pole)
}
