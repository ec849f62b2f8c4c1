package multizeta

import (
	"context"
	"maps"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/echelon"
)

// A Value is a sum of products of zeta values, each named by the word of its
// arguments, plus multiple zeta values that the relations do not reduce.
type Value struct{ Products, Rest Combination }

// product marks a word as the arguments of a product. It sorts after all nested sums.
const product Word = "\xff"

type space struct{}

func (space) Lead(v Combination) (Word, *big.Rat, bool) {
	if len(v) == 0 {
		return "", nil, false
	}
	lead := slices.Min(slices.Collect(maps.Keys(v)))
	return lead, v[lead], true
}

func (space) SubMultiple(v Combination, c *big.Rat, w Combination) Combination {
	return v.add("", new(big.Rat).Neg(c), w)
}

func (space) Divide(v Combination, c *big.Rat) Combination {
	return Combination{}.add("", new(big.Rat).Inv(c), v)
}

// A Reducer holds the relations of the weights that it has met, for one goroutine.
type Reducer map[int]echelon.Basis[Combination, *big.Rat, Word]

// Reduce returns the normal form of a convergent word. It is linear, so a
// combination of words reduces to zeta values exactly if the rests cancel.
func (r Reducer) Reduce(ctx context.Context, w Word) Value {
	v, weight := Value{Combination{}, Combination{}}, w.Weight()
	if len(w) <= 1 {
		v.Products[w] = one
		return v
	}
	if weight > MaxWeight {
		v.Rest[w] = one
		return v
	}
	if _, known := r[weight]; !known {
		r[weight] = doubleShuffle(ctx, weight)
	}
	for rest := r[weight].Reduce(ctx, Combination{w: one}); !rest.IsZero; rest = r[weight].Reduce(ctx, rest.Vector) {
		if rest.At[:1] == product {
			v.Products[rest.At[1:]] = rest.Lead
		} else {
			v.Rest[rest.At] = rest.Lead
		}
		delete(rest.Vector, rest.At)
	}
	return v
}

// relations returns the double shuffle relations of a weight in which one factor
// has weight at most 3, and the
// expansions of the products of zeta values.
func doubleShuffle(ctx context.Context, weight int) echelon.Basis[Combination, *big.Rat, Word] {
	basis := echelon.New(space{})
	for _, u := range []Word{Of(1), Of(2), Of(3), Of(2, 1)} {
		for _, v := range compositions(weight - u.Weight()) {
			if v != "" && v[0] > 1 {
				basis.Insert(ctx, interleaved(u, v, true).add("", minusOne, shuffled(u, v)))
			}
		}
	}
	for _, w := range compositions(weight) {
		var arguments []int
		for _, s := range []byte(w) {
			arguments = append(arguments, int(s))
		}
		if slices.IsSorted(arguments) && arguments[0] > 1 {
			basis.Insert(ctx, Product(arguments...).add(product, minusOne, Combination{w: one}))
		}
	}
	return basis
}

// words returns all those of a weight.
func compositions(weight int) []Word {
	if weight == 0 {
		return []Word{""}
	}
	var all []Word
	for s := 1; s <= weight; s++ {
		for _, rest := range compositions(weight - s) {
			all = append(all, Of(s)+rest)
		}
	}
	return all
}
