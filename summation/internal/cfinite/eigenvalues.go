package cfinite

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/lattice"
	"github.com/ratsum/ratsum/internal/kernel/relation"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/internal/kernel/splitting"
	"github.com/ratsum/ratsum/summation/internal/linear"
	"github.com/ratsum/ratsum/summation/internal/tower"
)

// An eigenvalue is the base of a power, or belongs to a block.
type eigenvalue struct {
	value ring.Frac
	power ring.Frac // valueᵏ in the tower's variables
}

// split builds the field, and returns the distinct roots of the blocks' characteristic
// polynomials, unless they are irrational in the parameters or the field is too large.
func (t *torus) split() ([]ring.Frac, bool) {
	r, all := t.wide, t.wide.One()
	for _, b := range t.blocks {
		all = all.Mul(b.Sequence().Characteristic().At(t.Ring.Var(t.Root).Frac()).Num().In(r))
	}
	_, factors := all.Factor()
	var roots []ring.Frac
	irrational, degree := r.Var(t.Root), 1
	for _, f := range factors {
		switch c := f.Base.Frac().Dense(t.Root); {
		case len(c) == 2:
			roots = append(roots, c[0].Div(c[1]).Neg())
		case len(c) > 2 && len(f.Base.Variables()) > 1:
			return nil, false
		case len(c) > 2:
			irrational = irrational.Mul(f.Base)
			for d := 2; d < len(c) && degree <= largestField; d++ {
				degree *= d
			}
		}
	}
	if degree > largestField {
		t.NoteLimit("the field of the eigenvalues could have a degree above %d", largestField)
		return nil, false
	}
	t.extension = splitting.Split(t.Ctx, irrational, t.Root)
	roots = ring.Sum(roots).Map(t.extension.Embed)
	for _, root := range t.extension.Roots {
		if !root.IsZero() {
			roots = append(roots, root.Frac())
		}
	}
	return roots, true
}

// An expansion is the part polynomial(n)·rootⁿ of a sequence.
type expansion struct {
	root       ring.Frac
	polynomial ring.Dense
	eigenvalue int
}

// expand finds Binet's formula for a block, and lists its eigenvalues.
func (t *torus) expand(b *tower.Block, roots []ring.Frac) []expansion {
	r, q := t.extension.Ring, b.Sequence()
	characteristic := q.Characteristic().Map(t.embed)
	state, initial := b.State().Map(t.embed), make([]ring.Frac, q.Order())
	for n := range initial {
		initial[n] = t.embed(q.Value(t.Ctx, n))
	}
	var all []expansion
	vandermonde := make(linear.Matrix, q.Order())
	for _, root := range roots {
		multiplicity := 0
		for p := characteristic; p.At(root).IsZero(); p = p.Deflate(root) {
			for n := range vandermonde {
				vandermonde[n] = append(vandermonde[n], root.Pow(n).MulPoly(r.Int(int64(n)).Pow(multiplicity)))
			}
			multiplicity++
		}
		if multiplicity == 0 {
			continue
		}
		// The rest of the characteristic polynomial leaves a multiple of rootⁿ, not 0 as the recurrence is least.
		filter := characteristic.Deflate(root)
		all = append(all, expansion{root, r.Zeros(multiplicity), len(t.eigenvalues)})
		t.eigenvalues = append(t.eigenvalues, eigenvalue{
			value: root.Pow(tower.Slope(b.Form, t.k)), power: r.Dot(filter, state).Div(r.Dot(filter, initial)),
		})
	}
	coefficients, _ := vandermonde.Solve(t.Ctx, initial)
	for _, e := range all {
		coefficients = coefficients[copy(e.polynomial, coefficients):]
	}
	return all
}

// findGenerators splits the group of the eigenvalues. The integer vectors
// orthogonal to all relations map it onto its free part. It reports false if
// there are too many roots of unity.
func (t *torus) findGenerators() bool {
	n := len(t.eigenvalues)
	values := make([]ring.Frac, n)
	for i, e := range t.eigenvalues {
		values[i] = e.value
	}
	t.relations = relation.Lattice(t.Ctx, values)
	t.weights = lattice.NewMap(n, lattice.Full(n), columns(t.relations, n)).Kernel().Short()
	onto := lattice.NewMap(n, lattice.Full(n), columns(t.weights, n))
	for j := range t.weights {
		words, _ := onto.Preimage(lattice.Unit(len(t.weights), j))
		t.free = append(t.free, words.Basis.Short().Shorten(words.Offset))
	}
	t.torsion = []lattice.Vector{lattice.Zero(n)}
	for i := 0; i < len(t.torsion); i++ {
		for _, word := range onto.Kernel() {
			if next := t.relations.Reduce(t.torsion[i].Add(word)); !slices.ContainsFunc(t.torsion, next.Equal) {
				t.torsion = append(t.torsion, next)
			}
		}
		if len(t.torsion) > largestTorsion {
			t.NoteLimit("the eigenvalues give more than %d roots of unity", largestTorsion)
			return false
		}
	}
	return true
}

func columns(rows lattice.Basis, n int) []lattice.Vector {
	all := make([]lattice.Vector, n)
	for _, row := range rows {
		for i := range all {
			all[i] = append(all[i], row[i])
		}
	}
	return all
}
