// Package recurrence finds and solves the recurrences of definite sums.
//
//  1. If a summand f has another integer n, Zeilberger's telescoper L makes L·f a difference.
//     Then L·S is its sum over the indices that all the shifted ranges share, plus the terms
//     outside those. See zeilberger.go.
//  2. That recurrence is solved by splitting off hypergeometric right factors, with one more
//     summation for each (solve.go), or in sequences with constant coefficients (sequence.go).
//  3. If it has no such solution, it is given a start and initial values. See recurrence.go.
//  4. A large number in an argument is replaced by a symbol to have a recurrence in, and is put
//     back into the formula. See generalise.go.
//
// Right sides and initial values are simpler sums, which the package asks of a [Driver].
//
// An induction passes through all n from its start, so the steps work in detached scopes,
// which record every inequality that they use. Errors are raised with package guard.
package recurrence
