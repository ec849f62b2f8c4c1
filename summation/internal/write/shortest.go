package write

import (
	"cmp"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/formula"
	"github.com/ratsum/ratsum/summation/internal/tower"
)

const (
	searchTerms   = 400 // a longer polynomial is tried in one window only
	sparsifyTerms = 40  // a longer one is not searched for Cassini's identity
)

// shortest looks for the shortest way to write a function with variable atoms. Any
// d independent terms of a sequence can stand in for its block, and multiples of
// Cassini's identity can be added at will. It writes the pieces apart, joined, or
// joined but for a constant.
func (w *Writer) shortest(pieces ring.Sum) expr.Expr {
	if t, ok := w.trigonometryOf(pieces...); ok {
		return t.sum(pieces)
	} else if e, ok := w.inFormulas(pieces); ok {
		return e
	}
	pieces = pieces.Map(w.Cassinis(w.BlocksOf(pieces...)).Cancel).Collect()
	var apart []expr.Expr
	poles, _ := pieces.Poles()
	for _, f := range pieces {
		apart = append(apart, w.fraction(f))
	}
	best := formula.Add(apart...)
	if len(poles) > 8 || pieces.Size() > searchTerms {
		return best
	}
	f := w.Fold(pieces.Join(w.Ring))
	if len(pieces) > 1 {
		best = formula.Shorter(w.fraction(f), best)
	}
	var below []ring.Power
	for _, d := range f.Den() {
		if w.HasAtom(d.Base) {
			below = append(below, d)
		}
	}
	if f.Size() > sparsifyTerms {
		return best
	}
	hasPowers := slices.ContainsFunc(w.Powers, func(p *tower.Power) bool { return f.Has(p.V) })
	if hasPowers && !slices.ContainsFunc(below, func(d ring.Power) bool { return !w.IsPower(d.Base) }) {
		best = formula.Shorter(best, w.byPowers(f))
	}
	if len(below) == 0 {
		return best
	}
	den, atoms := w.Ring.Product(below), w.Atoms(f)
	top := f.MulPoly(den).Monomials(atoms)
	var tried []ring.Frac
	for _, d := range den.Frac().Monomials(atoms) {
		if i := slices.IndexFunc(top, func(n ring.Monomial) bool { return slices.Equal(n.Exponents, d.Exponents) }); i >= 0 && tower.IsNumber(d.Coefficient) {
			if c := top[i].Coefficient.Div(d.Coefficient); !slices.ContainsFunc(tried, c.Equal) {
				tried, best = append(tried, c), formula.Shorter(best, formula.Add(w.fraction(c), w.fraction(f.Sub(c))))
			}
		}
	}
	return best
}

// byPowers writes a Laurent polynomial with one term for each product of powers.
func (w *Writer) byPowers(f ring.Frac) expr.Expr {
	var variables []int
	for _, p := range w.Powers {
		variables = append(variables, p.V)
	}
	var terms []expr.Expr
	for _, m := range f.Monomials(variables) {
		terms = append(terms, w.fraction(m.Coefficient.Mul(w.Ring.Monomial(variables, m.Exponents))))
	}
	return formula.Add(terms...)
}

// fraction writes each factor of the denominator in its own window.
func (w *Writer) fraction(f ring.Frac) expr.Expr {
	var below []expr.Expr
	for _, d := range f.Den() {
		if w.HasAtom(d.Base) && !w.IsPower(d.Base) {
			e, unit := w.polynomial(d.Base.Frac(), true)
			f, below = f.Without(d.Base).Mul(unit.Pow(-d.Exp)), append(below, formula.Pow(e, d.Exp))
		}
	}
	slices.SortStableFunc(below, byText)
	best, _ := w.polynomial(f, false)
	for _, g := range slices.CompactFunc([]ring.Frac{f, w.Cassinis(w.BlocksOf(f)).Reduce(f)}, ring.Frac.Equal) {
		if g.Num().Len() > 1 && g.Num().Len() <= sparsifyTerms {
			if e, ok := w.factored(g); ok {
				best = formula.Shorter(best, e)
			}
		}
	}
	return formula.Div(best, formula.Mul(below...))
}

func byText(a, b expr.Expr) int {
	return cmp.Or(formula.Width(a)-formula.Width(b), cmp.Compare(a.String(), b.String()))
}

// factored writes each factor of the numerator in its own window, if there are several.
func (w *Writer) factored(f ring.Frac) (expr.Expr, bool) {
	_, powers := f.Num().Factor()
	if len(powers) == 1 && powers[0].Exp == 1 {
		return nil, false
	}
	var factors []expr.Expr
	for _, p := range powers {
		if w.HasAtom(p.Base) && !w.IsPower(p.Base) {
			e, unit := w.polynomial(p.Base.Frac(), true)
			f, factors = f.Quo(p.Base.Pow(p.Exp)).Mul(unit.Pow(p.Exp)), append(factors, formula.Pow(e, p.Exp))
		}
	}
	slices.SortStableFunc(factors, byText)
	return formula.Mul(append([]expr.Expr{w.laurent(f, nil)}, factors...)...), true
}

// polynomial tries the windows of one block after another. If scaled, the formula
// is f/unit, with no denominator and no content, and the unit has no atom.
func (w *Writer) polynomial(f ring.Frac, scaled bool) (best expr.Expr, unit ring.Frac) {
	blocks, terms := w.BlocksOf(f), 0
	identities := w.Cassinis(blocks)
	reduced := identities.Reduce(f)
	if !scaled && reduced.IsZero() {
		return expr.NewInt(0), w.Number(1, 1)
	}
	choice := make([]window, len(blocks))
	for i, b := range blocks {
		choice[i] = window{b, b.Sequence(), 0}
	}
	improves := func() bool {
		variants, scale := []ring.Frac{through(f, choice...)}, w.Number(1, 1)
		divides := len(variants[0].Den()) > len(f.Den())
		if scaled {
			normal := w.primitive(variants[0].Num())
			variants[0], scale = normal.Frac(), variants[0].Quo(normal)
		} else if f.Num().Len() <= sparsifyTerms {
			if !reduced.Equal(f) {
				variants = append(variants, through(reduced, choice...))
			}
			for _, c := range identities.All {
				for i, g := range variants {
					if g.Num().Len() > 1 && g.Num().Raw().TotalDegree() > 1 {
						variants[i] = ring.NewFrac(w.sparsify(g.Num(), through(c.Determinant.Sub(c.Value), choice...).Num()), g.Den()...)
					}
				}
			}
		}
		before := best
		for _, g := range variants {
			if best != nil && g.Num().Len() > terms+2 {
				continue
			}
			if e := w.laurent(g, w.label(choice, divides || len(g.Den()) > len(f.Den()))); formula.Shorter(best, e) == e {
				best, unit, terms = e, scale, g.Num().Len()
			}
		}
		return best != before
	}
	improves()
	for i := 0; i < len(blocks) && f.Num().Len() <= searchTerms; i++ {
		kept := choice[i]
		for _, choice[i] = range windows(blocks[i], f) {
			if choice[i] != kept && improves() {
				kept = choice[i]
			}
		}
		choice[i] = kept
	}
	return best, unit
}

// primitive returns p without its content in the symbols, and with a positive leading term.
func (w *Writer) primitive(p ring.Poly) ring.Poly {
	atoms := w.atoms(p.Frac())
	p, _ = p.DivExact(p.Content(atoms)).Normal()
	if p.Frac().Monomials(atoms)[0].Coefficient.Num().Sign() < 0 {
		return p.Neg()
	}
	return p
}
