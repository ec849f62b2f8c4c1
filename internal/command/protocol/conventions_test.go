package protocol_test

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/command/protocol"
	"github.com/ratsum/ratsum/internal/dev/testutil"
)

//go:embed testdata/conventions.py
var conventions string

type printedCase struct {
	ClosedForm string   `json:"closed_form"`
	Conditions []string `json:"conditions"`
}

type printedSum struct {
	printedCase
	Others []printedCase `json:"other_cases"`
	Notes  []string
}

func printSum(t *testing.T, sum string, format expr.Format) (answer printedSum) {
	t.Helper()
	line, ok := protocol.Handler(protocol.Settings{Format: format})(t.Context(), fmt.Appendf(nil, `{"op":"sum","f":%q}`, sum))
	require.True(t, ok, "%s: %s", sum, line)
	require.NoError(t, json.Unmarshal(line, &answer))
	return answer
}

// A comparison is of a sum in the notation of its source with the cases of its answer in a format.
type comparison struct {
	Sum, Source, Format string
	Symbols             []string
	Cases               []printedCase
}

func newComparison(t *testing.T, sum string, source, format expr.Format) comparison {
	tree, err := expr.ParseSum(sum, expr.Options{})
	require.NoError(t, err)
	answer := printSum(t, sum, format)
	return comparison{sum, source.String(), format.String(), append([]string{}, expr.Symbols(tree)...), append(answer.Others, answer.printedCase)}
}

func compareAtEdges(t *testing.T, comparisons []comparison) {
	var report struct {
		Wrong    []string
		Compared int
	}
	testutil.RunPython(t, "sympy", conventions, comparisons, &report)
	assert.Empty(t, report.Wrong)
	assert.Greater(t, report.Compared, 10*len(comparisons))
}

func TestAnswersKeepTheirValuesInOtherSystems(t *testing.T) {
	var comparisons []comparison
	for _, sum := range []string{
		"sum((-1)^k*k*binomial(m,k), k, 0, n)", "sum((-1)^k*binomial(a,k), k, 0, n)", "sum(binomial(k,m), k, 0, n)",
		"sum(binomial(a+k,k), k, 0, n)", "sum(binomial(-3,k)*(-1)^k, k, 0, n)", "sum(binomial(-3,k)*2^k, k, -2, n)",
		"sum(binomial(a,k)^3, k, -2, n)", "sum(binomial(n,k)*binomial(-2,m-k), k, 0, n)",
		"sum(1/(factorial(k)*factorial(n-k)*factorial(m-k)), k, 0, n)", "sum((k-1)/factorial(k), k, m, n)", "sum(k/gamma(k-m)^2, k, 0, n)",
		"sum(k/pochhammer(a,k), k, -2, n)", "sum(k*F(k) + L(2*k), k, m, n)", "sum(L(k)/2^k, k, 0, n)", "sum(Lucas(k)*fibonacci(k), k, 0, n)",
	} {
		for _, format := range []expr.Format{expr.SymPy, expr.Maple, expr.Mathematica} {
			comparisons = append(comparisons, newComparison(t, sum, expr.Text, format))
		}
	}
	compareAtEdges(t, comparisons)
}

func TestPastedSumsKeepTheirValues(t *testing.T) {
	var comparisons []comparison
	for _, sum := range []string{
		"Sum[Binomial[k,k],{k,-3,3}]", "Sum[Binomial[-2,k],{k,-5,n}]", "Sum[Binomial[k-1,2*k],{k,-5,3}]", "Sum[Binomial[k,m],{k,m,n}]",
		"Sum[Binomial[n-1,k-1],{k,0,n}]", "Sum[Binomial[n+k,n],{k,0,m}]", "Sum[Binomial[n-k-1,k-1],{k,0,n}]", "Sum[1/Binomial[k,k-1],{k,-3,-1}]",
	} {
		comparisons = append(comparisons, newComparison(t, sum, expr.Mathematica, expr.Mathematica))
	}
	compareAtEdges(t, append(comparisons, newComparison(t, "sum(binomial(k - 1, k - 2), k = -3 .. 3)", expr.Maple, expr.Maple)))
}

func TestAnswersSayWhereTheSourceDiffers(t *testing.T) {
	for sum, want := range map[string]string{
		"Sum(k, (k, 5, 2))":                           "SymPy would negate the sum",
		"sum(k, k = 1 .. n)":                          "Maple would negate the sum",
		"Product(k, (k, 5, 2))":                       "SymPy would invert the product",
		"Sum(Sum(j, (j, 3, i)), (i, 0, 5))":           "range of j",
		"Sum[Binomial[n,k] Binomial[a,r-k], {k,0,n}]": "in Mathematica it is not if a is an integer",
	} {
		if notes := printSum(t, sum, expr.Text).Notes; assert.Len(t, notes, 1, sum) {
			assert.Contains(t, notes[0], want)
		}
	}
	for _, sum := range []string{"Sum(k, (k, 3, 2))", "add(k, k = 5 .. 2)", "Sum[k, {k, 5, 2}]", "sum(k, k, 5, 2)", "Sum[Binomial[a,k] (-1)^k, {k,0,n}]"} {
		assert.Empty(t, printSum(t, sum, expr.Text).Notes, sum)
	}
}
