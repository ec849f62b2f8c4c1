package cfinite

import (
	"slices"
	"sync"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/linear"
	"github.com/ratsum/ratsum/summation/internal/tower"
)

// A field is a difference field: some atoms of a tower, with the step σ that adds 1 to the integer k.
type field struct {
	*tower.Tower
	k         int
	blocks    []*tower.Block // those that move
	powers    []int          // the variables of the powers of k
	ratios    []ring.Frac    // and their bases
	variables []int          // k, then those of the blocks, then the powers
	step      func() linear.Map
}

// along returns the field of the atoms in f that move with k. It includes the
// determinants of their recurrences, to the power k.
func along(t *tower.Tower, k int, f ...ring.Frac) *field {
	m, used := &field{Tower: t, k: k, variables: []int{k}}, ring.Sum(slices.Clone(f))
	for _, b := range t.BlocksOf(f...) {
		if b.Form.Has(k) {
			m.blocks, m.variables = append(m.blocks, b), append(m.variables, b.Variables()...)
			used = append(used, t.Power(b.Sequence().Determinant(), t.Ring.Var(k).Mul(b.Form.Derivative(k))))
		}
	}
	for _, p := range t.Powers {
		if p.Exponent.Has(k) && used.Has(p.V) {
			m.powers, m.ratios, m.variables = append(m.powers, p.V), append(m.ratios, p.Base()), append(m.variables, p.V)
		}
	}
	m.step = sync.OnceValue(func() linear.Map {
		images := make([]ring.Frac, len(m.variables))
		for i, v := range m.variables {
			images[i] = t.Shift(k, 1).Poly(t.Ring.Var(v))
		}
		return linear.NewMap(t.Ctx, t.Ring, m.variables, images)
	})
	return m
}

func (m *field) moves(p ring.Poly) bool { return slices.ContainsFunc(m.variables, p.Has) }

// hasMovingAtom reports whether f depends on the index through a power or a sequence.
func (m *field) hasMovingAtom(f ring.Frac) bool { return slices.ContainsFunc(m.variables[1:], f.Has) }

// poles returns the factors of f's denominator that depend on the index and are not powers.
func (m *field) poles(f ring.Frac) []ring.Power {
	return slices.DeleteFunc(slices.Clone(f.Den()), func(d ring.Power) bool { return !m.moves(d.Base) || m.IsPower(d.Base) })
}

func (m *field) shift(f ring.Frac) ring.Frac { return m.Fold(m.step().Apply(f)) }

// ratio returns the base of a product of powers of k.
func (m *field) ratio(exponents []int) ring.Frac {
	c := m.Number(1, 1)
	for i, base := range m.ratios {
		c = c.Mul(base.Pow(exponents[i]))
	}
	return m.Simplified(c)
}

// blocksOf returns the moving blocks that occur in f.
func (m *field) blocksOf(f ...ring.Frac) []*tower.Block {
	return slices.DeleteFunc(m.BlocksOf(f...), func(b *tower.Block) bool { return !b.Form.Has(m.k) })
}

// isCentred reports whether the arguments of f's sequences have no symbol beside the index.
func (m *field) isCentred(f ...ring.Frac) bool {
	return !slices.ContainsFunc(m.blocksOf(f...), func(b *tower.Block) bool { return b.Form.Len() > 1 })
}

// centred returns f(k − ℓ), its field and ℓ, if all of f's sequences are functions of
// k + ℓ. That turns F(k + m) into a sequence of numbers. Otherwise ℓ is 0.
func (m *field) centred(f ring.Sum) (*field, ring.Sum, ring.Poly) {
	k, centre := m.Ring.Var(m.k), m.Int(0)
	for i, b := range m.blocks {
		own := b.Form.DivExact(b.Form.Derivative(m.k)).Sub(k)
		if own.IsZero() || !m.IsInteger(own.Frac()) || i > 0 && own != centre {
			return m, f, m.Int(0)
		}
		centre = own
	}
	f = m.Put(m.k, k.Sub(centre)).Moved(f)
	return along(m.Tower, m.k, f...), f, centre
}
