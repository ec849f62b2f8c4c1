package properties_test

import (
	"context"
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/summation/definite"
)

// isVerified does what --verify does with a sum that is written whole. No step may find a defect.
func (c *trial) isVerified(text string) {
	ctx, cancel := context.WithTimeout(c.Context(), time.Minute)
	defer cancel()
	c.sums = append(c.sums, fmt.Sprintf("ratsum sum '%s' --verify", text))
	r, err := definite.Whole(ctx, text)
	switch {
	case errors.Is(err, fault.Unsupported):
		c.excuse(unsupported)
		return
	case errors.Is(err, fault.Pole) || errors.Is(err, fault.Diverges):
		c.excuse(noValue)
		return
	}
	c.must(err == nil, "the sum fails: %v", err)
	others, err := r.OtherCases(ctx)
	c.must(err == nil, "the other cases fail: %v", err)
	for _, gap := range others.Gaps {
		c.must(!errors.Is(gap.Err, fault.Internal), "the case %v fails: %v", gap.Conditions, gap.Err)
	}
	for i, formula := range append([]definite.Result{r}, others.Formulas...) {
		err := formula.Verify(ctx)
		c.must(err == nil || errors.Is(err, fault.Unsupported), "%v if %q is not verified: %v", formula, formula.Conditions(), err)
		if err != nil && i == 0 {
			c.excuse(unverified)
		}
	}
}

// whole returns the text of a sum with its ranges.
func whole(f string, over ...definite.Range) string {
	for _, r := range over {
		f = fmt.Sprintf("sum(%s, %s, %s, %s)", f, r.Index, r.From, r.To)
	}
	return f
}

// The check puts fractions for the symbols that an answer does not take for integers.
func TestSumsWithFractionalSymbolsAreVerified(t *testing.T) {
	fractional := []string{
		"x^ep", "x^(k+ep)", "2^(ep-k)", "(-1)^(k+ep)", "(-1)^(2*ep)", "(x*y)^(2*ep)", "y^(ep-k)", "4^ep", "sin(pi*(k+ep))", "cos(pi*ep)", "1/(k+ep)", "1/(k^2-ep^2)",
		"gamma(k+ep)", "1/gamma(k+1-ep)", "1/gamma(ep)", "gamma(1-ep)", "binomial(ep,k)", "pochhammer(ep,k)", "binomial(n,k)", "k", "(-1)^k",
	}
	check(t, shares{unsupported: 0.1, unverified: 0.1, noValue: 0.05}, func(c *trial) {
		f := c.pick("power", fractional[:8]...) + "*" + c.product(fractional, 2)
		if c.number("series", 0, 2) == 2 {
			c.isVerified(whole(f+"*"+c.pick("decay", "z^k/factorial(k)", "1/factorial(k)^2"), c.pickRange("0..inf", "1..inf")))
		} else {
			c.isVerified(whole(f, c.span("k", "0..n", "1..n", "0..4")))
		}
	})
}

func TestDoubleSumsOfSeveralTermsAreVerified(t *testing.T) {
	inner := []string{"1", "j", "1/(j+1)", "2^j", "(-1)^j", "factorial(j)", "binomial(n,j)", "binomial(i,j)", "harmonic(j)", "F(j)", "x^(j+ep)", "1/(i+j+1)", "1/factorial(j)"}
	outer := []string{"1", "i", "1/(i+1)", "2^i", "(-1)^i", "factorial(i)", "binomial(n,i)", "harmonic(i)", "F(i)", "a"}
	check(t, shares{unsupported: 0.1, unverified: 0.05, noValue: 0.05}, func(c *trial) {
		term := func() string { return c.pick("outer", outer...) + "*" + c.pick("inner", inner...) }
		j, i := c.span("j", "0..i", "0..n", "0..m", "i..n", "0..n-i"), c.span("i", "0..n", "1..n")
		f := whole(term()+c.pick("sign", "+", "-")+c.join("+", 2, term), j)
		f = fmt.Sprintf(c.pick("row", "%s", "%s", "-%s", "i*%s", "%s/(i+2)", "2^i+%s"), f)
		c.isVerified(fmt.Sprintf(c.pick("whole", "%s", "%s", "-%s", "3*%s/a", "%s+sum(k, k, 1, n)"), whole(f, i)))
	})
}
