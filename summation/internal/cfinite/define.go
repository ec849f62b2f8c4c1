package cfinite

import (
	"maps"
	"slices"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/tower"
)

// maxOrder is the highest order of a recurrence, its inhomogeneous part included.
const maxOrder = 100

// A Recurrence says that Σ Coefficients[j]·S(n + j) + Rest = 0, where n is the variable Index.
type Recurrence struct {
	Index        int
	Coefficients map[int]ring.Frac
	Rest         ring.Frac
}

// HasPolynomialRest reports whether the rest is a polynomial in n, in its powers and in sequences of n alone.
func (c Recurrence) HasPolynomialRest(t *tower.Tower) bool {
	m := along(t, c.Index, c.Rest)
	return len(m.poles(c.Rest)) == 0 && m.isCentred(c.Rest) && len(t.Atoms(m.value(c.Rest, 0))) == 0
}

// Solve runs a recurrence with a polynomial rest from the first of the given
// terms, and finds the least homogeneous recurrence of the result.
func (c Recurrence) Solve(t *tower.Tower, name string, given map[int]ring.Frac) *tower.Sequence {
	m, offsets := along(t, c.Index, c.Rest), slices.Sorted(maps.Keys(c.Coefficients))
	low, high := offsets[0], offsets[len(offsets)-1]
	order, bound := high-low, high-low+m.orderBound(c.Rest)
	if bound > maxOrder {
		guard.Raise(fault.Limit, "the recurrence of %s has order %d, and the most is %d", name, bound, maxOrder)
	}
	q := &tower.Sequence{Name: name}
	if len(given) > 0 {
		q.Start = slices.Min(slices.Collect(maps.Keys(given)))
	}
	var values ring.Dense
	for n := q.Start; n < q.Start+order; n++ {
		term, ok := given[n]
		if !ok {
			guard.Raise(fault.Invalid, "%s(%d) is missing: a recurrence of order %d needs that many consecutive initial values", name, n, order)
		}
		values = append(values, term)
	}
	scale := c.Coefficients[high].Inv().Neg()
	written := slices.Concat(ring.Sum(values), ring.Sum{scale, m.value(c.Rest, q.Start-low)})
	polynomial := t.Ring.Zeros(order + 1)
	for _, j := range offsets {
		written, polynomial[j-low] = append(written, c.Coefficients[j]), c.Coefficients[j].Mul(scale).Neg()
	}
	q.Divisors, _ = written.Poles()
	for i := 0; len(values) < 2*bound; i++ {
		values = append(values, m.value(c.Rest, q.Start+i-low).Mul(scale).Sub(t.Ring.Dot(polynomial[:order], values[i:])))
	}
	if x := t.Ring.Var(t.Root).Frac(); !c.Rest.IsZero() {
		polynomial = polynomial.At(x).Mul(m.trace(c.Rest, 1).recurrence(0, 1).At(x)).Dense(t.Root)
	}
	// Symbolic terms grow fast. If the recurrence is the least at one point, it is the least.
	point := t.Put(c.Index, t.Int(0))
	for v := t.Integers; v < t.Root; v++ {
		point = point.And(v, t.Int(101+2*v*v))
	}
	if sample, ok := point.Sum(ring.Sum(values)); !ok || len(m.berlekampMassey(ring.Dense(sample))) < len(polynomial) {
		polynomial = m.berlekampMassey(values)
	}
	order = len(polynomial) - 1
	q.Next, q.Initial = polynomial[:order].Map(ring.Frac.Neg), values[:order]
	return q.In(t.Ring.With(slices.Concat(written, ring.Sum(q.Next), ring.Sum(q.Initial)).Parameters(nil)...))
}
