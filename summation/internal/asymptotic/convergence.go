package asymptotic

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// down returns the series of x. It takes each term deep enough for its errors to be negligible, as
// those below Nⁿ are, if a few attempts get there.
func (e *expander) down(x value.Value, n int, isNegligible func(Rate) bool) Series {
	const attempts, deepest = 4, 1 << 10
	var all []Series
	for _, t := range e.Expand(x, false).Collect() {
		e.depth = 0
		s := e.term(t)
		for attempt := 0; attempt < attempts && e.obstacle == ""; attempt++ {
			more := 0
			for _, r := range s.Errors {
				if power, isNumber := r.Power.Rat(); isNegligible(r) {
					continue
				} else if isNumber && e.isPowerLike(r.Kind) {
					lack, _ := e.Ring.BigInt(ring.Floor(power)).Plus(1 - n).Small(deepest)
					more = max(more, lack, 1)
				} else if attempt < 2 { // no depth brings that down, but its first terms may decide
					more = max(more, 1)
				}
			}
			if more == 0 {
				break
			}
			e.depth += more
			s = e.term(t)
		}
		all = append(all, s)
	}
	return e.add(all...).rewritten(func(c value.Value) value.Value { return e.Align(c, value.Reach) })
}

// Limit returns the constant term of x, and the coefficients of the rates that grow or oscillate.
// It reports false unless all else is seen to tend to 0.
func Limit(t *tower.Tower, x value.Value) (limit value.Value, others []value.Value, ok bool) {
	e := newExpander(t)
	s := e.down(x, 0, e.fades)
	if e.obstacle != "" || slices.ContainsFunc(s.Errors, func(r Rate) bool { return !e.fades(r) }) {
		return nil, nil, false
	}
	for _, term := range s.Terms {
		switch sign, known := e.compare(term.Rate, e.toThe(0)); {
		case !known:
			return nil, nil, false
		case term.Rate == e.toThe(0):
			limit = term.Coefficient
		case sign >= 0:
			others = append(others, term.Coefficient)
		}
	}
	return limit, others, true
}

// Leaders returns the coefficients of the terms that outweigh all others in x and in y, and the sign of the limit of log |x/y|.
// It reports false if there are no such terms, or if their quotient oscillates.
func Leaders(t *tower.Tower, x, y ring.Frac) (coefficients [2]value.Value, sign int, ok bool) {
	e := newExpander(t)
	above, hasAbove := e.leader(e.operand(x))
	below, hasBelow := e.leader(e.operand(y))
	if !hasAbove || !hasBelow || e.obstacle != "" {
		return coefficients, 0, false
	}
	sign, ok = e.compare(above.Rate, below.Rate)
	return [2]value.Value{above.Coefficient, below.Coefficient}, sign, ok && (sign != 0 || above.Rate == below.Rate)
}

// A Divergence holds the coefficients of the terms of an expansion whose sums over N diverge.
// Terms of different rates do not cancel, so the whole diverges if one of those is not 0.
type Divergence struct {
	Slow       []value.Value // of the terms that keep their sign, and do not fall faster than 1/N
	Logarithms []value.Value // of those that fall faster than 1/N, but only by too low a power of logarithms
	Others     []value.Value // of those that do not tend to 0, and oscillate or outgrow all powers
	IsComplete bool          // the whole converges if they are all 0

	// If the growth depends on parameters, the whole may be known to converge where the bases
	// are less than 1 in modulus and the margins have positive real parts.
	IsConditional bool
	Bases         []ring.Frac
	Margins       []ring.Poly
}

// converges reports whether the sum of a rate does: by Bertrand's test if it keeps its sign, and else by Dirichlet's.
func (e *expander) converges(r Rate) (converges, known bool) {
	edge := e.toThe(0)
	if r.isSteady() {
		edge.Power, edge.Logs, edge.LogLogs = e.Int(-1), e.Int(-1), e.Int(-1)
	} else if r.Base != nil && e.isPowerLike(r.Kind) && !e.IsSeenNonzero(value.Rational(e.base(r.Kind).Sub(e.Number(1, 1)))) {
		return false, false
	}
	sign, known := e.compare(r, edge)
	return known && sign < 0, known
}

// Diverging returns that of x. It is empty and incomplete if x is outside the scale. The constants may be nil.
func Diverging(t *tower.Tower, x value.Value, constants Constants) Divergence {
	e := newExpander(t)
	e.constants = constants
	converges := func(r Rate) bool { yes, _ := e.converges(r); return yes }
	s := e.down(x, -1, converges)
	if e.obstacle != "" {
		return Divergence{}
	}
	doubts := slices.DeleteFunc(slices.Clone(s.Errors), converges)
	d := Divergence{IsComplete: len(doubts) == 0}
	for _, term := range s.Terms {
		switch isSummable, known := e.converges(term.Rate); {
		case !known:
			return e.conditions(s)
		case isSummable || slices.ContainsFunc(doubts, func(r Rate) bool { return !e.isBelow(r, term.Rate) }):
		case !term.isSteady():
			d.Others = append(d.Others, term.Coefficient)
		case e.isBelow(term.Rate, e.toThe(-1)):
			d.Logarithms = append(d.Logarithms, term.Coefficient)
		default:
			d.Slow = append(d.Slow, term.Coefficient)
		}
	}
	return d
}

// conditions returns those under which all of a series converges.
func (e *expander) conditions(s Series) Divergence {
	d := Divergence{IsConditional: true}
	for _, r := range e.bounds(s) {
		margin := r.Power.Neg()
		if r.isSteady() {
			margin = margin.Plus(-1)
		}
		switch converges, known := e.converges(r); {
		case converges:
		case known || !r.Factorials.IsZero():
			return Divergence{}
		case r.Base != nil && !value.IsNumerical(e.Expr(*r.Base)):
			d.Bases = append(d.Bases, *r.Base)
		case r.Base != nil || margin.IsRational() || e.HasAtom(margin) || margin != e.ParameterPart(margin):
			return Divergence{}
		default:
			d.Margins = append(d.Margins, margin)
		}
	}
	return d
}
