package hypergeometric

import (
	"context"

	"github.com/ratsum/ratsum/internal/kernel/ring"
)

// A Reducer reduces the rational multiples of one term H. Its remainders are linear across calls.
type Reducer struct{ r *reducer }

// An Entry is Value·Basis, where the value is free of the variable.
type Entry struct{ Basis, Value ring.Frac }

// NewReducer returns the reducer in the variable k for a term whose quotient is the product of some fractions.
func NewReducer(ctx context.Context, k int, quotient ...ring.Frac) *Reducer {
	r := quotient[0].Ring()
	q := emptyProduct(r)
	for _, f := range quotient {
		q = q.mul(factored(f))
	}
	checkLimit(q.length(), 2*MaxDegree, "the degree of the term's quotient")
	return &Reducer{reducerFor(ctx, r, part{}, q, k)}
}

// Reduce returns g and the entries of r with f·H = Δ(g·H) + r·H.
func (m *Reducer) Reduce(f ring.Sum) (g ring.Sum, rest []Entry) {
	r, inverse := m.r, m.r.shell.pow(-1)
	entries, certificate := r.remainder(f.Mul(r.shell.frac()), true)
	for _, e := range entries {
		rest = append(rest, Entry{r.function(e.coordinate).Mul(inverse.frac()), e.value})
	}
	return ring.Sum{certificate.Join(r.ring).Mul(r.v.product.mul(inverse).frac())}.Collect(), rest
}
