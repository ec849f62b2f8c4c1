package write

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/relation"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/formula"
	"github.com/ratsum/ratsum/summation/internal/tower"
)

// A power is base^exponent.
type power struct {
	base     ring.Frac
	exponent ring.Poly
}

// atoms returns the variable atoms of f, with the powers last.
func (w *Writer) atoms(f ring.Frac) []int {
	var others, powers []int
	for _, v := range w.Atoms(f) {
		switch w.Variable(v).(type) {
		case *tower.Power, *tower.Principal:
			powers = append(powers, v)
		default:
			others = append(others, v)
		}
	}
	return append(others, powers...)
}

// laurent writes f with its numerator collected by atoms. The atoms of its
// denominator are all powers.
func (w *Writer) laurent(f ring.Frac, names labels) expr.Expr {
	if f.IsZero() {
		return expr.NewInt(0)
	}
	variables := w.atoms(f)
	sum := func(p ring.Poly) expr.Expr {
		all := p.Frac().Monomials(variables)
		slices.SortStableFunc(all, func(a, b ring.Monomial) int { return b.Degree() - a.Degree() })
		terms := make([]expr.Expr, len(all))
		for i, m := range all {
			terms[i] = w.monomial(m, variables, names)
		}
		return formula.Add(terms...)
	}
	if all := f.Monomials(variables); len(all) == 1 {
		return w.monomial(all[0], variables, names)
	}
	content := f.Num().Raw().Content()
	if f.IsPoly() && content.IsInt() {
		return sum(f.Num())
	}
	// The integer content goes inside the bracket, as in (2*F(n) + 2)/3, or outside.
	var best expr.Expr
	sign := big.NewInt(1)
	if isNegative(f.Num()) {
		sign.Neg(sign)
	}
	for _, top := range []*big.Int{sign, new(big.Int).Mul(sign, new(big.Int).Abs(content.Num()))} {
		outside := new(big.Rat).SetFrac(top, content.Denom())
		factor := ring.NewFrac(w.Ring.Rat(outside), f.Den()...).Monomials(variables)[0]
		best = formula.Shorter(best, formula.Mul(sum(f.Num().MulRat(new(big.Rat).Inv(outside))), w.monomial(factor, variables, names)))
	}
	return best
}

// monomial gathers powers, and takes constant factors into them: 2^(n + 1), 6^n, q^(m + n).
func (w *Writer) monomial(m ring.Monomial, variables []int, names labels) expr.Expr {
	c, forms := m.Coefficient, slices.Repeat([]ring.Poly{w.Int(0)}, len(w.Generators))
	var factors, others []expr.Expr
	angle := w.Number(0, 1)
	for i, v := range variables {
		if a, ok := w.Angle(v); ok {
			angle = angle.Add(a.Value.MulPoly(w.Int(m.Exponents[i])))
		} else if p, isPower := w.Variable(v).(*tower.Power); isPower {
			forms[p.Generator] = forms[p.Generator].Add(p.Exponent.Mul(w.Int(m.Exponents[i])))
		} else if p, isPrincipal := w.Variable(v).(*tower.Principal); isPrincipal {
			exponent := p.Exponent.MulPoly(w.Int(m.Exponents[i]))
			if g := slices.IndexFunc(w.Generators, p.Base.Equal); g >= 0 && exponent.IsPoly() {
				forms[g] = forms[g].Add(exponent.Num())
			} else if !exponent.IsZero() {
				others = append(others, &expr.Pow{Base: formula.Add(w.Expr(p.Base)), Exp: formula.Add(exponent.Expr())})
			}
		} else if name, ok := names[v]; ok && m.Exponents[i] > 0 {
			others = append(others, formula.Pow(name, m.Exponents[i]))
		} else if m.Exponents[i] > 0 {
			others = append(others, formula.Pow(w.Variable(v).Expr(), m.Exponents[i]))
		}
	}
	if !angle.IsZero() {
		others = append(others, &expr.Special{Func: expr.Exp, Args: []expr.Expr{w.angle(angle)}})
	}
	for _, x := range w.gather(forms) {
		below := x.exponent.Sign() < 0 && x.exponent.Len() == 1
		if below {
			x.exponent, c = x.exponent.Neg(), c.Inv()
		}
		var absorbed int
		if c, absorbed = absorb(c, x.base); absorbed == 0 && w.IsCombinatorial && !below && tower.IsNumber(x.base) {
			if _, n := absorb(w.Ring.Rat(c.Num().Raw().Content()).Frac().Inv(), x.base); n > 0 {
				c, absorbed = c.Mul(x.base.Pow(n)), -n
			}
		}
		var e expr.Expr = &expr.Pow{Base: formula.Add(w.Expr(x.base)), Exp: formula.Add(x.exponent.Plus(absorbed).Expr())}
		if !tower.IsNumber(x.base) && (below || !w.IsLinear(x.exponent) || !w.known.Implies(x.exponent.Plus(absorbed))) {
			w.divisors[e] = x.base
		}
		if below {
			e, c = &expr.Div{Num: expr.NewInt(1), Den: e}, c.Inv()
		}
		factors = append(factors, e)
	}
	switch factors = append(factors, others...); {
	case len(factors) == 0:
		return formula.Add(w.factorer.Factored(c))
	case isNegative(c.Num()):
		return formula.Neg(formula.Mul(append([]expr.Expr{w.factorer.Factored(c.Neg())}, factors...)...))
	}
	return formula.Mul(append([]expr.Expr{formula.Add(w.factorer.Factored(c))}, factors...)...)
}

