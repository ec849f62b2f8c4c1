package expr_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
)

var sequences = expr.Options{Functions: []string{"F", "L", "Fibonacci", "fibonacci"}}

// pasted returns the pairs of a pasted sum and its meaning in the text format.
func pasted(t require.TestingT) (pairs [][2]string) {
	file, err := os.ReadFile("../../testdata/pasted.txt")
	require.NoError(t, err)
	for line := range strings.Lines(string(file)) {
		if text, want, ok := strings.Cut(strings.TrimSpace(line), "  ⟶  "); ok {
			pairs = append(pairs, [2]string{strings.ReplaceAll(text, "⏎", "\n"), want})
		}
	}
	require.Greater(t, len(pairs), 140)
	return pairs
}

func TestPastedSums(t *testing.T) {
	for _, pair := range pasted(t) {
		if e, err := expr.ParseSum(pair[0], sequences); assert.NoError(t, err, pair[0]) {
			assert.Equal(t, pair[1], e.String(), pair[0])
		}
	}
}

// Each beginning of a sum is read or refused with a place.
func TestUnfinishedSums(t *testing.T) {
	for _, pair := range pasted(t) {
		for end := range pair[0] {
			if _, err := expr.ParseSum(pair[0][:end], sequences); err != nil {
				var f *fault.Error
				require.ErrorAs(t, err, &f)
				require.NotEqual(t, fault.Internal, f.Code, "%s: %v", pair[0][:end], f.Cause)
				require.LessOrEqual(t, f.Offset, len(f.Source))
			}
		}
	}
}

func TestRefusedSums(t *testing.T) {
	for cause, texts := range map[string][]string{
		"no limits":        {"‸∑k", `‸\sum_k k`, `‸\sum^n k`},
		"no upper limit":   {`\sum_‸{k=1} k`},
		"no lower bound":   {`\sum_{‸k \le n} k`, `\sum_{‸k<5} k`, `\sum_{‸i<j} ij`},
		"add bounds":       {`\sum_‸{k \ne 0} k`, `\sum_‸{d|n} d`},
		"upper limit ends": {`\sum_{k=1}^‸2n k`, `\sum_{k=1}^‸n-1 k`},
		"two upper limits": {`\sum_‸{1 \le k \le n}^m k`},
		"index or a bound": {`\sum_{‸n>k>0} \frac{1}{n^2 k}`},
		"or not at all":    {`\sum_{i=1}^n \sum_‸{j>i} ij`},
		"one way":          {`\sum_{1 \le i ‸\ge j} i`},
		"only set":         {`\sum_{k \in ‸\mathbb{N}} x^k`},
		"a step must be":   {"Sum[k, {k, 1, n, ‸d}]", "sum(k for k in range(1, n, ‸0))"},
		"options":          {"Sum[x^k, {k, 0, n}, ‸Assumptions -> x > 0]", "sum(k, k, 1, n, ‸algorithm='giac')"},
		"no range":         {"Sum(1/k‸)"},
		"right side":       {`\sum_{k=1}^n k ‸= \frac{n(n+1)}{2}`},
		"argument of":      {`\sum_{k=1}^n \sin kx‸/k`, `\sum_{k=1}^n \sin k ‸(k+1)`, `\sum_{k=1}^n \ln 2 \, ‸k`},
		"reciprocal":       {`\sum_{k=1}^n \cos‸^{-1} k`},
		"one name or":      {"Sum(‸kx, (k, 1, n))"},
		"after a division": {`\sum_{k=1}^n 1/k‸(k+1)`, "Sum(k, (k, 0, n//2‸m))"},
		"depend on":        {`\sum_{k=1}^n ‸a_k`},
		"general term":     {`1 + 2 + ‸\dots + n`},
		"name of an index": {"Sum[k, {‸2, 1, n}]"},
		"either way round": {
			`\sum_{k=0}^n ‸C_k^n`, `\sum_{k=m}^n ‸C^k_m`, `\sum_{k=0}^m ‸C_n^k`, `\sum_{k=2}^n ‸C_k^2`, `\sum_{k \ge 0} ‸C_n^k x^k`,
			"sum(‸C_n^k, k=0..n)", `‸C_n^m \sum_{k=0}^n k`,
		},
		"without it": {
			`\sum_{k=1}^n k‸ \quad \text{if } k \ne 2`, `\sum_{k=1}^n k‸ \text{ if } k \text{ is odd}`, `\sum_{k=1}^n k‸ \text{ if } n \ge 0 \text{ and } 2k < n`,
			"sum(k, k, 1, n)‸\nif k > 2", "sum(k, k, 1, n)‸\nif n > 2\n+ 5",
		},
		"one case": {`‸\begin{cases} \sum_{k=1}^n k & \text{if } n \ge 0 \end{cases}`, "‸Piecewise((Sum(k, (k, 1, n)), Ge(n, 0)))"},
		"list of values": {
			"Sum[k, {k, ‸{1,2,5}}]", "Sum[k, {k, ‸{5}}]", "add(k, k = ‸[1,2,5])", "add(k, k in ‸[1,2,5])", "sum(k for k in ‸[1,2,5])", "Sum(k, (k, ‸[1, 2]))",
		},
		"absolute value":    {`\sum_{‸|k| \ge 1} 1/k^2`, `\sum_{0 < ‸|k| \le n} k`},
		"may be the base":   {"Sum[‸log(2, 8) k, {k, n}]", "sum(‸log(8, 2)*k, k=1..n)", `\sum_{k=1}^n ‸\log(8, 2)`, "sum ‸log(2, 8) k, k=1 to n"},
		"only read with":    {"Sum[‸Zeta[2, 3], {k, n}]", "Sum[‸Gamma[k, 2], {k, n}]", "sum(‸binomial(k), k=1..n)", "sum(‸polylog(k), k=1..n)", "sum(‸psi(1, 2, k), k=1..n)"},
		"write floor":       {"Sum[k, {k, 0, n‸//2}]", "Sum(k, (k, 0, n)) ‸// Apart", `\sum_{k=0}^{n‸//2} k`},
		"write ceil":        {"sum(k, k=‸iquo(-n, 2)..0)", "sum(k, k=‸iquo(n, -2)..0)", "sum(k, k=‸iquo(-3, 2)..0)"},
		"binomial or a":     {`\sum_{k=0}^n ‸nCk`},
		"script ends":       {`\sum_{k=0}^{10} C_‸10^k`, `\sum_{k=0}^n C_n^‸10`},
		"imaginary unit":    {`\sum_{k=0}^{n-1} e^{2\pi ‸i k/n}`, `\sum_{k=0}^n e^{‸i\pi k}`, "sum(exp(2*Pi*‸i*k/3), k=0..n)"},
		"constants of Maxi": {"sum(‸%phi^k, k, 1, n)"},
	} {
		for _, marked := range texts {
			before, after, _ := strings.Cut(marked, "‸")
			e, err := expr.ParseSum(before+after, sequences)
			var f *fault.Error
			if assert.ErrorAs(t, err, &f, "%s was read as %v", marked, e) {
				assert.Equal(t, len(before), f.Offset, "%s: %v", marked, f.Message)
				assert.Contains(t, f.Message, cause, marked)
			}
		}
	}
}

