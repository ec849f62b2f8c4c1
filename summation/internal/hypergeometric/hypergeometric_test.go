package hypergeometric

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/check/identity"
	"github.com/ratsum/ratsum/internal/dev/testutil"
	"github.com/ratsum/ratsum/internal/kernel/echelon"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/modular"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/dependence"
)

func TestMain(m *testing.M) { testutil.Main(m) }

const k, n = 0, 1

var symbols = ring.New("k", "n", "a", "b")

func parse(text string) expr.Expr {
	return guard.Must(expr.Parse(text, expr.Options{Symbols: symbols.Names()}))
}

type reader func(context.Context, *ring.Ring, expr.Expr, string, expr.Limits, []string) (Term, bool)

var readTerm reader

func SetReader(r reader) bool {
	readTerm = r
	return true
}

func read(ctx context.Context, f string) Term {
	t, ok := readTerm(ctx, symbols, parse(f), f, expr.Limits{}, []string{"k", "n"})
	if !ok {
		guard.Raise(fault.Unsupported, "%s is not hypergeometric", f)
	}
	return t
}

func telescoper(ctx context.Context, f string, goal Goal) Telescoper {
	return read(ctx, f).Telescope(ctx, n, k, goal, func(string) {})
}

func shift(f, v string, by int) string {
	return expr.Substitute(parse(f), map[string]expr.Expr{v: parse(fmt.Sprint(v, "+", by))}).String()
}

// verify checks a telescoper's certificate from its text, with arithmetic of the checker's own.
func verify(ctx context.Context, t require.TestingT, f string, found Telescoper) {
	var coefficients []expr.Expr
	for _, c := range found.Coefficients {
		coefficients = append(coefficients, c.Expr())
	}
	_, err := guard.Try(func() bool {
		identity.NewPoint(ctx, nil).CheckTelescoper(parse(f), "n", coefficients, []string{"k"}, []expr.Expr{parse(found.Certificate.Expr().String())})
		return true
	})
	require.NoError(t, err, f)
}

func TestReduce(t *testing.T) {
	for _, c := range []struct{ f, certificate, remainder string }{
		{"k*factorial(k)", "factorial(k)", "0"},
		{"factorial(k+1)", "0", "factorial(k + 1)"},
		{"k^2*factorial(k)", "(k - 1)*factorial(k)", "-factorial(k)"},
		{"binomial(2*k,k)/4^k", "2*k*binomial(2*k, k)/4^k", "0"},
		{"2^(k+1)/(k+1)-2^k/k+2^k/k^2", "(k - 1)*2^(k + 1)/(2*k^2)", "2^(k + 1)/(k + 1)^2"},
		{"4^k/k-2^(2*k)/k", "0", "0"},
		{"binomial(k,2)", "(k^3 - 3*k^2 + 2*k)/6", "0"},
		{"binomial(k,-1)+pochhammer(-2,5)*2^k/k", "0", "0"},
		{"k*factorial(k)+1/k", "factorial(k)", "1/k"},
		{"sin(a)*2^k", "sin(a)*2^k", "0"},
		{"factorial(k+1)/(k-999999)-factorial(k)/(k-1000000)", "factorial(k)/(k - 1000000)", "0"},
	} {
		r := read(t.Context(), c.f).Reduce(t.Context(), k, true)
		assert.Equal(t, c.remainder == "0", r.Obstacle == nil, c.f)
		assert.Equal(t, c.remainder, r.Remainder.Expr().String(), c.f)
		assert.Equal(t, c.certificate, r.Certificate.Expr().String(), c.f)
		verifyReduction(t.Context(), t, c.f, r)
	}
}

func verifyReduction(ctx context.Context, t require.TestingT, f string, r Reduction) {
	p := identity.NewPoint(ctx, nil)
	difference := p.Difference(parse(r.Certificate.Expr().String()), p.Int(1), p.Shifted("k", big.NewInt(1)))
	require.True(t, p.Add(difference, p.Eval(parse(r.Remainder.Expr().String()))).Equal(p.Eval(parse(f))), f)
}

// The certificate here is a polynomial of the exceptional degree, which no degree of the summand suggests.
func TestExceptionalDegree(t *testing.T) {
	term := "gamma(k+1/3)*gamma(k+2/3)/(gamma(k+1/2)*gamma(k+%s))"
	for argument, summable := range map[string]bool{"19/2": true, "5/2": true, "3/2": false, "1/2": false, "48/5": false} {
		f := fmt.Sprintf(term, argument)
		found := telescoper(t.Context(), f, Certificate)
		assert.Equal(t, summable, len(found.Coefficients) == 1, f)
		verify(t.Context(), t, f, found)
	}
}

