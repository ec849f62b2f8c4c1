package diffring

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/hypergeometric"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// Options say what a [Reducer] may assume, and what it is to leave alone.
type Options struct {
	// Anchor is an index from which on all atoms are regular, or nil. Where a sum is written in
	// others, the constant between them is taken there if the sums have no common start.
	Anchor *ring.Poly
	// KeepsSums forbids to write a sum in shallower ones that no value has had.
	KeepsSums bool
	// KeepsTerms leaves a multiple of gammas whole unless it is a difference, and leaves a far
	// pole of a term without sums to the polygamma functions. That remainder is not canonical.
	KeepsTerms bool
	// Side keeps apart the poles in the index for which it differs, unless it is nil.
	Side func(pole ring.Poly) bool
}

// A Reducer reduces values modulo differences in one index. It owns the representatives of all
// orbits, so its remainders are linear across calls as long as those adjoin nothing.
type Reducer struct {
	*tower.Tower
	Options
	k    int
	step int // σ adds this to the index, so that each argument moves by a whole number

	sums, tower       []*generator // by their numbers, and from the bottom up
	gammas, constants table
	orbits            []value.Atom // the first atom of each
	atlas             atlas
	gap               string // why a step may have missed a difference, or ""

	elements      map[value.Identity]polynomial
	shifted       map[exponents]polynomial
	quotients     map[exponents]ring.Frac
	substitutions map[int]value.Substitution
	multiples     map[product]*hypergeometric.Reducer
}

// New returns a reducer for the index k.
func New(t *tower.Tower, k int, options Options) *Reducer { return newReducer(t, k, 1, options) }

func newReducer(t *tower.Tower, k, step int, options Options) *Reducer {
	return &Reducer{
		Tower: t, Options: options, k: k, step: step, atlas: atlas{positions: map[ring.Poly]position{}},
		gammas: table{ids: map[value.Identity]int{}}, constants: table{ids: map[value.Identity]int{}},
		elements: map[value.Identity]polynomial{}, shifted: map[exponents]polynomial{}, quotients: map[exponents]ring.Frac{},
		substitutions: map[int]value.Substitution{}, multiples: map[product]*hypergeometric.Reducer{},
	}
}

// A Reduction is f = ΔG + Remainder.
type Reduction struct {
	G, Remainder value.Value
	rows         []row
}

// Adjoin makes the atoms of some values generators, in their order, and reports whether all of them can be.
func (r *Reducer) Adjoin(values ...value.Value) bool {
	own, foreign := r.admit(slices.Concat(values...))
	r.enter(own)
	return len(foreign) == 0
}

// Reduce reduces f in the ring that its atoms and the earlier ones generate.
func (r *Reducer) Reduce(f value.Value) Reduction { return r.reduceValue(f, false) }

// Antidifference is [Reducer.Reduce] in a ring with the harmonic sums that f calls for. It is
// the one place that makes new ones. It leaves the terms that have no sum, which polygamma functions close.
func (r *Reducer) Antidifference(f value.Value) Reduction { return r.reduceValue(f, true) }

// Normal returns x in independent generators.
func (r *Reducer) Normal(x value.Value) value.Value {
	own, foreign := r.admit(x)
	return r.leave(r.collected(r.enter(own))).Add(foreign)
}

func (r *Reducer) reduceValue(f value.Value, adjoins bool) Reduction {
	own, foreign := r.admit(f)
	g, rows := r.reduce(r.enter(own))
	for adjoins && r.adjoinHarmonic(rows, 1) {
		var more polynomial
		more, rows = r.reduce(r.polynomialOf(rows))
		g = r.plus(g, 1, more)
	}
	reduction := Reduction{G: r.leave(g), Remainder: r.leave(r.polynomialOf(rows)), rows: rows}
	if r.step > 1 {
		reduction = r.byUnitSteps(reduction)
	}
	reduction.Remainder = reduction.Remainder.Add(foreign)
	return reduction
}

// byUnitSteps turns a reduction under σ = τᵐ into one under the unit step τ. The mean of f, τf, …, τᵐ⁻¹f
// differs from f by a difference under τ, and is one under σ if f is one under τ.
func (r *Reducer) byUnitSteps(x Reduction) Reduction {
	combination := func(f value.Value, weight func(j int) int) (sum value.Value) {
		for j := range r.step {
			shifted, _ := r.Shift(r.k, j).Value(f)
			sum = append(sum, shifted.Scale(r.Number(int64(weight(j)), int64(r.step)))...)
		}
		return r.Align(sum, Reach)
	}
	if len(x.rows) > 0 {
		g, rows := r.reduce(r.enter(combination(x.Remainder, func(int) int { return 1 })))
		if rest := r.polynomialOf(rows); len(rows) == 0 || r.highestLevel(rest) < r.highestLevel(r.polynomialOf(x.rows)) {
			whole := combination(x.G.Add(r.leave(g)), func(int) int { return r.step })
			return Reduction{G: r.Normal(whole.Add(combination(x.Remainder, func(j int) int { return j + 1 - r.step }))), Remainder: r.leave(rest), rows: rows}
		}
		x.rows = rows // only those of the mean show that f is no difference
	}
	x.G = combination(x.G, func(int) int { return r.step })
	return x
}

// admit parts the terms of x whose atoms a shift maps into the ring from the others. If they need
// a longer step, the reducer starts anew.
func (r *Reducer) admit(x value.Value) (own, foreign value.Value) {
	const longestStep = 12
	step, periods := r.step, map[value.Identity]int{}
	for _, t := range x {
		next := r.period(value.Value{t}, step, periods)
		if next > longestStep {
			r.NoteLimit("the arguments take more than %d steps of the index to move by whole numbers", longestStep)
		}
		if next == 0 || next > longestStep {
			foreign = append(foreign, t)
		} else {
			own, step = append(own, t), next
		}
	}
	if step != r.step {
		*r = *newReducer(r.Tower, r.k, step, r.Options)
	}
	if len(foreign) > 0 {
		r.gap = "a shift does not take one of its functions to itself plus whole terms"
	}
	return own, foreign
}

// period returns the least multiple of step after which all atoms of x have moved by whole terms, or 0 if there is none.
func (r *Reducer) period(x value.Value, step int, known map[value.Identity]int) int {
	for _, a := range r.movingAtoms(x) {
		own, ok := known[a.Identity()]
		if !ok {
			own = r.Period(a, r.k)
			if slope, isLinear := a.Arg.Derivative(r.k).Rat(); isProduct(a) && isLinear && (a.Kind == value.Gamma || !r.Depends(a.Factor, r.k)) && slope.Denom().BitLen() < 8 {
				own = int(slope.Denom().Int64())
			} else if isFree(a) {
				own = 1
			} else if a.Kind == value.Explicit && own > 0 {
				if gain, isRegular := r.Difference(a, r.k, 1); isRegular {
					own = r.period(gain, 1, known)
				}
			}
			known[a.Identity()] = own
		}
		if own == 0 {
			return 0
		}
		step *= int(big.NewRat(int64(step), int64(own)).Denom().Int64())
	}
	return step
}
