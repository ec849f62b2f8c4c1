package write

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// withWholePowers takes the factors of a coefficient into the power of the same base: √k/k is 1/√k, and k·kˢ is k^(s + 1).
func (w *Writer) withWholePowers(t value.Term) value.Term {
	for i, a := range t.Atoms {
		if !a.Is(value.Raised) || len(t.Coefficient) != 1 {
			continue
		}
		z, e := a.Call.Args[0], a.Call.Args[1]
		if !z.IsPoly() || !w.IsFixed(e) || w.IsInteger(e) || z.Num().IsNumber() || len(z.Num().Irreducibles()) != 1 {
			continue
		}
		if n := tower.Valuation(t.Coefficient[0], z); n < 0 || n > 0 && !e.Num().IsRational() {
			t = value.Term{Coefficient: t.Coefficient.Mul(z.Pow(-n)), Atoms: slices.Clone(t.Atoms)}
			t.Atoms[i] = w.Free(value.Call{Head: value.Raised, Args: []ring.Frac{z, e.Add(w.Int(n).Frac())}})
		}
	}
	return t
}
