package cfinite_test

import (
	"flag"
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
	"github.com/ratsum/ratsum/internal/check/sumcheck"
	"github.com/ratsum/ratsum/internal/dev/testutil"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/cfinite"
	"github.com/ratsum/ratsum/summation/internal/read"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

func TestMain(m *testing.M) {
	guard.Rethrow(flag.Set("rapid.checks", "12"))
	testutil.Main(m)
}

var definitions = []string{
	"T(n+3)=T(n+2)+T(n+1)+T(n), T(0)=0, T(1)=1, T(2)=1",
	"P(n+2)=2*P(n+1)+P(n), P(0)=0, P(1)=1",
	"J(n+2)=J(n+1)+2*J(n), J(0)=0, J(1)=1",
	"R(n+2)=4*R(n+1)-4*R(n), R(0)=1, R(1)=6",
	"C(n+2)=2*C(n+1)-2*C(n), C(0)=1, C(1)=3",
	"G(n+2)=G(n+1)+G(n), G(0)=a, G(1)=1",
}

// A reduction is what the torus makes of a summand in k.
type reduction struct {
	g      expr.Expr
	rest   int
	solved bool
}

func decide(t *testing.T, text string) (sumcheck.Sum, reduction) {
	p := read.New(t.Context(), ring.New(), expr.Options{}, definitions)
	p.ReadRanges(t.Context(), []read.Range{{Index: "k", From: "1", To: "inf"}})
	p.Parse(text)
	return sumcheck.Sum(p.Written), read.Solve(t.Context(), p, func(tw *tower.Tower, f ring.Sum, _ []value.Span, _ func() expr.Expr) reduction {
		g, rest, ok := cfinite.Decide(tw, f.Merge())
		return reduction{tw.Expr(g.Join(tw.Ring)), len(rest), ok}
	})
}

// The ansatz finds most solutions first, so the torus is tested on its own.
func TestTorusSolvesEveryDifference(t *testing.T) {
	families := [][]string{
		{"F(k)", "F(k+1)", "L(k)", "(-1)^k"}, {"F(k)", "F(2*k+1)", "F(-k)"}, {"T(k)", "T(k+1)"}, {"P(k)", "F(k)"}, {"J(k)", "2^k", "k"},
		{"R(k)", "k", "2^(-k)"}, {"C(k)", "2^k"}, {"G(k)", "F(k)"}, {"a^k", "(-2)^k", "k"}, {"F(k)", "k", "3^k"},
	}
	rapid.Check(t, func(rt *rapid.T) {
		family := rapid.SampledFrom(families).Draw(rt, "family")
		factor := rapid.SampledFrom(append(family, "1"))
		g := fmt.Sprintf("%s*%s/(3*%s+%s)", factor.Draw(rt, "a"), factor.Draw(rt, "b"), family[0], factor.Draw(rt, "c"))
		text := strings.ReplaceAll(g, "k", fmt.Sprintf("(k+%d)", rapid.IntRange(1, 2).Draw(rt, "step"))) + "-" + g
		rt.Log(text)
		written, r := decide(t, text)
		require.True(rt, r.solved)
		require.Zero(rt, r.rest)
		at := func(e expr.Expr, k int64) (*big.Rat, error) {
			point := map[string]*big.Rat{"k": big.NewRat(k, 1), "a": big.NewRat(5, 7)}
			v, err := numeric.Evaluate(t.Context(), e, written.At(t.Context(), point).Env(), 1)
			return v.Exact, err
		}
		for k := int64(11); k < 20; k++ {
			want, err := at(written.Summand, k)
			if fault.CodeOf(err) == fault.Pole {
				rt.Skip()
			}
			next := guard.Must(at(r.g, k+1))
			require.Equal(rt, want.String(), next.Sub(next, guard.Must(at(r.g, k))).String())
		}
	})
}

func TestTorusRefutes(t *testing.T) {
	for _, text := range []string{"1/F(k)", "1/(F(k)*F(k+1))", "(-1)^k/(F(k)*L(k+1))", "1/T(k)", "2^k/k", "1/(2^k+1)"} {
		_, r := decide(t, text)
		assert.False(t, r.solved, text)
	}
}
