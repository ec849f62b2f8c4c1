package protocol

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/summation/definite"
)

// encodeRecurrence writes that of a sum which has stayed explicit, and the steps of the proof if they were asked for.
func (c closedForm) encodeRecurrence(o *object) {
	if r, ok := c.Recurrence(); ok {
		encodeRecurrence(o, r)
	}
	if lines := c.Explanation(); lines != nil {
		o.names("explanation", lines)
	}
}

func encodeRecurrence(o *object, r definite.Recurrence) {
	o.nested("recurrence", func() {
		o.formula("in", &expr.Symbol{Name: r.In})
		list(o, "coefficients", r.Coefficients, o.formula)
		o.formulasWhere(whereRecurrent(r))("rhs", r.Right)
		o.integer("from", big.NewInt(int64(r.From)))
		list(o, "initial", r.Initial, o.formula)
	})
}

// whereRecurrent returns the condition under which the right side of a recurrence is used.
func whereRecurrent(r definite.Recurrence) []expr.Condition {
	return []expr.Condition{expr.Comparison{Left: expr.NewSymbol(r.In), Relation: expr.AtLeast, Right: expr.NewInt(int64(r.From))}}
}

func (c closedForm) describeRecurrence(p *page) {
	if r, ok := c.Recurrence(); ok {
		describeRecurrence(p, r, expr.Fresh("S", append(expr.Symbols(c.Expr()), c.Parameters()...)))
	}
}

func describeRecurrence(p *page, r definite.Recurrence, name string) {
	format := p.job.Format
	initial := make([]string, len(r.Initial))
	for i, e := range r.Initial {
		at := &expr.Call{Name: name, Args: []expr.Expr{expr.NewInt(int64(r.From + i))}, Defined: true}
		initial[i] = fmt.Sprintf("%s = %s", expr.Print(at, format), p.job.target().Print(e))
	}
	p.say("as %s(%s), for %[2]s >= %d it satisfies", name, r.In, r.From)
	p.say("  %s = %s", expr.Print(r.Left(name), format), p.job.target().Print(r.Right, whereRecurrent(r)...))
	if len(initial) > 0 {
		p.say("  with %s", strings.Join(initial, ", "))
	}
}
