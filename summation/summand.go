package summation

import (
	"context"
	"fmt"
	"slices"

	"github.com/ratsum/ratsum/algebra"
	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
)

// A Summand is a rational function, or a formula with powers and functions that
// is to be read as a sum of hypergeometric terms. The zero Summand is 0.
type Summand struct {
	rational ring.Func // if there is a term, it is 0 in the ring of the term's symbols
	term     expr.Expr // nil for a rational function
	source   string    // the text of the term, if there was one
	limits   expr.Limits
}

// RationalSummand returns f as a summand.
func RationalSummand(f algebra.RatFunc) Summand { return Summand{rational: ring.Func(f)} }

// NewSummand returns the summand that a tree stands for. Symbols that r does not
// know are parameters.
func NewSummand(ctx context.Context, r algebra.Ring, e expr.Expr) (Summand, error) {
	return guard.Try(func() Summand { return newSummand(ctx, r, guard.Must(r.Syntax().Normalize(e)), "") })
}

// ParseSummand is [NewSummand] for text, which it reads as [algebra.Ring.Parse] does.
func ParseSummand(ctx context.Context, r algebra.Ring, text string) (Summand, error) {
	return guard.Try(func() Summand {
		return newSummand(ctx, r, ring.ParseTree(text, r.Syntax(), expr.ParseSummand), text)
	})
}

func newSummand(ctx context.Context, r algebra.Ring, e expr.Expr, source string) Summand {
	base, limits := ring.Func(guard.Must(r.FromExpr(ctx, expr.NewInt(0)))).Ring(), r.Syntax().Limits
	known := base.Symbols()
	full := ring.Common(slices.DeleteFunc(expr.Symbols(e), func(name string) bool { return slices.Contains(known, name) }), base)
	if hasTerm(e) {
		refuseAmbiguousCalls(e, source)
		return Summand{full.Func(), e, source, limits}
	}
	return Summand{rational: full.Func(full.FromExpr(ctx, e, source, limits)...).ReadFrom(e)}
}

// hasTerm reports whether a formula has a function, or a free symbol in an exponent.
func hasTerm(e expr.Expr) (found bool) {
	expr.Walk(e, func(e expr.Expr) bool {
		switch e := e.(type) {
		case *expr.Call, *expr.Special:
			found = true
		case *expr.Pow:
			_, number := e.Exp.(*expr.Int)
			found = found || !number && len(expr.Symbols(e.Exp)) > 0
		case *expr.Sum:
			found = found || hasTerm(expr.Substitute(e.Body, map[string]expr.Expr{e.Index: e.From}))
			return false
		}
		return !found
	})
	return found
}

// refuseAmbiguousCalls raises an error at a(x+1), which may be meant as a product.
func refuseAmbiguousCalls(e expr.Expr, source string) {
	expr.Walk(e, func(e expr.Expr) bool {
		if call, ok := e.(*expr.Call); ok && ring.MayBeProduct(call) {
			message := fmt.Sprintf("%s(…) is no function that a hypergeometric term may have; for a product, write %[1]s*(…)", call.Name)
			guard.Rethrow(&fault.Error{Code: fault.Unsupported, Message: message, Source: source, Offset: call.Offset})
		}
		return true
	})
}

// RatFunc returns the summand as a rational function, if it is written as one.
func (f Summand) RatFunc() (algebra.RatFunc, bool) {
	if f.term != nil {
		return algebra.RatFunc{}, false
	}
	return algebra.RatFunc(f.rational), true
}

// Ring returns a ring with the variables and parameters that f was read with.
func (f Summand) Ring() algebra.Ring { return algebra.RatFunc(f.rational).Ring() }

// Expr returns the formula that f was read from or, if none is known, one for its value.
func (f Summand) Expr() expr.Expr {
	if f.term != nil {
		return f.term
	}
	return f.rational.Original()
}

// parameters returns the sorted variables of f's ring that occur in it and are not moved.
func (f Summand) parameters(moved []string) []string {
	if f.term == nil {
		return f.rational.Sum().Parameters(moved)
	}
	return slices.DeleteFunc(expr.Symbols(f.term), func(name string) bool {
		return slices.Contains(moved, name) || f.rational.Ring().Index(name) < 0
	})
}
