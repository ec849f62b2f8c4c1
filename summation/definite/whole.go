package definite

import (
	"context"
	"errors"
	"slices"
	"sort"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/summation/internal/formula"
	"github.com/ratsum/ratsum/summation/internal/read"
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
	var parts []expr.Expr
	for _, product := range read.OuterProducts(e) {
		parts = append(parts, product)
	}
	hasProducts := len(parts) > 0
	nested, isNested := p.Nested(ctx, e)
	switch isNested = isNested && !hasProducts; {
	case isNested && nested.HasMovingRoots():
		return leaveOpen(ctx, nested)
	case isNested && !nested.HasConstantSum():
		return o.solve(ctx, nested)
	case isNested:
		parts = read.ConstantSums(e)
	default:
		for _, s := range read.OuterSums(e) {
			parts = append(parts, s)
		}
	}
	if len(parts) == 0 {
		guard.Raise(fault.Invalid, "a sum needs a range: give one, or write the whole sum, as in sum(1/k^2, k, 1, n)")
	}
	// Each sum is closed by itself, and the formula around them is then collected.
	var all Result
	var integers []string
	closed := map[expr.Expr]expr.Expr{}
	for _, s := range parts {
		r := Options{}.solveWhole(ctx, p, s)
		closed[s], integers = r.Expr(), append(integers, r.problem.Integers()...)
		all.require(r)
	}
	all.formula = expr.Replace(e, func(e expr.Expr) expr.Expr { return closed[e] })
	if hasProducts {
		all.formula = formula.Mul(all.formula)
	} else {
		around := p.Single(ctx, all.formula, nil)
		if isNested {
			around, _ = p.Nested(ctx, all.formula)
			integers = append(integers, around.Integers()...)
		}
		collected := solve(ctx, around)
		all.require(collected)
		all.formula = collected.formula
	}
	written := p.Single(ctx, e, integers)
	all.problem = &written
	all.whole = func(ctx context.Context, values map[string]expr.Expr) Result {
		return Options{}.solveWhole(ctx, p, expr.Substitute(e, values))
	}
	return all
}

// leaveOpen returns a sum as it was written, where its range is not reversed. Answers
// have such sums, so they are read although nothing closes them.
func leaveOpen(ctx context.Context, p read.Problem) Result {
	ranges := p.Written.Ranges
	if len(ranges) > 1 || ranges[0].From == nil || ranges[0].To == nil || p.HasRounding() {
		guard.Raise(fault.Unsupported, "a sum over roots that depends on an index is only read inside one sum with linear bounds: give the sum that it came from")
	}
	terms := p
	terms.Written.Summand = expr.NewInt(1)
	count := solve(ctx, terms)
	p.Written.Integers = p.Integers()
	r := Result{problem: &p, conditions: count.conditions}
	if count.String() != "0" {
		r.formula = expr.MarkDefined(p.Written.Tree(), p.Defined())
	}
	return r
}

// require adds the conditions of another result that those of r do not imply, and the limits that it has reached.
func (r *Result) require(other Result) {
	for _, limit := range other.Limits() {
		if !slices.Contains(r.limits, limit) {
			r.limits = append(r.limits, limit)
		}
	}
	for _, c := range other.conditions {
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
