package casecheck

import (
	"context"
	"fmt"
	"maps"
	"slices"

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
	var initial, coefficients []expr.Expr
	for _, x := range r.Initial {
		initial = append(initial, c.read("an initial value", x))
	}
	for _, x := range append(slices.Clip(r.Coefficients), r.RHS) {
		coefficients = append(coefficients, c.read("the recurrence", x))
	}
	unrolled := map[string][]expr.Expr{} // by the values of the other symbols
	for _, pair := range c.Expect.Values {
		env := numeric.Env{Call: c.sequence}
		decode("expected point", pair[0], &env.Symbols)
		n := int(env.Symbols[r.In].Num().Int64())
		others := maps.Clone(env.Symbols)
		delete(others, r.In)
		values := unrolled[fmt.Sprint(others)]
		if values == nil {
			values = slices.Clone(initial)
		}
		for len(values) <= n-r.From {
			first := len(values) - order
			at := func(e expr.Expr) expr.Expr {
				return expr.Substitute(e, map[string]expr.Expr{r.In: expr.NewInt(int64(r.From + first))})
			}
			rest := &expr.Add{Terms: []expr.Expr{at(coefficients[order+1])}}
			for i, coefficient := range coefficients[:order] {
				rest.Terms = append(rest.Terms, &expr.Neg{X: &expr.Mul{Factors: []expr.Expr{at(coefficient), values[first+i]}}})
			}
			var next expr.Expr = &expr.Div{Num: rest, Den: at(coefficients[order])}
			if x := numeric.Fraction(context.Background(), next, env); x != nil {
				next = expr.NewRat(x)
			}
			values = append(values, next)
		}
		unrolled[fmt.Sprint(others)] = values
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
