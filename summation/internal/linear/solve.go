package linear

import (
	"context"
	"slices"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/guard"
	"github.com/ratsum/ratsum/internal/ring"
	"github.com/ratsum/ratsum/summation/internal/telescope"
)

// A Reduction is f = c·σ(Solution) − Solution + Remainder, over the caller's
// field. The remainder is empty exactly if f is summable.
type Reduction struct {
	Summable  bool
	Solution  Solution
	Remainder ring.Sum

	// Steps are those of the recursion, in the caller's variables but over the
	// splitting field. There are none if Method is not Recursion.
	Steps       []telescope.Step
	Method      Method
	Coordinates Coordinates // of a Recursion
}

// A Method says how an equation was decided.
type Method int

// The methods.
const (
	Recursion     Method = iota // in coordinates where σ is a generator
	LinearAlgebra               // on a space of polynomials
	Negation                    // c is 0, so g = −f
)

// fewMonomials is the most unknowns for which linear algebra is preferred to
// coordinates that need no field extension.
const fewMonomials = 300

// Reduce reduces f modulo the c·σ(g) − g. For the goal Verdict it may leave out
// the solution and the remainder.
func (m Map) Reduce(ctx context.Context, c ring.Frac, f ring.Sum, goal telescope.Goal) Reduction {
	m.checkFactor(c)
	if c.IsZero() {
		return Reduction{Summable: true, Solution: Solution{Map: m, Factor: c, Terms: f.Neg()}, Method: Negation}
	}
	if _, ok := m.generator(); ok {
		return m.reduceInCoordinates(ctx, c, f, goal)
	}
	if m.IsPolynomial(f) {
		p := f.Join(m.Ring)
		g, rest, decided, fits := m.reducePolynomial(ctx, c, p, fewMonomials)
		if !fits && !m.splits(ctx) {
			g, rest, decided = m.ReducePolynomial(ctx, c, p)
		}
		if decided {
			solution := Solution{Map: m, Factor: c, Terms: ring.Sum{g}.Collect()}
			return Reduction{Summable: rest.IsZero(), Solution: solution, Remainder: ring.Sum{rest}.Collect(), Method: LinearAlgebra}
		}
	}
	return m.relevant(ctx, f).reduceInCoordinates(ctx, c, f, goal)
}

func (m Map) checkFactor(c ring.Frac) {
	if !m.IsConstant(c) {
		guard.Raise(fault.Invalid, "c = %v must not depend on the variables of the map", c)
	}
}

// relevant returns σ without the variables that cannot help to sum f, which may
// spare a splitting field. Those are the ones that become eigenvectors: the
// constant term of a solution's Laurent series in them is a solution too.
func (m Map) relevant(ctx context.Context, f ring.Sum) Map {
	part := m.restrict(f.Has)
	if len(part.Variables) == len(m.Variables) {
		return m
	}
	if t, ok := m.counter(ctx, f); ok {
		return m.restrict(func(v int) bool { return t.Has(v) || f.Has(v) })
	}
	if m.isSemisimple(ctx) || !part.isSemisimple(ctx) {
		return part
	}
	return m
}

func (m Map) reduceInCoordinates(ctx context.Context, c ring.Frac, f ring.Sum, goal telescope.Goal) Reduction {
	co := m.Coordinates(ctx)
	inner := co.Group(c).Reduce(ctx, f.Map(co.Forth), goal)
	r := Reduction{Summable: inner.Summable, Solution: Solution{Map: m, Factor: c}, Steps: inner.Steps, Coordinates: co}
	if !co.IsIdentity() {
		r.Steps = normalSteps(telescope.Rewrite(r.Steps, co.Back), co.Ring.One())
	}
	if goal == telescope.Verdict {
		return r
	}
	g := inner.Certificates[0]
	if co.IsIdentity() {
		r.Solution.Terms, r.Solution.Runs, r.Remainder = g.Terms, g.Runs, inner.Remainder
		return r
	}
	// Partial fractions in an eigenvector can leave a remainder that is worse than f.
	r.Remainder = co.restore(ctx, inner.Remainder)
	if r.Remainder.Size() >= f.Size() && hasNewPole(r.Remainder, f) {
		r.Remainder = f
		return r
	}
	// A run stays one if the powers of σ on its term have a formula over the caller's field.
	runs := g.Runs
	g.Runs = nil
	for _, run := range runs {
		if terms := co.restore(ctx, ring.Sum{run.Term}); !co.IsExtended() || m.restrict(terms.Has).splits(ctx) {
			for _, term := range terms {
				r.Solution.Runs = append(r.Solution.Runs, telescope.Run{Term: term, Count: run.Count})
			}
		} else {
			g.Runs = append(g.Runs, run)
		}
	}
	r.Solution.Terms = co.restore(ctx, g.Expand(ctx))
	return r
}

// normalSteps multiplies the parts that the steps treat by a number, and makes
// their denominators normal again after a change of coordinates.
func normalSteps(steps []telescope.Step, number ring.Poly) []telescope.Step {
	for i := range steps {
		s, inner := &steps[i], number
		for j, move := range s.Solution {
			s.Solution[j].Term = move.Term.MulPoly(number)
		}
		for j, member := range s.Members {
			s.Members[j].Poly, _ = member.Poly.Normal()
		}
		if s.Kind == telescope.Pole {
			_, scale := s.Base.Num().Normal()
			s.Base, inner = s.Base.MulPoly(scale), number.Mul(scale.Pow(s.Exp))
		}
		s.Num, s.Inner = s.Num.Mul(inner.Frac()), normalSteps(s.Inner, inner)
	}
	return steps
}

// hasNewPole reports whether the denominators of g have a factor that those of f do not.
func hasNewPole(g, f ring.Sum) bool {
	poles, _ := g.Poles()
	_, old := f.Poles()
	return slices.ContainsFunc(poles, func(d ring.Poly) bool { return old[d].Pieces == 0 })
}

// IsIdentity reports whether the coordinates are the variables themselves.
func (c Coordinates) IsIdentity() bool { return c.forth.images == nil }

// Group returns the group of factor·σ.
func (c Coordinates) Group(factor ring.Frac) telescope.Group {
	t := c.Generator
	t.Factor = c.Embed(factor)
	return telescope.Group{Ring: c.Ring, Generators: []telescope.Generator{t}}
}

// restore takes a function of the coordinates to the caller's variables and field.
func (c Coordinates) restore(ctx context.Context, f ring.Sum) ring.Sum {
	return shrink(ctx, c.Project(shrink(ctx, f).Map(c.Back)))
}

// shrink joins the pieces that share a pole, unless that makes them larger.
// Partial fractions in one coordinate bring in poles in the others, which cancel
// only then.
func shrink(ctx context.Context, f ring.Sum) ring.Sum {
	const mostPieces = 16
	guard.Check(ctx)
	if f = f.Collect(); len(f) > mostPieces {
		return f
	}
	if merged := f.Merge(); merged.Size() <= f.Size() {
		return merged
	}
	return f
}
