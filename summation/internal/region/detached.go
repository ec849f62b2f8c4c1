package region

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/inequality"
	"github.com/ratsum/ratsum/internal/kernel/ring"
)

// An Induction says what a detached scope serves.
type Induction struct {
	Depth  int      // of the inductions that pass through it
	Number *big.Int // that the spare symbol stands for, or nil
}

// Detached returns a scope that takes nothing for granted, and in which the outer indices
// are symbols like the others. What a step finds there is true wherever the requirements
// of that scope hold, and so can serve in an induction. It leans to where the requirements
// of s and the further inequalities hold.
func (s *Scope) Detached(further ...ring.Poly) *Scope {
	guard.Check(s.Ctx)
	large := s.large.With(s.bounds...).With(further...)
	if len(s.Outer) > 0 {
		large = large.With(s.Within(s.Outer...)...)
		huge := s.Ring.BigInt(new(big.Int).Lsh(big.NewInt(1), hugeBits/2))
		for _, distance := range s.Within(s.Outer...) {
			if inside := large.With(distance.Sub(huge)); inside.Feasible() {
				large = inside
			}
		}
	}
	r := &Region{Algebra: s.Algebra, large: large, huge: s.huge, zeros: s.zeros, origin: s.Region}
	return &Scope{Region: r, obstacle: s.obstacle, Induction: s.Induction, outside: s.Outside()}
}

// IsDetached reports whether s takes nothing for granted.
func (s *Scope) IsDetached() bool { return s.outside != nil }

// Outside returns the nearest scope that is not detached, which may be s.
func (s *Scope) Outside() *Scope { return cmp.Or(s.outside, s) }

// Failed reports whether the step has led nowhere. A proof of divergence counts as progress.
func (s *Scope) Failed() bool { return s.Stopped() && s.obstacle.Code != fault.Diverges }

// Try runs a step in a detached scope, and takes over what it requires unless it fails.
func (s *Scope) Try(step func(*Scope)) bool {
	d := s.Detached()
	if step(d); d.Failed() {
		return false
	}
	s.Attach(d)
	return true
}

// Attach takes over the requirements and the obstacle of a detached scope.
func (s *Scope) Attach(d *Scope) {
	s.StopAt(d.obstacle)
	for _, x := range d.bounds {
		s.RequireAtLeast(x)
	}
	rest := *d
	rest.bounds = nil
	s.Adopt(&rest)
}

// AttachAt is [Scope.Attach] with a value for the integer v, which is in no disk and no interval.
func (s *Scope) AttachAt(d *Scope, v int, at ring.Poly) {
	u, rest := s.Put(v, at), *d
	rest.bounds, rest.positives, rest.exclusions = mapped(d.bounds, u.Linear), mapped(d.positives, u.Linear), nil
	s.Attach(&rest)
	for _, e := range d.exclusions {
		image := u.Poly(e.Poly).Num()
		if image.IsZero() {
			s.Stop("no formula was found that avoids the zeros of %v", s.Expr(e.Poly.Frac()))
			return
		}
		for _, factor := range image.Irreducibles() {
			s.RequireNonzero(factor, u.Spans(e.Over...)...)
		}
	}
}

// Required returns the inequalities that s requires.
func (s *Scope) Required() inequality.System { return slices.Clip(s.bounds) }

// Granted returns the inequalities that steps in s may use without requiring them.
func (s *Scope) Granted() inequality.System { return s.given.With(s.Within(s.Outer...)...) }

// ExcludesIntegers reports whether s requires a polynomial in the integers alone not to be 0.
func (s *Scope) ExcludesIntegers() bool { return len(s.IntegerExclusions()) > 0 }

// IntegerExclusions returns those requirements.
func (s *Scope) IntegerExclusions() []Exclusion {
	return slices.DeleteFunc(slices.Clone(s.exclusions), func(e Exclusion) bool { return !s.OnIntegers(e.Poly) })
}

// Widen weakens the required inequalities that have a negative constant, one step at a time, for as long as the formula is
// found to hold on the face that this adds. That is where x = 0 and the others hold.
func (s *Scope) Widen(holds func(x ring.Poly, others inequality.System) bool) {
	const mostSteps = 6
	bounds := dropImplied(mapped(s.bounds, inequality.Primitive), func(x ring.Poly, others []ring.Poly) bool { return inequality.System(others).Implies(x) })
	for i := range bounds {
		others := slices.Concat(bounds[:i], bounds[i+1:])
		for step := 0; step < mostSteps && bounds[i].Constant().Sign() < 0 && holds(bounds[i].Plus(1), others); step++ {
			bounds[i] = bounds[i].Plus(1)
		}
	}
	s.bounds = bounds
}
