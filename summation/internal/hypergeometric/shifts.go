package hypergeometric

import (
	"math"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
)

// A Pair is (σⁿp/p)^Exp, where p is the Base and n the Distance, which may be negative.
type Pair struct {
	Base          ring.Poly
	Distance, Exp int
}

// CancelShifts takes out of a product the pairs of factors on either side of the line that are shifts of
// each other, the nearest first. The function distance returns the n with q = σⁿp, if there is one that counts.
// The factors that are left keep their order, and the exponent of a pair is positive.
func CancelShifts(powers []ring.Power, distance func(p, q ring.Poly) (int, bool)) (left []ring.Power, pairs []Pair) {
	left = slices.Clone(powers)
	for {
		var above, below *ring.Power
		nearest := math.MaxInt
		for i, q := range left {
			for j, p := range left {
				if q.Exp <= 0 || p.Exp >= 0 {
					continue
				}
				if n, ok := distance(p.Base, q.Base); ok && abs(n) < abs(nearest) {
					above, below, nearest = &left[i], &left[j], n
				}
			}
		}
		if above == nil {
			return slices.DeleteFunc(left, func(p ring.Power) bool { return p.Exp == 0 }), pairs
		}
		exp := min(above.Exp, -below.Exp)
		above.Exp, below.Exp, pairs = above.Exp-exp, below.Exp+exp, append(pairs, Pair{below.Base, nearest, exp})
	}
}

// GatherShifts moves each factor to the first one that it is a shift of, on whichever side of the line they are.
func GatherShifts(powers []ring.Power, distance func(p, q ring.Poly) (int, bool)) (left []ring.Power, pairs []Pair) {
next:
	for _, q := range powers {
		for i, p := range left {
			if n, ok := distance(p.Base, q.Base); ok {
				left[i].Exp, pairs = p.Exp+q.Exp, append(pairs, Pair{p.Base, n, q.Exp})
				continue next
			}
		}
		left = append(left, q)
	}
	return slices.DeleteFunc(left, func(p ring.Power) bool { return p.Exp == 0 }), pairs
}
