package asymptotic

import (
	"slices"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// Constants closes the series and the infinite products that are the constants of an expansion.
type Constants interface {
	Series(body value.Value, over value.Span) (value.Value, bool)
	// Classical writes polygamma functions of numbers in elementary ones, where it can.
	Classical(value.Value) value.Value
	Product(factor ring.Frac, over value.Span) (ring.Frac, bool)
}

// A Request asks for the expansion of a value for large values of an integer symbol.
type Request struct {
	Value value.Value
	Name  string // of the symbol, for messages
	// The first of the symbols is Modulus·Far + Remainder, and Put writes them all in Far.
	Symbols            []int
	Modulus, Remainder int
	Put                value.Substitution
	Orders             int
	Constants          Constants
}

// An Expansion has its terms from the largest on. Bases and signs are to the power (n − Remainder)/Modulus.
type Expansion struct {
	Terms  []Term
	Errors []Size
}

// A Size is the modulus of a rate.
type Size struct {
	Rate
	IsPositive bool // the base is seen to be
}

// Expand returns the terms that are larger than the largest over N^Orders, logarithms aside. Where it
// depends on a parameter which is the largest, it does so for each that may be.
func Expand(t *tower.Tower, q Request) Expansion {
	const attempts = 4
	e := newExpander(t)
	e.symbols, e.put, e.constants, e.depth = q.Symbols, q.Put, q.Constants, q.Orders+3
	refuse := func(why string) {
		guard.Raise(fault.Unsupported, "no expansion for large %s was found: %s", q.Name, why)
	}
	x, ok := q.Put.Value(q.Value)
	if !ok {
		refuse("the formula has a pole")
	}
	var before []Rate
	for attempt := 1; ; attempt, e.depth = attempt+1, 2*e.depth {
		s := e.value(x)
		if q.Modulus > 1 {
			z := e.argument(e.Ring.Var(e.Far).Plus(-q.Remainder).Frac().Mul(e.Number(1, int64(q.Modulus))))
			s = e.termwise(s, func(t Term) Series { return e.slowPart(t, z) })
		}
		if e.obstacle != "" {
			refuse(e.obstacle)
		}
		expansion, lacking := e.cut(e.tidy(s.rewritten(q.Constants.Classical)), q.Orders)
		if len(lacking) == 0 {
			return expansion
		}
		isStuck := slices.ContainsFunc(lacking, func(r Rate) bool {
			return slices.ContainsFunc(before, func(s Rate) bool { return r.Kind == s.Kind && r.Power == s.Power })
		})
		switch before = lacking; {
		case isStuck && e.unknown != nil && slices.Contains(e.outermost(lacking), e.toThe(0)):
			body, _ := e.Put(e.Far, e.Ring.Var(q.Symbols[0])).Value(e.unknown.Body)
			refuse("the constant of the sum of " + e.ValueExpr(body).String() + " is not known")
		case isStuck:
			refuse("it falls only in powers of the logarithm")
		case attempt == attempts:
			refuse("too many of its terms cancel")
		}
	}
}

// cut returns the expansion of so many orders, and the errors of s that are too large for it.
func (e *expander) cut(s Series, orders int) (x Expansion, lacking []Rate) {
	var floors []Rate
	for _, r := range e.outermost(e.bounds(s)) {
		floors = append(floors, e.times(r, e.toThe(-orders)))
	}
	isSmall := func(r Rate) bool {
		return slices.ContainsFunc(floors, func(floor Rate) bool {
			floor.Logs, floor.LogLogs = r.Logs, r.LogLogs
			return e.isAtMost(r, floor)
		})
	}
	rest := slices.Clone(s.Errors)
	for _, t := range s.Terms {
		if isSmall(t.Rate) {
			rest = append(rest, t.Rate)
			continue
		}
		i := slices.IndexFunc(x.Terms, func(u Term) bool { return e.isBelow(u.Rate, t.Rate) })
		if i < 0 {
			i = len(x.Terms)
		}
		x.Terms = slices.Insert(x.Terms, i, t)
	}
	for _, r := range e.outermost(rest) {
		if r.Alternates = false; r.Base != nil && e.compareBases(r.Kind, Kind{}) == (order{known: true}) {
			r.Base = nil
		}
		x.Errors = append(x.Errors, Size{r, e.isPositive(r.Kind)})
	}
	return x, slices.DeleteFunc(slices.Clone(s.Errors), isSmall)
}

// outermost returns the rates that are O of no other, whatever its kind.
func (e *expander) outermost(rates []Rate) (kept []Rate) {
	for _, r := range rates {
		if !slices.ContainsFunc(kept, func(s Rate) bool { return e.isAtMost(r, s) }) {
			kept = append(slices.DeleteFunc(kept, func(s Rate) bool { return e.isAtMost(s, r) }), r)
		}
	}
	return kept
}
