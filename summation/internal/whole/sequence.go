package whole

import (
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/engine"
	"github.com/ratsum/ratsum/summation/internal/formula"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/write"
)

// Write writes a formula for the terms of a sequence.
func Write(t *tower.Tower, a engine.Answer) Written { return written(t, a, nil, true) }

// nested returns the solution of the recurrence of an open sum of f in place of that sum. The sum stays if
// the solution is far longer, or if it would leave out whole progressions of the values of a parameter.
func nested(t *tower.Tower, f ring.Sum, open Written) Written {
	const longer, slack = 3, 100
	a, ok := engine.Nested(t, f, open.Answer)
	if !ok {
		return open
	}
	progressions := func(a engine.Answer) int {
		return len(slices.DeleteFunc(a.Exclusions(a.Known), func(e region.Exclusion) bool { return len(e.Over) == 0 }))
	}
	solved := written(t, a, nil, open.Writer.IsCombinatorial)
	mayBeLong := a.Value.Nesting() == 0 || open.Answer.IsAsWritten && len(a.Recurrence.Coefficients) <= 2
	if progressions(a) > progressions(open.Answer) || !mayBeLong && formula.Width(solved.Tree) > min(longer*formula.Width(open.Tree), formula.Width(open.Tree)+slack) {
		return open
	}
	return solved
}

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
