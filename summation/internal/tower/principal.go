package tower

import (
	"iter"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/relation"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/formula"
)

// A Principal is the variable V for the principal value of Base^Exponent, where the exponent is
// no integer. It is a constant that is not 0. Only a positive factor may be taken out of its base:
// (x·y)ᵃ is not xᵃ·yᵃ, and the square of (−1)ᵃ is not 1.
type Principal struct {
	tower          *Tower
	V              int
	Base, Exponent ring.Frac
}

// Argument is 0.
func (p *Principal) Argument() ring.Poly { return p.tower.Int(0) }

// At returns the constant itself.
func (p *Principal) At(ring.Poly) ring.Frac { return p.tower.Ring.Var(p.V).Frac() }

// Square reports false.
func (p *Principal) Square() (ring.Poly, bool) { return ring.Poly{}, false }

// Expr returns the power as a formula.
func (p *Principal) Expr() expr.Expr {
	return &expr.Pow{Base: formula.Add(p.tower.Expr(p.Base)), Exp: formula.Add(p.Exponent.Expr())}
}

// DeclareExponent notes the fractions in an exponent without atoms that is to come, so that xᵃ can be the square of x^(a/2).
func (t *Tower) DeclareExponent(exponent ring.Frac) {
	for _, p := range t.parts(Angle{Value: exponent}) {
		if !p.multiple.IsInt() {
			t.fractions = append(t.fractions, p)
		}
	}
}

// SplitExponent writes one without atoms as a polynomial in the integers and a rest. The polynomial has
// the terms whose coefficients are integers or halves.
func (t *Tower) SplitExponent(exponent ring.Frac) (plain ring.Poly, rest ring.Frac) {
	plain = t.Int(0)
	for _, p := range t.parts(Angle{Value: exponent}) {
		if term := p.unit.MulRat(p.multiple).MulPoly(p.symbol); t.IsInteger(term.Add(term)) {
			plain = plain.Add(term.Num())
		}
	}
	return plain, exponent.Sub(plain.Frac())
}

// PrincipalPower returns base^exponent, for a nonzero base that is free of the indices and an exponent without atoms
// that is linear in them. It adds the factors of both to the [Tower.Divisors].
func (t *Tower) PrincipalPower(base, exponent ring.Frac) ring.Frac {
	t.Require(exponent)
	t.Require(base)
	t.Require(base.Inv())
	power := t.Number(1, 1)
	for _, p := range t.parts(Angle{Value: exponent}) {
		step := p.multiple.Denom()
		for _, q := range t.fractions {
			if den := q.multiple.Denom(); q.unit.Equal(p.unit) {
				step = new(big.Int).Mul(step, new(big.Int).Quo(den, new(big.Int).GCD(nil, nil, step, den)))
			}
		}
		count := p.symbol.MulRat(new(big.Rat).Mul(p.multiple, new(big.Rat).SetInt(step)))
		for factor, n := range t.positiveFactors(base) {
			root := t.principal(factor, p.unit.MulRat(new(big.Rat).SetFrac(big.NewInt(1), step)))
			power = power.Mul(t.Power(root, count.Mul(t.Int(n))))
		}
	}
	return power
}

// HasPrincipal reports whether a principal power of the base has been adjoined.
func (t *Tower) HasPrincipal(base ring.Frac) bool {
	return slices.ContainsFunc(t.principals, func(p *Principal) bool { return p.Base.Equal(base) })
}

// positiveFactors yields factors of a base with their multiplicities. All but the last are positive integers.
func (t *Tower) positiveFactors(base ring.Frac) iter.Seq2[ring.Frac, int] {
	return func(yield func(ring.Frac, int) bool) {
		for _, g := range slices.Clone(t.Generators[1:]) {
			if n, ok := g.Rat(); ok {
				valuation := relation.Valuation(base.Num().Raw().Content(), n.Num())
				if base = base.Mul(g.Pow(-valuation)); valuation != 0 && !yield(g, valuation) {
					return
				}
			}
		}
		if !base.IsOne() {
			yield(base, 1)
		}
	}
}

func (t *Tower) principal(base, exponent ring.Frac) ring.Frac {
	i := slices.IndexFunc(t.principals, func(p *Principal) bool { return p.Base.Equal(base) && p.Exponent.Equal(exponent) })
	if i < 0 {
		p := &Principal{tower: t, Base: base, Exponent: exponent}
		p.V, i, t.principals = t.Adjoin(p), len(t.principals), append(t.principals, p)
	}
	return t.Ring.Var(t.principals[i].V).Frac()
}

// raise is [value.Algebra.Raise].
func (t *Tower) raise(base, exponent ring.Frac) ring.Frac {
	whole := t.IntegerPart(exponent.Num())
	if !exponent.IsPoly() {
		whole = t.Int(0)
	}
	switch power, rest := t.Power(base, whole), exponent.Sub(whole.Frac()); {
	case rest.IsZero():
		return power
	case rest.Equal(t.Number(1, 2)):
		return t.Fold(power.MulPoly(t.Sqrt(base.Num())))
	default:
		return t.Fold(power.Mul(t.PrincipalPower(base, rest)))
	}
}
