package sumcheck

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
)

func TestVerifyTelescoping(t *testing.T) {
	for _, c := range []struct {
		f, g, r      string
		coefficients []string
		want         error
	}{
		{"harmonic(k)", "k*harmonic(k)-k", "", nil, nil},
		{"harmonic(k)", "k*harmonic(k)", "", nil, fault.Invalid},
		{"harmonic(k)/k^2+a^k", "harmonic_sum(2,1,k-1)", "a^k", nil, nil},
		{"harmonic(k-100)/(k-100)^2", "harmonic_sum(2,1,k-101)", "", nil, nil},
		{"binomial(2*k,k)+F(k+m)", "sum(binomial(2*j,j),j,0,k-1)+F(k+m+1)", "", nil, nil},
		{"1+(-1)^k", "0", "2", nil, fault.Invalid},
		{"pi/factorial(9*k)", "0", "22/(7*factorial(9*k))", nil, fault.Invalid},
		{"0", "0", "", nil, nil},
		{"1/(k-k)", "0", "", nil, fault.Unsupported},
		{"binomial(n,k)", "-binomial(n,k-1)", "", []string{"-2", "1"}, nil},
		{"binomial(n,k)", "binomial(n,k-1)", "", []string{"-2", "1"}, fault.Invalid},
		{"binomial(k,n)", "0", "", []string{"1"}, fault.Invalid},
		{"1/k", "k", "", []string{"k"}, fault.Invalid},
	} {
		var coefficients []expr.Expr
		for _, text := range c.coefficients {
			coefficients = append(coefficients, tree(text))
		}
		_, err := guard.Try(func() bool {
			Sum{Summand: tree(c.f)}.VerifyTelescoping(t.Context(), Telescoping{"k", tree(c.g), tree(c.r), "n", coefficients})
			return true
		})
		assert.ErrorIs(t, err, c.want, "%s with %s", c.f, c.g)
	}
}

func TestVerifyComparesWithTheParsedTree(t *testing.T) {
	for _, c := range []struct {
		parsed, f, over, formula string
		want                     error
	}{
		{"-sum(k,k,1,3)", "-k", "k=1..3", "-6", nil},
		{"-sum(k,k,1,n)", "k", "k=1..n", "n*(n+1)/2", fault.Invalid},
		{"sum(k,k,1,n+1)", "k", "k=1..n", "n*(n+1)/2", fault.Invalid},
		{"2*sum(1/k^2,k,1,inf)", "1/k^2", "k=1..", "zeta(2)", fault.Invalid},
		{"2*sum((k^2-1)/(k-1),k,1,3)", "2*(k^2-1)/(k-1)", "k=1..3", "18", nil},
		{"sum(i*sum(j,j,1,3),i,1,2)", "i*j", "j=1..3 i=1..2", "18", nil},
		{"sum(sum(j,j,1,3)/i,i,1,2)", "i*j", "j=1..3 i=1..2", "18", fault.Invalid},
	} {
		s := Sum{Summand: tree(c.f), Ranges: over(c.over)}
		_, err := guard.Try(func() bool {
			s.Verify(t.Context(), Formula{Expr: tree(c.formula), Parsed: tree(c.parsed)}, nil)
			return true
		})
		assert.ErrorIs(t, err, c.want, c.parsed)
	}
}
