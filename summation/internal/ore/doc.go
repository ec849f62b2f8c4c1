// Package ore computes with linear recurrence operators whose coefficients are rational
// functions, and finds their solutions.
//
// An [Operator] is a value with the methods of the textbook: see operator.go for its
// arithmetic, and closure.go for the recurrences of sums, products, sections and interlacings.
// Errors are raised with package guard.
package ore