func assertReadings(t *testing.T, opts expr.Options, readings map[string]string) {
	t.Helper()
	for text, want := range readings {
		if e, err := expr.ParseSum(text, opts); assert.NoError(t, err, text) {
			assert.Equal(t, want, e.String(), text)
		}
	}
}

func TestBinomialsWithALetterC(t *testing.T) {
	for _, c := range []string{
		`C_n^k`, `C^k_n`, `C_{n}^{k}`, `\mathrm{C}_n^k`, `{}_nC_k`, `{}^nC_k`, `{}^{n}\mathrm{C}_{k}`, `{^nC_k}`, `{}_n C_k`, `^nC_k`, "Cₙᵏ", "ⁿCₖ", "ₙCₖ",
	} {
		assertReadings(t, sequences, map[string]string{
			`\sum_{k=0}^{n} ` + c:         "sum(binomial(n, k), k, 0, n)",
			`\sum_{k=0}^{n} ` + c + "x^k": "sum(binomial(n, k)*x^k, k, 0, n)",
		})
	}
	assertReadings(t, sequences, map[string]string{
		`\sum_{k=0}^n kC_n^k`:                          "sum(k*binomial(n, k), k, 0, n)",
		`\sum_{k=0}^n k\,{}^nC_k`:                      "sum(k*binomial(n, k), k, 0, n)",
		`\sum_{k=0}^n k{}_nC_k`:                        "sum(k*binomial(n, k), k, 0, n)",
		`\sum_{k=0}^n (-1)^kC_{2n}^{2k}`:               "sum((-1)^k*binomial(2*n, 2*k), k, 0, n)",
		`\sum_{k=m}^n C_k^m`:                           "sum(binomial(k, m), k, m, n)",
		`\sum_{k=0}^{10} C_{10}^k`:                     "sum(binomial(10, k), k, 0, 10)",
		`\sum_{k=0}^{\lfloor n/2 \rfloor} C_{n-k}^k`:   "sum(binomial(n - k, k), k, 0, floor(n/2))",
		`\sum_{i=0}^n \sum_{j=0}^i C_n^i C_i^j`:        "sum(sum(binomial(n, i)*binomial(i, j), j, 0, i), i, 0, n)",
		`\sum_{k=0}^n C_1^k + C_{2}^k + (C_n)^k + C^k`: "sum(C_1^k + C_2^k + C_n^k + C^k, k, 0, n)",
		"Sum(C_n**k, (k, 0, n))":                       "sum(C_n^k, k, 0, n)",
	})
	assertReadings(t, expr.Options{Functions: []string{"C"}}, map[string]string{`\sum_{k=0}^n C_n^k`: "sum(C(n)^k, k, 0, n)"})
}

