package multizeta

import (
	"context"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
)

// The highest weights at which every sum is reduced.
const (
	MaxWeight            = 9
	MaxAlternatingWeight = 5
)

// AtInfinity returns the value of S(a₁, …, a_d, ∞), which is regularised if a₁ = 1.
// It raises an Invalid error for an index 0, and is safe for concurrent use.
func AtInfinity(ctx context.Context, indices ...int) Polynomial {
	if slices.Contains(indices, 0) {
		guard.Raise(fault.Invalid, "an index of a harmonic sum is 0")
	}
	return values{}.of(ctx, Spell(indices...))
}

// PolylogAtHalf returns the sum of 2^−i₁/(i₁^a₁ ⋯ i_d^a_d) over i₁ ≥ … ≥ i_d ≥ 1, for positive
// indices. It reports false if their weight is above [MaxAlternatingWeight].
func PolylogAtHalf(ctx context.Context, indices ...int) (Polynomial, bool) {
	if len(indices) == 0 || slices.Min(indices) < 1 {
		guard.Raise(fault.Invalid, "a polylogarithm needs positive indices")
	}
	w := Spell(indices...)
	if w.Weight() > MaxAlternatingWeight {
		return nil, false
	}
	var parts []Polynomial
	for _, strict := range StrictSums(w) {
		alternating, sign := fromHalf(strict)
		parts = append(parts, strictValue(ctx, alternating).scale(sign, 1))
	}
	return sum(parts...), true
}

// values holds those of the harmonic sums that one call has met.
type values map[Word]Polynomial

func (known values) of(ctx context.Context, w Word) Polynomial {
	guard.Check(ctx)
	if _, ok := known[w]; !ok {
		known[w] = known.compute(ctx, w)
	}
	return known[w]
}

func (known values) compute(ctx context.Context, w Word) Polynomial {
	a := w.Indices()
	switch {
	case len(a) == 0:
		return number(big.NewRat(1, 1))
	case len(a) == 1:
		return single(a[0])
	case w.diverges():
		return known.regularised(ctx, w)
	case len(a) == 2 && w.Weight()%2 == 1:
		return sum(byParity(ctx, a[0], a[1]), single(merge(a[0], a[1])))
	case len(a) == 2 && a[0] > 0 && abs(a[1]) == 1:
		return sum(byEuler(ctx, a[0], a[1]), single(merge(a[0], a[1])))
	case !w.isPastLimit():
		var parts []Polynomial
		for _, strict := range StrictSums(w) {
			parts = append(parts, strictValue(ctx, strict))
		}
		return sum(parts...)
	case len(a) == 2 && (abs(a[0]) < abs(a[1]) || a[0] == abs(a[1]) || a[0] == a[1]):
		// Of S(a, b) and S(b, a), whose sum is known, the one that starts with the larger index is kept.
		both := sum(single(a[0]).mul(single(a[1])), single(merge(a[0], a[1])))
		if a[0] == a[1] {
			return both.scale(1, 2)
		}
		return sum(both, known.of(ctx, Spell(a[1], a[0])).scale(-1, 1))
	}
	return Constant{HarmonicSum, w.Weight(), w}.polynomial()
}

// regularised returns the value of a divergent sum. The product of S(1) and the rest of w has
// the value 0. It is a multiple of w, plus sums that start with fewer ones.
func (known values) regularised(ctx context.Context, w Word) Polynomial {
	product := combination{}.interleave("", Spell(1), w.rest(), 1, -1)
	var parts []Polynomial
	for other, n := range product {
		if other != w {
			parts = append(parts, known.of(ctx, other).scale(-n, product[w]))
		}
	}
	return sum(parts...)
}
