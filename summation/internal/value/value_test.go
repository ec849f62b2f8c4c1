package value

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratsum/ratsum/internal/check/numeric"
	"github.com/ratsum/ratsum/internal/dev/testutil"
	"github.com/ratsum/ratsum/internal/kernel/inequality"
	"github.com/ratsum/ratsum/internal/kernel/ring"
)

func TestMain(m *testing.M) { testutil.Main(m) }

// in calls check in an algebra with the index k, the integer n and the parameter x.
func in(t *testing.T, check func(g *Algebra, read func(string) ring.Frac)) {
	symbols := Symbols{Indices: []string{"k"}, Integers: []string{"n"}, Parameters: []string{"x"}}
	Compute(t.Context(), ring.New(), symbols, 0, func(g *Algebra) bool {
		check(g, func(text string) ring.Frac { return g.Ring.Parse(text).Join(g.Ring) })
		return true
	})
}

// isZero evaluates x at a point, with arithmetic that shares nothing with this package.
func isZero(t *testing.T, g *Algebra, x Value, n int64) bool {
	env := numeric.Env{Symbols: map[string]*big.Rat{"n": big.NewRat(n, 1), "x": big.NewRat(2, 7)}}
	return numeric.Vanishes(t.Context(), g.ValueExpr(x), env, 25)
}

func drawValue(rt *rapid.T, g *Algebra, read func(string) ring.Frac) Value {
	var x Value
	for range rapid.IntRange(1, 3).Draw(rt, "terms") {
		z := rapid.SampledFrom([]string{"n", "2*n", "n+1/2", "n+1/3", "n+x", "1/2", "1/3", "2/3", "1/4", "5/6", "1"}).Draw(rt, "argument")
		a := T(rapid.IntRange(1, 3).Draw(rt, "order"), read(z).Add(g.Number(rapid.Int64Range(0, 4).Draw(rt, "offset"), 1)))
		if rapid.IntRange(0, 4).Draw(rt, "roots") == 0 {
			roots := read("a^2+2").Num()
			a.Roots, a.Power = &roots, rapid.IntRange(0, 1).Draw(rt, "power")
		}
		x = x.Add(Product(read(rapid.SampledFrom([]string{"1", "-1", "n", "1/(n+1)"}).Draw(rt, "coefficient")), a))
	}
	return x
}

func TestAligningAndClassicalFormsKeepTheValue(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		in(t, func(g *Algebra, read func(string) ring.Frac) {
			x, n := drawValue(rt, g, read), rapid.Int64Range(1, 5).Draw(rt, "n")
			require.True(rt, isZero(t, g, g.Align(x, Reach).Sub(x), n), g.ValueExpr(x))
			require.True(rt, isZero(t, g, g.Classical(x, inequality.System{read("n-1").Num()}).Sub(x), n), g.ValueExpr(x))
		})
	})
}

func TestCollectJoinsEqualAtomsInAnyOrder(t *testing.T) {
	in(t, func(g *Algebra, read func(string) ring.Frac) {
		a, b, span := T(1, read("n/x")), T(2, read("n")), Line(0).From(g.Int(1))
		assert.Empty(t, Product(read("n"), a, b).Sub(Product(read("n"), b, a)).Collect())
		assert.Len(t, g.Atom(a).Sub(g.Atom(T(1, read("n")))).Collect(), 2)
		assert.Empty(t, g.Explicit(Rational(read("1/k^2")), span).Sub(g.Explicit(Rational(read("1/k^2")), span)).Collect())
	})
}

func TestTheRingWidensWhenAtomsNeedRoom(t *testing.T) {
	var last string
	in(t, func(g *Algebra, _ func(string) ring.Frac) {
		product := g.Number(1, 1)
		for n := 2; n < 9; n++ {
			product = product.MulPoly(g.Sqrt(g.Int(n)).Pow(2))
		}
		last = g.Fold(product).String()
	})
	assert.Equal(t, "40320", last)
}

func TestSubstitutionReportsPoles(t *testing.T) {
	in(t, func(g *Algebra, read func(string) ring.Frac) {
		_, ok := g.Put(0, read("n").Num()).Frac(read("x/(k-n)"))
		assert.False(t, ok)
		swapped, ok := g.Put(0, read("n").Num()).And(1, read("k+1").Num()).Frac(read("k/(k+2*n)"))
		assert.True(t, ok && swapped.Equal(read("n/(n+2*k+2)")), swapped)
	})
}