func TestAbsoluteValuesBelowTheSign(t *testing.T) {
	assertReadings(t, sequences, map[string]string{
		`\sum_{|k| \le n} k^2`:           "sum(k^2, k, -n, n)",
		`\sum_{n > \left|k\right|} |k|`:  "sum(abs(k), k, -(n - 1), n - 1)",
		`\sum_{|k| < \infty} x`:          "sum(x, k, -inf, inf)",
		`\sum_{|i|, |j| \le 3} ij`:       "sum(sum(i*j, j, -3, 3), i, -3, 3)",
		`\sum_{|i| \le n, |j| \le m} ij`: "sum(sum(i*j, j, -m, m), i, -n, n)",
	})
}

func TestFunctionsInTheOrderOfTheirSystem(t *testing.T) {
	assertReadings(t, sequences, map[string]string{
		"Sum(log(8, 2), (k, 1, n))":          "sum(log(8)/log(2), k, 1, n)",
		"sum(log(8, 2), k, 1, n)":            "sum(log(8)/log(2), k, 1, n)",
		"sum(log(8, 2) for k in range(n))":   "sum(log(8)/log(2), k, 0, n - 1)",
		"Sum[Log[2, 8], {k, n}]":             "sum(log(8)/log(2), k, 1, n)",
		"sum(combinat[fibonacci](k),k=1..n)": "sum(fibonacci(k), k, 1, n)",
	})
}

func TestQuotientsOfIntegers(t *testing.T) {
	for bound, want := range map[string]string{
		"n//2": "floor(n/2)", "(n - 1) // 2 + 1": "floor((n - 1)/2) + 1", "iquo(n, 2)": "floor(n/2)", "n//N": "floor(n/N)",
		"-n//2": "floor(-n/2)", "-(n//2)": "-floor(n/2)", "m - n//2": "m - floor(n/2)", "m + -n//2": "m + floor(-n/2)", "m - -n//2": "m - floor(-n/2)",
		"3*n//2*5": "floor(3*n/2)*5", "n/3//2/5": "floor(n/3/2)/5", "-n//2//3": "floor(floor(-n/2)/3)", "n//2**3": "floor(n/2^3)",
	} {
		assertReadings(t, sequences, map[string]string{"Sum(k, (k, 0, " + bound + "))": "sum(k, k, 0, " + want + ")"})
	}
	assertReadings(t, sequences, map[string]string{
		"sum(k for k in range(n//2 + 1))": "sum(k, k, 0, floor(n/2))",
		"sum(k, k=0..iquo(n,2))":          "sum(k, k, 0, floor(n/2))",
		"Sum[k, {k, n}] // N":             "sum(k, k, 1, n)",
	})
}

func TestAnIBesidePiMayBeDeclaredOrAnIndex(t *testing.T) {
	assertReadings(t, expr.Options{Symbols: []string{"i"}}, map[string]string{`\sum_{k=0}^n e^{\pi i k}`: "sum(exp(pi*i*k), k, 0, n)"})
	assertReadings(t, sequences, map[string]string{
		`\sum_{i=0}^n e^{\pi i}`:   "sum(exp(pi*i), i, 0, n)",
		`\sum_{k=0}^n i e^{\pi k}`: "sum(i*exp(pi*k), k, 0, n)",
	})
}

