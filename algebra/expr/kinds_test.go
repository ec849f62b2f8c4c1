package expr_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/algebra/expr"
)

// kind names the root of a tree, with the function that it applies.
func kind(e expr.Expr) string {
	switch e := e.(type) {
	case *expr.Call:
		return "Call " + e.Name
	case *expr.Special:
		return fmt.Sprint("Special ", int(e.Func))
	case expr.Constant:
		return fmt.Sprint("Constant ", int(e))
	}
	return strings.TrimPrefix(fmt.Sprintf("%T", e), "*expr.")
}

// Programs switch on these kinds, so a row may be added but never changed.
func TestKindsOfNodeStay(t *testing.T) {
	for want, texts := range map[string]string{
		"Int": "3 3.0 Integer(3) S(3)", "Symbol": "x e E gamma catalan Catalan H_a S_1 S[1,2] fib trigamma product harmonic_sum",
		"Neg": "-3 -x", "Add": "x-1 Plus[x,1]", "Mul": "2x Times[x,2]", "Div": "0.5 x/2 sec(x) Log[2,x] log_2(x)", "Pow": "x^2 e^x pow(x,2)",
		"Sum": "sum(k,k,1,x) Sum[k,{k,x}]", "Product": "product(k,k,1,x)", "RootSum": "rootsum(a^2+1,a,a)",
		"Constant 0": "pi Pi", "Constant 1": "euler_gamma", "Constant 2": "inf oo", "Constant 3": "%catalan",
		"Special 0": "harmonic(x) harmonic(x,a) H_x harmonic_number(x)", "Special 1": "psi(x) psi(1,x) trigamma(x)", "Special 2": "zeta(x)",
		"Special 3": "log(x) ln(x)", "Special 4": "sqrt(x)", "Special 5": "exp(x) e^(x/2)", "Special 6": "sin(x)", "Special 7": "cos(x)",
		"Special 8": "tan(x)", "Special 9": "cot(x)", "Special 10": "sinh(x)", "Special 11": "cosh(x)", "Special 12": "tanh(x)",
		"Special 13": "coth(x)", "Special 14": "asin(x)", "Special 15": "atan(x)", "Special 16": "atanh(x)", "Special 17": "polylog(2,x) Li_2(x)",
		"Special 18": "abs(x) |x|", "Special 19": "re(x)", "Special 20": "floor(x) iquo(x,2) Quotient[x,2]", "Special 21": "ceil(x)",
		"Call binomial": "binomial(x,2) Binomial[x,x] choose(x,2)", "Call factorial": "x! Factorial[x]", "Call gamma": "gamma(x) Gamma[x] GAMMA(x)",
		"Call pochhammer": "pochhammer(a,x) rf(a,x) ff(a,x)", "Call fibonacci": "fibonacci(x) fib(x)",
	} {
		for text := range strings.FieldsSeq(texts) {
			assert.Equal(t, want, kind(parse(t, text)), text)
		}
	}
	// These are calls of the names that they are written with.
	for text := range strings.FieldsSeq(`f(x) F(x) H(x) S[2,1,x] S(R(2,1),x) S_1(x) log(x,2) zeta(2,x) acos(x) harmonic_sum(2,1,x) min(x,1) max(x,1)
		mod(x,2) kronecker_delta(x,1) qpochhammer(a,q,x) qbinomial(x,2,q) catalan_number(x) subfactorial(x) lucas(x) legendre(x,a)
		chebyshev_t(x,a) chebyshev_u(x,a) hermite(x,a) laguerre(x,1,a) bernoulli(x) stirling2(x,2) piecewise(x,1,0) product(x)`) {
		assert.Equal(t, "Call "+text[:strings.IndexAny(text, "([")], kind(parse(t, text)), text)
	}
}

func TestADeclaredFunctionIsACallOfItsName(t *testing.T) {
	for name := range strings.FieldsSeq("sin exp floor sec Abs Gamma Binomial rf fib trigamma Li_2 iquo product") {
		e, err := expr.Parse(name+"(x)", expr.Options{Functions: []string{name}})
		require.NoError(t, err)
		assert.Equal(t, "Call "+name, kind(e))
	}
}

func TestANameThatAlsoStandsAloneIsAParameter(t *testing.T) {
	for name := range strings.FieldsSeq("product Li_2 re prod ff") {
		for _, text := range []string{"@(x + 1) + @", "@ (x + 1) + @"} {
			assert.Equal(t, name+"*(x + 1) + "+name, parse(t, strings.ReplaceAll(text, "@", name)).String())
		}
	}
}

func TestNamesMayBeDeclaredInAnySpelling(t *testing.T) {
	e, err := expr.Parse("α(x₁+1) + λ_α", expr.Options{Variables: []string{"α"}, Symbols: []string{"x[1]"}, Functions: []string{`\lambda`}})
	require.NoError(t, err)
	assert.Equal(t, "alpha*(x_1 + 1) + lambda(alpha)", e.String())
}
