package ore

import (
	"context"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/modular"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/dependence"
)

// sharpened returns a singularity with closer bounds on the growth of a hypergeometric solution. One that
// only the other solutions bring into a common multiple is then seen to be none.
//
// The recurrence is run across the steps, forwards and backwards, on power series at α + ε. That is done
// modulo a prime, where such a solution stays one and keeps its growth (Cluzeau and van Hoeij).
func (l Operator) sharpened(ctx context.Context, c singularity) singularity {
	const widest, attempts = 2000, 20
	width, ok := c.width(widest)
	for i := 0; ok && i < attempts; i++ {
		at := l.ring().Places(i)[0]
		if rows := l.expansions(ctx, at, c, width); rows != nil {
			precision, forwards := c.most-c.least, leastOrder(ctx, at.Field, rows)
			slices.Reverse(rows)
			for _, row := range rows {
				slices.Reverse(row)
			}
			c.least, c.most = c.least+min(forwards, precision), c.most-min(leastOrder(ctx, at.Field, rows), precision)
			break
		}
	}
	return c
}

// expansions returns the coefficients of l as power series, at each point from which the recurrence reaches
// across a step. It returns nil if the place has no root α, or if it gives the outer coefficients further zeros.
func (l Operator) expansions(ctx context.Context, at ring.Place, c singularity, width int) (rows [][]modular.Poly) {
	f, order := at.Field, l.Order()
	point := append(f.Point(l.ring().Vars(), 0), at.Root)
	image := func(p ring.Poly) modular.Poly {
		coefficients := make(modular.Poly, p.Degree(l.N)+1)
		for _, t := range p.Coefficients(l.N) {
			var ok bool
			if coefficients[t.Exp], ok = dependence.ValueOf(f, t.Base, point); !ok {
				point = nil
				return nil
			}
		}
		return coefficients
	}
	var images []modular.Poly
	for _, x := range append(slices.Clone(l.C), c.factor(l.N, new(big.Int).Add(c.steps[0].at, big.NewInt(int64(1-order)))).Frac()) {
		if images = append(images, image(x.Num())); point == nil {
			return nil
		}
	}
	first := images[order+1]
	if len(first.Trim()) < len(first) {
		return nil
	}
	roots := f.Roots(f.Monic(first))
	if len(roots) == 0 {
		return nil
	}
	falls, rises := 0, 0
	for i := range width + order {
		guard.Check(ctx)
		row := make([]modular.Poly, order+1)
		for j := range row {
			row[j] = taylor(f, images[j], f.Add(roots[0], f.Elem(uint64(i))), c.most-c.least+1)
		}
		rows, falls, rises = append(rows, row), falls+valuation(row[order]), rises+valuation(row[0])
	}
	if falls != -c.least || rises != c.most {
		return nil
	}
	return rows
}

// taylor returns the first coefficients of p(x + ε).
func taylor(f modular.Field, p modular.Poly, x modular.Elem, count int) modular.Poly {
	series := make(modular.Poly, count)
	for _, a := range slices.Backward(p) {
		for k := count - 1; k > 0; k-- {
			series[k] = f.Add(f.Mul(series[k], x), series[k-1])
		}
		series[0] = f.Add(f.Mul(series[0], x), a)
	}
	return series
}

// valuation returns the order of a power series, or its length if it is 0 so far.
func valuation(series modular.Poly) int {
	if i := slices.IndexFunc(series, func(a modular.Elem) bool { return a != 0 }); i >= 0 {
		return i
	}
	return len(series)
}

// leastOrder multiplies the companion matrices of some rows of coefficients, each times its last one. It returns the least order of an entry.
func leastOrder(ctx context.Context, f modular.Field, rows [][]modular.Poly) int {
	order, precision := len(rows[0])-1, len(rows[0][0])
	addProduct := func(sum, a, b modular.Poly) modular.Poly {
		for k, x := range a {
			f.AddMul(sum[k:], x, b[:precision-k])
		}
		return sum
	}
	least := precision
	for j := range order {
		state := make([]modular.Poly, order)
		for k := range state {
			state[k] = make(modular.Poly, precision)
		}
		state[j][0] = f.Elem(1)
		for _, row := range rows {
			guard.Check(ctx)
			next := make(modular.Poly, precision)
			for k, x := range state {
				addProduct(next, x, row[k])
				state[k] = addProduct(make(modular.Poly, precision), x, row[order])
			}
			f.Scale(next, f.Sub(0, f.Elem(1)))
			state = append(state[1:], next)
		}
		for _, x := range state {
			least = min(least, valuation(x))
		}
	}
	return least
}
