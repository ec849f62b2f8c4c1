package multizeta

import (
	"iter"
	"maps"
	"slices"
)

// Depth returns the number of indices.
func (w Word) Depth() int { return len(w) / letterSize }

// Split returns the first index and the others.
func (w Word) Split() (first int, rest Word) { return w.first(), w.rest() }

// Product yields the harmonic sums, with their multiplicities, that add up to the product
// of the given ones. All have the same upper bound.
func Product(factors ...Word) iter.Seq2[Word, int] {
	product := combination{"": 1}
	for _, factor := range factors {
		next := combination{}
		for w, n := range product {
			next.interleave("", w, factor, n, -1)
		}
		product = next
	}
	return func(yield func(Word, int) bool) {
		for _, w := range slices.Sorted(maps.Keys(product)) {
			if product[w] != 0 && !yield(w, product[w]) {
				return
			}
		}
	}
}
