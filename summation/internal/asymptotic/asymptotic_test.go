package asymptotic

import (
	"context"
	"math/big"
	"slices"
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
	"github.com/ratsum/ratsum/summation/internal/multizeta"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

func TestMain(m *testing.M) { testutil.Main(m) }

// A setting is a tower with the parameter x.
type setting struct{ *tower.Tower }

func in(check func(setting)) {
	value.Compute(context.Background(), ring.New(), value.Symbols{Parameters: []string{"x"}}, 40, func(g *value.Algebra) bool {
		check(setting{tower.New(g)})
		return true
	})
}

func (s setting) read(text string) ring.Frac { return s.Ring.Parse(text).Join(s.Ring) }

func (s setting) gamma(z string, exp int) value.Atom {
	return value.GammaAtom(hypergeometric.Gamma{Argument: s.read(z).Num(), Exp: exp})
}

// size returns a rate as a formula.
func (s setting) size(r Rate) expr.Expr {
	n, base := s.Ring.Var(s.Far).Expr(), newExpander(s.Tower).base(r.Kind)
	return formula.Mul(expr.NewPow(n, formula.Add(formula.Mul(r.Factorials.Expr(), n), r.Power.Expr())), expr.Exp.Of(formula.Mul(r.Factorials.Neg().Expr(), n)),
		expr.NewPow(s.Expr(base), n), expr.NewPow(expr.Log.Of(n), r.Logs.Expr()))
}

func (s setting) call(head value.Head, args ...ring.Frac) value.Value {
	x, _ := s.Apply(value.Call{Head: head, Args: args})
	return x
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
			switch z := s.read(draw("N+1", "2*N+1", "N+x", "N^2+N")); rapid.IntRange(0, 4).Draw(rt, "function") {
			case 1:
				x = x.Times(value.T(rapid.IntRange(1, 2).Draw(rt, "order"), z))
			case 2:
				x = x.Mul(s.call(value.Logarithm, z))
			case 3:
				x = x.Mul(s.call(value.Raised, z, s.read(draw("1/2", "-2/3", "x"))))
			case 4:
				x = x.Times(value.S(multizeta.Spell(rapid.SampledFrom([][]int{{1, 1}, {2, 1}, {1, -1}, {-2, 1}, {1, 1, 2}}).Draw(rt, "word")...), s.read("N+1")))
			}
			e := newExpander(s.Tower)
			e.depth = rapid.IntRange(0, 4).Draw(rt, "depth")
			series := e.value(x)
			require.Empty(rt, e.obstacle)
			missed, bound := []expr.Expr{s.ValueExpr(x)}, []expr.Expr{formula.Div(expr.Abs.Of(s.ValueExpr(x)), expr.NewInt(1e18))}
			for _, term := range series.Terms {
				missed = append(missed, formula.Neg(formula.Mul(s.ValueExpr(term.Coefficient), s.size(term.Rate))))
			}
			for _, r := range series.Errors {
				bound = append(bound, formula.Mul(expr.NewInt(3000), expr.Abs.Of(s.size(r))))
			}
			// At this N, one order is worth more than the constant of the error.
			env := numeric.Env{Symbols: map[string]*big.Rat{"N": big.NewRat(10_000_001, 1), "x": big.NewRat(2, 7)}}
			if slices.ContainsFunc(x.Atoms(), func(a value.Atom) bool { return a.Kind == value.Gamma }) {
				env.Symbols["N"] = big.NewRat(1_100_001, 1)
			}
			assert.True(rt, numeric.Negligible(s.Ctx, formula.Div(formula.Add(missed...), formula.Add(bound...)), expr.NewInt(1), env, 0), "%v", s.ValueExpr(x))
		})
	})
}

func TestConvergence(t *testing.T) {
	in(func(s setting) {
		n, sign := s.read("N"), s.Sign(s.Ring.Var(s.Far))
		log := func(z ring.Frac) ring.Frac { return s.Enter(s.call(value.Logarithm, z)) }
		power := func(z ring.Frac, e string) ring.Frac { return s.Enter(s.call(value.Raised, z, s.read(e))) }
		harmonic := s.Enter(s.Atom(value.S(multizeta.Spell(1), n)))
		for verdict, all := range map[string][]ring.Frac{
			"converges": {
				power(n, "-3/2"), log(n).Div(n.Pow(2)), n.Mul(log(n).Pow(2)).Inv(), n.Mul(log(n)).Mul(power(log(log(n)), "3/2")).Inv(), n.Mul(harmonic.Pow(2)).Inv(),
				sign.Div(log(log(n))), sign.Mul(power(n, "-1/100")), log(s.read("1+1/N")).Sub(n.Inv()), n.Mul(harmonic).Inv().Sub(n.Mul(log(n)).Inv()),
				power(n, "N").Inv(), sign.Div(n.Add(sign)),
			},
			"diverges": {
				power(n, "-1/2"), n.Mul(log(n)).Inv(), n.Mul(log(n)).Mul(log(log(n))).Inv(), n.Mul(harmonic).Inv(), sign.Div(power(n, "1/2").Add(sign)),
				sign.Mul(log(log(n))), power(s.read("N+1"), "1/2").Sub(power(n, "1/2")), log(n).Pow(-9), power(n, "-1-1/N"), sign.Div(n.Mul(sign.Add(s.read("2")))),
			},
			"undecided": {power(n, "x"), s.Power(s.read("x"), n.Num()), n.Pow(2).Mul(log(log(log(n)))).Inv()},
		} {
			for _, f := range all {
				d, got := Diverging(s.Tower, value.Rational(f), nil), "undecided"
				if len(d.Slow)+len(d.Logarithms)+len(d.Others) > 0 {
					got = "diverges"
				} else if d.IsComplete {
					got = "converges"
				}
				assert.Equal(t, verdict, got, "%v", s.Expr(f))
			}
		}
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
		for _, x := range []value.Value{psi("N"), central.Scale(s.read("N")), value.Rational(s.Power(s.read("2"), n).Div(s.read("N")))} {
			_, others, _ := Limit(s.Tower, x)
			assert.Len(t, others, 1)
		}
		for _, x := range []value.Value{
			value.Rational(s.Power(s.read("x"), n)),
			psi("-N+1/2"),
		} {
			_, _, ok := Limit(s.Tower, x)
			assert.False(t, ok, "%v", s.ValueExpr(x))
		}
	})
}
