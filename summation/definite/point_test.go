package definite_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/summation/definite"
)

func TestValuesAtSpecialPoints(t *testing.T) {
	origin := definite.Point{"x": new(big.Rat)}
	for _, c := range []struct {
		sum   string
		at    definite.Point
		value string
	}{
		{"sum(0^(1-k)*binomial(3,2*k+1), k, 0, 1)", nil, "1"},
		{"sum(0^k/(k+2), k, 0, inf)", nil, "1/2"},
		{"sum(0^(n-k)*(k+1), k, 0, n)", definite.Point{"n": big.NewRat(4, 1)}, "5"},
		{"sum(1/k^2 - x^k/(k+1), k, 1, inf)", origin, "1.644934067"},
		{"sum(x^(2*k-2)/(k+1) + 2^(-k), k, 1, inf)", origin, "3/2"},
		{"sum(x^(k/2)/(k+3), k, 0, inf)", origin, "1/3"},
		{"sum(x^(-k)/(k-2), k, -inf, 0)", origin, "-1/2"},
		{"sum(1/pochhammer(2,k), k, -3, 0)", nil, "2"},
		{"sum(binomial(m,k)*binomial(90-m,45-k)*x^k, k, 0, 45)", definite.Point{"m": big.NewRat(37, 1), "x": big.NewRat(3, 1)}, "1849906584497206752398984726976637600"},
	} {
		r, err := definite.Options{At: c.at}.Whole(t.Context(), c.sum)
		require.NoError(t, err, c.sum)
		value, err := r.Eval(t.Context(), c.at, 10)
		require.NoError(t, err, c.sum)
		assert.Equal(t, c.value, value.String(), c.sum)
		require.NoError(t, r.Verify(t.Context()), c.sum)
	}
	_, err := definite.Whole(t.Context(), "sum(0^(k-1), k, 0, inf)")
	assert.ErrorIs(t, err, fault.Pole)
}

func TestSequencesHideFunctionsOfTheirNames(t *testing.T) {
	for _, name := range []string{"gamma", "factorial", "harmonic_sum"} {
		options := definite.Options{Definitions: []string{name + "(n+1)=3*" + name + "(n), " + name + "(1)=5"}}
		r, err := options.Sum(t.Context(), name+"(k)", definite.Over("k", "1", "n"))
		require.NoError(t, err, name)
		for n, want := range map[int64]string{6: "1820", -4: "0"} {
			value, err := r.Eval(t.Context(), definite.Point{"n": big.NewRat(n, 1)}, 10)
			require.NoError(t, err, name)
			assert.Equal(t, want, value.String(), name)
		}
		assert.NoError(t, r.Verify(t.Context()), name)
	}
}
