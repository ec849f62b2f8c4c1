package expr_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/dev/testutil"
)

func TestSpellingsOfHarmonicSums(t *testing.T) {
	for want, texts := range map[string][]string{
		"harmonic_sum(2, 1, k)":       {"harmonic_sum(2,1,k)", "S[2,1,k]", "S[ 2, 1, k ]", "S(R(2,1),k)", "S_{2,1}(k)", `S_{2, 1}\left(k\right)`},
		"harmonic_sum(-2, 1, k + 1)":  {"harmonic_sum(-2,1,k+1)", "S[-2,1,k+1]", "S(R(-2,1),k+1)", "S_{-2,1}(k+1)", "S_{−2,1} (k+1)"},
		"harmonic_sum(1, k)":          {"S[1,k]", "S_1(k)", "S₁(k)", "S_{1} (k)"},
		"k*harmonic_sum(-1, 2*k)^2":   {"k S_{-1}^2(2k)", "k*S_{-1}(2k)^2", "k S[-1,2k]^2"},
		"harmonic_sum(3, -1, 1, inf)": {"S[3,-1,1,Infinity]", `S_{3,-1,1}(\infty)`, "S(R(3,-1,1),inf)"},
		// These are parameters.
		"S_1*(k + 1) + S_1": {"S_1(k+1) + S_1"},
		"S_1*(k + 1)":       {"S_1 (k+1)"},
		"S_1_2*k":           {"S[1,2] k"},
	} {
		for _, text := range texts {
			if e, err := expr.ParseSummand(text, inTerms); assert.NoError(t, err, text) {
				assert.Equal(t, want, e.String(), text)
			}
			assertReadings(t, sequences, map[string]string{`\sum_{k=1}^n ` + text + " + k": "sum(" + want + " + k, k, 1, n)"})
		}
	}
	_, err := expr.ParseSummand("S_1(k) + S_1", inTerms)
	assert.ErrorContains(t, err, "both a function and a parameter")
}

func TestTheUsersSIsNoHarmonicSum(t *testing.T) {
	assertReadings(t, expr.Options{Functions: []string{"S_1"}}, map[string]string{`\sum_{k=1}^n S_1(k) S_2(k)`: "sum(S_1(k)*harmonic_sum(2, k), k, 1, n)"})
	assertReadings(t, expr.Options{Functions: []string{"S"}}, map[string]string{`\sum_{k=1}^n S_1(k+1)`: "sum(S(1)*(k + 1), k, 1, n)"})
	assertReadings(t, expr.Options{Symbols: []string{"S1"}}, map[string]string{`\sum_{k=1}^n S_1(k+1)`: "sum(S1*(k + 1), k, 1, n)"})
	assert.Equal(t, "S(2, 1, x)", parse(t, "S[2,1,x]").String())
}

func TestFallingChains(t *testing.T) {
	assertReadings(t, sequences, map[string]string{
		`\sum_{i>j>0} ij`:                      "sum(sum(i*j, j, 1, i - 1), i, 2, inf)",
		`\sum_{i>j>0} i + \sum_{i>j>0} ij`:     "sum(sum(i, j, 1, i - 1), i, 2, inf) + sum(sum(i*j, j, 1, i - 1), i, 2, inf)",
		`\sum_{n_1 \ge n_2 \ge 1} n_1`:         "sum(sum(n_1, n_2, 1, n_1), n_1, 1, inf)",
		`\sum_{n>m>0} \frac{1}{n^2 m}`:         "sum(sum(1/(n^2*m), m, 1, n - 1), n, 2, inf)",
		`\sum_{n \ge i > j \ge k > 0} ijk`:     "sum(sum(sum(i*j*k, k, 1, j), j, 1, i - 1), i, 2, n)",
		`\sum_{i>j>0} \sum_{k=1}^i k`:          "sum(sum(sum(k, k, 1, i), j, 1, i - 1), i, 2, inf)",
		`\sum_{n>k>0} k`:                       "sum(k, k, 1, n - 1)",
		`\sum_{n \ge m \ge 0} \binom{n}{m}`:    "sum(binomial(n, m), m, 0, n)",
		`\sum_{i=1}^n \sum_{i>j>0} ij`:         "sum(sum(i*j, j, 1, i - 1), i, 1, n)",
		`sum(\sum_{i \ge j > 0} ij, i = 1..n)`: "sum(sum(i*j, j, 1, i), i, 1, n)",
	})
}

func TestHarmonicSumsInEachFormat(t *testing.T) {
	e := parse(t, "harmonic_sum(-2, 1, i)^2")
	for format, want := range []string{
		"harmonic_sum(-2, 1, i)^2",
		`S_{-2,1}\left(i\right)^{2}`,
		"Sum((-1)**i1*harmonic(i1)/i1**2, (i1, 1, i))**2",
		"sum((-1)^i1*harmonic(i1)/i1^2, i1 = 1 .. i)^2",
		"Sum[(-1)^i1*HarmonicNumber[i1]/i1^2, {i1, 1, i}]^2",
	} {
		assert.Equal(t, want, expr.Print(e, expr.Format(format)))
	}
	for _, text := range []string{"harmonic_sum(-2, 1, k)^2", "S_1*harmonic_sum(1, k)", "harmonic_sum*harmonic_sum(2, 1, k + 1)"} {
		e, err := expr.ParseSummand(text, inTerms)
		require.NoError(t, err)
		again, err := expr.ParseSummand(expr.Print(e, expr.LaTeX), inTerms)
		require.NoError(t, err)
		assert.Equal(t, text, again.String())
	}
}

func TestSymPyEvaluatesHarmonicSums(t *testing.T) {
	const script = `
import json, sys, sympy
print(json.dumps([[str(sympy.sympify(text).subs("n", n).doit()) for n in (0, 1, 2)] for text in json.load(sys.stdin)]))`
	var texts []string
	for _, text := range []string{"harmonic_sum(2, 1, n)", "harmonic_sum(1, -1, 2, n)", "harmonic_sum(-3, n)"} {
		texts = append(texts, expr.Print(parse(t, text), expr.SymPy))
	}
	var got [][]string
	testutil.RunPython(t, "sympy", script, texts, &got)
	assert.Equal(t, [][]string{{"0", "1", "11/8"}, {"0", "-1", "-19/16"}, {"0", "-1", "-7/8"}}, got)
}
