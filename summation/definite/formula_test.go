package definite_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/summation/definite"
)

func TestTheSumsOfAFormulaAreSimplifiedTogether(t *testing.T) {
	for text, want := range map[string]string{
		"sum(harmonic(k)/k^2,k,1,n)+sum(harmonic(k,2)/k,k,1,n)":         "harmonic(n)*harmonic(n, 2) + harmonic(n, 3); n >= 0",
		"sum(1/(k^2+1),k,0,n)-sum(1/((j-1)^2+1),j,1,n+1)":               "0; n >= -1",
		"sum(1/F(k),k,1,n+1)-sum(1/F(j),j,1,n)":                         "1/F(n + 1); n >= 0",
		"sum(1/(2^k+1),k,1,n)+sum(2^j/(2^j+1),j,1,n)":                   "n; n >= 0",
		"sum(factorial(k),k,0,n)-sum(factorial(j+1),j,0,n)":             "1 - factorial(n + 1); n >= 0",
		"2*sum(binomial(n,k)^3,k,0,n)-sum(2*binomial(n,j-1)^3,j,1,n+1)": "0; n >= 0",
		"sum(k*binomial(n,k)^2,k,0,n)/sum(binomial(n,k)^2,k,0,n)":       "n/2; n >= 0",
		"sum(binomial(n,k)^2,k,0,n)+sum(binomial(n,k),k,0,n)":           "2^n + binomial(2*n, n); n >= 0",
		"sum(1/k,k,1,n)/sum(2/k,k,1,n)":                                 "1/2; n >= 1",
		"sum(1/k^4,k,1,inf)/sum(1/k^2,k,1,inf)^2":                       "2/5",
		"sin(pi*sum(1/2^k,k,1,inf))":                                    "0",
		"log(sum(x^k,k,0,inf))":                                         "log(1/(1 - x)); abs(x) < 1",
		"sum(sum(1/2^j,j,2,inf)^k,k,0,n)":                               "2 - 1/2^n; n >= -1",
		"product(k,k,1,n)/product(j,j,1,n)":                             "1; n >= 0",
		"sum(1/(k+a),k,1,n)-sum(1/(j+a),j,2,n)":                         "1/(a + 1); n >= 1; k + a != 0 for k = 1..inf",
		"sum(k,k,1,floor(n/2))+sum(k,k,1,floor(n/3))":                   "n*(13*n + 30)/72; n >= 0; n mod 2 = 0; n mod 3 = 0",
	} {
		r, err := definite.Whole(t.Context(), text)
		require.NoError(t, err, text)
		assert.Equal(t, want, strings.Join(append([]string{r.String()}, r.Conditions()...), "; "), text)
		assert.NoError(t, r.Verify(t.Context()), text)
	}
}

func TestADivisorWhoseSumsCancelIsRefused(t *testing.T) {
	for _, divisor := range []string{"sum(k,k,1,n)-n*(n+1)/2", "sum(1/F(k),k,1,n+1)-sum(1/F(j),j,1,n)-1/F(n+1)", "sum(binomial(n,k)^2,k,0,n)-sum(binomial(n,k)*binomial(n,n-k),k,0,n)"} {
		_, err := definite.Whole(t.Context(), "1/("+divisor+")")
		assert.ErrorIs(t, err, fault.Invalid, divisor)
	}
}

// indefinite are summands in the index @.
var indefinite = []string{
	"@^2", "1/@", "(-1)^@/@^2", "1/(@^2+1)", "1/(2*@+1)", "harmonic(@)/@^2", "harmonic(@,2)/@", "harmonic(@)^2/@", "2^@/@", "x^@", "1/(@+a)",
	"1/F(@)", "F(@)*@", "1/(2^@+1)", "factorial(@)", "binomial(2*@,@)", "harmonic(@)*2^@", "sin(@*x)",
}

func in(f, index string) string { return strings.ReplaceAll(f, "@", index) }

func TestASumIsThatOfItsShiftedTerms(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		f, g := rapid.SampledFrom(indefinite).Draw(rt, "f"), rapid.SampledFrom(indefinite[:13]).Draw(rt, "g")
		shift := rapid.IntRange(0, 3).Draw(rt, "shift")
		text := fmt.Sprintf("sum(%s,k,1,n)*(sum(%s,k,1,n+1)-sum(%s,j,1+%[4]d,n+%[4]d)-%s)", in(g, "k"), in(f, "k"), in(f, fmt.Sprintf("(j-%d)", shift)), shift, in(f, "(n+1)"))
		r, err := definite.Whole(t.Context(), text)
		require.NoError(rt, err, text)
		assert.Equal(rt, "0", r.String(), text)
	})
}

func TestFormulasOfSumsAgreeWithTheirTerms(t *testing.T) {
	summands := append([]string{"binomial(n,@)", "binomial(n,@)^2", "binomial(n,@)^3", "1/(@+n)", "harmonic(n-@+3)"}, indefinite...)
	formulas := rapid.Custom(func(rt *rapid.T) string {
		var sums []any
		for range 3 {
			index := rapid.SampledFrom([]string{"k", "j"}).Draw(rt, "index")
			sums = append(sums, fmt.Sprintf("sum(%s,%s,%d,%s)", in(rapid.SampledFrom(summands).Draw(rt, "f"), index), index,
				rapid.IntRange(1, 2).Draw(rt, "from"), rapid.SampledFrom([]string{"n", "n", "n+1", "floor(n/2)", "3"}).Draw(rt, "to")))
		}
		return fmt.Sprintf(rapid.SampledFrom([]string{"%s+%s-%s", "%s*%s+2^n*%s", "%s^2-%s/(n+1)+%s", "%s/%s+%s", "sum(i*(1+%s),i,1,n)+%s*%s"}).Draw(rt, "form"), sums...)
	})
	for seed := range 25 {
		text := formulas.Example(seed)
		r, err := definite.Whole(t.Context(), text)
		require.NoError(t, err, text)
		assert.NoError(t, r.Verify(t.Context()), text)
	}
}
