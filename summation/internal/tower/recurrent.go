package tower

import (
	"context"
	"maps"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/formula"
)

// A Recurrent is a sequence whose recurrence may depend on the index n:
//
//	Σ Coefficients[j]·S(n+j) = Right for all n ≥ Start.
//
// It has no terms before Start. It ends where the leading coefficient is 0 and no term is given instead.
type Recurrent struct {
	Name         string
	Arguments    []ring.Frac // that follow the index in a call; they are free of the integer symbols
	Index        int         // the variable n, which in a tower is Root
	Coefficients []ring.Poly
	Right        ring.Poly
	Start        int
	Given        map[int]ring.Frac // the initial values, and the terms that the recurrence leaves open
	Divisors     []ring.Poly       // of the definition as it was written, which must not vanish

	known []ring.Frac // the terms so far, in a copy that [Recurrent.In] made
}

// Order returns that of the recurrence.
func (q *Recurrent) Order() int { return len(q.Coefficients) - 1 }

// Lead returns the leading coefficient.
func (q *Recurrent) Lead() ring.Poly { return q.Coefficients[q.Order()] }

// In returns a copy of q in another ring, with the given variable for n. It is for one goroutine.
func (q *Recurrent) In(r *ring.Ring, index int) *Recurrent {
	in := func(f ring.Frac) ring.Frac { return f.In(r) }
	polynomial := func(p ring.Poly) ring.Poly {
		image := r.Zero()
		for _, c := range p.Coefficients(q.Index) {
			image = image.Add(c.Base.In(r).Mul(r.VarPow(index, c.Exp)))
		}
		return image
	}
	own := &Recurrent{Name: q.Name, Arguments: ring.Dense(q.Arguments).Map(in), Index: index, Right: polynomial(q.Right), Start: q.Start, Given: map[int]ring.Frac{}}
	for _, c := range q.Coefficients {
		own.Coefficients = append(own.Coefficients, polynomial(c))
	}
	for n, term := range q.Given {
		own.Given[n] = in(term)
	}
	for _, d := range q.Divisors {
		own.Divisors = append(own.Divisors, d.In(r))
	}
	return own
}

// Parameters returns the names of the other variables that occur in q, sorted.
func (q *Recurrent) Parameters() []string {
	pieces := slices.AppendSeq(slices.Clone(q.Arguments), maps.Values(q.Given))
	for _, p := range slices.Concat(q.Coefficients, q.Divisors, []ring.Poly{q.Right}) {
		pieces = append(pieces, p.Frac())
	}
	return slices.Sorted(slices.Values(ring.Sum(pieces).Parameters([]string{q.Right.Ring().Name(q.Index)})))
}

// Singular returns the positions, in rising order, of the terms after the initial values that the
// recurrence leaves open for all values of the parameters.
func (q *Recurrent) Singular() (positions []int) {
	for _, d := range q.Lead().Irreducibles() {
		if d.Degree(q.Index) != 1 {
			continue
		}
		root := d.At(q.Index, d.Ring().Zero()).Neg().Frac().Div(d.Lead(q.Index).Frac())
		x, isNumber := root.Rat()
		if n, isSmall := root.Small(1 << 30); isSmall && n >= q.Start {
			positions = append(positions, n+q.Order())
		} else if !isSmall && isNumber && x.IsInt() && x.Sign() > 0 {
			guard.Raise(fault.Limit, "the leading coefficient of %s is 0 at %v, which is too far out", q.Name, root)
		}
	}
	slices.Sort(positions)
	return positions
}

// End returns the first position after Start at which q has no term, if there is one.
func (q *Recurrent) End() (int, bool) {
	for _, n := range q.Singular() {
		if _, isGiven := q.Given[n]; !isGiven {
			return n, true
		}
	}
	return 0, false
}

