package holonomic

import (
	"maps"
	"slices"

	"github.com/ratsum/ratsum/summation/internal/ore"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A Comparison says whether two sequences are equal for all large n.
type Comparison struct {
	AreEqual bool
	// From is where they start to be equal. Otherwise it is the least n ≥ 0 at which
	// their values are different as formulas, and there are infinitely many such n.
	From        int
	NonNegative []int
	// The operator annihilates their difference from Start on, where it has no singular point any more.
	// Its order is 0 if they have the same normal form.
	Operator ore.Operator
	Start    int
	// Initial has the values of both sides from Start on, if a common operator was asked for.
	Initial [][2]value.Value
}

// Compare decides whether two formulas are equal for all large values of the integer n.
// If common is set, its operator is one that annihilates each of them.
func Compare(t *tower.Tower, left, right Formula, n int, common bool) Comparison {
	x := newConverter(t, []int{n}, []Formula{left, right})
	sides := []expression{x.convert(left), x.convert(right)}
	e := difference(sides[0], sides[1])
	g := x.annihilate(e)
	if common = common && g.operator.Order() > 0; common {
		g = x.annihilate(sides...)
	}
	s := x.terms(e, g)
	c := Comparison{Operator: x.foreignOperator(g.operator), NonNegative: slices.Sorted(maps.Keys(x.assumed))}
	c.Start, c.AreEqual = s.settled()
	for n := c.Start; common && n < c.Start+g.operator.Order(); n++ {
		a, _ := x.value(x.valueOf(sides[0], n).element)
		b, _ := x.value(x.valueOf(sides[1], n).element)
		c.Initial = append(c.Initial, [2]value.Value{a, b})
	}
	if c.AreEqual {
		c.From = downFrom(c.Start, s.vanishesAt)
		return c
	}
	for s.at(c.From).isPole || s.vanishesAt(c.From) {
		c.From++
	}
	return c
}

func difference(a, b expression) expression {
	a = slices.Clone(a)
	for _, p := range b {
		a = append(a, product{p.coefficient.Neg(), p.parts})
	}
	return a
}

func (s *terms) vanishesAt(n int) bool { return !s.at(n).isPole && s.isZero(s.at(n).element) }

// settled reports whether the terms are 0 for all large n. The first few from the start on show that.
func (s *terms) settled() (start int, isZero bool) {
	l := s.operator
	startsWithZeros := func() bool {
		isZero := true
		for i := range l.Order() {
			isZero = s.vanishesAt(start+i) && isZero
		}
		return isZero
	}
	if start = max(s.from, s.pastRoots(l.Lead())); startsWithZeros() {
		return start, true
	}
	// The terms may yet die out where the first coefficient is 0, and only there.
	for past := s.pastRoots(l.C[0]); start < past; start++ {
		s.at(start + l.Order())
	}
	return start, startsWithZeros()
}
