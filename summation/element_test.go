package summation_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratsum/ratsum/algebra"
	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/dev/testutil"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/summation"
)

// A(k) is k·2ᵏ, B(k) is 4⁻ᵏ and G(k) is F(2k).
var sequences = summation.Definitions{
	"P(n+2)=2*P(n+1)+P(n), P(0)=0, P(1)=1", "A(n+2)=4*A(n+1)-4*A(n), A(0)=0, A(1)=2", "B(n+1)=B(n)/4, B(0)=1", "G(n+2)=3*G(n+1)-G(n), G(0)=0, G(1)=1",
}

func summandOf(ctx context.Context, text string) summation.Summand {
	return guard.Must(sequences.ParseSummand(ctx, guard.Must(algebra.NewRing("n", "k")), text))
}

// reduced returns the reduction of a summand in k, which it has verified.
func reduced(ctx context.Context, t require.TestingT, text string) summation.TermReduction {
	f := summandOf(ctx, text)
	r, err := summation.ReduceTerm(ctx, f, "k", summation.Options{})
	require.NoError(t, err, text)
	require.NoError(t, r.Verify(ctx, f), text)
	require.Equal(t, r.Summable, r.Remainder.String() == "0", text)
	require.Equal(t, r.Summable, r.Obstacle == nil, text)
	return r
}

func TestCertificatesInTheRing(t *testing.T) {
	for f, want := range map[string]string{
		"harmonic(k)":                         "k*harmonic(k) - k",
		"k*k!*harmonic(k)+k!":                 "factorial(k)*harmonic(k)",
		"(k+1)!/(2*2^k+1)-k!/(2^k+1)":         "factorial(k)/(2^k + 1)",
		"1/(k*harmonic(k)*harmonic(k-1))":     "-1/harmonic(k - 1)",
		"product(j^2+1,j,1,k)*(k+1)^2":        "product(j^2 + 1, j, 1, k)",
		"sum(binomial(n,j),j,0,k)":            "(2*k - n)*sum(binomial(n, j), j, 0, k)/2 - (k - n)*binomial(n, k)/2",
		"sum(binomial(k,j),j,0,k)":            "2^k",
		"sum(1/j,j,k,n)":                      "k + (k - 1)*sum(1/j, j, k, n)",
		"F(k)":                                "F(k + 1)",
		"k*P(k)":                              "((k - 1)*P(k + 1) - k*P(k))/2",
		"sin(k*x)":                            "-cos((2*k - 1)*x/2)/(2*sin(x/2))",
		"1/(sin(k*x)*sin((k+1)*x))":           "-cot(k*x)/sin(x)",
		"(2*cos(k*pi/3)-2*cos((k+6)*pi/3))/k": "0",
		"sin(pi*k)/k":                         "0",
		"(F(k+1)^2-F(k)*F(k+2)-(-1)^k)/k":     "0",
		"(-1)^k*binomial(n,k)*harmonic(k)":    "-(k - n)*(-1)^k*binomial(n, k)/n^2 - k*(-1)^k*binomial(n, k)*harmonic(k)/n",
		"harmonic(k/2)":                       "k*harmonic(k/2)/2 + (k + 1)*harmonic((k + 1)/2)/2 - (2*k + 1)/2",
	} {
		r := reduced(t.Context(), t, f)
		assert.True(t, r.Summable && r.AtIntegers, f)
		assert.Equal(t, want, r.Certificate.String(), f)
	}
}

