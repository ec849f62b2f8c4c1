package diffring

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A free generator, such as u(k), log(k) or kˢ, has no relation to its shifts. So σ permutes the monomials in
// them, and a multiple of one is congruent to its shift. Each is moved onto the representative of its orbit, and
// what is left there is a remainder. They are numbered with the gammas, and have the quotient 1.

// isFree reports whether an atom is a free generator, if it moves.
func isFree(a value.Atom) bool {
	return a.Is(value.Logarithm, value.Raised, value.Unknown, value.Known)
}

// freePart returns the monomial in the free generators.
func (r *Reducer) freePart(gammas exponents) (free exponents) {
	for id, n := range gammas.all() {
		if isFree(r.gammas.atoms[id]) {
			free = free.times(unit(id), n)
		}
	}
	return free
}

// shiftFree returns a monomial with σ^steps of its free generators.
func (r *Reducer) shiftFree(gammas exponents, steps int) exponents {
	for id, n := range r.freePart(gammas).all() {
		image, _ := r.Shift(r.k, steps*r.step).Atom(r.gammas.atoms[id])
		gammas = gammas.times(unit(id), -n).times(r.gammas.unit(image[0].Atoms[0]), n)
	}
	return gammas
}

// gatherFree moves the terms of p, which share their monomial in the sums, onto the representatives. It returns the g of the moves too.
func (r *Reducer) gatherFree(p polynomial) (g, gathered polynomial) {
	if !slices.ContainsFunc(r.gammas.atoms, isFree) {
		return polynomial{}, p
	}
	var terms []term
	for t := range p.terms() {
		terms = append(terms, r.withMergedPowers(t)...)
	}
	// The lowest member of a new orbit represents it, so that g has no argument below those of f.
	known := len(r.atlas.free)
	for _, t := range terms {
		if free := r.freePart(t.gammas); free != "" {
			if at := r.locateFree(free); at.orbit >= known && at.steps < 0 {
				r.atlas.free[at.orbit] = free
			}
		}
	}
	g, gathered = polynomial{}, polynomial{}
	for _, t := range terms {
		steps := 0
		if free := r.freePart(t.gammas); free != "" {
			steps = r.locateFree(free).steps
		}
		for ; steps > 0; steps-- {
			guard.Check(r.Ctx)
			t.c = t.c.Map(func(f ring.Frac) ring.Frac { return r.shiftFrac(f.Div(r.quotient(t.gammas)), -1) })
			t.gammas = r.shiftFree(t.gammas, -1)
			g.store(t)
		}
		for ; steps < 0; steps++ {
			guard.Check(r.Ctx)
			g.store(term{t.sums, t.factor, t.c.Neg()})
			t.c = t.c.Map(func(f ring.Frac) ring.Frac { return r.shiftFrac(f, 1).Mul(r.quotient(t.gammas)) })
			t.gammas = r.shiftFree(t.gammas, 1)
		}
		gathered.store(t)
	}
	return r.collected(g), gathered
}

// withMergedPowers returns a term with one power for each base, which keeps the relation of a radical.
func (r *Reducer) withMergedPowers(t term) (merged []term) {
	free := r.freePart(t.gammas)
	if free == "" {
		return []term{t}
	}
	t.gammas = t.gammas.times(free, -1)
	for u := range r.enter(r.MergePowers(r.leave(r.monomial("", factor{gammas: free})))).terms() {
		merged = append(merged, term{t.sums, t.times(u.factor), t.c.Mul(u.c.Join(r.Ring))})
	}
	return merged
}

// freeCoordinates returns those of a multiple of a representative. With keep, it is left whole.
func (r *Reducer) freeCoordinates(gammas exponents, f ring.Sum, keep bool) []coordinate {
	if len(f) == 0 {
		return nil
	}
	whole := r.Fold(f.Join(r.Ring))
	if !whole.IsZero() && (keep || r.hasOpaquePole(whole)) {
		return []coordinate{r.whole(gammas, whole)}
	}
	return r.coordinates(gammas, whole)
}

// locateFree returns the position of a monomial in the free generators.
func (r *Reducer) locateFree(free exponents) position {
	for orbit, representative := range r.atlas.free {
		if representative == free {
			return position{orbit: orbit}
		}
		for first := range representative.all() {
			for id := range free.all() {
				for _, steps := range r.distances(r.gammas.atoms[first], r.gammas.atoms[id]) {
					if r.shiftFree(representative, steps) == free {
						return position{orbit, steps}
					}
				}
			}
			break
		}
	}
	r.atlas.free = append(r.atlas.free, free)
	return position{orbit: len(r.atlas.free) - 1}
}

