package factorial

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/hypergeometric"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// simplify applies Γ(z + 1) = z·Γ(z) to a term without limits. It gives the same
// meromorphic function, and is regular wherever t is.
func (s *solver) simplify(t term) term {
	t = s.evaluate(t.merged())
	for !t.c.IsZero() {
		next, changed := cancel(t)
		if !changed {
			next, changed = s.absorb(t)
		}
		if !changed {
			break
		}
		t = next
	}
	return t
}

// evaluate takes gammas of numbers to the interval from 0 to 1, and drops Γ(1).
func (s *solver) evaluate(t term) term {
	for _, g := range t.gammas {
		if !g.z.IsRational() {
			continue
		}
		n, small := s.integerPart(g.z).Small(s.largestFactorial)
		switch isInteger := s.IsInteger(g.z.Frac()); {
		case isInteger && g.z.Sign() <= 0 && g.exp < 0 && !s.hasPole(t):
			return term{c: s.Number(0, 1)}
		case isInteger && small && n > 0:
			t = t.with(g.inverse()).scale(s.Ring.BigInt(new(big.Int).MulRange(1, int64(n-1))).Frac().Pow(g.exp))
		case !isInteger && small && max(n, -n) <= farthest:
			t = t.moved(g.z, g.exp, -n)
		}
	}
	return t
}

// hasPole reports whether a gamma above the line is at one whatever the symbols are.
func (s *solver) hasPole(t term) bool {
	return slices.ContainsFunc(t.gammas, func(g gamma) bool { return g.exp > 0 && s.isPole(g.z) })
}

func (s *solver) isPole(z ring.Poly) bool {
	return z.IsRational() && z.Sign() <= 0 && s.IsInteger(z.Frac())
}

// cancel removes one pair of gammas on either side of the line whose arguments differ by an integer.
func cancel(t term) (term, bool) {
	for _, above := range t.gammas {
		for _, below := range t.gammas {
			if above.exp <= 0 || below.exp >= 0 || above.z.IsRational() && above.z.Sign() <= 0 {
				continue
			}
			if n, near := above.z.Sub(below.z).Small(farthest); near {
				return t.moved(above.z, min(above.exp, -below.exp), -n), true
			}
		}
	}
	return t, false
}

// absorb takes one factor into a gamma at an integer: a zero that meets a pole of Γ, or a pole that meets a zero of 1/Γ.
func (s *solver) absorb(t term) (term, bool) {
	for _, g := range t.gammas {
		if g.z.IsRational() || !s.MayBeInteger(g.z) {
			continue
		}
		if g.exp > 0 {
			if _, divides := t.c.Num().Quo(g.z); divides {
				return t.moved(g.z, 1, 1), true
			}
			continue
		}
		for _, d := range t.c.Den() {
			if !s.IsLinear(d.Base) {
				continue
			}
			multiple := d.Base.Mul(g.z.LeadingNumber()).DivExact(d.Base.LeadingNumber())
			if n, near := multiple.Sub(g.z).Small(farthest); near && n >= 0 {
				return t.moved(g.z, -min(-g.exp, d.Exp), n+1), true
			}
		}
	}
	return t, false
}

// gather adds up similar regular terms. Each sum has the least of the arguments above the
// line and the greatest of those below it, so it is regular wherever its parts are.
func (s *solver) gather(ts terms) (distinct terms) {
next:
	for _, t := range ts {
		for i, u := range distinct {
			if sum, similar := add(t, u); similar {
				distinct[i] = sum
				continue next
			}
		}
		distinct = append(distinct, t)
	}
	for i, t := range distinct {
		t.c = s.Fold(t.c)
		distinct[i] = s.simplify(t)
	}
	return slices.DeleteFunc(distinct, func(t term) bool { return t.c.IsZero() })
}

// add returns t + u as one term, if their gammas pair off.
func add(t, u term) (term, bool) {
	if len(t.atoms) != len(u.atoms) || len(t.atoms) > 0 && len(atomsOf(t).Sub(atomsOf(u)).Collect()) > 0 {
		return t, false
	}
	type pair struct {
		own, other ring.Poly
		exp, gap   int
	}
	var pairs []pair
	others := slices.Clone(u.gammas)
	for _, g := range t.gammas {
		for i := 0; i < len(others) && g.exp != 0; i++ {
			if h := &others[i]; g.exp*h.exp > 0 {
				if gap, near := h.z.Sub(g.z).Small(farthest); near {
					exp := max(min(g.exp, h.exp), min(max(g.exp, h.exp), 0))
					pairs, g.exp, h.exp = append(pairs, pair{g.z, h.z, exp, gap}), g.exp-exp, h.exp-exp
				}
			}
		}
		if g.exp != 0 {
			return t, false
		}
	}
	if slices.ContainsFunc(others, func(g gamma) bool { return g.exp != 0 }) {
		return t, false
	}
	sum := term{atoms: t.atoms}
	for _, p := range pairs {
		z := p.own
		if p.gap*p.exp < 0 {
			z, t.c = p.other, t.c.Mul(hypergeometric.Rising(p.other, -p.gap).Pow(p.exp))
		} else if p.gap != 0 {
			u.c = u.c.Mul(hypergeometric.Rising(p.own, p.gap).Pow(p.exp))
		}
		sum = sum.with(gamma{z: z, exp: p.exp})
	}
	sum.c = t.c.Add(u.c)
	return sum, true
}

func atomsOf(t term) value.Value { return value.Product(t.c.Ring().One().Frac(), t.atoms...) }
