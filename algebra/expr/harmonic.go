package expr

// HarmonicSum is the name of the [Call] that stands for a harmonic sum. Its arguments are
// a₁, …, a_d and n, and it adds the product of sign(a)^i / i^|a| over n ≥ i₁ ≥ … ≥ i_d ≥ 1.
// The bound n may be [Infinity].
const HarmonicSum = "harmonic_sum"
