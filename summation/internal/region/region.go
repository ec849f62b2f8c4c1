// Package region holds where a sum is taken and where its formula is valid.
//
// A [Region] is the spans of a sum, with what is known of their symbols. A
// [Scope] belongs to one step of the work. It collects what that step requires, as
// data: linear inequalities, polynomials that must not vanish, and polynomials
// whose roots must be small. What is still required at the end are the conditions
// of the answer.
//
// Where a formula depends on which side of a pole the symbols are, it is for the
// side that they take when they are large. Errors are raised with package guard.
package region

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/inequality"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/value"
)

const hugeBits = 1 << 10 // of a number that stands for any large one

// Zeros say where a polynomial in atoms vanishes.
type Zeros struct {
	// It is 0 wherever one of these linear forms is.
	Lines []ring.Poly
	// If Complete, it is 0 nowhere else, provided that these linear forms are ≥ 0.
	Complete bool
	Provided []ring.Poly
	// If Period is not 0, it is 0 at one of any so many consecutive values of Form.
	Period int
	Form   ring.Poly
}

// A ZeroFinder returns the zeros of an irreducible polynomial that has atoms,
// given that the roots of the small polynomials lie inside the unit circle.
type ZeroFinder func(d ring.Poly, small []ring.Poly) Zeros

// A Region is the spans of a sum. The spare integer symbol of the algebra serves
// [Region.Floor] and residue classes.
type Region struct {
	*value.Algebra
	Spans   []value.Span
	written []value.Span      // as they were given, with fractions in their bounds
	given   inequality.System // the lengths that have no index are not negative
	large   inequality.System // given, with lengths and symbols as large as they can be
	huge    []int             // the symbols that are as large as can be there
	zeros   ZeroFinder
	half    *Half
	origin  *Region // that this one was detached from, or nil

	assumed Assumptions
	wanted  *Residue // a class in which a floor that was not found is linear
}

// A Half says that variable V stands for ⌊Of/2⌋ or, in a residue class, for its quotient.
type Half struct {
	V     int
	Of    ring.Poly
	Class *Residue
}

// New returns the region of the spans, which have a point for some values of the symbols.
func New(g *value.Algebra, spans []value.Span, zeros ZeroFinder) *Region {
	return Assumptions{}.Region(g, spans, zeros)
}

// Region is [New] for the symbols that meet the assumptions, which may come from another algebra.
func (a Assumptions) Region(g *value.Algebra, spans []value.Span, zeros ZeroFinder) *Region {
	return a.Padded(g, spans, spans, zeros)
}

// Padded is [Assumptions.Region] for a sum that is taken over wider spans than were written.
// A bound with a fraction is rounded in a residue class, which is a first one unless one is assumed.
func (a Assumptions) Padded(g *value.Algebra, written, spans []value.Span, zeros ZeroFinder) *Region {
	r := &Region{Algebra: g, written: written, zeros: zeros, assumed: a.mapped(func(p ring.Poly) ring.Poly { return p.In(g.Ring) })}
	r.round(spans)
	for _, sp := range r.Spans {
		if sp.IsFinite() && !r.HasIndex(sp.Length()) {
			r.given = append(r.given, sp.Length())
		}
	}
	if r.given = r.given.With(r.assumed.AtLeast...); r.half != nil {
		r.given = r.given.With(r.half.definition()...)
	}
	huge := g.Ring.BigInt(new(big.Int).Lsh(big.NewInt(1), hugeBits))
	r.large = r.given
	assume := func(x ring.Poly) bool {
		larger := r.large.With(x)
		if larger.Feasible() {
			r.large = larger
		}
		return len(r.large) == len(larger)
	}
	// A symbol that cannot be large, as in n..100, is not taken to be very negative
	// either. But a formula for the empty range alone would be of no use.
	var bounded []int
	for v := g.Indices; v < g.Integers; v++ {
		switch {
		case g.HasSpare && v == g.Integers-1:
		case assume(g.Ring.Var(v).Sub(huge)):
			r.huge = append(r.huge, v)
		default:
			bounded = append(bounded, v)
		}
	}
	for _, length := range r.given {
		if slices.ContainsFunc(bounded, length.Has) || !assume(length.Sub(huge)) {
			assume(length.Plus(-1))
		}
	}
	return r
}

// nonempty returns, for each finite span without an index in its length, a form that is ≥ 0 where it has a term.
func (r *Region) nonempty() (forms inequality.System) {
	for _, sp := range r.written {
		if sp.IsFinite() && !r.HasIndex(sp.Length()) {
			forms = append(forms, inequality.Primitive(sp.Length().Plus(-1)))
		}
	}
	return forms
}

func (r *Region) setHalf(h *Half) {
	r.half, r.given, r.large = h, r.given.With(h.definition()...), r.large.With(h.definition()...)
}

// Given returns what holds wherever no range without an index in its length is reversed.
func (r *Region) Given() inequality.System { return r.given }

// Half returns the symbol that [Region.Floor] has brought in, or nil.
func (r *Region) Half() *Half { return r.half }

// Floor returns ⌊x⌋ for a linear x, if that is linear too. For one x whose
// coefficients are halves, it brings in a new integer symbol. Other fractions need a residue class.
func (r *Region) Floor(x ring.Poly) (ring.Poly, bool) {
	if floor := x.Floored(); r.IsInteger(floor.Frac()) {
		return floor, true
	}
	twice, v := x.Add(x), r.Integers-1
	switch {
	case r.HasIndex(x) || len(r.Spans) < 2:
		return x, false
	case r.assumed.Class != nil:
		return r.floorInClass(x)
	case x.Has(v):
		return x, false
	case !r.IsInteger(twice.Frac()):
		r.WantClass(x.Sub(r.Ring.Rat(x.Constant())))
		return x, false
	}
	if twice.Sign() < 0 { // ⌊ℓ/2⌋ = −⌊(1 − ℓ)/2⌋ keeps the new symbol positive
		floor, ok := r.Floor(twice.Neg().Plus(1).MulRat(big.NewRat(1, 2)))
		return floor.Neg(), ok
	}
	if r.half == nil {
		r.setHalf(&Half{V: v, Of: twice})
	}
	offset, ok := twice.Sub(r.half.Of).MulRat(big.NewRat(1, 2)).Small(1 << 30)
	return r.Ring.Var(v).Plus(offset), ok
}

// definition returns 2h ≤ ℓ ≤ 2h + 1, or the equation of a quotient.
func (h *Half) definition() []ring.Poly {
	if h.Class != nil {
		return h.Class.definition(h.V)
	}
	parity := h.Of.Sub(h.Of.Ring().Var(h.V).Mul(h.Of.Ring().Int(2)))
	return []ring.Poly{parity, parity.Neg().Plus(1)}
}

// eliminate returns an inequality without h that implies x ≥ 0. Since h ≥ y is
// ℓ ≥ 2y, and h ≤ y is ℓ ≤ 2y + 1, it asks for more only at other multiples of h.
func (h *Half) eliminate(x ring.Poly) ring.Poly {
	if h.Class != nil {
		return x.At(h.V, h.Class.Quotient())
	}
	twice, slope := h.Of, x.Derivative(h.V)
	if slope.Plus(1).IsZero() || slope.Plus(-1).Sign() > 0 {
		twice = twice.Plus(-1)
	}
	return x.Add(x).At(h.V, twice.MulRat(big.NewRat(1, 2)))
}
