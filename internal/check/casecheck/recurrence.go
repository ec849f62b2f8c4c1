package casecheck

import (
	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/check/numeric"
)

// A recurrence is that of a sum, as an answer has it.
type recurrence struct {
	In           string
	Coefficients []printed
	RHS          printed
	From         int
	Initial      []printed
}

// recurrence unrolls that of the answer as a formula, and compares it with each expected value from its start on.
func (c *check) recurrence() {
	const latestStart = 3
	r := c.answer.Recurrence
	require(r != nil, "the recurrence is missing")
	order := len(r.Coefficients) - 1
	require(order >= 0 && order <= c.Expect.Order, "the recurrence has order %d", order)
	require(len(r.Initial) >= order && r.From <= latestStart, "the recurrence does not start the sequence")
	var values []expr.Expr
	for _, initial := range r.Initial {
		values = append(values, c.read("an initial value", initial))
	}
	for _, pair := range c.Expect.Values {
		env := numeric.Env{Call: c.sequence}
		decode("expected point", pair[0], &env.Symbols)
		n := int(env.Symbols[r.In].Num().Int64())
		for len(values) <= n-r.From {
			first := len(values) - order
			at := func(text printed) expr.Expr {
				return expr.Substitute(c.read("the recurrence", text), map[string]expr.Expr{r.In: expr.NewInt(int64(r.From + first))})
			}
			rest := &expr.Add{Terms: []expr.Expr{at(r.RHS)}}
			for i, coefficient := range r.Coefficients[:order] {
				rest.Terms = append(rest.Terms, &expr.Neg{X: &expr.Mul{Factors: []expr.Expr{at(coefficient), values[first+i]}}})
			}
			values = append(values, &expr.Div{Num: rest, Den: at(r.Coefficients[order])})
		}
		if n >= r.From {
			checkValue(values[n-r.From], env, pair)
		}
	}
}

// homogeneous checks the recurrence of a formula.
func (c *check) homogeneous() {
	c.recurrence()
	require(c.read("the right side", c.answer.Recurrence.RHS).String() == "0", "the recurrence is not homogeneous")
}
