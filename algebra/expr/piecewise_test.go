package expr_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/algebra/expr"
)

func TestCasesAreReadBackFromEachFormat(t *testing.T) {
	for _, text := range []string{
		"sum(piecewise(k < m and (k != 2 or not (mod(k, 3) = 1)), k, k >= 2*m, 1, 0), k, 1, n)",
		"sum(min(k, m, 3)*sign(k - 2) + max(k, 1), k, 1, n)",
	} {
		e, err := expr.ParseSum(text, expr.Options{})
		require.NoError(t, err, text)
		assert.Equal(t, text, e.String())
		for _, format := range []expr.Format{expr.LaTeX, expr.SymPy, expr.Maple, expr.Mathematica} {
			printed := expr.Print(e, format)
			if back, err := expr.ParseSum(printed, expr.Options{}); assert.NoError(t, err, printed) {
				assert.Equal(t, text, back.String(), printed)
			}
		}
	}
}

func TestNamesOfChoicesMayBeParameters(t *testing.T) {
	e, err := expr.ParseSummand("sign*k + max + sign(k + 1)", expr.Options{Variables: []string{"k"}})
	require.NoError(t, err)
	assert.Equal(t, "sign*k + max + sign*(k + 1)", e.String())
}
