package cfinite

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
)

// strides are the spacings at which a sequence is examined. Along one, roots of
// unity drop out and a dominant root stands further out from the others.
var strides = []int{1, 2, 4, 12, 24, 60, 120}

// affordable reports whether the recurrences of all classes of a stride are cheap to find.
func affordable(order, stride int) bool { return order <= 130 && order*order*stride <= 20_000 }

// rationals returns the coefficients if all are rational numbers.
func rationals(coefficients ring.Dense) ([]*big.Rat, bool) {
	numbers := make([]*big.Rat, len(coefficients))
	for i, c := range coefficients {
		var ok bool
		if numbers[i], ok = c.Rat(); !ok {
			return nil, false
		}
	}
	return numbers, true
}

// separate returns a radius outside which a polynomial of positive degree has
// exactly one root, if its second-highest term outweighs all the others there.
// This is Pellet's theorem.
func separate(p []*big.Rat) (radius *big.Rat, ok bool) {
	d := len(p) - 1
	radius = new(big.Rat).Quo(p[d-1], p[d])
	if radius.Abs(radius).Quo(radius, big.NewRat(2, 1)).Sign() == 0 {
		return nil, false
	}
	excess := new(big.Rat)
	for i, c := range slices.Backward(p) {
		size := new(big.Rat).Abs(c)
		if i != d-1 {
			size.Neg(size)
		}
		excess.Mul(excess, radius).Add(excess, size)
	}
	return radius, excess.Sign() > 0
}

// horizon is how far along a trace a proof of its sign may start.
const horizon = 1200

// sign proves that a class of the trace keeps one sign from some place on, and
// returns both. Once each of d consecutive terms exceeds the last by the factor of
// Pellet's radius, the recurrence keeps that up. The sign is 0 if there is no proof.
func (t *trace) sign(residue, stride int) (sign, from int) {
	p, ok := rationals(t.recurrence(residue, stride))
	d := len(p) - 1
	if !ok || d < 1 || p[d-1].Sign() > 0 {
		return 0, 0
	}
	radius, ok := separate(p)
	if !ok {
		return 0, 0
	}
	var last *big.Rat
	for n, run := residue, 0; n <= horizon+d*stride; n += stride {
		value, ok := t.at(n).Rat()
		if !ok {
			break
		}
		if run > 0 && new(big.Rat).Quo(value, last).Cmp(radius) < 0 {
			run = 0
		}
		if last = value; value.Sign() != 0 {
			run++
		}
		if run == d {
			return value.Sign(), n
		}
	}
	return 0, 0
}

// settle returns a place from which a trace is proved to have no zero.
func (t *trace) settle() (from int, ok bool) {
	coefficients := t.f.Dense(t.m.k)
	for _, stride := range strides {
		if !affordable(t.order, stride) {
			break
		}
		from, ok = 0, true
		for residue := 0; residue < stride && ok; residue++ {
			sign, start := t.sign(residue, stride)
			if sign == 0 && len(coefficients) > 1 {
				sign, start = t.leadingSign(coefficients, residue, stride)
			}
			from, ok = max(from, start), sign != 0
		}
		if ok {
			return from, true
		}
	}
	return 0, false
}

// leadingSign serves Σ kⁱ·uᵢ, where a repeated root dominates. If c·|u_d| exceeds
// each other |uᵢ|, there is no zero for |k| > c + 1.
func (t *trace) leadingSign(coefficients ring.Dense, residue, stride int) (sign, from int) {
	const c = 200
	d := len(coefficients) - 1
	lead := coefficients[d].MulRat(big.NewRat(c, 1))
	sign, from = t.m.trace(lead, t.direction).sign(residue, stride)
	for _, u := range coefficients[:d] {
		for _, bound := range []ring.Frac{lead.Add(u), lead.Sub(u)} {
			other, start := t.m.trace(bound, t.direction).sign(residue, stride)
			if other != sign || sign == 0 {
				return 0, 0
			}
			from = max(from, start)
		}
	}
	return sign, max(from, c+2)
}
