package sumcheck

import (
	"maps"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/check/numeric"
	"github.com/ratsum/ratsum/internal/kernel/guard"
)

const (
	// mostOrder bounds the order of a homogeneous recurrence that a sequence satisfies.
	mostOrder = 100
	// nearby is how far from the known terms a recurrence is run step by step.
	nearby = 1000
)

// A sequence has the terms that were computed so far, at one point.
type sequence struct {
	Sequence
	name         string
	at           Point
	coefficients map[int]numeric.Number // of the terms of the recurrence, by their offsets
	low, high    int                    // the least and the greatest offset
	terms        map[int]numeric.Number
	first, last  int        // all terms between these are known
	polynomial   []*big.Rat // the characteristic one, once it is known
	normal       Recurrence // if it is one-sided; then no term is given after last, and not all before it are known
}

// builtin returns the definition of Fibonacci's numbers or of Lucas's.
func builtin(name string) Sequence {
	starts := map[string]int64{"F": 0, "Fibonacci": 0, "fibonacci": 0, "L": 2, "Lucas": 2, "lucas": 2, "LucasL": 2}
	start, ok := starts[name]
	if !ok {
		guard.Raise(fault.Unsupported, "the function %s cannot be evaluated", name)
	}
	term := func(at ...expr.Expr) expr.Expr {
		return &expr.Call{Name: name, Args: []expr.Expr{&expr.Add{Terms: at}}}
	}
	n := &expr.Symbol{Name: "n"}
	return Sequence{
		Recurrence: difference(difference(term(n, expr.NewInt(2)), term(n, expr.NewInt(1))), term(n)),
		Index:      n.Name,
		Initial:    []expr.Expr{difference(term(), expr.NewInt(start)), difference(term(expr.NewInt(1)), expr.NewInt(1))},
	}
}

// position returns the argument of a sequence.
func position(name string, args []*big.Rat) int {
	switch {
	case len(args) != 1:
		guard.Raise(fault.Invalid, "the sequence %s takes one argument, not %d", name, len(args))
	case !args[0].IsInt():
		guard.Raise(fault.Invalid, "%s(%s) is undefined: the argument is not an integer", name, args[0].RatString())
	case args[0].Num().BitLen() > 24:
		guard.Raise(fault.Limit, "%s(%s) is too far out to compute: the limit is 2^24", name, args[0].RatString())
	}
	return int(args[0].Num().Int64())
}

func (p Point) newSequence(name string) *sequence {
	definition, ok := p.sum.Sequences[name]
	if !ok {
		definition = builtin(name)
	}
	definition.Recurrence, definition.Initial = p.sum.marked(definition.Recurrence), slices.Clone(definition.Initial)
	for i, equation := range definition.Initial {
		definition.Initial[i] = p.sum.marked(equation)
	}
	s := &sequence{Sequence: definition, name: name, at: p, terms: map[int]numeric.Number{}, last: -1}
	if s.IsOneSided {
		s.normal = s.normalForm()
		s.high = len(s.normal.Coefficients) - 1
	} else {
		s.coefficients = s.linearPart(s.Recurrence)
		offsets := s.offsets()
		s.low, s.high = offsets[0], offsets[len(offsets)-1]
	}
	for _, equation := range s.Initial {
		for n, c := range s.linearPart(equation) {
			s.terms[n] = p.field.Quo(p.field.Sub(numeric.Number{}, s.evaluate(equation, 0, zeroTerm)), c)
		}
	}
	if len(s.terms) > 0 {
		s.first = slices.Min(slices.Collect(maps.Keys(s.terms)))
		s.last = s.first + s.high - s.low - 1
	}
	for n := s.first; n <= s.last; n++ {
		if _, ok := s.terms[n]; !ok {
			guard.Raise(fault.Invalid, "%s(%d) is missing", name, n)
		}
	}
	if s.IsOneSided {
		s.last = slices.Max(slices.Collect(maps.Keys(s.terms)))
	}
	return s
}

// offsets returns those of the recurrence for parameters in general. Its order
// does not fall at a point where its first or its last coefficient is 0.
func (s *sequence) offsets() []int {
	general := *s
	general.at.env = s.general(s.Recurrence)
	return slices.Sorted(maps.Keys(general.linearPart(s.Recurrence)))
}

