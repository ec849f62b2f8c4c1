package tower

import (
	"math/big"

	"github.com/ratsum/ratsum/summation/internal/interval"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// IsSeenNonzero reports whether x has a value at a sample point, and that is not 0.
func (t *Tower) IsSeenNonzero(x value.Value) bool {
	const first, gap = 37, 6
	point := interval.Point{Symbols: map[string]*big.Rat{}, Term: t.TermAt}
	for v, name := range t.Ring.Names()[:t.Root] {
		if point.Symbols[name] = big.NewRat(int64(first+gap*v), 1); v >= t.Integers {
			point.Symbols[name].Quo(point.Symbols[name], big.NewRat(first, 1))
		}
	}
	return interval.IsNonzero(t.Ctx, t.ValueExpr(x), point)
}
