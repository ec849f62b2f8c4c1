package multizeta

import (
	"encoding/binary"
	"slices"
)

// A Word is a list of integers that can be the key of a map. It holds the indices of a
// nested sum, or the forms of an iterated integral.
type Word string

const letterSize = 8

// Spell returns the word with the given letters.
func Spell(letters ...int) Word {
	w := make([]byte, 0, letterSize*len(letters))
	for _, a := range letters {
		w = binary.BigEndian.AppendUint64(w, uint64(a))
	}
	return Word(w)
}

func (w Word) first() int { return int(binary.BigEndian.Uint64([]byte(w[:letterSize]))) }

func (w Word) rest() Word { return w[letterSize:] }

// Indices returns the letters of w.
func (w Word) Indices() []int {
	letters := make([]int, 0, len(w)/letterSize)
	for ; w != ""; w = w.rest() {
		letters = append(letters, w.first())
	}
	return letters
}

// Weight returns the sum of the sizes of the indices.
func (w Word) Weight() (weight int) {
	for _, a := range w.Indices() {
		weight += abs(a)
	}
	return weight
}

func (w Word) alternates() bool {
	return slices.ContainsFunc(w.Indices(), func(a int) bool { return a < 0 })
}

func (w Word) diverges() bool { return w != "" && w.first() == 1 }

func (w Word) isPastLimit() bool {
	return w.Weight() > MaxWeight || w.alternates() && w.Weight() > MaxAlternatingWeight
}

func abs(a int) int { return max(a, -a) }

func sign(a int) int { return a / abs(a) }

// merge returns the index of the product of the terms with the indices a and b.
func merge(a, b int) int { return sign(a) * sign(b) * (abs(a) + abs(b)) }

// words returns the indices of all sums of a weight, with or without those that alternate.
func words(weight int, signed bool) []Word {
	if weight == 0 {
		return []Word{""}
	}
	var all []Word
	for a := 1; a <= weight; a++ {
		for _, rest := range words(weight-a, signed) {
			if all = append(all, Spell(a)+rest); signed {
				all = append(all, Spell(-a)+rest)
			}
		}
	}
	return all
}

// A combination is a sum of words with integer coefficients.
type combination map[Word]int

// interleave adds scale times each way to interleave u and v, after a prefix. Two letters
// may also merge, with the factor diagonal: 1 multiplies strict sums, −1 harmonic sums
// and 0 iterated integrals.
func (c combination) interleave(prefix, u, v Word, scale, diagonal int) combination {
	if u == "" || v == "" {
		c[prefix+u+v] += scale
		return c
	}
	c.interleave(prefix+u[:letterSize], u.rest(), v, scale, diagonal)
	c.interleave(prefix+v[:letterSize], u, v.rest(), scale, diagonal)
	if diagonal != 0 {
		c.interleave(prefix+Spell(merge(u.first(), v.first())), u.rest(), v.rest(), scale*diagonal, diagonal)
	}
	return c
}

// stuffle adds the product of two strict sums, as sums.
func (c combination) stuffle(u, v Word) combination { return c.interleave("", u, v, 1, 1) }

// shuffle adds scale times the product of two strict sums, as integrals.
func (c combination) shuffle(u, v Word, scale int) combination {
	for forms, n := range (combination{}).interleave("", integral(u), integral(v), scale, 0) {
		c[series(forms)] += n
	}
	return c
}

// integral returns the forms whose iterated integral from 0 to 1 is a strict sum.
// The letter 0 is dt/t, and σ = ±1 is σ·dt/(1 − σt).
func integral(indices Word) Word {
	var forms []int
	product := 1
	for _, a := range indices.Indices() {
		product *= sign(a)
		forms = append(append(forms, make([]int, abs(a)-1)...), product)
	}
	return Spell(forms...)
}

// series is the inverse of [integral].
func series(forms Word) Word {
	var indices []int
	size, previous := 1, 1
	for _, form := range forms.Indices() {
		if form == 0 {
			size++
			continue
		}
		indices = append(indices, size*form*previous)
		size, previous = 1, form
	}
	return Spell(indices...)
}

// StrictSums returns those that add up to a harmonic sum: one for each choice of the indices that are equal.
func StrictSums(w Word) []Word {
	if len(w) <= letterSize {
		return []Word{w}
	}
	var all []Word
	for _, tail := range StrictSums(w.rest()) {
		all = append(all, w[:letterSize]+tail, Spell(merge(w.first(), tail.first()))+tail.rest())
	}
	return all
}

// fromHalf returns the strict sum that is ± the one with the same positive indices and a
// factor 2^−i₁, and that sign. The change t = (1 − u)/2 reverses the order of the forms.
func fromHalf(indices Word) (w Word, sign int) {
	forms := integral(indices).Indices()
	slices.Reverse(forms)
	sign = 1
	for i, form := range forms {
		forms[i] = 1 - 2*form
		sign *= forms[i]
	}
	return series(Spell(forms...)), sign
}
