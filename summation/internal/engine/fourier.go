package engine

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/polygamma"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A polar is the ratio radius·exp(i·angle) of a power series. The radius need not be positive.
type polar struct{ radius, angle ring.Frac }

// polar takes the circular exponentials out of z, if they are factors.
func (s *solver) polar(z ring.Frac) polar {
	variables := s.tower.Styled(tower.Circular, z)
	if z.Num().Len() > 1 && len(z.Num().Frac().Monomials(variables)) > 1 || slices.ContainsFunc(z.Den(), func(d ring.Power) bool {
		return d.Base.Len() > 1 && s.tower.IsCircular(d.Base.Frac())
	}) {
		return polar{z, s.Number(0, 1)}
	}
	m := z.Monomials(variables)[0]
	return polar{m.Coefficient, s.tower.AngleOf(variables, m)}
}

// isOnCircle reports whether z has an angle, and a power of i for its radius.
func (s *solver) isOnCircle(z polar) bool {
	return !z.angle.IsZero() && s.Fold(z.radius.Pow(4)).IsOne()
}

// requireSmall requires a ratio to lie inside the unit circle, or on it. In the first case,
// an angle that may be complex is taken with both signs, as a real summand has it.
func (s *solver) requireSmall(ratio ring.Frac) {
	z, root := s.polar(ratio), s.Ring.Var(s.Root).Frac()
	disk := root.Sub(z.radius)
	switch radius, isRational := z.radius.Rat(); {
	case isRational && radius.Num().CmpAbs(radius.Denom()) > 0 || !isRational && tower.IsNumber(z.radius):
		s.Stop("the power is not known to be small")
		return
	case s.Fold(z.radius.Pow(4)).IsOne() || isRational && s.isReal(z.angle):
		return
	case !s.isReal(z.angle):
		disk = root.Sub(ratio).Mul(root.Sub(z.radius.Pow(2).Div(ratio)))
	}
	normal, _ := disk.Num().Normal()
	s.RequireDisks(region.Disk{Poly: normal})
}

// isReal reports whether f is seen to be a real number.
func (s *solver) isReal(f ring.Frac) bool {
	variables := slices.Concat(f.Num().Variables(), s.Ring.Product(f.Den()).Variables())
	return f.IsZero() || !s.Ring.IsAlgebraic() && !slices.ContainsFunc(variables, func(v int) bool {
		return v <= s.Far || !s.IsIrrational(v) || s.IsImaginaryUnit(v) || s.tower.IsCircular(s.Ring.Var(v).Frac())
	})
}

// polylog returns Liₛ(z), in real and imaginary parts as far as those have forms of their own.
func (s *solver) polylog(order int, ratio ring.Frac) value.Value {
	switch z := s.polar(ratio); {
	case s.isOnCircle(z):
		return s.fourierSeries(order, ratio)
	case order == 1 && !z.angle.IsZero():
		even, odd := s.logarithmicWaves(z)
		return even.Add(odd.Scale(s.Sqrt(s.Int(-1)).Frac()))
	}
	return s.Polylog(order, ratio)
}

// logarithmicWaves returns Σ rⁿ·cos(nθ)/n and Σ rⁿ·sin(nθ)/n, inside the unit circle.
func (s *solver) logarithmicWaves(z polar) (even, odd value.Value) {
	x, y := s.Fold(z.radius.Mul(s.tower.Wave(false, z.angle))), s.Fold(z.radius.Mul(s.tower.Wave(true, z.angle)))
	if y.IsZero() {
		return s.Polylog(1, x), nil
	}
	// The arctangents of a conjugate pair have one argument.
	if even = s.Polylog(1, s.Fold(x.Add(x).Sub(z.radius.Pow(2)))).Scale(s.Number(1, 2)); z.angle.Num().Sign() < 0 {
		return even, s.Atan(s.Fold(y.Div(x.Sub(s.Number(1, 1))))).Neg()
	}
	return even, s.Atan(s.Fold(y.Div(s.Number(1, 1).Sub(x))))
}

// fourierSeries returns Liₛ(z) on the unit circle. For z = exp(iθ) with 0 ≤ θ ≤ 2π,
//
//	Liₛ(z) + (−1)ˢ·Liₛ(1/z) = −(2πi)ˢ·Bₛ(θ/2π)/s!,
//
// so one of each conjugate pair is written in the other. For s = 1 the ends are left out,
// and the real part is −log(2·sin(θ/2)).
func (s *solver) fourierSeries(order int, ratio ring.Frac) value.Value {
	isConjugate := s.polar(ratio).angle.Num().Sign() < 0
	if isConjugate {
		ratio = s.Fold(ratio.Inv())
	}
	angle, sum := s.withinOneTurn(s.polar(ratio)), s.Number(0, 1)
	turn, numbers := s.Pi().Mul(s.Number(2, 1)), polygamma.Bernoulli(order)
	for j, b := range numbers[:order+1] {
		weight := new(big.Rat).SetInt(new(big.Int).Binomial(int64(order), int64(j)))
		sum = sum.Add(angle.Pow(order - j).Mul(turn.Pow(j)).MulRat(weight.Mul(weight, b)))
	}
	// Weight(s + 1) is (−1)ˢ/s!.
	both := value.Rational(s.Fold(sum.MulPoly(s.Sqrt(s.Int(-1)).Neg().Pow(order)).MulRat(polygamma.Weight(order + 1)).Neg()))
	own := s.Polylog(order, ratio)
	if order == 1 {
		for _, d := range ratio.Sub(s.Number(1, 1)).Num().Irreducibles() {
			s.RequireNonzero(d)
		}
		one, half := s.Number(1, 1), s.Number(1, 2)
		if cosine := s.tower.Wave(false, angle); tower.IsNumber(cosine) {
			own = s.Polylog(1, cosine.Add(cosine).Sub(one)).Scale(half)
		} else {
			own = s.Polylog(1, one.Sub(s.tower.Wave(true, angle.Mul(half)).Div(half)))
		}
		own = own.Add(both.Scale(half))
	}
	if isConjugate {
		return both.Sub(own).Scale(s.Number(-1, 1).Pow(order))
	}
	return own
}