// Each of these is a difference, by a relation that the ring does not know or only partly knows.
func TestAHiddenRelationGivesNoFalseVerdict(t *testing.T) {
	undecided := 0
	for _, f := range []string{
		"(sin(a)^2+cos(a)^2-1)*harmonic(k)/k",
		"(log(6)-log(2)-log(3))*k!*harmonic(k)",
		"(binomial(2*k,k)/4^k-pochhammer(1/2,k)/k!)*harmonic(k)^2/(3*k+1)",
		"(binomial(2*k,k)*k!/(4^k*pochhammer(1/2,k)))*harmonic(k)/(k+1)+1/(2*(k+1)^2)",
		"(binomial(2*k,k)/4^k-pochhammer(1/2,k)/k!)/(2^k+1)",
		"(sin(k*pi/3)^2-sin(2*k*pi/3)^2)/k",
		"((2^(k/3))^3-2^k)/k",
		"(sqrt(2)^k*sqrt(3)^k-sqrt(6)^k)/k",
		"(F(2*k)-F(k)*L(k))/k", "(F(2*k)-G(k))*k!", "F(2*k+2)/(k+1)-G(k)/k",
		"(F(k+2)^2-F(k+1)*F(k+3))/(k+1)-(-1)^k/k",
		"(F(k+1)^2-F(k)*F(k+2))*binomial(n,k)",
		"(F(k+1)^2-F(k)*F(k+2))^2*harmonic(k)/(k+1)+1/(2*(k+1)^2)",
		"A(k)/k*harmonic(k)+2^(k+1)/(k+1)", "B(k)*binomial(2*k,k)", "(A(k)-k*2^k)/k^3",
		"(sum(G(j)/j,j,1,k)-sum(F(2*j)/j,j,1,k))/(k^2+1)",
		"(sum(binomial(2*j,j)/4^j/j,j,1,k)-sum(pochhammer(1/2,j)/j!/j,j,1,k))/(k^2+1)",
		"1/(k+log(6))-1/(k+1+log(2)+log(3))", "k!/(k+sin(a)^2)-k!/(k+1-cos(a)^2)", "binomial(2*k,k)*(2^(k/3))^3/8^k",
		"1/F(2*k+2)-1/G(k)", "harmonic(k)/(F(k)*L(k))-harmonic(k)/F(2*k)", "tan(k*pi/3)-tan((k+4)*pi/3)",
		"G(k+1)/(k+1)+sum(F(j)*L(j)/j,j,1,k)*0",
		"harmonic(k+1000)/(k+1000)-harmonic(k)/k",
	} {
		r, err := summation.ReduceTerm(t.Context(), summandOf(t.Context(), f), "k", summation.Options{})
		if err != nil {
			undecided++
			require.ErrorIs(t, err, fault.Unsupported, f)
			require.ErrorContains(t, err, "cannot decide", f)
		} else {
			assert.True(t, r.Summable, f)
		}
	}
	assert.LessOrEqual(t, undecided, 22)
}

func TestTermsThatAreNoDifferenceInTheRing(t *testing.T) {
	for f := range strings.FieldsSeq(`harmonic(k)/k harmonic(k,2) sum(1/j^2,j,1,k) k!/harmonic(k) k!/(2^k+1) F(k)^2/k P(k)*k! 1/F(k) tan(k*x)
		harmonic(k)/F(k) harmonic(k)/k^2+1/F(k) sum(harmonic(n)/j,j,1,k)/k^2 harmonic(k)/(k+sqrt(2)) (1+sqrt(2))*k! harmonic(k/2)/k
		harmonic(2*k) L(k)^2*sum(F(j)/j,j,1,k)/k`) {
		assert.False(t, reduced(t.Context(), t, f).Summable, f)
	}
}

// The antidifference of harmonic(2k) needs harmonic(k).
func TestASumThatCancelsIsStillInTheRing(t *testing.T) {
	assert.True(t, reduced(t.Context(), t, "harmonic(2*k)+harmonic(k)-harmonic(k)").Summable)
}

func TestFreeGeneratorsAreDecided(t *testing.T) {
	for f, isSummable := range map[string]bool{
		"k*u(k+3)-(k-3)*u(k)": true, "1/(sqrt(k)+sqrt(k+1))": true, "log(2*k)-log(k+1)": true, "(2*sum(u(j),j,1,k)+u(k+1))*u(k+1)": true,
		"u(2*k+1)-u(2*k)": false, "u(k)*harmonic(k)": false, "log(k)^2": false, "k^(1/3)": false, "(k+1)^s-k^s+1/k": false,
	} {
		summand := guard.Must(summation.Definitions{}.WithFunctions("u").ParseSummand(t.Context(), algebra.Ring{}, f))
		reduction := guard.Must(summation.ReduceTerm(t.Context(), summand, "k", summation.Options{}))
		assert.Equal(t, isSummable, reduction.Summable, f)
		assert.NoError(t, reduction.Verify(t.Context(), summand), f)
	}
}

