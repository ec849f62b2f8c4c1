package echelon

import (
	"context"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/modular"
)

// residues is the space of vectors modulo a prime. Entries past the height are a tail.
type residues struct {
	field  modular.Field
	height int
}

func (s residues) Lead(v []modular.Elem) (int, modular.Elem, bool) {
	for i, c := range v[:s.height] {
		if c != 0 {
			return i, c, true
		}
	}
	return 0, 0, false
}

func (s residues) SubMultiple(v []modular.Elem, c modular.Elem, w []modular.Elem) []modular.Elem {
	for i, e := range w {
		if e != 0 {
			v[i] = s.field.Sub(v[i], s.field.Mul(c, e))
		}
	}
	return v
}

func (s residues) Divide(v []modular.Elem, c modular.Elem) []modular.Elem {
	s.field.Scale(v, s.field.Inv(c))
	return v
}

// NewModular returns an empty basis of vectors modulo a prime, whose entries past the height are a tail.
func NewModular(field modular.Field, height int) Basis[[]modular.Elem, modular.Elem, int] {
	return New(residues{field, height})
}

// Modular returns a pivot row for each column that is independent of the earlier
// ones. If the last column is not, it also returns weights that combine the
// columns to 0. They end in a 1, and are 0 at the other dependent columns.
func Modular(ctx context.Context, field modular.Field, columns [][]modular.Elem) (pivots []int, weights []modular.Elem) {
	height := len(columns[0])
	basis := NewModular(field, height)
	for j, column := range columns {
		rest := basis.Insert(ctx, slices.Concat(column, make([]modular.Elem, j), []modular.Elem{field.Elem(1)}))
		if weights = rest.Vector[height:]; !rest.IsZero {
			pivots, weights = append(pivots, rest.At), nil
		}
	}
	return pivots, weights
}
