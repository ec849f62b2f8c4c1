package cli_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestASumMayBePosedInSeveralWays(t *testing.T) {
	for _, args := range []string{"-1/k^2 k=1..inf", "k=1..oo -1/k^2", "k=-∞..-1", "- k=1...infinity", "-1/k^2 {k,1,Infinity}", "(k,1,oo)"} {
		_, stdout, stderr := call("-1/k^2\n", append([]string{"sum"}, strings.Fields(args)...)...)
		assert.Equal(t, "-pi^2/6\n", stdout, "%s: %s", args, stderr)
	}
	_, stdout, _ := call("", "sum", "1/j", "j=1..i, i=1..n", "--at", "n=3", "--verify", "--format", "json")
	assert.JSONEq(t, `{"id":null,"closed_form":"(n + 1)*harmonic(n) - n","conditions":["n >= 0"],"closed":true,"integers":["n"],
		"other_cases":[{"closed_form":"0","conditions":["n <= 0"],"verified":true}],"value":"13/3","exact":true,"verified":true,"parameters":[]}`, stdout)
}

func TestASumMayBeWholeOrIndefinite(t *testing.T) {
	for _, args := range [][]string{{"sum(2*j, j=0..k-1)"}, {`S_k = \sum_{0 \le j < k} 2j`}, {}, {"-"}, {"2*k", "k"}, {"Sum[2 k, k]"}} {
		_, stdout, stderr := call("Sum[2 j, {j, 0, k - 1}]\n", append([]string{"sum"}, args...)...)
		assert.Contains(t, stdout, "k*(k - 1)\n", "%s: %s", args, stderr)
	}
}

func TestAnOpenAnswerMayBePastedBackWhole(t *testing.T) {
	for _, args := range []string{"x^k/k k=1..n", "x^k/(k+a) k=1..n", "1/(i^2+j^3) j=1..i i=1..n"} {
		at := "--at=n=3"
		for _, name := range []string{"x", "a"} {
			if strings.Contains(args, name) {
				at += "," + name + "=2"
			}
		}
		value := func(args ...string) string {
			status, stdout, stderr := call("", append([]string{"sum", at, "--digits=15"}, args...)...)
			assert.Zero(t, status, "%s: %s", args, stderr)
			_, value, _ := strings.Cut(stdout, "\nat ")
			return value
		}
		want := value(strings.Fields(args)...)
		for _, format := range []string{"text", "latex", "sympy", "maple", "mathematica"} {
			_, page, _ := call("", strings.Fields("sum "+args+" --format "+format)...)
			assert.Equal(t, want, value(page), page)
		}
	}
}

func TestAnOpenAnswerNamesTheParametersThatWouldBeMisread(t *testing.T) {
	for args, isMisread := range map[string]bool{
		"H_a^k/k": true, "C_n^k/k --format latex": true, "H_a^k/k --format latex": false,
		"e^k/k": false, "e^k/k --format maple": false, "e*x^k/k --format latex": false, "catalan^k/k": false,
		"e^k/k --format sympy": false, "e^k": false, "x1^k/k --format latex": false, "E^k/k --format mathematica": false,
	} {
		_, stdout, stderr := call("", strings.Fields("sum k=0..n "+strings.Replace(args, "/k", "/(k+1)", 1))...)
		assert.Equal(t, isMisread, strings.Contains(stdout, "rename the parameter"), "%s: %s%s", args, stdout, stderr)
	}
}

func TestMathematicasOwnSequencesKeepTheirNames(t *testing.T) {
	_, stdout, _ := call("", "sum", "Fibonacci[k]", "{k, 1, n}", "--format", "mathematica")
	assert.Contains(t, stdout, "Fibonacci[n + 2] - 1\n")
}

func TestADefinedSequenceIsNotMathematicasOwn(t *testing.T) {
	for _, name := range []string{"Fibonacci", "LucasL"} {
		for _, summand := range []string{"S(k)", "S(k)/k"} { // closed and open
			named := strings.NewReplacer("S", name).Replace
			status, stdout, stderr := call("", "sum", named(summand), "k=1..n", "--format", "mathematica",
				"--define", named("S(n+2)=2*S(n+1)+S(n), S(0)=0, S(1)=1"))
			assert.Zero(t, status, stderr)
			assert.Contains(t, stdout, name+"$[")
			assert.NotContains(t, stdout, name+"[")
		}
	}
}