func TestSummandsThatTheRingRefuses(t *testing.T) {
	for _, c := range []struct {
		f       string
		code    fault.Code
		message string
	}{
		{"harmonic(k)^5000", fault.Limit, "degree 5000"},
		{"harmonic_sum(0,k)", fault.Invalid, "index 0"},
		{"sum(1/(j-3),j,1,k)", fault.Pole, "j = 3"},
		{"k^k", fault.Unsupported, "k^k may have a relation"},
		{"legendre(k,x)", fault.Unsupported, "not constant"},
		{"sum(1/(j^2+k),j,1,k)", fault.Unsupported, "cannot decide"},
		{"k!/F(k)", fault.Unsupported, "cannot decide"},
	} {
		_, err := summation.ReduceTerm(t.Context(), summandOf(t.Context(), c.f), "k", summation.Options{})
		require.ErrorIs(t, err, c.code, c.f)
		assert.ErrorContains(t, err, c.message, c.f)
	}
}

// drawElement draws a polynomial in sums and products, at times over a power, a sum or one of the given divisors.
func drawElement(t *rapid.T, divisors string) string {
	pick := func(name, choices string) string {
		return "(" + rapid.SampledFrom(strings.Fields(choices)).Draw(t, name) + ")"
	}
	var terms []string
	for range rapid.IntRange(1, 2).Draw(t, "terms") {
		term := pick("rational", "1 k k+a 1/k 1/(k+2)^2 1/(2*k+1)") + "*" + pick("product", "1 1 (-1)^k 2^k k! binomial(2*k,k) F(k) P(k)*k! cos(k*x) product(j^2+1,j,1,k)")
		term += "*" + pick("sum", "1 harmonic(k) harmonic(k)^2 harmonic(k+1,2) harmonic(2*k) harmonic_sum(-1,k) harmonic_sum(2,1,k) sum(1/j!,j,0,k) sum(3^j/j,j,1,k)")
		if !strings.ContainsAny(term, "FPx") {
			term += "/" + pick("divisor", "1 1 1 1 2^k+1 harmonic(k) "+divisors)
		}
		terms = append(terms, term)
	}
	return strings.Join(terms, "+")
}

func differenceOf(g string) string {
	return fmt.Sprintf("(%s)-(%s)", strings.ReplaceAll(g, "k", "(k+1)"), g)
}

func TestADifferenceInTheRingIsSummable(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		require.True(t, reduced(ctx, t, differenceOf(drawElement(t, "F(k) cos(k*x)"))).Summable)
	})
}

// No function that is drawn has a pole on the orbit of k² + 3.
func TestAPlantedTermStaysBesideADifferenceAndAConstant(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		planted := rapid.SampledFrom(strings.Fields("1 harmonic(k) harmonic(k,2)^2 2^k k!*harmonic(k) F(k) (-1)^k*harmonic_sum(2,1,k) sin(k*x) 1/harmonic(k)")).Draw(t, "planted")
		constant := rapid.SampledFrom(strings.Fields("1 -3/7 a+1 harmonic(n) 2^n n! sqrt(2) F(n)")).Draw(t, "constant")
		f := fmt.Sprintf("(%s)*(%s/(k^2+3)+%s)", constant, planted, differenceOf(drawElement(t, "")))
		r, err := summation.ReduceTerm(ctx, summandOf(ctx, f), "k", summation.Options{Decide: true})
		require.NoError(t, err, f)
		require.False(t, r.Summable, f)
	})
}

