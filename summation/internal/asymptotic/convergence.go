package asymptotic

import (
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A Divergence holds the coefficients of the terms of an expansion whose sums over N diverge.
// Terms of different rates do not cancel, so the whole diverges if one of those is not 0.
type Divergence struct {
	Slow       []value.Value // of the terms that keep their sign, and do not fall faster than 1/N
	Others     []value.Value // of those that do not tend to 0, and alternate or outgrow all powers
	IsComplete bool          // the whole converges if they are all 0
}

// Diverging returns that of x. It is empty and incomplete if x is outside the scale, or its growth depends on a symbol.
func Diverging(t *tower.Tower, x value.Value) Divergence {
	series, ok := Expand(t, x, 1)
	d := Divergence{IsComplete: ok}
	for _, p := range series {
		base, hasBase := p.Base.Rat()
		if _, hasExponent := p.Exponent.Rat(); p.fades() {
			continue
		} else if !hasBase || !hasExponent || base.Sign() < 0 {
			return Divergence{}
		}
		d.IsComplete = d.IsComplete && p.IsPower()
		for _, term := range p.Terms {
			if p.IsPower() && !term.Alternates {
				d.Slow = append(d.Slow, term.Coefficient)
			} else if !p.IsPower() || term.Power >= 0 {
				d.Others = append(d.Others, term.Coefficient)
			}
		}
	}
	return d
}
