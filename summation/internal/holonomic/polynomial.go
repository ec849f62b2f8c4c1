package holonomic

import (
	"math/big"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
)

// This file goes between forms and the polynomials of the ring.

func (m *module) int(n int) ring.Poly { return m.ring.Int(int64(n)) }

func (m *module) poly(f form) ring.Poly {
	p := m.int(f.constant)
	for v, slope := range f.slopes[:m.slots] {
		if slope != 0 {
			p = p.Add(m.ring.Var(v).Mul(m.int(slope)))
		}
	}
	return p
}

// linear returns a linear polynomial in the slots as a form over a positive denominator.
func (m *module) linear(p ring.Poly) (f form, den int) {
	small := func(x ring.Poly) int {
		n, ok := x.Small(largest)
		if !ok {
			guard.Raise(fault.Limit, "for a recurrence, the numbers in an argument or a bound must be below %d", largest)
		}
		return n
	}
	scale := m.ring.BigInt(p.Raw().Content().Denom())
	p = p.Mul(scale)
	for v := range m.slots {
		f.slopes[v] = small(p.Derivative(v))
	}
	return f.plus(small(m.ring.Rat(p.Constant()))), small(scale)
}

// freeIn returns the slots of f.
func (m *module) freeIn(f ring.Frac) (s slots) {
	for v := range m.slots {
		if f.Has(v) {
			s |= 1 << v
		}
	}
	return s
}

// byParameters returns the coefficients of p in the parameters and in the generator of the field.
func (m *module) byParameters(p ring.Poly) []ring.Poly {
	parts := []ring.Poly{p}
	for v := m.slots; v < len(m.ring.Symbols()); v++ {
		var finer []ring.Poly
		for _, part := range parts {
			for _, c := range guard.Must(part.Raw().Coefficients(v)) {
				finer = append(finer, m.ring.FromRaw(c.Poly))
			}
		}
		parts = finer
	}
	return parts
}

// composition returns a substitution as a function of polynomials that have only the given slots.
func (m *module) composition(u substitution, free slots) func(ring.Poly) ring.Poly {
	isShift := true
	for v, f := range u {
		isShift = isShift && (!free.has(v) || f.homogeneous() == variable(v))
	}
	if isShift {
		return func(p ring.Poly) ring.Poly {
			for v, f := range u {
				if free.has(v) && f.constant != 0 {
					p = p.Shift(v, big.NewInt(int64(f.constant)))
				}
			}
			return p
		}
	}
	images := m.ring.Identity()
	for v, f := range u {
		if free.has(v) {
			images[v] = m.poly(f)
		}
	}
	return func(p ring.Poly) ring.Poly { return p.Compose(m.ring, images) }
}

// slotArgument returns a polynomial as an argument.
func (m *module) slotArgument(p ring.Poly) argument {
	offset := p
	for v := range m.slots {
		offset = offset.At(v, m.int(0))
	}
	offset = offset.Sub(m.ring.Rat(offset.Constant()))
	if p = p.Sub(offset); p.Raw().TotalDegree() > 1 || !m.isNumerical(p) {
		guard.Raise(fault.Unsupported, "for a recurrence, each argument must be linear in the integers, with rational slopes")
	}
	f, den := m.linear(p)
	return argument{f, den, offset}
}

// isNumerical reports whether p has rational coefficients and no parameter.
func (m *module) isNumerical(p ring.Poly) bool {
	for v := m.slots; v < len(m.ring.Symbols()); v++ {
		if p.Has(v) {
			return false
		}
	}
	return true
}
