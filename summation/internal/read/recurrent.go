package read

import (
	"maps"
	"slices"
	"strings"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/cfinite"
	"github.com/ratsum/ratsum/summation/internal/tower"
)

// A namedSequence starts at 0 and has Σ coefficients[j]·S(n+j) = 0. Its fields are lists with commas.
type namedSequence struct{ arguments, coefficients, initial string }

// namedSequences has the recurrences of the DLMF, §18.9 and §26.13.
var namedSequences = map[string]namedSequence{
	"subfactorial": {"", "-(n+1), -(n+1), 1", "1, 0"},
	"legendre":     {"x", "n+1, -(2*n+3)*x, n+2", "1, x"},
	"chebyshev_t":  {"x", "1, -2*x, 1", "1, x"},
	"chebyshev_u":  {"x", "1, -2*x, 1", "1, 2*x"},
	"hermite":      {"x", "2*(n+1), -2*x, 1", "1, 2*x"},
	"laguerre":     {"c, x", "n+1+c, x-c-2*n-3, n+2", "1, 1+c-x"},
}

func items(list string) []string { return strings.Fields(strings.ReplaceAll(list, ",", " ")) }

// isRecurrent reports whether a call is a term of a [tower.Recurrent], the user's or a named one.
func (s sequences) isRecurrent(e *expr.Call) bool {
	if own := s[e.Name]; own != nil {
		return own.recurrent != nil
	}
	_, isNamed := namedSequences[e.Name]
	return isNamed
}

// recurrentTerm reads such a call.
func (r *reader) recurrentTerm(e *expr.Call) ring.Frac {
	own, row := r.sequences[e.Name], namedSequences[e.Name]
	if own != nil {
		row = namedSequence{}
	}
	if arity := 1 + len(items(row.arguments)); len(e.Args) != arity {
		guard.Raise(fault.Invalid, "%v has %d arguments, and %s takes %d", e, len(e.Args), e.Name, arity)
	}
	if own != nil {
		return r.RecurrentAt(own.recurrent, r.linear(e.Args[0], e))
	}
	return r.RecurrentAt(r.named(row, e), r.linear(e.Args[0], e))
}

// named returns the sequence of a row, with the further arguments of a call.
func (r *reader) named(row namedSequence, e *expr.Call) *tower.Recurrent {
	q := &tower.Recurrent{Name: e.Name, Index: r.Root, Right: r.Int(0), Given: map[int]ring.Frac{}}
	for _, argument := range e.Args[1:] {
		x := r.frac(argument)
		for v := range r.Integers {
			if x.Has(v) || len(r.Moving(v, x)) > 0 {
				guard.Raise(fault.Unsupported, "in %v, only the first argument may depend on the integer %s", e, r.Ring.Name(v))
			}
		}
		if len(r.Factorials(x))+len(r.Inners(x))+len(r.RecurrentTerms(x)) > 0 {
			guard.Raise(fault.Unsupported, "in %v, the argument %v is not a function that is read there: put a parameter for it", e, argument)
		}
		r.Require(x)
		q.Arguments = append(q.Arguments, x)
	}
	formal := ring.New(append(items(row.arguments), "n")...)
	values := func(list string) (all ring.Sum) {
		for _, text := range items(list) {
			all = append(all, formal.Parse(text).Join(formal).Compose(r.Ring, append(slices.Clone(q.Arguments), r.Ring.Var(r.Root).Frac())))
		}
		return all
	}
	q.Coefficients = cleared(values(row.coefficients))
	for n, term := range values(row.initial) {
		q.Given[n] = term
	}
	return q
}

// cleared returns the fractions times their least common denominator.
func cleared(fractions ring.Sum) (polynomials []ring.Poly) {
	poles, peaks := fractions.Poles()
	for _, f := range fractions {
		for _, d := range poles {
			f = f.MulPoly(d.Pow(peaks[d].Exp))
		}
		polynomials = append(polynomials, f.Num())
	}
	return polynomials
}

// isConstant reports whether a recurrence is that of a [tower.Sequence].
func (r *reader) isConstant(c cfinite.Recurrence) bool {
	return !ring.Sum(slices.Collect(maps.Values(c.Coefficients))).Has(c.Index) && len(r.RecurrentTerms(c.Rest)) == 0 && c.HasPolynomialRest(r.Tower)
}

