package region

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratsum/ratsum/internal/dev/testutil"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/value"
)

func TestMain(m *testing.M) { testutil.Main(m) }

// A fixture is the region j = from..to, i = 1..n, with the parameters x and y.
type fixture struct{ *Scope }

func newFixture(t *testing.T, to string) fixture {
	symbols := value.Symbols{Indices: []string{"i", "j"}, Integers: []string{"n", "h"}, Parameters: []string{"x", "y"}}
	return value.Compute(t.Context(), ring.New(), symbols, 0, func(g *value.Algebra) fixture {
		read := func(text string) ring.Poly { return g.Ring.Parse(text).Join(g.Ring).Num() }
		spans := []value.Span{value.Line(1).From(read("1")).UpTo(read(to)), value.Line(0).From(g.Int(1)).UpTo(read("n"))}
		return fixture{New(g, spans, nil).Scope()}
	})
}

func (f fixture) read(text string) ring.Poly { return f.Ring.Parse(text).Join(f.Ring).Num() }

// at returns a linear form or a polynomial at integer values of i, j, n and h.
func (f fixture) at(p ring.Poly, values ...int) int {
	for v, x := range values {
		p = p.At(v, f.Int(x))
	}
	n, _ := p.Small(1 << 30)
	return n
}

func TestFeasibility(t *testing.T) {
	f := newFixture(t, "i")
	row := f.Child(f.Spans[1])
	for text, want := range map[string]Feasibility{"n-100": Always, "n-i": Always, "i-3": AlmostAlways, "100-i": Never, "-n": Never} {
		assert.Equal(t, want, row.Feasibility(f.read(text)), text)
	}
}

func TestTheFirstObstacleStays(t *testing.T) {
	f := newFixture(t, "i")
	c := f.Child()
	c.RequireNonzero(f.read("i-7"), f.Spans[1])
	c.Stop("another")
	assert.False(t, f.Stopped())
	f.Adopt(c)
	assert.ErrorContains(t, f.Obstacle(), "zeros of i - 7")
}

// Clipping keeps exactly the rows that are not empty, wherever its conditions hold.
func TestClippingKeepsEveryPoint(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		to := fmt.Sprintf("%s+(%d)", rapid.SampledFrom([]string{"n-2*i", "2*i-n", "i", "n-i", "2*i"}).Draw(rt, "to"), rapid.IntRange(-6, 2).Draw(rt, "offset"))
		f := newFixture(t, to)
		clipped := f.Clip(f.Spans[0], f.Spans[1])
		bounds, _ := f.Bounds()
		require.False(rt, f.Stopped(), f.Obstacle())
		for n := range 14 {
			h := 0
			if half := f.Half(); half != nil {
				h = f.at(half.Of, 0, 0, n) >> 1
			}
			if slices.ContainsFunc(bounds, func(x ring.Poly) bool { return f.at(x, 0, 0, n) < 0 }) {
				require.Less(rt, n, 13, "the conditions exclude large n")
				continue
			}
			for i := -3; i < 20; i++ {
				length := f.at(f.Spans[0].Length(), i, 0, n)
				inside := f.at(clipped.Lo.Value, 0, 0, n, h) <= i && i <= f.at(clipped.Hi.Value, 0, 0, n, h)
				require.True(rt, length == 0 || inside == (length > 0 && 1 <= i && i <= n), "row %d at n = %d", i, n)
			}
		}
	})
}

// A zero that is found is one, and a polynomial that is proved nonzero has none.
func TestZerosAgreeWithSearching(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		f := newFixture(t, rapid.SampledFrom([]string{"i", "n", "2*i"}).Draw(rt, "to"))
		shape := rapid.SampledFrom([]string{"i+j", "i-j", "2*i-3*j", "2*i-4*j", "i*j", "i^2+j^2", "i^2-j", "n-i+j"}).Draw(rt, "shape")
		d := f.read(shape).Plus(rapid.IntRange(-9, 9).Draw(rt, "offset"))
		const n = 25
		hasZero := false
		for i := 1; i <= n; i++ {
			for j := 1; j <= f.at(f.Spans[0].Hi.Value, i, 0, n); j++ {
				hasZero = hasZero || f.at(d, i, j, n) == 0
			}
		}
		_, found := f.FindZero(d, f.Spans)
		require.Equal(rt, hasZero, found, d)
		require.False(rt, hasZero && f.IsNonzero(d, f.Spans...), d)
	})
}

func TestDisksThatNoParametersMeet(t *testing.T) {
	for disks, meet := range map[string]bool{
		"a-x a*x-1": false, "a-x a*x-2": false, "2*a-x a*x-1": true, "a^2-x*a+1": false, "a-x*y a*x-1": true, "a-x*y a*x-1 a*y-1": false,
	} {
		f := newFixture(t, "i")
		for text := range strings.FieldsSeq(disks) {
			f.RequireDisks(Disk{Poly: f.read(text), Necessary: true})
		}
		assert.Equal(t, meet, !f.Stopped(), disks)
	}
}
