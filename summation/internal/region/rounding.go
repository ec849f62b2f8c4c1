package region

import (
	"slices"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// round sets the spans, with each bound that has a fraction rounded inwards in a residue class.
func (r *Region) round(spans []value.Span) {
	r.Spans = slices.Clone(spans)
	if class := r.assumed.Class; class != nil {
		r.half = &Half{r.Integers - 1, class.Of, class}
	}
	for i := range r.Spans {
		if sp := &r.Spans[i]; sp.HasLo() {
			sp.Lo.Value = r.roundDown(sp.Lo.Value.Neg()).Neg()
		}
		if sp := &r.Spans[i]; sp.HasHi() {
			sp.Hi.Value = r.roundDown(sp.Hi.Value)
		}
	}
}

func (r *Region) roundDown(x ring.Poly) ring.Poly {
	if floor := x.Floored(); floor.Raw().IsIntegral() {
		return floor
	}
	symbols := x.Sub(r.Ring.Rat(x.Constant()))
	for _, v := range x.Variables() {
		if slope := x.Derivative(v); slope.Raw().IsIntegral() {
			symbols = symbols.At(v, r.Int(0))
		}
	}
	if r.half == nil {
		if r.WantClass(symbols); r.wanted == nil {
			guard.Raise(fault.Unsupported, "the bound %v has a denominator above %d", x, mostClasses)
		}
		r.wanted.Remainder = r.assumed.firstRemainder
		r.assumed, _ = r.ByResidues()
		r.half = &Half{r.Integers - 1, r.wanted.Of, r.wanted}
	}
	floor, ok := r.floorInClass(x)
	if !ok {
		guard.Raise(fault.Unsupported, "the rounded bounds need different residue classes")
	}
	return floor
}

// IsRounded reports whether a bound has been rounded in a residue class.
func (r *Region) IsRounded() bool {
	return r.half != nil && slices.ContainsFunc(r.Spans, func(sp value.Span) bool { return sp.Has(r.half.V) })
}

// NextRounding returns the assumptions that start with the next residue class in which to round the bounds, if there is one.
func (r *Region) NextRounding(a Assumptions) (Assumptions, bool) {
	a.firstRemainder++
	return a, r.IsRounded() && a.Class == nil && a.firstRemainder < r.Class().Modulus
}
