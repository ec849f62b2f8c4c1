package definite

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/summation/internal/formula"
)

func TestOtherCases(t *testing.T) {
	for _, c := range [][3]string{
		{"1/(k*(k+a))", "k=1..inf", "pi^2/6 if a = 0"},
		{"x^k*y^(n-k)", "k=0..n", "(n + 1)*y^n if x = y and n >= 0"},
		{"x^i*y^j", "j=0..i i=0..n", "(n + 1)*(n + 2)/2 if y = 1 and x = 1 and n >= 0"},
		{"x^k/(k+1)", "k=0..inf", "1 if x = 0"},
		{"x^k/(k+1)", "k=0..inf", "log(2) if x = -1"},
		{"i*j", "j=i..m i=1..n", "0 if n >= 1 and m <= -2"},
		{"1/(k*(k+3))", "k=m..n", "-1/2 if n = -2 and m = -2"},
		{"1", "j=1..n-3*i i=1..n", "(n - 2)*(n - 1)/6 if n >= 2 and n mod 3 = 2"},
	} {
		var texts []string
		for _, other := range must(mustSum(t, c[0], c[1]).OtherCases(t.Context())).Formulas {
			texts = append(texts, expr.PrintPiecewise([]expr.Branch{other.Branch()}, expr.Text))
		}
		assert.Contains(t, texts, c[2])
	}
}

func TestThereIsNoCaseWithoutAValue(t *testing.T) {
	for _, f := range []string{"x^k", "1/(a*k^2)", "x^(-k)"} {
		assert.Zero(t, must(mustSum(t, f, "k=1..inf").OtherCases(t.Context())), f)
	}
}

func TestWhatIsNotSolvedIsAGap(t *testing.T) {
	gaps := must(mustSum(t, "F(k)*x^k", "k=0..n").OtherCases(t.Context())).Gaps
	require.Len(t, gaps, 1)
	assert.Equal(t, "x^2 + x - 1 = 0", gaps[0].Conditions[0].String())
	assert.ErrorIs(t, gaps[0].Err, fault.Unsupported)
}

func TestVerifyFindsAWrongCase(t *testing.T) {
	for _, other := range must(mustSum(t, "x^j", "j=1..n-3*i i=1..n").OtherCases(t.Context())).Formulas {
		require.NoError(t, other.Verify(t.Context()), other.Conditions())
		other.formula = formula.Add(other.Expr(), expr.NewInt(1))
		assert.ErrorIs(t, other.Verify(t.Context()), fault.Invalid, other.Conditions())
	}
}

func TestEvalWhereTheConditionsFail(t *testing.T) {
	eval := func(f, over string, values map[string]int64) (Value, error) {
		point := Point{}
		for name, value := range values {
			point[name] = big.NewRat(value, 1)
		}
		return mustSum(t, f, over).Eval(t.Context(), point, 10)
	}
	assert.Equal(t, "1000001", must(eval("x^k", "k=0..n", map[string]int64{"x": 1, "n": 1e6})).String())
	assert.Equal(t, "1", must(eval("x^k/(k+1)", "k=0..inf", map[string]int64{"x": 0})).String())
	// No case has a pole on each side, and the terms cancel in pairs.
	assert.Equal(t, "0", must(eval("1/(k+a)+1/(k+b)", "k=1..n", map[string]int64{"a": 0, "b": -1001, "n": 1000})).String())
	_, err := eval("1/(k+a)", "k=0..n", map[string]int64{"a": -70000, "n": 1e6})
	require.ErrorIs(t, err, fault.Pole)
	_, err = eval("1/(a*k)", "k=1..n", map[string]int64{"a": 0, "n": 2})
	require.ErrorIs(t, err, fault.Pole)
	_, err = eval("x^k", "k=0..inf", map[string]int64{"x": 2})
	assert.ErrorIs(t, err, fault.Diverges)
}

func TestACaseThatTheFormulaCoversIsLeftOut(t *testing.T) {
	cases, err := mustSum(t, "sum(1/(j+a),j,0,k)", "k=0..n").OtherCases(t.Context())
	require.NoError(t, err)
	require.Len(t, cases.Formulas, 1)
	assert.True(t, cases.Formulas[0].IsEmptySum())
}
