// The strict words in this file and in old_reduce.go serve engine/polylogarithm.go only, and go with it.

package multizeta

import (
	"maps"
	"math/big"
	"slices"
	"strings"
)

// A Word is a nested sum, with one byte for each exponent.
type Word string

// Weight returns the sum of the exponents.
func (w Word) Weight() int {
	weight := 0
	for _, s := range []byte(w) {
		weight += int(s)
	}
	return weight
}

// Of returns the word with the given exponents, which are below 256.
func Of(exponents ...int) Word {
	w := make([]byte, len(exponents))
	for i, s := range exponents {
		w[i] = byte(s)
	}
	return Word(w)
}

// A Combination is a sum of words with rational coefficients.
type Combination map[Word]*big.Rat

// Words returns those with a coefficient other than 0, in order.
func (c Combination) Words() []Word { return slices.Sorted(maps.Keys(c)) }

// add adds scale·other to c, with a prefix before each word.
func (c Combination) add(prefix Word, scale *big.Rat, other Combination) Combination {
	for w, x := range other {
		sum := new(big.Rat).Mul(scale, x)
		if known, ok := c[prefix+w]; ok {
			sum.Add(sum, known)
		}
		if c[prefix+w] = sum; sum.Sign() == 0 {
			delete(c, prefix+w)
		}
	}
	return c
}

var one, minusOne = big.NewRat(1, 1), big.NewRat(-1, 1)

// interleave returns the sum of all ways to interleave two words, in which two
// letters may also merge into their sum.
func interleaved(u, v Word, merge bool) Combination {
	if u == "" || v == "" {
		return Combination{u + v: one}
	}
	c := Combination{}.add(u[:1], one, interleaved(u[1:], v, merge)).add(v[:1], one, interleaved(u, v[1:], merge))
	if merge {
		c.add(Of(int(u[0]+v[0])), one, interleaved(u[1:], v[1:], merge))
	}
	return c
}

// Product returns the product of the sums Σ 1/nˢ as nested sums. It holds when all
// sums stop at the same bound, too.
func Product(exponents ...int) Combination {
	product := Combination{"": one}
	for _, s := range exponents {
		next := Combination{}
		for w, c := range product {
			next.add("", c, interleaved(w, Of(s), true))
		}
		product = next
	}
	return product
}

// shuffle multiplies two words as iterated integrals, in which s is s − 1 zeros and a one.
func shuffled(u, v Word) Combination {
	letters := func(w Word) (binary Word) {
		for _, s := range []byte(w) {
			binary += Word(strings.Repeat("0", int(s)-1) + "1")
		}
		return binary
	}
	c := Combination{}
	for binary, x := range interleaved(letters(u), letters(v), false) {
		var w Word
		for zeros := range strings.SplitSeq(string(binary[:len(binary)-1]), "1") {
			w += Of(len(zeros) + 1)
		}
		c[w] = x
	}
	return c
}

// Regularised returns the sum of a word up to n₁ = N, but for terms that tend to 0, as
// a polynomial in the harmonic number of N. Its coefficients, lowest first, are
// words that converge.
func Regularised(w Word) []Combination {
	if w == "" || w[0] > 1 {
		return []Combination{{w: one}}
	}
	// The product of (1) and the rest of w is a multiple of w, plus words that start with fewer ones.
	others := interleaved(Of(1), w[1:], true)
	scale := new(big.Rat).Inv(others[w])
	polynomial := []Combination{{}}
	for _, c := range Regularised(w[1:]) {
		polynomial = append(polynomial, Combination{}.add("", scale, c))
	}
	for other, x := range others {
		if other != w {
			for power, c := range Regularised(other) {
				polynomial[power].add("", new(big.Rat).Neg(new(big.Rat).Mul(x, scale)), c)
			}
		}
	}
	return polynomial
}
