// Package asymptotic expands a value as the variable Far, here N, tends to +∞. Limits, the
// convergence of series and of products, and the constants of nested sums are all read off that.
//
// A [Series] has one [Part] for each [Growth] Γ(N)^μ·cᴺ·Nᵃ, and the terms of a part are multiples
// of Nᵖ·logᵇN, with or without a sign (−1)ᴺ. Each kind of generator brings its own factor:
//
//   - A product is known by its quotient σH/H = c·N^μ·(1 + a/N + …). That gives the growth, and
//     the further terms one by one. Only the constant needs more: for gammas, Stirling's formula.
//   - A sum has the expansion of its summand, summed by the formulas of Euler and Maclaurin and of
//     Boole. Its constant is its value at infinity. That covers polygamma functions and harmonic sums.
//
// Terms of sequences, and powers in a divisor such as 2ᴺ + 1, are outside this scale. Package cfinite
// takes their limits from their recurrences, since it does not compute the roots of those.
//
// Errors are raised with package guard.
package asymptotic
