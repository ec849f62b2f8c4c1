package multizeta

import (
	"cmp"
	"math/big"
	"slices"
)

// A Kind is a family of constants.
type Kind int

// The kinds of constant, for the weight w.
const (
	Log2        Kind = iota // log 2, of weight 1
	Zeta                    // ζ(w)
	HalfPolylog             // Li_w(1/2)
	HarmonicSum             // S(a₁, …, a_d, ∞), which converges and has a depth of 2 or more
)

// A Constant is a number in which values are written. It can be compared with ==.
type Constant struct {
	Kind    Kind
	Weight  int
	indices Word
}

// Indices returns those of a [HarmonicSum].
func (c Constant) Indices() []int { return c.indices.Indices() }

// IsPastLimit reports whether c is a harmonic sum that was left as it is because of its weight.
func (c Constant) IsPastLimit() bool { return c.Kind == HarmonicSum && c.indices.isPastLimit() }

// A Factor is a positive power of a constant.
type Factor struct {
	Constant
	Power int
}

// A Term is a rational number other than 0 times the powers of distinct constants.
type Term struct {
	Coefficient *big.Rat
	Factors     []Factor
}

// A Polynomial is a sum of terms with distinct factors, in a fixed order. It is empty for 0.
// Polynomials share their parts, which must not be changed.
type Polynomial []Term

func compareFactors(a, b Factor) int {
	return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Weight, b.Weight), cmp.Compare(a.indices, b.indices), cmp.Compare(a.Power, b.Power))
}

func compareMonomials(a, b []Factor) int { return slices.CompareFunc(a, b, compareFactors) }

func number(c *big.Rat) Polynomial { return Polynomial{{Coefficient: c}} }

func (c Constant) polynomial() Polynomial { return Polynomial{{big.NewRat(1, 1), []Factor{{c, 1}}}} }

// sum adds polynomials, whose terms may be in any order.
func sum(parts ...Polynomial) Polynomial {
	terms := slices.Concat(parts...)
	slices.SortFunc(terms, func(a, b Term) int { return compareMonomials(a.Factors, b.Factors) })
	var total Polynomial
	for _, t := range terms {
		if last := len(total) - 1; last >= 0 && compareMonomials(total[last].Factors, t.Factors) == 0 {
			total[last].Coefficient = new(big.Rat).Add(total[last].Coefficient, t.Coefficient)
		} else {
			total = append(total, t)
		}
	}
	return slices.DeleteFunc(total, func(t Term) bool { return t.Coefficient.Sign() == 0 })
}

func (p Polynomial) mul(q Polynomial) Polynomial {
	var terms Polynomial
	for _, s := range p {
		for _, t := range q {
			factors := slices.Clone(s.Factors)
			for _, f := range t.Factors {
				if i := slices.IndexFunc(factors, func(g Factor) bool { return g.Constant == f.Constant }); i >= 0 {
					factors[i].Power += f.Power
				} else {
					factors = append(factors, f)
				}
			}
			slices.SortFunc(factors, compareFactors)
			terms = append(terms, Term{new(big.Rat).Mul(s.Coefficient, t.Coefficient), factors})
		}
	}
	return sum(terms)
}

// scale returns p·num/den.
func (p Polynomial) scale(num, den int) Polynomial {
	return p.mul(number(big.NewRat(int64(num), int64(den))))
}
