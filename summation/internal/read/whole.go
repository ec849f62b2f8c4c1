package read

import (
	"context"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/claim"
	"github.com/ratsum/ratsum/internal/kernel/guard"
)

// ParseWhole returns the tree of a text that has its own sums.
func (p *Problem) ParseWhole(text string) (pasted expr.Pasted) {
	p.parse(text, func(text string, options expr.Options) (_ expr.Expr, err error) {
		pasted, err = expr.ParsePasted(text, options)
		return pasted.Expr, err
	})
	return pasted
}

// Nested returns the problem of a formula that is one sum, with sums as factors
// of its summand and with constant factors. It reports whether e is that.
func (p Problem) Nested(ctx context.Context, e expr.Expr) (Problem, bool) {
	if len(OuterSums(e)) != 1 {
		return p, false
	}
	n := nesting{original: map[string]string{}, taken: p.names(e)}
	summand := n.pull(e)
	if len(n.ranges) == 0 {
		return p, false
	}
	for i, r := range n.ranges {
		for _, inner := range n.ranges[i+1:] {
			if name := n.original[inner.Index]; slices.Contains(expr.Symbols(e), name) && slices.Contains(expr.Symbols(expr.NewAdd(r.From, r.To)), name) {
				guard.Raise(fault.Invalid, "a bound of %s uses %s, which is the index of a sum inside it: exchange the ranges, or rename one", n.original[r.Index], name)
			}
		}
	}
	slices.Reverse(n.ranges)
	p.Written.Summand = summand
	p.setRanges(ctx, n.ranges)
	return p, true
}

// names returns those that an index in e must not have.
func (p Problem) names(e expr.Expr) []string {
	return slices.Concat(expr.Symbols(e), p.field.Symbols(), p.sequences.parameters(e), p.reserved)
}

// OuterSums returns the sums of e that are in no other.
func OuterSums(e expr.Expr) (sums []*expr.Sum) {
	expr.Walk(e, func(e expr.Expr) bool {
		switch e := e.(type) {
		case nil:
			guard.Raise(fault.Invalid, "a formula is missing")
		case *expr.Sum:
			sums = append(sums, e)
			return false
		case *expr.Product, *expr.RootSum:
			return false
		}
		return true
	})
	return sums
}

// OuterProducts returns the products of e that are in no sum and no other product.
func OuterProducts(e expr.Expr) (products []*expr.Product) {
	expr.Walk(e, func(e expr.Expr) bool {
		switch e := e.(type) {
		case *expr.Product:
			products = append(products, e)
			return false
		case *expr.Sum, *expr.RootSum:
			return false
		}
		return true
	})
	return products
}

// HasMovingRoots reports whether the summand has a sum over roots that depends on an index.
func (p Problem) HasMovingRoots() (found bool) {
	expr.Walk(p.Written.Summand, func(e expr.Expr) bool {
		if _, ok := e.(*expr.RootSum); ok && hasAny(e, p.syntax.Variables) {
			found = true
		}
		return !found
	})
	return found
}

func hasAny(e expr.Expr, names []string) bool {
	return slices.ContainsFunc(expr.Symbols(e), func(name string) bool { return slices.Contains(names, name) })
}

// HasConstantSum reports whether the summand has a sum or a product that is free of the
// indices, as one in a divisor may be. A sum between two numbers does not count, as its terms are added.
func (p Problem) HasConstantSum() bool {
	return slices.ContainsFunc(constantSums(p.Written.Summand, p.syntax.Variables), func(e expr.Expr) bool {
		s, isSum := e.(*expr.Sum)
		return !isSum || s.To == expr.Infinity || len(expr.Symbols(expr.NewAdd(s.From, s.To))) > 0
	})
}

// constantSums returns the sums and products in e that are free of the indices around them.
func constantSums(e expr.Expr, indices []string) (found []expr.Expr) {
	isConstant := func(e expr.Expr) bool { return len(indices) > 0 && !hasAny(e, indices) }
	expr.Walk(e, func(e expr.Expr) bool {
		switch e := e.(type) {
		case *expr.Sum:
			if isConstant(e) {
				found = append(found, e)
			} else {
				found = append(found, constantSums(e.Body, append(slices.Clip(indices), e.Index))...)
			}
		case *expr.Product:
			if isConstant(e) {
				found = append(found, e)
			}
		case *expr.RootSum:
		default:
			return true
		}
		return false
	})
	return found
}

