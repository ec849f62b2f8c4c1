package polygamma

import "math/big"

// Bernoulli returns B₀ = 1, B₁ = −1/2, …, Bₙ. The rows of Seidel's triangle end in the numbers Aₘ of
// alternating permutations, and Bₘ = ±m·Aₘ₋₁/(4ᵐ − 2ᵐ) for an even m.
func Bernoulli(n int) []*big.Rat {
	numbers, row := []*big.Rat{big.NewRat(1, 1), big.NewRat(-1, 2)}, []*big.Int{big.NewInt(1)}
	for m := 2; m <= n; m++ {
		next := []*big.Int{new(big.Int)}
		for i := range row {
			next = append(next, new(big.Int).Add(next[i], row[len(row)-1-i]))
		}
		row, numbers = next, append(numbers, new(big.Rat))
		if m%2 == 0 {
			power := new(big.Int).Lsh(big.NewInt(1), uint(m))
			den := new(big.Int).Mul(power, power)
			numbers[m].SetFrac(new(big.Int).Mul(row[m-1], big.NewInt(int64(m*(m%4-1)))), den.Sub(den, power))
		}
	}
	return numbers[:n+1]
}

// A GaussValue is −ψ(z) − γ = (Log2·log 2 + Log3·log 3 + Pi·π·√Square)/6.
type GaussValue struct{ Log2, Log3, Pi, Square int64 }

// Gauss returns what his digamma theorem gives for z = 1/q or 1 − 1/q, if q is 2, 3, 4 or 6. No other
// fractions have these denominators, so the multiplication formula gives ψ(z) + ψ(1 − z), and π·cot πz is the difference.
func Gauss(z *big.Rat) (v GaussValue, ok bool) {
	if z.Sign() <= 0 || z.Num().Cmp(z.Denom()) >= 0 || z.Denom().BitLen() > 3 {
		return v, false
	}
	q := z.Denom().Int64()
	if 12%q != 0 {
		return v, false
	}
	// The mean of −ψ − γ over the fractions in lowest terms is log q + Σ log p/(p − 1), over the primes of q.
	if q%2 == 0 {
		v.Log2 = 6*int64(z.Denom().TrailingZeroBits()) + 6
	}
	if v.Square = 1; q%3 == 0 {
		v.Log3, v.Square = 6+3, 3
	}
	// 3·cot(π/q) is 0, √3, 3 and 3√3.
	if v.Pi = min(2*q-5, 3); q == 2 {
		v.Pi = 0
	} else if z.Num().Int64() > 1 {
		v.Pi = -v.Pi
	}
	return v, true
}
