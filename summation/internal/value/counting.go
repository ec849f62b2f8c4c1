package value

import (
	"math/big"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/summation/internal/interval"
	"github.com/ratsum/ratsum/summation/internal/polygamma"
)

// tabulated returns the value of a known function at small numbers if that is seen to be a fraction, and otherwise nil.
func (g *Algebra) tabulated(c Call) *big.Rat {
	const largest = 200
	n := make([]int, len(c.Args))
	for i, z := range c.Args {
		var isSmall bool
		if n[i], isSmall = z.Small(largest); !isSmall {
			return nil
		}
	}
	call, isCall := c.Function.(*expr.Call)
	special, isSpecial := c.Function.(*expr.Special)
	switch {
	case isSpecial && len(n) == 1 && n[0] == 0:
		zero, one := new(big.Rat), big.NewRat(1, 1)
		return map[expr.Func]*big.Rat{
			expr.Exp: one, expr.Cos: one, expr.Cosh: one, expr.Sin: zero, expr.Sinh: zero, expr.Tan: zero, expr.Tanh: zero, expr.Asin: zero, expr.Atan: zero, expr.Atanh: zero,
		}[special.Func]
	case !isCall || call.Defined || n[0] < 0:
	case call.Name == "bernoulli" && n[0] == 1:
		return big.NewRat(-1, 2)
	case call.Name == "bernoulli":
		return polygamma.Bernoulli(n[0])[n[0]]
	case call.Name == "bell":
		sum := new(big.Int)
		for _, x := range stirlingRow(n[0], true) {
			sum.Add(sum, x)
		}
		return new(big.Rat).SetInt(sum)
	case call.Name == "stirling1" || call.Name == "stirling2":
		if n[1] < 0 || n[1] > n[0] {
			return new(big.Rat)
		}
		return new(big.Rat).SetInt(stirlingRow(n[0], call.Name == "stirling2")[n[1]])
	}
	return interval.Fraction(g.Ctx, g.CallExpr(&c, g.Expr))
}

// stirlingRow returns Stirling's numbers for n and k = 0, …, n. Those of the first kind have their signs.
func stirlingRow(n int, isSecondKind bool) []*big.Int {
	row := []*big.Int{big.NewInt(1)}
	for m := range n {
		row = append(row, new(big.Int))
		for k := m + 1; k >= 0; k-- {
			weight := -m
			if isSecondKind {
				weight = k
			}
			if row[k].Mul(row[k], big.NewInt(int64(weight))); k > 0 {
				row[k].Add(row[k], row[k-1])
			}
		}
	}
	return row
}
