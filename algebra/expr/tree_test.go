package expr_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/ratsum/ratsum/algebra/expr"
)

func TestSymbolsAreTheFreeOnes(t *testing.T) {
	assert.Equal(t, []string{"alpha", "j", "x", "y"},
		expr.Symbols(parse(t, "y*alpha^alpha + sum(i*x, i, 0, 1) + sum(j, j, 0, j) + rootsum(a^2 - x, a, F(a)) + pi")))
}

func TestSubstituteAvoidsCapture(t *testing.T) {
	values := map[string]expr.Expr{"x": parse(t, "i + y"), "y": parse(t, "x"), "k": expr.NewInt(-2)}
	for text, want := range map[string]string{
		"x*y^k":                               "(i + y)*x^(-2)",
		"sum(k, k, 1, k)":                     "sum(k, k, 1, -2)",
		"sum(x*i*i1, i, 1, i)":                "sum((i + y)*i2*i1, i2, 1, i)",
		"sum(sum(x*i*i1, i1, 1, i), i, 1, 2)": "sum(sum((i + y)*i1*i11, i11, 1, i1), i1, 1, 2)",
		"rootsum(i^2 - x, i, log(F(i)))":      "rootsum(i1^2 - (i + y), i1, log(F(i1)))",
	} {
		assert.Equal(t, want, expr.Substitute(parse(t, text), values).String())
	}
}
