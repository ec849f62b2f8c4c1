package whole_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/read"
	"github.com/ratsum/ratsum/summation/internal/whole"
)

func evaluate(t *testing.T, text string) whole.Formula {
	p := read.New(t.Context(), ring.New(), expr.Options{}, nil)
	e := p.ParseWhole(text).Expr
	return whole.Evaluate(t.Context(), p.Formula(t.Context(), e, "n"), func(f whole.Formula) whole.Formula { return f })
}

func TestAnOpenSumKeepsItsSummandAndItsRecurrence(t *testing.T) {
	f := evaluate(t, "sum(harmonic(k),k,1,n)+n*sum(binomial(n,j)^3,j,0,n)")
	require.Len(t, f.Sums, 2)
	assert.Zero(t, f.Sums[0].Variable)
	open := f.Sums[1]
	assert.True(t, f.Answer.Value.Coefficients().Has(open.Variable))
	assert.Equal(t, "binomial(n, j)^3", f.Tower.Expr(open.Summand.Join(f.Tower.Ring)).String())
	assert.Equal(t, "n + 1", open.Spans[0].Length().String())
	assert.NotNil(t, open.Answer.Recurrence)
}

func TestAFormulaNeedsNoSum(t *testing.T) {
	for _, text := range []string{"binomial(2*n,n)*factorial(n)^2-factorial(2*n)", "harmonic(n+1)-harmonic(n)-1/(n+1)", "F(n+2)-F(n+1)-F(n)"} {
		assert.Equal(t, "0", evaluate(t, text).Tree.String(), text)
	}
}
