package engine

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// byReflectionFormula writes the value of a series with cotangents, wherever that
// removes two polygamma functions, by Tₛ(z) + (−1)ˢ·Tₛ(1 − z) = −Σ 1/(z + k)ˢ over all
// integers k. For the roots ±iy of a quadratic, the cotangents are hyperbolic.
func (s *solver) byReflectionFormula(x value.Value) value.Value {
	if !slices.ContainsFunc(s.Spans, func(sp value.Span) bool { return !sp.IsFinite() }) || s.Stopped() {
		return x
	}
	x = s.Align(x, value.Reach)
	var tried []ring.Poly
	for _, a := range x.Atoms() {
		if a.Roots == nil || slices.Contains(tried, *a.Roots) {
			continue
		}
		roots := *a.Roots
		if tried = append(tried, roots); !s.mayReflect(x, roots) {
			continue
		}
		explicit := s.inSquareRoots(roots)
		if explicit == nil {
			continue
		}
		var parted []value.Atom
		y := x.Rewrite(func(b value.Atom) (sum value.Value) {
			if b.Roots == nil || *b.Roots != roots {
				return s.Atom(b)
			}
			for _, alpha := range explicit {
				parted = append(parted, value.T(b.Order, b.Arg.Sub(alpha)))
				sum = sum.Add(value.Product(s.Fold(alpha.Pow(b.Power)), parted[len(parted)-1]))
			}
			return sum
		})
		c := s.child()
		y = c.reflectPairs(y, parted, func(z ring.Frac) ring.Frac {
			return roots.Subst(s.Root, s.Ring.Rat(z.Num().Constant()).Frac().Mul(z.ReciprocalDen()))
		})
		if !slices.ContainsFunc(y.Atoms(), func(b value.Atom) bool { return slices.ContainsFunc(parted, b.Equal) }) && s.adopt(c) {
			x = y
		}
	}
	// The classical forms take the numbers at which the cotangent is a surd.
	plain := slices.DeleteFunc(x.Atoms(), func(a value.Atom) bool {
		return a.Kind != value.Polygamma || a.Roots != nil || s.IsInteger(a.Arg.Mul(s.Number(4, 1))) || s.IsInteger(a.Arg.Mul(s.Number(6, 1)))
	})
	return s.reflectPairs(x, plain, func(z ring.Frac) ring.Frac { return z })
}

// inSquareRoots returns the roots of x² − c, or of x⁴ + p·x² + m², which are (±√(2m − p) ± √(−2m − p))/2.
// It returns nil for any other polynomial.
func (s *solver) inSquareRoots(roots ring.Poly) []ring.Frac {
	sqrt := func(z ring.Frac) ring.Frac {
		root, isImaginary := s.SquareRoot(z)
		if isImaginary {
			return root.MulPoly(s.Sqrt(s.Int(-1)))
		}
		return root
	}
	c := roots.Frac().Div(roots.Lead(s.Root).Frac()).Dense(s.Root)
	if len(c) == 3 && c[1].IsZero() {
		return []ring.Frac{sqrt(c[0].Neg()), sqrt(c[0].Neg()).Neg()}
	}
	if len(c) != 5 || !c[1].IsZero() || !c[3].IsZero() {
		return nil
	}
	m := sqrt(c[0])
	if len(s.Atoms(m)) > 0 {
		return nil
	}
	half := s.Number(1, 2)
	u, v := sqrt(m.Add(m).Sub(c[2])).Mul(half), sqrt(m.Add(m).Add(c[2]).Neg()).Mul(half)
	return []ring.Frac{u.Add(v), u.Add(v).Neg(), u.Sub(v), v.Sub(u)}
}

// mayReflect reports whether the atoms over some roots are at numbers, and the roots have a rational lead.
func (s *solver) mayReflect(x value.Value, roots ring.Poly) bool {
	return roots.Lead(s.Root).IsRational() && !s.Ring.IsAlgebraic() && !slices.ContainsFunc(x.Atoms(), func(a value.Atom) bool {
		_, isNumber := a.Arg.Rat()
		return a.Roots != nil && *a.Roots == roots && !isNumber
	})
}

// reflectPairs applies the reflection to those pairs of the given atoms that then leave
// x. A cotangent has poles between those of the two atoms, where the given function
// of the argument is 0, and so that is required not to be.
func (s *solver) reflectPairs(x value.Value, atoms []value.Atom, vanishing func(z ring.Frac) ring.Frac) value.Value {
	const widestGap = 6
	type pair struct {
		a, b value.Atom
		sum  int // of the arguments
	}
	var pairs []pair
	var angles []tower.Angle
	for i, a := range atoms {
		for _, b := range atoms[:i] {
			sum, near := a.Arg.Add(b.Arg).Small(widestGap)
			if !near || a.Order != b.Order || a.Equal(b) || s.Ring.IsAlgebraic() || s.tower.IsCircular(a.Arg) {
				continue
			}
			p := pair{a, b, sum}
			if excess, isNumber := a.Arg.Sub(b.Arg).Rat(); isNumber && excess.Sign() > 0 {
				p.a, p.b = b, a
			}
			if !slices.ContainsFunc(s.reflected(x, p.a, p.b, sum, s.Ring.Var(s.Far).Frac()).Atoms(), p.a.Equal) {
				pairs, angles = append(pairs, p), append(angles, tower.Angle{Value: p.a.Arg.Mul(s.Pi().Add(s.Pi())), Style: tower.Circular})
			}
		}
	}
	s.tower.DeclareAngles(angles)
	for i, p := range pairs {
		if !slices.ContainsFunc(x.Atoms(), p.b.Equal) {
			continue
		}
		turn, one := s.tower.Exp(angles[i]), s.Number(1, 1)
		x = s.reflected(x, p.a, p.b, p.sum, s.Fold(turn.Add(one).Div(turn.Sub(one)).MulPoly(s.Sqrt(s.Int(-1)))))
		for t := 1; t < p.sum; t++ {
			for _, d := range vanishing(p.a.Arg.Sub(s.Int(t).Frac())).Num().Irreducibles() {
				s.RequireNonzero(d)
			}
		}
	}
	return x
}

// reflected returns x with the atom b written in a, given the sum of their arguments and cot πz at that of a.
func (s *solver) reflected(x value.Value, a, b value.Atom, sum int, cot ring.Frac) value.Value {
	mirror := s.TwoSided(a.Order, cot).Add(s.Atom(a)).Scale(s.Number(-1, 1).Pow(a.Order + 1))
	image := mirror.Sub(value.Rational(s.Rise(b, 1-sum)...))
	return x.Rewrite(func(other value.Atom) value.Value {
		if other.Equal(b) {
			return image
		}
		return s.Atom(other)
	}).Map(s.Fold).Collect()
}
