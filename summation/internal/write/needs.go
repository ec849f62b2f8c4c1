package write

import (
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// Defined returns the formula for a value that is regular for generic parameters, and all
// that must not be 0 for that formula to have a value.
func (w *Writer) Defined(x value.Value) (e expr.Expr, needs []region.Exclusion) {
	own := New(w.Tower, w.known, w.half)
	own.IsCombinatorial = w.IsCombinatorial
	e, divisors := own.Value(x)
	for _, t := range x {
		if !slices.ContainsFunc(t.Atoms, func(a value.Atom) bool { return a.Kind == value.Gamma }) {
			poles, _ := t.Coefficient.Poles()
			divisors = append(divisors, slices.DeleteFunc(poles, func(d ring.Poly) bool { return !w.IsDivisor(d) })...)
		}
		for _, a := range t.Atoms {
			if a.Kind != value.Polygamma {
				continue
			}
			z := a.Arg.Add(w.Ring.Var(0).Frac())
			if a.Roots != nil {
				z = a.Roots.Subst(w.Root, z)
			}
			for _, d := range z.Num().Irreducibles() {
				if d.Has(0) && w.IsDivisor(d) {
					needs = append(needs, region.Exclusion{Poly: d, Over: []value.Span{value.Line(0).From(w.Int(0))}})
				}
			}
		}
	}
	for _, d := range divisors {
		needs = append(needs, region.Exclusion{Poly: d})
	}
	return e, append(needs, own.Excluded...)
}
