package hypergeometric

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/formula"
)

// A factor is one of the caller's that is not rational, raised to exp. It is a
// quotient of gammas, or a power, or else opaque: a constant at best.
type factor struct {
	tree   expr.Expr
	text   string
	exp    int
	gammas []gamma
	power  *power
}

// A gamma is Γ(argument)^exp.
type gamma struct {
	argument ring.Frac
	exp      int
}

type power struct {
	base     ring.Frac
	exponent ring.Frac
}

// A monomial is a product of distinct factors, in the caller's order.
type monomial []factor

// mul returns m·otherⁿ.
func (m monomial) mul(other monomial, n int) monomial {
	m = slices.Clone(m)
	for _, f := range other {
		f.exp *= n
		if i := slices.IndexFunc(m, func(g factor) bool { return g.text == f.text }); i >= 0 {
			f.exp += m[i].exp
			m[i] = f
		} else {
			m = append(m, f)
		}
		checkLimit(abs(f.exp), MaxDegree, "the exponent of "+f.text)
	}
	return slices.DeleteFunc(m, func(f factor) bool { return f.exp == 0 })
}

func (m monomial) expr() expr.Expr {
	var above, below []expr.Expr
	for _, f := range m {
		if f.exp > 0 {
			above = append(above, formula.Pow(f.tree, f.exp))
		} else {
			below = append(below, formula.Pow(f.tree, -f.exp))
		}
	}
	return formula.Div(formula.Mul(above...), formula.Mul(below...))
}

// slope returns the integer by which z grows with v, if there is one.
func slope(z ring.Frac, v int) (*big.Int, bool) {
	if !z.Has(v) {
		return new(big.Int), true
	}
	return integer(z.Derivative(v))
}

func integer(z ring.Frac) (*big.Int, bool) {
	c, ok := z.Rat()
	if !ok || !c.IsInt() {
		return nil, false
	}
	return c.Num(), true
}

// steps returns n, unless it is past the limit on degrees.
func steps(n *big.Int, what string) int {
	if n.CmpAbs(big.NewInt(MaxDegree)) > 0 {
		guard.Raise(fault.Limit, "%s is %v, beyond the limit of %d for hypergeometric terms", what, n, MaxDegree)
	}
	return int(n.Int64())
}

// isHypergeometric reports whether the quotient of f in v is a rational function.
func (f factor) isHypergeometric(r *ring.Ring, v int) bool {
	growsByInteger := func(z ring.Frac) bool {
		_, ok := slope(z, v)
		return ok
	}
	switch {
	case f.power != nil:
		return !f.power.base.Has(v) && growsByInteger(f.power.exponent)
	case f.gammas == nil:
		return !slices.Contains(expr.Symbols(f.tree), r.Name(v))
	}
	return !slices.ContainsFunc(f.gammas, func(g gamma) bool { return !growsByInteger(g.argument) })
}

func (m monomial) isHypergeometric(r *ring.Ring, v int) bool {
	return !slices.ContainsFunc(m, func(f factor) bool { return !f.isHypergeometric(r, v) })
}

// quotient returns σm/m for the shift σ of v.
func (m monomial) quotient(r *ring.Ring, v int) product {
	q, degree := emptyProduct(r), 0
	for _, f := range m {
		if !f.isHypergeometric(r, v) {
			guard.Raise(fault.Unsupported, "%s is not a hypergeometric term in %s", f.text, r.Name(v))
		}
		if f.power != nil {
			n, _ := slope(f.power.exponent, v)
			q = q.mul(factored(f.power.base).pow(f.exp * steps(n, "the step of the exponent of "+f.text)))
		}
		for _, g := range f.gammas {
			step, _ := slope(g.argument, v)
			n := steps(step, "the step of an argument of "+f.text)
			degree += abs(n * f.exp)
			checkLimit(degree, MaxDegree, "the degree of the term's quotient in "+r.Name(v))
			q = q.mul(rising(g.argument, n).pow(g.exp * f.exp))
		}
	}
	return q
}
