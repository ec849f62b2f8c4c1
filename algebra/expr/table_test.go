package expr

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEachFunctionIsReadAsItIsPrinted(t *testing.T) {
	args := []Expr{NewSymbol("k"), NewSymbol("c"), NewSymbol("x")}
	for row := range functions {
		f := &functions[row]
		var e Expr = NewCall(f.text, args[:f.arity]...)
		if row < funcs {
			e = Func(row).Of(args[:f.arity]...)
		}
		for _, format := range []Format{Text, SymPy, Maple, Mathematica} {
			if f.name(format) == "" {
				assert.NotContains(t, Target{Format: format}.Print(e), f.text)
				continue
			}
			again, err := Parse(Print(e, format), Options{})
			require.NoError(t, err, Print(e, format))
			assert.Equal(t, e.String(), again.String())
		}
	}
}

func TestVariantsAndNamesThatStayParameters(t *testing.T) {
	for text, want := range map[string]string{
		"LaguerreL[k, x]":                    "laguerre(k, 0, x)",
		"gen_laguerre(k, c, x)":              "laguerre(k, c, x)",
		"gen_harmonic_number(2, k)":          "harmonic(k, 2)",
		"catalan(k + 1)":                     "catalan_number(k + 1)",
		"LegendreP[k, 2, x]":                 "LegendreP(k, 2, x)",
		"legendre*k + hermite":               "legendre*k + hermite",
		"Subfactorial(k + 1) + Subfactorial": "Subfactorial*(k + 1) + Subfactorial",
	} {
		if e, err := ParseSummand(text, Options{Variables: []string{"k"}}); assert.NoError(t, err, text) {
			assert.Equal(t, want, e.String())
		}
	}
}

func TestLaTeXSpellsOutAFunctionWhoseLetterIsTaken(t *testing.T) {
	for text, want := range map[string]string{
		"catalan_number(k + 1)^2*laguerre(k, c, x)": `C_{k + 1}^{2} L_{k}^{(c)}\left(x\right)`,
		"C_1*catalan_number(k)":                     `C_{1} \operatorname{catalan\_number}\left(k\right)`,
		"harmonic(k)*hermite(k, x)":                 `H_{k} \operatorname{hermite}\left(k, x\right)`,
	} {
		e, err := Parse(text, Options{})
		require.NoError(t, err)
		assert.Equal(t, want, Print(e, LaTeX))
	}
}
