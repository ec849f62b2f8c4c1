package region

import (
	"fmt"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/inequality"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// This file is about the requirements of a scope other than its inequalities.

// AdoptOthers takes them over from the scope of another sum in the same algebra.
func (s *Scope) AdoptOthers(other *Scope) {
	rest := *other
	_, known := other.Bounds()
	rest.bounds, rest.Steps, rest.exclusions = nil, nil, other.Exclusions(known)
	s.Adopt(&rest)
}

// Others returns a text for each, by which equal ones are told.
func (s *Scope) Others(known inequality.System) (texts []string) {
	for _, e := range s.Exclusions(known) {
		text := e.Poly.String()
		for _, sp := range e.Over {
			text = s.SumExpr(e.Poly.Expr(), sp).String() + text
		}
		texts = append(texts, text)
	}
	for _, d := range s.Disks() {
		texts = append(texts, "disk "+d.String())
	}
	for _, x := range s.positives {
		texts = append(texts, "positive "+x.String())
	}
	for _, x := range s.intervals {
		texts = append(texts, fmt.Sprint(x.Of, x.From, x.To))
	}
	return texts
}

// OthersHave reports whether one of them depends on the integer v.
func (s *Scope) OthersHave(v int) bool {
	has := func(p ring.Poly) bool { return s.Depends(p, v) }
	_, known := s.Bounds()
	return slices.ContainsFunc(slices.Concat(s.Disks(), s.positives), has) ||
		slices.ContainsFunc(s.intervals, func(x Interval) bool { return x.Of.Has(v) }) ||
		slices.ContainsFunc(s.Exclusions(known), func(e Exclusion) bool {
			return has(e.Poly) || slices.ContainsFunc(e.Over, func(sp value.Span) bool { return sp.Has(v) })
		})
}

// Settled returns the parts in which a sum is solved for all the symbols that meet the assumptions of s.
func (s *Scope) Settled() []Part { return s.settle(Part{Assumptions: s.assumed}) }
