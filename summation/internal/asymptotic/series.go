package asymptotic

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/hypergeometric"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A Series is the sum of its parts. Their growths differ by more than a whole power of N.
type Series []Part

// A Part is its growth times the sum of the terms, and of an error that is O(logᵇN/N^(Order + 1)) for some b.
// The base of the growth has no sign, since that is in the rates.
type Part struct {
	Growth
	Terms []Term // from the largest on
	Order int
}

// A Term is a multiple of a rate. The coefficient is not written as 0, but its atoms may have relations.
type Term struct {
	Rate
	Coefficient value.Value
}

// A Rate is the function N^Power·(log N)^Logs, times (−1)ᴺ if it alternates.
type Rate struct {
	Power, Logs int
	Alternates  bool
}

func (r Rate) compare(other Rate) int {
	sign := map[bool]int{true: 1}
	return cmp.Or(other.Power-r.Power, other.Logs-r.Logs, sign[r.Alternates]-sign[other.Alternates])
}

// A monomial is a value in sums and signs, times a product.
type monomial struct {
	value.Value
	growth   Growth // of the product
	quotient ring.Frac
}

// Expand returns the series of x. A part that grows like N to a rational number has that from 0 to below 1 in
// its growth, and goes down to 1/N^order. Any other has so many orders after the largest term of x in it.
// It reports false if x is outside the scale.
func Expand(t *tower.Tower, x value.Value, order int) (series Series, ok bool) {
	monomials, ok := monomialsOf(t, x.Collect())
	for ok && len(monomials) > 0 {
		var class []monomial
		first := monomials[0].growth
		gap := func(m monomial) (int, bool) { return m.growth.Exponent.Sub(first.Exponent).Small(math.MaxInt32) }
		highest := math.MinInt
		monomials = slices.DeleteFunc(monomials, func(m monomial) bool {
			n, isWhole := gap(m)
			if !isWhole || !first.Times(n).equal(m.growth) {
				return false
			}
			class, highest = append(class, m), max(highest, n+degree(t.Algebra, m.Value))
			return true
		})
		if exponent, _ := first.Exponent.Rat(); first.isNumberPower() {
			if highest, ok = t.Ring.BigInt(ring.Floor(exponent)).Neg().Small(math.MaxInt32); !ok {
				return nil, false
			}
		}
		var sum value.Value
		for _, m := range class {
			n, _ := gap(m)
			if orders := n - highest + degree(t.Algebra, m.Value) + order; m.quotient.IsOne() && n == highest {
				sum = append(sum, m.Value...)
			} else if orders >= 0 {
				sum = append(sum, m.Scale(tail(t.Algebra, m.quotient, orders).Mul(t.Ring.Var(t.Far).Frac().Pow(n-highest)))...)
			}
		}
		series = append(series, Part{first.Times(highest), expandSums(t.Algebra, sum, order), order})
	}
	return series, ok
}

// Terms returns the series of an x that grows like whole powers of N and its logarithm, down to 1/N^order.
func Terms(t *tower.Tower, x value.Value, order int) (terms []Term, ok bool) {
	series, ok := Expand(t, x, order)
	for _, p := range series {
		if p.IsPower() && p.Exponent.IsZero() {
			terms = p.Terms
		} else if !p.fades() && (!p.isNumberPower() || len(p.Terms) > 0) {
			return nil, false
		}
	}
	return terms, ok
}

// Limit returns the constant term of such an x, and the coefficients of the rates that grow or alternate.
func Limit(t *tower.Tower, x value.Value) (limit value.Value, others []value.Value, ok bool) {
	terms, ok := Terms(t, x, 0)
	for _, term := range terms {
		if term.Rate == (Rate{}) {
			limit = term.Coefficient
		} else {
			others = append(others, term.Coefficient)
		}
	}
	return limit, others, ok
}

