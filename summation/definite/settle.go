package definite

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/summation/internal/interval"
	"github.com/ratsum/ratsum/summation/internal/read"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
	"github.com/ratsum/ratsum/summation/internal/write"
)

// isSettled reports whether an exclusion has no symbols, and is proved to hold. It refuses one that seems to fail.
func isSettled(p read.Problem, w *write.Writer, e region.Exclusion) bool {
	const mostPoints, mostWithSums = 5000, 300
	d, budget := w.Expr(e.Poly.Frac()), mostPoints
	at := interval.Point{Symbols: map[string]*big.Rat{}, Term: w.TermAt}
	for _, sp := range e.Over {
		at.Symbols[w.Ring.Name(sp.V)] = nil
	}
	if len(p.SequenceParameters(d)) > 0 || slices.ContainsFunc(expr.Symbols(d), func(name string) bool { _, isIndex := at.Symbols[name]; return !isIndex }) {
		return false
	} else if len(w.Polygammas(e.Poly.Frac())) > 0 {
		budget = mostWithSums
	}
	var holds func(spans []value.Span) bool
	holds = func(spans []value.Span) bool {
		if len(spans) == 0 {
			isNonzero, isEnclosed := interval.Separate(w.Ctx, d, at)
			if isEnclosed && !isNonzero {
				guard.Raise(fault.Unsupported, "no formula was found that avoids the zeros of %v", d)
			}
			return isNonzero
		}
		inner, outer := value.Outermost(spans)
		if !outer.IsFinite() || !outer.Lo.Value.IsRational() || !outer.Hi.Value.IsRational() {
			return false
		}
		index, from, to := w.Ring.Name(outer.V), outer.Lo.Value.Constant(), outer.Hi.Value.Constant()
		if len(e.Over) == 1 && len(w.Moving(outer.V, e.Poly.Frac())) == 0 { // a polynomial is 0 only at its roots
			near, known := interval.NearIntegerZeros(w.Ctx, d, index)
			return known && !slices.ContainsFunc(near, func(n *big.Int) bool {
				k := new(big.Rat).SetInt(n)
				at.Symbols[index] = k
				return from.Cmp(k) <= 0 && k.Cmp(to) <= 0 && !holds(nil)
			})
		}
		for k := outer.Lo.Value; k.Constant().Cmp(to) <= 0; k = k.Plus(1) {
			at.Symbols[index] = k.Constant()
			if budget--; budget < 0 || !holds(w.Put(outer.V, k).Spans(inner...)) {
				return false
			}
		}
		return true
	}
	return holds(e.Over)
}
