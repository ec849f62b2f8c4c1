package write

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/tower"
)

// A window is d consecutive terms of a sequence, which can stand in for a block.
type window struct {
	block    *tower.Block
	sequence *tower.Sequence
	start    int
}

// labels say what variables stand for, where that is not their atom.
type labels map[int]expr.Expr

// through returns f with the variables of each block standing for the terms of its window.
func through(f ring.Frac, windows ...window) ring.Frac {
	for _, x := range windows {
		if x.start == 0 && x.sequence == x.block.Sequence() {
			continue
		}
		images := make([]ring.Frac, x.block.Order())
		for j := range images {
			images[j] = x.block.Term(x.block.Sequence(), j-x.start, x.sequence)
		}
		f = f.Replace(x.block.Variables(), images)
	}
	return f
}

// label names the terms of the windows. Going back along a recurrence divides by its
// determinant: for earlier terms, and for later ones if that leaves a new denominator.
func (w *Writer) label(windows []window, divides bool) labels {
	names := labels{}
	for _, x := range windows {
		for j, v := range x.block.Variables() {
			names[v] = x.sequence.Expr(x.block.Form.Plus(x.start + j))
			if x.start+j < 0 || divides {
				w.divisors[names[v]] = x.sequence.Determinant()
			}
		}
	}
	return names
}

// windows returns those of a block in which the coefficients of f are least.
// It walks from the argument in both directions for as long as they fall.
func windows(b *tower.Block, f ring.Frac) []window {
	const first, most = 3, 3
	var all []window
	heights := map[window]int{}
	for _, q := range b.Sequences {
		best := window{b, q, 0}
		for x := best; x.start <= max(best.start+b.Order(), first) && x.start <= tower.Reach; x.start++ {
			if all, heights[x] = append(all, x), x.height(f); heights[x] < heights[best] {
				best = x
			}
		}
		// An earlier window has to be much better.
		for x, least := (window{b, q, -1}), (window{b, q, 0}); x.start >= least.start-b.Order() && x.start >= -tower.Reach; x.start-- {
			if heights[x] = x.height(f); heights[x] >= heights[least] {
				continue
			}
			if least = x; heights[x] < heights[best] && (best.start < 0 || 2*heights[x] <= heights[best]) {
				all, best = append(all, x), x
			}
		}
	}
	// The few lowest stay in their order, since the first of two that tie is taken.
	lowest := slices.SortedStableFunc(slices.Values(all), func(x, y window) int { return heights[x] - heights[y] })
	return slices.DeleteFunc(all, func(x window) bool { return slices.Index(lowest, x) >= most })
}

// height returns the number of bits in the coefficients of the window's terms in f.
func (x window) height(f ring.Frac) int {
	bits, c, p := 0, new(big.Int), through(f, x).Num().Raw()
	for i := range p.Len() {
		if slices.ContainsFunc(x.block.Variables(), func(v int) bool { return p.Exponent(i, v) > 0 }) {
			bits += p.PrimitiveCoefficient(c, i).BitLen()
		}
	}
	return bits
}

// sparsify subtracts multiples of a relation from p for as long as that leaves fewer terms.
func (w *Writer) sparsify(p, relation ring.Poly) ring.Poly {
	terms, parts := p.Exponents(), relation.Exponents()
	signs := slices.DeleteFunc(w.Atoms(p.Frac(), relation.Frac()), func(v int) bool { return !w.IsSign(v) })
	// along returns the exponents of a·b^sign, with those of the powers of −1 taken modulo 2.
	along := func(a, b []int, sign int) []int {
		c := slices.Clone(a)
		for v := range c {
			c[v] += sign * b[v]
		}
		for _, v := range signs {
			c[v] &= 1
		}
		return c
	}
	for i, term := range terms {
		for j, part := range parts {
			quotient, met := along(term, part, -1), 0
			if slices.Min(quotient) < 0 {
				continue
			}
			for _, other := range parts {
				if image := along(quotient, other, 1); slices.ContainsFunc(terms, func(t []int) bool { return slices.Equal(t, image) }) {
					met++
				}
			}
			if 2*met <= len(parts) {
				continue
			}
			b, c := w.Ring.NewBuilder(), p.Raw().Coefficient(i)
			b.Add(big.NewInt(1), quotient)
			multiple := w.Ring.Build(b).MulRat(c.Quo(c, relation.Raw().Coefficient(j))).Mul(relation)
			if q := w.Fold(p.Sub(multiple).Frac()).Num(); q.Len() < p.Len() {
				return w.sparsify(q, relation)
			}
		}
	}
	return p
}