func TestTelescope(t *testing.T) {
	for f, want := range map[string]string{
		"binomial(n,k)^2*binomial(n+k,k)^2": "[n^3 + 3*n^2 + 3*n + 1 -34*n^3 - 153*n^2 - 231*n - 117 n^3 + 6*n^2 + 12*n + 8]",
		"binomial(n,k)*a^k":                 "[-a - 1 1]",
		"binomial(n,k)+binomial(n,k)*2^k":   "[6 -5 1]",
		"binomial(n,k)*(1+2^n)":             "[8 -6 1]",
		"2^k/(n+3*k)":                       "[-1 0 0 2]",
		"binomial(n,k)-binomial(n,n-k)":     "[1]",
		"binomial(n,k)^2*(2^62)^k":          "[21267647932558653957237540927630737409*n + 21267647932558653957237540927630737409 -9223372036854775810*n - 13835058055282163715 n + 2]",
		"binomial(a,k)*binomial(b,n-k)":     "[n - a - b n + 1]",
		"binomial(n,k)*2^(k+a)/2^a":         "[-3 1]",
	} {
		found := telescoper(t.Context(), f, Certificate)
		assert.Equal(t, want, fmt.Sprint(found.Coefficients), f)
		verify(t.Context(), t, f, found)
	}
	obstacle := telescoper(t.Context(), "binomial(n,k)/(n^2+k^2)^2+2^k", Existence).Obstacle
	require.NotNil(t, obstacle)
	assert.Equal(t, "k^2 + n^2 2", fmt.Sprint(obstacle.Denominator, obstacle.Multiplicity))
}

// These are large enough for transforms, several primes, and parameters that are interpolated.
func TestLargeTelescopersVerify(t *testing.T) {
	for f, order := range map[string]int{
		"binomial(n,k)^10":                              5,
		"binomial(n,k)^5*a^k":                           5,
		"binomial(n,k)*binomial(n+a,k)*binomial(n+b,k)": 3,
		"gamma(2*n+k)/(gamma(n+k)*((n+k)^2+2)*((n+k+3)^2+2)*(2*n+k+1/3)*(2*n+k+13/3))": 3,
	} {
		found := telescoper(t.Context(), f, Certificate)
		assert.Len(t, found.Coefficients, order+1, f)
		assert.Equal(t, found.Coefficients, telescoper(t.Context(), f, Coefficients).Coefficients, f)
		verify(t.Context(), t, f, found)
	}
}

// Dougall's sum has the order 1, which shows before all of its five dimensions are reduced.
func TestFirstOrderNeedsFewShifts(t *testing.T) {
	f := "(a+2*k)*pochhammer(a,k)*pochhammer(b,k)*pochhammer(1/3,k)*pochhammer(1/5,k)*pochhammer(7/15+2*a-b+n,k)*pochhammer(-n,k)/" +
		"(k!*pochhammer(1+a-b,k)*pochhammer(2/3+a,k)*pochhammer(4/5+a,k)*pochhammer(b+8/15-a-n,k)*pochhammer(1+a+n,k))"
	found := telescoper(t.Context(), f, Certificate)
	assert.Len(t, found.Coefficients, 2)
	assert.Equal(t, 1, found.Dimension)
	verify(t.Context(), t, f, found)
}

func TestTermsThatAreNotHypergeometric(t *testing.T) {
	for f := range strings.FieldsSeq(`k*2^(k^2) k^k/factorial(k) n^k gamma(k/2) binomial(n*k,k) harmonic(k)*2^k k^(1/2)*2^k 1/(2^k+1)
		exp(2*k+n) sqrt(2)^k 2^(k/2) (2^a)^k exp(k^2) sqrt(k)^k sum(1/j,j,1,k)`) {
		_, ok := readTerm(t.Context(), symbols, parse(f), f, expr.Limits{}, []string{"k", "n"})
		assert.False(t, ok, f)
	}
}

func TestTermsThatMayCancel(t *testing.T) {
	f := "binomial(2*k,k)/4^k/(k+1/3)-pochhammer(1/2,k)/factorial(k)/(k+1/3)"
	assert.True(t, read(t.Context(), f).Reduce(t.Context(), k, false).MayCancel)
	assert.True(t, telescoper(t.Context(), f, Coefficients).MayCancel)
}

