package factorial

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/check/numeric"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/linear"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// series adds infinite cells: some with gammas that move, and plain ones without.
// One divergent series decides only if all the others converge.
func (s *solver) series(cells, plain []cell) (total terms, open []cell) {
	var divergent []*fault.Error
	judge := func(step func(*solver)) {
		c := s.child()
		if step(c); c.Stopped() && c.Obstacle().Code == fault.Diverges {
			divergent = append(divergent, c.Obstacle())
			return
		}
		s.Attach(c.Scope)
		s.steps = append(s.steps, c.steps...)
	}
	for sp, row := range bySpan(s.fromZero(plain)) {
		judge(func(c *solver) { total = append(total, c.byOthers(row, sp)...) })
	}
	var families []cell // of the divergent ones that differ by more than their other atoms
	for _, c := range s.merge(s.fromZero(cells)) {
		parts, ok := s.parts(c.term, c.V)
		if !ok {
			s.Stop("it is not known whether the sum converges")
		}
		for _, p := range parts {
			f, _ := s.times(p, p.rational)
			before := len(divergent)
			judge(func(d *solver) {
				more, left := d.oneSeries(p, cell{f, c.Span})
				total, open = append(total, more...), append(open, left...)
			})
			if family := (cell{term{c: p.h.c, gammas: p.h.gammas}, c.Span}); len(divergent) > before {
				if s.isExponential(p, c.V) && slices.ContainsFunc(families, family.isLike) {
					divergent = divergent[:before]
				}
				families = append(families, family)
			}
		}
	}
	if len(divergent) > 1 {
		s.Stop("it is not known whether the sum converges: several of its parts diverge")
	} else if len(divergent) == 1 {
		s.StopAt(divergent[0])
	}
	return total, open
}

func (c cell) isLike(other cell) bool {
	_, similar := add(c.term, other.term)
	return similar && c.c.Equal(other.c)
}

// fromZero returns cells that run upwards from a number, and start where their gammas below the line stop being 0.
func (s *solver) fromZero(cells []cell) (moved []cell) {
	for _, c := range cells {
		k := s.Ring.Var(c.V)
		if !c.HasLo() && !c.HasHi() {
			moved = append(moved, s.fromZero(slices.Concat(s.cells(c.term, c.From(s.Int(0))), s.cells(c.term, c.UpTo(s.Int(-1)))))...)
			continue
		}
		if !s.canShift(c.term, c.V) {
			moved = append(moved, c)
			continue
		}
		if !c.HasLo() {
			c = cell{s.put(terms{c.term}, c.V, k.Neg())[0], c.Mirrored()}
		}
		if c.Span = s.clip(c.term, c.Span, true); !c.Lo.Value.IsRational() {
			c = cell{s.put(terms{c.term}, c.V, k.Add(c.Lo.Value))[0], c.From(s.Int(0))}
		}
		for _, t := range s.regular(term{s.Number(1, 1), c.gammas, nil}, c.Span) {
			moved = append(moved, cell{t.mul(term{c: c.c, atoms: c.atoms}), c.Span})
		}
	}
	return moved
}

// A growth says that the quotient of a term is base·k^degree·(1 + exponent/k + …).
// With degree 0, the term is like baseᵏ·k^exponent.
type growth struct {
	degree         int
	base, exponent ring.Frac
}

// growthOf returns that of f·H.
func (s *solver) growthOf(p part, f ring.Frac, k int) growth {
	q := p.quotient(k)
	g := growth{base: s.Number(1, 1), exponent: s.Int(s.Degree(f, k)).Frac()}
	for _, factor := range append(slices.Clone(q.Den()), ring.Power{Base: q.Num(), Exp: -1}) {
		c := factor.Base.Frac().Dense(k)
		top := len(c) - 1
		if g.degree, g.base = g.degree-factor.Exp*top, g.base.Mul(c[top].Pow(-factor.Exp)); top > 0 {
			g.exponent = g.exponent.Sub(c[top-1].Div(c[top]).MulPoly(s.Int(factor.Exp)))
		}
	}
	g.base = s.Fold(g.base)
	return g
}

func (g growth) isOnEdge() bool { return g.degree == 0 && (g.base.IsOne() || g.base.Neg().IsOne()) }

func (s *solver) isExponential(p part, k int) bool { return !s.growthOf(p, p.rational, k).isOnEdge() }

// requireConvergence applies the ratio test, and Raabe's on the edge. Factors that grow like
// logarithms change nothing, but for hiding a divergence there.
func (s *solver) requireConvergence(p part, sp value.Span) {
	g, name := s.growthOf(p, p.rational, sp.V), s.Ring.Name(sp.V)
	diverge := func(reason string) { s.StopAt(fault.New(fault.Diverges, "the sum over %s diverges: %s", name, reason)) }
	switch {
	case !sp.HasLo() || !s.canShift(p.h, sp.V) || p.block != nil && g.degree > 0:
		s.Stop("it is not known whether the sum converges")
	case g.degree < 0:
	case g.degree > 0:
		diverge("its terms grow like a factorial")
	case p.block != nil:
		s.requireSmallRoots(p, g.base)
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
		case !known && (s.tower.IsCircular(g.base) && len(disk.Variables()) == 2 || len(disk.Variables()) == 1):
			s.Stop("it is not known whether the sum converges")
		case !known:
			s.RequireDisks(region.Disk{Poly: disk})
		}
	}
}

