package expr_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/algebra/expr"
)

func TestTextIsStable(t *testing.T) {
	for _, text := range []string{"x^2 - 2*x*y + 1", "-1/(3*(x + 1))", "sum(1/(x + i), i, 0, 9)", "rootsum(a^2 + 1, a, psi(0, a + x))", "(-1)^n", "123456789012345678901234567890*x"} {
		e, err := expr.Parse(text, expr.Options{Variables: []string{"x", "y"}})
		require.NoError(t, err)
		assert.Equal(t, text, e.String())
	}
}
