package multizeta

import (
	"context"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/dev/testutil"
	"github.com/ratsum/ratsum/internal/kernel/guard"
)

func TestMain(m *testing.M) { testutil.Main(m) }

// An expansion is Σ c·(±1)ⁿ·Lʲ/nᵖ for large n, where L = log n + γ. It finds limits without any relation.
// Its key is 1 for the sign (−1)ⁿ or else 0, then j and p.
type expansion map[[3]int]float64

const orders, cutoff = 14, 60

// back returns e at n − 1.
func (e expansion) back() expansion {
	shifted := expansion{}
	for key, c := range e {
		// Taylor's series, one derivative after another.
		derivative := expansion{key: c * float64(1-2*key[0])}
		for order := 1; len(derivative) > 0; order++ {
			next := expansion{}
			for k, x := range derivative {
				shifted[k] += x
				if k[2] < orders {
					next[[3]int{k[0], k[1], k[2] + 1}] += x * float64(k[2]) / float64(order)
					if k[1] > 0 {
						next[[3]int{k[0], k[1] - 1, k[2] + 1}] -= x * float64(k[1]) / float64(order)
					}
				}
			}
			derivative = next
		}
	}
	return shifted
}

// antidifference returns the g without a constant term for which g(n) − g(n − 1) = e. It uses e up.
func (e expansion) antidifference(logs int) expansion {
	g := expansion{}
	for p := 1; p <= orders; p++ {
		for j := logs; j >= 0; j-- {
			for odd := range 2 {
				c, key := e[[3]int{odd, j, p}], [3]int{odd, j, p}
				switch {
				case c == 0:
					continue
				case odd == 1:
					c /= 2
				case p == 1:
					c, key = c/float64(j+1), [3]int{0, j + 1, 0}
				default:
					c, key = c/float64(1-p), [3]int{0, j, p - 1}
				}
				g[key] += c
				e[key] -= c
				for k, x := range (expansion{key: c}).back() {
					e[k] += x
				}
			}
		}
	}
	return g
}

// A limit is the first values of a harmonic sum, and its expansion.
type limit struct {
	values [cutoff + 1]float64
	far    expansion
}

// limits finds those of harmonic sums by the method of Euler and Maclaurin.
type limits map[Word]*limit

func (known limits) of(a []int) *limit {
	if l, ok := known[Spell(a...)]; ok {
		return l
	}
	l := &limit{far: expansion{{}: 1}}
	known[Spell(a...)] = l
	if len(a) == 0 {
		copy(l.values[:], slices.Repeat([]float64{1}, cutoff+1))
		return l
	}
	inner, size, odd := known.of(a[1:]), a[0], 0
	if size < 0 {
		size, odd = -size, 1
	}
	for n := 1; n <= cutoff; n++ {
		l.values[n] = l.values[n-1] + float64(1-2*(odd&n))*inner.values[n]/math.Pow(float64(n), float64(size))
	}
	terms := expansion{}
	for k, c := range inner.far {
		terms[[3]int{k[0] ^ odd, k[1], k[2] + size}] = c
	}
	l.far = terms.antidifference(len(a))
	constant := l.values[cutoff]
	for k, c := range l.far {
		constant -= c * math.Pow(math.Log(cutoff)+0.5772156649015329, float64(k[1])) / math.Pow(cutoff, float64(k[2]))
	}
	l.far[[3]int{}] = constant
	return l
}

func (known limits) constant(a ...int) float64 { return known.of(a).far[[3]int{}] }

// atHalf adds the terms of a harmonic sum with the factor 2^−i₁.
func (known limits) atHalf(a ...int) (total float64) {
	for n := 1; n <= cutoff; n++ {
		total += math.Ldexp(known.of(a[1:]).values[n]/math.Pow(float64(n), float64(a[0])), -n)
	}
	return total
}

func (known limits) evaluate(p Polynomial) (total float64) {
	for _, t := range p {
		x, _ := t.Coefficient.Float64()
		for _, f := range t.Factors {
			base := math.Ln2
			switch f.Kind {
			case Zeta:
				base = known.constant(f.Weight)
			case HalfPolylog:
				base = known.atHalf(f.Weight)
			case HarmonicSum:
				base = known.constant(f.Indices()...)
			}
			x *= math.Pow(base, float64(f.Power))
		}
		total += x
	}
	return total
}

