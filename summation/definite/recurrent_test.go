package definite

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/dev/testutil"
)

// The solver runs recurrences, the checker adds explicit sums, and SymPy has its own ways.
func TestNamedSequencesAgreeWithSymPy(t *testing.T) {
	const script = `
import json, sys, sympy
point = dict(zip(sympy.symbols("n x c"), sympy.sympify("(7, -2/5, -3)")))
print(json.dumps([str(sympy.sympify(text).subs(point).doit()) for text in json.load(sys.stdin)]))
`
	var printed, values, fromSymPy []string
	for _, term := range []string{
		"catalan_number(%s)", "subfactorial(%s)", "legendre(%s, x)", "chebyshev_t(%s, x)", "chebyshev_u(%s, x)",
		"hermite(%s, x)", "laguerre(%s, x)", "laguerre(%s, c, 1/x)", "fibonacci(%s)", "lucas(%s)",
	} {
		term = "(x + c)^k*" + fmt.Sprintf(term, "k")
		general, written := must(Sum(t.Context(), term, Over("k", "0", "n"))), must(Sum(t.Context(), term, Over("k", "0", "7")))
		require.NoError(t, general.Verify(t.Context()), term)
		require.NoError(t, written.Verify(t.Context()), term)
		assert.True(t, written.Closed(), term)
		point := Point{"x": big.NewRat(-2, 5), "c": big.NewRat(-3, 1)}
		short := must(written.Eval(t.Context(), point, 10)).String()
		point["n"] = big.NewRat(7, 1)
		assert.Equal(t, short, must(general.Eval(t.Context(), point, 10)).String(), term)
		printed, values = append(printed, expr.Target{Format: expr.SymPy}.Print(general.Expr())), append(values, short)
	}
	testutil.RunPython(t, "sympy", script, printed, &fromSymPy)
	assert.Equal(t, fromSymPy, values)
}

func TestSumsOfTermsThatDoNotExistAreRefused(t *testing.T) {
	o := Options{Definitions: []string{"(n-3)*a(n)=a(n-1), a(0)=1", "b(n)=n*b(n-1), b(2)=1"}}
	for text, want := range map[string]error{
		"legendre(k-1,x) k=0..n":                    fault.Pole,
		"subfactorial(n-k-1) k=0..n":                fault.Pole,
		"subfactorial(-1) k=0..n":                   fault.Pole,
		"0*subfactorial(k-1) k=0..n":                fault.Pole,
		"1/subfactorial(k) k=0..n":                  fault.Pole,
		"catalan_number(k-1) k=0..n":                fault.Pole,
		"catalan_number(k-1)/(2*k-2)! k=0..n":       fault.Pole,
		"k/(1+sum(subfactorial(j-1),j,0,k)) k=0..n": fault.Pole,
		"a(k) k=0..n":                               fault.Pole,
		"a(k) k=0..3":                               fault.Pole,
		"b(k) k=1..n":                               fault.Pole,
		"legendre(k/2,x) k=0..n":                    fault.Unsupported,
		"2^k*subfactorial(k) k=0..inf":              fault.Unsupported,
		"legendre(k,x,y) k=0..n":                    fault.Invalid,
		"b(k,x) k=2..n":                             fault.Invalid,
	} {
		_, err := sumOf(t, o, text)
		assert.ErrorIs(t, err, want, text)
	}
}

