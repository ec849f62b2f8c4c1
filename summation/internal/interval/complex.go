package interval

import "math/big"

// A number lies in a rectangle of the complex plane. A fraction is also kept as such.
type number struct {
	re, im segment
	exact  *big.Rat
}

// A precision is the bits of the ends of segments.
type precision uint

func (p precision) rat(x *big.Rat) number {
	zero := new(big.Float).SetPrec(uint(p))
	return number{around(x, uint(p)), segment{zero, zero}, x}
}

func (p precision) int(n int) number      { return p.rat(big.NewRat(int64(n), 1)) }
func (p precision) real(x segment) number { return number{re: x, im: p.int(0).im} }

func (z number) precision() precision { return precision(z.re.bits(z.im)) }
func (z number) isNonzero() bool      { return z.re.sign() != 0 || z.im.sign() != 0 }

// rounded forgets the fraction, which would only grow in a series.
func (z number) rounded() number { return number{re: z.re, im: z.im} }

func (z number) timesI() number      { return number{re: z.im.neg(), im: z.re} }
func (z number) sub(w number) number { return z.add(w.neg()) }
func (z number) div(w number) number { return z.mul(w.inv()) }
func (z number) plus(n int) number   { return z.add(z.precision().int(n)) }
func (z number) times(n int) number  { return z.mul(z.precision().int(n)) }
func (z number) over(n int) number   { return z.div(z.precision().int(n)) }
func (z number) scale(n int) number  { return number{re: z.re.scale(n), im: z.im.scale(n)} }
func (z number) conjugate() number   { return number{z.re, z.im.neg(), z.exact} }

func (z number) neg() number {
	if z.exact != nil {
		return z.precision().rat(new(big.Rat).Neg(z.exact))
	}
	return number{re: z.re.neg(), im: z.im.neg()}
}

func (z number) add(w number) number {
	if z.exact != nil && w.exact != nil {
		return z.precision().rat(new(big.Rat).Add(z.exact, w.exact))
	}
	return number{re: z.re.add(w.re), im: z.im.add(w.im)}
}

func (z number) mul(w number) number {
	if z.exact != nil && w.exact != nil {
		return z.precision().rat(new(big.Rat).Mul(z.exact, w.exact))
	}
	return number{re: z.re.mul(w.re).add(z.im.mul(w.im).neg()), im: z.re.mul(w.im).add(z.im.mul(w.re))}
}

func (z number) norm() segment { return z.re.mul(z.re).add(z.im.mul(z.im)) }

func (z number) inv() number {
	if z.exact != nil && z.exact.Sign() != 0 {
		return z.precision().rat(new(big.Rat).Inv(z.exact))
	}
	scale := z.norm().inv()
	return number{re: z.re.mul(scale), im: z.im.mul(scale).neg()}
}

func (z number) abs() number {
	if z.exact != nil {
		return z.precision().rat(new(big.Rat).Abs(z.exact))
	}
	return z.precision().real(z.norm().sqrt())
}

// size returns an n for which the modulus of z is below 2ⁿ.
func (z number) size() int {
	most := up(8).Add(z.re.most(), z.im.most())
	if most.Sign() == 0 {
		return -largestExponent
	}
	return most.MantExp(nil)
}

// within adds an error of at most the modulus of another number. If that is real, so is the error.
func (z number) within(by number) number {
	most := by.abs().re.hi
	if by.im.isZero() {
		return number{re: z.re.widen(most), im: z.im}
	}
	return number{re: z.re.widen(most), im: z.im.widen(most)}
}

// pow returns zⁿ. A long fraction is rounded.
func (z number) pow(n *big.Int) number {
	const longest = 1 << 14
	if n.Sign() < 0 {
		return z.inv().pow(new(big.Int).Neg(n))
	}
	power := z.precision().int(1)
	for i := n.BitLen() - 1; i >= 0; i-- {
		if power = power.mul(power); n.Bit(i) == 1 {
			power = power.mul(z)
		}
		if power.exact != nil && power.exact.Num().BitLen()+power.exact.Denom().BitLen() > longest {
			power = power.rounded()
		}
	}
	return power
}

func (z number) to(n int) number { return z.pow(big.NewInt(int64(n))) }

func (z number) isInteger() bool { return z.exact != nil && z.exact.IsInt() }

// count returns z, which must be an integer from least to mostTerms.
func (z number) count(least int) int {
	if !z.isInteger() || !z.exact.Num().IsInt64() || z.exact.Num().Int64() < int64(least) || z.exact.Num().Int64() > mostTerms {
		giveUp()
	}
	return int(z.exact.Num().Int64())
}
