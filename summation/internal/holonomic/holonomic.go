package holonomic

import (
	"maps"
	"slices"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/ore"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A Formula is a summand with the spans that it is added over, innermost first. There may be none.
type Formula struct {
	Summand ring.Sum
	Spans   []value.Span
}

// A Recurrence says that the operator annihilates a sequence from a number on, wherever the sequence
// has values and some further integers are ≥ 0. The initial values start there, and determine the rest.
type Recurrence struct {
	ore.Operator
	From        int
	Initial     []value.Value
	NonNegative []int
}

// Find returns a homogeneous recurrence of a formula in the integer n.
func Find(t *tower.Tower, f Formula, n int) Recurrence {
	x := newConverter(t, []int{n}, []Formula{f})
	e := x.convert(f)
	g := x.annihilate(e)
	s := x.terms(e, g)
	l, from := s.lowered(g.modulus)
	return s.recurrence(l, from)
}

func (x *converter) terms(e expression, g germ) *terms {
	return &terms{converter: x, expression: e, operator: g.operator, from: g.from, known: map[int]exact{}}
}

// recurrence returns the one of an operator that holds from a number on.
func (s *terms) recurrence(l ore.Operator, from int) Recurrence {
	r := Recurrence{Operator: s.foreignOperator(l), From: s.earliest(l, from), NonNegative: slices.Sorted(maps.Keys(s.assumed))}
	for n := r.From; n < max(r.From, s.pastRoots(l.Lead()))+l.Order(); n++ {
		r.Initial = append(r.Initial, s.valueAt(n))
	}
	return r
}

func (s *terms) valueAt(n int) value.Value {
	x := s.at(n)
	if x.isPole {
		guard.Raise(fault.Internal, "the sequence has no value at %d, where its recurrence holds", n)
	}
	v, _ := s.value(x.element)
	return v
}

func (x *converter) foreignOperator(l ore.Operator) ore.Operator {
	return ore.Operator{N: x.symbols[0], C: l.C.Map(x.foreign)}
}