func TestASummandKeepsItsParameters(t *testing.T) {
	for text, want := range map[string]string{
		"e^k + E^k + gamma + catalan + Catalan": "E Catalan catalan e gamma k",
		`e^{k} \gamma H_n + H_1`:                "H_1 H_n e gamma k",
		"re*k + Li + minf + add + to":           "Li add k minf re to",
		"re(k+1) + re + Li_2(k+1)*Li_2":         "Li_2 k re",
		"e^{kx} + e":                            "k x",
		"E^(k*x) + %e^k + %catalan":             "k x",
		"C_n^k + exp(pi*i)":                     "C_n i k",
		"H_k - H_n":                             "k n",
	} {
		e, err := expr.Parse(text, expr.Options{Variables: []string{"k"}, Symbols: []string{"n"}})
		require.NoError(t, err, text)
		assert.ElementsMatch(t, strings.Fields(want), expr.Symbols(e), text)
	}
}

func TestElementaryFunctionsInLaTeX(t *testing.T) {
	for text, want := range map[string]string{
		"polylog(2, x)*abs(x)": `\operatorname{Li}_{2}\left(x\right) \left|x\right|`,
		"exp(x)^2 + exp(1)":    `\left(e^{x}\right)^{2} + e`,
		"e*exp(x)":             `e \exp\left(x\right)`,
		"G*%catalan":           `G G_{\mathrm{C}}`,
	} {
		assert.Equal(t, want, expr.Print(parse(t, strings.Replace(text, "*%", "*(%", 1)+strings.Repeat(")", strings.Count(text, "%"))), expr.LaTeX))
	}
	assert.Equal(t, "sin + Sin(x) + catalan*Catalan",
		expr.NewAdd(expr.NewSymbol("sin"), expr.Sin.Of(expr.NewSymbol("x")), expr.NewMul(expr.NewSymbol("catalan"), expr.Catalan)).String())
}

// closedForms draws formulas with functions and sums. The names are those that may be used.
func closedForms(depth int, names []string) *rapid.Generator[expr.Expr] {
	return rapid.Custom(func(t *rapid.T) expr.Expr {
		operand := func(more ...string) expr.Expr { return closedForms(depth-1, append(more, names...)).Draw(t, "operand") }
		order := func() expr.Expr { return expr.NewInt(rapid.Int64Range(2, 12).Draw(t, "order")) }
		index := []string{"", "i", "j", "k", "l"}[max(depth, 0)]
		switch rapid.IntRange(0, min(13, 2+99*depth)).Draw(t, "kind") {
		case 0:
			return expr.NewInt(rapid.Int64Range(0, 12).Draw(t, "n"))
		case 1:
			return expr.NewSymbol(rapid.SampledFrom(names).Draw(t, "name"))
		case 2:
			return expr.Pi
		case 3:
			return expr.NewSub(operand(), operand())
		case 4, 5:
			return expr.NewMul(operand(), operand())
		case 6:
			return expr.NewDiv(operand(), operand())
		case 7:
			return expr.NewPow(operand(), operand())
		case 8:
			return expr.NewCall("F", operand())
		case 9, 10:
			to := rapid.SampledFrom([]expr.Expr{expr.Infinity, expr.NewSymbol("N"), expr.NewSub(expr.NewSymbol("n"), order())}).Draw(t, "to")
			return expr.NewSum(operand(index), index, order(), to)
		case 11:
			return &expr.RootSum{Poly: expr.NewAdd(expr.NewPow(expr.NewSymbol(index), order()), order()), Index: index, Body: operand(index)}
		}
		switch f := expr.Func(rapid.IntRange(0, int(expr.Re)).Draw(t, "function")); {
		case f == expr.Psi || f == expr.Polylog:
			return f.Of(order(), operand())
		case f == expr.Harmonic && rapid.Bool().Draw(t, "order"):
			return f.Of(operand(), order())
		default:
			return f.Of(operand())
		}
	})
}

func TestPrintedSumsReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for _, body := range rapid.SliceOfN(closedForms(4, []string{"m", "x", "alpha", "a_1", "D", "n"}), 5, 5).Draw(t, "bodies") {
			e := expr.NewSum(body, "m", expr.NewInt(1), expr.NewSymbol("n"))
			for format := range expr.Mathematica + 1 {
				text := expr.Print(e, format)
				again, err := expr.ParseSum(text, sequences)
				require.NoError(t, err, text)
				require.Equal(t, fingerprint(e), fingerprint(again), "%s was read as %v", text, again)
			}
		}
	})
}

func TestASummandKeepsALogarithmOfTwoArgumentsAsACall(t *testing.T) {
	e, err := expr.Parse("log(x, 2)", expr.Options{})
	if assert.NoError(t, err) {
		assert.IsType(t, &expr.Call{}, e)
	}
}
