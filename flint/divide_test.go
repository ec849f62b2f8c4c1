package flint_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/flint"
)

// sumOf returns the sum of the monomials with the given exponents.
func sumOf(monomials ...[]int) flint.Poly {
	b := flint.NewBuilder(len(monomials[0]))
	for _, exponents := range monomials {
		b.Add(big.NewInt(1), exponents)
	}
	return must(b.Poly())
}

func TestDivisionsThatCouldExplode(t *testing.T) {
	q := sumOf([]int{1, 0, 0, 0, 0, 0}, []int{0, 1, 0, 0, 0, 0}, []int{0, 0, 1, 0, 0, 0}, []int{0, 0, 0, 1, 0, 0}, []int{0, 0, 0, 0, 1, 0}, []int{0, 0, 0, 0, 0, 1})
	power, all := sumOf([]int{1000, 0, 0, 0, 0, 0}), sumOf([]int{300, 300, 300, 300, 300, 300})

	_, _, err := power.DivRem(q, 0)
	require.ErrorIs(t, err, flint.ErrTooLarge)
	for _, p := range []flint.Poly{power, all} {
		_, err = p.DivExact(q)
		require.ErrorIs(t, err, flint.ErrInexact)
	}

	// The same degrees are divided where the terms cancel.
	quo, rem := must(power.Add(all)), sumOf([]int{0, 2, 0, 0, 0, 7})
	for _, q := range []flint.Poly{q, must(q.Mul(must(q.Add(rem))))} {
		product := must(quo.Mul(q))
		assert.Equal(t, quo, must(product.DivExact(q)))
		p := must(product.Add(rem))
		_, err = p.DivExact(q)
		require.ErrorIs(t, err, flint.ErrInexact)
		for _, v := range []int{0, 3} {
			gotQuo, gotRem, err := p.DivRem(q, v)
			require.NoError(t, err)
			assert.Equal(t, [2]flint.Poly{quo, rem}, [2]flint.Poly{gotQuo, gotRem})
		}
	}
}
