package engine

import (
	"math"
	"math/big"

	"github.com/ratsum/ratsum/summation/internal/value"
)

// wholeStep returns the least number of steps of v after which the gammas of a row have moved by integers.
func wholeStep(row value.Value, v int) int {
	step := big.NewInt(1)
	for _, a := range row.Atoms() {
		if slope, isLinear := a.Arg.Derivative(v).Rat(); a.Kind == value.Gamma && isLinear {
			step.Mul(step, new(big.Rat).SetFrac(step, slope.Denom()).Denom())
		}
	}
	if step.BitLen() > 16 {
		return math.MaxUint16
	}
	return int(step.Int64())
}

// byStrides adds a series by the residue classes of its index, in each of which a gamma such as Γ(k/2) is hypergeometric.
func (s *solver) byStrides(row value.Value, sp value.Span, step int) value.Value {
	const longestStep = 12
	if step > longestStep {
		return s.Reached("the arguments take more than %d steps of the index to move by whole numbers", longestStep)
	}
	if s.converges(withoutLimits(row, func(a value.Atom) bool { return a.Arg.Num().Derivative(sp.V).Sign() > 0 }), sp.V); s.Stopped() {
		return nil
	}
	return s.rearranged(func(c *solver) (total value.Value) {
		for i := range step {
			index := c.Ring.Var(sp.V).Mul(c.Int(step)).Add(sp.Lo.Value).Plus(i)
			total = total.Add(c.single(c.At(row, sp.V, index), sp.From(c.Int(0))))
		}
		return total
	})
}
