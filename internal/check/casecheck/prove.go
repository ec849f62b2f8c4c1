package casecheck

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/check/numeric"
)

// A claim is what is expected of an identity.
type claim struct {
	Holds            *bool
	Covers, Excludes []map[string]*big.Rat // points that the conditions of a proof must allow, and must not
	Sides            []string              // of a false one
}

// prove checks the verdict on an identity, and its conditions or its counterexample.
func (c *check) prove() {
	require(c.answer.Holds != nil, "the verdict is missing")
	expect("holds", *c.answer.Holds, c.Expect.Holds)
	allows := func(point map[string]*big.Rat) bool {
		return !slices.ContainsFunc(c.answer.Conditions, func(condition string) bool { return !c.holds(condition, numeric.Env{Symbols: point}) })
	}
	for _, point := range c.Expect.Covers {
		require(allows(point), "the proof does not cover %v", point)
	}
	for _, point := range c.Expect.Excludes {
		require(!allows(point), "the identity is false at %v", point)
	}
	if sides, env := c.Expect.Sides, (numeric.Env{Symbols: c.answer.Counterexample}); len(sides) == 2 {
		require(c.value(sides[0], env).String() != c.value(sides[1], env).String(), "the counterexample is none")
	}
}
