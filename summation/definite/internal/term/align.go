package term

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/guard"
	"github.com/ratsum/ratsum/internal/ring"
	"github.com/ratsum/ratsum/summation/internal/polygamma"
)

// Rise returns the rational function by which a grows when n is added to its argument.
func (g Algebra) Rise(a Atom, n int) ring.Sum {
	var steps ring.Sum
	if n == 0 {
		return steps
	}
	step := g.step(a)
	for t := min(n, 0); t < max(n, 0); t++ {
		guard.Check(g.Ctx)
		steps = append(steps, step.Subst(g.Root, a.Arg.Add(g.Number(int64(t), 1))))
	}
	if n < 0 {
		return steps.Neg()
	}
	return steps
}

// step returns the rise of a by one, with Root for its argument.
func (g Algebra) step(a Atom) ring.Frac {
	if a.Roots == nil {
		return g.Ring.Var(g.Root).Frac().Pow(-a.Order)
	}
	step := g.residues(*a.Roots, g.Ring.VarPow(g.Root, a.Power).Frac()).Mul(ring.NewFrac(g.Ring.One(), ring.Power{Base: *a.Roots, Exp: 1}))
	for range a.Order - 1 {
		step = step.Derivative(g.Root)
	}
	return step.MulRat(polygamma.Weight(a.Order))
}

// residues returns the numerator over d(z) of Σ c(α)/(z − α), for the roots α of d.
func (g Algebra) residues(d ring.Poly, c ring.Frac) ring.Frac {
	_, rem := c.MulPoly(d.Derivative(g.Root)).QuoRem(d, g.Root)
	return rem
}

// trace returns Σ c(α) over the roots α of d.
func (g Algebra) trace(d ring.Poly, c ring.Frac) ring.Frac {
	quo, _ := g.residues(d, c).MulPoly(g.Ring.Var(g.Root)).QuoRem(d, g.Root)
	return quo
}

// Move returns a in terms of the atom whose argument is greater by n.
func (g Algebra) Move(a Atom, n int) Value {
	return g.Atom(a.At(a.Arg.Add(g.Number(int64(n), 1)))).Sub(Rational(g.Rise(a, n)...))
}

// A class is arguments that differ from that of its first atom by integers.
type class struct {
	first   Atom
	offsets []*big.Int // sorted and distinct
}

func (c class) offset(a Atom) (*big.Int, bool) {
	if (a.Roots == nil) != (c.first.Roots == nil) || a.Roots != nil && *a.Roots != *c.first.Roots {
		return nil, false
	}
	difference, ok := a.Arg.Sub(c.first.Arg).Rat()
	if !ok || !difference.IsInt() {
		return nil, false
	}
	return difference.Num(), true
}

type classes []class

// place returns the class of a and the place of a in it, adding either if need be.
func (cs *classes) place(a Atom) (class, int) {
	for i := range *cs {
		c := &(*cs)[i]
		if offset, ok := c.offset(a); ok {
			at, found := slices.BinarySearchFunc(c.offsets, offset, (*big.Int).Cmp)
			if !found {
				c.offsets = slices.Insert(c.offsets, at, offset)
			}
			return *c, at
		}
	}
	*cs = append(*cs, class{a, []*big.Int{new(big.Int)}})
	return (*cs)[len(*cs)-1], 0
}

// Align moves atoms whose arguments are at most reach apart onto the lowest of
// them, where they can cancel. This is all the telescoping that a single sum
// needs, and it leaves poles that are far apart as they are. If the atoms are
// regular, the fractions that it adds have no pole.
func (g Algebra) Align(x Value, reach int) Value {
	x = x.Collect()
	var known classes
	for _, a := range x.Atoms() {
		if a.Formula == nil {
			known.place(a)
		}
	}
	return x.Rewrite(func(a Atom) Value {
		if a.Formula != nil {
			return g.Atom(a)
		}
		c, at := known.place(a)
		distance := 0
		for ; at > 0; at-- {
			gap := new(big.Int).Sub(c.offsets[at], c.offsets[at-1])
			if gap.Cmp(big.NewInt(int64(reach))) > 0 {
				break
			}
			distance += int(gap.Int64())
		}
		return g.Move(a, -distance)
	})
}
