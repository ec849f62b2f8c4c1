package read

import (
	"context"
	"errors"
	"maps"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/check/sumcheck"
	"github.com/ratsum/ratsum/internal/kernel/guard"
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
	p.Written.Summand = p.withoutZeroBases(ctx, p.Written.Summand)
	return p
}

// withoutZeroBases rewrites the powers of 0 in a single sum between numbers, since a tower has no such
// base. For m ≥ 0, 0^m is binomial(0, m). Where it is the same in the whole range, or has a pole, one exponent stands for all.
func (p Problem) withoutZeroBases(ctx context.Context, e expr.Expr) expr.Expr {
	if len(p.Written.Ranges) != 1 || p.Written.Ranges[0].From == nil || p.Written.Ranges[0].To == nil || p.Written.Multiplies {
		return e
	}
	r := p.Written.Ranges[0]
	at := func(e, index expr.Expr) *big.Rat {
		if e = expr.Substitute(e, map[string]expr.Expr{r.Index: index}); !value.IsNumerical(e) {
			return nil
		}
		return p.Written.At(ctx, nil).Exact(e)
	}
	return expr.Replace(e, func(e expr.Expr) expr.Expr {
		switch e := e.(type) {
		case *expr.Sum, *expr.Product, *expr.RootSum:
			return e
		case *expr.Pow:
			if !slices.Contains(expr.Symbols(e.Exp), r.Index) || len(expr.Symbols(e.Base)) > 0 {
				return nil
			}
			base, least, most := at(e.Base, r.From), at(e.Exp, r.From), at(e.Exp, r.To)
			if base == nil || base.Sign() != 0 || least == nil || most == nil {
				return nil
			}
			if least.Cmp(most) > 0 {
				least, most = most, least
			}
			switch length := at(expr.NewSub(r.To, r.From), r.From); {
			case length != nil && length.Sign() < 0: // there are no terms
				return expr.NewInt(1)
			case least.Sign() != 0 || most.Sign() == 0:
				return &expr.Pow{Base: e.Base, Exp: expr.NewInt(int64(least.Sign()))}
			case p.sequences["binomial"] == nil:
				return expr.NewCall("binomial", expr.NewInt(0), e.Exp)
			}
		}
		return nil
	})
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
	p.Written.Ranges = []sumcheck.Range{{Index: r.Index, From: nothing, To: nothing}}
	return p
}
