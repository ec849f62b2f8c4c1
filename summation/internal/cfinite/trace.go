package cfinite

import (
	"fmt"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/tower"
)

// A trace is the values of a Laurent polynomial at k = 0, 1, 2, … or, going
// down, at k = 0, −1, −2, ….
type trace struct {
	m         *field
	f         ring.Frac
	direction int
	order     int // a bound
	values    map[int]ring.Frac
}

func (m *field) trace(f ring.Frac, direction int) *trace {
	return &trace{m, f, direction, m.orderBound(f), map[int]ring.Frac{}}
}

func (t *trace) at(n int) ring.Frac {
	value, ok := t.values[n]
	if !ok {
		guard.Check(t.m.Ctx)
		value = t.m.value(t.f, n*t.direction)
		t.values[n] = value
	}
	return value
}

// class returns the first values at the places residue + stride·j.
func (t *trace) class(residue, stride, count int) ring.Dense {
	values := make(ring.Dense, count)
	for j := range values {
		values[j] = t.at(residue + stride*j)
	}
	return values
}

// recurrence returns the least characteristic polynomial of a class.
func (t *trace) recurrence(residue, stride int) ring.Dense {
	return t.m.berlekampMassey(t.class(residue, stride, 2*t.order))
}

// berlekampMassey returns the monic characteristic polynomial of the shortest
// recurrence that the values satisfy. They must number at least twice its order.
func (m *field) berlekampMassey(values ring.Dense) ring.Dense {
	one := m.Number(1, 1)
	current, previous := ring.Dense{one}, ring.Dense{one}
	order, gap, scale := 0, 1, one
	for n := range values {
		guard.Check(m.Ctx)
		miss := m.Number(0, 1)
		for i, c := range current[:order+1] {
			miss = miss.Add(c.Mul(values[n-i]))
		}
		if miss.IsZero() {
			gap++
			continue
		}
		next := append(slices.Clone(current), m.Ring.Zeros(n+2-len(current))...)
		next[gap:].AddMultiple(miss.Mul(scale).Neg(), previous)
		if gap++; 2*order <= n {
			previous, order, gap, scale = current[:order+1], n+1-order, 1, miss.Inv()
		}
		current = next
	}
	current = current[:order+1]
	slices.Reverse(current)
	return current
}

// value returns a Laurent polynomial f at k = n. The variables of a block that
// is not centred then stand for their values at k = 0.
func (m *field) value(f ring.Frac, n int) ring.Frac {
	images := []ring.Frac{m.Int(n).Frac()}
	for _, b := range m.blocks {
		for j := range b.Order() {
			if offset := tower.Slope(b.Form, m.k)*n + j; b.Form.Len() == 1 {
				images = append(images, b.Sequence().Value(m.Ctx, offset))
			} else {
				images = append(images, b.Shifted(offset))
			}
		}
	}
	for _, ratio := range m.ratios {
		images = append(images, ratio.Pow(n))
	}
	return f.Replace(m.variables, images)
}

// orderBound returns the dimension of a space of polynomials that holds the
// Laurent polynomial f and that σ keeps. So f satisfies a recurrence of that order.
func (m *field) orderBound(f ring.Frac) int {
	const most = 1 << 20
	dimensions, degrees := map[string]int{}, map[string]int{}
	for _, t := range f.Monomials(m.variables) {
		rest, shape, dimension := t.Exponents[1:], []int(nil), 1
		for _, b := range m.blocks {
			degree := ring.Monomial{Exponents: rest[:b.Order()]}.Degree()
			for j := 1; j < b.Order(); j++ {
				dimension = min(dimension*(degree+j)/j, most)
			}
			rest, shape = rest[b.Order():], append(shape, degree)
		}
		key := fmt.Sprint(shape, rest)
		dimensions[key], degrees[key] = dimension, max(degrees[key], t.Exponents[0])
	}
	bound := 0
	for key, dimension := range dimensions {
		bound += dimension * (degrees[key] + 1)
	}
	return bound
}
