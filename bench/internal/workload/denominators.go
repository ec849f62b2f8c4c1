package workload

import (
	"encoding/json"
	"errors"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/flint"
)

// minVars is the number of variables of the yardstick's ring, unless a problem
// has more. FLINT's speed depends a little on it, so it is the same for all.
const minVars = 3

// Denominators returns the polynomials whose factoring defines F: those that
// stand below a fraction bar or under a negative power in a summand, as they
// are written. A product or power that is written out counts as its factors.
//
// They are built from the parse trees by FLINT alone, so that no change to the
// solver can move the yardstick. A line that cannot be read contributes none.
func (w Workload) Denominators() []flint.Poly {
	var c collector
	for _, line := range w.Lines {
		var request struct {
			F    string
			Form []string
		}
		if json.Unmarshal(line, &request) != nil {
			continue
		}
		var trees []expr.Expr
		for _, text := range append(request.Form, request.F) {
			if tree, err := expr.Parse(text, expr.Options{}); err == nil {
				trees = append(trees, tree)
			}
		}
		all := &expr.Add{Terms: trees}
		c.symbols = expr.Symbols(all)
		c.search(all)
	}
	return c.found
}

type collector struct {
	symbols []string // of the current line, sorted
	found   []flint.Poly
}

// search collects the denominators within e.
func (c *collector) search(e expr.Expr) {
	expr.Walk(e, func(e expr.Expr) bool {
		switch e := e.(type) {
		case *expr.Div:
			c.search(e.Num)
			c.denominator(e.Den)
			return false
		case *expr.Pow:
			if n, ok := integer(e.Exp); ok && n < 0 {
				c.denominator(e.Base)
				return false
			}
		}
		return true
	})
}

func (c *collector) denominator(e expr.Expr) {
	switch e := e.(type) {
	case *expr.Neg:
		c.denominator(e.X)
	case *expr.Pow:
		c.denominator(e.Base)
	case *expr.Mul:
		for _, factor := range e.Factors {
			c.denominator(factor)
		}
	default:
		if p, err := c.poly(e); err != nil {
			c.search(e)
		} else if !p.IsConstant() {
			c.found = append(c.found, p)
		}
	}
}

func integer(e expr.Expr) (n int, ok bool) {
	switch e := e.(type) {
	case *expr.Neg:
		n, ok = integer(e.X)
		return -n, ok
	case *expr.Int:
		return int(e.Value.Int64()), e.Value.IsInt64()
	}
	return 0, false
}

var errNoPolynomial = errors.New("not a polynomial")

func (c *collector) poly(e expr.Expr) (flint.Poly, error) {
	vars := max(minVars, len(c.symbols))
	switch e := e.(type) {
	case *expr.Int:
		return flint.Constant(vars, new(big.Rat).SetInt(e.Value))
	case *expr.Symbol:
		if v := slices.Index(c.symbols, e.Name); v >= 0 {
			exponents, b := make([]int, vars), flint.NewBuilder(vars)
			exponents[v] = 1
			b.Add(big.NewInt(1), exponents)
			return b.Poly()
		}
	case *expr.Neg:
		p, err := c.poly(e.X)
		return p.Neg(), err
	case *expr.Add:
		return c.fold(e.Terms, flint.Poly.Add)
	case *expr.Mul:
		return c.fold(e.Factors, flint.Poly.Mul)
	case *expr.Div:
		return c.fold([]expr.Expr{e.Num, e.Den}, flint.Poly.DivExact)
	case *expr.Pow:
		if n, ok := integer(e.Exp); ok {
			p, err := c.poly(e.Base)
			if err != nil {
				return p, err
			}
			return p.Pow(n)
		}
	}
	return flint.Poly{}, errNoPolynomial
}

// fold joins operands by halves, which keeps a long sum from costing its square.
func (c *collector) fold(operands []expr.Expr, join func(p, q flint.Poly) (flint.Poly, error)) (flint.Poly, error) {
	switch len(operands) {
	case 0:
		return flint.Poly{}, errNoPolynomial
	case 1:
		return c.poly(operands[0])
	}
	half := len(operands) / 2
	p, err := c.fold(operands[:half], join)
	if err != nil {
		return p, err
	}
	q, err := c.fold(operands[half:], join)
	if err != nil {
		return q, err
	}
	return join(p, q)
}
