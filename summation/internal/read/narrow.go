package read

import (
	"context"
	"errors"
	"maps"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/claim"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/interval"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// Put returns the problem with formulas for some free symbols, in the summand, the
// bounds and the definitions.
func (p Problem) Put(ctx context.Context, values map[string]expr.Expr) Problem {
	p.Written.Summand, p.source = expr.Substitute(p.Written.Summand, values), ""
	p.Written.Ranges = slices.Clone(p.Written.Ranges)
	for i := range p.Written.Ranges {
		for _, bound := range []*expr.Expr{&p.Written.Ranges[i].From, &p.Written.Ranges[i].To} {
			if *bound != nil {
				*bound = expr.Substitute(*bound, values)
			}
		}
	}
	p.sequences, p.Written.Sequences = maps.Clone(p.sequences), maps.Clone(p.Written.Sequences)
	p.redefine(ctx, p.Written.Summand, values, map[string]bool{})
	return p
}

// withoutZeroBases rewrites the powers of 0 in a single sum, since a tower has no such base. The exponent is
// least at one end of the range. If it is 0 there, the power is binomial(0, m) at a distance m from
// that end. Otherwise it is 0 throughout or has a pole, and one exponent stands for all.
func (p Problem) withoutZeroBases(ctx context.Context, e expr.Expr) expr.Expr {
	if len(p.Written.Ranges) != 1 || p.Written.Multiplies {
		return e
	}
	r := p.Written.Ranges[0]
	k := expr.NewSymbol(r.Index)
	at := func(e, index expr.Expr) expr.Expr { return expr.Substitute(e, map[string]expr.Expr{r.Index: index}) }
	return expr.Replace(e, func(e expr.Expr) expr.Expr {
		switch e := e.(type) {
		case *expr.Sum, *expr.Product, *expr.RootSum:
			return e
		case *expr.Pow:
			if !slices.Contains(expr.Symbols(e.Exp), r.Index) || len(expr.Symbols(e.Base)) > 0 {
				return nil
			}
			if base := p.constant(ctx, e.Base); base == nil || base.Sign() != 0 {
				return nil
			}
			if r.From != nil && r.To != nil {
				if length := p.constant(ctx, expr.NewSub(r.To, r.From)); length != nil && length.Sign() < 0 {
					return expr.NewInt(1) // there are no terms
				}
			}
			slope := p.constant(ctx, expr.NewSub(at(e.Exp, expr.NewAdd(k, expr.NewInt(1))), e.Exp))
			if slope == nil {
				return nil
			}
			end, least := r.From, big.NewRat(-1, 1)
			if slope.Sign() < 0 {
				end = r.To
			}
			if slope.Sign() == 0 {
				least = p.constant(ctx, e.Exp)
			} else if end != nil {
				least = p.constant(ctx, at(e.Exp, end))
			}
			switch {
			case least == nil:
			case least.Sign() < 0:
				guard.Raise(fault.Pole, "the summand has a pole where the exponent of %v is negative", e)
			case least.Sign() > 0 || slope.Sign() == 0:
				return &expr.Pow{Base: e.Base, Exp: expr.NewInt(int64(least.Sign()))}
			case p.sequences["binomial"] == nil:
				return expr.NewCall("binomial", expr.NewInt(0), expr.NewMul(expr.NewInt(int64(slope.Sign())), expr.NewSub(k, end)))
			}
		}
		return nil
	})
}

// constant returns the value of e if that is seen to be a fraction, and otherwise nil. Its symbols may cancel.
func (p Problem) constant(ctx context.Context, e expr.Expr) *big.Rat {
	if value.IsNumerical(e) {
		return interval.Fraction(ctx, e)
	}
	r := p.field.With(p.Free(e)...)
	f, err := guard.Try(func() ring.Frac { return r.FromExpr(ctx, e, "", p.syntax.Limits).Join(r) })
	if errors.Is(err, fault.Unsupported) || !guard.Must(f, err).IsPoly() {
		return nil
	}
	if x, isNumber := f.Num().Rat(); isNumber {
		return x
	}
	return nil
}

// redefine puts the values into the sequences that e needs, other than those already seen.
func (p *Problem) redefine(ctx context.Context, e expr.Expr, values map[string]expr.Expr, seen map[string]bool) {
	for _, call := range p.definedCalls(e) {
		if seen[call.Name] {
			continue
		}
		seen[call.Name] = true
		written, own := p.Written.Sequences[call.Name], maps.Clone(values)
		delete(own, written.Index)
		if !slices.ContainsFunc(p.sequences.parameters(call), func(name string) bool { return own[name] != nil }) {
			continue
		}
		for _, v := range own {
			if slices.Contains(expr.Symbols(v), written.Index) {
				guard.Raise(fault.Unsupported, "%v cannot be put into the recurrence of %s, whose index is %s", v, call.Name, written.Index)
			}
		}
		var equations []equation
		for _, zero := range append(slices.Clone(written.Initial), written.Recurrence) {
			p.redefine(ctx, zero, values, seen)
			zero = expr.Substitute(zero, own)
			equations = append(equations, equation{text: zero.String() + " = 0", zero: zero, calls: p.definedCalls(zero)})
		}
		_, err := guard.Try(func() bool { p.defineOne(ctx, call.Name, equations); return true })
		if errors.Is(err, fault.Invalid) { // its order may have fallen, while its later terms exist
			guard.Raise(fault.Unsupported, "the definition of %s degenerates at these values: %v", call.Name, err)
		}
		guard.Rethrow(err)
	}
}

// definedCalls returns the terms of the user's sequences in e.
func (p Problem) definedCalls(e expr.Expr) (calls []*expr.Call) {
	expr.Walk(e, func(e expr.Expr) bool {
		if call, ok := e.(*expr.Call); ok && p.sequences[call.Name] != nil {
			calls = append(calls, call)
		}
		return true
	})
	return calls
}

// Term returns a single sum with only its term at one index. The bounds keep their symbols.
func (p Problem) Term(at expr.Expr) Problem {
	r := p.Written.Ranges[0]
	nothing := &expr.Mul{Factors: []expr.Expr{expr.NewInt(0)}}
	for _, name := range p.Integers() {
		nothing.Factors = append(nothing.Factors, &expr.Symbol{Name: name})
	}
	// The index stays in sight, so that sin(k·x) is still looked into.
	at = &expr.Add{Terms: []expr.Expr{at, &expr.Mul{Factors: []expr.Expr{expr.NewInt(0), &expr.Symbol{Name: r.Index}}}}}
	p.Written.Summand = expr.Substitute(p.Written.Summand, map[string]expr.Expr{r.Index: at})
	p.Written.Ranges = []claim.Range{{Index: r.Index, From: nothing, To: nothing}}
	return p
}
