package engine

import (
	"errors"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/inequality"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/product"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// inFirstClass solves in the region of the spans. If their bounds are rounded in
// residue classes, it takes the first one in which the summand has no pole.
func (w *work) inFirstClass(spans []value.Span, assumed region.Assumptions, solve func(*solver) Answer) Answer {
	r := assumed.Region(w.tower.Algebra, spans, w.zeros)
	a, err := guard.Try(func() Answer { return solve(w.begin(r.Scope())) })
	if next, ok := r.NextRounding(assumed); ok && errors.Is(err, fault.Pole) {
		return w.inFirstClass(spans, next, solve)
	}
	return guard.Must(a, err)
}

// padded moves the one rounded bound of a single sum out to one with integer coefficients, if
// f is 0 at all the indices that this adds. So binomial(n − k, k) runs to n in place of ⌊n/2⌋, and
// needs no residue classes. The new span holds the old one where the form that it also returns is ≥ 0.
func padded(t *tower.Tower, f ring.Sum, spans []value.Span, assumed inequality.System) (wider value.Span, holds ring.Poly, ok bool) {
	const mostSkipped = 2 // at the far end, where the rest of the term may have a pole
	sp := spans[0]
	direction, bound := 1, sp.Hi
	if !sp.HasHi() || sp.Hi.Value.Raw().IsIntegral() {
		direction, bound = -1, sp.Lo
	}
	if len(spans) > 1 || bound.Infinite || bound.Value.Raw().IsIntegral() {
		return sp, holds, false
	}
	k, x := t.Ring.Var(sp.V).Mul(t.Int(direction)), bound.Value.Mul(t.Int(direction))
	ceiling := func(c *big.Rat) ring.Poly { return t.Ring.BigInt(ring.Floor(c.Neg(c))).Neg() }
	far := ceiling(x.Constant())
	for _, v := range x.Variables() {
		far = far.Add(t.Ring.Var(v).Mul(ceiling(x.Derivative(v).Constant())))
	}
	// exceeds returns a form that is ≥ 0 where the integer y is above x.
	exceeds := func(y ring.Poly) ring.Poly { return inequality.Primitive(x.Sub(y)).Neg().Plus(-1) }
	for skipped := range mostSkipped + 1 {
		end := far.Plus(-skipped)
		holds = exceeds(end.Plus(1))
		known := inequality.System{holds}
		for _, a := range assumed {
			known = append(known, a.In(t.Ring))
		}
		if known.Feasible() && isZeroOn(t, f, sp.V, known.With(exceeds(k), end.Sub(k))) {
			if direction > 0 {
				return sp.UpTo(end), holds, true
			}
			return sp.From(end.Neg()), holds, true
		}
	}
	return sp, holds, false
}

// isZeroOn reports whether f is seen to be defined, and to have a factor that is 0, wherever the inequalities hold.
func isZeroOn(t *tower.Tower, f ring.Sum, k int, where inequality.System) bool {
	atLeast := func(x ring.Poly, n int) bool {
		return t.IsLinear(x) && t.IsInteger(x.Frac()) && where.Implies(x.Plus(-n))
	}
	poles, _ := f.Poles()
	if slices.ContainsFunc(poles, func(d ring.Poly) bool {
		return t.Depends(d, k) && !t.IsPower(d) && !atLeast(d, 1) && !atLeast(d.Neg(), 1)
	}) || slices.ContainsFunc(t.Polygammas(f...), func(a value.Atom) bool { return a.Arg.Has(k) && !atLeast(a.Arg.Num(), 1) }) {
		return false
	}
	zeros, isDefined := product.ZeroFactors(t, f, k, atLeast)
	if !isDefined {
		return false
	}
	return !slices.ContainsFunc(f, func(piece ring.Frac) bool {
		rest := piece.Num()
		for _, zero := range zeros {
			rest = rest.At(zero.Variables()[0], t.Int(0))
		}
		return !rest.IsZero()
	})
}
