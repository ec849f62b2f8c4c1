package region

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// Throughout returns exclusions without the integer n that imply e at every n ≥ from. It
// reports false if one range of an index cannot say that.
func (r *Region) Throughout(e Exclusion, n, from int) (all []Exclusion, ok bool) {
	switch {
	case !r.Depends(e.Poly, n) && !slices.ContainsFunc(e.Over, func(sp value.Span) bool { return sp.Has(n) }):
		return []Exclusion{e}, true
	case len(e.Over) == 0:
		for _, d := range r.Put(n, r.Ring.Var(0)).Poly(e.Poly).Num().Irreducibles() {
			all = append(all, Exclusion{d, []value.Span{value.Line(0).From(r.Int(from))}})
		}
		return all, true
	case len(e.Over) > 1 || len(r.Moving(n, e.Poly.Frac())) > 0:
		return nil, false
	}
	// The polynomial must be one in index + step·n, which then serves as the index.
	sp, step := e.Over[0], r.Int(0)
	if e.Poly.Has(n) {
		if !e.Poly.Has(sp.V) || r.HasAtom(e.Poly) {
			return nil, false
		}
		quotient := e.Poly.Derivative(n).Frac().Div(e.Poly.Derivative(sp.V).Frac())
		if !r.IsInteger(quotient) || !quotient.Num().IsRational() {
			return nil, false
		}
		step = quotient.Num()
	}
	sp = sp.Map(func(end ring.Poly) ring.Poly { return end.Add(step.Mul(r.Ring.Var(n))) })
	union := value.Line(sp.V)
	if sp.HasLo() && sp.Lo.Value.Derivative(n).Sign() >= 0 {
		union = union.From(sp.Lo.Value.At(n, r.Int(from)))
	}
	if sp.HasHi() && sp.Hi.Value.Derivative(n).Sign() <= 0 {
		union = union.UpTo(sp.Hi.Value.At(n, r.Int(from)))
	}
	d, _ := e.Poly.At(n, r.Int(0)).Normal()
	return []Exclusion{{d, []value.Span{union}}}, true
}
