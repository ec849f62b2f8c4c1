package interval

import (
	"context"
	"maps"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/guard"
)

// An evaluator encloses formulas at one precision.
type evaluator struct {
	precision
	ctx     context.Context //nolint:containedctx // it lives for one call
	point   Point
	indices map[string]number
	terms   *int // that sums have taken
}

func (v evaluator) with(index string, z number) evaluator {
	indices := map[string]number{}
	maps.Copy(indices, v.indices)
	indices[index], v.indices = z, indices
	return v
}

func (v evaluator) all(formulas []expr.Expr) []number {
	values := make([]number, len(formulas))
	for i, e := range formulas {
		values[i] = v.value(e)
	}
	return values
}

func fold(values []number, total number, combine func(number, number) number) number {
	for _, z := range values {
		total = combine(total, z)
	}
	return total
}

func (v evaluator) value(e expr.Expr) number {
	guard.Check(v.ctx)
	switch e := e.(type) {
	case *expr.Int:
		return v.rat(new(big.Rat).SetInt(e.Value))
	case *expr.Symbol:
		if z, ok := v.indices[e.Name]; ok {
			return z
		} else if x := v.point.Symbols[e.Name]; x != nil {
			return v.rat(x)
		}
	case expr.Constant:
		return v.constant(e)
	case *expr.Neg:
		return v.value(e.X).neg()
	case *expr.Add:
		return fold(v.all(e.Terms), v.int(0), number.add)
	case *expr.Mul:
		return fold(v.all(e.Factors), v.int(1), number.mul)
	case *expr.Div:
		return v.value(e.Num).div(v.value(e.Den))
	case *expr.Pow:
		base, exponent := v.value(e.Base), v.value(e.Exp)
		if exponent.isInteger() {
			return base.pow(exponent.exact.Num())
		}
		return exponent.mul(base.log()).exp()
	case *expr.Special:
		return v.special(e.Func, v.all(e.Args))
	case *expr.Call:
		return v.call(e)
	case *expr.Sum:
		return fold(v.over(e), v.int(0), number.add)
	case *expr.Product:
		return fold(v.over((*expr.Sum)(e)), v.int(1), number.mul)
	case *expr.RootSum:
		sum, all := v.int(0), roots(v.ctx, v.polynomial(e.Poly, e.Index))
		for i, z := range all {
			if slices.ContainsFunc(all[:i], func(w number) bool { return !z.sub(w).isNonzero() }) {
				giveUp()
			}
			sum = sum.add(v.with(e.Index, z).value(e.Body))
		}
		return sum
	}
	return giveUp()
}

func (v evaluator) constant(c expr.Constant) number {
	switch c {
	case expr.Pi:
		return v.pi()
	case expr.EulerGamma:
		return hurwitz(1, v.int(1))
	case expr.Catalan:
		return hurwitz(2, v.int(1).over(4)).sub(hurwitz(2, v.int(3).over(4))).over(16)
	default:
		return giveUp()
	}
}

func (v evaluator) special(f expr.Func, args []number) number {
	switch f {
	case expr.Harmonic:
		s := append(args, v.int(1))[1].count(1)
		return hurwitz(s, v.int(1)).sub(hurwitz(s, args[0].plus(1)))
	case expr.Psi:
		m := args[0].count(0)
		return hurwitz(m+1, args[1]).mul(v.int(-m).rising(m)).neg()
	case expr.Zeta:
		return hurwitz(args[0].count(2), v.int(1))
	case expr.Polylog:
		return polylog(args[0].count(1), args[1])
	default:
		return elementary(f, args[0])
	}
}

func (v evaluator) call(e *expr.Call) number {
	if v.point.Term != nil && len(e.Args) == 1 {
		if term := v.point.Term(e.Name, v.value(e.Args[0]).exact); term != nil {
			return v.value(term)
		}
	}
	switch last := len(e.Args) - 1; {
	case e.Defined:
	case e.Name == "gamma" && last == 0:
		return v.value(e.Args[0]).gamma()
	case e.Name == "factorial" && last == 0:
		return v.value(e.Args[0]).plus(1).gamma()
	case e.Name == "binomial" && last == 1:
		return binomial(v.value(e.Args[0]), v.value(e.Args[1]))
	case e.Name == "pochhammer" && last == 1:
		return pochhammer(v.value(e.Args[0]), v.value(e.Args[1]))
	case e.Name == expr.HarmonicSum && last > 0:
		var indices []int
		for _, index := range v.all(e.Args[:last]) {
			indices = append(indices, index.abs().count(1)*index.re.sign())
		}
		if e.Args[last] == expr.Infinity {
			return v.harmonicSeries(indices)
		}
		return v.harmonicSum(indices, v.value(e.Args[last]).count(0))
	}
	return giveUp()
}

// over returns the terms of a sum. Conventions differ on a reversed range, so that has none here.
func (v evaluator) over(e *expr.Sum) (terms []number) {
	from := v.value(e.From)
	count := v.value(e.To).sub(from).plus(1).count(0)
	if *v.terms += count; *v.terms > mostTerms {
		giveUp()
	}
	for i := range count {
		terms = append(terms, v.with(e.Index, from.plus(i)).value(e.Body).rounded())
	}
	return terms
}

// polynomial returns the coefficients of e in x, from the constant term up.
func (v evaluator) polynomial(e expr.Expr, x string) []number {
	if !slices.Contains(expr.Symbols(e), x) {
		return []number{v.value(e)}
	}
	// addMultiple returns p + c·xⁿ·q.
	addMultiple := func(p []number, c number, n int, q []number) []number {
		for len(p) < n+len(q) {
			p = append(p, v.int(0))
		}
		for i, z := range q {
			p[n+i] = p[n+i].add(c.mul(z))
		}
		return p
	}
	var p []number
	switch e := e.(type) {
	case *expr.Symbol:
		return []number{v.int(0), v.int(1)}
	case *expr.Neg:
		return addMultiple(nil, v.int(-1), 0, v.polynomial(e.X, x))
	case *expr.Div:
		return addMultiple(nil, v.value(e.Den).inv(), 0, v.polynomial(e.Num, x))
	case *expr.Pow:
		return v.polynomial(&expr.Mul{Factors: slices.Repeat([]expr.Expr{e.Base}, v.value(e.Exp).count(0))}, x)
	case *expr.Add:
		for _, term := range e.Terms {
			p = addMultiple(p, v.int(1), 0, v.polynomial(term, x))
		}
	case *expr.Mul:
		p = []number{v.int(1)}
		for _, factor := range e.Factors {
			var product []number
			for n, c := range v.polynomial(factor, x) {
				product = addMultiple(product, c, n, p)
			}
			p = product
		}
	default:
		giveUp()
	}
	return p
}
