package product

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/hypergeometric"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// simplify applies Γ(z + 1) = z·Γ(z) to a term without limits. It gives the same
// meromorphic function, and is regular wherever t is.
func (alg Algebra) simplify(t Term) Term {
	t = alg.evaluate(t.merged())
	for !t.Coefficient.IsZero() {
		next, changed := cancel(t)
		if !changed {
			next, changed = alg.absorb(t)
		}
		if !changed {
			break
		}
		t = next
	}
	return t
}

// evaluate takes gammas of numbers to the interval from 0 to 1, and drops Γ(1).
func (alg Algebra) evaluate(t Term) Term {
	for _, g := range t.Gammas {
		if !g.Argument.IsRational() {
			continue
		}
		n, small := alg.tower.IntegerPart(g.Argument).Small(alg.largestFactorial)
		switch isInteger := alg.tower.IsInteger(g.Argument.Frac()); {
		case isInteger && g.Argument.Sign() <= 0 && g.Exp < 0 && !alg.hasPole(t):
			return Term{Coefficient: alg.tower.Number(0, 1)}
		case isInteger && small && n > 0:
			t = t.With(g.Inverse()).Scale(alg.tower.Ring.BigInt(new(big.Int).MulRange(1, int64(n-1))).Frac().Pow(g.Exp))
		case !isInteger && small && max(n, -n) <= farthest:
			t = t.moved(g.Argument, g.Exp, -n)
		}
	}
	return t
}

// hasPole reports whether a gamma above the line is at one whatever the symbols are.
func (alg Algebra) hasPole(t Term) bool {
	return slices.ContainsFunc(t.Gammas, func(g hypergeometric.Gamma) bool { return g.Exp > 0 && alg.IsPole(g.Argument) })
}

func (alg Algebra) IsPole(z ring.Poly) bool {
	return z.IsRational() && z.Sign() <= 0 && alg.tower.IsInteger(z.Frac())
}

// cancel removes one pair of gammas on either side of the line whose arguments differ by an integer.
func cancel(t Term) (Term, bool) {
	for _, above := range t.Gammas {
		for _, below := range t.Gammas {
			if above.Exp <= 0 || below.Exp >= 0 || above.Argument.IsRational() && above.Argument.Sign() <= 0 {
				continue
			}
			if n, near := above.Argument.Sub(below.Argument).Small(farthest); near {
				return t.moved(above.Argument, min(above.Exp, -below.Exp), -n), true
			}
		}
	}
	return t, false
}

// absorb takes one factor into a gamma at an integer: a zero that meets a pole of Γ, or a pole that meets a zero of 1/Γ.
func (alg Algebra) absorb(t Term) (Term, bool) {
	for _, g := range t.Gammas {
		if g.Argument.IsRational() || !alg.tower.MayBeInteger(g.Argument) {
			continue
		}
		if g.Exp > 0 {
			if _, divides := t.Coefficient.Num().Quo(g.Argument); divides {
				return t.moved(g.Argument, 1, 1), true
			}
			continue
		}
		for _, d := range t.Coefficient.Den() {
			if !alg.tower.IsLinear(d.Base) {
				continue
			}
			multiple := d.Base.Mul(g.Argument.LeadingNumber()).DivExact(d.Base.LeadingNumber())
			if n, near := multiple.Sub(g.Argument).Small(farthest); near && n >= 0 {
				return t.moved(g.Argument, -min(-g.Exp, d.Exp), n+1), true
			}
		}
	}
	return t, false
}

// Gather adds up similar regular terms. Each sum has the least of the arguments above the
// line and the greatest of those below it, so it is regular wherever its parts are.
func (alg Algebra) Gather(ts Terms) (distinct Terms) {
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
		t.Coefficient = alg.tower.Fold(t.Coefficient)
		distinct[i] = alg.simplify(t)
	}
	return slices.DeleteFunc(distinct, func(t Term) bool { return t.Coefficient.IsZero() })
}

// add returns t + u as one term, if their gammas pair off.
func add(t, u Term) (Term, bool) {
	if len(t.Atoms) != len(u.Atoms) || len(t.Atoms) > 0 && len(atomsOf(t).Sub(atomsOf(u)).Collect()) > 0 {
		return t, false
	}
	type pair struct {
		own, other ring.Poly
		exp, gap   int
	}
	var pairs []pair
	others := slices.Clone(u.Gammas)
	for _, g := range t.Gammas {
		for i := 0; i < len(others) && g.Exp != 0; i++ {
			if h := &others[i]; g.Exp*h.Exp > 0 {
				if gap, near := h.Argument.Sub(g.Argument).Small(farthest); near {
					exp := max(min(g.Exp, h.Exp), min(max(g.Exp, h.Exp), 0))
					pairs, g.Exp, h.Exp = append(pairs, pair{g.Argument, h.Argument, exp, gap}), g.Exp-exp, h.Exp-exp
				}
			}
		}
		if g.Exp != 0 {
			return t, false
		}
	}
	if slices.ContainsFunc(others, func(g hypergeometric.Gamma) bool { return g.Exp != 0 }) {
		return t, false
	}
	sum := Term{Atoms: t.Atoms}
	for _, p := range pairs {
		z := p.own
		if p.gap*p.exp < 0 {
			z, t.Coefficient = p.other, t.Coefficient.Mul(hypergeometric.Rising(p.other, -p.gap).Pow(p.exp))
		} else if p.gap != 0 {
			u.Coefficient = u.Coefficient.Mul(hypergeometric.Rising(p.own, p.gap).Pow(p.exp))
		}
		sum = sum.With(hypergeometric.Gamma{Argument: z, Exp: p.exp})
	}
	sum.Coefficient = t.Coefficient.Add(u.Coefficient)
	return sum, true
}

func atomsOf(t Term) value.Value { return value.Product(t.Coefficient.Ring().One().Frac(), t.Atoms...) }

// IsLike reports whether two terms have the same coefficient, and gammas that pair off.
func (t Term) IsLike(u Term) bool {
	_, similar := add(t, u)
	return similar && t.Coefficient.Equal(u.Coefficient)
}
