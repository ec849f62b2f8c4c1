package casecheck

import (
	"context"
	"encoding/json"
	"math/big"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/check/identity"
)

// A leastTelescoper is what is expected of a telescoper: the quotients of its
// coefficients by the last one, at a point modulo a prime.
type leastTelescoper struct {
	Exists  *bool
	Modulus *big.Int
	Point   map[string]json.RawMessage // integers, for a telescoper
	Monic   []*big.Int
}

func (c *check) telescope() {
	require(c.answer.Exists != nil, "the verdict is missing")
	expect("exists", *c.answer.Exists, c.Expect.Exists)
	if !*c.answer.Exists || c.Decide {
		return
	}
	require(len(c.answer.Telescoper) > 0, "the telescoper is missing")
	var coefficients, certificates []expr.Expr
	for _, text := range c.answer.Telescoper {
		coefficients = append(coefficients, c.read("a coefficient", text))
	}
	if c.Expect.Monic != nil {
		c.Expect.compare(coefficients)
	}
	if c.Certify != nil && !*c.Certify {
		return
	}
	for _, k := range c.Shift {
		certificates = append(certificates, c.read("the certificate for "+string(k), c.answer.Certificates[k]))
	}
	c.point.CheckTelescoper(c.given(c.F), string(c.In), coefficients, texts(c.Shift), certificates)
}

func (want leastTelescoper) compare(coefficients []expr.Expr) {
	order := len(coefficients) - 1
	expect("the order", order, new(len(want.Monic)-1))
	require(want.Modulus != nil, "the expected telescoper has no modulus")
	p := identity.NewPointModulo(context.Background(), want.Modulus)
	for symbol, value := range want.Point {
		var number big.Int
		decode("expected point", value, &number)
		p = p.With(symbol, p.Number(&number))
	}
	last := p.Eval(coefficients[order])
	for i, c := range coefficients {
		require(p.Div(p.Eval(c), last).Equal(p.Number(want.Monic[i])), "this is not the least telescoper")
	}
}
