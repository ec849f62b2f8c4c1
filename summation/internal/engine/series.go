package engine

import (
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/asymptotic"
	"github.com/ratsum/ratsum/summation/internal/cfinite"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// hasAsymptote reports whether the arguments in row stay or grow steadily with v.
func (s *solver) hasAsymptote(row value.Value, v int) bool {
	return !slices.ContainsFunc(row.Atoms(), func(a value.Atom) bool {
		slope, linear := s.Slope(a, v)
		return a.Kind != value.Gamma && a.Kind != value.Factors && s.Moves(a, v) && (!linear || slope.Sign() < 0)
	})
}

// converges reports whether the expansion of a row shows that its series does. If that shows the opposite, it stops.
func (s *solver) converges(row value.Value, v int) bool {
	d := s.diverging(row, v)
	switch {
	case !s.vanishes(d.Slow):
		s.diverge(v, ": its terms do not fall faster than 1/"+s.Ring.Name(v))
	case !s.vanishes(d.Logarithms):
		s.diverge(v, ": its terms fall too slowly")
	case !s.vanishes(d.Others):
		s.diverge(v, "")
	}
	return d.IsComplete && !s.Stopped()
}

func (s *solver) diverge(v int, reason string) value.Value {
	s.StopAt(fault.New(fault.Diverges, "the sum over %s diverges%s", s.Ring.Name(v), reason))
	return nil
}

// asymptote returns the constant term of a value in Far, and the coefficients of what grows or alternates.
func (s *solver) asymptote(x value.Value) (limit value.Value, growth []value.Value) {
	limit, growth, ok := asymptotic.Limit(s.tower, x)
	if !ok {
		s.Stop("the limit was not found")
	}
	return limit, growth
}

// series adds a value that has an asymptote up to +∞. Convergence is judged on the
// whole: one divergent part decides only if all the others converge.
func (s *solver) series(row value.Value, sp value.Span) value.Value {
	if !s.hasAsymptote(row, sp.V) {
		return s.openSeries(row, sp)
	}
	isRational := !slices.ContainsFunc(row.Coefficients(), func(f ring.Frac) bool { return !s.isInScale(f, sp.V) })
	if isRational && !s.converges(row, sp.V) {
		return s.openSeries(row, sp)
	}
	c := s.child()
	total, rest := c.sumClosed(row, sp)
	limit, growth := c.asymptote(total)
	if !c.vanishes(growth) {
		c.divergent++
	}
	if len(s.withMovingAtoms(rest, sp.V)) > 0 {
		c.Stop("the limit was not found")
	}
	left := cfinite.Unknown
	if !c.Stopped() {
		left = s.convergence(rest, sp.V)
	}
	switch {
	case c.Stopped():
		s.adopt(c)
	case c.divergent == 0 && left != cfinite.Diverges:
		s.adopt(c)
		return limit.Add(s.openSeries(rest, sp))
	case !isRational && (c.divergent == 0 || c.divergent == 1 && left == cfinite.Converges):
		return s.diverge(sp.V, "")
	}
	if !isRational {
		if s.convergence(row, sp.V) == cfinite.Diverges {
			return s.diverge(sp.V, "")
		}
		c := s.child()
		c.converges(row, sp.V)
		s.adopt(c)
	}
	return s.openSeries(row, sp)
}

// openSeries leaves a series explicit. If it is a power series, it requires the parameters to be inside its disks.
func (s *solver) openSeries(row value.Value, sp value.Span) value.Value {
	if len(s.withMovingAtoms(row, sp.V)) > 0 || s.dividesBySum(row.Coefficients(), sp.V) {
		c := s.child()
		c.converges(row, sp.V)
		s.adopt(c)
	}
	if s.hasAsymptote(row, sp.V) {
		s.requireDisks(row.Collect().Coefficients(), sp.V)
	}
	return s.Explicit(row, sp)
}

// requireDisks requires those in which the power series of f over v converge.
func (s *solver) requireDisks(f ring.Sum, v int) {
	c := s.child()
	if !s.dividesBySum(f, v) {
		c.RequireDisks(cfinite.Disks(s.tower, f, v)...)
	}
	if !c.Stopped() { // disks that do not meet may share an edge
		s.Adopt(c.Scope)
	}
}

// A limit is what has been found of a function at infinity.
type limit struct {
	value   value.Value
	verdict cfinite.Verdict
}

// limit returns where a function with powers, sequences or sums in its denominators goes as v tends to +∞.
func (s *solver) limit(f ring.Sum, v int) limit {
	if s.dividesBySum(f, v) {
		return s.limitOfQuotient(f.Join(s.Ring), v)
	}
	x, verdict := cfinite.AtInfinity(s.tower, s.Scope, f, v)
	return limit{x.Collect(), verdict}
}

// limitOfQuotient compares the leading terms of the numerator and the denominator, if both have an expansion.
func (s *solver) limitOfQuotient(f ring.Frac, v int) limit {
	leads, faster, ok := asymptotic.Leaders(s.tower, s.inFar(f.Num(), v), s.inFar(s.Ring.Product(f.Den()), v))
	switch {
	case !ok:
		return limit{}
	case faster > 0:
		return limit{verdict: cfinite.Diverges}
	case len(leads[1].Atoms()) > 0 && faster == 0:
		return limit{}
	case faster < 0:
		leads[0] = nil
	}
	divisor := s.Enter(leads[1])
	for _, d := range divisor.Num().Irreducibles() {
		if len(leads[1].Atoms()) == 0 {
			s.RequireNonzero(d)
		} else if len(expr.Symbols(s.Expr(d.Frac()))) > 0 {
			return limit{}
		}
	}
	return limit{leads[0].Scale(divisor.Inv()), cfinite.Converges}
}

// inFar returns p with Far for v.
func (s *solver) inFar(p ring.Poly, v int) ring.Frac { return s.Put(v, s.Ring.Var(s.Far)).Poly(p) }

// isInScale reports whether f is a rational function of v, times (−1)ᵛ or not.
func (s *solver) isInScale(f ring.Frac, v int) bool {
	return !slices.ContainsFunc(s.Moving(v, f), func(w int) bool { return !s.IsSign(w) || f.ReciprocalDen().Has(w) })
}

// atInfinity returns an antidifference at the end of a series. What is in the scale of the expansion
// is taken at Far, to be judged with the rest of the sum. Of the other terms it takes the limit.
func (s *solver) atInfinity(g value.Value, v int) (end value.Value) {
	for _, t := range g {
		var inScale, others ring.Sum
		for _, piece := range t.Coefficient {
			if s.isInScale(piece, v) || s.hasMovingFree(value.Value{t}, v) {
				inScale = append(inScale, piece)
			} else {
				others = append(others, piece)
			}
		}
		if len(inScale) > 0 {
			end = end.Add(s.At(value.Value{{Coefficient: inScale, Atoms: t.Atoms}}, v, s.Ring.Var(s.Far).Plus(1)))
		}
		if len(others) == 0 {
			continue
		}
		if len(s.moving(t, v)) > 0 {
			// What falls like 1/v takes any power of a logarithm with it.
			c := s.child()
			if c.limit(others.Mul(s.Ring.Var(v).Frac()), v).verdict != cfinite.Converges || c.Stopped() {
				return s.Stop("the limit was not found")
			}
			s.adopt(c)
			continue
		}
		switch l := s.limit(others, v); {
		case l.verdict == cfinite.Unknown:
			return s.Stop("the limit was not found")
		case l.verdict == cfinite.Converges:
			end = end.Add(l.value.Times(t.Atoms...))
		case len(t.Atoms) > 0:
			return s.Stop("a factor of a divergent series may be 0")
		default:
			s.divergent++
		}
	}
	return end
}

// convergence judges a series that is one function of v times sums.
func (s *solver) convergence(row value.Value, v int) cfinite.Verdict {
	if len(row) == 0 {
		return cfinite.Converges
	}
	if s.dividesBySum(row.Coefficients(), v) {
		return cfinite.Unknown
	}
	f, constant := row[0].Coefficient, value.Value(nil)
	for i, t := range row {
		ratio := s.Number(1, 1)
		if i > 0 {
			ratio = t.Coefficient.Join(s.Ring).Div(f.Join(s.Ring))
		}
		if ratio.Has(v) || len(s.Moving(v, ratio)) > 0 {
			return cfinite.Unknown
		}
		constant = constant.Add(value.Product(ratio, t.Atoms...))
	}
	if len(s.withMovingAtoms(constant, v)) > 0 {
		// The terms do not tend to 0 if neither factor does.
		c := s.child()
		l := c.limit(f, v)
		if limit, growth := c.asymptote(c.At(constant, v, s.Ring.Var(s.Far))); (l.verdict == cfinite.Diverges || len(l.value) > 0 && len(c.Disks()) == 0) && !c.vanishes(append(growth, limit)) {
			return cfinite.Diverges
		}
		return cfinite.Unknown
	}
	verdict := cfinite.Convergence(s.tower, f, v)
	if verdict == cfinite.Converges || verdict == cfinite.Diverges && (len(constant.Atoms()) == 0 || s.tower.IsSeenNonzero(constant)) {
		return verdict
	}
	return cfinite.Unknown
}

// vanishes reports whether all the values are 0 for generic symbols. Atoms have
// relations that the algebra does not know, so a value with any is nonzero only if
// a numerical value shows it. If nothing does, it stops.
func (s *solver) vanishes(values []value.Value) bool {
	doubtful := false
	for _, x := range values {
		if x = s.Classical(s.Expand(x, true), s.Given()).Map(s.Fold).Collect(); len(x) == 0 {
			continue
		}
		if len(x.Atoms())+len(s.Atoms(x.Coefficients()...)) == 0 || s.tower.IsSeenNonzero(x) {
			return false
		}
		doubtful = true
	}
	if doubtful {
		s.Stop("it is not known whether the sum converges")
	}
	return true
}

// regrouped adds a series whose index is not the one that goes to Far. So it stops unless it closes and converges.
func (s *solver) regrouped(terms value.Value, sp value.Span) value.Value {
	poles, _ := terms.Coefficients().Poles()
	for _, d := range poles {
		s.RequireNonzero(d, sp)
	}
	limit, growth := s.asymptote(s.closed(terms, sp))
	if !s.vanishes(growth) || s.divergent > 0 {
		s.Stop("the limit was not found")
	}
	return limit
}
