package sumcheck

import (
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

// verifyReading checks that the summand and the ranges mean what the parsed tree does. Moving factors into
// a sum and joining sums are right for any sets of indices, so a few indices stand for each range, however long.
func (s Sum) verifyReading(parsed expr.Expr, samples []Point) {
	read := claim.Sum(s).Tree()
	if parsed.String() == read.String() {
		return
	}
	for _, p := range samples {
		for _, name := range expr.Symbols(parsed) {
			if p.env.Symbols[name] == nil && name != s.generator() { // it cancels in a bound
				p = p.with(name, one)
			}
		}
		// A singularity that cancels is avoided by moving the indices.
		agreesAt := func(shift int64) bool {
			agrees, err := guard.Try(func() bool {
				return numeric.Vanishes(p.ctx, s.traced(difference(p.unrolled(parsed, shift), p.unrolled(read, shift))), p.env, places)
			})
			if !errors.Is(err, fault.Pole) && !guard.Must(agrees, err) {
				guard.Raise(fault.Invalid, "the sum that was solved differs from that which was given at %v", p)
			}
			return agrees
		}
		// Each shift is tried, as the first terms may be 0 in both.
		if len(slices.DeleteFunc([]int64{0, 1, 5, -7, 23}, func(shift int64) bool { return !agreesAt(shift) })) == 0 {
			cannotCheck("the sum as written divides by zero at %v", p)
		}
	}
}

// unrolled returns e with the terms at a few indices, moved by a shift, in place of each sum and product.
func (p Point) unrolled(e expr.Expr, shift int64) expr.Expr {
	return expr.Replace(e, func(e expr.Expr) expr.Expr {
		s, multiplies := iterated(e)
		if s == nil {
			return nil
		}
		var terms []expr.Expr
		for _, k := range p.fewIndices(s) {
			at := &expr.Int{Value: new(big.Int).Add(k, big.NewInt(shift))}
			terms = append(terms, p.unrolled(expr.Substitute(s.Body, map[string]expr.Expr{s.Index: at}), shift))
		}
		if multiplies {
			return &expr.Mul{Factors: terms}
		}
		return &expr.Add{Terms: terms}
	})
}

// fewIndices returns up to two indices of a range, which depend on both of its ends.
func (p Point) fewIndices(s *expr.Sum) []*big.Int {
	const farthest = 7
	finite := func(bound expr.Expr) expr.Expr {
		if contains(bound, func(e expr.Expr) bool { return e == expr.Infinity }) {
			return nil
		}
		return bound
	}
	from, to := p.Ends(Range{Index: s.Index, From: finite(s.From), To: finite(s.To)})
	switch {
	case from == nil && to == nil:
		return []*big.Int{big.NewInt(-1), big.NewInt(2)}
	case from == nil:
		return []*big.Int{to, new(big.Int).Sub(to, one)}
	case to == nil:
		return []*big.Int{from, new(big.Int).Add(from, big.NewInt(farthest+1))}
	case from.Cmp(to) > 0:
		return nil
	case from.Cmp(to) == 0:
		return []*big.Int{from}
	}
	gap := new(big.Int).Sub(to, from)
	return []*big.Int{from, gap.Add(gap.Add(gap.Mod(gap, big.NewInt(farthest)), one), from)}
}

// Put returns the sum with formulas for some of its free symbols, in the summand, the bounds and the definitions.
func (s Sum) Put(values map[string]expr.Expr) Sum {
	put := func(e expr.Expr) expr.Expr { return expr.Substitute(e, values) }
	s.Summand, s.Ranges, s.Sequences = put(s.Summand), slices.Clone(s.Ranges), maps.Clone(s.Sequences)
	for i, r := range s.Ranges {
		s.Ranges[i].From, s.Ranges[i].To = put(r.From), put(r.To)
	}
	for name, q := range s.Sequences {
		if q.IsUnknown {
			continue
		}
		// A sum binds the index of the recurrence, so that it is renamed if need be.
		equations, _ := iterated(put(expr.NewSum(&expr.Add{Terms: append([]expr.Expr{q.Recurrence}, q.Initial...)}, q.Index, nil, nil)))
		if all, ok := equations.Body.(*expr.Add); ok {
			s.Sequences[name] = Sequence{Recurrence: all.Terms[0], Index: equations.Index, Initial: all.Terms[1:], IsOneSided: q.IsOneSided}
		}
	}
	return s
}
