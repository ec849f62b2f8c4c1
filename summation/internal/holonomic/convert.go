package holonomic

import (
	"maps"
	"slices"
	"strconv"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/multizeta"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A converter goes between the algebra of a tower and a module. The module has a ring of its own,
// which is narrower. Its parameters are the tower's constants, and the integers that have no slot.
type converter struct {
	*module
	tower      *tower.Tower
	symbols    []int // of the first slots
	parameters []int // of the variables after the slots
	sequences  map[*tower.Sequence]*sequence
	recurrents map[*tower.Recurrent]*sequence
	assumed    map[int]bool // the integers without a slot that were taken to be ≥ 0
}

// A frame has the slot of each integer variable of the tower that is in use.
type frame map[int]slot

func (f frame) with(v int) frame {
	wider := maps.Clone(f)
	wider[v] = f.next()
	return wider
}

func (f frame) next() slot { return slices.Max(append(slices.Collect(maps.Values(f)), -1)) + 1 }

func newConverter(t *tower.Tower, symbols []int, formulas []Formula) *converter {
	x := &converter{tower: t, symbols: symbols, sequences: map[*tower.Sequence]*sequence{}, recurrents: map[*tower.Recurrent]*sequence{}, assumed: map[int]bool{}}
	count := 0
	for _, f := range formulas {
		count = max(count, len(symbols)+len(f.Spans)+x.depth(slices.Concat(f.Summand, f.Hidden)))
	}
	within(count, mostSlots, "the number of integer symbols and nested indices")
	var names []string
	for v := range count {
		names = append(names, "#"+strconv.Itoa(v))
	}
	for v := t.Indices; v <= t.Far+len(t.Adjoined()); v++ {
		if isSpare := t.HasSpare && v == t.Integers-1; !isSpare && v != t.Root && v != t.Far && !slices.Contains(symbols, v) && !x.isFunction(v) {
			x.parameters, names = append(x.parameters, v), append(names, "#"+strconv.Itoa(len(names)))
		}
	}
	x.module = newModule(t.Ctx, t.Ring.With(names...), count)
	return x
}

// isFunction reports whether a variable of the tower becomes a formula, and no parameter.
func (x *converter) isFunction(v int) bool {
	t := x.tower
	if v <= t.Far {
		return false
	}
	switch t.Variable(v).(type) {
	case value.Factorial, *value.Inner:
		return true
	}
	if a, ok := t.Entered(v); ok && a.Kind == value.Polygamma && a.Roots == nil && a.Arg.IsPoly() {
		return true
	}
	// A function that is not looked into may hide a symbol.
	names := expr.Symbols(t.Variable(v).Expr())
	return t.HasIndex(t.Variable(v).Argument()) || slices.ContainsFunc(x.symbols, func(n int) bool { return slices.Contains(names, t.Ring.Name(n)) })
}

// depth returns how deep the sums of f are nested.
func (x *converter) depth(f ring.Sum) (deepest int) {
	for _, v := range x.tower.Atoms(f...) {
		if a, ok := x.tower.Entered(v); ok {
			deepest = max(deepest, a.Word.Depth(), 1)
		} else if inner, ok := x.tower.Variable(v).(*value.Inner); ok {
			deepest = max(deepest, 1+x.depth(inner.Body))
		}
	}
	return deepest
}

// convert returns a formula as an expression in the slots of the symbols.
func (x *converter) convert(f Formula) expression {
	at := frame{}
	for _, v := range x.symbols {
		at = at.with(v)
	}
	e := x.nested(f.Summand, f.Spans, at)
	for _, piece := range f.Hidden {
		e = append(e, x.only(x.domainOf(x.nested(ring.Sum{piece}, f.Spans, at)))...)
	}
	return e
}

// nested returns the sum of f over some spans.
func (x *converter) nested(f ring.Sum, spans []value.Span, at frame) (e expression) {
	if len(spans) == 0 {
		return x.expression(f, at)
	}
	inner, outer := value.Outermost(spans)
	body, index := x.nested(f, inner, at.with(outer.V)), at.next()
	// A factor that is free of the index stays outside, so a product of sums that was written as one multiple sum comes apart.
	// It must have no pole, since the range may be empty.
	var constant []part
	if len(body) == 1 {
		body[0].parts = slices.DeleteFunc(body[0].parts, func(p part) bool {
			if isConstant := !p.free().has(index) && p.isTotal; isConstant {
				constant = append(constant, p)
				return true
			}
			return false
		})
	}
	return expression{{x.ring.One().Frac(), append(constant, x.sum(body, outer, at))}}
}

func (x *converter) sum(body expression, sp value.Span, at frame) part {
	hasPole := slices.ContainsFunc(body, func(p product) bool {
		return x.freeIn(p.coefficient.ReciprocalDen()) != 0 || slices.ContainsFunc(p.parts, func(p part) bool { return !p.isTotal })
	})
	return part{x.newSum(body, at.next(), x.bound(sp.Lo, at), x.bound(sp.Hi, at)), 1, sp.IsFinite() && !hasPole}
}

// only returns the product of some formulas.
func (x *converter) only(formulas ...formula) expression {
	p := product{coefficient: x.ring.One().Frac()}
	for _, f := range formulas {
		p.parts = append(p.parts, part{formula: f, exp: 1})
	}
	return expression{p}
}

// own returns a fraction without functions in the ring of the module.
func (x *converter) own(f ring.Frac, at frame) ring.Frac {
	images := x.ring.Zeros(x.tower.Ring.Vars())
	for v := range images {
		if s, ok := at[v]; ok {
			images[v] = x.ring.Var(s).Frac()
		} else if i := slices.Index(x.parameters, v); i >= 0 {
			images[v] = x.ring.Var(x.slots + i).Frac()
		} else if f.Has(v) {
			guard.Raise(fault.Unsupported, "no recurrence is known for a formula with %v in this place", x.tower.Expr(x.tower.Ring.Var(v).Frac()))
		}
	}
	return f.Compose(x.ring, images)
}

func (x *converter) argument(p ring.Poly, at frame) argument {
	return x.slotArgument(x.own(p.Frac(), at).Num())
}

func (x *converter) bound(b value.Bound, at frame) bound {
	if b.Infinite {
		return bound{}
	}
	a := x.argument(b.Value, at)
	if !a.offset.IsZero() {
		guard.Raise(fault.Unsupported, "a recurrence is found in one integer, and %v has another", b.Value.Expr())
	}
	return bound{a.form, a.den}
}

func (x *converter) form(p ring.Poly, at frame) form {
	b := x.bound(value.Bound{Value: p}, at)
	if b.den != 1 {
		guard.Raise(fault.Unsupported, "for a recurrence, the argument %v must be an integer", p.Expr())
	}
	return b.form
}

func (x *converter) expression(f ring.Sum, at frame) (e expression) {
	functions := slices.DeleteFunc(x.tower.Atoms(f...), func(v int) bool { return !x.isFunction(v) })
	parts := map[int]part{}
	for _, v := range functions {
		parts[v] = x.part(v, at)
	}
	for _, piece := range f {
		for _, m := range piece.Monomials(functions) {
			var p product
			for i, v := range functions {
				if m.Coefficient.Has(v) || m.Exponents[i] < 0 && !x.tower.IsPower(x.tower.Ring.Var(v)) {
					guard.Raise(fault.Unsupported, "no recurrence is known for a formula that divides by %v", x.tower.Variable(v).Expr())
				} else if next := parts[v]; m.Exponents[i] != 0 {
					next.exp *= m.Exponents[i]
					p.parts = append(p.parts, next)
				}
			}
			p.coefficient = x.own(m.Coefficient, at)
			e = append(e, p)
		}
	}
	return e
}

// part returns the function that a variable of the tower stands for.
func (x *converter) part(v int, at frame) part {
	a, isEntered := x.tower.Entered(v)
	switch atom := x.tower.Variable(v).(type) {
	case value.Factorial:
		return x.factorial(atom, at)
	case *value.Inner:
		if atom.Multiplies {
			return part{formula: x.product(atom, at), exp: 1}
		}
		body := x.expression(atom.Body, at.with(atom.Span.V))
		return x.sum(body, atom.Span, at)
	case tower.RecurrentTerm:
		return part{formula: termOf{x.recurrent(atom.Sequence), x.form(atom.Form, at)}, exp: 1}
	case *tower.Power:
		base := x.own(atom.Base(), nil)
		return part{formula: power{base, x.form(atom.Exponent, at), atom.Generator == tower.MinusOne}, exp: 1, isTotal: true}
	}
	switch {
	case isEntered && a.Kind == value.Polygamma && a.Roots == nil && a.Arg.IsPoly():
		return part{formula: polygamma{x.argument(a.Arg.Num(), at), a.Order}, exp: 1}
	case isEntered && a.Kind == value.Harmonic:
		last := x.form(a.Arg.Num(), at)
		return part{formula: x.newChoice(last, x.harmonic(a.Word, last, at.next()), nil, pole()), exp: 1}
	}
	for _, b := range x.tower.Blocks {
		if offset := slices.Index(b.Variables(), v); offset >= 0 {
			return part{formula: termOf{x.constantCoefficients(b.Sequence()), x.form(b.Form, at).plus(offset)}, exp: 1, isTotal: true}
		}
	}
	guard.Raise(fault.Unsupported, "no recurrence is known for %v", x.tower.Variable(v).Expr())
	return part{}
}

func (x *converter) factorial(f value.Factorial, at frame) part {
	p, first := part{exp: 1}, x.argument(f.X, at)
	if f.IsInverse {
		p.exp = -1
	}
	if f.Kind == value.GammaOf {
		p.formula, p.isTotal = gamma{first}, f.IsInverse
		return p
	}
	count, least := x.argument(f.Count, at), 0
	if f.Kind == value.Binomial {
		p.formula, p.isTotal = binomial{first, count}, !f.IsInverse && x.tower.IsInteger(f.Count.Frac())
	} else {
		p.formula, least = pochhammer{first, count}, 1
	}
	if count.offset.IsZero() || !x.tower.OnIntegers(f.Count) || !x.tower.OnIntegers(f.X) {
		return p
	}
	// The count has an integer that is taken for a parameter. The quotient of gammas is
	// continuous in that only where the gamma of the first argument has no pole.
	obstacle := fault.New(fault.Unsupported, "with several integers, a recurrence needs the first argument of %v to be positive", f.Expr())
	for _, v := range f.X.Variables() {
		if _, hasSlot := at[v]; !hasSlot {
			if x.assumed[v] = true; f.X.Lead(v).Sign() < 0 {
				guard.Rethrow(obstacle)
			}
		}
	}
	p.isTotal = false
	return part{formula: x.newChoice(first.plus(-least*first.den), expression{{x.ring.One().Frac(), []part{p}}}, nil, obstacle), exp: 1}
}

// harmonic returns a harmonic sum as nested sums, of which the outermost has the given index.
func (x *converter) harmonic(w multizeta.Word, last form, index slot) expression {
	if w.Depth() == 0 {
		return x.only()
	}
	first, rest := w.Split()
	body := x.harmonic(rest, variable(index), index+1)
	if body[0].coefficient = x.ring.Var(index).Frac().Pow(-max(first, -first)); first < 0 {
		body[0].parts = append(body[0].parts, part{formula: x.sign(variable(index)), exp: 1})
	}
	return x.only(x.newSum(body, index, whole(number(1)), whole(last)))
}

func (x *converter) constantCoefficients(q *tower.Sequence) *sequence {
	if x.sequences[q] == nil {
		own := func(f ring.Frac) ring.Frac { return x.own(f.In(x.tower.Ring), nil) }
		x.sequences[q] = &sequence{
			coefficients: append(q.Next.Map(own), x.int(-1).Frac()), right: x.int(0).Frac(), isTwoSided: true,
			value:   func(n int) ring.Frac { return own(q.Value(x.ctx, n)) },
			written: func(n ring.Poly) ring.Frac { return x.tower.Term(q, n) },
		}
	}
	return x.sequences[q]
}

func (x *converter) recurrent(q *tower.Recurrent) *sequence {
	if end, ends := q.End(); ends {
		guard.Raise(fault.Unsupported, "the recurrence does not give %s(%d): add that term to the definition", q.Name, end)
	}
	if x.recurrents[q] == nil {
		own := func(p ring.Poly) ring.Frac { return x.own(p.Frac(), frame{q.Index: 0}) }
		x.recurrents[q] = &sequence{
			right: own(q.Right), start: q.Start,
			value:   func(n int) ring.Frac { return x.own(q.Value(x.ctx, n), nil) },
			written: func(n ring.Poly) ring.Frac { return x.tower.RecurrentAt(q, n) },
		}
		for _, c := range q.Coefficients {
			x.recurrents[q].coefficients = append(x.recurrents[q].coefficients, own(c))
		}
	}
	return x.recurrents[q]
}

// product returns that of a rational function over a range, one irreducible factor at a time.
func (x *converter) product(inner *value.Inner, at frame) formula {
	index, lo := at.next(), x.form(inner.Span.Lo.Value, at)
	count, body := x.form(inner.Span.Length(), at), x.own(inner.Body.Join(x.tower.Ring), at.with(inner.Span.V))
	unit, factors := body.Num().Factor()
	for _, d := range body.Den() {
		factors = append(factors, ring.Power{Base: d.Base, Exp: -d.Exp})
	}
	var parts []part
	for _, f := range append(factors, ring.Power{Base: unit, Exp: 1}) {
		lead, free := f.Base.Lead(index), x.freeIn(f.Base.Frac())
		switch {
		case f.Base.IsOne():
		case free == 0 && !f.Base.IsZero():
			parts = append(parts, part{formula: power{base: f.Base.Frac(), exponent: count}, exp: f.Exp})
		case f.Base.Raw().TotalDegree() == 1 && free.has(index):
			first := x.slotArgument(f.Base.At(index, x.poly(lo)).DivExact(lead))
			parts = append(parts, part{formula: pochhammer{first, argument{count, 1, x.int(0)}}, exp: f.Exp},
				part{formula: power{base: lead.Frac(), exponent: count}, exp: f.Exp})
		case free == 1<<index && lo.isConstant():
			quotient := f.Base.At(index, x.poly(variable(0).add(lo))).Frac().Pow(f.Exp)
			parts = append(parts, part{formula: termOf{x.hypergeometric(quotient), count}, exp: 1})
		default:
			guard.Raise(fault.Unsupported, "no recurrence is known for %v", inner.Expr())
		}
	}
	return x.newChoice(count, expression{{x.ring.One().Frac(), parts}}, x.only(), nil)
}

// hypergeometric returns the sequence that starts with 1 at 0, and has a quotient without zeros or poles.
func (m *module) hypergeometric(quotient ring.Frac) *sequence {
	values := []ring.Frac{m.ring.One().Frac()}
	return &sequence{coefficients: []ring.Frac{quotient, m.int(-1).Frac()}, right: m.int(0).Frac(), value: func(n int) ring.Frac {
		for within(n, mostRows, "the length of a product"); len(values) <= n; {
			last := len(values) - 1
			values = append(values, values[last].Mul(quotient.Subst(0, m.int(last).Frac())))
		}
		return values[n]
	}}
}

// foreign returns a fraction in the symbols and the parameters in the ring of the tower.
func (x *converter) foreign(f ring.Frac) ring.Frac {
	images := x.tower.Ring.Zeros(x.ring.Vars())
	for s, v := range x.symbols {
		images[s] = x.tower.Ring.Var(v).Frac()
	}
	for i, v := range x.parameters {
		images[x.slots+i] = x.tower.Ring.Var(v).Frac()
	}
	return x.tower.Fold(f.Compose(x.tower.Ring, images))
}

// value returns an element in the algebra of the tower, unless it has a sum.
func (x *converter) value(e element) (total value.Value, ok bool) {
	foreign := func(f form, offset ring.Poly) ring.Frac { return x.foreign(x.poly(f).Add(offset).Frac()) }
	for _, t := range e {
		coefficient, atoms := x.foreign(t.coefficient), []value.Atom{}
		for _, f := range t.factors {
			switch g := f.formula.(type) {
			case gamma:
				atoms = append(atoms, value.Atom{Kind: value.Gamma, Arg: foreign(g.form, g.offset), Order: f.exp})
			case polygamma:
				atoms = append(atoms, slices.Repeat([]value.Atom{value.T(g.order, foreign(g.form, g.offset))}, f.exp)...)
			case power:
				coefficient = coefficient.Mul(x.tower.Power(x.foreign(g.base), foreign(g.exponent.times(f.exp), x.int(0)).Num()))
			case termOf:
				if g.written == nil {
					return nil, false
				}
				coefficient = coefficient.Mul(g.written(foreign(g.form, x.int(0)).Num()).Pow(f.exp))
			default:
				return nil, false
			}
		}
		total = total.Add(value.Product(x.tower.Fold(coefficient), atoms...))
	}
	return total.Collect(), true
}
