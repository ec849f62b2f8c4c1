package product

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/hypergeometric"
	"github.com/ratsum/ratsum/summation/internal/interval"
	"github.com/ratsum/ratsum/summation/internal/linear"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A growth says that the quotient of a term is base·k^degree·(1 + exponent/k + …).
// With degree 0, the term is like baseᵏ·k^exponent.
type growth struct {
	degree         int
	base, exponent ring.Frac
}

// growthOf returns that of f·H.
func (alg Algebra) growthOf(p Part, f ring.Frac, k int) growth {
	q := p.Quotient(k)
	g := growth{base: alg.tower.Number(1, 1), exponent: alg.tower.Int(alg.tower.Degree(f, k)).Frac()}
	for _, factor := range append(slices.Clone(q.Den()), ring.Power{Base: q.Num(), Exp: -1}) {
		c := factor.Base.Frac().Dense(k)
		top := len(c) - 1
		if g.degree, g.base = g.degree-factor.Exp*top, g.base.Mul(c[top].Pow(-factor.Exp)); top > 0 {
			g.exponent = g.exponent.Sub(c[top-1].Div(c[top]).MulPoly(alg.tower.Int(factor.Exp)))
		}
	}
	g.base = alg.tower.Fold(g.base)
	return g
}

func (g growth) isOnEdge() bool { return g.degree == 0 && (g.base.IsOne() || g.base.Neg().IsOne()) }

func (alg Algebra) IsExponential(p Part, k int) bool {
	return !alg.growthOf(p, p.Rational, k).isOnEdge()
}

// RequireConvergence applies the ratio test, and Raabe's on the edge. Factors that grow like
// logarithms change nothing, but for hiding a divergence there.
func (alg Algebra) RequireConvergence(s *region.Scope, p Part, sp value.Span) {
	g, name := alg.growthOf(p, p.Rational, sp.V), s.Ring.Name(sp.V)
	diverge := func(reason string) { s.StopAt(fault.New(fault.Diverges, "the sum over %s diverges: %s", name, reason)) }
	switch {
	case !sp.HasLo() || !alg.CanShift(p.H, sp.V) || p.Block != nil && g.degree > 0:
		s.Stop("it is not known whether the sum converges")
	case g.degree < 0:
	case g.degree > 0:
		diverge("its terms grow like a factorial")
	case p.Block != nil:
		alg.requireSmallRoots(s, p, g.base)
	case g.isOnEdge():
		margin := g.exponent.Neg()
		if g.base.IsOne() {
			margin = margin.Sub(s.Number(1, 1))
		}
		switch x := margin.Num(); {
		case !margin.IsPoly():
			s.Stop("it is not known whether the sum converges")
		case !s.OnIntegers(x):
			s.RequirePositive(x.MulRat(new(big.Rat).Inv(new(big.Rat).Abs(x.Raw().Content()))))
		case s.Feasibility(value.Excess(x)) != region.Never:
			s.RequireAtLeast(value.Excess(x))
		default:
			diverge("its terms fall too slowly")
		}
	default:
		sign, known := s.CompareToOne(g.base)
		disk, _ := s.Ring.Var(s.Root).Frac().Sub(g.base).Num().Normal()
		switch {
		case known && sign > 0:
			diverge("its terms grow like a power")
		case !known && (alg.tower.IsCircular(g.base) && len(disk.Variables()) == 2 || len(disk.Variables()) == 1):
			s.Stop("it is not known whether the sum converges")
		case !known:
			s.RequireDisks(region.Disk{Poly: disk})
		}
	}
}

// requireSmallRoots requires a function of X to be small at each root of a sequence.
func (alg Algebra) requireSmallRoots(s *region.Scope, p Part, base ring.Frac) {
	e := alg.Extension(p.Block)
	var columns linear.Matrix
	for i := range e.Degree() {
		column, ok := e.Coordinates(s.Ctx, base.MulPoly(s.Ring.VarPow(s.Root, i)))
		if columns = append(columns, column); !ok {
			s.Stop("it is not known whether the sum converges")
			return
		}
	}
	characteristic := columns.Characteristic(s.Ctx, s.Root)
	var numbers []*big.Rat
	for _, c := range characteristic.Dense(s.Root) {
		if x, ok := c.Rat(); ok {
			numbers = append(numbers, x)
		}
	}
	if disk, _ := characteristic.Num().Normal(); len(numbers) <= e.Degree() {
		s.RequireDisks(region.Disk{Poly: disk})
	} else if !interval.RootsWithin(s.Ctx, numbers, big.NewRat(1, 1)) {
		s.Stop("it is not known whether the sum converges")
	}
}

// Limit returns that of some terms as v tends to +∞, given that they have one for generic parameters. Then only the
// parts that are like a power of v count. Those that are like a constant are expanded, so that their logarithms cancel.
func (alg Algebra) Limit(s *region.Scope, ts Terms, v int) Terms {
	var far value.Value
	for _, t := range ts {
		parts, ok := alg.Parts(t, v)
		if !ok || !alg.CanShift(t, v) {
			s.Stop("the limit was not found")
		}
		for _, p := range parts {
			g := alg.growthOf(p, p.Rational, v)
			power, isNumber := g.exponent.Rat()
			switch {
			case !g.isOnEdge() || !isNumber || !power.IsInt() || power.Sign() < 0:
			case power.Sign() > 0 || !g.base.IsOne() || slices.ContainsFunc(p.H.Atoms, func(a value.Atom) bool {
				slope, isLinear := s.Slope(a, v)
				return s.Moves(a, v) && (!isLinear || slope.Sign() < 0)
			}):
				s.Stop("the limit was not found")
			default:
				far = far.Add(s.At(alg.stirling(s, p, v).Value(), v, s.Ring.Var(s.Far)))
			}
		}
	}
	limit, growth := s.Asymptote(far)
	if len(growth) > 0 {
		s.Stop("the limit was not found")
	}
	return alg.Settle(s, alg.Terms(limit))
}

// stirling returns a part that is like a constant with that in place of all but its other atoms.
// Γ(d·k + b) is like
// √(2π)·d^(b − 1/2) times factors that cancel with those of the others.
func (alg Algebra) stirling(s *region.Scope, p Part, k int) Terms {
	limit, count := Term{Coefficient: s.Number(1, 1), Atoms: p.H.Atoms}, 0
	for _, factor := range append(slices.Clone(p.Rational.Den()), ring.Power{Base: p.Rational.Num(), Exp: -1}) {
		limit = limit.Scale(factor.Base.Lead(k).Frac().Pow(-factor.Exp))
	}
	for _, g := range p.H.Gammas {
		d, b := g.Argument.Derivative(k), g.Argument.At(k, s.Int(0))
		switch {
		case d.IsZero():
			limit = limit.With(g)
			continue
		case d.Sign() < 0 || !d.IsOne() && !s.IsInteger(b.Frac()):
			s.Stop("the limit was not found")
			return nil
		case !d.IsOne():
			limit = limit.Scale(alg.tower.Power(d.Frac(), b).Div(s.Sqrt(d).Frac()).Pow(g.Exp))
		}
		count += g.Exp
	}
	limit = limit.Scale(s.Sqrt(s.Int(2)).Frac().Pow(count)).With(hypergeometric.Gamma{Argument: s.Number(1, 2).Num(), Exp: count})
	limit.Coefficient = s.Fold(limit.Coefficient)
	return Terms{limit}
}
