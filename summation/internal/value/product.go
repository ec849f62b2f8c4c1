package value

import (
	"math/big"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/formula"
)

// ProductOf returns p(1)·p(2)⋯p(count) to a power, for an irreducible p in the variable Root that is not
// linear. It writes that in the product of an earlier polynomial, if p is a shift of one to the right.
func (g *Algebra) ProductOf(p, count ring.Poly, exp int) Value {
	_, centre := g.Centred(p, g.Root)
	for _, known := range g.factors {
		_, other := g.Centred(known, g.Root)
		if m, near := other.Sub(centre).Small(mostWrittenOut); near && m >= 0 && known.Shift(g.Root, big.NewInt(int64(m))) == p {
			a := Atom{Kind: Factors, Factor: known, Arg: count.Plus(m).Frac(), Order: exp}
			return g.productValue(a).Scale(g.Quotient(a.At(g.Number(0, 1)), m).Inv())
		}
	}
	g.factors = append(g.factors, p)
	return g.productValue(Atom{Kind: Factors, Factor: p, Arg: count.Frac(), Order: exp})
}

// Quotient returns by what a product of factors is multiplied when it gets n more of them.
func (g *Algebra) Quotient(a Atom, n int) ring.Frac {
	q := g.Number(1, 1)
	for i := min(n, 0); i < max(n, 0); i++ {
		q = q.Mul(a.Factor.Subst(g.Root, a.Arg.Add(g.Int(i+1).Frac())))
	}
	if n < 0 {
		return q.Pow(-a.Order)
	}
	return q.Pow(a.Order)
}

// productValue multiplies out a product of a few factors.
func (g *Algebra) productValue(a Atom) Value {
	if n, few := a.Arg.Small(2 * mostWrittenOut); few {
		return Rational(g.Quotient(a.At(g.Number(0, 1)), n))
	}
	return g.Atom(a)
}

// ProductExpr returns a product of factors as a formula.
func (g *Algebra) ProductExpr(a Atom) expr.Expr {
	index := expr.Fresh("j", g.Ring.Names()[g.Indices:])
	if a.Arg.Has(max(g.Ring.Index(index), 0)) {
		index = expr.Fresh("j", g.Ring.Symbols())
	}
	// The index starts at 1, or at 0 if that makes the factor shorter.
	var product expr.Expr
	for _, first := range []int{1, 0} {
		factor := a.Factor.Shift(g.Root, big.NewInt(int64(1-first)))
		if product == nil || factor.Len() < a.Factor.Len() {
			body := expr.Substitute(formula.Add(g.Expr(factor.Frac())), map[string]expr.Expr{g.Ring.Name(g.Root): formula.Symbol(index)})
			product = expr.NewProduct(body, index, expr.NewInt(int64(first)), formula.Add(a.Arg.Add(g.Int(first-1).Frac()).Expr()))
		}
	}
	if a.Order < 0 {
		return formula.Div(expr.NewInt(1), formula.Pow(product, -a.Order))
	}
	return formula.Pow(product, a.Order)
}
