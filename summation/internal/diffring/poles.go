package diffring

import (
	"maps"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/lattice"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/telescope"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// Reach is the most steps by which a pole or an argument is moved. One that is farther
// from the others stays where it is, so that the work does not grow with the distance.
const Reach = 200

// A position says that a polynomial is σ^steps of the representative of an orbit, up to a constant.
type position struct{ orbit, steps int }

// An atlas holds the representatives of the orbits. Each is the first member that was met.
type atlas struct {
	representatives []ring.Poly
	variables       []int // the highest of each
	positions       map[ring.Poly]position
	free            []exponents // the monomials in the free generators
	opaque          []ring.Frac // the reciprocals of the opaque denominators
}

// withoutSignsBelow multiplies each pole with (−1)ᵏ by its value on the other residue class, unless that is 0.
func (r *Reducer) withoutSignsBelow(f ring.Frac) ring.Frac {
	for _, d := range f.Den() {
		powers, terms := r.powers(d.Base.Frac())
		i := slices.IndexFunc(powers, r.IsSign)
		if i < 0 || len(terms) > 0 {
			continue
		}
		conjugate := d.Base.At(powers[i], r.Ring.Var(powers[i]).Neg())
		if norm := r.Fold(d.Base.Mul(conjugate).Frac()); !norm.IsZero() {
			return r.withoutSignsBelow(r.Fold(f.Without(d.Base).Mul(conjugate.Frac().Div(norm).Pow(d.Exp))))
		}
	}
	return f
}

// poleVariables returns those in which f may have a pole, from the top of the tower down to the index.
func (r *Reducer) poleVariables(f ring.Sum) (variables []int) {
	poles, _ := f.Poles()
	poles = slices.DeleteFunc(poles, r.IsPower)
	powers, _ := r.powers(f...)
	for _, t := range r.field() {
		powers = append(powers, t.variable)
	}
	for _, v := range slices.Backward(powers) {
		if slices.ContainsFunc(poles, func(d ring.Poly) bool { return d.Has(v) }) {
			variables = append(variables, v)
		}
	}
	if len(poles) > 0 {
		variables = append(variables, r.k)
	}
	return variables
}

// gather moves the fractions in v along their orbits, by f ≡ c·σf for the quotient c of the gammas. It returns
// the g of the moves, and what is left at the representatives. A move stops where the fractions cancel.
func (r *Reducer) gather(gammas exponents, v int, parts ring.Parts, keep bool) (g, residues ring.Sum) {
	orbits := map[int]map[int]ring.Sum{}
	for _, d := range parts.Denominators() {
		at := r.locate(v, d)
		if keep && v == r.k && max(at.steps, -at.steps) > value.Reach && len(r.Moving(r.k, parts.Over(d)...)) == 0 {
			residues = append(residues, parts.Over(d).Join(r.Ring))
			continue
		}
		if orbits[at.orbit] == nil {
			orbits[at.orbit] = map[int]ring.Sum{}
		}
		orbits[at.orbit][at.steps] = parts.Over(d)
	}
	c := r.Number(1, 1)
	if gammas != "" && len(orbits) > 0 {
		c = r.quotient(gammas)
	}
	for _, orbit := range slices.Sorted(maps.Keys(orbits)) {
		fractions := orbits[orbit]
		places := slices.Collect(maps.Keys(fractions))
		for steps := slices.Max(places); steps > 0; steps-- {
			guard.Check(r.Ctx)
			moved := r.shiftFrac(fractions[steps].Join(r.Ring).Div(c), -1)
			g, fractions[steps-1] = append(g, moved), append(fractions[steps-1], moved)
		}
		for steps := slices.Min(places); steps < 0; steps++ {
			guard.Check(r.Ctx)
			f := fractions[steps].Join(r.Ring)
			g, fractions[steps+1] = append(g, f.Neg()), append(fractions[steps+1], r.shiftFrac(f, 1).Mul(c))
		}
		residues = append(residues, fractions[0].Map(r.Fold).Join(r.Ring))
	}
	return g.Collect(), residues
}

// locate returns the position of an irreducible polynomial whose highest variable is v.
func (r *Reducer) locate(v int, d ring.Poly) position {
	a := &r.atlas
	if at, ok := a.positions[d]; ok {
		return at
	}
	for orbit, representative := range a.representatives {
		if a.variables[orbit] != v || representative.Degree(v) != d.Degree(v) {
			continue
		}
		steps, ok := r.distance(v, representative, d)
		switch {
		case !ok:
		case v == r.k && r.Side != nil && r.Side(d) != r.Side(representative):
			r.gap = "poles on either side of the range are kept apart"
		case steps.CmpAbs(big.NewInt(Reach)) <= 0:
			a.positions[d] = position{orbit, int(steps.Int64())}
			return a.positions[d]
		default:
			r.tooFar()
		}
	}
	a.positions[d] = position{orbit: len(a.representatives)}
	a.representatives, a.variables = append(a.representatives, d), append(a.variables, v)
	return a.positions[d]
}

func (r *Reducer) tooFar() {
	r.gap = "a limit was reached"
	r.NoteLimit("two poles or two arguments are more than %d apart", Reach)
}

// distance returns the m for which σᵐp is q, up to a factor that is free of their highest variable v.
func (r *Reducer) distance(v int, p, q ring.Poly) (*big.Int, bool) {
	if i := slices.IndexFunc(r.sums, func(t *generator) bool { return t.variable == v }); i >= 0 {
		return r.distanceInSum(r.sums[i], p, q)
	}
	shift := telescope.Translation(r.Ring, lattice.Unit(r.Ring.Vars(), r.k).Scale(big.NewInt(int64(r.step))))
	powers, _ := r.powers(p.Frac(), q.Frac())
	for _, w := range powers {
		shift.Scale[w] = r.ratio(r.Ring.Var(w).Frac())
	}
	words, ok := telescope.Group{Ring: r.Ring, Generators: []telescope.Generator{shift}}.Spread(r.Ctx, p, q, nil)
	if !ok {
		return nil, false
	}
	return words.Offset[0], true
}

// distanceInSum compares the second coefficients of the monic polynomials, of degree d in t. If
// σᵐp = q, those differ by the difference of m·d·t and something below t. That gives the one m to try.
func (r *Reducer) distanceInSum(t *generator, p, q ring.Poly) (*big.Int, bool) {
	monic := func(f ring.Frac) ring.Frac { return f.Num().Frac().Div(f.Num().Lead(t.variable).Frac()) }
	d, from, to := p.Degree(t.variable), monic(p.Frac()), monic(q.Frac())
	g, rows := r.reduce(r.single(term{c: ring.Sum{to.Dense(t.variable)[d-1], from.Dense(t.variable)[d-1].Neg()}}))
	m, ok := g[unit(t.id)][factor{}].Join(r.Ring).Mul(r.Number(1, int64(d))).Rat()
	if len(rows) > 0 || !ok || !m.IsInt() {
		return nil, false
	} else if m.Num().CmpAbs(big.NewInt(Reach)) > 0 {
		return m.Num(), true
	}
	for range new(big.Int).Abs(m.Num()).Int64() {
		from = r.shiftFrac(from, m.Sign())
	}
	return m.Num(), monic(from).Equal(to)
}
