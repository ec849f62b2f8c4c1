package ore

import (
	"cmp"
	"context"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/dependence"
	"github.com/ratsum/ratsum/summation/internal/linear"
)

// mostTypes is how many are tried for one slope.
const mostTypes = 200_000

// A Family is the solutions P·Xᴺ·H of one type, where σH/H = Quotient, X is any root of an irreducible
// modulus, and P is a combination of the Polynomials. It has the zero Extension if X would be rational.
type Family struct {
	Extension
	Quotient    ring.Frac
	Polynomials []ring.Frac // of rising degrees
}

// Dimension returns the number of independent solutions in some families.
func Dimension(families []Family) (n int) {
	for _, f := range families {
		n += f.Degree() * len(f.Polynomials)
	}
	return n
}

// Hypergeometric returns all such solutions whose Quotient lies in the ring. The others, which tell apart the
// roots of a factor of a coefficient, are left to [Operator.Liouvillian]. The first coefficient of l is not 0.
func (l Operator) Hypergeometric(s Search) (families []Family) {
	if l.Order() == 1 {
		return []Family{{Quotient: l.C[0].Div(l.C[1]).Neg(), Polynomials: l.identity().C}}
	}
	l = l.With(l.cleared(Extension{}))
	var singularities []singularity
	for _, edge := range l.edges(s.X) {
		if edge.steps != 1 {
			continue
		}
		growths := l.growths(s, edge)
		if len(growths) > 0 && singularities == nil {
			singularities = l.narrowed(s.Ctx, l.singularities(s.Ctx))
		}
		families = append(families, l.familiesOf(s, edge.slope, growths, singularities)...)
	}
	slices.SortStableFunc(families, func(f, g Family) int { return cmp.Compare(f.Degree(), g.Degree()) })
	return families
}

// An edge of Newton's polygon has the solutions for which u(N + steps)/u(N) is near Xˢᵗᵉᵖˢ·Nˢˡᵒᵖᵉ,
// where X is a root of the characteristic polynomial. Slope and steps are coprime.
type edge struct {
	slope, steps   int
	characteristic ring.Poly
}

