package engine

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/product"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// Constants closes what an expansion at infinity needs. It is an [asymptotic.Constants].
type Constants struct{ Tower *tower.Tower }

// Series returns that of a row which is known to converge, if it has a closed form.
func (c Constants) Series(row value.Value, sp value.Span) (value.Value, bool) {
	w := newWork(c.Tower)
	w.hasProducts = row.HasMovingProduct(sp.V)
	s := w.begin(region.New(c.Tower.Algebra, []value.Span{sp}, w.zeros).Scope())
	x := s.Expand(s.single(row, sp), false)
	if w.hasProducts && !s.Stopped() {
		x = s.products.Finish(s.Scope, x)
	}
	return x, !s.Stopped() && x.Nesting() == 0 && len(s.Disks())+len(s.Positives()) == 0
}

// Classical writes a constant as the value of a series is written.
func (c Constants) Classical(x value.Value) value.Value {
	if !slices.ContainsFunc(x.Atoms(), func(a value.Atom) bool { return a.Roots != nil }) {
		return x
	}
	w := newWork(c.Tower)
	s := w.begin(region.New(c.Tower.Algebra, []value.Span{value.Line(0).From(c.Tower.Int(1))}, w.zeros).Scope())
	if y := s.byReflectionFormula(x); !s.Stopped() && !c.Tower.HasSymbols(y.Coefficients()) {
		return y
	}
	return x
}

// Product returns an infinite one that is known to converge, if it has a closed form.
func (c Constants) Product(f ring.Frac, sp value.Span) (ring.Frac, bool) {
	a := Product(c.Tower, ring.Sum{f}, []value.Span{sp}, region.Assumptions{})
	total := a.Value.Coefficients().Join(c.Tower.Ring)
	return total, !a.IsAsWritten && a.Powers == nil && len(a.Value.Atoms()) == 0 && !total.IsZero()
}

// inGenerators returns a finite product of a rational function, in gammas and powers.
func (s *solver) inGenerators(f ring.Frac, sp value.Span) (value.Value, bool) {
	if !sp.IsFinite() || len(s.Moving(sp.V, f)) > 0 {
		return nil, false
	}
	c := s.child()
	x := c.products.Finish(c.Scope, c.Expand(product.OverSpan(s.tower, c.Scope, f, sp), false))
	return x, !c.Stopped()
}
