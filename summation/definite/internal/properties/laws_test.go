package properties_test

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"pgregory.net/rapid"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/summation/definite"
)

// lawCount is the number of points at which a law is tried.
const lawCount = 10

var lawShares = shares{noValue: 0.3, unsupported: 0.03, open: 0.3, uncompared: 0.1}

// verdict returns "closed", "open" or the code of the error.
func (a answer) verdict() string {
	switch {
	case a.err != nil:
		return string(fault.CodeOf(a.err))
	case a.Closed():
		return "closed"
	}
	return "open"
}

// comparable reports whether all the answers can be evaluated. Other properties
// judge whether an error is right.
func (c *trial) comparable(answers ...answer) bool {
	for _, a := range answers {
		switch code := fault.CodeOf(a.err); {
		case a.err == nil && a.Closed():
			continue
		case a.err == nil:
			if c.excuse(open); !a.sum.isSeries() {
				continue
			}
		case code == fault.Unsupported:
			c.excuse(unsupported)
		default:
			c.must(code == fault.Pole || code == fault.Diverges || code == fault.Invalid, "the sum fails")
			c.excuse(noValue)
		}
		return false
	}
	return true
}

// agree holds an answer against what a law expects, where both have a value.
func (c *trial) agree(a answer, tried []definite.Point, expected func(definite.Point) *big.Rat) {
	compared := 0
	for _, p := range tried {
		if compared == enoughPoints && a.sum.isSeries() {
			return
		}
		want := expected(p)
		if want == nil {
			continue
		}
		if got, _ := c.value(a, p); got != nil {
			c.must(near(want, got, digits-10), "the law gives %s %s, but the formula %s", want.FloatString(digits), at(p), got.FloatString(digits))
			compared++
		}
	}
	if compared == 0 {
		c.excuse(uncompared)
	}
}

// isMultiple checks that b is a times a factor, and has the same verdict.
func (c *trial) isMultiple(b, a answer, factor string) {
	c.must(a.verdict() == b.verdict(), "one sum is %s, and the other %s", a.verdict(), b.verdict())
	if !c.comparable(a, b) {
		return
	}
	constant := sum{summand: factor}.terms()
	c.agree(b, points(lawCount, a.sum, b.sum), func(p definite.Point) *big.Rat {
		value, _ := c.value(a, p)
		if scale, kind := constant.term(p); value != nil && kind == regular {
			return new(big.Rat).Mul(scale, value)
		}
		return nil
	})
}

func TestConstantFactorsComeOut(t *testing.T) {
	constants := []string{"2^m", "F(m)", "q^m", "c", "-3", "2/7", "(-1)^m", "2^n", "(c+1)/(c-2)", "1/(2^m+1)", "F(m+1)/L(m)", "c/(1-q^m)", "m", "a"}
	checkClasses(t, lawShares, func(c *trial, kind class) {
		factor, s := c.product(constants, 2), c.anySum(kind)
		c.isMultiple(c.solve(s.times(factor)), c.solve(s), factor)
	})
}

// changeIndex returns the sum with a formula for its i-th index, which then has a new range.
func (s sum) changeIndex(i int, formula string, next definite.Range) sum {
	index := s.over[i].Index
	s.summand, s.over = substitute(s.summand, index, formula), slices.Clone(s.over)
	for j, r := range s.over[:i] {
		s.over[j].From, s.over[j].To = substitute(r.From, index, formula), substitute(r.To, index, formula)
	}
	s.over[i] = next
	return s
}

func TestRenamingAnIndexChangesNothing(t *testing.T) {
	checkClasses(t, lawShares, func(c *trial, kind class) {
		s := c.anySum(kind)
		// These names sort before and after the others, and are those that formulas use for their own indices.
		integers, parameters := s.symbols()
		name := c.pick("name", without([]string{"a", "z", "t", "U", "x", "l", "k1", "m"}, append(integers, parameters...))...)
		i := c.number("range", 0, len(s.over)-1)
		c.isMultiple(c.solve(s.changeIndex(i, name, definite.Over(name, s.over[i].From, s.over[i].To))), c.solve(s), "1")
	})
}

func plus(bound, offset string) string {
	if isInfinite(bound) {
		return bound
	}
	return fmt.Sprintf("%s+(%s)", bound, offset)
}

