package factorial

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A cell is added term by term at once if it has few that are not 0. If it has many, that
// is the last resort, and it may have more if they are numbers.
const fewTerms, manyTerms, manyNumbers = 4, 40, 2000

// mostTelescopers is the budget of one sum.
const mostTelescopers = 60

// A Class is the class of this package, for one sum.
type Class struct {
	Steps      []Step // of the sums that were closed or given a recurrence
	tower      *tower.Tower
	others     Others
	constants  map[constant]ring.Poly
	quotientOf int // the symbol whose quotient the spare one is, or −1
	budget     int // of telescopers
	nesting    int // of the calls of ByRecurrences
}

// Others adds a row in which no gamma moves, by the other classes.
type Others func(s *region.Scope, row value.Value, sp value.Span) value.Value

// A Step says that Σ Operator[i]·Summand(N + i) = ΔCertificate in the index. So the same
// combination of the sums over the Span is Right, which is the certificate at the Ends of the Inner
// span plus the terms Outside that. Without an N, which is then −1, the operator is 1.
type Step struct {
	Summand, Certificate, Ends, Outside, Right value.Value
	Span, Inner                                value.Span
	N                                          int
	Operator                                   ring.Dense
	Number                                     *big.Int // that the spare symbol stands for, or nil
}

// New returns the class for the atoms of a tower.
func New(t *tower.Tower, r *region.Region, others Others) *Class {
	c := &Class{tower: t, others: others, constants: map[constant]ring.Poly{}, quotientOf: -1, budget: mostTelescopers}
	if _, ok := r.InClass(); ok {
		c.quotientOf = r.Class().Of.Variables()[0]
	}
	return c
}

// A solver takes one step in a detached scope.
type solver struct {
	*region.Scope
	*Class
	outside          *region.Scope // the engine's
	depth            int           // of inductions
	largestFactorial int           // that is written as a number
	number           *big.Int      // that the spare symbol stands for, or nil
	steps            []Step
}

func (c *Class) solver(outside *region.Scope) *solver {
	const largestFactorial = 100
	return &solver{Scope: outside.Detached(), Class: c, outside: outside, largestFactorial: largestFactorial}
}

// child returns a solver that requires nothing yet, and leans to where the further inequalities hold.
func (s *solver) child(further ...ring.Poly) *solver {
	guard.Check(s.Ctx)
	c := *s
	c.Scope, c.steps = s.Detached(further...), nil
	return &c
}

// try runs a step, and takes over what it requires unless it stops. A proof of divergence counts as progress.
func (s *solver) try(step func(c *solver)) bool {
	c := s.child()
	if step(c); c.Stopped() && c.Obstacle().Code != fault.Diverges {
		return false
	}
	s.Attach(c.Scope)
	s.steps = append(s.steps, c.steps...)
	return true
}

// Sum adds a row over a span on which it is defined. What it cannot close becomes explicit sums.
func (c *Class) Sum(outside *region.Scope, row value.Value, sp value.Span) (total value.Value) {
	s := c.solver(outside)
	closed, open := s.sum(s.terms(row), sp, true)
	if s.Stopped() && s.Obstacle().Code != fault.Diverges && sp.IsFinite() {
		outside.RequireAtLeast(sp.Length())
		return outside.Explicit(row, sp)
	}
	outside.Attach(s.Scope)
	c.Steps, total = append(c.Steps, s.steps...), closed.value()
	for sp, same := range bySpan(open) {
		total = total.Add(s.Explicit(same.value(), sp))
	}
	return total
}

// ByRecurrences adds a row without gammas over a finite span by a recurrence in another integer, or stops.
func (c *Class) ByRecurrences(outside *region.Scope, row value.Value, sp value.Span) value.Value {
	const deepest = 4
	if c.nesting >= deepest {
		return outside.Reached("the right side of a recurrence would need more than %d further ones in turn", deepest)
	}
	c.nesting++
	defer func() { c.nesting-- }()
	s := c.solver(outside)
	var cells []cell
	for _, t := range s.terms(row) {
		cells = append(cells, cell{t, sp})
	}
	total, ok := s.byRecurrence(cells)
	if !ok {
		return outside.Stop("no closed form was found")
	}
	outside.Attach(s.Scope)
	return total.value()
}

// Settle takes the limits in a value that has no index, and adds up its similar terms.
func (c *Class) Settle(outside *region.Scope, x value.Value) value.Value {
	s := c.solver(outside)
	settled := s.settle(s.terms(s.Align(x, value.Reach)))
	for i, t := range settled {
		if single := s.linearised(t.c); single.Size() < t.c.Size() {
			t.c = single
		}
		settled[i] = s.inPi(s.withShortNumbers(s.withoutLongRuns(t)))
	}
	outside.Attach(s.Scope)
	return settled.value()
}

// sum returns the sum of a part of the row, and the cells of the other part.
func (s *solver) sum(row terms, sp value.Span, mayInduce bool) (total terms, open []cell) {
	var cells []cell
	for _, t := range row {
		cells = append(cells, s.cells(t, sp)...)
	}
	return s.sumCells(cells, mayInduce)
}

