package region

import (
	"cmp"
	"slices"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/inequality"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/polygamma"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// MostRows is the most rows of a range that are taken one by one.
const MostRows = 64

// A Scope collects what one step requires. If a requirement cannot be met, or the
// step finds no way on, the scope keeps the first such obstacle, as a bufio.Writer
// keeps its error. Whatever the step computes from then on means nothing.
type Scope struct {
	*Region
	Outer      []value.Span // the spans around the step, innermost first
	bounds     inequality.System
	exclusions []Exclusion
	disks      []Disk
	intervals  []Interval
	positives  []ring.Poly
	obstacle   *fault.Error

	Steps     []Step // that explain what was found
	Induction Induction
	outside   *Scope // the nearest scope above a detached one that is not detached
}

// An Exclusion says that a polynomial is not 0 anywhere in the spans.
type Exclusion struct {
	Poly ring.Poly
	Over []value.Span
}

// Scope returns that of the whole sum.
func (r *Region) Scope() *Scope {
	s := &Scope{Region: r}
	for _, length := range r.given {
		s.RequireAtLeast(length)
	}
	return s
}

// Child returns a scope that requires nothing yet, inside further spans.
func (s *Scope) Child(spans ...value.Span) *Scope {
	return &Scope{Region: s.Region, Outer: slices.Concat(spans, s.Outer), obstacle: s.obstacle, Induction: s.Induction, outside: s.outside}
}

// Adopt takes over the requirements and the obstacle of a child with the same outer spans.
func (s *Scope) Adopt(c *Scope) {
	s.bounds, s.exclusions = append(s.bounds, c.bounds...), append(s.exclusions, c.exclusions...)
	s.Steps = append(s.Steps, c.Steps...)
	s.StopAt(c.obstacle)
	s.RequireDisks(c.disks...)
	s.RequireIntervals(c.intervals...)
	s.RequirePositive(c.positives...)
}

// Join takes over the requirements of another sum in the same algebra, and reports true. It does
// nothing if the spare symbol means something else there, or if no point meets the bounds of both.
func (s *Scope) Join(other *Scope) bool {
	h := cmp.Or(s.half, other.half)
	all := s.bounds.With(other.bounds...)
	if h != nil {
		all = all.With(h.definition()...)
	}
	if other.half != nil && !slices.Equal(h.definition(), other.half.definition()) || !all.Feasible() {
		return false
	}
	if s.half == nil && h != nil {
		s.setHalf(h)
		s.assumed.Class = h.Class
	}
	s.Adopt(other)
	return true
}

// Obstacle returns what has stopped the step, or nil. Its code is Diverges if the
// sum was proved to diverge. Any other says only that this way leads nowhere.
func (s *Scope) Obstacle() *fault.Error { return s.obstacle }

// Stopped reports whether there is an obstacle.
func (s *Scope) Stopped() bool { return s.obstacle != nil }

// StopAt records an obstacle, unless there is one.
func (s *Scope) StopAt(obstacle *fault.Error) {
	if s.obstacle == nil {
		s.obstacle = obstacle
	}
}

// Stop records that the step does not apply, and returns a value for it to return.
func (s *Scope) Stop(format string, args ...any) value.Value {
	s.StopAt(s.Fault(fault.Unsupported, format, args...))
	return nil
}

// Reached is [Scope.Stop] for a step that applies, but has reached a limit or spent a
// budget, which the message names. If the sum then stays open, its answer says so.
func (s *Scope) Reached(format string, args ...any) value.Value {
	if !s.Stopped() {
		s.Stop(format, args...)
		s.NoteLimit("%s", s.obstacle.Message)
	}
	return nil
}

// At returns x with a value for the integer v, and stops if that is a pole.
func (s *Scope) At(x value.Value, v int, at ring.Poly) value.Value {
	image, ok := s.Put(v, at).Value(x)
	if !ok {
		return s.Stop("no formula was found that avoids a pole at %s = %v", s.Ring.Name(v), at)
	}
	return image
}

// SumAt is [Scope.At] for a rational function.
func (s *Scope) SumAt(f ring.Sum, v int, at ring.Poly) ring.Sum {
	return s.At(value.Rational(f...), v, at).Coefficients()
}

// A Feasibility says how far an inequality holds when the symbols are large.
type Feasibility int

// The feasibilities, from the worst to the best.
const (
	Never        Feasibility = iota
	Sometimes                // for some large values of the symbols
	AlmostAlways             // but for a few rows at an end of an outer span
	Always
)

// Feasibility returns that of x ≥ 0 at all indices of the spans and the outer ones.
func (s *Scope) Feasibility(x ring.Poly, spans ...value.Span) Feasibility {
	x, bounded := value.Least(x, spans...)
	step := s.Int(0)
	for i := 0; bounded && i < len(s.Outer); i++ {
		if v := s.Outer[i].V; x.Has(v) {
			step = x.Derivative(v)
		}
		x, bounded = value.Least(x, s.Outer[i])
	}
	switch {
	case !bounded:
		return Never
	case x.IsRational() && x.Sign() >= 0:
		return Always
	case x.IsRational() && x.Add(step.Mul(s.Int(step.Sign()*MostRows))).Sign() >= 0:
		return AlmostAlways
	case x.IsRational():
		return Never
	case s.isHuge(x, 1):
		return Always
	case s.isHuge(x, -1):
		return Never
	case s.large.Implies(x):
		return Always
	case !s.large.With(slices.DeleteFunc(slices.Clone(s.bounds), s.HasIndex)...).With(x).Feasible():
		return Never
	}
	return Sometimes
}

// isHuge sees without elimination that a linear x is very large and has the given sign.
func (r *Region) isHuge(x ring.Poly, sign int) bool {
	raw := x.Raw()
	if 2*raw.Bits() > hugeBits/4 {
		return false
	}
	variables := x.Variables()
	for i, v := range variables { // the terms come in the order of their variables
		if c, _ := raw.SmallCoefficient(i); c*int64(sign) <= 0 || !slices.Contains(r.huge, v) || raw.Exponent(i, v) != 1 {
			return false
		}
	}
	return true
}

// RequireAtLeast requires a linear x to be ≥ 0 at all indices of the spans.
func (s *Scope) RequireAtLeast(x ring.Poly, spans ...value.Span) {
	if s.Stopped() {
		return
	}
	x, bounded := value.Least(x, spans...)
	if !bounded || s.Feasibility(x) == Never {
		s.Stop("no formula was found that holds for large bounds: it would need %v >= 0", x)
	} else if !x.IsRational() && !slices.Contains(s.bounds, x) {
		s.bounds = append(s.bounds, x)
	}
}

// RequireNonzero requires the irreducible d to have no zero in the spans. Over one
// span it asks for an inequality where that will do.
func (s *Scope) RequireNonzero(d ring.Poly, spans ...value.Span) {
	if s.Stopped() || len(spans) == 1 && s.keepAway(d, spans[0]) || !s.Exclude(d, spans...) {
		return
	}
	if _, found := s.FindZero(d, s.Relevant(d, spans)); found {
		s.Stop("no formula was found that avoids the zeros of %v", s.Expr(d.Frac()))
	}
}

// keepAway tries to put all the zeros of d to either side of the span.
func (s *Scope) keepAway(d ring.Poly, sp value.Span) bool {
	if s.HasAtom(d) {
		z := s.zeros(d, nil)
		if !z.Complete || slices.ContainsFunc(z.Provided, func(x ring.Poly) bool { return s.Feasibility(x, sp) != Always }) {
			return false
		}
		for _, x := range z.Provided {
			s.RequireAtLeast(x, sp)
		}
		for _, line := range z.Lines {
			s.RequireNonzero(line, sp)
		}
		return true
	}
	// Where the zero is not always an integer, an inequality would ask too much.
	if !s.IsLinear(d) || !d.Has(sp.V) || s.MissesIntegers(d) || !s.IsInteger(polygamma.Root(d, sp.V)) && !s.HasIndex(d.At(sp.V, s.Int(0))) {
		return false
	}
	x, best := d.Plus(-1), s.Feasibility(d.Plus(-1), sp)
	if other := s.Feasibility(d.Neg().Plus(-1), sp); other > best {
		x, best = d.Neg().Plus(-1), other
	}
	if best > Never {
		s.RequireAtLeast(x, sp)
	}
	return best > Never
}

// Exclude is [Scope.RequireNonzero] for a d in which the caller has found no zero.
// It reports whether that leaves a new condition.
func (s *Scope) Exclude(d ring.Poly, spans ...value.Span) bool {
	around := slices.Concat(spans, s.Outer)
	if lines, ok := s.lines(d, around, s.given); ok {
		isNew := false
		for _, line := range lines {
			isNew = s.Exclude(line, spans...) || isNew
		}
		return isNew
	}
	e := Exclusion{d, s.Relevant(d, spans)}
	if slices.ContainsFunc(s.exclusions, e.equal) || s.isNonzero(d, around, s.given) {
		return false
	}
	s.exclusions = append(s.exclusions, e)
	return true
}

// Progression says that offset + j is not 0 for any j of a span.
func Progression(offset ring.Poly, over value.Span) Exclusion {
	d, _ := offset.Add(offset.Ring().Var(over.V)).Normal()
	return Exclusion{d, []value.Span{over}}
}

// Require adds an exclusion in whose spans the caller has found no zero.
func (s *Scope) Require(e Exclusion) {
	if len(e.Over) != 1 || !e.Over[0].IsEmpty() {
		s.Exclude(e.Poly, e.Over...)
	}
}

func (e Exclusion) equal(other Exclusion) bool {
	return e.Poly == other.Poly && slices.Equal(e.Over, other.Over)
}

// Forget drops the requirements that some functions of the parameters alone are
// not 0, for which the caller has a better argument.
func (s *Scope) Forget(unneeded func(d ring.Poly) bool) {
	s.exclusions = slices.DeleteFunc(s.exclusions, func(e Exclusion) bool {
		return len(e.Over) == 0 && !s.HasAtom(e.Poly) && e.Poly.Variables()[0] >= s.Integers && unneeded(e.Poly)
	})
}

// RequireRegular requires a polygamma atom or a harmonic sum to be regular. The index v does not occur in it.
func (s *Scope) RequireRegular(a value.Atom, v int) {
	if a = a.AsPolygamma(); a.Kind != value.Polygamma {
		return
	}
	z := a.Arg.Add(s.Ring.Var(v).Frac())
	if a.Roots != nil {
		z = a.Roots.Subst(s.Root, z)
	}
	for _, d := range z.Num().Irreducibles() {
		if d.Has(v) {
			s.RequireNonzero(d, value.Line(v).From(s.Int(0)))
		}
	}
}

// IsVoid reports whether a span is empty for large symbols, at all indices of the
// spans around it, and then requires it to be.
func (s *Scope) IsVoid(sp value.Span, around ...value.Span) bool {
	if !sp.IsFinite() || s.Feasibility(sp.Length().Neg(), around...) != Always {
		return false
	}
	s.RequireAtLeast(sp.Length().Neg(), around...)
	return true
}

// Over runs a step in a child whose region has other spans, and returns that child.
func (s *Scope) Over(spans []value.Span, step func(*Scope)) *Scope {
	c, r := s.Child(), *s.Region
	r.Spans, c.Region = spans, &r
	step(c)
	return c
}
