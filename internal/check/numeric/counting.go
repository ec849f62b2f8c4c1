package numeric

import (
	"math/big"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
)

// The counting numbers are evaluated by their explicit sums and products (DLMF §24.6 and §26.8), the others by their definitions.
var countingArities = map[string]int{"bernoulli": 1, "bell": 1, "stirling1": 2, "stirling2": 2, "double_factorial": 1, "beta": 2, "zeta": 2}

func isCounting(e *expr.Call) bool {
	return !e.Defined && len(e.Args) > 0 && countingArities[e.Name] == len(e.Args)
}

func (w *walker[T]) counting(e *expr.Call) T {
	const largest = 5000
	gamma := func(z expr.Expr) expr.Expr { return expr.NewCall("gamma", z) }
	switch e.Name {
	case "beta":
		return w.eval(expr.NewDiv(expr.NewMul(gamma(e.Args[0]), gamma(e.Args[1])), gamma(expr.NewAdd(e.Args...))))
	case "zeta":
		return w.zeta(e, w.fraction(e.Args[0], "an order"), w.eval(e.Args[1]))
	}
	var n [2]int64
	for i, argument := range e.Args {
		x := w.fraction(argument, "an argument of "+e.Name)
		if !x.IsInt() {
			guard.Raise(fault.Invalid, "%v is undefined: an argument is not an integer%s", e, w.where())
		} else if x.Num().CmpAbs(big.NewInt(largest)) > 0 && (e.Name != "double_factorial" || x.Num().BitLen() > 30) {
			guard.Raise(fault.Limit, "%v is too far out to compute: the limit is %d", e, largest)
		}
		n[i] = x.Num().Int64()
	}
	m, two := expr.NewInt((n[0]+n[0]&1)/2), expr.NewInt(2)
	switch {
	case e.Name == "double_factorial" && n[0]&1 == 1:
		return w.eval(expr.NewMul(expr.NewPow(two, m), expr.NewCall("pochhammer", expr.NewRat(big.NewRat(1, 2)), m)))
	case n[0] < 0:
		guard.Raise(fault.Pole, "%v has no value: its first argument is negative%s", e, w.where())
	case e.Name == "double_factorial":
		return w.eval(expr.NewMul(expr.NewPow(two, m), expr.NewCall("factorial", m)))
	case e.Name == "bernoulli":
		if int64(len(w.bernoullis)) <= n[0] {
			w.bernoullis = Bernoulli(int(min(2*n[0]+1, largest)))
		}
		return w.rational(w.bernoullis[n[0]])
	case e.Name == "bell":
		return w.rational(w.partitions(n[0], n[0], true))
	case n[1] < 0 || n[1] > n[0]:
		return w.integer(0)
	case e.Name == "stirling2":
		return w.rational(w.partitions(n[0], n[1], false))
	}
	return w.rational(new(big.Rat).SetInt(w.fallingFactorial(n[0])[n[1]]))
}

// partitions returns the number of those of n things into k parts, or with all into at most k. It is Σ jⁿ/j!·(−1)ⁱ/i! over i + j = k or i + j ≤ k.
func (w *walker[T]) partitions(n, k int64, all bool) *big.Rat {
	sum, binomial, weight := new(big.Int), big.NewInt(1), big.NewInt(1)
	for i := int64(0); i <= k; i++ {
		guard.Check(w.ctx)
		term := new(big.Int).Exp(big.NewInt(k-i), big.NewInt(n), nil)
		sum.Add(sum, term.Mul(term.Mul(term, binomial), weight))
		binomial.Quo(binomial.Mul(binomial, big.NewInt(k-i)), big.NewInt(i+1))
		if sign := big.NewInt(2*(i&1) - 1); all { // the weight is then the number of derangements
			weight.Add(weight.Mul(weight, big.NewInt(i+1)), sign)
		} else {
			weight = sign
		}
	}
	return new(big.Rat).SetInt(sum.Quo(sum, new(big.Int).MulRange(1, k)))
}

// fallingFactorial returns the coefficients of x·(x − 1)⋯(x − n + 1), from the constant term up.
func (w *walker[T]) fallingFactorial(n int64) []*big.Int {
	if w.falling == nil || int64(len(w.falling)) > n+1 {
		w.falling = []*big.Int{big.NewInt(1)}
	}
	for root := int64(len(w.falling)) - 1; root < n; root++ {
		guard.Check(w.ctx)
		product := append([]*big.Int{new(big.Int)}, w.falling...)
		for i, c := range w.falling {
			product[i] = new(big.Int).Sub(product[i], new(big.Int).Mul(c, big.NewInt(root)))
		}
		w.falling = product
	}
	return w.falling
}
