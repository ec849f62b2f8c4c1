package region

import (
	"math/big"

	"github.com/ratsum/ratsum/internal/kernel/ring"
)

// A circle says that the modulus of a polynomial is less than a radius, or else greater.
type circle struct {
	of        ring.Poly // its leading coefficient is 1
	radius    *big.Rat  // rounded so that the circle asks for no more than is meant
	isOutside bool
}

// haveDisjointCircles reports whether two of the functions are proved not to be small at once.
func (s *Scope) haveDisjointCircles(small []ring.Frac) bool {
	if len(small) < 2 {
		return false
	}
	var circles []circle
	for _, f := range small {
		a, ok := s.circleOf(f)
		if !ok {
			continue
		}
		for _, b := range circles {
			if s.areDisjoint(a, b) || s.areDisjoint(b, a) {
				return true
			}
		}
		circles = append(circles, a)
	}
	return false
}

// circleOf returns where f is small, if it is a rational number times a power of one polynomial.
func (s *Scope) circleOf(f ring.Frac) (circle, bool) {
	_, factors := f.Num().Factor()
	if factors = append(factors, f.Den()...); len(factors) != 1 {
		return circle{}, false
	}
	c, n := circle{of: factors[0].Base.DivExact(factors[0].Base.LeadingNumber()), isOutside: !f.IsPoly()}, factors[0].Exp
	if c.isOutside {
		f = f.Inv()
	}
	power, ok := c.of.Pow(n).Frac().Div(f).Rat()
	if ok {
		c.radius = roundedRoot(power.Abs(power), n, !c.isOutside)
	}
	return c, ok
}

// areDisjoint reports whether the inside of a is proved to miss b.
func (s *Scope) areDisjoint(a, b circle) bool {
	distance := a.of.Sub(b.of).Frac()
	compare := func(length *big.Rat) (sign int, known bool) {
		if x, ok := distance.Rat(); ok {
			return x.Abs(x).Cmp(length), true
		} else if length.Sign() <= 0 {
			return 0, false
		}
		return s.CompareToOne(distance.MulRat(new(big.Rat).Inv(length)))
	}
	switch {
	case a.isOutside:
		return false
	case b.isOutside:
		sign, known := compare(new(big.Rat).Sub(b.radius, a.radius))
		return known && sign <= 0
	}
	sign, known := compare(new(big.Rat).Add(a.radius, b.radius))
	return known && sign >= 0
}

// roundedRoot returns the n-th root of x > 0, exactly if that is rational.
func roundedRoot(x *big.Rat, n int, isRoundedUp bool) *big.Rat {
	const places = 32
	exponent, scale := big.NewInt(int64(n)), new(big.Int).Lsh(x.Denom(), places)
	target := new(big.Int).Exp(scale, exponent, nil)
	target.Mul(target, x.Num()).Quo(target, x.Denom())
	root, power := new(big.Int), new(big.Int)
	for bit := target.BitLen() / n; bit >= 0; bit-- {
		if power.Exp(root.SetBit(root, bit, 1), exponent, nil).Cmp(target) > 0 {
			root.SetBit(root, bit, 0)
		}
	}
	if isRoundedUp && power.Exp(root, exponent, nil).Cmp(target) < 0 {
		root.Add(root, big.NewInt(1))
	}
	return new(big.Rat).SetFrac(root, scale)
}
