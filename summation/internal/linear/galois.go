package linear

import (
	"cmp"
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/ratsum/ratsum/internal/guard"
	"github.com/ratsum/ratsum/internal/lattice"
	"github.com/ratsum/ratsum/internal/modular"
	"github.com/ratsum/ratsum/internal/ring"
)

// A permutation takes coordinate i to coordinate permutation[i].
type permutation []int

// galoisGroup returns how the automorphisms of the splitting field permute the
// coordinates, or nil if they do not, as when the counter is not over the
// caller's field. The j-th eigenvector of λ goes to the j-th one of λ's image.
//
// Modulo a prime at which the field splits, its embeddings that agree on the
// caller's field differ by just those automorphisms. If the eigenvalues stay
// distinct there, their residues show the permutations exactly.
func (t torus) galoisGroup(ctx context.Context) []permutation {
	caller := t.Project(ring.Sum{t.Ring.One().Frac()})[0].Ring()
	anchor, order := t.Ring.One().Frac(), t.Ring.Minimal().Degree(t.Ring.Vars())
	if caller.IsAlgebraic() {
		anchor, order = t.Embed(caller.Generator().Frac()), order/caller.Minimal().Degree(caller.Vars())
	}
	random := rand.New(rand.NewPCG(1, 2))
	for i := 0; ; i++ {
		guard.Check(ctx)
		at := residues{modular.Prime(i), make([]modular.Elem, t.Ring.Vars()+1)}
		for v := range at.point {
			at.point[v] = at.Elem(uint64(random.Uint32()))
		}
		var embeddings [][]modular.Elem // of the anchor and the eigenvalues
		for _, root := range at.roots(t.Ring.Minimal()) {
			at.point[t.Ring.Vars()] = root
			if e, ok := at.separate(anchor, t.values); ok && (embeddings == nil || e[0] == embeddings[0][0]) {
				embeddings = append(embeddings, e)
			}
		}
		if len(embeddings) == order {
			return matchings(embeddings)
		}
	}
}

// matchings returns the permutations that take the eigenvalues of the first
// embedding to those of each, or nil if one has none.
func matchings(embeddings [][]modular.Elem) []permutation {
	var group []permutation
	for _, e := range embeddings {
		var p permutation
		for _, value := range e[1:] {
			j := 0
			for j < len(e)-1 && (embeddings[0][j+1] != value || slices.Contains(p, j)) {
				j++
			}
			if j == len(e)-1 {
				return nil
			}
			p = append(p, j)
		}
		group = append(group, p)
	}
	return group
}

// residues evaluate functions modulo a prime, at a value for each symbol.
type residues struct {
	modular.Field
	point []modular.Elem
}

// roots returns those of a minimal polynomial, if it keeps its degree and stays squarefree.
func (at residues) roots(minimal ring.Poly) []modular.Elem {
	raw, w := minimal.Raw(), len(at.point)-1
	p := make(modular.Poly, raw.Degree(w)+1)
	for i := range raw.Len() {
		p[raw.Exponent(i, w)] = at.Elem(raw.PrimitiveResidue(i, at.Modulus()))
	}
	if len(p.Trim()) < len(p) || !at.IsSquarefree(at.Monic(p)) {
		return nil
	}
	return at.Roots(at.Monic(p))
}

// separate returns the residues of the anchor and the values, if they exist and
// distinct values have distinct ones.
func (at residues) separate(anchor ring.Frac, values []ring.Frac) ([]modular.Elem, bool) {
	var images []modular.Elem
	for i, f := range append([]ring.Frac{anchor}, values...) {
		num, den := at.poly(f.Num())
		below, above := at.poly(f.Ring().Product(f.Den()))
		if den == 0 || below == 0 {
			return nil, false
		}
		images = append(images, at.Mul(at.Mul(num, above), at.Inv(at.Mul(den, below))))
		if j := slices.Index(images[1:], images[i]); i > 0 && !values[j].Equal(f) {
			return nil, false
		}
	}
	return images, true
}

