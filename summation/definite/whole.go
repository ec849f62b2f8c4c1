package definite

import (
	"context"
	"errors"
	"slices"
	"sort"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/summation/internal/read"
	"github.com/ratsum/ratsum/summation/internal/whole"
	"github.com/ratsum/ratsum/summation/internal/write"
)

// Whole finds a closed form of a sum or a product that is written with its ranges, in any
// notation that [expr.ParseSum] reads.
func Whole(ctx context.Context, text string) (Result, error) { return Options{}.Whole(ctx, text) }

// Whole is the function [Whole] with options.
func (o Options) Whole(ctx context.Context, text string) (Result, error) {
	return guard.Try(func() Result {
		p := o.begin(ctx)
		pasted := p.ParseWhole(text)
		r := o.solveWhole(ctx, p, pasted.Expr)
		r.pasted = pasted
		return r
	})
}

// WholeExpr is [Options.Whole] for a tree, such as one from [expr.NewSum]. Sums may
// be nested, and may stand in a larger formula. A reversed range is empty.
func (o Options) WholeExpr(ctx context.Context, e expr.Expr) (Result, error) {
	return guard.Try(func() Result {
		p := o.begin(ctx)
		return o.solveWhole(ctx, p, p.Normalize(e))
	})
}

// Indefinite finds a G with G(index+1) − G(index) = f. It is the sum of f from a to
// index − 1, for the least a ≥ 0 from which f has no pole.
func (o Options) Indefinite(ctx context.Context, f, index string) (Result, error) {
	return guard.Try(func() Result {
		p, name := o.begin(ctx), guard.Must(expr.Name(index))
		e := p.ParseIn(f, name)
		return solveIndefinite(ctx, p, e, name)
	})
}

func (o Options) solveWhole(ctx context.Context, p read.Problem, e expr.Expr) Result {
	if call, ok := e.(*expr.Call); ok && call.Name == expr.Indefinite && len(call.Args) == 2 {
		if index, ok := call.Args[1].(*expr.Symbol); ok {
			return solveIndefinite(ctx, p, call.Args[0], index.Name)
		}
	}
	return o.solveFormula(ctx, p, e).given(e)
}

// solveFormula closes the sums and the products of a formula.
func (o Options) solveFormula(ctx context.Context, p read.Problem, e expr.Expr) Result {
	if product, ok := e.(*expr.Product); ok {
		return o.solve(ctx, p.Product(ctx, product))
	}
	e = read.Distribute(e)
	nested, isNested := p.Nested(ctx, e)
	switch {
	case isNested && len(read.OuterProducts(e)) == 0 && !nested.HasMovingRoots() && !nested.HasConstantSum():
		return o.solve(ctx, nested)
	case len(read.OuterSums(e))+len(read.OuterProducts(e)) == 0:
		guard.Raise(fault.Invalid, "a sum needs a range: give one, or write the whole sum, as in sum(1/k^2, k, 1, n)")
	}
	all := solveWidest(ctx, p.Formula(ctx, e), o.At)
	all.whole = func(ctx context.Context, values map[string]expr.Expr) Result {
		return Options{}.solveWhole(ctx, p, expr.Substitute(e, values))
	}
	return all
}

// solveTogether solves a formula with several sums.
func solveTogether(ctx context.Context, p read.Problem) Result {
	return whole.Evaluate(ctx, p, func(f whole.Formula) Result {
		r := Result{problem: &p, formula: expr.MarkDefined(f.Tree, p.Defined()), limits: f.Limits}
		r.conditions, _ = conditions(ctx, p, f.Written)
		for _, s := range f.Sums {
			if s.IsApart {
				own, _ := conditions(ctx, p, s.Written)
				r.require(own)
			}
		}
		return r
	})
}

// require adds the conditions that those of r do not imply.
func (r *Result) require(conditions []write.Condition) {
	for _, c := range conditions {
		if !slices.ContainsFunc(r.conditions, func(known write.Condition) bool { return implies(known, c) }) {
			r.conditions = slices.DeleteFunc(r.conditions, func(known write.Condition) bool { return implies(c, known) })
			r.conditions = append(r.conditions, c)
		}
	}
}

// implies reports whether a is b, or a higher lower bound for the same formula.
func implies(a, b write.Condition) bool {
	x, isComparison := a.Tree().(expr.Comparison)
	if y, ok := b.Tree().(expr.Comparison); ok && isComparison && x.Relation == expr.AtLeast && y.Relation == expr.AtLeast {
		high, isNumber := x.Right.(*expr.Int)
		if low, ok := y.Right.(*expr.Int); ok && isNumber && x.Left.String() == y.Left.String() {
			return high.Value.Cmp(low.Value) >= 0
		}
	}
	return a.Tree().String() == b.Tree().String()
}

// solveIndefinite finds the start past the last pole by doubling and bisection.
func solveIndefinite(ctx context.Context, p read.Problem, f expr.Expr, index string) Result {
	const farthest = 1 << 20
	var best Result
	var pole error
	isClear := func(from int) bool {
		r, err := guard.Try(func() Result { return solveWidest(ctx, p.UpTo(ctx, f, index, int64(from)), nil) })
		if errors.Is(err, fault.Pole) {
			pole = err
			return false
		}
		best = guard.Must(r, err).given(expr.NewSum(f, index, expr.NewInt(int64(from)), expr.NewSub(expr.NewSymbol(index), expr.NewInt(1))))
		return true
	}
	low, high := 0, 0
	for !isClear(high) {
		if high >= farthest {
			guard.Rethrow(pole)
		}
		low, high = high+1, max(1, 2*high)
	}
	sort.Search(high-low, func(i int) bool { return isClear(low + i) }) // its last success is the least
	return best
}
