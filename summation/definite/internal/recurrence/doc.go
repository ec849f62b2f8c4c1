// Package recurrence sums rational functions of an index, of powers such as 2^k
// and of sequences that satisfy linear recurrences with constant coefficients.
//
// A formula is read into a space: a ring with a variable for each power, and d
// variables for d consecutive terms of a sequence of order d. The step k → k+1
// is a linear map σ of those, and a closed form is G(to+1) − G(from) for a G
// with σG − G = f. There are three ways to G.
//
//   - A polynomial f always has one, by linear algebra.
//   - For a fraction, the shifts of its denominators suggest a denominator of G,
//     and linear algebra modulo Cassini's identity finds the numerator. This
//     needs no eigenvalues and gives short answers, but its failure proves nothing.
//   - On the torus of the eigenvalues no relation between the sequences is left,
//     and package telescope decides.
//
// The telescoped sum is an identity of rational functions of the starting
// point. So it holds wherever the summand is defined on the range and G at the
// two ends, whatever poles G has in between.
//
// Errors are raised with package guard.
package recurrence
