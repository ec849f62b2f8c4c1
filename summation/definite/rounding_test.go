package definite

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/algebra/expr"
)

func TestRoundedBoundsReadWell(t *testing.T) {
	for _, c := range [][3]string{
		{"Sum[Binomial[n-k,k],{k,0,Floor[n/2]}]", "F(n + 1)", "n >= 0"},
		{"Sum[Binomial[n-k,k],{k,0,Quotient[n,2]}]", "F(n + 1)", "n >= 0"},
		{`\sum_{k=0}^{\lfloor n/2 \rfloor} \binom{n}{2k}`, "2^(n - 1)", "n >= 1"},
		{`\sum_{k=0}^{\left\lfloor \frac{n-1}{2} \right\rfloor} \binom{n}{2k+1} 5^k`, "2^(n - 1)*F(n)", "n >= 0"},
		{"sum(n/(n-k)*binomial(n-k,k), k, 0, ⌊n/2⌋)", "L(n)", "n >= 1"},
		{"Sum(binomial(k,n-k), (k, ceiling(n/2), n))", "F(n + 1)", "n >= 0"},
		{"sum(binomial(n,k), k, 0, floor(n/2))", "2^(n - 1) + binomial(n, n/2)/2", "n >= 0, n mod 2 = 0"},
		{"sum(k, k, 1, floor(n/2))", "n*(n + 2)/8", "n >= 0, n mod 2 = 0"},
		{"sum(1/k^2, k, ceil(1/2), floor(7/2))", "49/36", ""},
		{"product(k, k, 1, floor(n/2))", "factorial(n/2)", "n >= 0, n mod 2 = 0"},
	} {
		r, err := Whole(t.Context(), c[0])
		require.NoError(t, err, c[0])
		assert.Equal(t, c[1], r.String(), c[0])
		assert.Equal(t, c[2], strings.Join(r.Conditions(), ", "), c[0])
		require.NoError(t, r.Verify(t.Context()), c[0])
	}
}

func TestAPoleInOneResidueClassLeavesTheOther(t *testing.T) {
	r := mustSum(t, "1/(2*k-n)", "k=0..floor(n/2)")
	assert.Contains(t, r.Conditions(), "n mod 2 = 1")
	require.NoError(t, r.Verify(t.Context()))
}

func TestAnOpenSumKeepsItsRoundedBoundInEveryFormat(t *testing.T) {
	r := mustSum(t, "binomial(n,2*k)*binomial(2*k,k)", "k=0..floor(n/2)")
	recurrence, ok := r.Recurrence()
	require.True(t, ok)
	assert.Equal(t, "(n + 2)*S(n + 2) - (2*n + 3)*S(n + 1) - (3*n + 3)*S(n)", recurrence.Left("S").String())
	for _, format := range []expr.Format{expr.Text, expr.LaTeX, expr.SymPy, expr.Maple, expr.Mathematica} {
		again, err := Whole(t.Context(), expr.Print(r.Expr(), format))
		require.NoError(t, err, format)
		assert.Equal(t, r.String(), again.String(), format)
	}
}

func TestBoundsMayBeRoundedAnywhere(t *testing.T) {
	for _, over := range []string{
		"k=1..2*floor(n/2)", "k=1..floor(n/200)", "k=floor(m/3)..floor(n/2)", "k=m..floor(i/2) i=1..n", "k=1..floor(n/2) i=1..floor(m/2)",
	} {
		r, err := Sum(t.Context(), "k", ranges(over)...)
		require.NoError(t, err, over)
		assert.True(t, r.Closed(), over)
		verifyCases(t, r)
	}
}
