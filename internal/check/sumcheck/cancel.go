package sumcheck

import (
	"errors"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/check/numeric"
	"github.com/ratsum/ratsum/internal/kernel/guard"
)

// regularTerm returns the term or, where the summand as written divides by zero,
// its limit as the indices move while powers, sequences and functions stay. The limit
// must be the same from two directions. A factor that stays does not cancel a pole by being 0.
func (p Point) regularTerm() expr.Expr {
	if term := p.term(); !p.hasPole(term) {
		return term
	}
	staying, moving := p.apart(p.sum.Summand)
	if p.hasPole(p.indexed(staying)) {
		if mayCancel(staying, p.sum.Summand) {
			cannotCheck("the summand as written divides by zero at %v, through a function", p)
		}
		guard.Raise(fault.Pole, "the summand has a pole at %v", p)
	}
	if contains(moving, p.dividesByZeroPower) {
		cannotCheck("the summand as written divides by zero at %v, through a power or a sequence", p)
	}
	var limits [2]numeric.Number
	for i, direction := range directions {
		line, err := guard.Try(func() numeric.Function { return p.field.Along(plain(moving), p.env, p.slopes(direction)) })
		switch {
		case errors.Is(err, fault.Pole) && len(counts(p.sum.Summand)) > 0:
			guard.Raise(fault.Pole, "the summand has a pole at %v", p)
		case errors.Is(err, fault.Pole):
			cannotCheck("the summand as written divides by zero at %v, through a power, a sequence or a bound", p)
		case errors.Is(err, fault.Unsupported):
			cannotCheck("the summand as written divides by zero at %v, beside a function", p)
		}
		var finite bool
		limits[i], finite = p.field.Limit(guard.Must(line, err))
		if !finite || i > 0 && !p.field.Sub(limits[0], limits[i]).IsZero() {
			guard.Raise(fault.Pole, "the summand has a pole at %v", p)
		}
	}
	return expr.NewMul(p.indexed(staying), p.field.Expr(limits[0]))
}

// dividesByZeroPower reports whether e is a quotient whose denominator has a factor that is 0, and
// has a power or a sequence with an index. With those held, that factor could seem to cancel.
func (p Point) dividesByZeroPower(e expr.Expr) bool {
	quotient, ok := e.(*expr.Div)
	return ok && contains(quotient.Den, func(factor expr.Expr) bool {
		_, isSum := factor.(*expr.Add)
		return isSum && contains(factor, isHeld) && p.hasPole(expr.NewDiv(expr.NewInt(1), p.indexed(factor)))
	})
}

// isHeld reports whether e stays as it is while the indices move.
func isHeld(e expr.Expr) bool {
	power, isPower := e.(*expr.Pow)
	call, isCall := e.(*expr.Call)
	return isPower && len(expr.Symbols(power.Exp)) > 0 || isCall && !numeric.IsFactorial(call)
}

// isZeroWhenHeld reports whether e has a power or a sequence, and is 0 wherever the other indices move.
func (p Point) isZeroWhenHeld(e expr.Expr) bool {
	if !contains(e, isHeld) {
		return false
	}
	return decide(func() Truth {
		p.field.Value(plain(e), p.env) // a pole in it may cancel
		return truthOf(p.field.Along(plain(e), p.env, p.slopes(directions[0])).IsZero())
	}) == Holds
}

var directions = [2]int64{101, -211}

// slopes returns those of the indices along one of the directions.
func (p Point) slopes(direction int64) map[string]int64 {
	slopes, slope := map[string]int64{}, int64(1)
	for _, r := range p.sum.Ranges {
		slopes[r.Index], slope = slope, slope*direction+7
	}
	return slopes
}

// hasPole reports whether a formula is seen to have no value at the point.
func (p Point) hasPole(e expr.Expr) bool {
	_, err := guard.Try(func() numeric.Number { return p.field.Value(e, p.env) })
	if isOutOfReach(err) && p.sum.Minimal == nil {
		_, err = numeric.Evaluate(p.ctx, e, p.env, 1)
	}
	if !isOutOfReach(err) && !errors.Is(err, fault.Pole) {
		guard.Rethrow(err)
	}
	return errors.Is(err, fault.Pole)
}

// apart writes e as a product. The first part has its factors that are functions, powers or
// constants, and those above the line that are terms of sequences, factorials, sums, or 0 when these are held.
func (p Point) apart(e expr.Expr) (staying, moving expr.Expr) {
	one := expr.NewInt(1)
	switch e := e.(type) {
	case *expr.Add:
		if p.isZeroWhenHeld(e) {
			return e, one
		}
	case *expr.Sum, *expr.Product:
		if !p.hasPole(p.indexed(e)) {
			return e, one
		}
	case *expr.Special, expr.Constant:
		return e, one
	case *expr.Call:
		// With a number for its count, a binomial is a polynomial.
		if !numeric.IsFactorial(e) || len(expr.Symbols(e.Args[len(e.Args)-1])) > 0 {
			return e, one
		}
	case *expr.Neg:
		staying, moving = p.apart(e.X)
		return staying, expr.NewNeg(moving)
	case *expr.Mul:
		staying, moving = one, one
		for _, factor := range e.Factors {
			s, m := p.apart(factor)
			staying, moving = expr.NewMul(staying, s), expr.NewMul(moving, m)
		}
		return staying, moving
	case *expr.Div:
		staying, moving = p.apart(e.Num)
		if s, m := p.apart(e.Den); !contains(s, func(e expr.Expr) bool { _, ok := e.(*expr.Call); return ok }) && !p.dividesByZeroPower(e) {
			return expr.NewDiv(staying, s), expr.NewDiv(moving, m)
		}
		return staying, expr.NewDiv(moving, e.Den)
	case *expr.Pow:
		if _, isNatural := e.Exp.(*expr.Int); isNatural {
			staying, moving = p.apart(e.Base)
			return expr.NewPow(staying, e.Exp), expr.NewPow(moving, e.Exp)
		}
		if used := expr.Symbols(e.Base); !slices.ContainsFunc(p.sum.Ranges, func(r Range) bool { return slices.Contains(used, r.Index) }) {
			return e, one
		}
	}
	return one, e
}

// mayCancel reports whether the summand divides by a function such as sin, or by a call that is in the given part too.
func mayCancel(part, summand expr.Expr) bool {
	return contains(summand, func(e expr.Expr) bool {
		quotient, ok := e.(*expr.Div)
		return ok && contains(quotient.Den, func(below expr.Expr) bool {
			_, isSpecial := below.(*expr.Special)
			_, isCall := below.(*expr.Call)
			return isSpecial || isCall && contains(part, func(above expr.Expr) bool { return above.String() == below.String() })
		})
	})
}