func TestTranslatingAnIndexChangesNoValue(t *testing.T) {
	checkClasses(t, lawShares, func(c *trial, kind class) {
		offset, s := c.pick("offset", "1", "-1", "2", "h", "-5", "7", "1-h"), c.anySum(kind)
		i := c.number("range", 0, len(s.over)-1)
		r := s.over[i]
		if isInfinite(r.From) && isInfinite(r.To) {
			// In no bound, h would be a parameter and not an integer.
			offset = substitute(offset, "h", "3")
		}
		moved := s.changeIndex(i, fmt.Sprintf("%s-(%s)", r.Index, offset), definite.Over(r.Index, plus(r.From, offset), plus(r.To, offset)))
		a, b := c.solve(s), c.solve(moved)
		c.must((a.err == nil) == (b.err == nil), "one sum is %s, and the other %s", a.verdict(), b.verdict())
		if c.comparable(a, b) {
			c.agree(b, points(lawCount, s, moved), func(p definite.Point) *big.Rat { value, _ := c.value(a, p); return value })
		}
	})
}

func TestSplittingARangeAddsUp(t *testing.T) {
	checkClasses(t, shares{noValue: 0.3, unsupported: 0.05, open: 0.3, uncompared: 0.15}, func(c *trial, kind class) {
		s := c.anySum(kind)
		outer := len(s.over) - 1
		middle := c.pick("middle", "h", plus(s.over[outer].From, "1"), plus(s.over[outer].To, "-2"))
		if isInfinite(middle) {
			middle = "h"
		}
		lower, upper := s, s
		lower.over, upper.over = slices.Clone(s.over), slices.Clone(s.over)
		lower.over[outer].To, upper.over[outer].From = middle, plus(middle, "1")
		whole, first, second := c.solve(s), c.solve(lower), c.solve(upper)
		if !c.comparable(whole, first, second) {
			return
		}
		t, split := s.terms(), parse(middle)
		c.agree(whole, points(2*lawCount, lower, upper), func(p definite.Point) *big.Rat {
			if from, to := t.ends(outer, p, poleReach); integer(split, p) < from-1 || integer(split, p) > to {
				return nil
			}
			x, _ := c.value(first, p)
			if y, _ := c.value(second, p); x != nil && y != nil {
				return new(big.Rat).Add(x, y)
			}
			return nil
		})
	})
}

// cancelling lists fractions in k, each with what it is in lowest terms.
var cancelling = [][2]string{
	{"(k^2-1)/(k-1)", "k+1"}, {"F(k)/F(k)", "1"}, {"(4^k-1)/(2^k-1)", "2^k+1"}, {"(k^2-9)/(k-3)", "k+3"},
	{"(k^2-n^2)/(k-n)", "k+n"}, {"(F(k-3)^2+F(k-3))/F(k-3)", "F(k-3)+1"}, {"(4^k-64)/(2^k-8)", "2^k+8"},
	{"(q^(2*k)-1)/(q^k-1)", "q^k+1"}, {"k/(k-4)-4/(k-4)", "1"},
}

func TestWhatCancelsIsNoPole(t *testing.T) {
	checkClasses(t, lawShares, func(c *trial, kind class) {
		pair, s := rapid.SampledFrom(cancelling).Draw(c.T, "fraction"), c.anySum(kind)
		index := s.over[c.number("range", 0, len(s.over)-1)].Index
		c.isMultiple(c.solve(s.times(substitute(pair[0], "k", index))), c.solve(s.times(substitute(pair[1], "k", index))), "1")
	})
}

// The engine and the added-up terms have the same rule for a singularity that cancels.
func TestRuleForSingularities(t *testing.T) {
	for f, want := range map[string]regularity{
		"(k^2-1)/(k-1)": removable, "2^m*(k^2-1)/(k-1)": removable, "F(k)/F(k)": removable, "(4^k-1)/(2^k-1)": removable,
		"F(2*k)/F(k)": singular, "(2^k-1)/k": singular, "F(k)/k": singular, "(3^k-1)/(2^k-1)": singular,
	} {
		s := sum{summand: f, over: []definite.Range{definite.Over("k", "0", "n")}}
		assert.Equal(t, want, s.terms().worst(widePoints(s)[0], 0), f)
		if _, err := definite.Sum(t.Context(), f, s.over...); want == singular {
			assert.ErrorIs(t, err, fault.Pole, s)
		} else {
			assert.NoError(t, err, s)
		}
	}
}
