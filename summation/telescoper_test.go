package summation_test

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

	"github.com/ratsum/ratsum/algebra"
	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/internal/kernel/ring/ringtest"
	"github.com/ratsum/ratsum/summation"
	"github.com/ratsum/ratsum/summation/internal/linear"
)

// A parametric is a rational summand, with the variables that it is summed over.
type parametric struct {
	text   string
	shifts []string
}

// drawParametric draws fractions over polynomials in linear forms, most of which have telescopers.
func drawParametric(t *rapid.T) parametric {
	p := parametric{shifts: []string{"x", "y", "z"}[:rapid.SampledFrom([]int{2, 1, 1, 2, 3}).Draw(t, "shifts")]}
	form := func() string {
		text := fmt.Sprint(rapid.IntRange(-2, 2).Draw(t, "constant"), "+", rapid.SampledFrom(p.shifts).Draw(t, "variable"), "*2")
		for _, v := range append([]string{"n"}, p.shifts...) {
			text += fmt.Sprintf("+(%d)*%s", rapid.SampledFrom([]int{0, 1, -1, 0, -1}).Draw(t, "slope"), v)
		}
		return "(" + text + ")"
	}
	var pieces []string
	for range rapid.IntRange(1, 1+1/len(p.shifts)).Draw(t, "pieces") {
		piece := rapid.SampledFrom([]string{"1", "n", "x", "(n*x+1)", "1/(n+1)", "(a+n)"}).Draw(t, "numerator")
		for range max(len(p.shifts), rapid.IntRange(1, 2).Draw(t, "poles")) {
			shape := rapid.SampledFrom([]string{"%s", "%s", "%s", "%s", "%s", "%s", "%s", "%s", "(%s^2+n)"}).Draw(t, "shape")
			if len(p.shifts) == 1 {
				shape = fmt.Sprintf(rapid.SampledFrom([]string{"%s", "%s^2", "(%s^2+1)"}).Draw(t, "outer"), shape)
			}
			piece += "/" + fmt.Sprintf(shape, form())
		}
		pieces = append(pieces, piece)
	}
	p.text = strings.Join(pieces, "+")
	return p
}

// find returns the telescoper, whose certificates it has verified. The variables are declared in the order of the shifts.
func (p parametric) find(t require.TestingT) summation.Telescoper {
	f := summation.RationalSummand(read(p.text, p.shifts...))
	found, err := summation.FindTelescoper(context.Background(), f, "n", p.shifts, summation.Options{Certificates: true})
	require.NoError(t, err, p.text)
	if found.Exists {
		require.NoError(t, found.Verify(context.Background(), f), p.text)
	}
	return found
}

// eachParametric checks a property, and that enough of the summands have a telescoper other than 1.
func eachParametric(t *testing.T, property func(*rapid.T, parametric, summation.Telescoper)) {
	all, proper := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		p := drawParametric(t)
		found := p.find(t)
		if all++; len(found.Coefficients) > 1 {
			proper++
		}
		property(t, p, found)
	})
	assert.GreaterOrEqual(t, 3*proper, all)
}

func requireSameTelescoper(t *rapid.T, want, got summation.Telescoper) {
	require.Equal(t, want.Exists, got.Exists)
	require.Len(t, got.Coefficients, len(want.Coefficients))
	for _, sign := range []string{"", "-"} { // which the order of the parameters decides
		if slices.EqualFunc(want.Coefficients, got.Coefficients, func(c, d algebra.Poly) bool {
			return guard.Must(read(c.String()).Equal(read(sign + "(" + d.String() + ")")))
		}) {
			return
		}
	}
	t.Fatalf("the telescoper is %v, not %v", got.Coefficients, want.Coefficients)
}

func TestADifferenceChangesNoTelescoper(t *testing.T) {
	eachParametric(t, func(t *rapid.T, p parametric, found summation.Telescoper) {
		g := algebra.RatFunc(ringtest.Frac(t, ring.New(append([]string{"n"}, p.shifts...)...)).Func())
		moved := guard.Must(g.Shift(rapid.SampledFrom(p.shifts).Draw(t, "along"), big.NewInt(rapid.Int64Range(1, 3).Draw(t, "by"))))
		p.text += fmt.Sprintf("+(%v)-(%v)", moved, g)
		requireSameTelescoper(t, found, p.find(t))
	})
}

