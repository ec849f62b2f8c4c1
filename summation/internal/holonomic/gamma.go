package holonomic

import (
	"math/big"

	"github.com/ratsum/ratsum/internal/kernel/ring"
)

// An argument is form/den + offset. The offset is free of the slots.
type argument struct {
	form
	den    int
	offset ring.Poly
}

// at returns an argument after a substitution.
func (a argument) at(m *module, u substitution) point {
	f := u.form(a.form)
	z := point{f.floor(a.den), a.offset}
	if left := modulo(f.constant, a.den); left != 0 {
		return z.add(point{form{}, m.ring.Rat(big.NewRat(int64(left), int64(a.den)))})
	}
	return z
}

// A point is a form plus an offset, whose rational part is in [0, 1). So it is an integer exactly if the offset is 0.
type point struct {
	form
	offset ring.Poly
}

func (z point) isInteger() bool    { return z.offset.IsZero() }
func (z point) plus(n int) point   { return point{z.form.plus(n), z.offset} }
func (z point) argument() argument { return argument{z.form, 1, z.offset} }
func (z point) sub(w point) point  { return z.add(point{w.times(-1), w.offset.Neg()}) }

// reflected returns 1 − z.
func (z point) reflected() point { return point{number(1), z.offset.Ring().Zero()}.sub(z) }

func (z point) add(w point) point {
	if z.isInteger() && w.isInteger() {
		return point{z.form.add(w.form), z.offset}
	}
	offset := z.offset.Add(w.offset)
	whole := int(ring.Floor(offset.Constant()).Int64())
	return point{z.form.add(w.form).plus(whole), offset.Plus(-whole)}
}

// rising returns a power of z·(z + 1)⋯(z + count − 1), which for a negative count is 1/((z − 1)⋯(z + count)).
func (c cell) rising(z point, count, exp int) ring.Frac {
	if count < 0 {
		z, count, exp = z.plus(count), -count, -exp
	}
	if z.isInteger() && z.isConstant() {
		within(count, mostRows, "the argument of a factorial")
		product := new(big.Int).MulRange(int64(z.constant), int64(z.constant+count-1))
		return c.fraction(ring.Power{Base: c.ring.BigInt(product), Exp: exp})
	}
	within(count, mostSteps, "the distance of two factorials")
	first, powers := c.poly(z.form).Add(z.offset), make([]ring.Power, count)
	for i := range powers {
		powers[i] = ring.Power{Base: first.Plus(i), Exp: exp}
	}
	return c.fraction(powers...)
}

// A gamma is Γ(argument), whose reciprocal is 0 at its poles.
type gamma struct{ argument }

func (g gamma) normal(c cell, u substitution, exp int) element {
	return c.gamma(g.at(c.module, u), exp)
}

// vanishing returns a power of 0.
func vanishing(exp int) element {
	if exp < 0 {
		raisePole()
	}
	return nil
}

func (c cell) gamma(z point, exp int) element {
	switch top := z.free().top(); {
	case z.isInteger() && !c.holds(z.form.plus(-1)):
		return vanishing(-exp)
	case z.isInteger() && top < 0:
		return c.rational(c.rising(point{number(1), z.offset}, z.constant-1, exp))
	case !z.isInteger() && top >= 0 && z.slopes[top] < 0: // by the reflection formula
		start := point{form{}, z.offset}
		return c.gammas(z.form, exp, []point{start, start.reflected()}, z.reflected())
	}
	g := c.generator(generatorKey{kind: gammaKind, argument: z.homogeneous(), offset: z.offset}, gamma{z.argument()})
	own := point{g.formula.(gamma).form, z.offset}
	if z.isInteger() {
		c.require(own.form.plus(-1))
	}
	return c.element(factor{g, exp}).scale(c.rising(own, z.constant-own.constant, exp))
}

// gammas returns a power of (−1)ˢⁱᵍⁿ times a quotient of gammas.
func (c cell) gammas(sign form, exp int, above []point, below ...point) element {
	x := c.sign(form{}).to(c.module, sign.times(exp))
	for _, z := range above {
		x = c.mul(x, c.gamma(z, exp))
	}
	for _, z := range below {
		x = c.mul(x, c.gamma(z, -exp))
	}
	return x
}

// A binomial is x·(x − 1)⋯(x − count + 1)/count!, and 0 for a negative integer count.
type binomial struct{ x, count argument }

func (b binomial) free() slots { return b.x.free() | b.count.free() }

func (b binomial) normal(c cell, u substitution, exp int) element {
	const mostFactors = 64 // that are multiplied out
	x, k := b.x.at(c.module, u), b.count.at(c.module, u)
	switch {
	case !k.isInteger():
	case !c.holds(k.form):
		return vanishing(exp)
	case k.isConstant() && (k.constant <= mostFactors || x.isConstant()):
		return c.gamma(k.plus(1), -exp).scale(c.rising(x.plus(1-k.constant), k.constant, exp))
	case !x.isInteger():
	case !c.holds(x.form):
		return c.gammas(k.form, exp, []point{k.sub(x)}, k.plus(1), x.plus(1).reflected())
	case !c.holds(x.sub(k).form):
		return vanishing(exp)
	}
	return c.gammas(form{}, exp, []point{x.plus(1)}, k.plus(1), x.sub(k).plus(1))
}

// A pochhammer is x·(x + 1)⋯(x + count − 1).
type pochhammer struct{ x, count argument }

func (p pochhammer) free() slots { return p.x.free() | p.count.free() }

func (p pochhammer) normal(c cell, u substitution, exp int) element {
	x, k := p.x.at(c.module, u), p.count.at(c.module, u)
	end := x.add(k)
	if x.isInteger() && k.isInteger() && !c.holds(x.form.plus(-1)) && !c.holds(end.form.plus(-1)) {
		return c.gammas(k.form, exp, []point{x.reflected()}, end.reflected())
	}
	return c.gammas(form{}, exp, []point{end}, x)
}
