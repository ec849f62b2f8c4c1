package interval

import (
	"math/big"
	"slices"
)

// A segment is the real numbers from lo to hi. Operations round lo down and hi up,
// to the greater precision of their operands.
type segment struct{ lo, hi *big.Float }

// largestExponent bounds the work of adding numbers of very different sizes.
const largestExponent = 1 << 24

func down(bits uint) *big.Float { return new(big.Float).SetPrec(bits).SetMode(big.ToNegativeInf) }
func up(bits uint) *big.Float   { return new(big.Float).SetPrec(bits).SetMode(big.ToPositiveInf) }

func between(lo, hi *big.Float) segment {
	for _, end := range []*big.Float{lo, hi} {
		if e := end.MantExp(nil); max(e, -e) > largestExponent {
			giveUp()
		}
	}
	return segment{lo, hi}
}

func around(x *big.Rat, bits uint) segment { return between(down(bits).SetRat(x), up(bits).SetRat(x)) }

func (x segment) bits(y segment) uint { return max(x.lo.Prec(), y.lo.Prec()) }
func (x segment) isZero() bool        { return x.lo.Sign() == 0 && x.hi.Sign() == 0 }

// sign is 0 if x holds 0.
func (x segment) sign() int { return (x.lo.Sign() + x.hi.Sign()) / 2 }

func (x segment) neg() segment { return segment{new(big.Float).Neg(x.hi), new(big.Float).Neg(x.lo)} }

// scale returns x·2ⁿ.
func (x segment) scale(n int) segment {
	return between(new(big.Float).SetMantExp(x.lo, n), new(big.Float).SetMantExp(x.hi, n))
}

// most returns the greatest modulus in x.
func (x segment) most() *big.Float {
	return slices.MaxFunc([]*big.Float{x.hi, new(big.Float).Neg(x.lo)}, (*big.Float).Cmp)
}

func (x segment) widen(by *big.Float) segment { return x.add(segment{new(big.Float).Neg(by), by}) }

func (x segment) add(y segment) segment {
	return between(down(x.bits(y)).Add(x.lo, y.lo), up(x.bits(y)).Add(x.hi, y.hi))
}

func (x segment) mul(y segment) segment {
	switch bits := x.bits(y); {
	case x.isZero():
		return x
	case y.isZero():
		return y
	case x.hi.Sign() <= 0:
		return x.neg().mul(y).neg()
	case y.hi.Sign() <= 0:
		return x.mul(y.neg()).neg()
	case x.lo.Sign() >= 0 && y.lo.Sign() >= 0:
		return between(down(bits).Mul(x.lo, y.lo), up(bits).Mul(x.hi, y.hi))
	default:
		most := up(bits).Mul(x.most(), y.most())
		return between(new(big.Float).Neg(most), most)
	}
}

func (x segment) inv() segment {
	if x.sign() == 0 {
		giveUp()
	}
	one := big.NewFloat(1)
	return between(down(x.bits(x)).Quo(one, x.hi), up(x.bits(x)).Quo(one, x.lo))
}

// sqrt is for a number that is not negative. As math/big does not promise to round roots correctly, it allows for more.
func (x segment) sqrt() segment {
	bits, lo := x.bits(x), x.lo
	if lo.Sign() <= 0 {
		lo = new(big.Float)
	}
	root := segment{down(bits).Set(new(big.Float).Sqrt(lo)), up(bits).Set(new(big.Float).Sqrt(x.hi))}
	return root.widen(new(big.Float).SetMantExp(root.hi, 8-int(bits)))
}