func TestErrors(t *testing.T) {
	for _, c := range []struct {
		f       string
		code    fault.Code
		message string
	}{
		{"0^k", fault.Unsupported, "0^k"},
		{"binomial(n,k)^60", fault.Limit, "times the degree"},
		{"binomial(k)", fault.Invalid, "takes 2"},
		{"1/(2^k-2^k)", fault.Invalid, "division by zero"},
		{"2^k*factorial(-1)", fault.Pole, "factorial(-1)"},
		{"binomial(n,k)^400", fault.Limit, "order"},
		{"2^k/(n+1000*k)", fault.Limit, "order"},
		{"binomial(n,k)^2*(n^6000+k)", fault.Limit, "telescoper's degree"},
		{"factorial(10^9*k)", fault.Limit, "step"},
		{"factorial(k+10^9)+factorial(k)", fault.Limit, "distance"},
		{"factorial(k)/(k-10^9)", fault.Limit, "distance"},
		{"gamma(k+1/3)*gamma(k+2/3)/(gamma(k+1/2)*gamma(k+10^9+1/2))", fault.Limit, "degree"},
	} {
		_, err := guard.Try(func() Telescoper { return telescoper(t.Context(), c.f, Coefficients) })
		assert.Equal(t, c.code, fault.CodeOf(err), c.f)
		assert.ErrorContains(t, err, c.message, c.f)
	}
}

func TestCancellation(t *testing.T) {
	for _, stage := range []string{"reducing its shifts: 1 of 1", "trying order 1", "solving for order 2: prime 1", "confirming the telescoper", "finding the certificate"} {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := guard.Try(func() Telescoper {
			return read(ctx, "binomial(n,k)^3").Telescope(ctx, n, k, Certificate, func(now string) {
				if now == stage {
					cancel()
				}
			})
		})
		cancel()
		assert.Equal(t, fault.Timeout, fault.CodeOf(err), stage)
	}
}

func drawFactors(t *rapid.T) string {
	factor := rapid.SampledFrom([]string{
		"binomial(n,k)", "binomial(n+k,k)", "binomial(2*k,k)", "1/factorial(n-k)", "(-1)^k", "2^(n-k)", "1/binomial(n+2,k)",
		"gamma(n-k+1/2)", "1/pochhammer(1/3,k)", "factorial(k+2)", "a^k", "1/factorial(k-1)",
	})
	return strings.Join(rapid.SliceOfN(factor, 1, 3).Draw(t, "factors"), "*")
}

func drawFraction(t *rapid.T, denominators ...string) string {
	small := rapid.IntRange(-3, 3)
	den := strings.ReplaceAll(rapid.SampledFrom(denominators).Draw(t, "pole"), "c", fmt.Sprint("(", small.Draw(t, "place"), ")"))
	return fmt.Sprintf("(1+(%d)*k+(%d)*n*k^2)/(%s)", small.Draw(t, "linear"), small.Draw(t, "quadratic"), den)
}

var (
	integerLinear = []string{"1", "k+c", "n-k+c", "(k+c)^2", "n+k+c", "2*n+2*k+2*c+1"}
	anyPole       = slices.Concat(integerLinear, []string{"n*k+c+7", "(k+c)^2+n"})
)

func TestPropertyDifferencesChangeNoTelescoper(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		factors := drawFactors(t)
		f := drawFraction(t, integerLinear...) + "*" + factors
		g := drawFraction(t, anyPole...) + "*" + factors
		sum := fmt.Sprintf("%s+(%s)-(%s)", f, shift(g, "k", 1), g)
		plain, disguised := telescoper(ctx, f, Coefficients), telescoper(ctx, sum, Certificate)
		require.Nil(t, disguised.Obstacle)
		require.Equal(t, fmt.Sprint(plain.Coefficients), fmt.Sprint(disguised.Coefficients))
		verify(ctx, t, sum, disguised)
	})
}

