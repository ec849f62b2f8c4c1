package read

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// problem reads the sum of f over k = from..to.
func problem(t *testing.T, f, from, to string, definitions ...string) Problem {
	p := New(t.Context(), ring.New(), expr.Options{}, definitions)
	p.ReadRanges(t.Context(), []Range{{"k", from, to}})
	p.Parse(f)
	return p
}

// A reading is what the engine is given.
type reading struct {
	tower    *tower.Tower
	summand  ring.Frac
	span     value.Span
	explicit expr.Expr
}

func readingOf(t *testing.T, p Problem) reading {
	return Solve(t.Context(), p, func(w *tower.Tower, f ring.Sum, spans []value.Span, explicit func() expr.Expr) reading {
		return reading{w, w.Fold(f.Join(w.Ring)), spans[0], explicit()}
	})
}

func TestIntegersAndParameters(t *testing.T) {
	for _, c := range [][4]string{
		{"x^(k+a)*2^m", "n", "n", "a m x"},
		{"F(k+m)*factorial(p)*gamma(a)", "n", "n m p", "a"},
		{"binomial(m,k)*pochhammer(a,p)", "n", "n p", "a m"},
		{"binomial(m,k)*binomial(a,k)", "inf", "m", "a"},
		{"k", "n-n+3", "", ""},
	} {
		p := problem(t, c[0], "0", c[1])
		assert.Equal(t, c[2], strings.Join(p.Integers(), " "), c[0])
		assert.Equal(t, c[3], strings.Join(p.Parameters(), " "), c[0])
	}
	p := problem(t, "x^(k+a)", "0", "n")
	p.HasIntegerExponents = true
	assert.Equal(t, []string{"n", "a"}, p.Integers())
}

func TestOnlyIdentitiesAreReadAsZero(t *testing.T) {
	for f, isZero := range map[string]bool{
		"4^k - 2^(2*k)":                   true,
		"(x*y)^k - x^k*y^k":               true,
		"(6*x)^a - 2^a*3^a*x^a":           true,
		"x^(k+a) - x^k*x^(a/2)*x^(a/2)":   true,
		"x^(a*k) - (x^a)^k":               true,
		"(-1)^(2*k+2*n) - 1":              true,
		"F(k+2) - F(k+1) - F(k)":          true,
		"P(k+2) - 2*P(k+1) - P(k)":        true,
		"sin(k*x)^2 + cos(k*x)^2 - 1":     true,
		"binomial(k,2) - k*(k-1)/2":       true,
		"pochhammer(k,-2)*(k-1)*(k-2)-1":  true,
		"(x*y)^a - x^a*y^a":               false,
		"(-x)^a - (-1)^a*x^a":             false,
		"(x^2)^a - x^(2*a)":               false,
		"(1/x)^a - x^(-a)":                false,
		"(-1)^(2*a) - 1":                  false,
		"2^a*sin(pi*(k+a))":               false,
		"sqrt(x*y) - sqrt(x)*sqrt(y)":     false,
		"binomial(n,k) - binomial(n,n-k)": false,
	} {
		r := readingOf(t, problem(t, f, "0", "n", "P(n+2)=2*P(n+1)+P(n), P(0)=0, P(1)=1"))
		assert.Equal(t, isZero, r.summand.IsZero(), f)
	}
}

func TestRoundedBoundsBecomeFractions(t *testing.T) {
	for _, c := range [][4]string{
		{"0", "floor(n/2)", "0", "n/2"},
		{"floor(n/2)", "n", "(n - 1)/2", "n"},
		{"ceil(n/3)", "n", "n/3", "n"},
		{"0", "n - floor(n/3)", "0", "(2*n + 2)/3"},
	} {
		r := readingOf(t, problem(t, "k", c[0], c[1]))
		for i, got := range []ring.Poly{r.span.Lo.Value, r.span.Hi.Value} {
			assert.True(t, r.tower.Ring.Parse(c[2+i]).Join(r.tower.Ring).Equal(got.Frac()), "%s is read as %v", c[i], got)
		}
	}
}

func TestWhatMustBeDefinedIsKept(t *testing.T) {
	for f, want := range map[string]string{
		"sin(pi*k)/(k-2)":         "k - 2",
		"sin(pi*k)*(k^2-4)/(k-2)": "",
		"k + 0*k/(k+a)":           "k + a",
		"log(x/(y-1))":            "x, y - 1",
		"(x+1)^a":                 "x + 1",
	} {
		r := readingOf(t, problem(t, f, "0", "n"))
		poles, _ := r.tower.Hidden.Poles()
		texts := map[string]bool{}
		for _, d := range append(poles, r.tower.Divisors()...) {
			texts[d.String()] = true
		}
		assert.Equal(t, want, strings.Join(slices.Sorted(maps.Keys(texts)), ", "), f)
	}
}

func TestExplicitSumHasNoCancelledDivisor(t *testing.T) {
	assert.Equal(t, "sum(k + 1, k, 0, n)", readingOf(t, problem(t, "(k^2-1)/(k-1)", "0", "n")).explicit.String())
	assert.Equal(t, "sum((k^2 + 1)/(k + 1), k, 0, n)", readingOf(t, problem(t, "(k^2+1)/(k+1)", "0", "n")).explicit.String())
}

func TestNestedSumsKeepTheirSignAndTheirIndicesApart(t *testing.T) {
	p := New(t.Context(), ring.New(), expr.Options{}, nil)
	nested, ok := p.Nested(t.Context(), p.ParseWhole("-sum(k*sum(k^2, k, 1, m), k, 1, n)/2").Expr)
	require.True(t, ok)
	ranges := nested.Written.Ranges
	require.Len(t, ranges, 2)
	assert.Equal(t, []string{"m", "n"}, []string{ranges[0].To.String(), ranges[1].To.String()})
	r := readingOf(t, nested)
	want := r.tower.Ring.Parse("-" + ranges[0].Index + "^2*" + ranges[1].Index + "/2")
	assert.True(t, want.Join(r.tower.Ring).Equal(r.summand), "%v", r.summand)
}

func TestRefusalsNameTheCause(t *testing.T) {
	for _, c := range []struct {
		f, to string
		code  fault.Code
		cause string
	}{
		{"stirling2(k)", "n", fault.Invalid, "takes 2"},
		{"1/(F(k+2)-F(k+1)-F(k))", "n", fault.Invalid, "division by zero"},
		{"zeta(1)", "n", fault.Pole, "zeta(1) has no value"},
		{"k", "n/2", fault.Invalid, "floor(n/2)"},
		{"k", "k", fault.Invalid, "a bound of k uses k"},
	} {
		_, err := guard.Try(func() reading { return readingOf(t, problem(t, c.f, "0", c.to)) })
		require.ErrorIs(t, err, c.code, c.f)
		assert.ErrorContains(t, err, c.cause, c.f)
	}
}
