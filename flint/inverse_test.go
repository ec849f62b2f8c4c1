package flint_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratsum/ratsum/flint"
)

func TestInvMod(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, m := drawPoly(t, 1), drawPoly(t, 1)
		inverse, err := p.InvMod(m, 0)
		switch {
		case m.IsConstant():
			require.ErrorIs(t, err, flint.ErrArgument)
		case !must(p.GCD(m)).IsConstant():
			require.ErrorIs(t, err, flint.ErrDivisionByZero)
		default:
			require.NoError(t, err)
			_, rem, err := must(p.Mul(inverse)).DivRem(m, 0)
			require.NoError(t, err)
			assert.Equal(t, must(m.Pow(0)), rem)
			assert.Less(t, inverse.Degree(0), m.Degree(0))
		}
	})
}

func TestInvModRefusesBadArguments(t *testing.T) {
	m := binomial(2, 2, 1)
	other := must(m.Rename(2, []int{1, 0}))
	for _, c := range []struct {
		p, m flint.Poly
		v    int
		want error
	}{
		{m, m, 1, flint.ErrArgument},
		{m, m, 2, flint.ErrArgument},
		{other, m, 0, flint.ErrArgument},
		{m, must(m.Add(other)), 0, flint.ErrArgument},
		{binomial(1, 1, 1), m, 0, flint.ErrMismatch},
		{binomial(2, 1, 3), binomial(2, flint.MaxDegree, 1), 0, flint.ErrTooLarge},
	} {
		_, err := c.p.InvMod(c.m, c.v)
		assert.ErrorIs(t, err, c.want)
	}
}
