// Package rational is the class of rational functions of the index.
//
// The antidifference is read off the partial fractions. Each pole gives a
// polygamma function that faces away from it, so that it is regular on the span.
// Whatever telescopes cancels when the values at the two ends are aligned. Only
// poles with large resultants between them are telescoped before they are parted.
package rational

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/lattice"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/class"
	"github.com/ratsum/ratsum/summation/internal/polygamma"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/telescope"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// Class is the class of this package.
type Class struct{}

// split returns the pieces in which no atom moves, and the others.
func split(s *region.Scope, f ring.Sum, v int) (own, rest ring.Sum) {
	for _, piece := range f {
		if len(s.Moving(v, piece)) > 0 {
			rest = append(rest, piece)
		} else {
			own = append(own, piece)
		}
	}
	return own, rest
}

// Reduce takes the pieces in which no atom moves.
func (c Class) Reduce(s *region.Scope, f ring.Sum, sp value.Span) class.Reduction {
	own, rest := split(s, f, sp.V)
	if own = own.Merge(); len(own) == 0 {
		return class.Reduction{Rest: rest}
	}
	g, parts := apart(s, own, sp)
	r := c.Polygammas(s, parts, sp)
	if polynomial, _ := Twisted(s, parts.Polynomial, sp.V, 1, s.Number(1, 1)); len(polynomial)+len(g) > 0 {
		r.G = value.Rational(slices.Concat(polynomial, g)...).Add(r.G)
	}
	r.Rest = rest
	return r
}

// Polygammas reduces the simple fractions among the parts, each to polygamma atoms.
func (Class) Polygammas(s *region.Scope, parts ring.Parts, sp value.Span) (r class.Reduction) {
	denominators := parts.Denominators()
	for _, d := range denominators {
		switch fractions := parts.Joined(d); {
		case len(fractions) == 0:
		case straddles(s, d, denominators, sp):
			r.G = append(r.G, atSurds(s, fractions, sp)...)
		default:
			r.G, r.Divisors = append(r.G, atPole(s, fractions, sp)...), append(r.Divisors, d.Lead(sp.V).Irreducibles()...)
		}
	}
	return r
}

// apart returns g and the partial fractions of f − Δg. The poles that are costly
// to part are reduced first, which leaves no pole that f does not have.
func apart(s *region.Scope, f ring.Sum, sp value.Span) (g ring.Sum, parts ring.Parts) {
	v := sp.V
	parts = f.Untangle(s.Ctx, v, nil)
	rest := parts.Tangles
	if len(rest) == 0 {
		return nil, parts
	}
	reduction := telescope.Shifts(s.Ring, v).Reduce(s.Ctx, rest, telescope.Certificates)
	if c := reduction.Certificates[0]; len(c.Terms)+len(c.Runs) > 0 && !slices.ContainsFunc(c.Runs, isLong) {
		g = c.Expand(s.Ctx)
	}
	if crosses(s, g, sp) {
		g = nil
	}
	if len(g) > 0 {
		rest = reduction.Remainder
		poles, _ := parts.Tangles.Poles()
		slices.SortFunc(poles, ring.Poly.Compare)
		for _, d := range poles {
			if d.Has(v) {
				faceAway(s, d, sp)
			}
		}
	}
	parts.Tangles = nil
	parts.Include(rest.Apart(s.Ctx, v, nil))
	return g, parts
}

// crosses reports whether a certificate has a pole in the span, as it does where it joins poles on either side.
func crosses(s *region.Scope, g ring.Sum, sp value.Span) bool {
	poles, _ := g.Poles()
	return slices.ContainsFunc(poles, func(d ring.Poly) bool {
		if !d.Has(sp.V) || !s.IsLinear(d) {
			return false
		}
		_, found := s.FindZero(d, []value.Span{sp})
		return found
	})
}

// AtInfinity leaves the limit to the asymptotic series of the whole sum.
func (Class) AtInfinity(s *region.Scope, g value.Value, v int) (value.Value, class.Verdict) {
	return s.At(g, v, s.Ring.Var(s.Far).Plus(1)), class.Converges
}

