package definite

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/check/numeric"
	"github.com/ratsum/ratsum/internal/dev/testutil"
)

func TestProductsReadWell(t *testing.T) {
	for _, c := range [][5]string{
		{"(k+1)/k", "1", "n", "n + 1", "n >= 0"},
		{"2*k-1", "1", "n", "factorial(2*n)/(2^n*factorial(n))", "n >= 0"},
		{"(2*k-1)/(2*k)", "1", "n", "binomial(2*n, n)/4^n", "n >= 0"},
		{"(x-k+1)/k", "1", "n", "binomial(x, n)", "n >= 0"},
		{"(k^3-1)/(k^3+1)", "2", "n", "2*(n^2 + n + 1)/(3*n*(n + 1))", "n >= 1"},
		{"(k+a)/(k+b)", "0", "n-1", "pochhammer(a, n)/pochhammer(b, n)", "n >= 0, k + b != 0 for k = 0..n - 1"},
		{"k*x^k", "1", "n", "factorial(n)*x^(n*(n + 1)/2)", "n >= 0"},
		{"k*factorial(m)", "1", "n", "factorial(n)*factorial(m)^n", "n >= 0, m >= 0"},
		{"1-1/binomial(k+1,2)", "2", "inf", "1/3", ""},
		{"k-5", "1", "n", "0", "n >= 5"},
		{"k", "3", "2", "1", ""},
		{"k^2+1", "1", "n", "product(k^2 + 1, k, 1, n)", "n >= 0"},
		{"4*k^2/(4*k^2-1)", "1", "inf", "pi/2", ""},
		{"1+1/k^2", "1", "inf", "sinh(pi)/pi", ""},
		{"(k^3-1)/(k^3+1)", "2", "inf", "2/3", ""},
		{"1+1/k^3", "1", "inf", "cosh(pi*sqrt(3)/2)/pi", ""},
		{"1+1/k^4", "1", "inf", "(cosh(pi*sqrt(2)) - cos(pi*sqrt(2)))/(2*pi^2)", ""},
		{"1-x^2/(pi*k)^2", "1", "inf", "sin(x)/x", "x != 0"},
		{"1-4*x^2/(2*k-1)^2", "1", "inf", "cos(pi*x)", ""},
		{"1-1/k^2", "-inf", "-n", "(n - 1)/n", "n >= 2"},
		{"1-1/k^2", "1", "inf", "0", ""},
	} {
		r, err := Product(t.Context(), c[0], Over("k", c[1], c[2]))
		if assert.NoError(t, err, c) {
			assert.Equal(t, c[3], r.String())
			assert.Equal(t, c[4], strings.Join(r.Conditions(), ", "), c)
			assert.Equal(t, !strings.Contains(c[3], "product"), r.Closed(), c)
			assert.NoError(t, r.Verify(t.Context()), c)
		}
	}
}

func TestProductsWithoutAValue(t *testing.T) {
	for text, want := range map[string]error{
		"product(1/(k-5), k, 1, n)": fault.Pole, "product(k/(k-5), k, 0, inf)": fault.Pole,
		"product(factorial(k-3), k, 1, n)": fault.Pole, "product(1/binomial(n,k), k, 0, n+1)": fault.Pole,
		"product(1+1/k, k, 1, inf)": fault.Diverges, "product(-1, k, 1, inf)": fault.Diverges, "product(k, k, 1, inf)": fault.Diverges,
		"product(2^k/k, k, 1, inf)": fault.Diverges, "product((2*k+3)/(2*k+1), k, -inf, inf)": fault.Diverges,
		"product(k, k, 1, n/2)": fault.Invalid,
	} {
		_, err := Whole(t.Context(), text)
		assert.ErrorIs(t, err, want, text)
	}
}

func TestWholeProductsAreEvaluated(t *testing.T) {
	for _, c := range [][2]string{
		{`2\prod_{k=1}^{\infty} \frac{4k^2}{4k^2-1}`, "3.141592654"},
		{"Product[k, {k, 1, 5}]/Sum[k, {k, 1, 5}]", "8"},
		{"product(1+1/2^k, k=1..infinity)", "2.384231029"},
		{"product(1-1/k, k, 2, inf)", "0"},
	} {
		r, err := Whole(t.Context(), c[0])
		require.NoError(t, err, c)
		assert.Equal(t, c[1], must(r.Eval(t.Context(), nil, 10)).String(), c)
	}
}

// drawFactors returns a quotient of different factors from a list, with numbers for their #.
func drawFactors(t *rapid.T, shapes ...string) string {
	f := "1"
	for _, shape := range rapid.SliceOfNDistinct(rapid.SampledFrom(shapes), 1, 4, rapid.ID).Draw(t, "shapes") {
		f += rapid.SampledFrom([]string{"*", "*", "/"}).Draw(t, "side") +
			"(" + strings.ReplaceAll(shape, "#", fmt.Sprintf("(%d)", rapid.IntRange(-3, 4).Draw(t, "number"))) + ")"
	}
	return f
}

