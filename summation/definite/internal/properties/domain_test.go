package properties_test

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/check/numeric"
	"github.com/ratsum/ratsum/summation/definite"
)

// specialValues are those of parameters at which formulas tend to divide by zero.
var specialValues = strings.Fields("0 1 -1 2 -2 -3 1/2 -1/2 1/4 sqrt(-1) (sqrt(-3)-1)/2 (sqrt(-3)+1)/2 (sqrt(5)-1)/2 sqrt(2) 1+sqrt(-1) 2/7")

// A place gives formulas, which need not be real, to symbols.
type place struct {
	*trial
	sum    sum
	values map[string]expr.Expr
}

func (p place) String() string { return fmt.Sprint(p.values) }

func (p place) with(name string, value expr.Expr) place {
	p.values = maps.Clone(p.values)
	p.values[name] = value
	return p
}

func (p place) evaluate(e expr.Expr) (numeric.Value, error) {
	return numeric.Evaluate(p.Context(), expr.Substitute(e, p.values), numeric.Env{Call: func(name string, args []*big.Rat) (*big.Rat, error) {
		return cmp.Or(p.sum.defined[name], builtIn[name]).term(args[0].Num().Int64()), nil
	}}, 3)
}

func (p place) integer(e expr.Expr) int64 {
	v, err := p.evaluate(e)
	p.must(err == nil && v.Exact != nil && v.Exact.IsInt(), "%v is no integer at %v", e, p)
	return v.Exact.Num().Int64()
}

// meets reports whether a condition is seen to hold. An infinite range is tried near its start.
func (p place) meets(condition expr.Condition) bool {
	const reach = 32
	switch c := condition.(type) {
	case expr.Comparison:
		v, err := p.evaluate(expr.NewSub(c.Left, c.Right))
		if err != nil || strings.Contains(v.String(), "I") {
			return false
		}
		signs := map[expr.Relation][]int{expr.Equal: {0}, expr.AtLeast: {0, 1}, expr.AtMost: {-1, 0}, expr.Less: {-1}, expr.Greater: {1}}
		return slices.Contains(signs[c.Relation], v.Sign())
	case expr.Residue:
		return (p.integer(c.Of)-int64(c.Remainder))%int64(c.Modulus) == 0
	case expr.NonZero:
		if len(c.Over) == 0 {
			v, err := p.evaluate(c.Expr)
			return err == nil && !v.MayBeZero()
		}
		r, from, to := c.Over[len(c.Over)-1], int64(-reach), int64(reach)
		if !isInfinite(r.From.String()) {
			from = p.integer(r.From)
		}
		if !isInfinite(r.To.String()) {
			to = p.integer(r.To)
		}
		for k := from; k <= to; k++ {
			if !p.with(r.Index, expr.NewInt(k)).meets(expr.NonZero{Expr: c.Expr, Over: c.Over[:len(c.Over)-1]}) {
				return false
			}
		}
		return true
	}
	return false
}

// hasValue fails the case if a part of an answer is at a pole, or cannot be told from one.
func (p place) hasValue(what string, e expr.Expr) {
	_, err := p.evaluate(e)
	p.must(err == nil || errors.Is(err, fault.Unsupported), "the conditions hold at %v, but %s %v has no value: %v", p, what, e, err)
}

// hasValues tries all parts of a formula where its conditions hold, and reports whether they do.
func (p place) hasValues(formula definite.Result) bool {
	if slices.ContainsFunc(formula.Branch().Conditions, func(c expr.Condition) bool { return !p.meets(c) }) {
		return false
	}
	p.sums = append(p.sums, fmt.Sprintf("# the case %q", formula.Conditions()))
	defer func() { p.sums = p.sums[:len(p.sums)-1] }()
	if formula.Closed() || !p.sum.isSeries() {
		p.hasValue("the formula", formula.Expr())
	}
	if r, ok := formula.Recurrence(); ok && p.integer(expr.NewSymbol(r.In)) >= int64(r.From) {
		for _, initial := range r.Initial {
			p.hasValue("the initial value", initial)
		}
		p.hasValue("the right side", r.Right)
	}
	return true
}

// isDefined checks that everything in an answer has a value wherever its conditions hold.
func (c *trial) isDefined(s sum) {
	a := c.solve(s)
	if code := fault.CodeOf(a.err); a.err != nil {
		c.must(code == fault.Pole || code == fault.Diverges || code == fault.Unsupported, "the sum fails")
		c.excuse(map[bool]excuse{true: unsupported, false: noValue}[code == fault.Unsupported])
		return
	}
	others, err := a.OtherCases(c.Context())
	c.must(err == nil, "the other cases fail: %v", err)
	tried := false
	for i := range 2 * len(specialValues) {
		p := place{c, s, map[string]expr.Expr{}}
		for j, name := range a.Integers() {
			p.values[name] = expr.NewInt([]int64{3, 0, -1, 1, 4, 2, -2}[(i+j*(i/3))%7])
		}
		for j, name := range a.Parameters() {
			p.values[name] = parse(specialValues[(i+j*(i/len(specialValues))*5)%len(specialValues)])
		}
		for _, formula := range append([]definite.Result{a.Result}, others.Formulas...) {
			tried = p.hasValues(formula) && !formula.IsEmptySum() || tried
		}
	}
	if !tried {
		c.excuse(uncompared)
	}
}

func TestAnswersHaveValuesWhereTheirConditionsHold(t *testing.T) {
	checkClasses(t, shares{noValue: 0.25, unsupported: 0.03, uncompared: 0.15}, func(c *trial, kind class) {
		c.isDefined(c.anySum(kind).times(c.pick("factor", "1", "1", "1", "a", "harmonic(n)", "1/(n+1)")))
	})
}

func TestRecurrencesHaveValuesWhereTheirConditionsHold(t *testing.T) {
	check(t, shares{noValue: 0.25, unsupported: 0.05, uncompared: 0.05}, func(c *trial) { c.isDefined(c.binomialSum("a")) })
}

func TestWavesHaveValuesWhereTheirConditionsHold(t *testing.T) {
	check(t, shares{uncompared: 0.05}, func(c *trial) {
		wave := c.pick("wave", "cos(pi*k/2)", "sin(pi*k/3)", "cos(2*pi*k/3)", "sin(pi*k/4)", "F(k)", "cos(pi*k*y)", "(-1)^k", "harmonic(k)")
		f := wave + "*" + c.pick("power", "x^k", "x^(2*k)", "x^(k/2)", "x^(n-k)", "(1+x)^k") + "*" + c.pick("weight", "1", "k", "binomial(n,k)")
		c.isDefined(c.sum(f, c.pickRange("0..n", "1..2*n")))
	})
}
