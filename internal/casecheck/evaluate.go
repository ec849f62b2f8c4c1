package casecheck

import (
	"math/big"

	"github.com/ratsum/ratsum/algebra/expr"
)

// Sums of up to shortSum terms are always added up, and none beyond longSum.
var shortSum, longSum = big.NewInt(1000), big.NewInt(100_000)

// eval returns the value of a rational expression, which may hold finite sums.
func (p point) eval(e expr.Expr) dual {
	switch e := e.(type) {
	case *expr.Int:
		return p.number(e.Value)
	case *expr.Symbol:
		return p.get(name(e.Name))
	case *expr.Neg:
		return p.sub(p.small(0), p.eval(e.X))
	case *expr.Add:
		return p.fold(p.small(0), e.Terms, p.add)
	case *expr.Mul:
		return p.fold(p.small(1), e.Factors, p.mul)
	case *expr.Div:
		return p.div(p.eval(e.Num), p.eval(e.Den))
	case *expr.Pow:
		return p.pow(p.eval(e.Base), p.lift(p.eval(e.Exp)))
	case *expr.Sum:
		from, count := p.extent(e)
		require(count.Sign() >= 0, "a sum runs backwards")
		require(count.Cmp(longSum) <= 0, "a sum of %v terms is too long to check", count)
		total := p.small(0)
		for i := range count.Int64() {
			total = p.add(total, p.term(e, from, big.NewInt(i)))
		}
		return total
	}
	require(false, "%v is not rational", e)
	return dual{}
}

func (p point) fold(total dual, operands []expr.Expr, join func(a, b dual) dual) dual {
	for _, operand := range operands {
		total = join(total, p.eval(operand))
	}
	return total
}

// extent returns the first index of a sum and its number of terms.
func (p point) extent(s *expr.Sum) (from dual, count *big.Int) {
	from = p.eval(s.From)
	return from, p.lift(p.add(p.sub(p.eval(s.To), from), p.small(1)))
}

// term returns the body of a sum at the index from + i.
func (p point) term(s *expr.Sum, from dual, i *big.Int) dual {
	return p.with(name(s.Index), p.add(from, p.number(i))).eval(s.Body)
}

// difference returns c·g(q) − g(p), where q is the image of p under an operator.
//
// A certificate may hold a sum too long to add up. If the operator takes each
// of its terms to the next, which a random index shows, only the ends are left.
func (p point) difference(g expr.Expr, c dual, q point) dual {
	switch g := g.(type) {
	case *expr.Neg:
		return p.sub(p.small(0), p.difference(g.X, c, q))
	case *expr.Add:
		total := p.small(0)
		for _, term := range g.Terms {
			total = p.add(total, p.difference(term, c, q))
		}
		return total
	case *expr.Sum:
		from, count := p.extent(g)
		if count.Cmp(shortSum) <= 0 || !q.eval(g.From).equal(from) || !q.eval(g.To).equal(p.eval(g.To)) {
			break
		}
		if i := p.random(8); p.mul(c, q.term(g, from, i)).equal(p.term(g, from, new(big.Int).Add(i, one))) {
			return p.sub(p.term(g, from, count), p.term(g, from, zero))
		}
	}
	return p.sub(p.mul(c, q.eval(g)), p.eval(g))
}

// derivative returns the derivative of g in v.
func (p point) derivative(g expr.Expr, v name) dual {
	return p.number(p.with(v, dual{p.get(v).value, one}).eval(g).slope)
}

// proportional reports whether a(p)/b(p) stays the same when the variables change.
func (p point) proportional(a, b func(point) dual, variables []name) bool {
	q := p
	for _, v := range variables {
		q = q.shifted(v, p.random(16))
	}
	return a(p).value.Sign() != 0 && b(p).value.Sign() != 0 && p.mul(a(p), b(q)).equal(p.mul(a(q), b(p)))
}

func function(e expr.Expr) func(point) dual { return func(p point) dual { return p.eval(e) } }

// independent reports whether functions are algebraically independent, which
// is when their Jacobian matrix has full rank.
func (p point) independent(functions []expr.Expr, variables []name) bool {
	type pivotRow struct {
		entries []dual
		pivot   int
	}
	var echelon []pivotRow
	for _, g := range functions {
		row := pivotRow{pivot: -1}
		for _, v := range variables {
			row.entries = append(row.entries, p.derivative(g, v))
		}
		for _, above := range echelon {
			factor := p.div(row.entries[above.pivot], above.entries[above.pivot])
			for j, entry := range above.entries {
				row.entries[j] = p.sub(row.entries[j], p.mul(factor, entry))
			}
		}
		for j, entry := range row.entries {
			if entry.value.Sign() != 0 {
				row.pivot = j
			}
		}
		if row.pivot < 0 {
			return false
		}
		echelon = append(echelon, row)
	}
	return true
}
