package diffring

import (
	"maps"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/multizeta"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// MaxWeight is the highest of a harmonic sum that is adjoined, unless its depth is at most 2.
const MaxWeight = 12

// mostWords is the most harmonic sums that are adjoined for one term of a remainder.
const mostWords = 200

// adjoinHarmonic adjoins harmonic sums for the terms of a remainder that have at least the given
// level, the shallow ones first. It reports whether the tower has grown. If one term is past a limit, it adjoins none.
func (r *Reducer) adjoinHarmonic(rows []row, leastLevel int) bool {
	before := len(r.sums)
	rows = slices.Clone(rows)
	slices.SortStableFunc(rows, func(a, b row) int { return r.level(a.sums) - r.level(b.sums) })
	var atoms []value.Atom
	for _, w := range rows {
		for i := 0; i < len(w.coordinates) && r.level(w.sums) >= leastLevel; i++ {
			more, isWithinLimits := r.harmonicSumsFor(w.sums, w.coordinates[i])
			if atoms = append(atoms, more...); !isWithinLimits {
				return false
			}
		}
	}
	for _, a := range atoms {
		r.element(a)
	}
	return len(r.sums) > before
}

// harmonicSumsFor returns those whose differences make up a term, but for shallower ones. There are some if the
// term is a product of harmonic sums over a power of their argument, with a sign or without. Taking the
// even and the odd terms of the sums up to 2k brings poles and arguments at halves within reach.
func (r *Reducer) harmonicSumsFor(sums exponents, x coordinate) (atoms []value.Atom, isWithinLimits bool) {
	powers, terms := r.powers(x.basis)
	alternates := len(powers) == 1 && r.IsSign(powers[0])
	if r.step > 1 || x.gammas != "" || len(terms) > 0 || len(powers) > 0 && !alternates || len(x.basis.Den()) != 1 || !r.IsLinear(x.basis.Den()[0].Base) {
		return nil, true
	}
	pole := x.basis.Den()[0]
	z, ok := r.harmonicArgument(sums, pole.Base)
	isDoubled := ok && !z.Derivative(r.k).IsOne()
	if !ok || isDoubled && alternates {
		return nil, true
	}
	first, weight := []int{pole.Exp}, pole.Exp
	if isDoubled {
		first = append(first, -pole.Exp)
	} else if alternates {
		first[0] = -pole.Exp
	}
	var factors [][]multizeta.Word
	for id, n := range sums.all() {
		words := wordsAt(r.sums[id].atom, isDoubled && r.sums[id].atom.Arg.Num().Derivative(r.k).IsOne())
		if len(words) == 0 {
			return nil, true
		}
		factors, weight = append(factors, slices.Repeat([][]multizeta.Word{words}, n)...), weight+n*words[0].Weight()
	}
	if weight > MaxWeight && r.level(sums) > 1 {
		r.NoteLimit("a harmonic sum would have the weight %d, and the most is %d", weight, MaxWeight)
		return nil, false
	}
	products := []multizeta.Word{""}
	for _, words := range factors {
		if products = deepestProducts(products, words); len(products)*len(first) > mostWords {
			r.NoteLimit("one term would need more than %d harmonic sums", mostWords)
			return nil, false
		}
	}
	for _, w := range products {
		for _, index := range first {
			atoms = append(atoms, value.S(multizeta.Spell(index)+w, z.Frac()))
		}
	}
	return atoms, true
}

// harmonicArgument returns the z = k + c or z = 2k + c, for an integer c, that is a number away from a
// multiple of the pole and of each argument. It prefers one that an atom has.
func (r *Reducer) harmonicArgument(sums exponents, pole ring.Poly) (z ring.Poly, ok bool) {
	forms := []ring.Poly{pole.DivExact(pole.Derivative(r.k)).Plus(-1)}
	isDoubled := false
	for id := range sums.all() {
		a := r.sums[id].atom
		slope, isLinear := r.Slope(a, r.k)
		if !isLinear || a.Roots != nil || !a.Arg.IsPoly() || slope.Cmp(big.NewRat(1, 1)) != 0 && (a.Kind != value.Harmonic || slope.Cmp(big.NewRat(2, 1)) != 0) {
			return z, false
		}
		forms, isDoubled = append(forms, a.Arg.Num().DivExact(r.Ring.Rat(slope))), isDoubled || slope.Num().Int64() == 2
	}
	isDoubled = isDoubled || slices.ContainsFunc(forms, func(form ring.Poly) bool { return !r.IsInteger(form.Frac()) })
	for i := range forms {
		if isDoubled {
			forms[i] = forms[i].Add(forms[i])
		}
		if _, near := forms[i].Sub(forms[0]).Small(Reach); !near || !r.IsInteger(forms[i].Frac()) {
			return z, false
		}
	}
	if z = forms[len(forms)-1]; isDoubled && r.sums[0].atom.Kind == value.Polygamma {
		z = z.Plus(-1) // the pole of ψ(k + 1/2) is that of harmonic(2k)
	}
	z = z.Plus(-r.offset(value.S(multizeta.Spell(1), z.Frac())))
	return z, true
}

// wordsAt returns the harmonic sums that an atom is a combination of. At twice its argument, those are
// all that differ from it in signs. A sum that alternates has no such form, and neither has a deep one a short one.
func wordsAt(a value.Atom, isDoubled bool) []multizeta.Word {
	w := a.Word
	if a.Kind == value.Polygamma {
		w = multizeta.Spell(a.Order)
	}
	if !isDoubled {
		return []multizeta.Word{w}
	}
	if slices.Min(w.Indices()) < 0 || 1<<w.Depth() > mostWords {
		return nil
	}
	words := []multizeta.Word{""}
	for _, index := range w.Indices() {
		var longer []multizeta.Word
		for _, head := range words {
			longer = append(longer, head+multizeta.Spell(index), head+multizeta.Spell(-index))
		}
		words = longer
	}
	return words
}

// deepestProducts returns the harmonic sums of the greatest depth in the products of one word from each list.
func deepestProducts(us, vs []multizeta.Word) []multizeta.Word {
	found := map[multizeta.Word]bool{}
	for _, u := range us {
		for _, v := range vs {
			for w := range multizeta.Product(u, v) {
				if w.Depth() == u.Depth()+v.Depth() {
					found[w] = true
				}
			}
		}
	}
	return slices.Sorted(maps.Keys(found))
}
