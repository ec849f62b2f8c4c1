package diffring_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/dev/testutil"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/diffring"
	"github.com/ratsum/ratsum/summation/internal/read"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

func TestMain(m *testing.M) { testutil.Main(m) }

const k = 0 // the variable of the index

// A setting is a reducer, and the values of some formulas in its ring.
type setting struct {
	*diffring.Reducer
	values []value.Value
}

// in runs a test on formulas in k, which it reads as the coefficients of the powers of one more symbol.
func in(t require.TestingT, formulas []string, test func(setting)) {
	ctx := context.Background()
	p := read.New(ctx, ring.New(), expr.Options{}, nil)
	p.ReadRanges(ctx, []read.Range{{Index: "k", From: "20", To: "n"}})
	terms := make([]string, len(formulas))
	for i, f := range formulas {
		terms[i] = fmt.Sprintf("z^%d*(%s)", i+1, f)
	}
	p.Parse(strings.Join(terms, "+"))
	read.Solve(ctx, p, func(g *tower.Tower, f ring.Sum, spans []value.Span, _ func() expr.Expr) bool {
		s := setting{Reducer: diffring.New(g, k, diffring.Options{Anchor: &spans[0].Lo.Value})}
		for i := range formulas {
			x := g.Expand(value.Rational(f.Coefficients(g.Ring.Lookup("z"))[i+1]...), false)
			for _, term := range x {
				for j := range term.Atoms {
					term.Atoms[j].IsLimit = false // from k = 20 on no gamma has a pole
				}
			}
			s.values = append(s.values, x)
		}
		require.True(t, s.Adjoin(s.values...))
		test(s)
		return true
	})
}

func (s setting) difference(x value.Value) value.Value {
	shifted, _ := s.Shift(k, 1).Value(x)
	return shifted.Sub(x)
}

// isZero sees Cassini's identity too.
func (s setting) isZero(t require.TestingT, x value.Value, what string) {
	x = s.Normal(s.Expand(x, false))
	x = x.Map(s.Cassinis(s.BlocksOf(x.Coefficients()...)).Reduce).Collect()
	if len(x) > 0 {
		require.Fail(t, what, "%v is left", s.ValueExpr(x))
	}
}

func pick(t *rapid.T, name string, choices ...string) string {
	return rapid.SampledFrom(choices).Draw(t, name)
}

// element draws a polynomial in sums and products, over a field that may have one of each below the line.
func element(t *rapid.T) string {
	var terms []string
	for range rapid.IntRange(1, 3).Draw(t, "terms") {
		factors := []string{
			pick(t, "rational", "1", "k", "k^2+a", "1/k", "1/(k+1)^2", "1/(k+4)", "1/(2*k+1)", "k/(k^2+1)", "1/(k+a)"),
			pick(t, "product", "1", "1", "(-1)^k", "2^k", "a^k", "k!", "binomial(2*k,k)", "binomial(2*k,k)/4^k", "1/(k+1)!", "F(k)", "F(k)^2", "k!*F(k)"),
		}
		for range rapid.IntRange(0, 2).Draw(t, "sums") {
			factors = append(factors, pick(t, "sum", "harmonic(k)", "harmonic(k+2)", "harmonic(k,2)", "harmonic(2*k)", "harmonic(3*k+1)", "psi(0,k+a)",
				"harmonic_sum(-1,k)", "harmonic_sum(2,1,k)", "harmonic_sum(1,2,k-1)", "harmonic_sum(1,1,k)", "harmonic_sum(1,-1,k)"))
		}
		if !strings.Contains(factors[1], "F") {
			factors = append(factors, pick(t, "divisor", "1", "1", "1", "1", "1", "1", "1/(2^k+1)", "1/harmonic(k)", "1/(harmonic(k)+k)"))
		}
		terms = append(terms, "("+strings.Join(factors, ")*(")+")")
	}
	return strings.Join(terms, "+")
}

func TestReductionsAddUp(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in(t, []string{element(t)}, func(s setting) {
			for _, r := range []diffring.Reduction{s.Reduce(s.values[0]), s.Antidifference(s.values[0])} {
				s.isZero(t, s.difference(r.G).Add(r.Remainder).Sub(s.values[0]), "f is not ΔG + r")
			}
		})
	})
}

func TestDifferencesLeaveNoRemainder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in(t, []string{element(t)}, func(s setting) {
			s.isZero(t, s.Reduce(s.difference(s.values[0])).Remainder, "a difference has a remainder")
		})
	})
}

// That a constant factor changes nothing, and that neither does adding a difference, are two cases of this.
func TestRemaindersAreLinearModuloDifferences(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in(t, []string{element(t), element(t), element(t), pick(t, "constant", "1", "-3/7", "a+1", "harmonic(n)", "2^n", "n!")}, func(s setting) {
			f, g, h, c := s.values[0], s.values[1], s.values[2], s.values[3]
			apart := s.Reduce(f).Remainder.Mul(c).Add(s.Reduce(g).Remainder)
			s.isZero(t, s.Reduce(f.Mul(c).Add(g, s.difference(h))).Remainder.Sub(apart), "the remainders do not add up")
		})
	})
}

func TestRemainders(t *testing.T) {
	for f, want := range map[string]string{
		"harmonic(k)":                                "0",
		"harmonic(k)/(k+1)":                          "-1/(2*(k+1)^2)",
		"harmonic(k)/(k+1)^2":                        "harmonic(k)/(k+1)^2",
		"harmonic(k,2)/(k+1)+harmonic(k)/(k+1)^2":    "-1/(k+1)^3",
		"1/(k*harmonic(k)*harmonic(k-1))":            "0",
		"k*k!*harmonic(k)":                           "-k!",
		"(k+1)!/(2*2^k+1)-k!/(2^k+1)":                "0",
		"harmonic(2*k)-harmonic(k)/2-psi(0,k+1/2)/2": "0",
	} {
		in(t, []string{f, want}, func(s setting) {
			got := s.Reduce(s.values[0]).Remainder
			assert.Equal(t, want == "0", len(got) == 0, f)
			s.isZero(t, got.Sub(s.Reduce(s.values[1]).Remainder), f)
		})
	}
}

// S(1,1) and the like bring in no generator of their own, and of S(1,2) and S(2,1) only one does.
func TestSumsAreIndependent(t *testing.T) {
	for _, zero := range []string{
		"2*harmonic_sum(1,1,k)-harmonic(k)^2-harmonic(k,2)",
		"harmonic_sum(1,2,k)+harmonic_sum(2,1,k)-harmonic(k)*harmonic(k,2)-harmonic(k,3)",
		"harmonic_sum(-1,2*k)-harmonic(k)+harmonic(2*k)",
		"harmonic_sum(1,-1,k+1)+harmonic_sum(-1,1,k+1)-harmonic(k+1)*harmonic_sum(-1,k+1)-harmonic_sum(-2,k+1)",
	} {
		in(t, []string{zero}, func(s setting) { assert.Empty(t, s.Normal(s.values[0]), zero) })
	}
}