func TestTheOrderOfTheVariablesChangesNoTelescoper(t *testing.T) {
	eachParametric(t, func(t *rapid.T, p parametric, found summation.Telescoper) {
		p.shifts = slices.Concat(p.shifts[1:], p.shifts[:1])
		requireSameTelescoper(t, found, p.find(t))
	})
}

// With symbols for its coefficients, a shorter operator leaves a remainder that is
// linear in them. Its values at a few points show that only 0 makes it vanish.
func TestNoShorterTelescoperExists(t *testing.T) {
	eachParametric(t, func(t *rapid.T, p parametric, found summation.Telescoper) {
		order := min(len(found.Coefficients)-1, 6)
		if !found.Exists {
			order = 3
		} else if order == 0 {
			require.True(t, guard.Must(summation.Decide(t.Context(), read(p.text), shifts(p.shifts...)...)).Summable)
			return
		}
		terms, point := make([]string, order), map[string]*big.Rat{"n": big.NewRat(1009, 7), "a": big.NewRat(31, 11)}
		for i := range terms {
			terms[i] = fmt.Sprintf("c%d*(%s)", i, strings.ReplaceAll(p.text, "n", fmt.Sprintf("(n+%d)", i)))
		}
		remainder := guard.Must(summation.Reduce(t.Context(), read(strings.Join(terms, "+")), shifts(p.shifts...)...)).Remainder
		values := make(linear.Matrix, order)
		for row := range values {
			for i, v := range p.shifts {
				point[v] = new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(int64(101+row)), big.NewInt(int64(7+i)), big.NewInt(1_000_003)))
			}
			for column := range order {
				for i := range order {
					point[fmt.Sprint("c", i)] = new(big.Rat)
				}
				point[fmt.Sprint("c", column)].SetInt64(1)
				values[row] = append(values[row], numbers.Rat(guard.Must(remainder.Eval(point))).Frac())
			}
		}
		require.Equal(t, order, values.Rank(t.Context()))
	})
}

var numbers = ring.New()

func findTelescoper(ctx context.Context, text, over string, options summation.Options) (summation.Telescoper, error) {
	return summation.FindTelescoper(ctx, guard.Must(summation.ParseSummand(ctx, algebra.Ring{}, text)), "n", strings.Fields(over), options)
}

func TestNamedTelescopers(t *testing.T) {
	for _, c := range []struct{ f, over, want string }{
		{"0", "k", "[1]"},
		{"1/(n+k)", "k", "[-1 1]"},
		{"6*n/(4*n+4*k)", "k", "[-n - 1 n]"},
		{"z/(n+2*k)", "k", "[-1 0 1]"},
		{"1/(n+3*k)+1/(n+3*k+1)+1/(n+3*k+2)", "k", "[-1 1]"},
		{"1/(n+k)+1/(n^2+k^2)-1/(n^2+(k+10^9)^2)", "k", "[-1 1]"},
		{"1/((n+a)*(n+x+y^2))", "x y", "[-a - n a + n + 1]"},
	} {
		assert.Equal(t, c.want, fmt.Sprint(parametric{c.f, strings.Fields(c.over)}.find(t).Coefficients), c.f)
	}
}

// The first two primes divide a leading coefficient, a denominator or a resultant, and 2⁶² looks small to all.
func TestBadPrimesChangeNoTelescoper(t *testing.T) {
	for _, prime := range []string{"(2^62-57)", "(2^62-87)", "2^62"} {
		for _, shape := range []string{"(#*n+1)", "(n+1/#)", "#*n", "(n+#)/n", "1/(#*n^2+1)"} {
			text := strings.ReplaceAll(shape+"/(n+k)+10^40*n^2/(n+k+1/2)+1/(n+k+1/3)", "#", prime)
			assert.Len(t, parametric{text, []string{"k"}}.find(t).Coefficients, 4, text)
		}
	}
}