// A remainder is as small as it can be, so adding a difference does not change the degree of its poles.
func TestPropertyDifferencesReduceToZero(t *testing.T) {
	ctx := t.Context()
	poles := func(r Reduction) (degree int) {
		for _, m := range r.Remainder {
			for _, d := range m.terms[0].pieces.Join(symbols).Den() {
				degree += d.Exp * d.Base.Degree(k)
			}
		}
		return degree
	}
	rapid.Check(t, func(t *rapid.T) {
		factors := drawFactors(t)
		f, g := drawFraction(t, anyPole...)+"*"+factors, drawFraction(t, anyPole...)+"*"+factors
		difference := fmt.Sprintf("(%s)-(%s)", shift(g, "k", rapid.IntRange(1, 3).Draw(t, "step")), g)
		zero := read(ctx, difference).Reduce(ctx, k, true)
		require.Nil(t, zero.Obstacle)
		require.Empty(t, zero.Remainder)
		verifyReduction(ctx, t, difference, zero)

		plain, disguised := read(ctx, f).Reduce(ctx, k, false), read(ctx, f+"+"+difference).Reduce(ctx, k, true)
		require.Equal(t, plain.Obstacle == nil, disguised.Obstacle == nil)
		require.Equal(t, poles(plain), poles(disguised))
		verifyReduction(ctx, t, f+"+"+difference, disguised)
	})
}

// Zeilberger's ansatz, solved from values, must have a solution at the order that was found and none below it.
func TestPropertyNoSmallerOrder(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		f := drawFraction(t, integerLinear...) + "*" + drawFactors(t)
		order := len(telescoper(ctx, f, Coefficients).Coefficients) - 1
		require.Equal(t, order, leastOrder(ctx, read(ctx, f).parts[0], order), f)
	})
}

func quotients(m monomial) (each []product) {
	for _, f := range m {
		each = append(each, monomial{f}.quotient(symbols, k))
	}
	return each
}

// leastOrder returns the rank, modulo a prime, of f(n), …, f(n + most) modulo all Δ(g·factors),
// where g is any polynomial of a generous degree over all nearby shifts of the poles that can occur.
func leastOrder(ctx context.Context, p part, most int) int {
	const reach = 4
	field := modular.Prime(3)
	point := field.Point(symbols.Vars()+1, 7)
	plus := func(x modular.Elem, d int) modular.Elem { return field.Add(x, field.Elem(uint64(d))) }
	// inK returns a product as a function of k, with n moved.
	inK := func(q product, dn int) func(x modular.Elem) modular.Elem {
		moved := slices.Clone(point)
		moved[n] = plus(moved[n], dn)
		image := func(powers []ring.Power) modular.Poly {
			all := modular.Poly{field.Elem(1)}
			for _, f := range powers {
				values := make([]modular.Elem, f.Base.Degree(k)+1)
				for i := range values {
					moved[k] = plus(0, i)
					values[i], _ = dependence.ValueOf(field, f.Base, moved)
				}
				for range f.Exp {
					all = field.MulPoly(all, field.FitPolynomial(values, 0))
				}
			}
			return all
		}
		above, below := q.split()
		num, den := image(append(above, ring.Power{Base: q.unit.Num(), Exp: 1})), image(below)
		return func(x modular.Elem) modular.Elem { return field.Mul(field.Eval(num, x), field.Inv(field.Eval(den, x))) }
	}
	coefficient, step := p.coefficient.Join(symbols), p.factors.quotient(symbols, k)
	den := emptyProduct(symbols)
	for _, q := range slices.Concat(quotients(p.factors), []product{denominator(coefficient)}) {
		_, varying := q.separate(k)
		above, below := varying.split()
		shifts := emptyProduct(symbols)
		for by := -reach - most; by <= reach+most; by++ {
			shifts = shifts.lcm(product{varying.unit, slices.Concat(above, below)}.shift(k, by))
		}
		den = den.mul(shifts)
	}
	degree := den.length() + 10 + most*max(p.factors.quotient(symbols, n).degree(k), 0)
	columns, g, quotient := make([][]modular.Elem, degree+most+1), inK(den.pow(-1), 0), inK(step, 0)
	ratios := slices.Repeat([]modular.Elem{field.Elem(1)}, len(columns)+10)
	for row := range ratios {
		x := plus(point[k], row)
		here, next := g(x), field.Mul(g(plus(x, 1)), quotient(x))
		for j := range degree {
			columns[j] = append(columns[j], field.Sub(next, here))
			here, next = field.Mul(here, x), field.Mul(next, plus(x, 1))
		}
	}
	for i := range most + 1 {
		f, quotient := inK(factored(coefficient), i), inK(p.factors.quotient(symbols, n), i)
		for row, ratio := range ratios {
			x := plus(point[k], row)
			columns[degree+i], ratios[row] = append(columns[degree+i], field.Mul(ratio, f(x))), field.Mul(ratio, quotient(x))
		}
	}
	differences, _ := echelon.Modular(ctx, field, columns[:degree])
	all, _ := echelon.Modular(ctx, field, columns)
	return len(all) - len(differences)
}