// poly returns the residue of p as a fraction.
func (at residues) poly(p ring.Poly) (num, den modular.Elem) {
	raw, modulus := p.Raw(), new(big.Int).SetUint64(at.Modulus())
	for i := range raw.Len() {
		term := at.Elem(raw.PrimitiveResidue(i, at.Modulus()))
		for v, x := range at.point {
			term = at.Mul(term, at.Pow(x, raw.Exponent(i, v)))
		}
		num = at.Add(num, term)
	}
	reduce := func(n *big.Int) modular.Elem { return at.Elem(new(big.Int).Mod(n, modulus).Uint64()) }
	return at.Mul(num, reduce(raw.Content().Num())), reduce(raw.Content().Denom())
}

// An exponentOrbit is the conjugates of an exponent vector. If it is signed, the
// negative of each is a conjugate too, and is left out.
type exponentOrbit struct {
	members []lattice.Vector
	signed  bool
}

func orbitOf(h lattice.Vector, group []permutation) exponentOrbit {
	orbit := exponentOrbit{members: []lattice.Vector{h}}
	for _, p := range group {
		image := make(lattice.Vector, len(h))
		for i, j := range p {
			image[j] = h[i]
		}
		if slices.ContainsFunc(orbit.members, image.Neg().Equal) {
			orbit.signed = true
		} else if !slices.ContainsFunc(orbit.members, image.Equal) {
			orbit.members = append(orbit.members, image)
		}
	}
	return orbit
}

// permutedBasis searches the short vectors of a lattice for orbits whose members
// together are a basis. It gives up after a fixed number of trials.
func permutedBasis(ctx context.Context, basis lattice.Basis, group []permutation) ([]exponentOrbit, bool) {
	if group == nil {
		return nil, false
	}
	rank, trials := len(basis), 5000
	inBasis := lattice.NewMap(rank, lattice.Full(rank), basis)
	var orbits []exponentOrbit
	var rows [][]lattice.Vector // each orbit's members, in the basis
	var seen []lattice.Vector
	for _, h := range shortVectors(basis) {
		if slices.ContainsFunc(seen, func(s lattice.Vector) bool { return s.Equal(h) || s.Equal(h.Neg()) }) {
			continue
		}
		orbit := orbitOf(h, group)
		if seen = append(seen, orbit.members...); len(orbit.members) > rank {
			continue
		}
		orbits, rows = append(orbits, orbit), append(rows, nil)
		for _, member := range orbit.members {
			coset, _ := inBasis.Preimage(member)
			rows[len(rows)-1] = append(rows[len(rows)-1], coset.Offset)
		}
	}
	var extend func(from int, chosen []lattice.Vector) ([]exponentOrbit, bool)
	extend = func(from int, chosen []lattice.Vector) ([]exponentOrbit, bool) {
		for i := from; i < len(orbits) && len(chosen) < rank && trials > 0; i++ {
			guard.Check(ctx)
			more := slices.Concat(chosen, rows[i])
			if len(more) > rank {
				continue
			}
			if trials--; !isPrimitive(more) {
				continue
			}
			if rest, ok := extend(i+1, more); ok {
				return append([]exponentOrbit{orbits[i]}, rest...), true
			}
		}
		return nil, len(chosen) == rank
	}
	return extend(0, nil)
}

// shortVectors returns the sums of up to three rows or their negatives, shortest first.
func shortVectors(basis lattice.Basis) []lattice.Vector {
	const most = 400
	var vectors []lattice.Vector
	level := []lattice.Vector{lattice.Zero(len(basis[0]))}
	for range 3 {
		for _, v := range level {
			for _, row := range basis {
				for _, sum := range []lattice.Vector{v.Add(row), v.Sub(row)} {
					if !sum.IsZero() {
						vectors = append(vectors, upright(sum))
					}
				}
			}
		}
		slices.SortFunc(vectors, func(a, b lattice.Vector) int { return cmp.Or(a.Length().Cmp(b.Length()), b.Compare(a)) })
		vectors = slices.CompactFunc(vectors, lattice.Vector.Equal)
		vectors = vectors[:min(len(vectors), most)]
		level = slices.Clone(vectors)
	}
	return vectors
}

// isPrimitive reports whether the rows are part of a basis of all integer
// vectors, which is so when their columns generate all.
func isPrimitive(rows []lattice.Vector) bool {
	columns := make([]lattice.Vector, len(rows[0]))
	for _, row := range rows {
		for j, entry := range row {
			columns[j] = append(columns[j], entry)
		}
	}
	return slices.EqualFunc(lattice.Span(columns), lattice.Full(len(rows)), lattice.Vector.Equal)
}
