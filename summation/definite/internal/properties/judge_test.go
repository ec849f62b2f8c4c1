package properties_test

import (
	"math/big"
	"slices"
	"strings"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/summation/definite"
)

const (
	digits       = 30 // to which values must agree that are not both exact
	triedCount   = 20 // of the points at which a finite sum is compared
	enoughPoints = 2  // at which a series is compared
	poleReach    = 64 // how far along an infinite range a pole is sought
)

// value returns the formula's value, or nil where its conditions fail. One that
// the engine leaves unchecked is taken to fail if there is a pole.
func (c *trial) value(a answer, p definite.Point) (value *big.Rat, exact bool) {
	integers, _ := a.sum.symbols()
	own := definite.Point{}
	for _, name := range append(integers, a.Parameters()...) {
		own[name] = p[name]
	}
	holds, err := a.Holds(c.Context(), own)
	c.must(err == nil, "the conditions cannot be tested %s: %v", at(own), err)
	if !holds {
		return nil, false
	}
	v, err := a.Eval(c.Context(), own, digits+5)
	c.must(err == nil, "the conditions hold %s, but there is no value: %v", at(own), err)
	if len(v.Unchecked) > 0 && a.sum.terms().worst(own, poleReach) == singular {
		return nil, false
	}
	if v.Exact != nil {
		return v.Exact, true
	}
	value, ok := new(big.Rat).SetString(strings.Fields(v.String())[0])
	c.must(ok, "the value %s is %v", at(own), v)
	return value, false
}

// hasFormula reports whether there is one. An error must be borne out by the terms.
func (c *trial) hasFormula(a answer) bool {
	if a.err == nil {
		return true
	}
	t := a.sum.terms()
	switch fault.CodeOf(a.err) {
	case fault.Unsupported:
		c.excuse(unsupported)
		return false
	case fault.Pole:
		c.meetPole(t)
	case fault.Diverges:
		c.must(slices.ContainsFunc(widePoints(a.sum), t.diverges), "the terms say that the series converges")
	case fault.Invalid:
		p := widePoints(a.sum)[0]
		for k := range int64(4) {
			for i, r := range t.over {
				p = with(p, r.Index, 37+k+int64(22*i))
			}
			_, kind := t.term(p)
			c.must(kind != regular, "the summand is defined %s", at(p))
		}
	default:
		c.must(false, "the sum fails")
	}
	c.excuse(noValue)
	return false
}

func (c *trial) meetPole(t terms) {
	worst := regular
	for _, p := range widePoints(t.sum) {
		if worst = max(worst, t.worst(p, poleReach)); worst == singular {
			return
		}
	}
	c.must(worst == removable, "there is no pole in the range")
	// So it is with i*j^2/(i^2+j^2) at the origin.
	c.excuse(mildPole)
}

// equalsTerms holds a finite sum against its added-up terms.
func (c *trial) equalsTerms(s sum) {
	a := c.solve(s)
	if !c.hasFormula(a) {
		return
	}
	if !a.Closed() {
		c.excuse(open)
	}
	t, compared, empty := s.terms(), false, true
	compare := func(p definite.Point) {
		empty = empty && t.isEmpty(p)
		got, exact := c.value(a, p)
		if got == nil {
			return
		}
		want, count, worst := t.add(p)
		c.must(worst != singular, "the conditions allow a pole %s", at(p))
		if got.Cmp(want) != 0 && (exact && worst == regular || !near(want, got, digits)) {
			c.must(false, "the terms add up to %s %s, but the formula gives %s", want.FloatString(digits), at(p), got.FloatString(digits))
		}
		compared = compared || count > 0
	}
	for _, p := range points(triedCount, s) {
		compare(p)
	}
	for _, p := range widePoints(s) {
		if !compared {
			compare(p)
		}
	}
	if !compared && !empty {
		c.excuse(uncompared)
	}
}
