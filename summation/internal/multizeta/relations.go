package multizeta

import (
	"context"
	"slices"
	"sync/atomic"
)

// A table holds the values of the convergent strict sums of one weight.
type table map[Word]Polynomial

// The tables by weight, without and with the sums that alternate. Two goroutines
// may both derive one, so that neither waits past its own deadline.
var (
	plainTables       [MaxWeight + 1]atomic.Pointer[table]
	alternatingTables [MaxAlternatingWeight + 1]atomic.Pointer[table]
)

// strictValue returns that of a convergent strict sum within the limits.
func strictValue(ctx context.Context, w Word) Polynomial {
	if len(w) == letterSize {
		return single(w.first())
	}
	weight, signed := w.Weight(), w.alternates()
	slot := &plainTables[weight]
	if signed {
		slot = &alternatingTables[weight]
	}
	if slot.Load() == nil {
		t := solve(ctx, convergent(weight, signed), relations(ctx, weight, signed))
		slot.Store(&t)
	}
	return (*slot.Load())[w]
}

func convergent(weight int, signed bool) []Word {
	return slices.DeleteFunc(words(weight, signed), Word.diverges)
}

// A relation gives the value of a combination of convergent strict sums.
type relation struct {
	sums  combination
	value Polynomial
}

// relations returns enough of them to determine the sums of a weight.
func relations(ctx context.Context, weight int, signed bool) []relation {
	all := definitions(weight, signed)
	if signed {
		all = append(all, distribution(ctx, weight)...)
	}
	for low := 1; 2*low <= weight; low++ {
		for _, u := range convergent(low, signed) {
			for _, v := range convergent(weight-low, signed) {
				if 2*low < weight || u <= v {
					product := strictValue(ctx, u).mul(strictValue(ctx, v))
					all = append(all, relation{combination{}.stuffle(u, v), product}, relation{combination{}.shuffle(u, v, 1), product})
				}
			}
		}
	}
	for _, v := range convergent(weight-1, signed) {
		// The one divergent sum in these two products cancels.
		sums := combination{}.stuffle(Spell(1), v).shuffle(Spell(1), v, -1)
		delete(sums, Spell(1)+v)
		all = append(all, relation{sums: sums})
	}
	return all
}

// definitions returns the relations that bring in the constants of a weight.
func definitions(weight int, signed bool) []relation {
	all := []relation{{combination{Spell(weight): 1}, single(weight)}}
	if signed && weight >= 4 { // the lower polylogarithms at 1/2 are no new constants
		w, sign := fromHalf(Spell(weight))
		all = append(all, relation{combination{w: sign}, Constant{Kind: HalfPolylog, Weight: weight}.polynomial()})
	}
	if w := Spell(6, 2); weight == w.Weight() {
		all = append(all, relation{combination{w: 1, Spell(weight): 1}, Constant{HarmonicSum, weight, w}.polynomial()})
	}
	return all
}

// distribution returns, for each sum without signs, the total over all choices of signs.
// That is 2ᵈ times the terms in which every index is even.
func distribution(ctx context.Context, weight int) []relation {
	totals := map[Word]combination{}
	plain := convergent(weight, false)
	for _, w := range plain {
		totals[w] = combination{}
	}
	for _, w := range convergent(weight, true) {
		sizes := w.Indices()
		for i, a := range sizes {
			sizes[i] = abs(a)
		}
		if total, ok := totals[Spell(sizes...)]; ok {
			total[w] = 1
		}
	}
	var all []relation
	for _, w := range plain {
		all = append(all, relation{totals[w], strictValue(ctx, w).scale(len(totals[w]), 1<<weight)})
	}
	return all
}