const tolerance = 1e-9

func isPastLimit(p Polynomial) bool {
	return slices.ContainsFunc(p, func(t Term) bool { return slices.ContainsFunc(t.Factors, Factor.IsPastLimit) })
}

// The numbers of monomials are the dimensions that Zagier and Broadhurst conjectured.
func TestEverySumWithinTheLimitsHasItsValueInTheBasis(t *testing.T) {
	known := limits{}
	for signed, dimensions := range map[bool][]int{false: {1, 0, 1, 1, 1, 2, 2, 3, 4, 5}, true: {1, 1, 2, 3, 5, 8}} {
		for weight, dimension := range dimensions {
			var monomials Polynomial
			for _, w := range words(weight, signed) {
				p := AtInfinity(t.Context(), w.Indices()...)
				require.InDelta(t, known.constant(w.Indices()...), known.evaluate(p), tolerance, w.Indices())
				require.False(t, isPastLimit(p), w.Indices())
				for _, term := range p {
					monomials = append(monomials, Term{big.NewRat(1, 1), term.Factors})
				}
			}
			assert.Len(t, sum(monomials), dimension, "weight %d", weight)
		}
	}
}

func TestDoubleSumsPastTheLimits(t *testing.T) {
	known := limits{}
	for a := -11; a <= 11; a++ {
		for b := -11; b <= 11; b++ {
			if a == 0 || b == 0 {
				continue
			}
			p, swapped := AtInfinity(t.Context(), a, b), AtInfinity(t.Context(), b, a)
			require.InDelta(t, known.constant(a, b), known.evaluate(p), tolerance, "%d, %d", a, b)
			closes := !Spell(a, b).isPastLimit() || (a+b)%2 != 0 || a == b || a > 1 && abs(b) == 1 || b > 1 && abs(a) == 1
			require.Equal(t, !closes, isPastLimit(p), "%d, %d", a, b)
			require.False(t, isPastLimit(sum(p, swapped)), "%d, %d", a, b)
		}
	}
}

func TestDeepSumsPastTheLimitsKeepTheirValues(t *testing.T) {
	known := limits{}
	rapid.Check(t, func(rt *rapid.T) {
		a := rapid.SliceOfN(rapid.SampledFrom([]int{1, 1, -1, 2, -2, 3, 7}), 3, 5).Draw(rt, "indices")
		p := AtInfinity(t.Context(), a...)
		require.InDelta(rt, known.constant(a...), known.evaluate(p), tolerance)
		if w := Spell(a...); w.isPastLimit() && !w.diverges() {
			require.Len(rt, p, 1)
			require.Equal(rt, a, p[0].Factors[0].Indices())
		}
	})
}

func TestPolylogarithmsAtHalf(t *testing.T) {
	known := limits{}
	for weight := 1; weight <= MaxAlternatingWeight; weight++ {
		for _, w := range words(weight, false) {
			p, ok := PolylogAtHalf(t.Context(), w.Indices()...)
			require.True(t, ok)
			require.InDelta(t, known.atHalf(w.Indices()...), known.evaluate(p), tolerance, w.Indices())
		}
	}
	_, ok := PolylogAtHalf(t.Context(), MaxAlternatingWeight, 1)
	assert.False(t, ok)
}

func TestErrors(t *testing.T) {
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	for code, compute := range map[fault.Code]func() Polynomial{
		fault.Invalid: func() Polynomial { return AtInfinity(t.Context(), 2, 0) },
		fault.Timeout: func() Polynomial { return AtInfinity(stopped, 2, 1, 1) },
		fault.Internal: func() Polynomial {
			wrong := append(relations(t.Context(), 4, false), relation{combination{Spell(3, 1): 1}, single(4)})
			return solve(t.Context(), convergent(4, false), wrong)[Spell(3, 1)]
		},
	} {
		_, err := guard.Try(compute)
		var raised *fault.Error
		require.ErrorAs(t, err, &raised)
		assert.Equal(t, code, raised.Code)
	}
}

func BenchmarkFirstValue(b *testing.B) {
	for name, a := range map[string][]int{"6": {3, 2, 1}, "8": {5, 2, 1}, "9": {6, 2, 1}, "alternating 5": {-2, 2, 1}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				clear(plainTables[:])
				clear(alternatingTables[:])
				AtInfinity(b.Context(), a...)
			}
		})
	}
}