// monomialsOf takes the gammas and the powers out of the terms of x.
func monomialsOf(t *tower.Tower, x value.Value) (all []monomial, ok bool) {
	for _, term := range x {
		var gammas []hypergeometric.Gamma
		var atoms []value.Atom
		for _, a := range term.Atoms {
			if a.Kind == value.Gamma && a.Arg.Has(t.Far) {
				gammas = append(gammas, a.Gamma())
			} else if atoms = append(atoms, a); t.Moves(a, t.Far) {
				if slope, isLinear := t.Slope(a, t.Far); !isLinear || slope.Sign() <= 0 {
					return nil, false
				}
			}
		}
		quotient, ok := quotientOf(t.Algebra, gammas)
		if !ok {
			return nil, false
		}
		constant, ok := stirling(t, gammas)
		if !ok {
			return nil, false
		}
		growth := OfProduct(t.Algebra, quotient, t.Far)
		powers := slices.DeleteFunc(t.Moving(t.Far, term.Coefficient...), t.IsSign)
		if len(powers)+len(gammas) == 0 {
			all = append(all, monomial{value.Value{term}, growth, quotient})
			continue
		}
		for _, piece := range term.Coefficient {
			for _, m := range piece.Monomials(powers) {
				own := growth
				for i, v := range powers {
					power, isPower := t.Variable(v).(*tower.Power)
					if !isPower || m.Coefficient.Has(v) {
						return nil, false
					}
					own.Base = t.Fold(own.Base.Mul(power.Base().Pow(m.Exponents[i])))
				}
				if own.Base.Num().IsRational() && own.Base.Num().Sign() < 0 { // as for the square of iᴺ
					own.Base, m.Coefficient = own.Base.Neg(), m.Coefficient.Mul(t.Sign(t.Ring.Var(t.Far)))
				}
				all = append(all, monomial{constant.Scale(m.Coefficient).Times(atoms...), own, quotient})
			}
		}
	}
	poles, _ := x.Coefficients().Poles()
	return all, !slices.ContainsFunc(poles, func(d ring.Poly) bool { return len(t.Moving(t.Far, d.Frac())) > 0 && !t.IsPower(d) })
}

// degree returns the highest in N among the coefficients of x, which is not 0.
func degree(g *value.Algebra, x value.Value) int {
	highest := math.MinInt32
	for _, c := range x.Coefficients() {
		highest = max(highest, g.Degree(c, g.Far))
	}
	return highest
}

// expandSums returns the terms of an x without products, down to 1/N^order.
func expandSums(g *value.Algebra, x value.Value, order int) (terms []Term) {
	far := g.Ring.Var(g.Far).Frac()
	logFar := value.Atom{Kind: value.Log, Arg: far}
	type request struct {
		atom  value.Identity
		order int
	}
	known, parts := map[request]value.Value{}, map[Rate]value.Value{}
	for _, t := range x.Collect() {
		product := value.Rational(t.Coefficient...).Scale(far.Pow(order))
		highest := degree(g, product)
		for i := 0; i < len(t.Atoms) && highest >= 0; i++ {
			a := t.Atoms[i]
			if !g.Moves(a, g.Far) {
				product = product.Times(a)
				continue
			}
			key := request{a.Identity(), highest}
			if known[key] == nil {
				known[key] = expandSum(g, a, highest, logFar)
			}
			product = withoutFading(g, product.Mul(known[key])).Collect()
		}
		for _, u := range withoutFading(g, product) {
			atoms := slices.DeleteFunc(slices.Clone(u.Atoms), logFar.Equal)
			for _, c := range u.Coefficient.Map(g.Fold) {
				whole := c.Apart(g.Ctx, g.Far, func(ring.Poly) bool { return true }).Polynomial
				for _, m := range whole.Monomials(append([]int{g.Far}, g.Moving(g.Far, whole)...)) {
					r := Rate{m.Exponents[0] - order, len(u.Atoms) - len(atoms), slices.Contains(m.Exponents[1:], 1)}
					parts[r] = append(parts[r], value.Product(m.Coefficient, atoms...)...)
				}
			}
		}
	}
	for _, r := range slices.SortedFunc(maps.Keys(parts), Rate.compare) {
		if c := g.Align(parts[r], value.Reach); len(c) > 0 {
			terms = append(terms, Term{r, c})
		}
	}
	return terms
}

// withoutFading drops the pieces of the coefficients that tend to 0.
func withoutFading(g *value.Algebra, x value.Value) (kept value.Value) {
	for _, t := range x {
		c := slices.DeleteFunc(slices.Clone(t.Coefficient), func(f ring.Frac) bool { return f.IsZero() || g.Degree(f, g.Far) < 0 })
		if len(c) > 0 {
			kept = append(kept, value.Term{Coefficient: c, Atoms: t.Atoms})
		}
	}
	return kept
}
