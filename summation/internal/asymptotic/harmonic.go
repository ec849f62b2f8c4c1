package asymptotic

import (
	"maps"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/summation/internal/multizeta"
	"github.com/ratsum/ratsum/summation/internal/polygamma"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A rationalSeries is one in z with rational coefficients. Its logarithm is L = log z + γ.
type rationalSeries map[Rate]*big.Rat

func (s rationalSeries) add(r Rate, c *big.Rat, num, den int) {
	sum := new(big.Rat).Mul(c, big.NewRat(int64(num), int64(den)))
	if known := s[r]; known != nil {
		sum.Add(sum, known)
	}
	if s[r] = sum; sum.Sign() == 0 {
		delete(s, r)
	}
}

// derivative leaves the signs alone, and drops what falls faster than 1/z^order.
func (s rationalSeries) derivative(order int) rationalSeries {
	d := rationalSeries{}
	for r, c := range s {
		if r.Power > -order {
			d.add(Rate{r.Power - 1, r.Logs, r.Alternates}, c, r.Power, 1)
			d.add(Rate{r.Power - 1, r.Logs - 1, r.Alternates}, c, r.Logs, 1)
		}
	}
	return d
}

// sum returns the G without a constant term for which G(z) − G(z − 1) = s, up to 1/z^order.
// That is the formula of Euler and Maclaurin, and that of Boole for the terms that alternate.
func (s rationalSeries) sum(order int, bernoulli []*big.Rat) rationalSeries {
	total := rationalSeries{}
	for r, c := range s {
		switch {
		case r.Alternates || r.Power+1 < -order:
		case r.Power == -1:
			total.add(Rate{Logs: r.Logs + 1}, c, 1, r.Logs+1)
		default: // integration by parts
			for logs := r.Logs; logs >= 0; logs-- {
				total.add(Rate{Power: r.Power + 1, Logs: logs}, c, 1, r.Power+1)
				c = new(big.Rat).Mul(c, big.NewRat(int64(-logs), int64(r.Power+1)))
			}
		}
	}
	for n, factorial := 1, big.NewInt(1); len(s) > 0 && n <= order; n, s = n+1, s.derivative(order) {
		plain := new(big.Rat).Quo(bernoulli[n], new(big.Rat).SetInt(factorial.Mul(factorial, big.NewInt(int64(n)))))
		if n == 1 {
			plain.Abs(plain)
		}
		alternating := new(big.Rat).Mul(plain, new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(n))))
		weights := map[bool]*big.Rat{false: plain, true: alternating.Sub(alternating, plain)}
		for r, c := range s {
			if r.Power >= -order {
				total.add(r, new(big.Rat).Mul(c, weights[r.Alternates]), 1, 1)
			}
		}
	}
	return total
}

// expandHarmonic returns the asymptotic series of a harmonic sum up to 1/z^order, given that of
// L = log z + γ. Each tail of the word brings in its value at infinity, which the indices before it sum.
func expandHarmonic(g *value.Algebra, a value.Atom, order int, l value.Value) (expansion value.Value) {
	indices, bernoulli := a.Word.Indices(), polygamma.Bernoulli(order+1)
	logs := []value.Value{value.Rational(g.Number(1, 1))}
	for cut := range len(indices) + 1 {
		s := rationalSeries{{}: big.NewRat(1, 1)}
		for _, index := range slices.Backward(indices[:cut]) {
			guard.Check(g.Ctx)
			terms := rationalSeries{}
			for r, c := range s {
				terms[Rate{r.Power - max(index, -index), r.Logs, r.Alternates != (index < 0)}] = c
			}
			s = terms.sum(order, bernoulli)
		}
		var x value.Value
		for _, r := range slices.SortedFunc(maps.Keys(s), Rate.compare) {
			for len(logs) <= r.Logs {
				logs = append(logs, logs[len(logs)-1].Mul(l).Collect())
			}
			c := a.Arg.Pow(r.Power).MulRat(s[r])
			if r.Alternates {
				c = c.Mul(g.Sign(a.Arg.Num()))
			}
			x = append(x, logs[r.Logs].Scale(c)...)
		}
		if cut < len(indices) && len(x) > 0 {
			x = x.Mul(g.Constants(multizeta.AtInfinity(g.Ctx, indices[cut:]...)))
		}
		expansion = append(expansion, x...)
	}
	return expansion.Collect()
}
