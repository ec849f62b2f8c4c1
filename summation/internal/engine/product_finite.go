package engine

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/inequality"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/formula"
	"github.com/ratsum/ratsum/summation/internal/hypergeometric"
	"github.com/ratsum/ratsum/summation/internal/product"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A finiteProduct gathers the gammas of a product, all of which are regular.
type finiteProduct struct {
	*multiplier
	known  inequality.System
	gammas []hypergeometric.Gamma
}

// finite multiplies each k + c to Γ(hi + 1 + c)/Γ(lo + c). Of the other factors
// those that are shifts of each other cancel, and the rest stays as a product.
func (m *multiplier) finite() {
	p := finiteProduct{multiplier: m}
	_, p.known = m.Bounds()
	k, lo, hi, length := m.sp.V, m.sp.Lo.Value, m.sp.Hi.Value, m.sp.Length()
	var lines, curves []ring.Power
	for _, f := range m.factors {
		z, ok := m.monic(f.Base)
		first, last := z.At(k, lo), z.At(k, hi)
		switch {
		case ok && p.isRegular(first):
			p.gammas = append(p.gammas, hypergeometric.Gamma{Argument: last.Plus(1), Exp: f.Exp}, hypergeometric.Gamma{Argument: first, Exp: -f.Exp})
		case ok && p.isRegular(last.Neg()):
			p.gammas = append(p.gammas, hypergeometric.Gamma{Argument: first.Neg().Plus(1), Exp: f.Exp}, hypergeometric.Gamma{Argument: last.Neg(), Exp: -f.Exp})
			z = z.Neg()
		case ok:
			lines = append(lines, f)
			continue
		default:
			curves = append(curves, f)
			continue
		}
		m.constant = m.constant.Mul(f.Base.DivExact(z).Frac().Pow(f.Exp))
	}
	p.includeOthers(lines, curves)
	t := m.products.InFactorials(m.products.Lowered(product.Term{Coefficient: m.coefficient, Gammas: p.gammas}), p.known)
	number, sign := m.Ring.Rat(new(big.Rat).Abs(m.constant.Num().Raw().Content())).Frac(), m.Int(0)
	if c := m.constant.Num(); c.Sign() < 0 && c.Len() == 1 { // 1 − x keeps its sign
		m.constant, sign = m.constant.Neg(), length
	}
	written := hypergeometric.Textbook{
		IsInteger: func(z ring.Poly) bool { return m.IsInteger(z.Frac()) },
		IsGeneric: m.HasParameter,
		IsRegular: p.isRegular,
		IsNonzero: func(z ring.Poly) bool { return m.IsNonzero(z) },
		Argument:  func(z ring.Poly) expr.Expr { return formula.Add(m.Expr(z.Frac())) },
	}.Write(t.Coefficient, sign, t.Gammas)
	m.coefficient, m.functions = written.Coefficient, slices.Insert(m.functions, 0, written.Factors)
	m.excludePoles(m.coefficient)
	for _, d := range written.Divisors {
		members := value.Line(k).From(m.Int(0))
		if !d.IsEndless {
			members = members.UpTo(d.Count.Plus(-1))
		}
		pole, _ := d.First.Add(m.Ring.Var(k)).Normal()
		m.Exclude(pole, members)
	}
	m.includePower(m.Number(-1, 1), written.Sign)
	m.includePower(number, length)
	m.includePower(m.constant.Div(number), length)
	if !p.known.Implies(lo) {
		m.excludeZeros(m.base.Num())
	}
	m.includePower(m.base, lo.Add(hi).Mul(length).MulRat(big.NewRat(1, 2)))
}

// isRegular reports whether Γ has no pole at z, for general values of the parameters.
func (p *finiteProduct) isRegular(z ring.Poly) bool {
	switch moving := z.Sub(p.Ring.Rat(z.Constant())); {
	case p.HasParameter(z), p.IsInteger(moving.Frac()) && !z.Constant().IsInt():
		return true
	case !p.IsLinear(z):
		return false
	}
	return !p.known.With(z.Neg()).Feasible()
}

// includeOthers multiplies by the product of the factors that give no gammas: lines
// with a rational slope whose sign is not known, and all others.
func (p *finiteProduct) includeOthers(lines, curves []ring.Power) {
	const highestDegree = 40 // beyond which the product reads better than its value
	k, lo, length := p.sp.V, p.sp.Lo.Value.Frac(), p.sp.Length()
	h := hypergeometric.NewProduct(p.Ctx, p.join(curves), k)
	if max(h.Shell.Num().Degree(k), -p.Degree(h.Shell, k)) > highestDegree {
		one := p.Number(1, 1)
		h = hypergeometric.Product{Shell: one, Base: one, Rest: p.join(curves)}
	}
	p.constant = p.constant.Mul(h.Base)
	p.coefficient = h.Shell.Subst(k, lo.Add(length.Frac())).Div(h.Shell.Subst(k, lo))
	curves = nil
	for _, d := range p.factorsOf(h.Rest) {
		if d.Exp < 0 {
			p.RequireNonzero(d.Base, p.sp)
		}
		if d.Base.Degree(k) == 1 {
			lines = append(lines, d)
		} else {
			curves = append(curves, d)
		}
	}
	for _, d := range lines {
		slope := d.Base.Lead(k)
		p.excludeZeros(slope)
		p.constant = p.constant.Mul(slope.Frac().Pow(d.Exp))
		p.include(expr.NewCall("pochhammer", p.tree(d.Base.Subst(k, lo).Div(slope.Frac())), length.Expr()), d.Exp)
	}
	if len(curves) > 0 {
		p.include(expr.NewProduct(p.tree(p.join(curves)), p.Ring.Name(k), lo.Expr(), p.sp.Hi.Value.Expr()), 1)
	}
}
