package casecheck

import (
	"context"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/check/numeric"
)

// rsolve checks a sequence as a sum is checked. Of a general solution it checks the dimension, and puts each part into the recurrence.
func (c *check) rsolve() {
	const first, last, places = 6, 8, 30
	if c.Expect.Dimension == nil {
		c.sum()
		return
	}
	expect("the dimension", len(c.answer.members()), c.Expect.Dimension)
	all, err := expr.ParseRecurrence(string(c.F), c.syntax)
	require(err == nil && len(all.List) == 1, "cannot read the recurrence: %v", err)
	env := numeric.Env{Symbols: map[string]*big.Rat{}, Call: c.sequence}
	for i, name := range c.answer.Parameters {
		env.Symbols[name] = big.NewRat(int64(3+2*i), 17)
	}
	image := func(y expr.Expr) expr.Expr {
		return expr.Replace(expr.NewSub(all.List[0].Left, all.List[0].Right), func(e expr.Expr) expr.Expr {
			if call, ok := e.(*expr.Call); ok && slices.Contains(all.Sequences, call.Name) {
				return expr.Substitute(y, map[string]expr.Expr{all.Index: call.Args[0]})
			}
			return nil
		})
	}
	for n := int64(first); n <= last; n++ {
		env.Symbols[all.Index] = big.NewRat(n, 1)
		for _, text := range c.answer.members() {
			y := c.read("a member of the basis", text)
			require(numeric.Vanishes(context.Background(), expr.NewSub(image(y), image(expr.NewInt(0))), env, places), "%v is no solution", y)
		}
		y := c.read("the particular solution", c.answer.Particular)
		require(numeric.Vanishes(context.Background(), image(y), env, places), "%v is no particular solution", y)
	}
}

// members returns those of a basis of solutions.
func (a answer) members() (basis []printed) {
	decode("basis", a.Basis, &basis)
	return basis
}