// recurrent returns the sequence that starts with the first given term, and follows a recurrence from there.
func (r *reader) recurrent(name string, rule equation, c cfinite.Recurrence, given map[int]ring.Frac) *tower.Recurrent {
	const highestOrder = 100
	offsets := slices.Sorted(maps.Keys(c.Coefficients))
	low, order := offsets[0], offsets[len(offsets)-1]-offsets[0]
	switch {
	case order > highestOrder:
		guard.Raise(fault.Limit, "the recurrence of %s has order %d, and the most is %d", name, order, highestOrder)
	case len(given) == 0:
		guard.Raise(fault.Invalid, "%s needs an initial value, which also says where it starts", name)
	}
	q := &tower.Recurrent{Name: name, Index: c.Index, Start: slices.Min(slices.Collect(maps.Keys(given))), Given: given}
	for n := q.Start; n < q.Start+order; n++ {
		if _, ok := given[n]; !ok {
			guard.Raise(fault.Invalid, "%s(%d) is missing: a recurrence of order %d needs that many consecutive initial values", name, n, order)
		}
	}
	written := append(ring.Sum(r.Ring.Zeros(order+1)), c.Rest.Neg())
	for _, j := range offsets {
		written[j-low] = c.Coefficients[j]
	}
	written = r.Shift(c.Index, -low).Moved(written)
	divisors := slices.Clone(written)
	if len(r.Atoms(c.Rest)) > 0 {
		written = r.homogeneous(q, rule, written)
		order = len(written) - 2
	}
	polynomials := r.withoutPoles(written, order, q.Start)
	poles, _ := slices.AppendSeq(divisors, maps.Values(given)).Poles()
	q.Divisors = slices.DeleteFunc(poles, func(d ring.Poly) bool { return d.Has(c.Index) || r.HasAtom(d) })
	slices.SortFunc(q.Divisors, ring.Poly.Compare)
	q.Coefficients, q.Right = polynomials[:order+1], polynomials[order+1]
	for _, n := range slices.Sorted(maps.Keys(given)) {
		if term, isImplied := q.Implied(r.Ctx, n); isImplied && !term.Equal(given[n]) {
			guard.Raise(fault.Invalid, contradiction, name, n, given[n], rule.text, term)
		}
	}
	// Where a term is given in place of the recurrence, that need not hold. A further factor makes it hold.
	for _, n := range q.Singular() {
		if _, isGiven := given[n]; !isGiven {
			break
		}
		if !r.holdsAt(q, n-order) {
			polynomials = times(polynomials, r.Ring.Var(c.Index).Plus(order-n))
		}
	}
	q.Coefficients, q.Right = polynomials[:order+1], polynomials[order+1]
	parameters := q.Parameters()
	return q.In(r.Ring.With(append(parameters, rule.index())...), len(parameters))
}

const contradiction = "%s(%d)=%v contradicts %s, which gives %v"

// withoutPoles clears the coefficients and the right side of a recurrence of their denominators.
// The leading coefficient is then 0 wherever one of them had a pole, from a start on.
func (r *reader) withoutPoles(written ring.Sum, order, start int) []ring.Poly {
	polynomials := cleared(written)
	poles, _ := written.Poles()
	for _, d := range poles {
		alone := tower.Recurrent{Coefficients: []ring.Poly{d}, Start: start}
		if _, divides := polynomials[order].Quo(d); d.Has(0) && !divides && (r.HasParameter(d) || len(alone.Singular()) > 0) {
			polynomials = times(polynomials, d)
		}
	}
	return polynomials
}

// singular returns the positions of the terms that such a recurrence leaves open.
func (r *reader) singular(written ring.Sum, order, start int) []int {
	q := tower.Recurrent{Coefficients: r.withoutPoles(written, order, start)[:order+1], Start: start}
	return q.Singular()
}

// holdsAt reports whether the terms of q satisfy its recurrence at an index.
func (r *reader) holdsAt(q *tower.Recurrent, n int) bool {
	rest := q.Right.At(q.Index, r.Int(n)).Frac()
	for j, c := range q.Coefficients {
		rest = rest.Sub(q.Value(r.Ctx, n+j).MulPoly(c.At(q.Index, r.Int(n))))
	}
	return rest.IsZero()
}

func times(polynomials []ring.Poly, factor ring.Poly) (products []ring.Poly) {
	for _, p := range polynomials {
		products = append(products, p.Mul(factor))
	}
	return products
}
