package rational

import (
	"slices"

	"github.com/ratsum/ratsum/internal/ring"
	"github.com/ratsum/ratsum/summation/definite/internal/inequality"
	"github.com/ratsum/ratsum/summation/definite/internal/term"
	"github.com/ratsum/ratsum/summation/internal/closed"
)

// A span is the range lo ≤ v ≤ hi, in the ring of a problem.
type span struct {
	v      int
	lo, hi closed.Bound
}

var plusInfinity, minusInfinity = closed.Bound{Infinite: 1}, closed.Bound{Infinite: -1}

func (sp span) hasLo() bool    { return sp.lo.Infinite == 0 }
func (sp span) hasHi() bool    { return sp.hi.Infinite == 0 }
func (sp span) isFinite() bool { return sp.hasLo() && sp.hasHi() }

func (sp span) from(lo ring.Poly) span { return span{sp.v, closed.Finite(lo), sp.hi} }
func (sp span) upTo(hi ring.Poly) span { return span{sp.v, sp.lo, closed.Finite(hi)} }

// length returns the number of indices in a finite span.
func (sp span) length() ring.Poly { return plus(sp.hi.Value.Sub(sp.lo.Value), 1) }

// count returns the length, if it is a number no greater than most.
func (sp span) count(most int) (int, bool) {
	if !sp.isFinite() {
		return 0, false
	}
	if sp.isEmpty() {
		return 0, true
	}
	return term.SmallInt(sp.length().Frac(), most)
}

// isEmpty reports whether the span is empty whatever its symbols are.
func (sp span) isEmpty() bool {
	return sp.isFinite() && sp.length().IsRational() && sp.length().Raw().Sign() <= 0
}

func (sp span) apply(image func(ring.Poly) ring.Poly) span {
	if sp.hasLo() {
		sp.lo.Value = image(sp.lo.Value)
	}
	if sp.hasHi() {
		sp.hi.Value = image(sp.hi.Value)
	}
	return sp
}

// mirrored returns the span of −v.
func (sp span) mirrored() span {
	sp = sp.apply(ring.Poly.Neg)
	sp.lo.Infinite, sp.hi.Infinite = -sp.lo.Infinite, -sp.hi.Infinite
	return span{sp.v, sp.hi, sp.lo}
}

// has reports whether variable v occurs in a bound.
func (sp span) has(v int) bool {
	return sp.hasLo() && sp.lo.Value.Has(v) || sp.hasHi() && sp.hi.Value.Has(v)
}

func (p *problem) rangeOf(sp span) closed.Range {
	return closed.Range{Index: p.Ring.Name(sp.v), From: sp.lo, To: sp.hi}
}

// within returns the inequalities that put each index in its span.
func (p *problem) within(spans []span) inequality.System {
	var system inequality.System
	for _, sp := range spans {
		if sp.hasLo() {
			system = append(system, p.Ring.Var(sp.v).Sub(sp.lo.Value))
		}
		if sp.hasHi() {
			system = append(system, sp.hi.Value.Sub(p.Ring.Var(sp.v)))
		}
	}
	return system
}

// relevant returns the spans on whose indices x depends, at first or second hand.
func relevant(x ring.Poly, spans []span) []span {
	var kept []span
	for _, sp := range spans {
		if x.Has(sp.v) || slices.ContainsFunc(kept, func(inner span) bool { return inner.has(sp.v) }) {
			kept = append(kept, sp)
		}
	}
	return kept
}

// peel parts the inner spans from the outermost.
func peel(spans []span) (inner []span, outer span) {
	last := len(spans) - 1
	return spans[:last:last], spans[last]
}

func plus(x ring.Poly, n int) ring.Poly { return x.Add(x.Ring().Int(int64(n))) }

func subst(x ring.Poly, v int, value ring.Poly) ring.Poly { return x.Subst(v, value.Frac()).Num() }

func substSum(f ring.Sum, v int, value ring.Poly) ring.Sum {
	return f.Map(func(piece ring.Frac) ring.Frac { return piece.Subst(v, value.Frac()) })
}

func substSpans(spans []span, v int, value ring.Poly) []span {
	images := make([]span, len(spans))
	for i, sp := range spans {
		images[i] = sp.apply(func(bound ring.Poly) ring.Poly { return subst(bound, v, value) })
	}
	return images
}

// slope returns the coefficient of v in a linear x.
func slope(x ring.Poly, v int) ring.Poly { return x.Derivative(v) }

func sign(number ring.Poly) int { return number.Raw().Sign() }
