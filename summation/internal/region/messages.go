package region

import (
	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/formula"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// Fault returns an error whose polynomials, factorials and formulas are written in the user's symbols.
func (r *Region) Fault(code fault.Code, format string, args ...any) *fault.Error {
	shown := make([]any, len(args))
	for i, arg := range args {
		switch x := arg.(type) {
		case ring.Poly:
			shown[i] = r.shown(r.Expr(r.withoutQuotient(x).Frac()))
		case value.Factorial:
			x.X, x.Count = r.withoutQuotient(x.X), r.withoutQuotient(x.Count)
			shown[i] = r.shown(x.Expr())
		case expr.Expr:
			shown[i] = r.shown(x)
		default:
			shown[i] = arg
		}
	}
	return fault.New(code, format, shown...)
}

// spare returns what the spare symbol stands for, here or in the region that this one was detached from.
func (r *Region) spare() *Half {
	if r.half == nil && r.origin != nil {
		return r.origin.spare()
	}
	return r.half
}

func (r *Region) withoutQuotient(x ring.Poly) ring.Poly {
	if h := r.spare(); h != nil && h.Class != nil {
		return x.At(h.V, h.Class.Quotient())
	}
	return x
}

// shown puts the meaning of the spare symbol into a formula.
func (r *Region) shown(e expr.Expr) expr.Expr {
	h := r.spare()
	if h == nil {
		return e
	}
	if h.Class != nil {
		return expr.Substitute(e, map[string]expr.Expr{r.Ring.Name(h.V): h.Class.Quotient().Expr()})
	}
	return expr.Substitute(e, map[string]expr.Expr{r.Ring.Name(h.V): expr.Floor.Of(formula.Div(h.Of.Expr(), expr.NewInt(2)))})
}