// Value returns S(n), and raises a pole if there is no such term.
func (q *Recurrent) Value(ctx context.Context, n int) ring.Frac {
	if n < q.Start {
		guard.Raise(fault.Pole, "%s has no term at %d: its first is at %d", q.Name, n, q.Start)
	}
	for len(q.known) <= n-q.Start {
		guard.Check(ctx)
		next := q.Start + len(q.known)
		term, ok := q.Given[next]
		if !ok {
			term, ok = q.Implied(ctx, next)
		}
		if !ok {
			guard.Raise(fault.Pole, "the recurrence does not give %s(%d): add that term to the definition", q.Name, next)
		}
		q.known = append(q.known, term)
	}
	return q.known[n-q.Start]
}

// Implied returns what the recurrence makes of S(n) from the terms before it, unless it leaves that open.
func (q *Recurrent) Implied(ctx context.Context, n int) (ring.Frac, bool) {
	first := n - q.Order()
	at := q.Right.Ring().Int(int64(first))
	lead, total := q.Lead().At(q.Index, at), q.Right.At(q.Index, at).Frac()
	if first < q.Start || lead.IsZero() {
		return total, false
	}
	for j, c := range q.Coefficients[:q.Order()] {
		total = total.Sub(q.Value(ctx, first+j).MulPoly(c.At(q.Index, at)))
	}
	return total.Div(lead.Frac()), true
}

// A RecurrentTerm is the variable atom for the term of a [Recurrent] at a linear form.
// Terms at neighbouring forms are variables of their own.
type RecurrentTerm struct {
	Sequence *Recurrent // the tower's own copy
	Form     ring.Poly
	tower    *Tower
}

// Argument returns the form.
func (x RecurrentTerm) Argument() ring.Poly { return x.Form }

// At returns the term of the same sequence at another form.
func (x RecurrentTerm) At(argument ring.Poly) ring.Frac {
	return x.tower.RecurrentAt(x.Sequence, argument)
}

// Square reports false.
func (x RecurrentTerm) Square() (ring.Poly, bool) { return ring.Poly{}, false }

// Expr returns the term as a formula.
func (x RecurrentTerm) Expr() expr.Expr {
	call := expr.NewCall(x.Sequence.Name, formula.Add(x.Form.Expr()))
	for _, argument := range x.Sequence.Arguments {
		call.Args = append(call.Args, formula.Add(x.tower.Expr(argument)))
	}
	return call
}

// RecurrentAt returns q(argument). A term at a number is computed, unless it is far out.
func (t *Tower) RecurrentAt(q *Recurrent, argument ring.Poly) ring.Frac {
	const reachWithSymbols = 100
	q = t.ownRecurrent(q)
	if n, isSmall := argument.Small(1 << 30); isSmall {
		if n-q.Start <= reachWithSymbols || n-q.Start <= Reach && len(q.Parameters()) == 0 {
			return t.Fold(q.Value(t.Ctx, n))
		}
	}
	x := RecurrentTerm{q, argument, t}
	for _, v := range t.Adjoined() {
		if known, ok := t.Variable(v).(RecurrentTerm); ok && known == x {
			return t.Ring.Var(v).Frac()
		}
	}
	return t.Ring.Var(t.Adjoin(x)).Frac()
}

// ownRecurrent returns the tower's copy of a sequence.
func (t *Tower) ownRecurrent(q *Recurrent) *Recurrent {
	i := slices.IndexFunc(t.recurrents, func(own *Recurrent) bool {
		return own.Name == q.Name && slices.EqualFunc(own.Arguments, q.Arguments, ring.Frac.Equal)
	})
	if i < 0 {
		i, t.recurrents = len(t.recurrents), append(t.recurrents, q.In(t.Ring, t.Root))
	}
	return t.recurrents[i]
}

// RecurrentTerms returns those that occur in the pieces.
func (t *Tower) RecurrentTerms(f ...ring.Frac) (terms []RecurrentTerm) {
	if len(t.recurrents) == 0 {
		return nil
	}
	for _, v := range t.Atoms(f...) {
		if x, ok := t.Variable(v).(RecurrentTerm); ok {
			terms = append(terms, x)
		}
	}
	return terms
}

// Recurrents returns the sequences in use.
func (t *Tower) Recurrents() []*Recurrent { return t.recurrents }
