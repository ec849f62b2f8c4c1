package sumcheck

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/check/numeric"
	"github.com/ratsum/ratsum/internal/claim"
	"github.com/ratsum/ratsum/internal/kernel/guard"
)

const (
	seriesDigits = 30  // to which a formula must agree with a series whose tail is bounded
	limitDigits  = 15  // to which a series must agree with a partial sum
	nearEnd      = 300 // stands for infinity where powers and sequences keep the bounds near
)

// isExponential reports whether the summand has a sequence, a symbol in an
// exponent, or an index in exp, sin or their kin.
func (s Sum) isExponential() bool {
	inside := transcendental(s.Summand)
	return len(discrete(s.Summand)) > 0 || slices.ContainsFunc(s.Ranges, func(r Range) bool { return slices.Contains(inside, r.Index) })
}

// truncate puts new symbols for the bounds that are out of reach, and returns
// values for them. Those for infinity are the larger the further inside they are.
func (s Sum) truncate(ctx context.Context, f Formula) (Sum, map[string]*big.Int) {
	integers, parameters := s.symbols(f)
	taken := slices.Concat(integers, parameters, expr.Symbols(s.Summand), []string{s.generator()})
	for _, r := range s.Ranges {
		taken = append(taken, r.Index)
	}
	number := func(bound expr.Expr) *big.Int {
		if bound == nil || len(expr.Symbols(bound)) > 0 {
			return nil
		}
		return numeric.NewField(ctx, nil).Value(bound, numeric.Env{}).Rat().Num()
	}
	s.Ranges = slices.Clone(s.Ranges)
	ends, far, long := map[string]*big.Int{}, big.NewInt(1), big.NewInt(longRange)
	for i := len(s.Ranges) - 1; i >= 0; i-- {
		// The tail is negligible even when it is added for each outer index.
		if far = new(big.Int).Lsh(one, uint(256+4*far.BitLen())); s.isExponential() {
			far = big.NewInt(nearEnd)
		}
		r := &s.Ranges[i]
		from, to := number(r.From), number(r.To)
		if from != nil && to != nil && new(big.Int).Sub(to, from).Cmp(long) < 0 {
			continue
		}
		replace := func(bound *expr.Expr, value, infinity *big.Int) {
			if *bound == nil {
				value = infinity
			} else if value == nil || value.CmpAbs(long) < 0 {
				return
			}
			name := expr.Fresh("M", slices.AppendSeq(slices.Clone(taken), maps.Keys(ends)))
			if *bound, ends[name] = (&expr.Symbol{Name: name}), new(big.Int).Abs(value); value.Sign() < 0 {
				*bound = &expr.Neg{X: *bound}
			}
		}
		replace(&r.From, from, new(big.Int).Neg(far))
		replace(&r.To, to, far)
	}
	return s, ends
}

// verifyLimit compares a formula with the value of a series or else with the
// partial sums at far ends: with their terms if these show it, and otherwise
// with their verified formula.
func (s Sum) verifyLimit(ctx context.Context, f Formula, samples []Point, partial Sum, ends map[string]*big.Int, solve func([]Range) Formula) {
	if series := s.series(); series != nil && !slices.ContainsFunc(samples, func(p Point) bool { return !p.convergesTo(series, f.Expr) }) {
		return
	}
	if s.Multiplies && s.isSingleSeries() {
		if slices.ContainsFunc(samples, func(p Point) bool { return !p.hasZeroFactor(f.Expr) }) {
			cannotCheck("the factors were not shown to tend to 1")
		}
		return
	}
	var points []Point
	for _, p := range samples {
		for name, value := range ends {
			p = p.with(name, value)
		}
		points = append(points, partial.At(ctx, p.env.Symbols))
	}
	if f.isOpen() {
		cannotCheck("the partial sums have no closed form")
	}
	if s.isSingleSeries() && s.isExponential() && !slices.ContainsFunc(points, func(p Point) bool { return !p.addsUpTo(f.Expr) }) {
		return
	}
	g, err := guard.Try(func() Formula { return solve(partial.Ranges) })
	if errors.Is(err, fault.Pole) || guard.Must(g, err).isOpen() {
		cannotCheck("the partial sums have no closed form")
	}
	partial.Verify(ctx, g, solve)
	further := map[string]expr.Expr{}
	for name := range ends {
		further[name] = &expr.Mul{Factors: []expr.Expr{expr.NewInt(2), &expr.Symbol{Name: name}}}
	}
	for _, p := range points {
		switch {
		case !p.allows(g.Conditions):
			cannotCheck("that of the partial sums does not hold far out")
		case p.agree(g.Expr, f.Expr):
		case (s.isExponential() || contains(s.Summand, dividesByHarmonic)) && !p.agree(g.Expr, expr.Substitute(g.Expr, further)):
			cannotCheck("the series converges too slowly")
		default:
			guard.Raise(fault.Invalid, "the formula is not the limit of the partial sums")
		}
	}
}

