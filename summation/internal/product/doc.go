// Package product is the algebra of terms with gammas: how they are simplified, added up
// and evaluated, where they are regular, and how they grow. It sums nothing.
//
// A quotient of gammas forgets the conventions at negative integers. So a range is first
// cut into cells, in each of which a term is 0 or regular: no gamma above the line has a
// pole, and no denominator vanishes. Gammas below the line need no care, since 1/Γ is entire.
// An identity between terms holds as one of meromorphic functions, and therefore in values
// at every point where all of its terms are regular.
//
// The methods that take a scope expect a detached one, and record in it every inequality that
// they use. Parameters count as generic throughout. A sum and its formula are both continuous
// in them, so they agree wherever both are defined. Errors are raised with package guard.
package product
