package protocol

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/summation/definite"
)

type proof struct {
	definite.Proof
	sampled
}

func prove(j *job) result {
	j.declare(nil)
	p := proof{Proof: guard.Must(definite.Options{Ring: j.ring, Definitions: j.Define, Explain: j.Explain}.Prove(j.ctx, string(j.F)))}
	j.symbols, j.integers = p.Parameters(), p.Integers()
	p.sampled = j.sample(func() error { return p.Verify(j.ctx) })
	return p
}

// sampled is the outcome of a check at sample points, which is reported in its own words.
type sampled struct {
	verified  bool
	unchecked error // why it was not, if that was asked for
}

// sample runs such a check, if the settings ask for that.
func (j *job) sample(check func() error) (s sampled) {
	if !j.Verify {
		return s
	} else if s.unchecked = check(); !errors.Is(s.unchecked, fault.Unsupported) {
		j.verify(func() error { return s.unchecked })
		s.verified, j.verified = true, false
	}
	return s
}

func (s sampled) encodeCheck(o *object) {
	if s.verified || s.unchecked != nil {
		o.boolean("verified", s.verified)
	}
}

func (s sampled) describeCheck(p *page, what string) {
	if s.verified {
		p.say("verified against %s taken term by term, at sample points", what)
	} else if s.unchecked != nil {
		p.say("not verified: %v", s.unchecked)
	}
}

func (p proof) encode(o *object) {
	if o.boolean("holds", p.Holds); p.Holds {
		list(o, "conditions", p.Conditions(), func(key string, c expr.Condition) { o.text(key, c.String()) })
	} else {
		o.nested("counterexample", func() {
			for _, name := range slices.Sorted(maps.Keys(p.Counterexample)) {
				o.text(name, p.Counterexample[name].RatString())
			}
		})
		o.names("sides", []string{p.Left.String(), p.Right.String()})
	}
	o.names("integers", p.Integers())
	if lines := p.Explanation(); lines != nil {
		o.names("explanation", lines)
	}
	p.encodeCheck(o)
}

func (p proof) describe(page *page) {
	page.say("%t", p.Holds)
	page.truth("holds", p.Holds)
	if p.Holds {
		for i, condition := range append(p.Conditions(), p.IntegerConditions()...) {
			page.say("%s %v", []string{"if", "and"}[min(i, 1)], condition)
		}
	} else {
		var places []string
		for _, name := range slices.Sorted(maps.Keys(p.Counterexample)) {
			places = append(places, fmt.Sprintf("%s = %s", name, p.Counterexample[name].RatString()))
		}
		at := ""
		if places != nil {
			at = "at " + strings.Join(places, ", ") + " "
		}
		page.say("%sthe left side is %v, and the right side is %v", at, p.Left, p.Right)
	}
	p.describeCheck(page, "sums")
	page.explain(p.Explanation())
}
