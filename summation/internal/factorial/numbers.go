package factorial

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/region"
)

// withoutLongRuns writes many consecutive factors of a finished term as gammas, so that
// (n + 1)·(n + 2)⋯(n + 50)/50! becomes binomial(n + 50, 50).
func (s *solver) withoutLongRuns(t term) term {
	if t.c.Num().Raw().TotalDegree() <= nearby || len(t.c.Num().Variables()) > 1 || slices.ContainsFunc(t.gammas, func(g gamma) bool { return !g.z.IsRational() }) {
		return t
	}
	var lines []ring.Poly
	for _, z := range t.c.Num().Irreducibles() {
		if s.IsLinear(z) && z.Lead(z.Variables()[0]).IsOne() {
			lines = append(lines, z)
		}
	}
	for _, first := range lines {
		count := 0
		for !slices.Contains(lines, first.Plus(-1)) && slices.Contains(lines, first.Plus(count)) {
			count++
		}
		if after := first.Plus(count); count > nearby && s.Feasibility(after.Plus(-1)) == region.Always && s.outside.Granted().Implies(after.Plus(-1)) {
			factorial := s.Ring.BigInt(new(big.Int).MulRange(1, int64(count))).Frac()
			return s.workedOut(t).with(gamma{z: first, exp: 1}).moved(first, 1, count).scale(factorial).
				with(gamma{z: first, exp: -1}, gamma{z: s.Int(count + 1), exp: -1})
		}
	}
	return t
}

// withShortNumbers works out the factorials of numbers in a finished term, if that makes its coefficient shorter.
func (s *solver) withShortNumbers(t term) term {
	bits := func(t term) int {
		content := t.c.Num().Raw().Content()
		return content.Num().BitLen() + content.Denom().BitLen()
	}
	const shortBits = 64
	if bits(t) <= shortBits {
		return t
	}
	if u := s.workedOut(t); bits(u) < bits(t) {
		return u
	}
	return t
}

// workedOut returns t with the factorials of numbers in its coefficient, up to the largest that terms are added for.
func (s *solver) workedOut(t term) term {
	eager := *s
	eager.largestFactorial = 10 * manyNumbers
	return eager.evaluate(t)
}