// general returns values for the symbols of e that meet no simple equation.
func (s *sequence) general(e expr.Expr) numeric.Env {
	env := s.at.env
	env.Symbols = map[string]*big.Rat{}
	for i, name := range expr.Symbols(e) {
		env.Symbols[name] = big.NewRat(int64(1_000_003+7919*i*i), int64(999_983+2*i))
	}
	return env
}

func zeroTerm(int) int64 { return 0 }

// evaluate returns a formula of the definition at an index, with trial values for the sequence's own terms.
func (s *sequence) evaluate(e expr.Expr, index int, trial func(n int) int64) numeric.Number {
	env := s.at.with(s.Index, big.NewInt(int64(index))).env
	env.Term = func(name string, args []*big.Rat) expr.Expr {
		if name == s.name {
			return expr.NewInt(trial(position(name, args)))
		}
		return s.at.env.Term(name, args)
	}
	return s.at.field.Value(e, env)
}

// linearPart returns the coefficients, other than 0, of the sequence's terms in a formula at index 0.
func (s *sequence) linearPart(e expr.Expr) map[int]numeric.Number {
	var positions []int
	rest := s.evaluate(e, 0, func(n int) int64 {
		positions = append(positions, n)
		return 0
	})
	coefficients := map[int]numeric.Number{}
	for _, n := range positions {
		value := s.evaluate(e, 0, func(m int) int64 { return map[int]int64{n: 1}[m] })
		if c := s.at.field.Sub(value, rest); !c.IsZero() {
			coefficients[n] = c
		}
	}
	if len(coefficients) == 0 {
		guard.Raise(fault.Pole, "%s is undefined for these values of the parameters", s.name)
	}
	return coefficients
}

// term returns the n-th term.
func (s *sequence) term(n int) numeric.Number {
	if value, ok := s.terms[n]; ok {
		return value
	}
	switch {
	case s.IsOneSided:
		return s.forward(n)
	case n > s.last+nearby:
		s.terms[n] = s.leap(s.first, 1, n-s.first)
	case n < s.first-nearby:
		s.terms[n] = s.leap(s.first, -1, s.first-n)
	default:
		for ; s.last < n; s.last++ {
			s.solveFor(s.last+1, s.high)
		}
		for ; s.first > n; s.first-- {
			s.solveFor(s.first-1, s.low)
		}
	}
	return s.terms[n]
}

// solveFor finds the n-th term from the instance of the recurrence that has it at an offset.
func (s *sequence) solveFor(n, offset int) {
	if s.coefficients[offset].IsZero() {
		guard.Raise(fault.Pole, "the recurrence does not give %s(%d) for these values of the parameters", s.name, n)
	}
	f, index := s.at.field, n-offset
	rest := s.evaluate(s.Recurrence, index, zeroTerm)
	for j, c := range s.coefficients {
		if j != offset {
			rest = f.Add(rest, f.Mul(c, s.terms[index+j]))
		}
	}
	s.terms[n] = f.Quo(f.Sub(numeric.Number{}, rest), s.coefficients[offset])
}

// leap returns the term that lies so many steps from a start, in a direction.
func (s *sequence) leap(start, direction, steps int) numeric.Number {
	return extrapolate(s.at.field, s.run(start, direction), steps)
}

// run returns enough terms to determine a homogeneous recurrence.
func (s *sequence) run(start, direction int) []numeric.Number {
	values := make([]numeric.Number, 2*mostOrder)
	for i := range values {
		values[i] = s.term(start + direction*i)
	}
	return values
}

// characteristic returns the polynomial of the shortest homogeneous recurrence.
func (s *sequence) characteristic() []*big.Rat {
	if s.IsOneSided {
		guard.Raise(fault.Unsupported, "the recurrence of %s depends on its index", s.name)
	}
	if s.polynomial == nil {
		var p []*big.Rat
		for _, c := range slices.Backward(shortestRecurrence(s.at.field, s.run(s.first, 1))) {
			p = append(p, c.Rat())
		}
		if slices.Contains(p, nil) {
			guard.Raise(fault.Unsupported, "the recurrence of %s is not rational", s.name)
		}
		s.polynomial = p
	}
	return s.polynomial
}
