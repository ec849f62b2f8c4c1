package multizeta

import (
	"iter"
	"maps"
	"slices"
)

// A Word is the indices of a harmonic sum, outermost first. The empty word stands for 1.
type Word = word

// Spell returns the word with the given indices, none of which is 0.
func Spell(indices ...int) Word { return spell(indices...) }

// Indices returns the letters of w.
func (w word) Indices() []int { return w.letters() }

// Depth returns the number of indices.
func (w word) Depth() int { return len(w) / letterSize }

// Weight returns the sum of the sizes of the indices.
func (w word) Weight() int { return w.weight() }

// Split returns the first index and the others.
func (w word) Split() (first int, rest Word) { return w.first(), w.rest() }

// StrictSums returns the sums over i₁ > … > i_d that add up to the harmonic sum of w.
func (w word) StrictSums() []Word { return strictSums(w) }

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
