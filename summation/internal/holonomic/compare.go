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
	difference := slices.Clone(sides[0])
	for _, p := range sides[1] {
		difference = append(difference, product{p.coefficient.Neg(), p.parts})
	}
	g := x.annihilate(difference)
	if common = common && g.operator.Order() > 0; common {
		g = x.annihilate(sides...)
	}
	s, l := x.terms(difference, g), g.operator
	c := Comparison{Operator: x.foreignOperator(l), Start: max(g.from, x.pastRoots(l.Lead())), AreEqual: true}
	isEqual := func(n int) bool { return !s.at(n).isPole && x.isZero(s.at(n).element) }
	differs := func(n int) bool { return !s.at(n).isPole && !isEqual(n) }
	for i := range l.Order() {
		if !differs(c.Start + i) {
			continue
		}
		// The difference may yet die out where the first coefficient is 0, and only there.
		for past := x.pastRoots(l.C[0]); c.Start < past; c.Start++ {
			s.at(c.Start)
		}
		break
	}
	for n := c.Start; n < c.Start+l.Order(); n++ {
		if c.AreEqual = c.AreEqual && isEqual(n); common {
			a, _ := x.value(x.valueOf(sides[0], n).element)
			b, _ := x.value(x.valueOf(sides[1], n).element)
			c.Initial = append(c.Initial, [2]value.Value{a, b})
		}
	}
	if c.NonNegative = slices.Sorted(maps.Keys(x.assumed)); c.AreEqual {
		c.From = downFrom(c.Start, isEqual)
		return c
	}
	for !differs(c.From) {
		c.From++
	}
	return c
}
