package casecheck

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
)

// verdict checks "summable" and reports whether the answer has more to check.
func (c *check) verdict() bool {
	require(c.answer.Summable != nil, "the verdict is missing")
	expect("summable", *c.answer.Summable, c.Expect.Summable)
	if c.Decide {
		return false
	}
	require(*c.answer.Summable == (c.answer.Remainder == "0"), "the remainder contradicts the verdict")
	return true
}

// balances checks that the summand is the telescoped part plus the remainder.
func (c *check) balances(telescoped dual) {
	p := c.point
	remainder := p.eval(c.read("the remainder", c.answer.Remainder))
	require(*c.answer.Summable || remainder.value.Sign() != 0, "the remainder is 0 in disguise")
	require(p.add(telescoped, remainder).equal(p.eval(c.given(cmp.Or(c.Expect.F, c.F)))), "the answer does not add up to f")
}

func (c *check) reduce() {
	if !c.verdict() {
		return
	}
	certificate := func(v name) expr.Expr { return c.read("the certificate for "+string(v), c.answer.Certificates[v]) }
	p := c.point
	total, unit := p.small(0), p.small(1)
	for _, v := range c.Shift {
		total = p.add(total, p.difference(certificate(v), unit, p.shifted(v, one)))
	}
	for _, v := range slices.Sorted(maps.Keys(c.QShift)) {
		scaled := p.with(v, p.mul(p.eval(c.given(c.QShift[v])), p.get(v)))
		total = p.add(total, p.difference(certificate(v), unit, scaled))
	}
	for _, v := range c.Diff {
		total = p.add(total, p.derivative(certificate(v), v))
	}
	c.balances(total)
}

// sigma returns the request's map as a function of points.
func (c *check) sigma() func(point) point {
	variables := c.mapped()
	var images []expr.Expr
	for _, v := range variables {
		images = append(images, c.given(c.Map[v]))
	}
	return func(p point) point {
		q := p
		for i, v := range variables {
			q = q.with(v, p.eval(images[i]))
		}
		return q
	}
}

func (c *check) multiplier() dual { return c.point.eval(c.given(cmp.Or(c.C, "1"))) }

func (c *check) solve() {
	if c.verdict() {
		c.balances(c.point.difference(c.read("the solution", c.answer.Solution), c.multiplier(), c.sigma()(c.point)))
	}
}

func (c *check) constants() {
	p, q := c.point, c.sigma()(c.point)
	expect("the number of constants", len(c.answer.Constants), c.Expect.Rank)
	var constants []expr.Expr
	for i, text := range c.answer.Constants {
		g := c.read("a constant", text)
		require(p.eval(g).equal(q.eval(g)), "the map moves constant %d", i+1)
		constants = append(constants, g)
	}
	require(p.independent(constants, c.mapped()), "the constants are algebraically dependent")

	h := c.read("the homogeneous solution", c.answer.Homogeneous)
	exists := p.eval(h).value.Sign() != 0
	require(exists || c.answer.Homogeneous == "0", "the homogeneous solution is 0 in disguise")
	expect("the existence of a homogeneous solution", exists, c.Expect.Homogeneous)
	require(p.difference(h, c.multiplier(), q).value.Sign() == 0, "the homogeneous solution is none")
}

func (c *check) gosper() {
	step, ok := new(big.Int).SetString(cmp.Or(c.Step.String(), "1"), 10)
	require(ok, "the step %s is no integer", c.Step)
	p, shell := c.point, c.read("c", c.answer.C)
	kernel := p.div(p.eval(c.read("a", c.answer.A)), p.eval(c.read("b", c.answer.B)))
	product := p.mul(kernel, p.div(p.shifted(c.Var, step).eval(shell), p.eval(shell)))
	require(product.equal(p.eval(c.given(c.F))), "a, b and c do not multiply to f")
	if c.Expect.C != "" {
		require(p.proportional(function(shell), function(c.given(c.Expect.C)), []name{c.Var}), "c is not the least one")
	}
}

// wz checks that component i of the form is Δᵢ(exact) plus, for each type t,
// Δᵢ of R(t·x), where R is a formal antidifference of r.
func (c *check) wz() {
	require(len(c.Form) == len(c.Vars), "the form does not have one component for each variable")
	p, exact := c.point, c.read("the exact part", c.answer.Exact)
	var components []dual
	for _, v := range c.Vars {
		components = append(components, p.difference(exact, p.small(1), p.shifted(v, one)))
	}
	var types [][]int
	for _, u := range c.answer.Uniform {
		require(len(u.Type) == len(c.Vars), "the type %v has the wrong length", u.Type)
		types = append(types, u.Type)
		r, z := c.read("a uniform part", u.R), p.small(0)
		for i, v := range c.Vars {
			z = p.add(z, p.mul(p.small(u.Type[i]), p.get(v)))
		}
		at := func(k int) dual { return p.with(name(c.answer.Variable), p.add(z, p.small(k))).eval(r) }
		for i, step := range u.Type {
			for k := 0; k < step; k++ {
				components[i] = p.add(components[i], at(k))
			}
			for k := step; k < 0; k++ {
				components[i] = p.sub(components[i], at(k))
			}
		}
	}
	for i, f := range c.Form {
		require(components[i].equal(p.eval(c.given(f))), "the component for %s is not reproduced", c.Vars[i])
	}
	if c.Expect.Types != nil {
		want := lines(c.Expect.Types)
		expect("the list of types", lines(types), &want)
	}
}

// lines returns the same text for lists of types that differ in order and signs.
func lines(types [][]int) string {
	var sorted [][]int
	for _, t := range types {
		opposite := make([]int, len(t))
		for i, n := range t {
			opposite[i] = -n
		}
		sorted = append(sorted, slices.MaxFunc([][]int{t, opposite}, slices.Compare))
	}
	slices.SortFunc(sorted, slices.Compare)
	return fmt.Sprint(sorted)
}
