package definite

import (
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/algebra/fault"
)

func TestSumsWithLargeNumbersReadWell(t *testing.T) {
	for _, c := range [][3]string{
		{"binomial(100,k)*x^k k=0..100", "(x + 1)^100", ""},
		{"1000!/(k!*(1000-k)!)*x^k k=0..1000", "(x + 1)^1000", ""},
		{"binomial(100000,k) k=0..100000", "2^100000", ""},
		{"binomial(5000,k)^2 k=0..5000", "binomial(10000, 5000)", ""},
		{"k*binomial(100,k)*p^k*(1-p)^(100-k) k=0..100", "100*p", ""},
		{"binomial(50,k)*binomial(n,k) k=0..n", "binomial(n + 50, n)", "n >= 0"},
		{"binomial(200,k)*binomial(n,k) k=0..n", "binomial(n + 200, n)", "n >= 0"},
		{"binomial(900,k)*binomial(n,k) k=0..n", "binomial(n + 900, n)", "n >= 0"},
		{"binomial(a,k)*binomial(b,500-k) k=0..500", "binomial(a + b, 500)", ""},
		{"(-1)^k*binomial(6000,k)^3 k=0..6000", "factorial(9000)/factorial(3000)^3", ""},
		{"(-1)^k*binomial(6001,k)^3 k=0..6001", "0", ""},
		{"binomial(10000-k,k) k=0..5000", "F(10001)", ""},
		{"binomial(k+500,k)*x^k k=0..inf", "1/(1 - x)^501", "abs(x) < 1"},
		{"binomial(5000,k)^3 k=0..5000", "sum(binomial(5000, k)^3, k, 0, 5000)", ""},
	} {
		r, err := sumOf(t, Options{}, c[0])
		require.NoError(t, err, c[0])
		assert.Equal(t, c[1], r.String(), c[0])
		assert.Equal(t, c[2], strings.Join(r.Conditions(), ", "), c[0])
	}
}

// Σ kᵈ/2ᵏ is twice the ordered Bell number a(d) = Σ binomial(d, j)·a(d − j).
func TestASeriesOfHighDegreeCloses(t *testing.T) {
	const degree = 140
	bell := []*big.Int{big.NewInt(1)}
	for d := int64(1); d <= degree; d++ {
		next := new(big.Int)
		for j := int64(1); j <= d; j++ {
			term := new(big.Int).Binomial(d, j)
			next.Add(next, term.Mul(term, bell[d-j]))
		}
		bell = append(bell, next)
	}
	assert.Equal(t, new(big.Int).Lsh(bell[degree], 1).String(), mustSum(t, "k^140/2^k", "k=0..inf").String())
}

func TestAPointIsAnsweredPastALimit(t *testing.T) {
	_, err := sumOf(t, Options{}, "binomial(n,k)^60 k=0..n")
	require.ErrorIs(t, err, fault.Limit)
	r, err := sumOf(t, Options{At: Point{"n": big.NewRat(2, 1)}}, "binomial(n,k)^60 k=0..n")
	require.NoError(t, err)
	assert.Equal(t, "1152921504606846978", r.String())
}