// Every formula must give the product of the factors wherever its conditions hold.
func TestProductsAgreeWithTheirFactors(t *testing.T) {
	answered, compared := 0, 0
	rapid.Check(t, func(r *rapid.T) {
		f := drawFactors(r, "k+#", "k+5", "2*k+#", "2*k+1", "3*k+#", "n-k+#", "n+k+1", "2*k-n+#", "k+a+#", "k+a", "a-k", "a*k+#",
			"(k+#)^2+a", "k^2+a", "2^k", "a^(k+#)", "a^(n-k)", "(-1)^k", "a+#")
		ends := rapid.SampledFrom([][2]string{{"1", "n"}, {"0", "n-1"}, {"4", "n"}, {"n", "2*n"}, {"-n", "-1"}, {"n", "5"}, {"n", "n+2"}}).Draw(r, "range")
		main, err := Product(t.Context(), f, Over("k", ends[0], ends[1]))
		if errors.Is(err, fault.Pole) {
			return
		}
		require.NoError(r, err, f)
		answered++
		formulas := append([]Result{main}, must(main.OtherCases(t.Context())).Formulas...)
		written := must(expr.Parse(fmt.Sprintf("product(%s, k, %s, %s)", f, ends[0], ends[1]), expr.Options{})).(*expr.Product)
		for n := int64(-2); n <= 7; n++ {
			for _, a := range []*big.Rat{big.NewRat(2, 7), big.NewRat(rapid.Int64Range(-4, 2).Draw(r, "a"), 1)} {
				env, point := numeric.Env{Symbols: map[string]*big.Rat{"n": big.NewRat(n, 1), "a": a}}, Point{"n": big.NewRat(n, 1)}
				if len(main.Parameters()) > 0 {
					point["a"] = a
				}
				want, err := numeric.Evaluate(t.Context(), written, env, 20)
				if numeric.Sign(t.Context(), expr.NewSub(written.To, written.From), env) < 0 {
					want, err = numeric.Value{Exact: big.NewRat(1, 1)}, nil
				}
				for _, other := range formulas {
					if err == nil && must(other.Holds(t.Context(), point)) {
						got, err := numeric.Evaluate(t.Context(), other.Expr(), env, 20)
						require.NoError(r, err, "%v = %v if %v at %v", written, other, other.Conditions(), point)
						require.Equal(r, want.String(), got.String(), "%v = %v if %v at %v", written, other, other.Conditions(), point)
						compared++
					}
				}
			}
		}
	})
	assert.Greater(t, answered, 50)
	assert.Greater(t, compared, 10*answered)
}

// The product of g(k+h)·g(k−h)/g(k)² converges, and the checker bounds its tail.
func TestInfiniteProductsAgreeWithTheirDigits(t *testing.T) {
	drawn, closed := 0, 0
	testutil.CheckBriefly(t, func(r *rapid.T) {
		g := must(expr.Parse(drawFactors(r, "k+5+#", "3*k+#", "k+a", "k-a+#", "k^2+#", "k^2+k+a", "k^4+#", "k^3+#"), expr.Options{}))
		drawn++
		step := expr.NewRat(big.NewRat(1, rapid.Int64Range(1, 3).Draw(r, "step")))
		at := func(k expr.Expr) expr.Expr { return expr.Substitute(g, map[string]expr.Expr{"k": k}) }
		k := expr.NewSymbol("k")
		f := expr.NewDiv(expr.NewMul(at(expr.NewAdd(k, step)), at(expr.NewSub(k, step))), expr.NewMul(g, g))
		result, err := Options{}.ProductExpr(t.Context(), f, Over("k", "3", "inf"))
		if errors.Is(err, fault.Pole) {
			return
		}
		require.NoError(r, err, f)
		env := numeric.Env{Symbols: map[string]*big.Rat{"a": big.NewRat(2, 7)}}
		near := expr.NewProduct(f, "k", expr.NewInt(3), expr.Infinity)
		require.True(r, numeric.Negligible(t.Context(), expr.NewSub(near, result.Expr()), result.Expr(), env, 3), "%v = %v", near, result)
		closed++
	})
	assert.Greater(t, 2*closed, drawn)
}

func TestFactorsTooFarApartToCancelAreNamed(t *testing.T) {
	_, err := Product(t.Context(), "(k^3+x)/((k+500)^3+x)*(k+500)^3/k^3", Over("k", "1", "inf"))
	assert.ErrorContains(t, err, "the distance between two factors that would cancel is above 200")
}