func TestTelescopersInTheRing(t *testing.T) {
	for text, want := range map[string]string{
		"binomial(n,k)*harmonic(k)":              "[4*n + 4 -4*n - 6 n + 2]",
		"binomial(n,k)*harmonic(n)":              "[4*n + 4 -4*n - 6 n + 2]",
		"binomial(n,k)^2*harmonic(n-k)":          "[64*n^3 + 144*n^2 + 96*n + 20 -32*n^3 - 104*n^2 - 100*n - 22 4*n^3 + 17*n^2 + 20*n + 4]",
		"harmonic(k)/(n-k+1)":                    "[n + 2 -2*n - 5 n + 3]",
		"F(k)*binomial(n,k)":                     "[1 -3 1]",
		"P(n-k)*binomial(n,k)":                   "[2 -4 1]",
		"F(k)^2*binomial(n,k)":                   "[5 -5 1]",
		"binomial(n,k)*sum(binomial(n,j),j,0,k)": "[-4*n - 2 n + 1]",
		"binomial(n,k)*sum(1/(j^2+1),j,1,n)":     "[4*n^2 + 8*n + 8 -4*n^2 - 12*n - 14 n^2 + 4*n + 5]",
		"binomial(n,k)*sin(k*x)":                 "[2*cos(x) + 2 -2*cos(x) - 2 1]",
		"1/F(n+k)":                               "[-1 1]",
		"1/(2^k+2^n)":                            "[-1 2]",
		"harmonic(k)":                            "[1]",
	} {
		f := summandOf(t.Context(), text)
		found, err := summation.FindTelescoper(t.Context(), f, "n", []string{"k"}, summation.Options{Certificates: true})
		require.NoError(t, err, text)
		coefficients := found.Formulas
		for _, c := range found.Coefficients {
			coefficients = append(coefficients, c.Expr())
		}
		assert.Equal(t, want, fmt.Sprint(coefficients), text)
		assert.Equal(t, strings.HasPrefix(text, "F(k)^2") || text == "1/F(n+k)", found.MayBeShorter, text)
		require.NoError(t, found.Verify(t.Context(), f), text)
		found.Certificates[0] = &expr.Neg{X: found.Certificates[0]}
		assert.ErrorIs(t, found.Verify(t.Context(), f), fault.Invalid, text)
	}
}

// The difference has only sums that f has too, since a larger ring may hold a shorter telescoper.
func TestADifferenceInTheRingChangesNoTelescoper(t *testing.T) {
	ctx := t.Context()
	testutil.CheckBriefly(t, func(t *rapid.T) {
		pick := func(name, choices string) string { return rapid.SampledFrom(strings.Fields(choices)).Draw(t, name) }
		term := pick("product", "binomial(n,k) 1/(n-k+1) (-1)^k/(n+k) 2^k*binomial(n+k,k)") + "*" + pick("other", "harmonic(k) harmonic(n+k) harmonic(k,2) F(k) F(n-k)")
		var operators [2]string
		for i, text := range []string{term, term + "+" + differenceOf(term+"*"+pick("multiple", "k n/(k+1) 1/(n*k+1)"))} {
			f := summandOf(ctx, text)
			found, err := summation.FindTelescoper(ctx, f, "n", []string{"k"}, summation.Options{Certificates: i == 0})
			require.NoError(t, err, text)
			if operators[i] = fmt.Sprint(found.Coefficients); i == 0 {
				require.NoError(t, found.Verify(ctx, f), text)
			}
		}
		require.Equal(t, operators[0], operators[1])
	})
}

func TestNoTelescoperInTheRingIsATheoremOrALimit(t *testing.T) {
	found, err := summation.FindTelescoper(t.Context(), summandOf(t.Context(), "harmonic(k)^2/(n+k)+harmonic(k)/(n^2+k^2)"), "n", []string{"k"}, summation.Options{})
	require.NoError(t, err)
	require.False(t, found.Exists)
	assert.Equal(t, summation.NotIntegerLinear, found.Obstacle.Kind)
	assert.Equal(t, "n^2 + k^2", found.Obstacle.Denominator.String())

	_, err = summation.FindTelescoper(t.Context(), summandOf(t.Context(), "1/(2^k+n)"), "n", []string{"k"}, summation.Options{})
	require.ErrorIs(t, err, fault.Limit)
	assert.ErrorContains(t, err, "order 20")
}