// isNegative reports whether each term of p has a minus sign.
func isNegative(p ring.Poly) bool {
	for i := range p.Len() {
		if p.Raw().Coefficient(i).Sign() > 0 {
			return false
		}
	}
	return true
}

// withoutMinus turns −1/(q − 1) into 1/(1 − q).
func withoutMinus(e expr.Expr) expr.Expr {
	negated, ok := e.(*expr.Neg)
	if !ok {
		return e
	}
	quotient, ok := negated.X.(*expr.Div)
	if !ok {
		return e
	}
	if sum, ok := quotient.Den.(*expr.Add); ok && hasMinus(sum) && len(expr.Symbols(sum)) < 2 {
		return &expr.Div{Num: quotient.Num, Den: opposite(sum)}
	} else if hasMinus(quotient.Den) {
		return &expr.Div{Num: quotient.Num, Den: formula.Neg(quotient.Den)}
	}
	return e
}

// gather turns an exponent for each generator into powers. Integers with
// proportional exponents share one.
func (w *Writer) gather(forms []ring.Poly) []power {
	var all []power
	for g, form := range forms {
		if form.IsZero() {
			continue
		}
		x := power{w.Generators[g], form}
		if plain := w.inSymbols(form); w.IsCombinatorial && plain != form && w.IsInteger(plain.Frac()) {
			form, x.exponent = plain, plain // 2^n, and not 8^(n/3)
		}
		if _, ok := x.base.Rat(); ok && g != tower.MinusOne && !form.IsRational() && form.Constant().Sign() == 0 && form.Raw().Content().IsInt() {
			content := new(big.Rat).Abs(form.Raw().Content())
			x = power{x.base.PowBig(content.Num()), form.MulRat(new(big.Rat).Inv(content))}
			if i := slices.IndexFunc(all, func(y power) bool {
				c, ok := y.base.Rat()
				return ok && c.Sign() > 0 && y.exponent == x.exponent
			}); i >= 0 {
				all[i].base = all[i].base.Mul(x.base)
				continue
			}
		}
		all = append(all, x)
	}
	return all
}

// absorb writes c as rest·baseⁿ with n ≥ 0, where that reads better.
func absorb(c, base ring.Frac) (rest ring.Frac, n int) {
	if b, ok := base.Rat(); ok {
		content := new(big.Rat).Abs(c.Num().Raw().Content())
		if b.Sign() < 0 || content.Num().BitLen() == 1 {
			return c, 0
		}
		n = relation.Valuation(content, b.Num())
		if rest = c.Mul(base.Pow(-n)); n > 0 && rest.Num().Raw().Content().Num().BitLen() == 1 {
			return rest, n
		}
		return c, 0
	}
	for ; !tower.IsNumber(base); n++ {
		if _, divides := c.Num().Quo(base.Num()); !divides {
			break
		}
		c = c.Quo(base.Num())
	}
	return c, n
}
