package protocol

import (
	"context"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/summation/definite"
)

// expansions are those of a formula, if they were asked for.
type expansions []definite.Expansion

func (j *job) expand(asymptotic func(context.Context, int) ([]definite.Expansion, error)) expansions {
	if j.Asymptotic == nil {
		return nil
	}
	return guard.Must(asymptotic(j.ctx, int(*j.Asymptotic)))
}

// whereLarge returns the condition under which an expansion is printed.
func whereLarge(x definite.Expansion) expr.Condition {
	return expr.Comparison{Left: expr.NewSymbol(x.In), Relation: expr.AtLeast, Right: expr.NewInt(3)}
}

func (all expansions) encodeExpansions(o *object) {
	encode := func(x definite.Expansion) {
		formula := o.formulasWhere([]expr.Condition{whereLarge(x)})
		formula("expansion", x.Terms)
		if formula("error_term", x.Error); len(x.Conditions) > 0 {
			list(o, "expansion_conditions", x.Conditions, func(key string, c expr.Condition) { o.text(key, c.String()) })
		}
	}
	if len(all) > 0 {
		o.text("expansion_in", all[0].In)
		encode(all[0])
	}
	if len(all) > 1 {
		list(o, "other_expansions", all[1:], func(key string, x definite.Expansion) { o.nested(key, func() { encode(x) }) })
	}
}

func (all expansions) describeExpansions(p *page) {
	for _, x := range all {
		target, condition := p.job.target(), ""
		terms := target.Print(x.Terms, whereLarge(x))
		if rest := "O(" + target.Print(x.Error, whereLarge(x)) + ")"; x.Error.String() != "0" {
			terms += " + " + rest
		}
		if len(all) > 1 && len(x.Conditions) > 0 {
			condition = " with " + expr.PrintConditions(x.Conditions, expr.Text)
		}
		p.say("as %s -> inf%s: %s", x.In, condition, terms)
	}
}
