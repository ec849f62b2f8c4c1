package read

import (
	"context"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/claim"
)

// This file is about bounds such as n² and 2ⁿ. The sum is solved with a new symbol for each.

// A Linearised problem has such symbols.
type Linearised struct {
	Problem
	Values map[string]expr.Expr // of the new symbols
	Needs  []expr.Expr          // these must be ≥ 0 for the values to be integers
}

// Linearise returns the problem with a symbol for each nonlinear bound that has no index, if there is one.
func (p Problem) Linearise(ctx context.Context) (Linearised, bool) {
	l, taken := Linearised{Problem: p, Values: map[string]expr.Expr{}}, []string(nil)
	l.Written.Ranges = slices.Clone(p.Written.Ranges)
	for i := range l.Written.Ranges {
		for _, bound := range []*expr.Expr{&l.Written.Ranges[i].From, &l.Written.Ranges[i].To} {
			*bound = p.replaceNonlinear(ctx, *bound, func(e expr.Expr, needs []expr.Expr) expr.Expr {
				if hasAny(e, p.syntax.Variables) {
					return e
				}
				for name, value := range l.Values {
					if value.String() == e.String() {
						return expr.NewSymbol(name)
					}
				}
				name := expr.Fresh("N", slices.Concat(taken, p.Taken(), p.syntax.Variables))
				l.Values[name], l.Needs, taken = e, append(l.Needs, needs...), append(taken, name)
				return expr.NewSymbol(name)
			})
		}
	}
	if len(l.Values) == 0 {
		return l, false
	}
	l.counts = without(p.Integers(), without(p.Integers(), expr.Symbols(l.Written.Tree())))
	return l, true
}

// Rows returns the sum over the ranges up to the last whose bound is nonlinear in an index, and the other ranges.
func (p Problem) Rows(ctx context.Context) (row Problem, outer []claim.Range, ok bool) {
	for i, r := range slices.Backward(p.Written.Ranges) {
		for _, bound := range []expr.Expr{r.From, r.To} {
			p.replaceNonlinear(ctx, bound, func(e expr.Expr, _ []expr.Expr) expr.Expr {
				ok = ok || hasAny(e, p.syntax.Variables)
				return e
			})
		}
		if ok {
			row = p.With(p.Written.Summand, p.Written.Ranges[:i+1])
			row.counts = slices.DeleteFunc(slices.Concat(p.Integers(), p.syntax.Variables[i+1:]), func(name string) bool {
				return !hasAny(row.Written.Tree(), []string{name})
			})
			return row, p.Written.Ranges[i+1:], true
		}
	}
	return p, nil, false
}

// replaceNonlinear replaces a bound, or the arguments of its min and max, that are integers but not linear.
func (p Problem) replaceNonlinear(ctx context.Context, bound expr.Expr, by func(e expr.Expr, needs []expr.Expr) expr.Expr) expr.Expr {
	if bound == nil || Degree(bound) <= 1 && !p.isFinelyRounded(ctx, bound) {
		return bound
	}
	if call, ok := bound.(*expr.Call); ok && expr.IsPiecewise(call) && (call.Name == expr.Min || call.Name == expr.Max) {
		args := make([]expr.Expr, len(call.Args))
		for i, arg := range call.Args {
			args[i] = p.replaceNonlinear(ctx, arg, by)
		}
		return expr.NewCall(call.Name, args...)
	}
	if x, ok := p.Polynomial(ctx, p.Forms(p.Free(bound)...), bound); ok && x.Raw().TotalDegree() <= 1 {
		return bound
	}
	if needs, ok := p.integral(ctx, bound); ok && (len(expr.Symbols(bound)) > 0 || !isRational(bound)) {
		return by(bound, needs)
	}
	return bound
}

// isFinelyRounded reports whether a bound without an index would need more residue classes than are worth printing.
func (p Problem) isFinelyRounded(ctx context.Context, bound expr.Expr) bool {
	const mostClasses = 12
	if !isRounded(bound) || hasAny(bound, p.syntax.Variables) {
		return false
	}
	x, ok := p.Polynomial(ctx, p.Forms(p.Free(bound)...), rounding(bound).Args[0])
	return ok && !x.IsRational() && x.Sub(x.Ring().Rat(x.Constant())).Raw().Content().Denom().Cmp(big.NewInt(mostClasses)) > 0
}

// integral reports whether e is an integer at all integers where some further formulas are ≥ 0, and returns those.
func (p Problem) integral(ctx context.Context, e expr.Expr) (needs []expr.Expr, ok bool) {
	all := func(operands []expr.Expr, further ...expr.Expr) ([]expr.Expr, bool) {
		for _, operand := range operands {
			more, ok := p.integral(ctx, operand)
			if further = append(further, more...); !ok {
				return nil, false
			}
		}
		return further, true
	}
	if x, ok := p.Polynomial(ctx, p.Forms(p.Free(e)...), e); ok {
		return nil, x.IsIntegerValued()
	}
	switch e := e.(type) {
	case *expr.Neg:
		return p.integral(ctx, e.X)
	case *expr.Add:
		return all(e.Terms)
	case *expr.Mul:
		return all(e.Factors)
	case *expr.Pow:
		return all([]expr.Expr{e.Base, e.Exp}, e.Exp)
	case *expr.Special:
		if e.Func == expr.Abs {
			return all(e.Args)
		}
		expr.Walk(e, func(e expr.Expr) bool { // what is rounded must be real
			if f, ok := e.(*expr.Special); ok && (f.Func == expr.Sqrt || f.Func == expr.Log) && len(expr.Symbols(f)) > 0 {
				needs = append(needs, f.Args[0])
			}
			return true
		})
		return needs, e == rounding(e)
	case *expr.Call:
		switch {
		case p.sequences[e.Name] != nil:
		case e.Name == "factorial":
			return all(e.Args, e.Args...)
		case slices.Contains([]string{"binomial", "F", "L", "fibonacci", "lucas", expr.Min, expr.Max, expr.Mod}, e.Name):
			return all(e.Args)
		}
	}
	return nil, false
}

// isLeftForLater reports whether a bound is cut into cells or gets a symbol, before the sum is read.
func (p Problem) isLeftForLater(ctx context.Context, bound expr.Expr) bool {
	isNonlinear := false
	rest := p.replaceNonlinear(ctx, bound, func(expr.Expr, []expr.Expr) expr.Expr {
		isNonlinear = true
		return expr.NewInt(0)
	})
	return Degree(rest) <= 1 && (isNonlinear || HasChoice(bound) && !isRounded(bound))
}
