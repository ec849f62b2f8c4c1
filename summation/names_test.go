package summation_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/algebra"
	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/summation"
	"github.com/ratsum/ratsum/summation/definite"
	"github.com/ratsum/ratsum/summation/wz"
)

// Each pair is a name as it is declared, and another spelling of it.
var spellings = [][2]string{{"x1", "x₁"}, {"x1", "x_1"}, {"x_1", "x[1]"}, {"alpha", "α"}, {"λ", `\lambda`}, {"λ", "λ"}}

func TestEachSpellingOfAVariableMeansIt(t *testing.T) {
	ctx := t.Context()
	for _, pair := range spellings {
		declared, spelled := pair[0], pair[1]
		t.Run(spelled, func(t *testing.T) {
			r, err := algebra.NewRing(declared)
			require.NoError(t, err)
			tree := expr.NewDiv(expr.NewInt(1), expr.NewSymbol(spelled))
			f, err := r.FromExpr(ctx, tree)
			require.NoError(t, err)
			assert.Equal(t, "1/"+r.Variables()[0], f.String())

			reduction, err := summation.Reduce(ctx, f, summation.Shift(spelled))
			require.NoError(t, err)
			assert.False(t, reduction.Summable)

			summand, err := summation.NewSummand(ctx, r, tree)
			require.NoError(t, err)
			term, err := summation.ReduceTerm(ctx, summand, spelled, summation.Options{})
			require.NoError(t, err)
			assert.False(t, term.Summable)

			shifted, err := f.Shift(spelled, big.NewInt(1))
			require.NoError(t, err)
			value, err := shifted.Eval(map[string]*big.Rat{spelled: big.NewRat(2, 1)})
			require.NoError(t, err)
			assert.Equal(t, "1/3", value.RatString())

			image, err := r.Parse("2*" + spelled)
			require.NoError(t, err)
			sigma, err := summation.NewMap(map[string]algebra.RatFunc{spelled: image})
			require.NoError(t, err)
			assert.Equal(t, r.Variables(), sigma.Variables())

			p, err := image.Poly()
			require.NoError(t, err)
			assert.Equal(t, 1, p.Degree(spelled))
			direction, _, err := wz.IntegerLinearType(ctx, p, "y", spelled)
			require.NoError(t, err)
			assert.Equal(t, []int64{0, 1}, []int64{direction[0].Int64(), direction[1].Int64()})
		})
	}
}

func TestEachSpellingOfASymbolOfASumMeansIt(t *testing.T) {
	ctx := t.Context()
	for _, pair := range spellings {
		declared, spelled := pair[0], pair[1]
		r, err := definite.Options{}.SumExpr(ctx, expr.NewSymbol(spelled), definite.Over(declared, "1", "4"))
		require.NoError(t, err)
		assert.Equal(t, "10", r.String(), spelled)

		r, err = definite.Options{}.ProductExpr(ctx, expr.NewSymbol(spelled), definite.Over(declared, "1", "4"))
		require.NoError(t, err)
		assert.Equal(t, "24", r.String(), spelled)

		point := definite.Point{spelled: big.NewRat(2, 1)}
		r, err = definite.Options{At: point}.Sum(ctx, "1/(k-3)", definite.Over("k", "1", declared))
		require.NoError(t, err)
		value, err := r.Eval(ctx, point, 10)
		require.NoError(t, err)
		assert.Equal(t, "-3/2", value.String(), spelled)
	}
	r, err := definite.Options{}.WholeExpr(ctx, expr.NewSum(expr.NewSymbol("α"), "alpha", expr.NewInt(1), expr.NewInt(4)))
	require.NoError(t, err)
	assert.Equal(t, "10", r.String())
}

func TestTwoNamesNeverBecomeOne(t *testing.T) {
	for _, pair := range [][2]string{{"ℓ", "l"}, {`\ell`, "l"}, {"a_ℓ", "a_l"}, {"𝐱", "𝑥"}, {`\mathbf{a}`, "a"}, {"𝒜", "A"}, {"φ", "ϕ"}} {
		_, err := algebra.Parse(pair[0] + " - " + pair[1])
		require.ErrorContains(t, err, "would both be read as", pair)
		_, err = algebra.Ring{}.FromExpr(t.Context(), expr.NewSub(expr.NewSymbol(pair[0]), expr.NewSymbol(pair[1])))
		require.ErrorContains(t, err, "would both be read as", pair)
	}
	f, err := algebra.Ring{}.FromExpr(t.Context(), expr.NewSub(expr.NewSymbol("x1"), expr.NewSymbol("x₁")))
	require.NoError(t, err)
	value, err := f.Eval(map[string]*big.Rat{"x1": big.NewRat(3, 1), "x₁": big.NewRat(1, 1)})
	require.NoError(t, err)
	assert.Equal(t, "2", value.RatString())

	f, err = algebra.Parse("1/x_1")
	require.NoError(t, err)
	_, err = summation.Reduce(t.Context(), f, summation.Shift("x1"))
	assert.ErrorContains(t, err, "spell it as it is declared")
}

func TestParametersMayBeNamedLikeTheFunctionsOfSums(t *testing.T) {
	for _, name := range []string{"fib", "trigamma", "product", "harmonic_number", "log_2"} {
		text := name + "(x+1) - " + name
		f, err := algebra.Parse(text, "x")
		require.NoError(t, err)
		value, err := f.Eval(map[string]*big.Rat{"x": big.NewRat(5, 1), name: big.NewRat(3, 1)})
		require.NoError(t, err)
		assert.Equal(t, "15", value.RatString())

		summand, err := summation.ParseSummand(t.Context(), algebra.Ring{}, text)
		require.NoError(t, err)
		term, err := summation.ReduceTerm(t.Context(), summand, "x", summation.Options{})
		require.NoError(t, err)
		assert.True(t, term.Summable)
	}
}
