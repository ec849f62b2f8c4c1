package read

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/claim"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/cfinite"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// define reads recurrences and initial values, as in
// "T(n+3)=T(n+2)+T(n+1)+T(n), T(0)=0, T(1)=1, T(2)=1". A recurrence is linear,
// with coefficients that are rational in its index.
func (p *Problem) define(ctx context.Context, definitions []string) {
	p.sequences, p.Written.Sequences = sequences{}, map[string]claim.Sequence{}
	pending, names := parseEquations(definitions, expr.Options{Functions: p.sequences.names(), Symbols: p.field.Symbols(), Limits: p.syntax.Limits})
	// An equation belongs to the last of its sequences to be defined.
	for len(names) > 0 {
		i := slices.IndexFunc(names, func(name string) bool {
			return slices.ContainsFunc(pending, func(e equation) bool { return e.isAbout(name, names) && e.index() != "" })
		})
		if i < 0 && slices.ContainsFunc(pending, func(e equation) bool { return e.index() != "" }) {
			guard.Raise(fault.Unsupported, "the recurrences of %s depend on each other: give each sequence one of its own", strings.Join(names, " and "))
		}
		if i < 0 {
			guard.Raise(fault.Invalid, "%[1]s has no recurrence, such as %[1]s(n+2)=%[1]s(n+1)+%[1]s(n)", names[0])
		}
		var own, others []equation
		for _, e := range pending {
			if e.isAbout(names[i], names) {
				own = append(own, e)
			} else {
				others = append(others, e)
			}
		}
		p.defineOne(ctx, names[i], own)
		pending, names = others, slices.Delete(names, i, i+1)
	}
}

// defineOne adds a sequence, from its recurrence and its initial values.
func (p *Problem) defineOne(ctx context.Context, name string, equations []equation) {
	var rule equation
	var written claim.Sequence
	var symbols []string
	for _, e := range equations {
		switch {
		case e.index() == "":
			written.Initial = append(written.Initial, e.zero)
		case rule.zero != nil:
			guard.Raise(fault.Invalid, "%s has two recurrences: %s and %s", name, rule.text, e.text)
		default:
			rule, written.Recurrence, written.Index = e, e.zero, e.index()
		}
		symbols = slices.Concat(symbols, p.Free(e.zero), p.sequences.parameters(e.zero))
	}
	index := []string{rule.index()}
	room := len(rule.calls) + len(written.Initial) + p.sequences.countAtoms(rule.zero)
	q := value.Compute(ctx, p.field, value.Symbols{Indices: index, Parameters: without(symbols, index)}, room, func(g *value.Algebra) *definition {
		return p.newReader(g, "").solve(name, rule, equations)
	})
	written.IsOneSided = q.recurrent != nil
	p.sequences[name], p.Written.Sequences[name] = q, written
}

// solve finds the sequence that satisfies the equations, of which the rule is the recurrence.
func (r *reader) solve(name string, rule equation, equations []equation) *definition {
	recurrence, given := r.relate(name, rule), map[int]ring.Frac{}
	isConstant := r.isConstant(recurrence)
	for _, e := range equations {
		if e.index() != "" {
			continue
		}
		initial := r.relate(name, e)
		if len(initial.Coefficients) > 1 || len(r.Atoms(initial.Rest)) > 0 || initial.Rest.Has(initial.Index) {
			guard.Raise(fault.Invalid, "%s does not give one term of %s as a rational function of parameters", e.text, name)
		}
		for n, c := range initial.Coefficients {
			term := initial.Rest.Div(c).Neg()
			if known, ok := given[n]; ok && !known.Equal(term) {
				guard.Raise(fault.Invalid, "%s(%d) is given as both %v and %v", name, n, known, term)
			}
			given[n] = term
		}
	}
	if !isConstant {
		return &definition{recurrent: r.recurrent(name, rule, recurrence, given)}
	}
	q := recurrence.Solve(r.Tower, name, given)
	for _, n := range slices.Sorted(maps.Keys(given)) {
		if term := q.Value(r.Ctx, n).In(r.Ring); !term.Equal(given[n]) {
			guard.Raise(fault.Invalid, "%s(%d)=%v contradicts %s, which gives %v; a recurrence holds at all integers", name, n, given[n], rule.text, term)
		}
	}
	return &definition{constant: q}
}

// relate reads an equation that is linear in the named sequence. The index is variable 0.
func (r *reader) relate(name string, e equation) cfinite.Recurrence {
	unknowns := map[int]ring.Poly{} // by their offsets
	r.unknown = func(call *expr.Call) (ring.Frac, bool) {
		if call.Name != name {
			return ring.Frac{}, false
		}
		argument := r.frac(call.Args[0])
		if e.index() != "" {
			argument = argument.Sub(r.Ring.Var(0).Frac())
		}
		offset, small := argument.Small(1<<16 - 1)
		if _, isNumber := argument.Rat(); !isNumber || !r.IsInteger(argument) || len(call.Args) != 1 {
			guard.Raise(fault.Unsupported, "in %s, the argument of %v is not the index plus an integer", e.text, call)
		} else if !small {
			guard.Raise(fault.Limit, "in %s, the argument of %v is too large", e.text, call)
		}
		if _, known := unknowns[offset]; !known {
			unknowns[offset] = r.NewConstant(call)
		}
		return unknowns[offset].Frac(), true
	}
	r.declare(e.zero)
	f := r.regular(r.sum(e.zero)).Join(r.Ring)
	relation := cfinite.Recurrence{Coefficients: map[int]ring.Frac{}, Rest: f}
	for _, offset := range slices.Sorted(maps.Keys(unknowns)) {
		c := f.Derivative(unknowns[offset].Variables()[0])
		for _, unknown := range unknowns {
			if c.Has(unknown.Variables()[0]) {
				guard.Raise(fault.Unsupported, "%s is not linear in %s", e.text, name)
			}
		}
		if len(r.Atoms(c)) > 0 {
			guard.Raise(fault.Unsupported, "in %s, a coefficient of %s is not a rational function", e.text, name)
		}
		if !c.IsZero() {
			relation.Coefficients[offset], relation.Rest = c, relation.Rest.Sub(c.MulPoly(unknowns[offset]))
		}
	}
	if len(relation.Coefficients) == 0 {
		guard.Raise(fault.Invalid, "%s says nothing about %s", e.text, name)
	}
	return relation
}
