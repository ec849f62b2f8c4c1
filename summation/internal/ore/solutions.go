package ore

import (
	"context"
	"fmt"
	"iter"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/linear"
)

const (
	mostTypes     = 5000 // that are tried
	highestDegree = 40   // of the polynomial part of a solution
)

// A Solution is Polynomial·Xⁿ·H, where σH/H = Quotient and X is a root of the
// modulus, which is irreducible and of degree 1 or 2.
type Solution struct {
	Extension
	Polynomial, Quotient ring.Frac
}

// Solve looks for a hypergeometric solution of an operator with polynomial coefficients,
// and prefers one that needs no root. The variables x and spare do not occur in l. If it finds
// none, a limit that cut the search short is named to reached.
func (l Operator) Solve(ctx context.Context, x, spare int, reached func(format string, args ...any)) (found Solution, ok bool) {
	if l.C[0].IsZero() {
		return found, false
	}
	classes, limit := l.classes(), ""
	for degree := 1; degree <= 2; degree++ {
		for slope, characteristic := range l.edges(x) {
			for _, modulus := range characteristic.Irreducibles() {
				if modulus.Degree(x) != degree || modulus.Len() == 1 {
					continue
				}
				if found, ok = l.solveFor(ctx, Extension{x, modulus}, spare, slope, classes, &limit); ok {
					return found, true
				}
			}
		}
	}
	if limit != "" {
		reached("%s", limit)
	}
	return found, false
}

// edges yields the integer slopes of Newton's polygon, which are the degrees that the
// quotient of a solution can have, each with the polynomial for its leading coefficient.
func (l Operator) edges(x int) iter.Seq2[int, ring.Poly] {
	degree := func(i int) int { return l.C[i].Num().Degree(l.N) }
	return func(yield func(int, ring.Poly) bool) {
		var slopes []int
		for j := range l.C {
			for i := range j {
				if degree(i) >= 0 && degree(j) >= 0 && (degree(i)-degree(j))%(j-i) == 0 {
					slopes = append(slopes, (degree(i)-degree(j))/(j-i))
				}
			}
		}
		for _, slope := range slices.Compact(slices.Sorted(slices.Values(slopes))) {
			top, characteristic := degree(0), l.ring().Zero()
			for i, c := range l.C {
				if height := degree(i) + i*slope; !c.IsZero() && height >= top {
					if height > top {
						top, characteristic = height, l.ring().Zero()
					}
					characteristic = characteristic.Add(c.Num().Lead(l.N).Mul(l.ring().VarPow(x, i)))
				}
			}
			if !yield(slope, characteristic) {
				return
			}
		}
	}
}

// A class is the linear factors N + c of the two outer coefficients whose c differ by integers.
type class struct {
	least, greatest   ring.Poly // of the trailing coefficient, and of the leading one
	trailing, leading int       // their numbers
}

func (l Operator) classes() (classes []class) {
	for side, c := range []ring.Frac{l.C[0], l.shift(l.Lead(), 1-l.Order())} {
		_, factors := c.Num().Factor()
		for _, f := range factors {
			if f.Base.Degree(l.N) != 1 || !f.Base.Lead(l.N).IsRational() {
				continue
			}
			z := f.Base.DivExact(f.Base.Lead(l.N))
			i := slices.IndexFunc(classes, func(c class) bool {
				gap, ok := c.least.Sub(z).Rat()
				return ok && gap.IsInt()
			})
			if i < 0 {
				i, classes = len(classes), append(classes, class{least: z, greatest: z})
			}
			if c := &classes[i]; side == 0 {
				if c.trailing += f.Exp; z.Sub(c.least).Sign() < 0 {
					c.least = z
				}
			} else {
				if c.leading == 0 || z.Sub(c.greatest).Sign() > 0 {
					c.greatest = z
				}
				c.leading += f.Exp
			}
		}
	}
	return classes
}

// exponents returns those of the least and of the greatest factor in a quotient of the
// given type. Any solution of that type is then a polynomial multiple.
func (c class) exponents(total int) (above, below int) {
	if c.least.Sub(c.greatest).Sign() >= 0 {
		return max(total, 0), max(-total, 0)
	}
	above = min(c.trailing, c.leading+total)
	return above, above - total
}

