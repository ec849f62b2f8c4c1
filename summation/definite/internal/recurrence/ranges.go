package recurrence

import (
	"math/big"

	"github.com/ratsum/ratsum/internal/ring"
	"github.com/ratsum/ratsum/summation/internal/closed"
)

// A trend is where a bound goes as its symbols grow. A mixed one is both rising and falling.
type trend int

const (
	fixed trend = iota
	rising
	falling
	mixed
)

func trendOf(b closed.Bound) trend {
	if b.Infinite != 0 {
		return map[int]trend{1: rising, -1: falling}[b.Infinite]
	}
	t := fixed
	for _, v := range b.Value.Variables() {
		if b.Value.Lead(v).Raw().Sign() > 0 {
			t |= rising
		} else {
			t |= falling
		}
	}
	return t
}

// moved returns the range with from and to added to its finite bounds.
func moved(r closed.Range, from, to ring.Poly) closed.Range {
	if r.From.Infinite == 0 {
		r.From.Value = r.From.Value.Add(from)
	}
	if r.To.Infinite == 0 {
		r.To.Value = r.To.Value.Add(to)
	}
	return r
}

// samplePoints returns indices near the ends that are in the range for all large values of its symbols.
func samplePoints(over closed.Range) []ring.Poly {
	count := 13
	if over.IsFinite() {
		switch length := closed.Finite(over.To.Value.Sub(over.From.Value)); trendOf(length) {
		case fixed:
			if n, _ := length.Int(); n.Cmp(big.NewInt(int64(count))) < 0 {
				count = int(max(n.Int64(), -1)) + 1
			}
		case falling:
			count = 0
		case rising, mixed:
		}
	}
	var points []ring.Poly
	for j := range count {
		if over.From.Infinite == 0 {
			points = append(points, closed.Plus(over.From.Value, j))
		}
		if over.To.Infinite == 0 {
			points = append(points, closed.Plus(over.To.Value, -j))
		}
	}
	return points
}

// row returns a range at a value of the variable v.
func row(r closed.Range, v int, value ring.Poly) closed.Range {
	return r.Map(func(bound ring.Poly) ring.Poly { return bound.Subst(v, value.Frac()).Num() })
}
