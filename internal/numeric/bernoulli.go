package numeric

import "math/big"

// tangentNumbers returns the derivatives 1, 2, 16, … of odd order of tan at 0,
// as t[1] … t[n], by the recurrence of Brent and Harvey, "Fast computation of
// Bernoulli, Tangent and Secant numbers". It calls pause between rounds.
func tangentNumbers(n int, pause func()) []*big.Int {
	t := make([]*big.Int, n+1)
	t[1] = big.NewInt(1)
	for k := 2; k <= n; k++ {
		t[k] = new(big.Int).Mul(t[k-1], big.NewInt(int64(k-1)))
	}
	var left, right, factor big.Int
	for k := 2; k <= n; k++ {
		pause()
		for j := k; j <= n; j++ {
			left.Mul(t[j-1], factor.SetInt64(int64(j-k)))
			right.Mul(t[j], factor.SetInt64(int64(j-k+2)))
			t[j].Add(&left, &right)
		}
	}
	return t
}

// bernoulliOverFactorial returns B_2k/(2k)! = ±t[k] / (4^k·(4^k − 1)·(2k−1)!), not reduced.
func bernoulliOverFactorial(t []*big.Int, k int) (num, den *big.Int) {
	num = new(big.Int).Set(t[k])
	if k%2 == 0 {
		num.Neg(num)
	}
	den = new(big.Int).MulRange(1, int64(2*k-1))
	den.Sub(new(big.Int).Lsh(den, uint(2*k)), den)
	return num, den.Lsh(den, uint(2*k))
}
