package protocol

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ratsum/ratsum/algebra"
	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation"
)

type telescoper struct {
	summation.Telescoper
	summand expr.Expr
}

func telescope(j *job) result {
	var variables []string // the library names a repeated one
	for _, v := range slices.Concat([]string{j.In}, j.Shift) {
		if !slices.Contains(variables, v) {
			variables = append(variables, v)
		}
	}
	j.declare(variables)
	f, certify := j.summand(j.F), j.Certify == nil || *j.Certify
	options := j.options()
	options.Certificates = certify && !j.Decide || j.Verify
	t := guard.Must(summation.FindTelescoper(j.ctx, f, j.In, j.Shift, options))
	if t.AtIntegers {
		j.answerAtIntegers(t.Parameters)
	}
	if t.Exists {
		j.verify(func() error { return t.Verify(j.ctx, f) })
	}
	if j.Decide {
		t.Coefficients, t.Formulas, t.MayBeShorter = nil, nil, false
	}
	if j.Decide || !certify {
		t.Certificates = nil
	}
	return telescoper{t, f.Expr()}
}

func (t telescoper) encode(o *object) {
	o.boolean("exists", t.Exists)
	if t.Coefficients != nil {
		list(o, "telescoper", t.Coefficients, func(key string, c algebra.Poly) { o.formula(key, c.Expr()) })
	} else if t.Formulas != nil {
		list(o, "telescoper", t.Formulas, o.formula)
	}
	if t.MayBeShorter {
		o.boolean("least", false)
	}
	if t.Certificates != nil {
		o.nested("certificates", func() {
			for i, g := range t.Certificates {
				o.formula(t.Shifts[i], g)
			}
		})
	}
	o.reasons(t.Obstacle, t.Explanation, t.Parameters)
}

func (t telescoper) describe(p *page) {
	coefficients := slices.Clone(t.Formulas)
	for _, c := range t.Coefficients {
		coefficients = append(coefficients, readable(ring.Poly(c)))
	}
	switch {
	case !t.Exists:
		p.say("no telescoper: %v", t.Obstacle)
	case coefficients == nil:
		p.say("a telescoper exists")
	case t.MayBeShorter:
		p.say("telescoper of order %d, which is not proved to be the least", len(coefficients)-1)
	default:
		p.say("telescoper of order %d", len(coefficients)-1)
	}
	p.truth("exists", t.Exists)
	p.generic()
	p.noteUnused(t.summand, t.In)
	p.noteUnused(t.summand, t.Shifts...)
	if coefficients != nil {
		t.describeIdentity(p, coefficients)
	}
	p.explain(t.Explanation)
}

func (t telescoper) describeIdentity(p *page, formulas []expr.Expr) {
	var coefficients, left, right []string
	for i := range formulas {
		argument := t.In
		if i > 0 {
			argument += fmt.Sprint("+", i)
		}
		coefficients = append(coefficients, p.name(fmt.Sprint("c", i)))
		left = append(left, fmt.Sprintf("%s*f(%s)", coefficients[i], argument))
	}
	certificates := p.certificateNames(len(t.Shifts))
	for i, k := range t.Shifts {
		right = append(right, fmt.Sprintf("%v(%s)", summation.Shift(k), certificates[i]))
	}
	p.say("%s = %s", strings.Join(left, " + "), strings.Join(right, " + "))
	for i, c := range formulas {
		p.assign(coefficients[i], c)
	}
	for i, g := range t.Certificates {
		p.assign(certificates[i], g)
	}
}

// readable returns a small coefficient in its factors, and any other as it is.
func readable(c ring.Poly) expr.Expr {
	const maxTerms, maxDegree = 50, 20
	if c.IsNumber() || c.Len() > maxTerms || slices.ContainsFunc(c.Variables(), func(v int) bool { return c.Degree(v) > maxDegree }) {
		return c.Expr()
	}
	return ring.FactoredExpr(c.Factor())
}
