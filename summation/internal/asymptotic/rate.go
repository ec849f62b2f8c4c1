package asymptotic

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/interval"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A Rate is (N/e)^(Factorials·N)·Baseᴺ·N^Power·(log N)^Logs·(log log N)^LogLogs, times (−1)ᴺ if it alternates.
type Rate struct {
	Kind
	Power, Logs, LogLogs ring.Poly
}

// A Kind is the part of a rate that a shift of N changes by more than a factor 1 + o(1).
type Kind struct {
	Factorials ring.Poly
	Base       *ring.Frac // nil for 1. Equal bases in one expansion are one pointer.
	Alternates bool
}

// isSteady reports whether the kind is 1.
func (k Kind) isSteady() bool { return k.Factorials.IsZero() && k.Base == nil && !k.Alternates }

// toThe returns the rate Nⁿ.
func (e *expander) toThe(n int) Rate {
	zero := e.Int(0)
	return Rate{Kind{Factorials: zero}, e.Int(n), zero, zero}
}

// withBase returns r·baseᴺ.
func (e *expander) withBase(r Rate, base ring.Frac) Rate {
	if r.Base != nil {
		base = base.Mul(*r.Base)
	}
	if len(e.Atoms(base)) > 0 {
		base = e.Simplified(base)
	}
	if e.realSign(base) < 0 {
		base, r.Alternates = base.Neg(), !r.Alternates
	}
	if r.Base = nil; base.IsOne() {
		return r
	}
	i := slices.IndexFunc(e.bases, func(known *ring.Frac) bool { return known.Equal(base) || known.Neg().Equal(base) })
	if i < 0 {
		i, e.bases = len(e.bases), append(e.bases, &base)
	}
	r.Base, r.Alternates = e.bases[i], r.Alternates == e.bases[i].Equal(base)
	return r
}

// realSign returns that of a real number, and 0 for anything else.
func (e *expander) realSign(f ring.Frac) int {
	if _, isRational := f.Rat(); isRational {
		return f.Num().Sign()
	} else if x := e.Expr(f); value.IsNumerical(x) && !e.IsCircular(f) && interval.SeemsReal(e.Ctx, x) {
		sign, _ := interval.Sign(e.Ctx, x)
		return sign
	}
	return 0
}

// base returns that of a kind, with its sign.
func (e *expander) base(k Kind) ring.Frac {
	base := e.Number(1, 1)
	if k.Base != nil {
		base = *k.Base
	}
	if k.Alternates {
		return base.Neg()
	}
	return base
}

func (e *expander) times(r, s Rate) Rate {
	add := func(p, q ring.Poly) ring.Poly {
		if q.IsZero() {
			return p
		}
		return p.Add(q)
	}
	r = Rate{Kind{add(r.Factorials, s.Factorials), r.Base, r.Alternates != s.Alternates}, add(r.Power, s.Power), add(r.Logs, s.Logs), add(r.LogLogs, s.LogLogs)}
	if r.Base == nil {
		r.Base = s.Base
	} else if s.Base != nil {
		return e.withBase(r, *s.Base)
	}
	return r
}

// sign returns that of the real part of an exponent, unless that depends on a symbol or only its real part is 0.
func (e *expander) sign(p ring.Poly) (sign int, known bool) {
	if p.IsRational() {
		return p.Sign(), true
	} else if !value.IsNumerical(e.Expr(p.Frac())) {
		return 0, false
	}
	return interval.Sign(e.Ctx, e.Expr(p.Frac()))
}

// An order is the result of a comparison.
type order struct {
	sign  int
	known bool
}

// compareBases compares their moduli.
func (e *expander) compareBases(r, s Kind) order {
	pair := [2]*ring.Frac{r.Base, s.Base}
	o, ok := e.orders[pair]
	if !ok {
		quotient := e.Fold(e.base(r).Div(e.base(s)))
		if conjugate, ok := e.conjugate(quotient); ok && e.Fold(quotient.Mul(conjugate)).IsOne() {
			o.known = true
		} else {
			o.sign, o.known = e.CompareToOne(quotient)
		}
		e.orders[pair] = o
	}
	return o
}

// conjugate returns that of a number whose atoms are √−1, exponentials of real angles, and real numbers.
func (e *expander) conjugate(f ring.Frac) (ring.Frac, bool) {
	if e.Ring.IsAlgebraic() || !value.IsNumerical(e.Expr(f)) {
		return f, false
	}
	var variables []int
	var images []ring.Frac
	for _, v := range e.Atoms(f) {
		part := e.Variable(v).Expr()
		if a, ok := e.Angle(v); ok && a.Style == tower.Circular || e.IsImaginaryUnit(v) {
			if variables, images = append(variables, v), append(images, e.Ring.Var(v).Frac().Inv()); !ok {
				continue
			}
			part = e.Expr(a.Value)
		}
		if !interval.SeemsReal(e.Ctx, part) {
			return f, false
		}
	}
	return f.Replace(variables, images), true
}

// compare returns the sign of the limit of log |r/s|.
func (e *expander) compare(r, s Rate) (sign int, known bool) {
	if r.Factorials != s.Factorials {
		return e.sign(r.Factorials.Sub(s.Factorials))
	} else if r.Base != s.Base {
		if o := e.compareBases(r.Kind, s.Kind); !o.known || o.sign != 0 {
			return o.sign, o.known
		}
	}
	for _, pair := range [][2]ring.Poly{{r.Power, s.Power}, {r.Logs, s.Logs}, {r.LogLogs, s.LogLogs}} {
		if pair[0] != pair[1] {
			return e.sign(pair[0].Sub(pair[1]))
		}
	}
	return 0, true
}

// isBelow reports whether r is seen to be o(s).
func (e *expander) isBelow(r, s Rate) bool {
	sign, known := e.compare(r, s)
	return known && sign < 0
}

// isAtMost reports whether r is seen to be O(s).
func (e *expander) isAtMost(r, s Rate) bool {
	sign, known := e.compare(r, s)
	return known && sign <= 0
}

func (e *expander) fades(r Rate) bool { return e.isBelow(r, e.toThe(0)) }

// isPowerLike reports whether the kind has modulus 1.
func (e *expander) isPowerLike(k Kind) bool {
	return k.Factorials.IsZero() && (k.Base == nil || e.compareBases(k, Kind{}) == order{known: true})
}

// absorbs reports whether one of the errors is of the kind of r, and at least as large.
func (e *expander) absorbs(errors []Rate, r Rate) bool {
	return slices.ContainsFunc(errors, func(s Rate) bool { return r.Kind == s.Kind && e.isAtMost(r, s) })
}

// largest returns the rates that no other of their kind absorbs.
func (e *expander) largest(rates []Rate) (kept []Rate) {
	for _, r := range rates {
		if !e.absorbs(kept, r) {
			kept = append(slices.DeleteFunc(kept, func(s Rate) bool { return s.Kind == r.Kind && e.isAtMost(s, r) }), r)
		}
	}
	return kept
}
