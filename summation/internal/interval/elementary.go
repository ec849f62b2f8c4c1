package interval

import (
	"math/big"

	"github.com/ratsum/ratsum/algebra/expr"
)

// reduced is how many bits below 1 the argument of a Taylor series is brought.
const reduced = 8

// sqrt returns the principal root.
func (z number) sqrt() number {
	p := z.precision()
	switch {
	case z.im.isZero() && z.re.lo.Sign() >= 0:
		return p.real(z.re.sqrt())
	case z.re.hi.Sign() > 0 && (z.re.sign() > 0 || z.im.sign() != 0):
		re := z.abs().re.add(z.re).scale(-1).sqrt()
		return number{re: re, im: z.im.mul(re.inv()).scale(-1)}
	case z.im.sign() < 0:
		return z.conjugate().sqrt().conjugate()
	case z.im.lo.Sign() < 0: // it may lie on either side of the cut
		giveUp()
	}
	im := z.abs().re.add(z.re.neg()).scale(-1).sqrt()
	return number{re: z.im.mul(im.inv()).scale(-1), im: im}
}

func (z number) exp() number {
	const largest = 64
	if z.size() > largest {
		giveUp()
	}
	p, halvings := z.precision(), max(0, z.size()+reduced)
	z = z.scale(-halvings)
	sum, term := p.int(0), p.int(1)
	for n := 1; term.size() > -int(p); n++ {
		sum, term = sum.add(term), term.mul(z).over(n)
	}
	for sum = sum.within(z.like(term.scale(1))); halvings > 0; halvings-- {
		sum = sum.mul(sum)
	}
	return sum
}

// like returns a bound of the same size as w, which is real only if z is.
func (z number) like(w number) number {
	if z.im.isZero() {
		return w.abs()
	}
	return w.abs().timesI()
}

// log returns the principal value. It takes roots until z is near 1, and there log z = 2·artanh((z − 1)/(z + 1)).
func (z number) log() number {
	const mostRoots = 64
	roots := 0
	for ; z.plus(-1).size() > -reduced; roots++ {
		if !z.isNonzero() || roots > mostRoots {
			giveUp()
		}
		z = z.sqrt()
	}
	power := z.plus(-1).div(z.plus(1)).rounded()
	sum, square := z.precision().int(0), power.mul(power)
	for n := 1; power.size() > -int(z.precision()); n += 2 {
		sum, power = sum.add(power.over(n)), power.mul(square)
	}
	return sum.within(z.like(power.scale(1))).scale(roots + 1)
}

func (p precision) pi() number { return p.real(p.int(-1).log().im) }

func (z number) atanh() number { return z.plus(1).log().sub(z.neg().plus(1).log()).scale(-1) }

func (z number) floor() number {
	ends := [2]*big.Rat{z.exact, z.exact}
	if z.exact == nil {
		ends[0], _ = z.re.lo.Rat(nil)
		ends[1], _ = z.re.hi.Rat(nil)
	}
	n := new(big.Int).Div(ends[0].Num(), ends[0].Denom())
	if !z.im.isZero() || n.Cmp(new(big.Int).Div(ends[1].Num(), ends[1].Denom())) != 0 {
		giveUp()
	}
	return z.precision().rat(new(big.Rat).SetInt(n))
}

// elementary returns a function of one argument. That of a real number is kept real where it is so.
func elementary(f expr.Func, z number) number {
	overI := func(w number) number {
		if w = w.timesI().neg(); z.im.isZero() {
			return z.precision().real(w.re)
		}
		return w
	}
	switch f {
	case expr.Log:
		return z.log()
	case expr.Sqrt:
		return z.sqrt()
	case expr.Exp:
		return z.exp()
	case expr.Sinh:
		return z.exp().sub(z.neg().exp()).scale(-1)
	case expr.Cosh:
		return z.exp().add(z.neg().exp()).scale(-1)
	case expr.Sin:
		return overI(elementary(expr.Sinh, z.timesI()))
	case expr.Cos:
		return overI(elementary(expr.Cosh, z.timesI()).timesI())
	case expr.Tan:
		return elementary(expr.Sin, z).div(elementary(expr.Cos, z))
	case expr.Cot:
		return elementary(expr.Cos, z).div(elementary(expr.Sin, z))
	case expr.Tanh:
		return elementary(expr.Sinh, z).div(elementary(expr.Cosh, z))
	case expr.Coth:
		return elementary(expr.Cosh, z).div(elementary(expr.Sinh, z))
	case expr.Atanh:
		return z.atanh()
	case expr.Atan:
		return overI(z.timesI().atanh())
	case expr.Asin:
		return z.timesI().add(z.mul(z).neg().plus(1).sqrt()).log().timesI().neg()
	case expr.Abs:
		return z.abs()
	case expr.Re:
		return number{z.re, z.precision().int(0).im, z.exact}
	case expr.Floor:
		return z.floor()
	case expr.Ceiling:
		return z.neg().floor().neg()
	default:
		return giveUp()
	}
}
