package expr_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
)

func TestGuardsStandOnlyWhereNeededAndReadBack(t *testing.T) {
	n := expr.NewSymbol("n")
	where := []expr.Condition{expr.Comparison{Left: n, Relation: expr.AtLeast, Right: expr.NewInt(0)}, expr.Residue{Of: n, Modulus: 2, Remainder: 1}}
	for _, c := range []struct {
		format     expr.Format
		body, want string
	}{
		{expr.Mathematica, "binomial(n, k - 1)*binomial(a, k)/factorial(k - 1)", "Binomial[n, k - 1]*Binomial[a, k]/Factorial[k - 1]"},
		{expr.Mathematica, "binomial(k - 1/2, k - 1)*binomial(a, k - 1/2)", "Binomial[k - 1/2, k - 1]*Binomial[a, k - 1/2]"},
		{expr.Mathematica, "binomial(a, floor(n/2) - k + n)", "Binomial[a, Floor[n/2] - k + n]"},
		{expr.Mathematica, "binomial(k - 2, k - m_1)^2", "Piecewise[{{Binomial[k - 2, k - m$1], k - m$1 >= 0}}, 0]^2"},
		{expr.Maple, "binomial(a, (n - 1)/2 - k)", "piecewise((n - 1)/2 - k >= 0, binomial(a, (n - 1)/2 - k), 0)"},
		{expr.Maple, "-k/(factorial(k)*gamma(k)*gamma(a))", "-piecewise(k - 1 >= 0 and a + abs(floor(a)) <> 0, k/(factorial(k)*GAMMA(k)*GAMMA(a)), 0)"},
		{expr.Maple, "1/pochhammer(n, 1 - 2*k)", "piecewise((n - 2*k >= 0 or -n >= 0), 1/pochhammer(n, 1 - 2*k), 0)"},
		{expr.Maple, "factorial(k - 1)^(-2)", "piecewise(k - 1 >= 0, factorial(k - 1)^(-2), 0)"},
		{expr.SymPy, "binomial(a, k)", "binomial(a, Symbol('k', integer=True))"},
		{expr.SymPy, "binomial(n, k)", "(binomial(n, k)"},
	} {
		body, err := expr.Parse(c.body, inTerms)
		require.NoError(t, err)
		e := expr.NewSum(body, "k", expr.NewInt(0), n)
		text := expr.Target{Format: c.format, Integers: []string{"n", "m_1"}}.Print(e, where...)
		assert.Contains(t, text, c.want)
		if again, err := expr.ParseSum(text, sequences); assert.NoError(t, err, text) {
			assert.Equal(t, e.String(), again.String())
		}
	}
	for _, text := range []string{"Piecewise[{{Sum[k, {k, n}], n >= 1}}, 0]", "piecewise(n >= 0, sum(k, k = 1 .. n), undefined)"} {
		_, err := expr.ParseSum(text, sequences)
		assert.ErrorContains(t, err, "cases are not read", text)
	}
}

func TestOnlyBuiltInSequencesGetTheTargetsNames(t *testing.T) {
	e := expr.MarkDefined(expr.NewAdd(expr.NewCall("F", expr.NewInt(1)), expr.NewCall("L", expr.NewInt(2))), []string{"F"})
	assert.Equal(t, "Function('F')(1) + lucas(2)", expr.Target{Format: expr.SymPy}.Print(e))
	assert.Equal(t, "F[1] + LucasL[2]", expr.Target{Format: expr.Mathematica}.Print(e))
}

func TestFamiliesOfPolynomialsAreRefused(t *testing.T) {
	for _, term := range []string{"L_n(x)", `H_{n}\left(2x\right)`, "F_n (x)", "L_n(1-x)^2", `L_n^{(\alpha)}(x)`, "H_n^2(x)", "F_{2n}(1/2)", "Hₙ(x)", "L_n(n)"} {
		_, err := expr.ParseSum(`\sum_{n=0}^m t^n `+term, sequences)
		assert.ErrorIs(t, err, fault.Unsupported, term)
	}
}

func TestParametersNamedLikeConstantsReadBack(t *testing.T) {
	k := expr.NewSymbol("k")
	for _, name := range []string{"e", "E", "catalan", "Catalan"} {
		power := expr.NewPow(expr.NewSymbol(name), expr.NewMul(k, expr.NewSymbol("x")))
		for format := range expr.Mathematica + 1 {
			e := expr.NewSum(expr.NewMul(power, expr.Exp.Of(k)), "k", expr.NewInt(1), expr.NewSymbol("n"))
			again, err := expr.ParseSum(expr.Print(e, format), sequences)
			require.NoError(t, err)
			assert.Equal(t, fingerprint(e), fingerprint(again), expr.Print(e, format))
		}
		assert.Equal(t, fingerprint(power), fingerprint(parse(t, power.String())), name)
	}
}

func TestDifferentNamesPrintDifferently(t *testing.T) {
	x1, harmonic := expr.NewSub(expr.NewSymbol("x1"), expr.NewSymbol("x_1")), expr.NewSub(expr.NewSymbol("H_n"), expr.Harmonic.Of(expr.NewSymbol("n")))
	assert.Equal(t, `\mathit{x1} - x_{1}`, expr.Print(x1, expr.LaTeX))
	assert.Equal(t, `\mathit{x1}`, expr.Target{Format: expr.LaTeX, Symbols: []string{"x_1"}}.Print(expr.NewSymbol("x1")))
	assert.Equal(t, `\mathit{H\_n} - H_{n}`, expr.Print(harmonic, expr.LaTeX))
	assertReadings(t, sequences, map[string]string{expr.Print(harmonic, expr.LaTeX): "H_n - harmonic(n)", expr.Print(x1, expr.LaTeX): "x1 - x_1"})
}

func TestAnyTextIsANameInEachFormat(t *testing.T) {
	e := expr.NewMul(expr.NewSymbol("k'"), expr.NewSymbol("x+1"), expr.NewCall("`f\\", expr.NewInt(1)))
	for format, want := range map[expr.Format]string{
		expr.SymPy:       "Symbol('k\\'')*Symbol('x+1')*Function('`f\\\\')(1)",
		expr.Maple:       "`k'`*`x+1`*```f\\\\`(1)",
		expr.Mathematica: "$qk$39$q*$qx$43$1q*$q$96$f$92$q[1]",
		expr.LaTeX:       `\texttt{k\symbol{39}} \texttt{x\symbol{43}1} \texttt{\symbol{96}f\symbol{92}}\left(1\right)`,
	} {
		assert.Equal(t, want, expr.Print(e, format))
	}
}