func (s *solver) sumCells(cells []cell, mayInduce bool) (total terms, open []cell) {
	var plain, series []cell
	total = s.shareSpans(cells)
	var finite []cell
	for _, c := range s.merge(cells) {
		switch general, isClosed := s.byGeneralising(c); {
		case isClosed:
			total = append(total, general...)
		case !s.hasProduct(c):
			plain = append(plain, c)
		case !c.IsFinite():
			series = append(series, c)
		default:
			finite = append(finite, c)
		}
	}
	for sp, row := range bySpan(finite) {
		more, left := s.directly(row, sp)
		total = append(total, more...)
		for _, c := range left {
			if s.hasProduct(c) {
				open = append(open, c)
			} else {
				plain = append(plain, c)
			}
		}
	}
	var endless []cell
	for sp, same := range bySpan(plain) {
		if sp.IsFinite() {
			total = append(total, s.byOthers(same, sp)...)
		} else {
			endless = slices.DeleteFunc(slices.Clone(plain), func(c cell) bool { return c.IsFinite() })
		}
	}
	if mayInduce && len(open) > 0 {
		var more terms
		more, open = s.byRecurrences(open)
		total = append(total, more...)
	}
	open = slices.DeleteFunc(open, func(c cell) bool {
		more, ok := s.byTerms(c, manyTerms)
		if !ok && c.Length().IsRational() {
			s.NoteLimit("at most %d terms are added one by one, or %d if they are numbers", manyTerms, manyNumbers)
		}
		total = append(total, more...)
		return ok
	})
	more, left := s.series(series, endless)
	return s.gather(s.aligned(append(total, more...))), append(open, left...)
}

// hasProduct reports whether a gamma of a cell moves with its index, by itself or as a term of a sum.
func (s *solver) hasProduct(c cell) bool { return terms{c.term}.value().HasMovingProduct(c.V) }

// directly adds a row over a finite span term by term, or by the reduction. It returns the sum of a part, and the other cells.
func (s *solver) directly(row terms, sp value.Span) (total terms, left []cell) {
	row = slices.DeleteFunc(slices.Clone(row), func(t term) bool {
		more, isFew := s.byTerms(cell{t, sp}, fewTerms)
		if total = append(total, more...); !isFew && (cell{t, sp}).isTooWide() {
			left = append(left, cell{t, sp})
			return true
		}
		return isFew
	})
	var ends terms
	var rest []cell
	if g, remainder := s.reduce(row, sp); len(g) > 0 && s.try(func(t *solver) { ends, rest = t.telescope(row, g, remainder, sp) }) {
		total = append(total, ends...)
	} else {
		rest = nil
		for _, t := range row {
			rest = append(rest, cell{t, sp})
		}
	}
	for _, c := range rest {
		parts, ok := s.parts(c.term, c.V)
		if !ok || !s.hasProduct(c) {
			left, parts = append(left, c), nil
		}
		for _, p := range parts {
			f, _ := s.times(p, p.rational)
			left = append(left, cell{f, c.Span})
		}
	}
	return total, slices.DeleteFunc(left, func(c cell) bool {
		most := manyTerms
		if !s.hasSymbols(c) {
			most, s.largestFactorial = manyNumbers, 10*manyNumbers
		}
		if _, isShort := c.Count(most); !isShort {
			return false
		}
		more, ok := s.byTerms(c, most)
		total = append(total, more...)
		return ok
	})
}

// hasSymbols reports whether a cell has a symbol other than its index.
func (s *solver) hasSymbols(c cell) bool {
	for v := range s.Root {
		if v != c.V && (c.c.Has(v) || c.hasGamma(v) || c.Has(v) || len(s.Moving(v, c.c)) > 0) {
			return true
		}
	}
	return slices.ContainsFunc(s.tower.Generators, func(base ring.Frac) bool { return !tower.IsNumber(base) })
}

// byOthers hands terms in which no gamma moves to the other classes.
func (s *solver) byOthers(row terms, sp value.Span) terms {
	c := s.outside.Child()
	total := s.others(c, row.value(), sp)
	if s.Attach(c); s.depth == 0 {
		return s.terms(total)
	}
	// An induction must know what those took for granted.
	inClass, hasClass := s.outside.InClass()
	for _, x := range s.outside.Granted() {
		if hasClass {
			x = inClass.Linear(x)
		}
		s.RequireAtLeast(x)
	}
	if c.ExcludesIntegers() {
		s.Stop("a sum has poles at some values of the symbols")
	}
	return s.terms(total)
}

// closedSum adds a row, and stops unless all of it closes.
func (s *solver) closedSum(row terms, sp value.Span, mayInduce bool) terms {
	return s.requireClosed(s.sum(row, sp, mayInduce))
}

func (s *solver) requireClosed(total terms, open []cell) terms {
	if len(open) > 0 || total.value().Nesting() > 0 {
		s.Stop("no closed form was found")
	}
	return total
}

// aligned moves polygamma functions whose arguments are near onto one of them.
func (s *solver) aligned(ts terms) terms {
	if !slices.ContainsFunc(ts, func(t term) bool { return len(t.atoms) > 0 }) {
		return ts
	}
	return s.terms(s.Align(ts.value(), value.Reach))
}
