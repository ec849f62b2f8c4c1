package named

import (
	"math/big"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/formula"
	"github.com/ratsum/ratsum/summation/internal/region"
)

// A constant is a function of a fraction, or else its power.
type constant struct {
	function           expr.Func
	num, den, exponent ring.Poly
}

func (tb *Table) constant(key constant, e expr.Expr) ring.Frac {
	if _, known := tb.constants[key]; !known {
		tb.constants[key] = tb.variable(e)
	}
	return tb.constants[key].Frac()
}

// variable returns one for a constant. Another sum in the same algebra may have brought it in.
func (tb *Table) variable(e expr.Expr) ring.Poly {
	for _, v := range tb.tower.Adjoined() {
		if tb.tower.IsOpaque(v) && tb.tower.Variable(v).Expr().String() == e.String() {
			return tb.tower.Ring.Var(v)
		}
	}
	return tb.tower.NewConstant(e)
}

// function returns the constant for an elementary function of y.
func (tb *Table) function(f expr.Func, y ring.Frac) ring.Frac {
	if y = tb.tower.Fold(y); y.IsZero() && (f == expr.Cos || f == expr.Cosh) {
		return tb.tower.Number(1, 1)
	} else if y.IsZero() && f != expr.Log {
		return y
	}
	if turns, ok := tb.tower.OverPi(y); ok && (f == expr.Sin || f == expr.Cos) {
		if quarters, ok := turns.Add(turns).Small(farthest); ok {
			if f == expr.Cos {
				quarters++
			}
			return tb.tower.Int([]int{0, 1, 0, -1}[quarters&3]).Frac()
		}
	}
	key := constant{f, y.Num(), tb.tower.Ring.Product(y.Den()), tb.tower.Int(0)}
	return tb.constant(key, &expr.Special{Func: f, Args: []expr.Expr{formula.Add(tb.tower.Expr(y))}})
}

// power returns the principal value of a base with a positive real part to a linear exponent.
func (tb *Table) power(s *region.Scope, base ring.Frac, exponent ring.Poly) ring.Frac {
	whole := s.IntegerPart(exponent)
	if !s.OnIntegers(exponent) {
		whole = whole.Sub(s.Ring.Rat(whole.Constant()))
	}
	power := s.Number(1, 1)
	if exponent = exponent.Sub(whole); !whole.IsZero() {
		power = tb.tower.Power(base, whole)
	}
	switch {
	case exponent.IsZero():
		return power
	case s.HasIndex(exponent):
		s.Stop("no closed form was found")
		return power
	case exponent == s.Ring.Rat(big.NewRat(1, 2)) && base.IsPoly() && !s.HasAtom(base.Num()):
		return s.Fold(power.MulPoly(s.Sqrt(base.Num())))
	}
	// A power that the summand has too must be the same variable, so that they cancel.
	for sign, b := range map[int]ring.Frac{1: base, -1: base.Inv()} {
		if !s.HasAtom(exponent) && tb.tower.HasPrincipal(b) && (sign > 0 || !tb.tower.HasPrincipal(base)) {
			return power.Mul(tb.tower.PrincipalPower(b, exponent.Mul(s.Int(sign)).Frac()))
		}
	}
	isBelow := exponent.Sign() < 0
	if isBelow {
		exponent = exponent.Neg()
	}
	key := constant{expr.Sqrt, base.Num(), s.Ring.Product(base.Den()), exponent}
	root := tb.constant(key, &expr.Pow{Base: formula.Add(s.Expr(base)), Exp: formula.Add(exponent.Expr())})
	if isBelow {
		return power.Div(root)
	}
	return power.Mul(root)
}

// root returns yⁿ for a y with yᵈ = w, which is the same for all n. The w is written without a minus sign.
func (tb *Table) root(s *region.Scope, w ring.Frac, n, d int) ring.Frac {
	if d == 2 {
		y, _ := s.SquareRoot(w)
		return y.Pow(n)
	}
	if y, ok := s.Radical(w, d); ok {
		return y.Pow(n)
	}
	return tb.power(s, w, s.Number(int64(n), int64(d)).Num())
}

// cosine returns that of π·n/d, in surds or at an angle below π/2.
func (tb *Table) cosine(n, d int) ring.Frac {
	n = (n%(2*d) + 2*d) % (2 * d)
	if n = min(n, 2*d-n); 2*n > d {
		return tb.cosine(d-n, d).Neg()
	}
	angle := tb.tower.Pi().Mul(tb.tower.Number(int64(n), int64(d)))
	if exact, ok := tb.tower.ExactWave(false, angle); ok {
		return exact
	}
	return tb.function(expr.Cos, angle)
}

// sine returns that of π·n/d.
func (tb *Table) sine(n, d int) ring.Frac { return tb.cosine(d-2*n, 2*d) }