func TestSumsWithRecurrentTermsHaveTheirValues(t *testing.T) {
	o := Options{Definitions: []string{
		"(n-3)*a(n)=a(n-1), a(0)=1, a(3)=7", "D(n)=n*D(n-1)+(-1)^n, D(0)=1", "s(n)=n*s(n-1)+(n-1)!, s(0)=0",
		"Q(n)=(n+1)/n*Q(n-1)+2*(n-1)/n, Q(0)=0", "hermite(n)=n*hermite(n-1), hermite(0)=1",
	}}
	for text, want := range map[string]string{
		"a(k) k=0..n":                                  "37/2",
		"binomial(n,k)*D(k) k=0..n":                    "120",
		"s(n)/n! k=1..1":                               "137/60",
		"Q(k) k=n..n":                                  "37/5",
		"hermite(k) k=0..n":                            "154",
		"binomial(n,k)^2*subfactorial(n) k=0..n":       "11088",
		"j*subfactorial(k) j=0..k k=0..n":              "765",
		"catalan_number(k)*catalan_number(n-k) k=0..n": "132",
		"chebyshev_t(k,2)/chebyshev_t(k,2)+k k=0..n":   "21",
	} {
		if r, err := sumOf(t, o, text); assert.NoError(t, err, text) {
			assert.Equal(t, want, must(r.Eval(t.Context(), Point{"n": big.NewRat(5, 1)}, 10)).String(), text)
			assert.NoError(t, r.Verify(t.Context()), text)
		}
	}
}

func TestConditionsOfConstantTerms(t *testing.T) {
	for text, fails := range map[string]Point{
		"1/(k+legendre(n,x)) k=1..n":    {"n": big.NewRat(1, 1), "x": big.NewRat(-1, 1)},
		"sin(k*subfactorial(m)) k=0..n": {"n": big.NewRat(1, 1), "m": big.NewRat(-1, 1)},
	} {
		assert.False(t, must(must(sumOf(t, Options{}, text)).Holds(t.Context(), fails)), text)
	}
}

func TestASequenceOfTheUserHidesTheNamedOne(t *testing.T) {
	r := must(sumOf(t, Options{Definitions: []string{"subfactorial(n)=(n+x)*subfactorial(n-1), subfactorial(0)=1"}}, "1/subfactorial(k) k=1..n"))
	assert.True(t, must(r.Holds(t.Context(), Point{"n": big.NewRat(3, 1), "x": big.NewRat(1, 1)})))
	assert.False(t, must(r.Holds(t.Context(), Point{"n": big.NewRat(3, 1), "x": big.NewRat(-2, 1)})))
}

// The solver makes the recurrence homogeneous, and the checker runs it as it was written.
func TestRandomDefinitionsAgreeWithTheChecker(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pick := func(texts ...string) string { return rapid.SampledFrom(texts).Draw(t, "part") }
		coefficient := func() string { return pick("1", "-2", "n", "(n-4)", "(2*n+1)", "1/(n+1)", "(n+x)", "x") }
		definition := fmt.Sprintf("%s*a(n)=%s*a(n-1)+%s*a(n-2)+%s*%s, a(0)=%s, a(1)=2", pick("n", "(n^2+1)", "(n+x)"),
			coefficient(), coefficient(), coefficient(), pick("0", "1", "(-1)^n", "2^n+1", "n!", "F(n)", "binomial(2*n,n)"), pick("0", "1", "x"))
		r, err := Options{Definitions: []string{definition}}.Sum(t.Context(), "a(k)", Over("k", "6", "8"))
		require.NoError(t, err, definition)
		require.True(t, r.Closed(), definition)
		require.NoError(t, r.Verify(t.Context()), definition)
	})
}

// Each far value is found in two ways, of which one at least is binary splitting.
func TestFarValues(t *testing.T) {
	o := Options{Definitions: []string{"D(n)=n*D(n-1)+(-1)^n, D(0)=1", "n*P(n)=(2*n-1)*P(n-1)/3-(n-1)*P(n-2), P(0)=1, P(1)=1/3",
		"C(n+1)=C(n)+binomial(2*n,n)/4^n+n!/(2*n)!-pochhammer(1,n)/gamma(2*n+1), C(0)=0"}}
	for _, pair := range [][2]string{
		{"D(n)", "subfactorial(n)"}, {"P(n)", "legendre(n,1/3)"}, {"C(n)", "2*n*binomial(2*n,n)/4^n"},
	} {
		var values [2]string
		for i, term := range pair {
			values[i] = must(must(sumOf(t, o, term+" k=1..1")).Eval(t.Context(), Point{"n": big.NewRat(2500, 1)}, 30)).String()
		}
		assert.Equal(t, values[0], values[1], pair)
	}
}
