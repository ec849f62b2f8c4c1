package multizeta

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

// nested adds the nested sum of a word up to n₁ = n.
func nested(w Word, n int) *big.Rat {
	if w == "" {
		return big.NewRat(1, 1)
	}
	total := new(big.Rat)
	for k := 1; k <= n; k++ {
		power := new(big.Int).Exp(big.NewInt(int64(k)), big.NewInt(int64(w[0])), nil)
		total.Add(total, new(big.Rat).Quo(nested(w[1:], k-1), new(big.Rat).SetInt(power)))
	}
	return total
}

func valueOf(c Combination, n int) *big.Rat {
	total := new(big.Rat)
	for w, x := range c {
		total.Add(total, new(big.Rat).Mul(x, nested(w, n)))
	}
	return total
}

func TestProductsAndRegularisationHoldAtEveryBound(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		exponents, n := rapid.SliceOfN(rapid.IntRange(1, 3), 0, 4).Draw(rt, "exponents"), rapid.IntRange(0, 5).Draw(rt, "bound")
		product := big.NewRat(1, 1)
		for _, s := range exponents {
			product.Mul(product, nested(Of(s), n))
		}
		require.Equal(rt, product.String(), valueOf(Product(exponents...), n).String())

		total := new(big.Rat)
		for _, c := range slices.Backward(Regularised(Of(exponents...))) {
			total.Add(total.Mul(total, nested(Of(1), n)), valueOf(c, n))
		}
		require.Equal(rt, nested(Of(exponents...), n).String(), total.String())
	})
}

// zetas evaluates the products of a value.
func zetas(products Combination) float64 {
	zeta := []float64{2: 1.6449340668482264, 1.2020569031595942, 1.0823232337111381, 1.03692775514337, 1.0173430619844492, 1.008349277381923, 1.0040773561979444, 1.0020083928260821}
	total := 0.0
	for w, c := range products {
		x, _ := c.Float64()
		for _, s := range []byte(w) {
			x *= zeta[s]
		}
		total += x
	}
	return total
}

func TestKnownValues(t *testing.T) {
	r := Reducer{}
	for w, want := range map[Word]float64{
		Of(2, 1): 1.2020569031595942, Of(3, 1): math.Pow(math.Pi, 4) / 360, Of(2, 2, 2): math.Pow(math.Pi, 6) / 5040,
		Of(3, 1, 3, 1): 2 * math.Pow(math.Pi, 8) / 3628800, Of(2, 1, 1, 1, 1, 1, 1, 1): 1.0020083928260821,
	} {
		v := r.Reduce(t.Context(), w)
		assert.Empty(t, v.Rest, []byte(w))
		assert.InDelta(t, want, zetas(v.Products), 1e-12, []byte(w))
	}
}

// The spaces of weights up to 7 are spanned by products, and that of weight 8 needs one more value.
func TestWhatIsLeft(t *testing.T) {
	r := Reducer{}
	for weight := 2; weight <= 8; weight++ {
		left := map[Word]bool{}
		for _, w := range compositions(weight) {
			if w[0] > 1 {
				for rest := range r.Reduce(t.Context(), w).Rest {
					left[rest] = true
				}
			}
		}
		assert.Len(t, left, weight/8, weight)
	}
}
