package engine

import (
	"slices"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/class"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// hasAsymptote reports whether the arguments in row stay or grow steadily with v.
func (s *solver) hasAsymptote(row value.Value, v int) bool {
	return !slices.ContainsFunc(row.Atoms(), func(a value.Atom) bool {
		slope, linear := s.Slope(a, v)
		return a.Kind != value.Gamma && s.Moves(a, v) && (!linear || slope.Sign() < 0)
	})
}

// series adds a value that has an asymptote up to +∞. Convergence is judged on the
// whole: one divergent part decides only if all the others converge.
func (s *solver) series(row value.Value, sp value.Span) value.Value {
	diverge := func(reason string) value.Value {
		s.StopAt(fault.New(fault.Diverges, "the sum over %s diverges%s", s.Ring.Name(sp.V), reason))
		return nil
	}
	isRational := !s.hasMovingAtom(row.Coefficients(), sp)
	if far := s.Ring.Var(s.Far); isRational {
		// A term is a series in 1/v and log v, so the sum converges exactly if v times it tends to 0.
		if limit, growth := s.Asymptote(s.At(row, sp.V, far).Scale(far.Frac())); !s.vanishes(append(growth, limit)) {
			return diverge(": its terms do not fall faster than 1/" + s.Ring.Name(sp.V))
		}
	}
	c := s.child()
	total, rest := c.sumClosed(row, sp)
	limit, growth := c.Asymptote(total)
	if !c.vanishes(growth) {
		c.divergent++
	}
	if len(s.withMovingAtoms(rest, sp.V)) > 0 {
		c.Stop("the limit was not found")
	}
	left := class.Unknown
	if !c.Stopped() {
		left = s.convergence(rest, sp.V)
	}
	switch {
	case c.Stopped():
		s.adopt(c)
	case c.divergent == 0 && left != class.Diverges:
		s.adopt(c)
		return limit.Add(s.openSeries(rest, sp))
	case !isRational && (c.divergent == 0 || c.divergent == 1 && left == class.Converges):
		return diverge("")
	}
	if !isRational && s.convergence(row, sp.V) == class.Diverges {
		return diverge("")
	}
	return s.openSeries(row, sp)
}

// openSeries leaves a series explicit. If it is a power series, it requires the parameters to be inside its disks.
func (s *solver) openSeries(row value.Value, sp value.Span) value.Value {
	s.requireDisks(row.Collect().Coefficients(), sp.V)
	return s.Explicit(row, sp)
}

// requireDisks requires those in which the power series of f over v converge.
func (s *solver) requireDisks(f ring.Sum, v int) {
	c := s.child()
	for _, e := range s.extensions() {
		c.RequireDisks(e.Disks(f, v)...)
	}
	if !c.Stopped() { // disks that do not meet may share an edge
		s.Adopt(c.Scope)
	}
}

// A limit is what a class has found of a function at infinity.
type limit struct {
	value   value.Value
	verdict class.Verdict
}

// limit asks the classes with atoms where f goes as v tends to +∞.
func (s *solver) limit(f ring.Sum, v int) limit {
	for _, e := range s.extensions() {
		if x, verdict := e.AtInfinity(s.Scope, value.Rational(f...), v); verdict != class.Unknown {
			return limit{x.Collect(), verdict}
		}
	}
	return limit{}
}

// convergence judges a series that is one function of v times polygamma functions.
func (s *solver) convergence(row value.Value, v int) class.Verdict {
	if len(row) == 0 {
		return class.Converges
	}
	f, constant := row[0].Coefficient, value.Value(nil)
	for i, t := range row {
		ratio := s.Number(1, 1)
		if i > 0 {
			ratio = t.Coefficient.Join(s.Ring).Div(f.Join(s.Ring))
		}
		if ratio.Has(v) || len(s.Moving(v, ratio)) > 0 {
			return class.Unknown
		}
		constant = constant.Add(value.Product(ratio, t.Atoms...))
	}
	if len(s.withMovingAtoms(constant, v)) > 0 {
		// The terms do not tend to 0 if neither factor does.
		c := s.child()
		l := c.limit(f, v)
		if limit, growth := c.Asymptote(c.At(constant, v, s.Ring.Var(s.Far))); (l.verdict == class.Diverges || len(l.value) > 0 && len(c.Disks()) == 0) && !c.vanishes(append(growth, limit)) {
			return class.Diverges
		}
		return class.Unknown
	}
	for _, e := range s.extensions() {
		verdict := e.Convergence(f, v)
		if verdict == class.Converges || verdict == class.Diverges && (len(constant.Atoms()) == 0 || s.tower.IsSeenNonzero(constant)) {
			return verdict
		}
	}
	return class.Unknown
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
