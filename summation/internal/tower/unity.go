package tower

import (
	"math/big"

	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
)

// A Periodic is a polynomial in roots of unity and their k-th powers.
type Periodic struct {
	tower  *Tower
	order  int // of the root ζ of which all others are powers
	terms  []periodicTerm
	Period int
	// IsNumber says that the coefficients are rational, so that [Periodic.Vanishes] misses no zero.
	IsNumber bool
}

// A periodicTerm is coefficient·ζ^(slope·k + offset).
type periodicTerm struct {
	coefficient   ring.Poly
	slope, offset int
}

// A rotation is the angle slope·k + offset, in whole turns.
type rotation struct{ slope, offset *big.Rat }

// Periodic writes p in one root of unity, if it has a wave whose period in the integer k is
// not too long. All variables but those of such waves and of small surds go into the coefficients.
func (t *Tower) Periodic(p ring.Poly, k int) (Periodic, bool) {
	return t.periodic(p, k, func(v int, r rotation) bool { return r.slope.Sign() != 0 && !t.IsSign(v) })
}

// Components returns polynomials without roots of unity such that p is 0 if they all are. The converse holds if
// they have no algebraic numbers. It reports false unless p, which has no power in the integer k, has such an exponential.
func (t *Tower) Components(p ring.Poly, k int) (components []ring.Poly, ok bool) {
	f, ok := t.periodic(p, k, func(v int, _ rotation) bool { _, isConstant := t.Variable(v).(*Exponential); return isConstant })
	if !ok {
		return nil, false
	}
	return f.components(0), true
}

// periodic writes p in one root of unity, if one of its variables is a wanted rotation.
func (t *Tower) periodic(p ring.Poly, k int, isWanted func(v int, r rotation) bool) (Periodic, bool) {
	const highestOrder, largestSurd = 5040, 30
	var variables []int
	var rotations []rotation
	surds, order, hasWave := map[int]int{}, big.NewInt(1), false
	include := func(n *big.Int) { order.Mul(order, new(big.Int).Quo(n, new(big.Int).GCD(nil, nil, order, n))) }
	for _, v := range t.Atoms(p.Frac()) {
		r, ok := t.rotation(v, k)
		if square, isRoot := t.Variable(v).Square(); !ok && isRoot {
			if m, small := square.Small(largestSurd); small && m > 1 {
				r, ok, surds[v] = rotation{new(big.Rat), new(big.Rat)}, true, m
				include(big.NewInt(int64(4 * m)))
			}
		}
		if ok {
			variables, rotations, hasWave = append(variables, v), append(rotations, r), hasWave || isWanted(v, r)
			include(r.slope.Denom())
			include(r.offset.Denom())
		}
	}
	if !hasWave || order.Cmp(big.NewInt(highestOrder)) > 0 {
		return Periodic{}, false
	}
	f := Periodic{tower: t, order: int(order.Int64()), IsNumber: true}
	steps := func(turns *big.Rat) int {
		n := new(big.Rat).Mul(turns, new(big.Rat).SetInt(order)).Num()
		return int(n.Mod(n, order).Int64())
	}
	for _, m := range p.Frac().Monomials(variables) {
		terms := []periodicTerm{{coefficient: m.Coefficient.Num()}}
		for i, v := range variables {
			factor := []periodicTerm{{t.Int(1), steps(rotations[i].slope) * m.Exponents[i], steps(rotations[i].offset) * m.Exponents[i]}}
			if square := surds[v]; square > 0 {
				factor[0].coefficient = t.Int(square).Pow(m.Exponents[i] / 2)
				if m.Exponents[i]%2 == 1 {
					factor = f.product(factor, f.surd(square))
				}
			}
			terms = f.product(terms, factor)
		}
		f.terms, f.IsNumber = append(f.terms, terms...), f.IsNumber && m.Coefficient.Num().IsRational()
	}
	common := new(big.Int).Set(order)
	for _, x := range f.terms {
		common.GCD(nil, nil, common, big.NewInt(int64(x.slope-f.terms[0].slope)))
	}
	f.Period = f.order / int(common.Int64())
	return f, true
}

// rotation returns the angle of a variable that is a root of unity, or the k-th power of one.
func (t *Tower) rotation(v, k int) (rotation, bool) {
	var halves ring.Frac
	power, isPower := t.Variable(v).(*Power)
	switch a, isAngle := t.Angle(v); {
	case isAngle && a.Style == Circular:
		var ok bool
		if halves, ok = t.OverPi(a.Value); !ok {
			return rotation{}, false
		}
	case isPower && power.Generator == MinusOne:
		halves = power.Exponent.Frac()
	case isPower && t.Fold(power.Base().Pow(2)).Neg().IsOne() && power.Base().Equal(t.Sqrt(t.Int(-1)).Frac()):
		halves = t.Number(1, 2).MulPoly(power.Exponent)
	case t.IsImaginaryUnit(v):
		halves = t.Number(1, 2)
	default:
		return rotation{}, false
	}
	turns := halves.Mul(t.Number(1, 2))
	slope, isLinear := turns.Derivative(k).Rat()
	if !isLinear {
		return rotation{}, false
	}
	offset, isNumber := turns.Subst(k, t.Number(0, 1)).Rat()
	return rotation{slope, offset}, isNumber
}

// surd returns √m as Gauss's sum: it is (1 − i)/2 times the sum of exp(2πi·j²/4m) over 0 ≤ j < 2m.
func (f Periodic) surd(m int) []periodicTerm {
	half := f.tower.Number(1, 2).Num()
	sum := make([]periodicTerm, 2*m)
	for j := range sum {
		sum[j] = periodicTerm{coefficient: half, offset: j * j * (f.order / (4 * m))}
	}
	return f.product(sum, []periodicTerm{{f.tower.Int(1), 0, 0}, {f.tower.Int(-1), 0, f.order / 4}})
}

func (f Periodic) product(a, b []periodicTerm) (terms []periodicTerm) {
	places := map[[2]int]int{}
	for _, x := range a {
		for _, y := range b {
			z := periodicTerm{x.coefficient.Mul(y.coefficient), (x.slope + y.slope) % f.order, (x.offset + y.offset) % f.order}
			if i, ok := places[[2]int{z.slope, z.offset}]; ok {
				terms[i].coefficient = terms[i].coefficient.Add(z.coefficient)
			} else {
				places[[2]int{z.slope, z.offset}], terms = len(terms), append(terms, z)
			}
		}
	}
	return terms
}

// Vanishes proves that f is 0 at k ≥ 0.
func (f Periodic) Vanishes(k int) bool { return len(f.components(k)) == 0 }

// components returns the coefficients that keep f from being 0 at k ≥ 0. A polynomial is 0 at a primitive N-th root of unity exactly
// if xᴺ − 1 divides its product with x^(N/p) − 1 for all primes p of N, which vanishes at the other roots.
func (f Periodic) components(k int) (left []ring.Poly) {
	guard.Check(f.tower.Ctx)
	terms := make([]periodicTerm, len(f.terms))
	for i, x := range f.terms {
		terms[i] = periodicTerm{coefficient: x.coefficient, offset: x.slope*k + x.offset}
	}
	for p, rest := 2, f.order; rest > 1; p++ {
		if rest%p == 0 {
			terms = f.product(terms, []periodicTerm{{f.tower.Int(1), 0, f.order / p}, {f.tower.Int(-1), 0, 0}})
		}
		for rest%p == 0 {
			rest /= p
		}
	}
	for _, x := range terms {
		if !x.coefficient.IsZero() {
			left = append(left, x.coefficient)
		}
	}
	return left
}
