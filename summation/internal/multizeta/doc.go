// Package multizeta gives the values of harmonic sums at infinity.
//
// The harmonic sum S(a₁, …, a_d, n) adds the product of sign(a)ⁱ/i^|a| over n ≥ i₁ ≥ … ≥ i_d ≥ 1.
// Its weight is |a₁| + … + |a_d|, its depth is d, and it alternates if an index is negative.
//
// [AtInfinity] takes the indices and returns a [Polynomial]: a list of terms, each a rational
// number times powers of constants. A [Constant] is log 2, a zeta value, a polylogarithm at 1/2
// or a harmonic sum. Up to [MaxWeight], and [MaxAlternatingWeight] for sums that alternate,
// only these occur, and they are believed to be algebraically independent:
//
//	ζ(2), ζ(3), ζ(5), ζ(7), ζ(9), S(6, 2, ∞); log 2, Li₄(1/2), Li₅(1/2)
//
// Past those weights, sums of depth 1 still close, and so do the double sums that Euler's
// formulas give. There ζ(10), ζ(12), … stay as they are, for the caller to write with π. Any
// other sum is a constant of its own, for which [Constant.IsPastLimit] is true.
//
// A sum with a₁ = 1 diverges. It is a polynomial in S(1, n), but for terms that tend to 0,
// and its value is the constant term of that. So S(1, ∞) is 0, and the values multiply as
// the sums do.
//
// [PolylogAtHalf] gives the nested sums with a factor 2^−i₁ in the same constants.
//
// # Method
//
// With strict inequalities, the sums are multiple zeta values. The product of two of them is
// a sum of such values in two ways: by interleaving the indices (the stuffle), and by
// interleaving their iterated integrals (the shuffle). The difference of the two still holds
// if one factor is the harmonic series (Hoffman; Ihara, Kaneko and Zagier). Adding over all
// signs keeps only the even indices (distribution), and t = (1 − u)/2 takes the integral of a
// polylogarithm at 1/2 to that of an alternating sum. With the lower weights known, these are
// linear equations for the values of one weight. They are solved modulo primes when that
// weight is first needed, and the solution is confirmed in integers.
package multizeta