// edges returns those of an operator with polynomial coefficients, by rising slope.
func (l Operator) edges(x int) (edges []edge) {
	degree := func(i int) int { return l.C[i].Num().Degree(l.N) }
	for i := 0; i < l.Order(); {
		on := []int{i}
		for j := i + 1; j <= l.Order(); j++ {
			if l.C[j].IsZero() {
				continue
			}
			last := on[len(on)-1]
			if above := (degree(j)-degree(i))*(last-i) - (degree(last)-degree(i))*(j-i); above > 0 {
				on = []int{i, j}
			} else if above == 0 {
				on = append(on, j)
			}
		}
		last, characteristic := on[len(on)-1], l.ring().Zero()
		for _, j := range on {
			characteristic = characteristic.Add(l.C[j].Num().Lead(l.N).Mul(l.ring().VarPow(x, j-i)))
		}
		common := gcd(degree(i)-degree(last), last-i)
		edges, i = append(edges, edge{(degree(i) - degree(last)) / common, (last - i) / common, characteristic}), last
	}
	return edges
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// A growth is that of the solutions like Γ(N)ˢˡᵒᵖᵉ·(base·X)ᴺ·Nᵉ, for each of some exponents e.
type growth struct {
	Extension
	base      ring.Frac
	exponents []ring.Frac
	room      int // for so many solutions
}

func (l Operator) growths(s Search, e edge) (growths []*growth) {
	r := l.ring()
	_, factors := e.characteristic.Factor()
	for _, f := range factors {
		g := &growth{base: r.One().Frac(), room: f.Exp}
		switch f.Base.Degree(s.X) {
		case 0:
			continue
		case 1:
			g.base = second(f.Base, s.X).Neg()
		default:
			g.Extension = Extension{s.X, f.Base}
		}
		twisted := l.Twist(r.Var(l.N).Frac().Pow(e.slope).Mul(g.base).Mul(g.Root(r)))
		if g.exponents, _ = l.With(twisted.cleared(g.Extension)).exponents(g.Extension); len(g.exponents) > 0 {
			growths = append(growths, g)
		}
	}
	return growths
}

// narrowed sharpens singularities until their types are few.
func (l Operator) narrowed(ctx context.Context, all []singularity) []singularity {
	const few = 500
	slices.SortStableFunc(all, byDegree(l.N))
	types := 1
	for i, c := range all {
		if types *= c.most - c.least + 1; types > few {
			all[i], types = l.sharpened(ctx, c), few
		}
	}
	return all
}

// familiesOf tries each choice of growths at the singularities that gives the quotient the right degree.
func (l Operator) familiesOf(s Search, slope int, growths []*growth, singularities []singularity) (families []Family) {
	r := l.ring()
	// The singularities from the i-th on add a degree between least[i] and most[i].
	least, most := make([]int, len(singularities)+1), make([]int, len(singularities)+1)
	seconds := r.Zeros(len(singularities))
	for i, c := range slices.Backward(singularities) {
		least[i], most[i], seconds[i] = least[i+1]+c.least*c.p.Degree(l.N), most[i+1]+c.most*c.p.Degree(l.N), second(c.p, l.N)
	}
	budget, chosen := mostTypes, make([]int, len(singularities))
	// Up to an integer, a solution grows like N to the sum of the second coefficients in its quotient.
	var choose func(i, degree int, exponent ring.Frac)
	choose = func(i, degree int, exponent ring.Frac) {
		if guard.Check(s.Ctx); degree < least[i] || degree > most[i] || budget < 0 || !slices.ContainsFunc(growths, func(g *growth) bool { return g.room > 0 }) {
			return
		}
		if i < len(singularities) {
			c := singularities[i]
			for chosen[i] = c.least; chosen[i] <= c.most; chosen[i]++ {
				choose(i+1, degree-chosen[i]*c.p.Degree(l.N), exponent.Add(seconds[i].MulRat(integer(chosen[i]))))
			}
			return
		}
		budget--
		for _, g := range growths {
			if g.room == 0 || !slices.ContainsFunc(g.exponents, func(e ring.Frac) bool { return isInteger(e.Sub(exponent)) }) {
				continue
			}
			if f, ok := l.family(s, g, singularities, chosen); ok {
				families, g.room = append(families, f), g.room-len(f.Polynomials)
			}
		}
	}
	if choose(0, slope, r.Zero().Frac()); budget < 0 {
		s.Reached("a recurrence has more than %d candidates for a solution", mostTypes)
	}
	return families
}

func isInteger(f ring.Frac) bool {
	x, ok := f.Rat()
	return ok && x.IsInt()
}

// family returns the solutions of one type, if there are any.
func (l Operator) family(s Search, g *growth, singularities []singularity, chosen []int) (Family, bool) {
	r := l.ring()
	var above, below []ring.Power
	base, exponent := g.base, r.Zero().Frac()
	for i, c := range singularities {
		for _, f := range c.quotient(l.N, chosen[i]) {
			base, exponent = base.Mul(f.Base.Lead(l.N).Frac().Pow(-f.Exp)), exponent.Add(second(f.Base, l.N).MulRat(integer(f.Exp)))
			if f.Exp > 0 {
				above = append(above, f)
			} else {
				below = append(below, ring.Power{Base: f.Base, Exp: -f.Exp})
			}
		}
	}
	// Fuchs's relation gives the degree of the polynomial.
	if !slices.ContainsFunc(g.exponents, func(e ring.Frac) bool { return isInteger(e.Sub(exponent)) && e.Sub(exponent).Num().Sign() >= 0 }) {
		return Family{}, false
	}
	f := Family{Extension: g.Extension, Quotient: ring.NewFrac(r.Product(above), below...).Mul(base)}
	for _, c := range l.Twist(f.Quotient.Mul(g.Root(r))).polynomial(s, g.Extension, nil) {
		p, _ := c.Y.Num().Normal()
		f.Polynomials = append(f.Polynomials, p.Frac())
	}
	return f, len(f.Polynomials) > 0
}

// Casoratian returns so many shifts of a basis of some families, each divided by its Xᴺ·H. A family has
// the columns Top(Xᵏ·P) for each of its polynomials P and each k below its degree.
func (l Operator) Casoratian(families []Family, shifts int) linear.Matrix {
	r, rows := l.ring(), make(linear.Matrix, shifts)
	for _, f := range families {
		ratio := r.One().Frac()
		for i := range rows {
			for _, p := range f.Polynomials {
				p = l.shift(p, i)
				for k := range f.Degree() {
					rows[i] = append(rows[i], f.Top(p.Mul(f.Root(r).Pow(i+k))).Mul(ratio))
				}
			}
			ratio = ratio.Mul(l.shift(f.Quotient, i))
		}
	}
	return rows
}

// Divide returns the right factor whose solutions are some families of those of l, and the left one.
func (l Operator) Divide(ctx context.Context, families []Family) (left, right Operator) {
	order := Dimension(families)
	if order == l.Order() {
		return l.identity(), l
	}
	var shifts []dependence.Column
	for _, row := range l.Casoratian(families, order+1) {
		shifts = append(shifts, column(row))
	}
	right = l.relation(ctx, order, shifts)
	return l.Quo(right), right
}