// solveFor tries each type of quotient with a given degree and leading coefficient. It notes any limit that it reaches.
func (l Operator) solveFor(ctx context.Context, e Extension, spare, slope int, classes []class, limit *string) (found Solution, ok bool) {
	r := l.ring()
	n := r.Var(l.N)
	orders := l.twisted(e, n.Pow(max(slope, 0)), n.Pow(max(-slope, 0))).orders(e, spare)
	budget := mostTypes
	var try func(i, degree int, a, b []ring.Power, sum ring.Poly) bool
	try = func(i, degree int, a, b []ring.Power, sum ring.Poly) bool {
		if guard.Check(ctx); i < len(classes) {
			c := classes[i]
			for total := -c.leading; total <= c.trailing && budget > 0; total++ {
				above, below := c.exponents(total)
				next := sum.Add(c.least.Sub(n).Mul(r.Int(int64(above)))).Sub(c.greatest.Sub(n).Mul(r.Int(int64(below))))
				if try(i+1, degree+total, append(a, ring.Power{Base: c.least, Exp: above}), append(b, ring.Power{Base: c.greatest, Exp: below}), next) {
					return true
				}
			}
			return false
		}
		budget--
		highest := -1
		for _, order := range orders {
			if d, small := order.Sub(sum.Frac()).Small(highestDegree); small && degree == slope {
				highest = max(highest, d)
			} else if d, isNumber := order.Sub(sum.Frac()).Rat(); isNumber && d.IsInt() && d.Sign() > 0 && degree == slope {
				*limit = fmt.Sprintf("the polynomial part of a solution would have a degree above %d", highestDegree)
			}
		}
		if highest < 0 {
			return false
		}
		found = Solution{Extension: e, Quotient: r.Product(a).Frac().Div(r.Product(b).Frac())}
		found.Polynomial, ok = l.twisted(e, r.Product(a), r.Product(b)).polynomialSolution(ctx, e, highest)
		return ok
	}
	if len(orders) > 0 {
		if !try(0, 0, nil, nil, r.Zero()) && budget <= 0 {
			*limit = fmt.Sprintf("a recurrence has more than %d candidates for a solution", mostTypes)
		}
	}
	return found, ok
}

// twisted returns the operator for the C in a solution C·Xⁿ·H with σH/H = a/b.
func (l Operator) twisted(e Extension, a, b ring.Poly) Operator {
	twisted := l.With(slices.Clone(l.C))
	for i := range twisted.C {
		for j := range l.Order() {
			factor := b
			if j < i {
				factor = a.Mul(l.ring().Var(e.X))
			}
			twisted.C[i] = twisted.C[i].MulPoly(factor.Shift(l.N, big.NewInt(int64(j))))
		}
		_, twisted.C[i] = twisted.C[i].QuoRem(e.Modulus, e.X)
	}
	return twisted
}

// orders returns the roots of the indicial polynomial at infinity that are free of X: the
// d for which a solution can grow like Nᵈ.
func (l Operator) orders(e Extension, d int) (orders []ring.Frac) {
	r := l.ring()
	c := slices.Clone(l.C)
	indicial, falling, top := r.Zero().Frac(), r.One(), 0
	for j := range c { // Horner's rule turns powers of σ into powers of Δ
		for i := len(c) - 2; i >= j; i-- {
			c[i] = c[i].Add(c[i+1])
		}
		if height := c[j].Num().Degree(l.N) - j; !c[j].IsZero() && (indicial.IsZero() || height >= top) {
			if height > top {
				indicial = r.Zero().Frac()
			}
			top, indicial = height, indicial.Add(c[j].Coefficients(l.N)[0].Coefficient.MulPoly(falling))
		}
		falling = falling.Mul(r.Var(d).Plus(-j))
	}
	for _, f := range indicial.Num().Irreducibles() {
		if f.Degree(d) == 1 && !f.Has(e.X) {
			orders = append(orders, f.At(d, r.Zero()).Neg().Frac().Div(f.Lead(d).Frac()))
		}
	}
	return orders
}

// polynomialSolution returns one of the least degree, if there is one up to the highest.
func (l Operator) polynomialSolution(ctx context.Context, e Extension, highest int) (ring.Frac, bool) {
	r := l.ring()
	var monomials ring.Dense
	var matrix linear.Matrix
	rows, width := map[[2]int]int{}, (highest+1)*e.Degree()
	for column := range width {
		monomial := r.Monomial([]int{l.N, e.X}, []int{column / e.Degree(), column % e.Degree()})
		monomials = append(monomials, monomial)
		_, image := l.OnMultiple(monomial, r.One().Frac()).QuoRem(e.Modulus, e.X)
		if image.IsZero() {
			return monomial, true
		}
		for _, m := range image.Monomials([]int{l.N, e.X}) {
			key := [2]int(m.Exponents)
			if _, known := rows[key]; !known {
				rows[key], matrix = len(matrix), append(matrix, r.Zeros(width))
			}
			matrix[rows[key]][column] = m.Coefficient
		}
	}
	if kernel := matrix.Kernel(ctx); len(kernel) > 0 {
		return r.Dot(kernel[0], monomials).Num().Frac(), true
	}
	return ring.Frac{}, false
}
