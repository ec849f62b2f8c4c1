package definite

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSeriesWithAnIntegerCloseOrHaveARecurrence(t *testing.T) {
	for _, f := range []string{
		"k!*n!/((k+n)!*k^2)", "x^k/(k+n)!", "1/(k!*(k+n)!)", "binomial(k+n,k)^2/4^k", "1/(2^k*(k+n)^2)", "harmonic(k+n)/2^k",
	} {
		r, err := Sum(t.Context(), f, Over("k", "1", "inf"))
		require.NoError(t, err, f)
		_, hasRecurrence := r.Recurrence()
		assert.True(t, r.Closed() || hasRecurrence, f)
		assert.NoError(t, r.Verify(t.Context()), f)
	}
}

func TestASeriesWithAShiftedHarmonicNumber(t *testing.T) {
	r, err := Sum(t.Context(), "harmonic(k+n)/k^2", Over("k", "1", "inf"))
	require.NoError(t, err)
	x, err := r.Eval(t.Context(), Point{"n": big.NewRat(1, 1)}, 10)
	require.NoError(t, err)
	assert.Equal(t, "3.049047873", x.String()) // 2ζ(3) + ζ(2) − 1
}