// withinOneTurn returns the angle of a point on the unit circle, from 0 to 2π. It moves a
// number there, and requires that of any other.
func (s *solver) withinOneTurn(z polar) ring.Frac {
	const mostTurns = 32
	pi, start := s.Pi(), s.Number(0, 1)
	for unit := z.radius; !unit.IsOne(); unit = s.Fold(unit.MulPoly(s.Sqrt(s.Int(-1)).Neg())) {
		start = start.Sub(pi.Mul(s.Number(1, 2)))
	}
	angle := z.angle.Sub(start)
	if !s.isReal(angle) {
		unit := s.Ring.Rat(new(big.Rat).Abs(z.angle.Num().Raw().Content())).Frac()
		if _, ok := s.OverPi(z.angle); ok {
			unit = unit.Mul(pi)
		}
		s.RequireIntervals(region.Interval{Of: z.angle.Div(unit), From: start.Div(unit), To: start.Add(pi).Add(pi).Div(unit)})
		return angle
	}
	for n := range int64(2 * mostTurns) {
		// The turns are 0, −1, 1, −2, …
		moved := angle.Sub(pi.Mul(s.Number(n-n%2*(2*n+1), 1)))
		if sign, known := s.CompareToOne(moved.Div(pi).Sub(s.Number(1, 1))); known && sign < 0 {
			return moved
		}
	}
	s.Reached("an angle was not found within %d turns", mostTurns)
	return angle
}

// byPeriods adds a series of proper fractions times waves such as sin(πk/2), one period at a time.
// That makes it rational. The waves must take their values in surds.
func (s *solver) byPeriods(rest value.Value, sp value.Span) (total, left value.Value) {
	const longestPeriod = 12
	f, k := rest.Coefficients(), s.Ring.Var(sp.V)
	waves := s.tower.Styled(tower.Circular, f...)
	if sp.HasHi() || !sp.Lo.Value.IsRational() || len(waves) == 0 || len(s.withMovingAtoms(rest, sp.V)) > 0 || s.hasPoleInAtoms(f, sp.V) ||
		slices.ContainsFunc(f, func(piece ring.Frac) bool {
			return s.Degree(piece, sp.V) >= 0 || slices.ContainsFunc(piece.Den(), func(d ring.Power) bool { return s.tower.IsCircular(d.Base.Frac()) && !s.tower.IsPower(d.Base) })
		}) {
		return nil, rest
	}
	variables := slices.Compact(slices.Sorted(slices.Values(slices.Concat(waves, s.Moving(sp.V, f...)))))
	var angles []ring.Frac
	for _, v := range variables {
		a, ok := s.tower.Angle(v)
		if s.IsSign(v) { // it has the angle π·k
			a, ok = tower.Angle{Value: s.Pi().MulPoly(k), Style: tower.Circular}, true
		}
		if !ok || a.Style != tower.Circular {
			return nil, rest
		}
		if turns, isTurn := s.OverPi(a.Value); !isTurn || !turns.IsPoly() || !s.IsLinear(turns.Num()) {
			return nil, rest
		}
		angles = append(angles, a.Value)
	}
	valuesAt := func(index ring.Poly) (values []ring.Frac) {
		for _, angle := range angles {
			angle = angle.Subst(sp.V, index.Frac())
			cosine, isExact := s.tower.ExactWave(false, angle)
			if !isExact {
				return nil
			}
			values = append(values, cosine.Add(s.tower.Wave(true, angle).MulPoly(s.Sqrt(s.Int(-1)))))
		}
		return values
	}
	beyond := func() (total, left value.Value) {
		return s.Reached("a series is taken period by period if that has at most %d terms, at multiples of pi/4 or pi/6", longestPeriod), rest
	}
	var terms value.Value
	first := valuesAt(sp.Lo.Value)
	for period := 1; first != nil && period <= longestPeriod; period++ {
		if !slices.EqualFunc(first, valuesAt(sp.Lo.Value.Plus(period)), ring.Frac.Equal) {
			continue
		}
		for j := range period {
			values := valuesAt(sp.Lo.Value.Plus(j))
			if values == nil {
				return beyond()
			}
			index := k.Mul(s.Int(period)).Add(sp.Lo.Value.Plus(j))
			terms = terms.Add(s.At(rest.Map(func(piece ring.Frac) ring.Frac {
				return s.Fold(piece.Num().Replace(variables, values).Div(s.Fold(s.Ring.Product(piece.Den()).Replace(variables, values))))
			}), sp.V, index))
		}
		return s.regrouped(terms.Collect(), sp.From(s.Int(0))), nil
	}
	return beyond()
}
