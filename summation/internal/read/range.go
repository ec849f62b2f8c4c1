package read

import (
	"context"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/claim"
	"github.com/ratsum/ratsum/internal/kernel/guard"
)

// A Range is the text of the integers From ≤ Index ≤ To.
type Range struct{ Index, From, To string }

// ReadRanges sets the ranges, innermost first, and declares their symbols to the parser.
func (p *Problem) ReadRanges(ctx context.Context, over []Range) {
	checkRangeCount(len(over))
	ranges := make([]claim.Range, len(over))
	// The indices are not declared as variables, so that n may run up to N.
	syntax := expr.Options{Symbols: slices.Clone(p.syntax.Symbols), Limits: p.syntax.Limits}
	for i, r := range over {
		ranges[i].Index = guard.Must(expr.Name(r.Index))
		syntax.Symbols = append(syntax.Symbols, ranges[i].Index)
	}
	p.declareIndices(ranges)
	for i, r := range over {
		ranges[i].From, ranges[i].To = guard.Must(expr.Parse(r.From, syntax)), guard.Must(expr.Parse(r.To, syntax))
		p.addRange(ctx, ranges[i], r.From, r.To)
	}
	p.syntax.Symbols = without(append(p.syntax.Symbols, p.Integers()...), p.syntax.Variables)
}

// setRanges is ReadRanges for the trees of ranges, which are part of the source.
func (p *Problem) setRanges(ctx context.Context, ranges []claim.Range) {
	p.declareIndices(ranges)
	for _, r := range ranges {
		p.addRange(ctx, r, p.source, p.source)
	}
}

func checkRangeCount(n int) {
	const mostRanges = 8
	if n == 0 {
		guard.Raise(fault.Invalid, "a sum needs a range")
	}
	if n > mostRanges {
		guard.Raise(fault.Limit, "there are %d ranges, and the most is %d", n, mostRanges)
	}
}

func (p *Problem) declareIndices(ranges []claim.Range) {
	for _, r := range ranges {
		if slices.Contains(p.syntax.Variables, r.Index) {
			guard.Raise(fault.Invalid, "there are two ranges for %s", r.Index)
		}
		if slices.Contains(p.field.Symbols(), r.Index) {
			guard.Raise(fault.Invalid, "%s cannot be both an algebraic number and an index", r.Index)
		}
		p.syntax.Variables = append(p.syntax.Variables, r.Index)
	}
}

// addRange sets the next range, whose bounds come from the given texts.
func (p *Problem) addRange(ctx context.Context, r claim.Range, fromText, toText string) {
	i := len(p.Written.Ranges)
	from, fromSign := p.readBound(ctx, r.From, fromText, i)
	to, toSign := p.readBound(ctx, r.To, toText, i)
	if fromSign > 0 || toSign < 0 {
		guard.Raise(fault.Invalid, "the range %s = %v..%v is reversed: -inf can only be a lower bound, and inf an upper one", r.Index, r.From, r.To)
	}
	p.Written.Ranges = append(p.Written.Ranges, claim.Range{Index: r.Index, From: from, To: to})
}

// readBound checks a bound of the i-th range. It returns its tree, or else the sign of an infinite one.
func (p *Problem) readBound(ctx context.Context, e expr.Expr, text string, i int) (bound expr.Expr, infinite int) {
	if e == expr.Infinity {
		return nil, 1
	}
	if negated, ok := e.(*expr.Neg); ok && negated.X == expr.Infinity {
		return nil, -1
	}
	used := expr.Symbols(e)
	if !p.isLeftForLater(ctx, e) {
		used = expr.Symbols(p.linearBound(ctx, e, text, false).Expr())
	}
	for _, name := range used {
		if slices.Contains(p.syntax.Variables[:i+1], name) {
			guard.Raise(fault.Invalid, "a bound of %s uses %s, which is not the index of a range around it: the innermost range comes first", p.syntax.Variables[i], name)
		}
	}
	// A symbol that cancels, as in n-n+3, is none of the sum's and gets no value.
	cancelled := map[string]expr.Expr{}
	for _, name := range without(p.Free(e), used) {
		cancelled[name] = expr.NewInt(1009 + int64(len(cancelled)))
	}
	return expr.Substitute(e, cancelled), 0
}
