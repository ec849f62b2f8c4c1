package expr_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/algebra/expr"
)

var inTerms = expr.Options{Variables: []string{"n", "k"}}

func TestSpellingsOfTerms(t *testing.T) {
	for want, texts := range map[string][]string{
		"binomial(n, k)":     {"Binomial[n,k]", `\binom{n}{k}`, `\dbinom nk`, `{n \choose k}`, `n \choose k`, "binom(n,k)", "comb(n,k)"},
		"binomial(2*n, k)^2": {`\binom{2n}{k}^2`, `{2n\choose k}^{2}`, `{\binom{2 n}{k}}^{2}`},
		"factorial(n)/(factorial(k)*factorial(n - k))": {"n!/(k! (n - k)!)", `\frac{n!}{k!\,(n-k)!}`, "Factorial[n]/(k!(n-k)!)"},
		"-2*factorial(k)^2":                            {"-2k!^2", "-2*(k!)^2"},
		"2^factorial(k)":                               {"2^k!"},
		"gamma(k + 1)":                                 {"Gamma[k+1]", "GAMMA(k+1)", `\Gamma(k+1)`, "Γ(k+1)", `\Gamma\left(k + 1\right)`, "gamma(k+1)"},
		"gamma*gamma(k)":                               {`\gamma \Gamma(k)`},
		"pochhammer(a, k)":                             {"Pochhammer[a,k]", "rf(a,k)", "RisingFactorial(a,k)", "rising_factorial(a,k)", "(a)_k", `\left(a\right)_{k}`},
		"pochhammer(n - k + 1, k)":                     {"ff(n,k)", "FactorialPower[n,k]"},
	} {
		for _, text := range texts {
			e, err := expr.Parse(text, inTerms)
			if assert.NoError(t, err, text) {
				assert.Equal(t, want, e.String(), text)
			}
		}
	}
	for text, cause := range map[string]string{"(2k)!!!": "triple factorial", `\gamma(k+1)`: "product or a function", "1/k!(n-k)!": "ambiguous"} {
		_, err := expr.Parse(text, inTerms)
		assert.ErrorContains(t, err, cause, text)
	}
}

func TestTermsInEachFormat(t *testing.T) {
	e, err := expr.Parse("binomial(n,k)^2*k!^2*(n-k)!*gamma(k+a)*pochhammer(a,k)", inTerms)
	require.NoError(t, err)
	for format, want := range map[expr.Format]string{
		expr.LaTeX:       `\binom{n}{k}^{2} \left(k!\right)^{2} \left(n - k\right)! \Gamma\left(k + a\right) \left(a\right)_{k}`,
		expr.SymPy:       "binomial(n, k)**2*factorial(k)**2*factorial(n - k)*gamma(k + a)*RisingFactorial(a, k)",
		expr.Maple:       "binomial(n, k)^2*factorial(k)^2*factorial(n - k)*GAMMA(k + a)*pochhammer(a, k)",
		expr.Mathematica: "Binomial[n, k]^2*Factorial[k]^2*Factorial[n - k]*Gamma[k + a]*Pochhammer[a, k]",
	} {
		assert.Equal(t, want, expr.Print(e, format))
		back, err := expr.Parse(want, inTerms)
		require.NoError(t, err, want)
		assert.Equal(t, e.String(), back.String())
	}
	sequence := expr.MarkDefined(&expr.Call{Name: "gamma", Args: []expr.Expr{expr.NewInt(1)}}, []string{"gamma"})
	assert.Equal(t, "gamma[1]", expr.Print(sequence, expr.Mathematica))
}
