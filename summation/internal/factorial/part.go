package factorial

import (
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/hypergeometric"
	"github.com/ratsum/ratsum/summation/internal/ore"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A part is a term that is hypergeometric in some variables: rational·H, with H the powers
// times the gammas. If it has a sequence, Xʲ stands for its term at j, where X is the
// variable Root and a root of the characteristic polynomial.
type part struct {
	rational ring.Frac
	h        term // its coefficient is the product of the powers, without that of X
	powers   []hypergeometric.Power
	block    *tower.Block
}

// parts writes t as a sum of parts for the variables, if that can be done. They keep its other atoms.
func (s *solver) parts(t term, variables ...int) (parts []part, ok bool) {
	var moving []int
	t.c = s.linearised(t.c)
	for _, w := range s.Atoms(t.c) {
		if slices.ContainsFunc(variables, s.Variable(w).Argument().Has) {
			moving = append(moving, w)
		}
	}
	blocks := s.tower.BlocksOf(t.c)
	for _, m := range t.c.Monomials(moving) {
		p := part{rational: m.Coefficient, h: term{s.Number(1, 1), t.gammas, t.atoms}}
		if slices.ContainsFunc(moving, m.Coefficient.Has) {
			return nil, false
		}
		for i, w := range moving {
			b := slices.IndexFunc(blocks, func(b *tower.Block) bool { return slices.Contains(b.Variables(), w) })
			switch power, isPower := s.Variable(w).(*tower.Power); {
			case m.Exponents[i] == 0:
			case isPower:
				p.h = p.h.scale(s.Ring.Var(w).Frac().Pow(m.Exponents[i]))
				p.powers = append(p.powers, hypergeometric.Power{Base: power.Base(), Exponent: power.Exponent.Mul(s.Int(m.Exponents[i]))})
			case b < 0 || m.Exponents[i] != 1 || p.block != nil:
				return nil, false
			default:
				p.block, p.rational = blocks[b], p.rational.MulPoly(s.Ring.VarPow(s.Root, slices.Index(blocks[b].Variables(), w)))
				p.powers = append(p.powers, hypergeometric.Power{Base: s.Ring.Var(s.Root).Frac(), Exponent: p.block.Form})
			}
		}
		if i := slices.IndexFunc(parts, func(q part) bool { return q.block == p.block && q.h.c.Equal(p.h.c) }); i >= 0 {
			parts[i].rational = parts[i].rational.Add(p.rational)
		} else {
			parts = append(parts, p)
		}
	}
	return parts, true
}

// multiple returns f·H for the package that reduces it.
func (p part) multiple(f ring.Frac) hypergeometric.Term {
	gammas := make([]hypergeometric.Gamma, len(p.h.gammas))
	for i, g := range p.h.gammas {
		gammas[i] = hypergeometric.Gamma{Argument: g.z, Exp: g.exp}
	}
	return hypergeometric.NewTerm(f, gammas, p.powers)
}

// quotient returns σH/H for the shift σ of v.
func (p part) quotient(v int) ring.Frac { return p.multiple(p.rational).Quotient(v) }

// extension returns the field of X for a block.
func (s *solver) extension(b *tower.Block) ore.Extension {
	return ore.Extension{X: s.Root, Modulus: b.Sequence().Characteristic().At(s.Ring.Var(s.Root).Frac()).Num()}
}

// times returns f·H as a term, unless f divides by something that has no inverse.
func (s *solver) times(p part, f ring.Frac) (term, bool) {
	if p.block != nil {
		coordinates, ok := s.extension(p.block).Coordinates(s.Ctx, f)
		if !ok {
			return term{}, false
		}
		f = s.Ring.Dot(coordinates, p.block.State())
	}
	t := p.h.scale(f)
	t.c = s.Fold(t.c)
	return t, true
}

// canShift reports whether the integer v can be shifted in t: it occurs only where a substitution finds it.
func (s *solver) canShift(t term, v int) bool {
	if slices.ContainsFunc(t.atoms, func(a value.Atom) bool {
		return s.Moves(a, v) && (a.AsPolygamma().Kind != value.Polygamma || a.Roots != nil || !s.IsInteger(a.Arg.Derivative(v)))
	}) {
		return false
	}
	return !s.IsHidden(v)
}

// IsHidden reports whether the integer v occurs in a base, a constant or a definition.
func (c *Class) IsHidden(v int) bool {
	t := c.tower
	if v == t.Integers-1 && t.HasSpare && c.quotientOf >= 0 {
		v = c.quotientOf
	}
	for _, w := range t.Adjoined() {
		x := t.Variable(w)
		if x.Argument().IsZero() && slices.Contains(expr.Symbols(x.Expr()), t.Ring.Name(v)) {
			return true
		}
		if power, ok := x.(*tower.Power); ok && power.Base().Has(v) {
			return true
		}
	}
	return slices.ContainsFunc(t.Blocks, func(b *tower.Block) bool {
		return slices.ContainsFunc(b.Sequences, func(q *tower.Sequence) bool { return ring.Sum(slices.Concat(q.Next, q.Initial)).Has(v) })
	})
}
