package properties_test

import (
	"fmt"
	"strings"
	"testing"
)

func TestPolynomialsClose(t *testing.T) {
	checkClasses(t, nil, func(c *trial, kind class) { c.equalsTerms(c.polynomialSum(kind)) })
}

func TestDifferencesClose(t *testing.T) {
	checkClasses(t, shares{noValue: 0.2, uncompared: 0.02, mildPole: 0.02}, func(c *trial, kind class) {
		c.equalsTerms(c.differenceSum(kind))
	})
}

func TestRationalFunctionsClose(t *testing.T) {
	check(t, shares{noValue: 0.4, uncompared: 0.02, mildPole: 0.02}, func(c *trial) {
		c.equalsTerms(c.sum(c.join("-", 2, func() string {
			return c.pick("numerator", "1", "k", "(k^3+2)", "(n-2*k)") + "/" + c.denominator(rationalDivisors, 4)
		}), c.singleRange()))
	})
}

func TestFractionsEqualTheirTerms(t *testing.T) {
	checkClasses(t, shares{open: 0.3, noValue: 0.3, uncompared: 0.02, mildPole: 0.02}, func(c *trial, kind class) {
		c.equalsTerms(c.fractionSum(kind))
	})
}

func TestSumsWithManySymbolsClose(t *testing.T) {
	checkClasses(t, shares{noValue: 0.1}, func(c *trial, kind class) {
		// With k and n, there are 2 to 14 symbols.
		all := strings.Fields("1 a b c d r s t u v w y z")[:c.number("symbols", 1, 13)]
		wide, some := strings.Join(all, "+"), strings.Join(all[c.number("first", 0, len(all)-1):], "+")
		g := fmt.Sprintf("%s/((%s+%s)^%d-%s)", c.pick("numerator", kind.factors[0], "1", "("+some+")"),
			kind.families[0][0], wide, c.number("degree", 1, 2), c.pick("constant", all[len(all)/2]+"/3", "1/2"))
		c.equalsTerms(c.sum(difference(g, "k", 1), c.span("k", "1..n", "n..2*n", "2..5")))
	})
}

func TestSumsWithLargeExponentsClose(t *testing.T) {
	checkClasses(t, nil, func(c *trial, kind class) {
		large := c.number("exponent", 8, 40)
		f := c.pick("summand",
			fmt.Sprintf("k^%d*%s", large, kind.factors[0]),
			fmt.Sprintf("(%s)^%d", kind.factors[0], large/2),
			fmt.Sprintf("%s+1/(k^%d*(k+1)^%d)", kind.factors[0], large, large/4),
			substitute(kind.factors[0], "k", fmt.Sprintf("%d*k+%d", large, 3*large)))
		c.equalsTerms(c.sum(f, c.span("k", "2..n", "3..2*n", "2..30")))
	})
}

func TestDoubleSumsEqualTheirTerms(t *testing.T) {
	checkClasses(t, shares{open: 0.3, noValue: 0.25, unsupported: 0.05, uncompared: 0.03, mildPole: 0.02}, func(c *trial, kind class) {
		c.equalsTerms(c.doubleSum(kind))
	})
}

// The certificates leave sums along the boundary, which close if the poles there are linear.
func TestSummableDoubleSumsClose(t *testing.T) {
	check(t, shares{noValue: 0.2}, func(c *trial) {
		divisors := []string{"i*j+i+j", "i+j+2", "i*j+2*j+1", "j+2", "i+2", "i*j+j+2*i"}
		g := c.pick("numerator", "1", "i", "j") + "/(" + c.pick("divisor", divisors...) + ")"
		h := c.pick("numerator", "0", "1", "i") + "/(" + c.pick("divisor", divisors...) + ")"
		f := difference(g, "i", 1) + "+" + difference(h, "j", 1)
		c.equalsTerms(c.sum(f, c.span("j", "2..m", "2..n", "2..4"), c.span("i", "2..n", "n..2*n", "2..4")))
	})
}

func TestSummableDoubleSumsEqualTheirTerms(t *testing.T) {
	check(t, shares{open: 0.02, noValue: 0.3, unsupported: 0.05, uncompared: 0.03, mildPole: 0.02}, func(c *trial) {
		divisors := []string{"i*j", "i*j+j", "i^2+j^2", "i^2+j", "i+j^2", "i+j", "j", "i"}
		g := c.pick("numerator", "1", "i", "j") + "/" + c.denominator(divisors, 1)
		h := c.pick("numerator", "0", "1", "i") + "/" + c.denominator(divisors, 1)
		c.equalsTerms(c.sum(difference(g, "i", 1)+"+"+difference(h, "j", 1), c.doubleRanges()...))
	})
}

func TestTripleSumsEqualTheirTerms(t *testing.T) {
	check(t, shares{mildPole: 0.02, open: 0.4, noValue: 0.2, unsupported: 0.2, uncompared: 0.03}, func(c *trial) {
		f := c.product([]string{"1/(k+1)", "i*k", "j^2", "1/(j+2)", "1/(i+1)", "1/(i+j+k+1)", "1/(j+k+1)", "2^k", "F(j)", "(-1)^k"}, 2)
		c.equalsTerms(c.sum(f, c.span("k", "1..j", "1..n", "j..i", "1..i"), c.span("j", "1..i", "1..n", "i..n"), c.span("i", "1..n")))
	})
}
