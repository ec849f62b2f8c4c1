package interval

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/guard"
)

// at returns the value of a polynomial, which is given from its constant term up.
func at(p []number, z number) number {
	sum := z.precision().int(0)
	for _, c := range slices.Backward(p) {
		sum = sum.mul(z).add(c)
	}
	return sum
}

func monic(p []number) []number {
	quotients, inverse := make([]number, len(p)), p[len(p)-1].inv()
	for i, c := range p {
		quotients[i] = c.mul(inverse)
	}
	return quotients
}

// schurCohn reports whether all roots of p lie inside the unit circle.
func schurCohn(ctx context.Context, p []number) bool {
	for len(p) > 1 {
		guard.Check(ctx)
		p = monic(p)
		if excess := p[0].mul(p[0].conjugate()).plus(-1); excess.re.lo.Sign() >= 0 {
			return false
		} else if excess.re.sign() == 0 {
			giveUp()
		}
		lower := make([]number, len(p)-1)
		for i := range lower {
			lower[i] = p[i+1].sub(p[0].mul(p[len(p)-2-i].conjugate()))
		}
		p = lower
	}
	return true
}

// point returns a corner of z.
func (z number) point() number {
	return number{re: segment{z.re.lo, z.re.lo}, im: segment{z.im.lo, z.im.lo}}
}

// roots returns rectangles that together hold all roots of p, by the iteration of Weierstrass. They hold the
// disks about its points whose radii are the degree times its corrections. Each that meets no other has one root.
func roots(ctx context.Context, p []number) []number {
	const mostRounds = 500
	p = monic(p)
	degree, bits, radius := len(p)-1, p[0].precision(), 0
	for i, c := range p[:degree] {
		radius = max(radius, c.size()/(degree-i)+1)
	}
	points, boxes := make([]number, degree), make([]number, degree)
	for i := range points {
		sin, cos := math.Sincos(2*math.Pi*float64(i)/float64(degree) + 0.4)
		points[i] = bits.rat(new(big.Rat).SetFloat64(sin)).timesI().add(bits.rat(new(big.Rat).SetFloat64(cos))).scale(radius).point()
	}
	for range mostRounds {
		guard.Check(ctx)
		next, isSettled := make([]number, degree), true
		for i, z := range points {
			step := at(p, z)
			for j, w := range points {
				if j != i {
					step = step.div(z.sub(w))
				}
			}
			boxes[i], next[i] = z.within(step.times(degree).abs().timesI()), z.sub(step).point()
			isSettled = isSettled && (!step.isNonzero() || step.size() < -int(bits)/2)
		}
		if points = next; isSettled {
			break
		}
	}
	return boxes
}
