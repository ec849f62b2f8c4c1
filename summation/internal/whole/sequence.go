package whole

import (
	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/summation/internal/engine"
	"github.com/ratsum/ratsum/summation/internal/formula"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/write"
)

// Write writes a formula for the terms of a sequence.
func Write(t *tower.Tower, a engine.Answer) Written { return written(t, a, nil, true) }

// Interlace writes one formula for a sequence that has an answer in each residue class, or one for all.
// The domain has the conditions of those, and is told what the formula divides by.
func Interlace(t *tower.Tower, domain engine.Answer, classes []engine.Answer) expr.Expr {
	if classes[0].Class() == nil {
		domain.Value = classes[0].Value
		return Write(t, domain).Tree
	}
	var terms []expr.Expr
	for _, a := range classes {
		w, class := write.New(t, a.Known, nil), a.Class()
		w.IsCombinatorial = true
		quotient := func(back int) expr.Expr {
			return expr.Floor.Of(formula.Div(formula.Add(class.Of.Plus(-back).Expr()), expr.NewInt(int64(class.Modulus))))
		}
		indicator := formula.Sub(quotient(class.Remainder), quotient(class.Remainder+1))
		if sign := expr.Expr(&expr.Pow{Base: expr.NewInt(-1), Exp: class.Of.Expr()}); class.Modulus == 2 {
			indicator = formula.Div(formula.Add(expr.NewInt(1), formula.Mul(expr.NewInt(int64(1-2*class.Remainder)), sign)), expr.NewInt(2))
		}
		e, _ := w.Value(a.Value)
		terms = append(terms, formula.Mul(indicator, expr.Substitute(e, map[string]expr.Expr{t.Ring.Name(a.Half().V): quotient(0)})))
	}
	return formula.Add(terms...)
}