// Product returns the problem of a product.
func (p Problem) Product(ctx context.Context, e *expr.Product) Problem {
	n := nesting{original: map[string]string{}, taken: p.names(e)}
	p.Written.Multiplies = true
	for isProduct := true; isProduct; e, isProduct = p.Written.Summand.(*expr.Product) {
		p.Written.Summand = n.open((*expr.Sum)(e))
	}
	slices.Reverse(n.ranges)
	p.setRanges(ctx, n.ranges)
	return p
}

// Distribute splits each finite outer sum whose summand has sums among its terms,
// so that those become sums of their own. If they are all indefinite ones, the terms stay together, where they may telescope.
func Distribute(e expr.Expr) expr.Expr {
	return expr.Replace(e, func(e expr.Expr) expr.Expr {
		s, ok := e.(*expr.Sum)
		if !ok {
			return nil
		}
		body, ok := s.Body.(*expr.Add)
		if lowest, negative := s.From.(*expr.Neg); !ok || s.To == expr.Infinity || negative && lowest.X == expr.Infinity {
			return s
		}
		if inner := OuterSums(body); len(inner) > 0 && !slices.ContainsFunc(inner, func(x *expr.Sum) bool { return !isIndefinite(x, s.Index) }) {
			return s
		}
		var plain, sums []expr.Expr
		for _, term := range body.Terms {
			if len(OuterSums(term)) == 0 {
				plain = append(plain, term)
			} else {
				sums = append(sums, expr.NewSum(term, s.Index, s.From, s.To))
			}
		}
		if len(plain) > 0 || len(sums) == 0 {
			sums = append(sums, expr.NewSum(expr.NewAdd(plain...), s.Index, s.From, s.To))
		}
		return expr.NewAdd(sums...)
	})
}

// isIndefinite reports whether an index moves only the bounds of a finite sum.
func isIndefinite(s *expr.Sum, index string) bool {
	return s.To != expr.Infinity && !isMinusInfinity(s.From) && hasAny(s, []string{index}) && (s.Index == index || !hasAny(s.Body, []string{index}))
}

// A nesting collects the ranges of the sums that are factors of a formula, outermost first.
type nesting struct {
	taken    []string
	ranges   []claim.Range
	original map[string]string // the name that each index was written with
}

// pull returns e with each such sum replaced by its summand. An index is renamed
// if its name has another use.
func (n *nesting) pull(e expr.Expr) expr.Expr {
	switch e := e.(type) {
	case *expr.Sum:
		return n.pull(n.open(e))
	case *expr.Neg:
		return expr.NewNeg(n.pull(e.X))
	case *expr.Div:
		return &expr.Div{Num: n.pull(e.Num), Den: e.Den, Offset: e.Offset}
	case *expr.Mul:
		factors := make([]expr.Expr, len(e.Factors))
		for i, factor := range e.Factors {
			factors[i] = n.pull(factor)
		}
		return expr.NewMul(factors...)
	case *expr.Pow:
		// Inside a sum, the square of another is a double sum.
		m, ok := e.Exp.(*expr.Int)
		if ok && len(n.ranges) > 0 && len(OuterSums(e.Base)) > 0 && m.Value != nil && m.Value.Sign() > 0 && m.Value.BitLen() <= 3 {
			return n.pull(expr.NewMul(slices.Repeat([]expr.Expr{e.Base}, int(m.Value.Int64()))...))
		}
	}
	return e
}

// open adds the range of a sum, and returns its summand.
func (n *nesting) open(e *expr.Sum) expr.Expr {
	index, body := expr.Fresh(e.Index, n.taken), e.Body
	if index != e.Index {
		index = expr.Fresh(e.Index, slices.Concat(n.taken, expr.Symbols(body)))
		body = expr.Substitute(body, map[string]expr.Expr{e.Index: expr.NewSymbol(index)})
	}
	n.taken, n.ranges = append(n.taken, index), append(n.ranges, claim.Range{Index: index, From: e.From, To: e.To})
	n.original[index] = e.Index
	checkRangeCount(len(n.ranges))
	return body
}

// UpTo returns the problem of adding f from a number up to index − 1.
func (p Problem) UpTo(ctx context.Context, f expr.Expr, index string, from expr.Expr) Problem {
	running := expr.Fresh("j", append(p.names(f), index))
	body := expr.Substitute(f, map[string]expr.Expr{index: expr.NewSymbol(running)})
	q, _ := p.Nested(ctx, expr.NewSum(body, running, from, expr.NewSub(expr.NewSymbol(index), expr.NewInt(1))))
	return q
}

// ParseIn returns the tree of a summand in the given index.
func (p *Problem) ParseIn(text, index string) expr.Expr {
	q := *p
	q.syntax.Variables, p.source = []string{index}, text
	return q.parse(text, expr.ParseSummand)
}
