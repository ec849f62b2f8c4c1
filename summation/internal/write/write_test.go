package write

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/check/numeric"
	"github.com/ratsum/ratsum/internal/dev/testutil"
	"github.com/ratsum/ratsum/internal/kernel/inequality"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/read"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

func TestMain(m *testing.M) { testutil.Main(m) }

// written reads f as a summand over k = 0..n, and returns what a writer that knows n ≥ 0 makes of it.
func written[T any](t *testing.T, f string, write func(*Writer, ring.Sum) T) T {
	p := read.New(t.Context(), ring.New(), expr.Options{}, nil)
	p.ReadRanges(t.Context(), []read.Range{{Index: "k", From: "0", To: "n"}})
	p.Parse(f)
	return read.Solve(t.Context(), p, func(w *tower.Tower, f ring.Sum, spans []value.Span, _ func() expr.Expr) T {
		return write(New(w, inequality.System{spans[0].Hi.Value}, nil), f)
	})
}

func formulaOf(w *Writer, f ring.Sum) expr.Expr {
	e, _ := w.Value(w.Expand(value.Rational(f...), true).Collect())
	return e
}

func TestFormulasAreShort(t *testing.T) {
	for f, want := range map[string]string{
		"2*2^n":                  "2^(n + 1)",
		"2^n*3^n":                "6^n",
		"x*x^n*x^a":              "x^(n + a + 1)",
		"(x*y)^a":                "(x*y)^a",
		"n^2/2+n/2":              "n*(n + 1)/2",
		"F(n)+F(n+1)":            "F(n + 2)",
		"2*sin(k*x)*cos(k*x)":    "sin(2*k*x)",
		"(2*n)!/n!^2":            "binomial(2*n, n)",
		"psi(0,n+1)+euler_gamma": "harmonic(n)",
	} {
		assert.Equal(t, want, written(t, f, formulaOf).String(), f)
	}
}

// What is read and written again has the same value, also where the bases of powers are negative.
func TestWritingKeepsTheValue(t *testing.T) {
	factors := []string{
		"2^n", "(-3)^(k-n)", "x^k", "x^(-n)", "(1-x)^n", "x^a", "(x*y)^(a+k)", "(-1)^a", "(-2*x)^(n-a)", "(1/y)^(a/2)", "x^(a*k)", "4^(a+n/3)",
		"sin(k*x)", "cos(pi*k/3)", "exp(k*y)", "1/(k+a)", "(n-x)", "harmonic(n)", "binomial(a,n)", "pochhammer(x,n)", "1/n!",
	}
	product := rapid.Map(rapid.SliceOfN(rapid.SampledFrom(factors), 1, 3), func(all []string) string { return strings.Join(all, "*") })
	rapid.Check(t, func(r *rapid.T) {
		f := strings.Join(rapid.SliceOfN(product, 1, 2).Draw(r, "terms"), " - ")
		env := numeric.Env{Symbols: map[string]*big.Rat{"a": big.NewRat(2, 7), "x": big.NewRat(-3, 5), "y": big.NewRat(-4, 3)}}
		for _, name := range []string{"k", "n"} {
			env.Symbols[name] = big.NewRat(rapid.Int64Range(0, 5).Draw(r, name), 1)
		}
		given, err := expr.Parse(f, expr.Options{})
		require.NoError(r, err)
		e := written(t, f, formulaOf)
		difference, err := numeric.Evaluate(t.Context(), expr.NewSub(given, e), env, 5)
		require.NoError(r, err)
		assert.True(r, difference.MayBeZero(), "%s is written as %v", f, e)
	})
}

func TestDefinedListsWhatAFormulaNeeds(t *testing.T) {
	for f, want := range map[string]string{
		"x^n/(n+1)":                 "",
		"x^(n-1)":                   "x != 0",
		"1/(n+a)":                   "n + a != 0",
		"pochhammer(a,n)":           "",
		"(a+n-1)*pochhammer(a,n-1)": "",
		"1/pochhammer(a,n)":         "k + a != 0 for k = 0..n - 1",
		"gamma(a+n)":                "k + n + a != 0 for k = 0..inf",
	} {
		assert.Equal(t, want, written(t, f, func(w *Writer, f ring.Sum) string {
			_, needs := w.Defined(w.Expand(value.Rational(f...), true).Collect())
			var texts []string
			for _, c := range w.Exclusions(needs) {
				texts = append(texts, c.Tree().String())
			}
			return strings.Join(slices.Compact(texts), "; ")
		}), f)
	}
}

func TestConditions(t *testing.T) {
	for f, want := range map[string]string{"n-m+1": "n >= m - 1", "19-n": "n <= 19", "2*n-3": "2*n >= 3"} {
		assert.Equal(t, want, written(t, f, func(w *Writer, f ring.Sum) string { return w.AtLeast(f.Join(w.Ring).Num()).Tree().String() }))
	}
	// x·exp(iθ) − 1 is not real, so it is multiplied by its conjugate.
	for angle, want := range map[string]string{"y": "x^2 - 2*x*cos(y) + 1 != 0", "pi/2": "x^2 + 1 != 0", "pi/3": "x^2 - x + 1 != 0"} {
		assert.Equal(t, want, written(t, "x*exp(sqrt(-1)*k*"+angle+") - 1", func(w *Writer, f ring.Sum) string {
			d := w.Put(0, w.Int(1)).Poly(f.Join(w.Ring).Num()).Num()
			return w.NonZero(region.Exclusion{Poly: d}).Tree().String()
		}))
	}
}
