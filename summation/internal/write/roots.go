package write

import (
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/formula"
	"github.com/ratsum/ratsum/summation/internal/value"
)

func hasRoots(a value.Atom) bool { return a.Roots != nil }

// gatherRoots makes one function of the terms that sum over the same roots, and
// have the same other atoms.
func (w *Writer) gatherRoots(x value.Value) []term {
	type group struct {
		others  []value.Atom
		members value.Value
	}
	var groups []group
	for _, t := range x {
		i := slices.IndexFunc(t.Atoms, hasRoots)
		others := slices.Concat(t.Atoms[:i], t.Atoms[i+1:])
		at := slices.IndexFunc(groups, func(g group) bool {
			return *g.members[0].Atoms[0].Roots == *t.Atoms[i].Roots &&
				len(value.Product(w.Number(1, 1), g.others...).Sub(value.Product(w.Number(1, 1), others...)).Collect()) == 0
		})
		if at < 0 {
			at, groups = len(groups), append(groups, group{others: others})
		}
		groups[at].members = append(groups[at].members, value.Term{Coefficient: t.Coefficient, Atoms: t.Atoms[i : i+1]})
	}
	terms := make([]term, len(groups))
	for i, g := range groups {
		terms[i] = w.term(value.Term{Coefficient: ring.Sum{w.Number(1, 1)}, Atoms: g.others})
		terms[i].functions = append(terms[i].functions, w.rootSum(g.members))
	}
	return terms
}

// rootSum returns the formula for terms of one atom each, over the same roots.
// It moves the roots so that the first argument has no fraction.
func (w *Writer) rootSum(x value.Value) expr.Expr {
	first, moved := x[0].Atoms[0], w.Ring.Var(w.Root)
	if first.Arg.IsPoly() {
		constant := first.Arg.Num().Constant()
		moved = moved.Add(w.Ring.Rat(constant)).Sub(w.Ring.BigInt(ring.Floor(constant)))
	}
	var body value.Value
	for _, t := range x {
		a := t.Atoms[0]
		body = append(body, value.Rational(t.Coefficient...).Scale(moved.Pow(a.Power).Frac()).Times(value.T(a.Order, a.Arg.Sub(moved.Frac())))...)
	}
	var terms []term
	for _, t := range body.Collect() {
		terms = append(terms, w.term(t))
	}
	roots, _ := first.Roots.At(w.Root, moved).Normal()
	if roots.Lead(w.Root).Sign() < 0 {
		roots = roots.Neg()
	}
	return &expr.RootSum{Poly: formula.Add(w.Expr(roots.Frac())), Index: w.Ring.Name(w.Root), Body: w.combine(terms)}
}
