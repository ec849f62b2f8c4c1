package recurrence

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/guard"
	"github.com/ratsum/ratsum/internal/ring"
	"github.com/ratsum/ratsum/summation/internal/linear"
)

// A motion is a space with the step σ that adds 1 to the index k.
type motion struct {
	*space
	k      int
	step   linear.Map
	moving []*block
	scaled []int       // the variables of the powers of k
	ratios []ring.Frac // and their bases
}

func (s *space) along(index string) *motion {
	m := &motion{space: s, k: s.symbols.Lookup(index)}
	variables, images := []int{m.k}, []ring.Frac{plus(s.ring.Var(m.k), 1).Frac()}
	for _, b := range s.blocks {
		if a := slope(b.form, m.k); a != 0 {
			m.moving = append(m.moving, b)
			for j, v := range b.variables() {
				variables, images = append(variables, v), append(images, s.term(b, 0, a+j))
			}
		}
	}
	for _, p := range s.powers {
		base := s.generators[p.generator]
		if base.Has(m.k) {
			guard.Raise(fault.Unsupported, "the base of %v depends on the index %s", s.atoms[p.v-s.spare-1], index)
		}
		if p.exponent.Has(m.k) {
			m.scaled, m.ratios = append(m.scaled, p.v), append(m.ratios, base.In(s.ring))
			variables, images = append(variables, p.v), append(images, base.In(s.ring).MulPoly(s.ring.Var(p.v)))
		}
	}
	for _, v := range s.opaque {
		if e := s.atoms[v-s.spare-1]; mentions(e, index) {
			guard.Raise(fault.Unsupported, "%v is not rational in %s, powers and sequences", e, index)
		}
	}
	m.step = linear.NewMap(s.ctx, s.ring, variables, images)
	return m
}

func mentions(e expr.Expr, name string) bool { return slices.Contains(expr.Symbols(e), name) }

func (m *motion) moves(p ring.Poly) bool { return !m.step.IsConstant(p.Frac()) }

// hasMovingAtom reports whether f depends on the index through a power or a sequence.
func (m *motion) hasMovingAtom(f ring.Frac) bool {
	return slices.ContainsFunc(m.step.Variables[1:], f.Has)
}

// poles returns the factors of f's denominator that depend on the index and are not powers.
func (m *motion) poles(f ring.Frac) []ring.Power {
	return slices.DeleteFunc(slices.Clone(f.Den()), func(d ring.Power) bool { return !m.moves(d.Base) || m.isPower(d.Base) })
}

func (m *motion) shift(f ring.Frac) ring.Frac { return m.foldSigns(m.step.Apply(f)) }

// ratio returns the base of a product of powers of k.
func (m *motion) ratio(exponents []int) ring.Frac {
	c := m.ring.One().Frac()
	for i, base := range m.ratios {
		c = c.Mul(base.Pow(exponents[i]))
	}
	return c
}

// blocksOf returns the moving blocks that occur in f.
func (m *motion) blocksOf(f ring.Frac) []*block {
	return slices.DeleteFunc(slices.Clone(m.moving), func(b *block) bool { return !slices.ContainsFunc(b.variables(), f.Has) })
}

// isCentred reports whether the arguments of f's sequences have no symbol beside the index.
func (m *motion) isCentred(f ring.Frac) bool {
	return !slices.ContainsFunc(m.blocksOf(f), func(b *block) bool { return b.form.Len() > 1 })
}

// centre returns an ℓ such that all of f's sequences are functions of k + ℓ, or else 0.
func (m *motion) centre(f ring.Frac) ring.Poly {
	centre := m.symbols.Zero()
	for i, b := range m.blocksOf(f) {
		own := b.form.MulRat(big.NewRat(1, int64(slope(b.form, m.k)))).Sub(m.symbols.Var(m.k))
		if !isLinear(own) || i > 0 && own != centre {
			return m.symbols.Zero()
		}
		centre = own
	}
	return centre
}

// at returns e with a value for the index.
func at(e expr.Expr, index string, value ring.Poly) expr.Expr {
	return expr.Substitute(e, map[string]expr.Expr{index: value.Expr()})
}

// value returns a Laurent polynomial f at k = n. The variables of a block that
// is not centred then stand for their values at k = 0.
func (m *motion) value(f ring.Frac, n int) ring.Frac {
	images := m.identity()
	images[m.k] = m.ring.Int(int64(n)).Frac()
	for i, v := range m.scaled {
		if f.Has(v) {
			images[v] = m.ratios[i].Pow(n)
		}
	}
	for _, b := range m.blocksOf(f) {
		for j, v := range b.variables() {
			if offset := slope(b.form, m.k)*n + j; b.form.Len() == 1 {
				images[v] = b.sequences[0].value(m.ctx, offset)
			} else {
				images[v] = m.term(b, 0, offset)
			}
		}
	}
	return f.Compose(m.ring, images)
}

// orderBound returns the dimension of a space of polynomials that holds the
// Laurent polynomial f and that σ keeps. So f satisfies a recurrence of that order.
func (m *motion) orderBound(f ring.Frac) int {
	const most = 1 << 20
	dimensions, degrees := map[string]int{}, map[string]int{}
	for _, t := range monomials(f, m.step.Variables) {
		rest, shape, dimension := t.exponents[1:], []int(nil), 1
		for _, b := range m.moving {
			degree := total(rest[:b.order()])
			for j := 1; j < b.order(); j++ {
				dimension = min(dimension*(degree+j)/j, most)
			}
			rest, shape = rest[b.order():], append(shape, degree)
		}
		key := fmt.Sprint(shape, rest)
		dimensions[key], degrees[key] = dimension, max(degrees[key], t.exponents[0])
	}
	bound := 0
	for key, dimension := range dimensions {
		bound += dimension * (degrees[key] + 1)
	}
	return bound
}

func total(numbers []int) int {
	sum := 0
	for _, n := range numbers {
		sum += n
	}
	return sum
}

// A trace is the values of a Laurent polynomial at k = 0, 1, 2, … or, going
// down, at k = 0, −1, −2, ….
type trace struct {
	m         *motion
	f         ring.Frac
	direction int
	order     int // a bound
	values    map[int]ring.Frac
}

func (m *motion) trace(f ring.Frac, direction int) *trace {
	return &trace{m, f, direction, m.orderBound(f), map[int]ring.Frac{}}
}

func (t *trace) at(n int) ring.Frac {
	value, ok := t.values[n]
	if !ok {
		guard.Check(t.m.ctx)
		value = t.m.value(t.f, n*t.direction)
		t.values[n] = value
	}
	return value
}

// class returns the first values at the places residue + stride·j.
func (t *trace) class(residue, stride, count int) []ring.Frac {
	values := make([]ring.Frac, count)
	for j := range values {
		values[j] = t.at(residue + stride*j)
	}
	return values
}

// recurrence returns the least characteristic polynomial of a class.
func (t *trace) recurrence(residue, stride int) []ring.Frac {
	return minimal(t.m.ctx, t.m.ring, t.class(residue, stride, 2*t.order))
}