func (s Sum) isSingleSeries() bool {
	return len(s.Ranges) == 1 && (s.Ranges[0].From == nil || s.Ranges[0].To == nil)
}

// dividesByHarmonic reports whether e may converge as slowly as the reciprocal of a logarithm.
func dividesByHarmonic(e expr.Expr) bool {
	switch e := e.(type) {
	case *expr.Div:
		return contains(e.Den, isHarmonic)
	case *expr.Pow:
		n, isNumber := e.Exp.(*expr.Int)
		return (!isNumber || n.Value.Sign() < 0) && contains(e.Base, isHarmonic)
	}
	return false
}

// series returns a single series, or a multiple one as a series of indefinite nested sums. It returns nil for any other sum.
func (s Sum) series() expr.Expr {
	if s.isSingleSeries() {
		return claim.Sum(s).Tree()
	}
	last := len(s.Ranges) - 1
	if s.Ranges[last].From == nil || s.Ranges[last].To != nil {
		return nil
	}
	terms := []expr.Expr{s.Summand}
	if sum, ok := s.Summand.(*expr.Add); ok {
		terms = slices.Clone(sum.Terms)
	}
	for i := range terms {
		for j, r := range s.Ranges[:last] {
			var inside, outside []expr.Expr
			for _, factor := range factors(terms[i]) {
				switch used := expr.Symbols(factor); {
				case !slices.Contains(used, r.Index):
					outside = append(outside, factor)
				case slices.ContainsFunc(s.Ranges[j+1:], func(outer Range) bool { return slices.Contains(used, outer.Index) }):
					return nil
				default:
					inside = append(inside, factor)
				}
			}
			if r.From == nil || r.To == nil {
				return nil
			}
			terms[i] = &expr.Mul{Factors: append(outside, whole(&expr.Mul{Factors: inside}, []Range{r}))}
		}
	}
	return whole(&expr.Add{Terms: terms}, s.Ranges[last:])
}

// factors returns trees whose product is e.
func factors(e expr.Expr) (all []expr.Expr) {
	switch e := e.(type) {
	case *expr.Neg:
		return append(factors(e.X), expr.NewInt(-1))
	case *expr.Mul:
		for _, factor := range e.Factors {
			all = append(all, factors(factor)...)
		}
		return all
	case *expr.Div:
		for _, divisor := range factors(e.Den) {
			all = append(all, &expr.Div{Num: expr.NewInt(1), Den: divisor})
		}
		return append(all, factors(e.Num)...)
	case *expr.Pow:
		if exponent, ok := e.Exp.(*expr.Add); ok {
			for _, term := range exponent.Terms {
				all = append(all, &expr.Pow{Base: e.Base, Exp: term})
			}
			return all
		}
	}
	return []expr.Expr{e}
}

// convergesTo reports whether the series was evaluated with a bound on its tail.
// If it was, it must agree with the formula.
func (p Point) convergesTo(series, formula expr.Expr) bool {
	agrees, err := guard.Try(func() bool {
		gap := difference(plain(series), formula)
		return numeric.Negligible(p.ctx, p.sum.traced(gap), p.sum.traced(formula), p.env, seriesDigits)
	})
	if isOutOfReach(err) || errors.Is(err, fault.Pole) { // the pole may be one that cancels
		return false
	}
	if !guard.Must(agrees, err) {
		guard.Raise(fault.Invalid, "the formula is not the limit of the partial sums at %v", p)
	}
	return true
}

// hasZeroFactor reports whether an infinite product has a 0 near its start. If it
// has, the formula must be 0.
func (p Point) hasZeroFactor(formula expr.Expr) bool {
	r := p.sum.Ranges[0]
	from, to := p.Ends(r)
	if from == nil {
		from = new(big.Int).Sub(cmp.Or(to, big.NewInt(nearEnd/2)), big.NewInt(nearEnd-1))
	}
	for i := range int64(nearEnd) {
		if p.with(r.Index, new(big.Int).Add(from, big.NewInt(i))).Test(Zero{plain(p.sum.Summand)}) == Holds {
			if !numeric.Vanishes(p.ctx, p.sum.traced(formula), p.env, places) {
				guard.Raise(fault.Invalid, "the formula is not 0 at %v, though a factor is", p)
			}
			return true
		}
	}
	return false
}

// addsUpTo reports whether the terms were added, and agree with a formula.
func (p Point) addsUpTo(formula expr.Expr) bool {
	points, ok := p.enumerate(4 * nearEnd)
	if !ok {
		return false
	}
	agrees, err := addUp(p, points, func(terms expr.Expr) bool { return p.agree(terms, formula) })
	if errors.Is(err, fault.Pole) {
		guard.Raise(fault.Invalid, "the conditions allow a pole: %v", err)
	}
	return !isOutOfReach(err) && guard.Must(agrees, err)
}

func (p Point) agree(a, b expr.Expr) bool {
	return numeric.Negligible(p.ctx, p.sum.traced(difference(a, b)), p.sum.traced(b), p.env, limitDigits)
}
