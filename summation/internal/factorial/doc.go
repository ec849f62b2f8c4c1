// Package factorial is the class of summands with binomials, factorials, pochhammers and
// gammas. Its summands are products of gammas, rational functions, powers, terms of
// sequences and polygamma functions.
//
// A quotient of gammas forgets the conventions at negative integers. So the range is first
// cut into cells, in each of which a term is 0 or regular: no gamma above the line has a
// pole, and no denominator vanishes. Gammas below the line need no care, since 1/Γ is entire.
// An identity between terms holds as one of meromorphic functions, and therefore in values
// at every point where all of its terms are regular. That is the one argument behind all steps:
//
//  1. A term that is rational in disguise goes to the other classes.
//  2. If f = ΔG by Gosper's method, the sum is G after the end less G at the start. A pole of
//     G that meets a zero of 1/Γ is taken into that gamma. Where G is still not regular, a term
//     is taken off that end. A factor with polygamma functions is summed by parts.
//  3. If f has another integer n, Zeilberger's telescoper L makes L·f a difference. Then
//     L·S is its sum over the indices that all the shifted ranges share, which step 2
//     finds, plus the terms outside those.
//  4. That recurrence is solved by splitting off hypergeometric right factors, with one more
//     summation for each, or in sequences with constant coefficients. Initial values are
//     sums with one symbol less, and take the same steps.
//  5. A series is reduced modulo differences to those in a table.
//  6. A large number in an argument is replaced by a symbol, and put back into the formula.
//
// An induction passes through all n from its start, so the steps work in detached scopes,
// which record every inequality that they use. Parameters count as generic throughout. A sum
// and its formula are both continuous in them, so they agree wherever both are defined.
//
// Errors are raised with package guard.
package factorial
