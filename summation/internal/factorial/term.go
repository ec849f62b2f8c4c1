package factorial

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/hypergeometric"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// farthest is the greatest distance at which two arguments are compared.
const farthest = 200

// A term is a product. Its coefficient has the powers and the terms of sequences.
type term struct {
	c      ring.Frac
	gammas []gamma
	atoms  []value.Atom // the others
}

// A gamma is Γ(z)^exp, or Γ(z + ε)^exp in a limit.
type gamma struct {
	z       ring.Poly
	exp     int
	isLimit bool
}

// terms are a sum.
type terms []term

func (s *solver) terms(x value.Value) (all terms) {
	for _, t := range x {
		u := term{c: t.Coefficient.Join(s.Ring)}
		for _, a := range t.Atoms {
			if a.Kind == value.Gamma {
				u = u.with(gamma{a.Arg.Num(), a.Order, a.IsLimit})
			} else {
				u.atoms = append(u.atoms, a)
			}
		}
		if !u.c.IsZero() {
			all = append(all, u)
		}
	}
	return all
}

func (ts terms) value() (x value.Value) {
	for _, t := range ts {
		atoms := slices.Clone(t.atoms)
		for _, g := range t.gammas {
			atoms = append(atoms, value.Atom{Kind: value.Gamma, Arg: g.z.Frac(), Order: g.exp, IsLimit: g.isLimit})
		}
		x = append(x, value.Product(t.c, atoms...)...)
	}
	return x
}

// with returns t times more gammas.
func (t term) with(more ...gamma) term {
	t.gammas = slices.Clone(t.gammas)
	for _, g := range more {
		if i := slices.IndexFunc(t.gammas, func(h gamma) bool { return h.z == g.z && h.isLimit == g.isLimit }); i >= 0 {
			t.gammas[i].exp += g.exp
		} else {
			t.gammas = append(t.gammas, g)
		}
	}
	t.gammas = slices.DeleteFunc(t.gammas, func(g gamma) bool { return g.exp == 0 })
	return t
}

// merged returns t with one gamma for each argument.
func (t term) merged() term { return term{c: t.c, atoms: t.atoms}.with(t.gammas...) }

func (g gamma) inverse() gamma { return gamma{g.z, -g.exp, g.isLimit} }

func (t term) scale(c ring.Frac) term {
	t.c = t.c.Mul(c)
	return t
}

func (t term) mul(u term) term {
	t.atoms = slices.Concat(t.atoms, u.atoms)
	return t.scale(u.c).with(u.gammas...)
}

// inverse returns 1/t for a term without other atoms.
func (t term) inverse() term {
	u := term{c: t.c.Inv()}
	for _, g := range t.gammas {
		u.gammas = append(u.gammas, g.inverse())
	}
	return u
}

func (ts terms) mul(u term) (product terms) {
	for _, t := range ts {
		if !u.c.IsZero() {
			product = append(product, t.mul(u))
		}
	}
	return product
}

func (ts terms) scale(c ring.Frac) terms { return ts.mul(term{c: c}) }

func (ts terms) neg() terms {
	negated := slices.Clone(ts)
	for i, t := range ts {
		negated[i].c = t.c.Neg()
	}
	return negated
}

// moved returns t with n added to the argument in exp copies of a gamma, and the same value.
func (t term) moved(z ring.Poly, exp, n int) term {
	if n == 0 {
		return t
	}
	return t.scale(hypergeometric.Rising(z.Plus(n), -n).Pow(exp)).with(gamma{z: z, exp: -exp}, gamma{z: z.Plus(n), exp: exp})
}

// imageOf returns the image of t, unless its coefficient has a pole there. Its gammas stay apart. It is
// one term, unless an explicit sum is written out.
func (s *solver) imageOf(t term, u value.Substitution) (images terms, ok bool) {
	c, ok := u.Frac(t.c)
	atoms, isRegular := u.Value(atomsOf(t))
	if !ok || !isRegular {
		return nil, false
	}
	for _, rest := range s.terms(atoms) {
		image := term{c.Mul(rest.c), slices.Clone(t.gammas), rest.atoms}
		for i, g := range t.gammas {
			image.gammas[i].z = u.Linear(g.z)
		}
		image.gammas = append(image.gammas, rest.gammas...)
		images = append(images, image)
	}
	return images, true
}

// put is [solver.imageOf] for each term, and stops at a pole.
func (s *solver) put(ts terms, v int, at ring.Poly) (images terms) {
	u := s.Put(v, at)
	for _, t := range ts {
		image, ok := s.imageOf(t, u)
		if !ok {
			s.Stop("no formula was found that avoids a pole at %s = %v", s.Ring.Name(v), at)
			return nil
		}
		images = append(images, image...)
	}
	return images
}

// at returns the value of terms at one index, and requires them to be regular there.
func (s *solver) at(ts terms, v int, at ring.Poly) terms {
	for _, t := range ts {
		s.requireDenominator(t, s.Put(v, at))
	}
	return s.settle(s.put(ts, v, at))
}

// requireDenominator requires the image of that of t not to be 0. It may cancel from the image of t.
func (s *solver) requireDenominator(t term, u value.Substitution) {
	for _, d := range t.c.Den() {
		if image := u.Poly(d.Base).Num(); !image.IsZero() {
			for _, factor := range image.Irreducibles() {
				s.requireNonzero(factor)
			}
		}
	}
}

func (t term) hasGamma(v int) bool {
	return slices.ContainsFunc(t.gammas, func(g gamma) bool { return g.z.Has(v) })
}

// degree returns the number of other atoms that move with v.
func (s *solver) degree(t term, v int) (n int) {
	for _, a := range t.atoms {
		if s.Moves(a, v) {
			n++
		}
	}
	return n
}

// floor returns ⌊x⌋ for a linear x, if all but its constant is an integer.
func (s *solver) floor(x ring.Poly) (ring.Poly, bool) {
	floor := x.Floored()
	return floor, s.IsInteger(floor.Frac())
}

// integerPart returns the terms of z in the integer symbols, with their coefficients rounded down.
func (s *solver) integerPart(z ring.Poly) ring.Poly {
	n := s.Ring.BigInt(ring.Floor(z.Constant()))
	for _, v := range z.Variables() {
		if v < s.Integers {
			n = n.Add(s.Ring.Var(v).MulRat(new(big.Rat).SetInt(ring.Floor(z.Lead(v).Constant()))))
		}
	}
	return n
}

// sign returns (−1)ⁿ.
func (s *solver) sign(n ring.Poly) ring.Frac { return s.tower.Power(s.Number(-1, 1), n) }
