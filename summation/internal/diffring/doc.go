// Package diffring decides indefinite summation in a difference ring, by one complete
// reduction f = ΔG + r. The remainder r is linear in f, and 0 exactly if f is a difference.
// docs/architecture.md teaches the ring; this comment says where each step is.
//
// The ground ring holds the rational functions of the index and the products: powers,
// signs, gammas and terms of sequences. Its reduction is twisted, f = c·σg − g + r, where
// each monomial in the gammas supplies its c. See ground.go.
//
// The sums t₁, t₂, … stand on top, each with a difference in the ring below it. A sum is
// adjoined only if the remainder of that difference is not 0, and is otherwise written in
// the others. So the ring has no new constants, and an element is 0 only if it is written 0
// (Schneider, arXiv 2102.01471). See tower.go.
//
// A polynomial in the sums is reduced from its leading monomial M down, as Chen, Gao, Huang
// and Schneider do (arXiv 2506.08767). See reduce.go.
//
//  1. The ground ring reduces the coefficient of M to (g, r), and Δ(g·M) is taken off. That
//     changes only lower monomials.
//  2. Each sum t has a u = t − g whose difference is a remainder, with a leading term θ·N.
//     If M is N·tᵈ times higher sums, a multiple of Δ(uᵈ⁺¹) times those clears θ from r.
//  3. What stays is the remainder's coefficient of M.
//
// A generator in a denominator enters the polynomial ring, so that the denominator is
// factored. Its poles then move along their orbits as those in the index do. See poles.go.
// A fraction over a sequence or a wave moves as a whole. See opaque.go.
//
// Logarithms, powers with any exponent and unknown functions are free generators, whose monomials
// σ permutes. Each moves onto the representative of its orbit. See free.go.
//
// A remainder that is not 0 is checked before it counts as a proof. See verdict.go. A telescoper
// is the first dependence among the remainders of a summand's shifts. See telescoper.go.
//
// The package knows no regions and no trees. Its identities hold wherever each sum has its
// terms and no denominator is 0, and the caller sees to that. Errors are raised with package guard.
package diffring