// Telescope leaves the least remainder of the pieces in which no atom moves.
func (Class) Telescope(s *region.Scope, f ring.Sum, sp value.Span, step int) (g, rest ring.Sum) {
	own, rest := split(s, f, sp.V)
	g, r := Twisted(s, own, sp.V, step, s.Number(1, 1))
	return g, append(rest, r...)
}

// Twisted returns rational g and r with f(v) = c·g(v + step) − g(v) + r(v), and r least.
func Twisted(s *region.Scope, f ring.Sum, v, step int, c ring.Frac) (g, r ring.Sum) {
	if len(f) == 0 {
		return nil, nil
	}
	shift := telescope.Translation(s.Ring, lattice.Unit(s.Ring.Vars(), v).Scale(big.NewInt(int64(step))))
	shift.Factor = c
	group := telescope.Group{Ring: s.Ring, Generators: []telescope.Generator{shift}}
	reduction := group.Reduce(s.Ctx, f, telescope.Certificates)
	return Expand(s, reduction.Certificates[0]), reduction.Remainder
}

// LongestRun is the most fractions that are written out to close a sum.
const LongestRun = 128

func isLong(run telescope.Run) bool { return run.Count.Cmp(big.NewInt(LongestRun)) > 0 }

// Expand writes a certificate out, and stops if it is too long.
func Expand(s *region.Scope, c telescope.Certificate) ring.Sum {
	for _, run := range c.Runs {
		if isLong(run) {
			s.Reached("the poles of %v are more than %d apart", s.Expr(run.Term), LongestRun)
			return nil
		}
	}
	return c.Expand(s.Ctx).Merge()
}

// faceAway returns the direction from the roots of d to the span, and requires d
// to have no zero from the span onwards.
func faceAway(s *region.Scope, d ring.Poly, sp value.Span) int {
	direction, passed := 1, value.Line(sp.V).From(sp.Lo.Value)
	if IsAbove(s, d, sp) {
		direction, passed = -1, value.Line(sp.V).UpTo(sp.Hi.Value)
	}
	s.RequireNonzero(d, passed)
	return direction
}

// atPole returns the antidifference of the simple fractions over one denominator.
func atPole(s *region.Scope, fractions []ring.Simple, sp value.Span) value.Value {
	d, v := fractions[0].Den, sp.V
	direction := faceAway(s, d, sp)
	if d.Degree(v) == 1 {
		return atRoots(s, fractions, v, direction, polygamma.Root(d, v), nil)
	}
	_, mean := s.Centred(d, v)
	roots, _ := d.At(v, mean.Add(s.Ring.Var(s.Root).Mul(s.Int(direction)))).Normal()
	return atRoots(s, fractions, v, direction, mean.Frac(), &roots)
}

// atRoots returns the part of the antidifference that belongs to the poles
// centre + direction·α, where α is 0 or else runs over the given roots. For the
// direction −1 it uses Δ(−Tₛ(1 − z)) = 1/(−z)ˢ, which is regular below the poles.
func atRoots(s *region.Scope, fractions []ring.Simple, v, direction int, centre ring.Frac, roots *ring.Poly) value.Value {
	sign, pole, z := s.Int(direction), centre, s.Ring.Var(v).Frac().Sub(centre)
	if roots != nil {
		pole = centre.Add(s.Ring.Var(s.Root).Mul(sign).Frac())
	}
	if direction < 0 {
		z = s.Number(1, 1).Sub(z)
	}
	var g value.Value
	for _, fraction := range fractions {
		for j, c := range polygamma.Laurent(s.Ctx, fraction, v) {
			if c.IsZero() {
				continue
			}
			for _, m := range c.Subst(v, pole).MulPoly(sign.Pow(j)).Coefficients(s.Root) {
				g = append(g, value.Product(m.Coefficient, value.Atom{Order: j + 1, Arg: z, Roots: roots, Power: m.Exp})...)
			}
		}
	}
	return g
}
