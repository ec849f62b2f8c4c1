package multizeta

import (
	"context"
	"math/big"

	"github.com/ratsum/ratsum/internal/kernel/guard"
)

// This file solves the relations of depth at most 2 for all weights at once.

// single returns S(a, ∞).
func single(a int) Polynomial {
	switch {
	case a == 1:
		return nil
	case a == -1:
		return Constant{Kind: Log2, Weight: 1}.polynomial().scale(-1, 1)
	case a < 0: // the even terms of ζ(s) add up to ζ(s)/2ˢ
		c := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), uint(-a-1)))
		return single(-a).mul(number(c.Sub(c, big.NewRat(1, 1))))
	case a%2 == 0 && 2 < a && a <= MaxWeight: // (a + 1)·ζ(a)/2 = Σ ζ(j)·ζ(a − j), over even j
		var parts []Polynomial
		for j := 2; j < a; j += 2 {
			parts = append(parts, single(j).mul(single(a-j)))
		}
		return sum(parts...).scale(2, a+1)
	}
	return Constant{Kind: Zeta, Weight: a}.polynomial()
}

// byEuler returns the strict double sum with the indices a > 1 and b = ±1. The formula is
// Euler's for b = 1, and Sitaramachandrarao's for b = −1.
func byEuler(ctx context.Context, a, b int) Polynomial {
	parts := []Polynomial{single(a+1).scale(a, 2), single(a).mul(single(b))}
	for j := 1; j <= a; j++ {
		guard.Check(ctx)
		parts = append(parts, single(b*j).mul(single(b*(a+1-j))).scale(-1, 2))
	}
	return sum(parts...)
}

// byParity returns a convergent strict double sum of odd weight. The formula is (75) in Borwein,
// Bradley and Broadhurst, "Evaluations of k-fold Euler/Zagier sums", with ζ(0) = −1/2.
func byParity(ctx context.Context, a, b int) Polynomial {
	weight := abs(a) + abs(b)
	parts := []Polynomial{single(merge(a, b)).scale(-1, 2)}
	factor := 1
	if a%2 == 0 {
		parts, factor = append(parts, single(a).mul(single(b))), -1
	}
	for _, c := range []int{a, b} {
		binomial := big.NewInt(1) // of odd − 1 over |c| − 1
		for odd := abs(c); odd <= weight; odd++ {
			guard.Check(ctx)
			if odd%2 == 1 {
				even := number(big.NewRat(-1, 2))
				if odd < weight {
					even = single(sign(a) * sign(b) * (weight - odd))
				}
				parts = append(parts, even.mul(single(sign(c)*odd)).mul(number(new(big.Rat).SetInt(binomial))).scale(factor, 1))
			}
			binomial.Quo(binomial.Mul(binomial, big.NewInt(int64(odd))), big.NewInt(int64(odd-abs(c)+1)))
		}
	}
	return sum(parts...)
}
