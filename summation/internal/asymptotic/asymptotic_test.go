package asymptotic

import (
	"context"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/check/numeric"
	"github.com/ratsum/ratsum/internal/dev/testutil"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/formula"
	"github.com/ratsum/ratsum/summation/internal/hypergeometric"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

func TestMain(m *testing.M) { testutil.Main(m) }

// A setting is a tower with the parameter x.
type setting struct{ *tower.Tower }

func in(check func(setting)) {
	value.Compute(context.Background(), ring.New(), value.Symbols{Parameters: []string{"x"}}, 20, func(g *value.Algebra) bool {
		check(setting{tower.New(g)})
		return true
	})
}

func (s setting) read(text string) ring.Frac { return s.Ring.Parse(text).Join(s.Ring) }

func (s setting) gamma(z string, exp int) value.Atom {
	return value.GammaAtom(hypergeometric.Gamma{Argument: s.read(z).Num(), Exp: exp})
}

// size returns the growth times a power of N, as a formula.
func (s setting) size(g Growth, power int) expr.Expr {
	n := s.Ring.Var(s.Far).Expr()
	return formula.Mul(s.ValueExpr(s.Atom(s.gamma("N", g.Factorials))), expr.NewPow(s.Expr(g.Base), n), expr.NewPow(n, s.Expr(g.Times(power).Exponent)))
}

// formula returns a part without its error.
func (s setting) formula(p Part) expr.Expr {
	var terms []expr.Expr
	n := s.Ring.Var(s.Far)
	for _, t := range p.Terms {
		c := t.Coefficient.Scale(n.Frac().Pow(t.Power))
		if t.Alternates {
			c = c.Scale(s.Sign(n))
		}
		terms = append(terms, formula.Mul(s.ValueExpr(c), formula.Pow(expr.Log.Of(n.Expr()), t.Logs)))
	}
	return formula.Mul(s.size(p.Growth, 0), formula.Add(terms...))
}

func TestTheErrorIsOfTheOrderThatIsStated(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		in(func(s setting) {
			draw := func(texts ...string) string { return rapid.SampledFrom(texts).Draw(rt, "text") }
			n := s.Ring.Var(s.Far)
			x := value.Rational(s.read(draw("1", "N+x", "1/(2*N+1)", "(N^2+1)/(N+3)")).Mul(s.Power(s.read(draw("1", "-1", "1/4", "-3", "x")), n)))
			for range rapid.IntRange(0, 3).Draw(rt, "gammas") {
				x = x.Times(s.gamma(draw("N+1", "N+1/2", "2*N+1", "3*N", "N+x", "2*N+x", "2*N+1/3"), rapid.SampledFrom([]int{-2, -1, 1}).Draw(rt, "exp")))
			}
			if rapid.Bool().Draw(rt, "has a sum") {
				x = x.Times(value.T(rapid.IntRange(1, 2).Draw(rt, "order"), s.read(draw("N+1", "2*N+1", "N+x"))))
			}
			series, ok := Expand(s.Tower, x, rapid.IntRange(0, 4).Draw(rt, "orders"))
			require.True(rt, ok)
			require.Len(rt, series, 1)
			// At this N, the error is far below the last order that is given.
			p, env := series[0], numeric.Env{Symbols: map[string]*big.Rat{"N": big.NewRat(100_001, 1), "x": big.NewRat(2, 7)}}
			missed := formula.Sub(formula.Div(s.ValueExpr(x), s.size(p.Growth, -p.Order)), formula.Div(s.formula(p), s.size(p.Growth, -p.Order)))
			var lead expr.Expr = expr.NewInt(1)
			if len(p.Terms) > 0 {
				lead = s.ValueExpr(p.Terms[0].Coefficient)
			}
			assert.True(rt, numeric.Negligible(s.Ctx, missed, lead, env, 1), "%v", s.ValueExpr(x))
		})
	})
}

func TestLimits(t *testing.T) {
	in(func(s setting) {
		psi := func(z string) value.Value { return s.Atom(value.T(1, s.read(z))) }
		n := s.Ring.Var(s.Far)
		central := value.Product(s.Power(s.read("1/4"), n), s.gamma("2*N+1", 1), s.gamma("N+1", -2))
		for _, c := range [][2]value.Value{
			{psi("N+x").Sub(psi("N")).Scale(s.read("N")), value.Rational(s.read("x"))},
			{psi("2*N").Sub(psi("N")).Add(central, value.Rational(s.Power(s.read("1/2"), n).Mul(s.read("N^9")))), s.Log(big.NewRat(2, 1))},
			{value.Product(s.read("1"), s.gamma("N+x", 1), s.gamma("N+1-x", 1), s.gamma("N", -2)).Sub(value.Rational(s.read("N"))), value.Rational(s.read("x^2-x"))},
		} {
			limit, others, ok := Limit(s.Tower, c[0])
			assert.True(t, ok)
			assert.Empty(t, others)
			assert.Empty(t, limit.Sub(c[1]).Collect(), "%v", s.ValueExpr(limit))
		}
		_, others, _ := Limit(s.Tower, psi("N"))
		assert.Len(t, others, 1)
		for _, x := range []value.Value{
			central.Scale(s.read("N")),
			value.Rational(s.Power(s.read("2"), n).Div(s.read("N"))),
			value.Rational(s.Power(s.read("x"), n)),
			value.Rational(s.Power(s.read("2"), n).Add(s.read("1")).Inv()),
			psi("-N+1/2"),
		} {
			_, _, ok := Limit(s.Tower, x)
			assert.False(t, ok, "%v", s.ValueExpr(x))
		}
	})
}