func TestTelescopersOverANumberField(t *testing.T) {
	f := guard.Must(summation.ParseSummand(t.Context(), guard.Must(algebra.Ring{}.WithAlgebraic("w^2+1")), "(w*n+1)/(n+k+w)+w/(n+k+w+1)"))
	found := guard.Must(summation.FindTelescoper(t.Context(), f, "n", []string{"k"}, summation.Options{Certificates: true}))
	require.NoError(t, found.Verify(t.Context(), f))
	assert.Equal(t, "[-n + w - 2 n - w + 1]", fmt.Sprint(found.Coefficients))
}

func TestAMissingTelescoperNamesItsObstacle(t *testing.T) {
	for _, c := range []struct{ f, over, pole string }{
		{"1/(n+k)+1/(n^2+k^2)^2", "k", "k^2 + n^2"},
		{"1/(k+a*n)", "k", "a*n + k"},
		{"1/((x+y)*(n*x+8))", "x y", "n*x + 8"},
	} {
		found := guard.Must(findTelescoper(t.Context(), c.f, c.over, summation.Options{}))
		require.False(t, found.Exists, c.f)
		assert.Equal(t, summation.NotIntegerLinear, found.Obstacle.Kind)
		assert.Equal(t, c.pole, found.Obstacle.Denominator.String())
	}
}

func TestTelescopersThatAreRefused(t *testing.T) {
	for _, c := range []struct {
		f, over string
		code    fault.Code
	}{
		{"1/(n+10^30*k)", "k", fault.Limit},
		{"1/(n+300*k)+1/(n+299*k+1/2)", "k", fault.Limit},
		{"1/k", "", fault.Invalid},
		{"1/k", "k n", fault.Invalid},
		{"sum(binomial(n,k),k,0,n)", "k", fault.Invalid},
		{"2^k/j+3^j", "j k", fault.Unsupported},
		{"2^k/(j^2+k^2+n)", "j k", fault.Unsupported},
	} {
		_, err := findTelescoper(t.Context(), c.f, c.over, summation.Options{})
		require.ErrorIs(t, err, c.code, c.f)
	}
	assert.True(t, guard.Must(findTelescoper(t.Context(), "1/(n+10^30*k)", "k", summation.Options{Decide: true})).Exists)
}

func TestATermHasACertificateForEachShift(t *testing.T) {
	for _, c := range []struct {
		f, over string
		order   int
	}{
		{"binomial(n,j)*binomial(j,k)*x^k", "j k", 1},
		{"binomial(n,j)*binomial(j,k)*binomial(k,i)", "j k i", 1},
		{"binomial(n,j)^2*binomial(j,k)*binomial(n,k)", "k j", 2},
		{"2^k/j", "j k", 0},
	} {
		f := guard.Must(summation.ParseSummand(t.Context(), algebra.Ring{}, c.f))
		found, err := summation.FindTelescoper(t.Context(), f, "n", strings.Fields(c.over), summation.Options{Certificates: true})
		require.NoError(t, err, c.f)
		assert.Len(t, found.Coefficients, c.order+1, c.f)
		assert.NoError(t, found.Verify(t.Context(), f), c.f)
	}
}

func TestATelescoperStopsAtAnyStage(t *testing.T) {
	for _, last := range []string{"deciding", "trying", "solving", "building"} {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := findTelescoper(ctx, "k/(n+2*k)", "k", summation.Options{Certificates: true, Progress: func(stage string) {
			if strings.HasPrefix(stage, last) {
				cancel()
			}
		}})
		require.ErrorIs(t, err, fault.Timeout, last)
		cancel()
	}
}

func TestVerifyRejectsAFalseTelescoper(t *testing.T) {
	for _, text := range []string{"n/(n+k)", "binomial(n,k)^2*x^k"} {
		f := guard.Must(summation.ParseSummand(t.Context(), algebra.Ring{}, text))
		found := guard.Must(findTelescoper(t.Context(), text, "k", summation.Options{}))
		require.Nil(t, found.Certificates)
		require.ErrorIs(t, found.Verify(t.Context(), f), fault.Invalid)
		found = guard.Must(findTelescoper(t.Context(), text, "k", summation.Options{Certificates: true}))
		require.NoError(t, found.Verify(t.Context(), f))
		found.Certificates[0] = &expr.Neg{X: found.Certificates[0]}
		assert.ErrorIs(t, found.Verify(t.Context(), f), fault.Invalid)
	}
}
