package definite

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/check/sumcheck"
)

func TestSingularitiesThatCancelBesideAFunctionVerify(t *testing.T) {
	for _, factor := range []string{"harmonic(k)", "pi", "1/pi", "sin(x)", "sin(k)", "exp(k)", "k!", "1/k!", "F(k)"} {
		require.NoError(t, mustSum(t, "(k^2-1)/(k-1)*"+factor, "k=0..n").Verify(t.Context()), factor)
	}
	for _, f := range []string{"sin(2*k)/sin(k)", "(exp(2*k)-1)/(exp(k)-1)", "k!*(n-2*k)!/(n-2*k)!"} {
		require.ErrorIs(t, mustSum(t, f, "k=0..n").Verify(t.Context()), fault.Unsupported, f)
	}
}

func TestAFactorThatIsZeroHidesNoPole(t *testing.T) {
	for text, point := range map[string]Point{
		"binomial(a,k)/(a-k+1) k=0..4":      {"a": big.NewRat(3, 1)},
		"pochhammer(a,k)/(a+k-1) k=0..3":    {"a": big.NewRat(-2, 1)},
		"F(k)/(k-a) k=0..3":                 {"a": new(big.Rat)},
		"binomial(4-k,n)/(k+1) k=-n..n":     {"n": big.NewRat(6, 1)},
		"harmonic(k)*binomial(n,5) k=-n..n": {"n": big.NewRat(2, 1)},
	} {
		r, err := sumOf(t, Options{At: point}, text)
		if err == nil {
			_, err = r.Eval(t.Context(), point, 10)
		}
		require.ErrorIs(t, err, fault.Pole, text)
	}
}

func TestARecurrenceVerifiesOverReversedRows(t *testing.T) {
	for _, f := range []string{"binomial(n,j)^3", "binomial(-i,j)/(j+1)"} {
		r := mustSum(t, f, "j=1..i-1 i=0..n")
		_, ok := r.Recurrence()
		require.True(t, ok, f)
		require.NoError(t, r.Verify(t.Context()), f)
	}
}

func TestTheRightSideOfARecurrenceIsDefinedFromItsStart(t *testing.T) {
	for text, point := range map[string]Point{
		"binomial(a-k,k-n) k=0..2*n":            {"a": big.NewRat(5, 1), "n": big.NewRat(1, 1)},
		"(-2)^k*binomial(m-1,k+3)/(n+k) k=0..n": {"m": new(big.Rat), "n": big.NewRat(1, 1)},
		"binomial(-i,j)/(j+1) j=1..i-1 i=0..n":  {"n": new(big.Rat)},
	} {
		r, err := sumOf(t, Options{}, text)
		require.NoError(t, err, text)
		recurrence, ok := r.Recurrence()
		require.True(t, ok, text)
		terms := []expr.Expr{expr.NewNeg(recurrence.Right)}
		for i, c := range recurrence.Coefficients {
			shifted := point.formulas()
			shifted["n"] = expr.NewAdd(shifted["n"], expr.NewInt(int64(i)))
			terms = append(terms, expr.NewMul(c, expr.Substitute(r.Expr(), shifted)))
		}
		assert.Equal(t, "0", sumcheck.Sum(r.problem.Written).At(t.Context(), point).Value(expr.NewAdd(terms...), 10).String(), text)
	}
}

func TestASumThatEndsByItselfDoesNotDivergeForItsFirstValue(t *testing.T) {
	r := mustSum(t, "binomial(n-1,k)^3", "k=0..inf")
	assert.Equal(t, []string{"n >= 1"}, r.Conditions())
	v, err := r.Eval(t.Context(), Point{"n": big.NewRat(5, 1)}, 10)
	require.NoError(t, err)
	assert.Equal(t, "346", v.String())
}

func TestAFewTermsAreTakenWhereTheFormulaIsTooLarge(t *testing.T) {
	r, err := Product(t.Context(), "k+10^8", Over("k", "1", "n"))
	require.NoError(t, err)
	v, err := r.Eval(t.Context(), Point{"n": big.NewRat(3, 1)}, 10)
	require.NoError(t, err)
	assert.Equal(t, "1000000060000001100000006", v.String())
}

func TestRecurrencesNameTheirConstants(t *testing.T) {
	r, err := sumOf(t, Options{Explain: true}, "binomial(n,k)^3*pi^k k=0..n")
	require.NoError(t, err)
	recurrence, ok := r.Recurrence()
	require.True(t, ok)
	assert.Contains(t, recurrence.Left("S").String(), "pi")
	assert.NotContains(t, fmt.Sprint(recurrence.Left("S"), r.Explanation()), "#")
	require.NoError(t, r.Verify(t.Context()))
}

func TestEntangledPolesOnBothSidesOfTheRange(t *testing.T) {
	for _, over := range []string{"k=-12..-4", "k=-20..-2"} {
		r := mustSum(t, "1/((k+1)^2*(a*k+1)*(k^2+a-2)*(k+21))", over)
		assert.True(t, r.Closed(), over)
		require.NoError(t, r.Verify(t.Context()), over)
	}
}

func TestAPowerDoesNotCancelAPoleByItsValue(t *testing.T) {
	r := mustSum(t, "(k+a)/(k+(-1)^k+2)", "k=-n..-floor(n/2)+3")
	_, err := r.Eval(t.Context(), Point{"a": big.NewRat(1, 1), "n": big.NewRat(3, 1)}, 10)
	require.ErrorIs(t, err, fault.Pole)
}

func TestThereIsNoOtherCaseAtAPole(t *testing.T) {
	r := mustSum(t, "binomial(n,k)/binomial(2*n,k)", "k=0..n+1")
	cases, err := r.OtherCases(t.Context())
	require.NoError(t, err)
	require.NotEmpty(t, cases.Formulas)
	for _, other := range append(cases.Formulas, r) {
		assert.False(t, must(other.Holds(t.Context(), Point{"n": new(big.Rat)})), other)
	}
}

func TestAnIrrationalBaseLeavesNoGapAtAPoint(t *testing.T) {
	cases, err := mustSum(t, "pi^k*binomial(n,2*k)", "k=floor(n/2)..n").OtherCases(t.Context())
	require.NoError(t, err)
	assert.Empty(t, cases.Gaps)
}
