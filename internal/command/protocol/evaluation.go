package protocol

import (
	"fmt"
	"strings"

	"github.com/ratsum/ratsum/summation/definite"
)

// An evaluation is the value of a formula at a point.
type evaluation struct {
	value   *definite.Value // if one was asked for
	decimal bool            // whether digits were asked for
}

func (c evaluation) encodeValue(o *object) {
	if c.value != nil {
		o.text("value", c.value.String())
		o.boolean("exact", c.value.Exact != nil)
		if c.decimal && c.value.Exact != nil {
			o.text("decimal", c.value.Decimal())
		}
		if len(c.value.Unchecked) > 0 {
			o.names("unchecked", c.value.Unchecked)
		}
	}
}

// valueText puts the decimal first if digits were asked for, and then a fraction that fits on the line.
func (c evaluation) valueText() string {
	const longest = 40
	exact, decimal := c.value.String(), c.value.Decimal()
	switch {
	case !c.decimal:
		return exact
	case exact == decimal || len(exact) > longest:
		return decimal
	}
	return fmt.Sprintf("%s (exactly %s)", decimal, exact)
}

func (c evaluation) describeValue(p *page) {
	if c.value != nil {
		var places []string
		for _, b := range p.job.At {
			places = append(places, fmt.Sprintf("%s = %s", b.Name, strings.TrimSpace(string(b.Value))))
		}
		if places == nil {
			p.say("value: %s", c.valueText())
		} else {
			p.say("at %s: %s", strings.Join(places, ", "), c.valueText())
		}
		for _, condition := range c.value.Unchecked {
			p.say("this assumes %s, which was not checked there", condition)
		}
	}
}