// requireSmallRoots requires a function of X to be small at each root of a sequence.
func (s *solver) requireSmallRoots(p part, base ring.Frac) {
	e := s.extension(p.block)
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
	} else if !numeric.RootsWithin(s.Ctx, numbers, big.NewRat(1, 1)) {
		s.Stop("it is not known whether the sum converges")
	}
}

// oneSeries adds the cell of one part, or leaves it.
func (s *solver) oneSeries(p part, c cell) (total terms, open []cell) {
	if total, ok := s.byTerms(c, manyTerms); ok {
		return total, nil
	}
	if s.requireConvergence(p, c.Span); s.Stopped() {
		return nil, nil
	}
	if s.degree(c.term, c.V) == 0 && s.try(func(d *solver) { total = d.closedSeries(p, c.Span) }) {
		return total, nil
	}
	return nil, []cell{c}
}

// closedSeries adds a convergent series, or stops.
func (s *solver) closedSeries(p part, sp value.Span) terms {
	if p.block != nil {
		return s.binetSeries(p, sp)
	}
	if g, ok := s.antidifference(p, sp); ok {
		return s.telescopeSeries(p, g, sp)
	}
	return s.byTable(p, sp)
}

// telescopeSeries adds p = ΔG. A convergent G tends to 0, unless it is like a constant.
func (s *solver) telescopeSeries(p part, g term, sp value.Span) (total terms) {
	const mostTaken = 12
	k := sp.V
	f, _ := s.times(p, p.rational)
	step := Step{Summand: terms{f}.value(), Span: sp, N: -1, Certificate: terms{g}.value()}
	for taken := 0; !s.isRegular(terms{g}, k, sp.Lo.Value) && taken < mostTaken; taken++ {
		total, sp = append(total, s.at(terms{f}, k, sp.Lo.Value)...), sp.From(sp.Lo.Value.Plus(1))
	}
	total = append(total, s.at(terms{g}, k, sp.Lo.Value).neg()...)
	if parts, _ := s.parts(g, k); len(parts) > 0 {
		if growth := s.growthOf(parts[0], parts[0].rational, k); growth.degree == 0 && growth.base.IsOne() && growth.exponent.IsZero() {
			total = append(total, s.stirling(parts[0], k)...)
		}
	}
	total = s.gather(total)
	step.Inner, step.Right = sp, total.value()
	s.steps = append(s.steps, step)
	return total
}

// stirling returns the limit of a part that is like a constant. Γ(d·k + b) is like
// √(2π)·d^(b − 1/2) times factors that cancel with those of the others.
func (s *solver) stirling(p part, k int) terms {
	limit, count := term{c: s.Number(1, 1), atoms: p.h.atoms}, 0
	for _, factor := range append(slices.Clone(p.rational.Den()), ring.Power{Base: p.rational.Num(), Exp: -1}) {
		limit = limit.scale(factor.Base.Lead(k).Frac().Pow(-factor.Exp))
	}
	for _, g := range p.h.gammas {
		d, b := g.z.Derivative(k), g.z.At(k, s.Int(0))
		switch {
		case d.IsZero():
			limit = limit.with(g)
			continue
		case d.Sign() < 0 || !d.IsOne() && !s.IsInteger(b.Frac()):
			s.Stop("the limit was not found")
			return nil
		case !d.IsOne():
			limit = limit.scale(s.tower.Power(d.Frac(), b).Div(s.Sqrt(d).Frac()).Pow(g.exp))
		}
		count += g.exp
	}
	limit = limit.scale(s.Sqrt(s.Int(2)).Frac().Pow(count)).with(gamma{z: s.Number(1, 2).Num(), exp: count})
	limit.c = s.Fold(limit.c)
	return s.settle(terms{limit})
}

// binetSeries writes a sequence of order 2 by Binet's formula, and adds the series for each root.
func (s *solver) binetSeries(p part, sp value.Span) (total terms) {
	if p.block.Order() != 2 {
		s.Stop("no closed form was found")
		return nil
	}
	roots := s.roots(s.extension(p.block))
	if s.Stopped() {
		return nil
	}
	q := p.block.Sequence()
	for i, x := range roots {
		weight := q.Value(s.Ctx, 1).Sub(q.Value(s.Ctx, 0).Mul(roots[1-i])).Div(x.Sub(roots[1-i]))
		f := p.h.scale(s.Fold(p.rational.Subst(s.Root, x).Mul(weight)).Mul(s.tower.Power(x, p.block.Form)))
		f.c = s.Fold(f.c)
		parts, _ := s.parts(f, sp.V)
		for _, one := range parts {
			total = append(total, s.closedSeries(one, sp)...)
		}
	}
	return total
}
