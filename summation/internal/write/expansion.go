package write

import (
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/asymptotic"
	"github.com/ratsum/ratsum/summation/internal/formula"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// An expansionWriter writes rates in a symbol. Their bases are to the power of the count.
type expansionWriter struct {
	*Writer
	n, count ring.Poly
}

// Expansion writes one in the symbol n, and the function of which its error is O. The count is the exponent of the bases.
func (w *Writer) Expansion(x asymptotic.Expansion, n, count ring.Poly) (terms, bound expr.Expr) {
	e := expansionWriter{w, n, count}
	var written, sizes []expr.Expr
	for _, group := range e.groups(x.Terms) {
		written = append(written, e.group(group))
	}
	for _, s := range x.Errors {
		factor := e.growth(s.Kind)
		if s.Base != nil && !s.IsPositive {
			s.Base, factor = nil, expr.NewPow(expr.Abs.Of(w.coefficient(ring.Sum{*s.Base})), formula.Add(count.Expr()))
			factor = formula.Mul(e.growth(s.Kind), factor)
		}
		sizes = append(sizes, formula.Mul(factor, e.slow(s.Rate)))
	}
	return w.withoutHalf(ring.AddExprs(written...)), w.withoutHalf(ring.AddExprs(sizes...))
}

// groups gathers the terms whose rates differ by a power of n with a rational exponent, and by logarithms.
// Signs and waves go into the coefficients, where conjugate ones meet.
func (e expansionWriter) groups(terms []asymptotic.Term) (groups [][]asymptotic.Term) {
	for _, t := range terms {
		if t.Alternates && (t.Base == nil || e.isPlainBase(*t.Base) || e.IsCircular(*t.Base)) {
			t.Coefficient, t.Alternates = t.Coefficient.Scale(e.Sign(e.count)), false
		}
		if t.Base != nil && e.IsCircular(*t.Base) {
			t.Coefficient, t.Base = t.Coefficient.Scale(e.Power(*t.Base, e.count)), nil
		}
		i := slices.IndexFunc(groups, func(g []asymptotic.Term) bool { return g[0].Kind == t.Kind && g[0].Power.Sub(t.Power).IsRational() })
		if i < 0 {
			groups = append(groups, []asymptotic.Term{t})
		} else if j := slices.IndexFunc(groups[i], func(u asymptotic.Term) bool { return u.Rate == t.Rate }); j >= 0 {
			groups[i][j].Coefficient = groups[i][j].Coefficient.Add(t.Coefficient).Map(e.Fold).Collect()
		} else {
			groups[i] = append(groups[i], t)
		}
	}
	return groups
}

// group writes powers of n one by one. Anything else is its largest term times a series that starts with 1.
func (e expansionWriter) group(terms []asymptotic.Term) expr.Expr {
	lead, unit := terms[0], value.Rational(e.Number(1, 1))
	quotient := func(t asymptotic.Term) ring.Frac {
		return e.Fold(t.Coefficient[0].Coefficient.Join(e.Ring).Div(lead.Coefficient[0].Coefficient.Join(e.Ring)))
	}
	isShared := len(lead.Coefficient) == 1 && !slices.ContainsFunc(terms, func(t asymptotic.Term) bool {
		return len(t.Coefficient) != 1 || !slices.EqualFunc(t.Coefficient[0].Atoms, lead.Coefficient[0].Atoms, value.Atom.Equal) ||
			e.IsCircular(t.Coefficient[0].Coefficient.Join(e.Ring)) || len(e.Moving(e.count.Variables()[0], quotient(t))) > 0
	})
	isPlain := lead.Factorials.IsZero() && lead.Base == nil && lead.Power.IsRational()
	if isPlain && (!isShared || len(lead.Coefficient.Atoms())+len(e.Atoms(lead.Coefficient.Coefficients()...)) == 0 || !e.isMultipleOfEach(terms, quotient)) {
		return e.inOrder(terms)
	}
	terms = slices.Clone(terms)
	for i, t := range terms {
		if terms[i].Power = t.Power.Sub(lead.Power); isShared {
			unit, terms[i].Coefficient = lead.Coefficient, value.Rational(quotient(t))
		}
	}
	lead.Logs, lead.LogLogs = e.Int(0), e.Int(0)
	if lead.Base != nil && e.isPlainBase(*lead.Base) && !e.cancelsE(lead.Kind) {
		unit, lead.Base = unit.Scale(e.Power(*lead.Base, e.count)), nil
	}
	return underOneRoot(formula.Mul(e.constant(unit), e.slow(lead.Rate), e.growth(lead.Kind), e.inOrder(terms)))
}

// isMultipleOfEach reports whether the constants of the first term have gone from the quotients of all, of which there are several.
func (e expansionWriter) isMultipleOfEach(terms []asymptotic.Term, quotient func(asymptotic.Term) ring.Frac) bool {
	return len(terms) > 1 && !slices.ContainsFunc(terms, func(t asymptotic.Term) bool { return len(e.Atoms(quotient(t))) > 0 })
}

func (e expansionWriter) inOrder(terms []asymptotic.Term) expr.Expr {
	written := make([]expr.Expr, len(terms))
	for i, t := range terms {
		if written[i] = e.constant(t.Coefficient); !t.Power.IsZero() || !t.Logs.IsZero() || !t.LogLogs.IsZero() {
			written[i] = underOneRoot(formula.Mul(written[i], e.slow(t.Rate)))
		}
	}
	return ring.AddExprs(written...)
}

// constant writes a coefficient, with log(2*pi) as one logarithm.
func (e expansionWriter) constant(c value.Value) expr.Expr {
	find := func(is func(z ring.Frac) bool) int {
		return slices.IndexFunc(c, func(t value.Term) bool {
			return len(t.Atoms) == 1 && t.Atoms[0].Kind == value.Log && is(t.Atoms[0].Arg)
		})
	}
	two, pi := find(e.Number(2, 1).Equal), find(func(z ring.Frac) bool { turns, ok := e.OverPi(z); return ok && turns.IsOne() })
	if two >= 0 && pi >= 0 && c[two].Coefficient.Join(e.Ring).Equal(c[pi].Coefficient.Join(e.Ring)) {
		c = slices.Clone(c)
		c[pi].Atoms = []value.Atom{c[pi].Atoms[0].At(c[pi].Atoms[0].Arg.MulPoly(e.Int(2)))}
		c = slices.Delete(c, two, two+1)
	}
	return e.value(e.inClass(c))
}

// isPlainBase reports whether a power of the base is written as in any other formula. One with surds is kept whole.
func (e expansionWriter) isPlainBase(base ring.Frac) bool {
	return len(e.Atoms(base)) == len(e.Styled(tower.Plain, base))
}

// cancelsE reports whether a kind is n^(μ·n).
func (e expansionWriter) cancelsE(k asymptotic.Kind) bool {
	return k.Base != nil && !k.Factorials.IsZero() && e.count == e.n && e.Exp(tower.Angle{Value: k.Factorials.Frac()}).Equal(*k.Base)
}

// growth writes (n/e)^(μ·n) and the power of the base.
func (e expansionWriter) growth(k asymptotic.Kind) expr.Expr {
	if e.cancelsE(k) {
		return e.raised(e.n.Expr(), k.Factorials.Mul(e.n))
	}
	var factors []expr.Expr
	if k.Base != nil && e.isPlainBase(*k.Base) {
		factors = append(factors, e.coefficient(ring.Sum{e.Power(*k.Base, e.count)}))
	} else if k.Base != nil {
		base := ring.Sum{*k.Base}
		if k.Alternates {
			base = base.Neg()
		}
		factors = append(factors, expr.NewPow(e.coefficient(base), formula.Add(e.inSymbols(e.count).Expr())))
	}
	return formula.Mul(append(factors, e.raised(expr.NewDiv(e.n.Expr(), expr.Exp.Of(expr.NewInt(1))), k.Factorials.Mul(e.n)))...)
}

// slow writes the powers of n and of its logarithms.
func (e expansionWriter) slow(r asymptotic.Rate) expr.Expr {
	n := e.n.Expr()
	return formula.Mul(e.raised(n, r.Power), e.raised(expr.Log.Of(n), r.Logs), e.raised(expr.Log.Of(expr.Log.Of(n)), r.LogLogs))
}

func (e expansionWriter) raised(base expr.Expr, exponent ring.Poly) expr.Expr {
	switch {
	case exponent.IsZero():
		return expr.NewInt(1)
	case isNegative(exponent):
		return formula.Div(expr.NewInt(1), e.raised(base, exponent.Neg()))
	case exponent.IsOne():
		return base
	case exponent == e.Number(1, 2).Num():
		return expr.Sqrt.Of(base)
	}
	return expr.NewPow(base, e.gammaArgument(exponent))
}

// underOneRoot multiplies the square roots of positive numbers and of the symbol on each side of a quotient: sqrt(2*pi*n).
func underOneRoot(e expr.Expr) expr.Expr {
	switch e := e.(type) {
	case *expr.Neg:
		return &expr.Neg{X: underOneRoot(e.X)}
	case *expr.Div:
		return &expr.Div{Num: underOneRoot(e.Num), Den: underOneRoot(e.Den)}
	case *expr.Mul:
		var inside, factors []expr.Expr
		first := -1
		for _, f := range e.Factors {
			root, ok := f.(*expr.Special)
			if ok && root.Func == expr.Sqrt && (isPositiveAtom(root.Args[0]) || len(inside) > 0 && !slices.ContainsFunc(inside, func(x expr.Expr) bool { return !isPositiveAtom(x) })) {
				if inside = append(inside, root.Args[0]); first >= 0 {
					continue
				}
				first = len(factors)
			}
			factors = append(factors, f)
		}
		if first >= 0 {
			factors[first] = expr.Sqrt.Of(formula.Mul(inside...))
		}
		return formula.Mul(factors...)
	}
	return e
}

func isPositiveAtom(e expr.Expr) bool {
	n, isInt := e.(*expr.Int)
	return e == expr.Pi || isInt && n.Value.Sign() > 0
}
