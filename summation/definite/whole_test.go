package definite_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/summation/definite"
)

func valueAt(t *testing.T, r definite.Result, name string, n int64) string {
	value, err := r.Eval(t.Context(), definite.Point{name: big.NewRat(n, 1)}, 20)
	require.NoError(t, err, r)
	return value.String()
}

func TestWholeSumsHaveTheirValues(t *testing.T) {
	for text, atFour := range map[string]string{
		`\frac{2}{n} \sum_{i=1}^n i \sum_{j=1}^i j`:          "65/2",
		`\sum_{1 \le i < j < k \le n} ijk`:                   "50",
		`\sum_{k=1}^n k \sum_{k=1}^n k`:                      "100",
		`\sum_{i=1}^n \left(\sum_{j=1}^i j\right)^2`:         "146",
		`\left(\sum_{k=1}^n k\right)^2 - \sum_{k=1}^n k^3`:   "0",
		`\frac{\sum_{k=1}^n k^2}{\sum_{k=0}^n 1}`:            "6",
		"1 + Sum(1/k, (k, 1, n)) - 2*Sum(2**k, (k, 0, n-1))": "-323/12",
		`\sum_{k=1}^n (k - \sum_{j=1}^k j)`:                  "-10",
		"Sum[n, {n, 1, n}]":                                  "10",
		"-Sum[1/F[k], {k, 1, n}]":                            "-17/6",
		"sum(n^2, n)":                                        "14",
	} {
		r, err := definite.Whole(t.Context(), text)
		require.NoError(t, err, text)
		assert.Equal(t, atFour, valueAt(t, r, "n", 4), text)
		assert.NoError(t, r.Verify(t.Context()), text)
	}
}

func TestASumThatIsFreeOfTheIndexIsClosedFirst(t *testing.T) {
	for text, atFour := range map[string]string{
		`\sum_{k=1}^n k^2 / \sum_{k=1}^n k`:                     "3",
		`\sum_{k=1}^n \frac{k}{1 + \sum_{j=1}^n j}`:             "10/11",
		`\sum_{k=1}^n k / \prod_{j=1}^n j`:                      "5/12",
		`\sum_{i=1}^n \sum_{j=1}^i j / (\sum_{j=1}^n j)^2`:      "1/5",
		`\sum_{k=1}^n k (k - \frac{1}{n} \sum_{j=1}^n j)`:       "5",
		"Sum(k/Sum(j/Sum(i, (i, 1, n)), (j, 1, n)), (k, 1, n))": "10",
	} {
		r, err := definite.Whole(t.Context(), text)
		require.NoError(t, err, text)
		assert.True(t, r.Closed(), "%s: %v", text, r)
		assert.Equal(t, atFour, valueAt(t, r, "n", 4), text)
		require.NoError(t, r.Verify(t.Context()), text)
	}
	r, err := definite.Whole(t.Context(), `\sum_{k=1}^n k^2 / \sum_{k=1}^n k`)
	require.NoError(t, err)
	assert.Equal(t, "(2*n + 1)/3", r.String())
	assert.Equal(t, []string{"n >= 1"}, r.Conditions())

	r, err = definite.Whole(t.Context(), `\sum_{k=1}^n k / \sum_{j=1}^m 1/F_j`)
	require.NoError(t, err)
	assert.NoError(t, r.Verify(t.Context()))
}

func TestSeveralSumsAreEmptyWhereTheirRangesAreReversed(t *testing.T) {
	r, err := definite.Whole(t.Context(), "1 + sum(k, k=1..n) + sum(k^2, k=n..0)")
	require.NoError(t, err)
	assert.Equal(t, "15", valueAt(t, r, "n", -3))
	assert.Equal(t, "11", valueAt(t, r, "n", 4))
}

func TestAnOpenAnswerIsReadInEveryFormat(t *testing.T) {
	r, err := definite.Sum(t.Context(), "k + 1/F(k)", definite.Over("k", "1", "N"))
	require.NoError(t, err)
	require.False(t, r.Closed())
	for format := range expr.Mathematica + 1 {
		again, err := definite.Whole(t.Context(), expr.Print(r.Expr(), format))
		require.NoError(t, err, format)
		assert.Equal(t, "77/6", valueAt(t, again, "N", 4), format)
	}
}

func TestWrongWholeSums(t *testing.T) {
	for text, cause := range map[string]string{
		"1/k":                          "needs a range",
		"Sum[j, {j, 1, i}, {i, 1, n}]": "exchange the ranges",
		"Sum(j, (i, 1, n), (j, 1, i))": "exchange the ranges",
		"sum(k, k=1..n/2)":             "the bound n/2",
		"sum(min(k), k=1..n)":          "two arguments or more at character 5",
		"2*Sum[k, k]":                  "without limits",
	} {
		_, err := definite.Whole(t.Context(), text)
		require.ErrorContains(t, err, cause, text)
	}
	_, err := definite.Options{}.WholeExpr(t.Context(), expr.NewSum(nil, "k", expr.NewInt(1), nil))
	require.ErrorIs(t, err, fault.Invalid)
}

func TestAnIndefiniteSumStartsPastThePoles(t *testing.T) {
	for f, atEight := range map[string]string{"k^2": "140", "1/(k*(k+1))": "7/8", "1/(k-5)": "3/2", "1/(k-2)^2": "5269/3600"} {
		r, err := definite.Options{}.Indefinite(t.Context(), f, "k")
		require.NoError(t, err, f)
		assert.Equal(t, atEight, valueAt(t, r, "k", 8), f)
	}
}

func TestAnIndefiniteSumStartsJustPastItsLastPole(t *testing.T) {
	for f, start := range map[string]int64{
		"1/((k-3)*(k-10^9))": 1e9 + 1, "1/(2*k-7)": 0, "1/(2^k-8)": 4, "1/F(k-2)": 3, "harmonic(k-4)": 4, "factorial(k-3)": 3, "1/factorial(k-3)": 0,
		"k/binomial(2*k-6,k-3)": 3, "0/(k-2)+1": 3, "1/harmonic(k)": 1, "psi(0,k/2-1)": 3, "sum(1/(j-4),j,k,k+2)": 5,
	} {
		r, err := definite.Options{}.Indefinite(t.Context(), f, "k")
		require.NoError(t, err, f)
		assert.Equal(t, "0", valueAt(t, r, "k", start), f)
		assert.NotEqual(t, "0", valueAt(t, r, "k", start+4), f)
		assert.Contains(t, r.Conditions(), fmt.Sprintf("k >= %d", start), f)
	}
	_, err := definite.Options{}.Indefinite(t.Context(), "factorial(5-k)", "k")
	assert.ErrorIs(t, err, fault.Pole)
}

func TestDefinitionsWithSubscripts(t *testing.T) {
	for _, definition := range []string{
		"a_{n+2}=a_{n+1}+2*a_n, a_0=0, a_1=1", `$a_n = a_{n-1} + 2a_{n-2}, \quad a_{0} = 0,\ a_1 = 1$`,
		"aₙ₊₂ = aₙ₊₁ + 2aₙ; a₀ = 0; a₁ = 1", "a_(n+2) - a_(n+1) = 2*a_n, a_1=a_2=1", "a(n+2)=a(n+1)+2*a(n), a_0=0, a_1=1",
	} {
		r, err := definite.Options{Definitions: []string{definition}}.Whole(t.Context(), `\sum_{k=1}^n ka_k`)
		require.NoError(t, err, definition)
		assert.Equal(t, "32", valueAt(t, r, "n", 4), definition)
	}
}
