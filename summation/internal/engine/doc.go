// Package engine sums a value over a region.
//
// One idea does the work. If f(k) = G(k+1) − G(k), the sum of f from a to b is
// G(b+1) − G(a), and for a series G(b+1) gives way to a limit. A class of summands
// knows how to find G for its kind of f, and the engine does all the rest, in the
// same way for every class:
//
//  1. Refuse a pole that lies in the region for all large values of the symbols.
//     Take the factor that is free of the indices out of the summand.
//  2. Cut a range that has no lower bound, or mirror it, so that every sum starts
//     somewhere. Clip the rows in which an inner range is reversed.
//  3. Sum the inner ranges for a general row. That gives a value, and a list of
//     what it requires of the outer index. If some row fails a requirement, split
//     the range there and take that row by itself.
//  4. Sum the rows. Each class in turn writes its part as ΔG + rest, and the engine
//     takes the boundary values of G. Polygamma functions that the inner sum has
//     left are summed by parts.
//  5. Try the finishers on what is still left: Euler's sums, products of polygamma
//     functions, polylogarithms, reflection, and adding a few terms. What remains becomes an explicit sum.
//  6. If a multiple sum has not closed, try the other strategies: another order of
//     summation, certificates in two variables, symmetry. The one that leaves least wins.
//
// For example, take 1/j over j = 1..i and i = 1..n. The rational class has
// G = ψ(j), so the general row is ψ(i+1) − ψ(1), which requires i ≥ 0. No row fails
// that. Summing ψ(i+1) by parts against Δi = 1 leaves (i+1)·Δψ(i+1) = 1, which is
// rational again, and the answer is (n+1)·(ψ(n+1) − ψ(1)) − n if n ≥ 0.
//
// A row in which a binomial, a factorial or a gamma moves takes package factorial in
// place of steps 4 and 5. That package cuts the range by the signs of the arguments,
// solves recurrences, and hands back what is rational. Afterwards factorials.go extends a
// closed form to the first values of the symbols, or asks for the recurrence of an open sum.
// A product takes none of the steps: see [Product].
//
// Every step works in a [region.Scope], which collects its requirements. A step
// that leads nowhere returns with an obstacle in its scope, and its caller drops
// that scope and tries something else. So only time-outs, limits and defects are
// raised, with package guard, and nothing here catches them.
//
// The classes, finishers and strategies are listed in tables.go.
package engine