// distances returns the m for which σᵐa may be b. A rational argument leaves one, the distance between the means of
// the roots. Others are searched nearby, and so prove nothing.
func (r *Reducer) distances(a, b value.Atom) (all []int) {
	if !a.Call.HasFunctionOf(b.Call) {
		return nil
	}
	for i, z := range a.Call.Args {
		if w := b.Call.Args[i]; z.Has(r.k) && len(r.Moving(r.k, z)) == 0 {
			if !w.Has(r.k) || len(r.Moving(r.k, w)) > 0 {
				return nil
			}
			gap := r.centre(z).Sub(r.centre(w)).Mul(r.Number(1, int64(r.step)))
			if m, isNear := gap.Small(Reach); isNear {
				return []int{m}
			} else if m, isNumber := gap.Rat(); isNumber && m.IsInt() {
				r.tooFar()
			}
			return nil
		}
	}
	for _, v := range r.Frees(a.Call.Args...) {
		if inner, _ := r.Entered(v); r.Moves(inner, r.k) {
			for _, w := range r.Frees(b.Call.Args...) {
				other, _ := r.Entered(w)
				all = append(all, r.distances(inner, other)...)
			}
			return all
		}
	}
	return []int{1, -1, 2, -2, 3, -3}
}

// centre returns the mean of the zeros of a rational function of the index or, if it has none, of its poles.
func (r *Reducer) centre(z ring.Frac) ring.Frac {
	p := z.Num()
	if !p.Has(r.k) {
		p = r.Ring.Product(z.Den())
	}
	c := p.Frac().Dense(r.k)
	degree := len(c) - 1
	return c[degree-1].Div(c[degree]).Mul(r.Number(-1, int64(degree)))
}

// freeVerdict is [Reducer.Verdict] as far as the free generators decide it. If it returns neither, they have
// left nothing, and are independent. A multiple of a representative is then no difference unless it is 0.
func (r *Reducer) freeVerdict(x Reduction) (*Obstacle, *Doubt) {
	for _, a := range r.gammas.atoms {
		if isFree(a) && !r.isIndependent(a) {
			return nil, newDoubt("%v may have a relation to its shifts or to the other functions", r.Atom(a))
		}
	}
	for _, t := range r.tower {
		for u := range t.difference.terms() {
			if r.freePart(u.gammas) != "" && !r.isPlainSum(t) {
				return nil, newDoubt("%v may be a combination of the other sums", r.Atom(t.atom))
			}
		}
	}
	var doubt *Doubt
	for _, representative := range r.atlas.free {
		part, coefficient := polynomial{}, polynomial{}
		for t := range r.polynomialOf(x.rows).terms() {
			if r.freePart(t.gammas) == representative {
				part.store(t)
				t.gammas = t.gammas.times(representative, -1)
				coefficient.store(t)
			}
		}
		c := r.leave(coefficient)
		isPlain := len(c) == 1 && len(r.Atoms(c[0].Coefficient...)) == 0 && !slices.ContainsFunc(c[0].Atoms, func(a value.Atom) bool { return !a.Is(value.Unknown) && !r.Moves(a, r.k) })
		if isPlain || len(c) > 0 && r.IsSeenNonzero(c) {
			return &Obstacle{Part: r.leave(part), Pole: ring.Power{Base: r.Int(1)}}, nil
		} else if len(c) > 0 {
			doubt = newDoubt("%v may be 0", r.leave(part))
		}
	}
	return nil, doubt
}

// isPlainSum reports whether a sum with free generators is the only sum, and has a pivot. No relation among sums can then hide a difference.
func (r *Reducer) isPlainSum(t *generator) bool {
	return len(r.tower) == 1 && t.pivot != nil && len(t.pivot.lead.coordinates) == 1 && len(r.Atoms(t.pivot.theta.basis, t.pivot.theta.c)) == 0
}

// isIndependent reports whether a free generator is known to have no relation but that of a radical. An unknown function at
// rational arguments has none. Logarithms and powers of distinct irreducible polynomials have their own branch points,
// which nothing else in the ring has. That shows at large integers too, unless the other functions oscillate.
func (r *Reducer) isIndependent(a value.Atom) bool {
	args := a.Call.Args
	if inner := r.Frees(args[0]); a.Is(value.Raised) && len(inner) == 1 && r.IsInteger(args[1]) && args[0].Equal(r.Ring.Var(inner[0]).Frac()) {
		divisor, _ := r.Entered(inner[0])
		return divisor.Is(value.Logarithm, value.Unknown) && args[1].Num().IsRational() && r.isIndependent(divisor)
	}
	if a.Is(value.Known) || len(r.Atoms(args...)) > 0 {
		return false
	} else if a.Is(value.Unknown) {
		return true
	}
	normal, _ := args[0].Num().Normal()
	_, factors := normal.Factor()
	oscillates := slices.ContainsFunc(r.Adjoined(), func(v int) bool {
		power, isPower := r.Variable(v).(*tower.Power)
		_, isEntered := r.Entered(v)
		_, isFactorial := r.Variable(v).(value.Factorial)
		return r.Variable(v).Argument().Has(r.k) && !isEntered && !isFactorial && (!isPower || len(r.Atoms(power.Base())) > 0)
	})
	return !oscillates && !r.Ring.IsAlgebraic() && normal.Frac().Equal(args[0]) && len(factors) == 1 && factors[0].Exp == 1 &&
		(a.Is(value.Logarithm) || args[1].IsPoly() && r.IsFixed(args[1]) && ring.Floor(args[1].Num().Constant()).Sign() == 0)
}