func TestAWrongSumSaysWhy(t *testing.T) {
	for _, c := range []struct {
		args   string
		status int
		cause  string
	}{
		{"1/k", 2, "give a range"},
		{"sum(1/k,k=1)", 1, "upper bound"},
		{"min(k) k=1..n", 1, "two arguments"},
		{"1/k k=1", 2, "k=1..n"},
		{"1/k k=0..n", 1, "at k = 0"},
		{"1/k k=m..n --at m=-3,n=2", 1, "a pole"},
		{"1/k k=1..n --at n=1,n=2", 1, "two values"},
		{"x^k k=1..n --at x=y", 1, "must be a number"},
		{"x^k k=1..n --at x=2,n=sqrt(2)", 1, "must be an integer"},
		{"1/k k=1..9 --digits 0", 1, "positive"},
	} {
		status, _, stderr := call("", append([]string{"sum"}, strings.Fields(c.args)...)...)
		assert.Equal(t, c.status, status, c.args)
		assert.Contains(t, stderr, c.cause, c.args)
	}
}

func TestEveryFormatSaysWhichSymbolsAreIntegers(t *testing.T) {
	for format, want := range map[string][2]string{
		"text":        {"and m is an integer", "and m is an integer"},
		"latex":       {`m \in \mathbb{Z}`, `m \in \mathbb{Z}`},
		"sympy":       {"# and m is an integer", "Contains(m, S.Integers)"},
		"maple":       {"# and m is an integer", "m::integer"},
		"mathematica": {"(* and m is an integer *)", "Element[m, Integers]"},
		"json":        {`"integers":["m","n"]`, "m is an integer"},
	} {
		args := []string{"sum", "x^(k+a)/(k+m)!", "k=1..n", "--format", format}
		for i, args := range [][]string{args, append(args, "--piecewise")} {
			_, stdout, stderr := call("", args...)
			assert.Contains(t, stdout, want[i], stderr)
			assert.NotContains(t, stdout, strings.Replace(want[i], "m", "a", 1))
		}
	}
}

func TestALimitDoesNotReadAsAVerdict(t *testing.T) {
	status, page, _ := call("", "sum", "binomial(n,k)^3*F(k+m)", "k=0..n")
	assert.Zero(t, status)
	assert.Contains(t, page, "the search reached a limit")
	assert.NotContains(t, page, "no closed form")
	_, again, stderr := call("", "sum", page, "--format", "json")
	assert.Contains(t, again, `"closed":false,"limits":["the orders of the telescoper`, stderr)
}

func TestATableHasARowForEachPoint(t *testing.T) {
	_, stdout, _ := call("", "sum", "1/(k-a)", "k=1..n", "--at", "n=1..2,a=2", "--format", "json")
	assert.Contains(t, stdout, `"table":[{"at":{"n":"1"},"value":"-1","exact":true},{"at":{"n":"2"},"code":"pole","message":"`)
	_, stdout, _ = call("", "rsolve", "a(n+1)=x*a(n)+1, a(0)=0", "--at", "n=1..2,x=e", "--digits", "4")
	assert.Contains(t, stdout, "at x = e:\nn  value\n1  1.000\n2  3.718\n")
	for at, why := range map[string]string{"n=3..1": "must rise", "n=0..1/2": "must rise", "n=0..10^9": "at most 10000 rows"} {
		_, _, stderr := call("", "sum", "k", "k=1..n", "--at", at)
		assert.Contains(t, stderr, why)
	}
}

func TestDigitsComeBeforeALongFraction(t *testing.T) {
	_, stdout, _ := call("", "sum", "1/k^2", "k=1..100", "--digits", "5")
	assert.True(t, strings.HasPrefix(stdout, "value: 1.6350\n"), stdout)
}

func TestAnExpansionIsInEveryFormat(t *testing.T) {
	for format, want := range map[string]string{
		"json":        `"expansion_in":"n","expansion":"log(n) + euler_gamma","error_term":"1/n"`,
		"sympy":       "log(n) + EulerGamma + O(1/n, (n, oo))",
		"maple":       "gamma + O(1/n)",
		"mathematica": "Log[n] + EulerGamma + O(1/n)",
		"latex":       `+ O\left(\frac{1}{n}\right) \quad (n \to \infty)`,
	} {
		_, stdout, _ := call("", "sum", "1/k", "k=1..n", "--asymptotic", "1", "--format", format)
		assert.Contains(t, stdout, want)
	}
}
