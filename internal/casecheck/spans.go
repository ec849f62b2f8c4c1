package casecheck

import (
	"encoding/json"
	"math/big"
)

// equivalent compares a dispersion or spread set with the expected one, and
// reports whether it has any members.
func (c *check) equivalent() bool {
	got, want := c.answer.span, c.Expect.span
	require(got.Equivalent != nil, "the verdict is missing")
	expect("equivalent", *got.Equivalent, want.Equivalent)
	same := func(what string, got, want json.RawMessage) {
		require(want == nil || canonical(got) == canonical(want), "the %s is %s, not %s", what, canonical(got), want)
	}
	same("offset", got.Offset, want.Offset)
	same("basis", got.Basis, want.Basis)
	same("period", got.Period, want.Period)
	return *got.Equivalent
}

func (c *check) dispersion() {
	if !c.equivalent() {
		return
	}
	var offset []*big.Int
	var basis [][]*big.Int
	decode("offset", c.answer.Offset, &offset)
	decode("basis", c.answer.Basis, &basis)
	translate := func(p point, by []*big.Int) point {
		require(len(by) == len(c.Shift), "the vector %v has the wrong length", by)
		for i, v := range c.Shift {
			p = p.shifted(v, by[i])
		}
		return p
	}
	want, q, moved := c.point.eval(c.given(c.P)), c.given(c.Q), translate(c.point, offset)
	require(moved.eval(q).equal(want), "the offset does not take q to p")
	for _, row := range basis {
		require(translate(moved, row).eval(q).equal(want), "the basis vector %v moves q", row)
	}
}

func (c *check) spread() {
	if !c.equivalent() {
		return
	}
	var offset, period big.Int
	decode("offset", c.answer.Offset, &offset)
	decode("period", c.answer.Period, &period)
	sigma, p, q := c.sigma(), c.given(c.P), c.given(c.Q)
	for _, k := range []*big.Int{&offset, new(big.Int).Add(&offset, &period)} {
		if k.CmpAbs(shortSum) > 0 {
			continue // too far to walk
		}
		moved, fixed, steps := p, q, k.Int64()
		if steps < 0 {
			moved, fixed, steps = q, p, -steps
		}
		image := func(at point) dual {
			for range steps {
				at = sigma(at)
			}
			return at.eval(moved)
		}
		require(c.point.proportional(image, function(fixed), c.mapped()), "%v steps of the map do not take p to q", k)
	}
}
