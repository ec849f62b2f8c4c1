package casecheck

import (
	"context"
	"maps"
	"math/big"
	"math/rand/v2"
	"regexp"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/numeric"
)

// A field is the integers modulo a prime, with a random value for each symbol.
type field struct {
	prime   *big.Int
	source  *rand.ChaCha8
	symbols map[string]dual // drawn when first needed
}

// A dual is value + slope·ε with ε² = 0, so that f(x + ε) = f(x) + f′(x)·ε.
type dual struct{ value, slope *big.Int }

var zero, one = big.NewInt(0), big.NewInt(1)

func (a dual) equal(b dual) bool { return a.value.Cmp(b.value) == 0 }

func (f *field) mod(n *big.Int) *big.Int { return n.Mod(n, f.prime) }

func (f *field) number(n *big.Int) dual { return dual{f.mod(new(big.Int).Set(n)), zero} }

func (f *field) small(n int) dual { return f.number(big.NewInt(int64(n))) }

func (f *field) random(bytes int) *big.Int {
	buffer := make([]byte, bytes)
	_, _ = f.source.Read(buffer) // it cannot fail
	return new(big.Int).SetBytes(buffer)
}

func (f *field) add(a, b dual) dual {
	return dual{f.mod(new(big.Int).Add(a.value, b.value)), f.mod(new(big.Int).Add(a.slope, b.slope))}
}

func (f *field) sub(a, b dual) dual {
	return dual{f.mod(new(big.Int).Sub(a.value, b.value)), f.mod(new(big.Int).Sub(a.slope, b.slope))}
}

func (f *field) mul(a, b dual) dual {
	slope := new(big.Int).Mul(a.value, b.slope)
	slope.Add(slope, new(big.Int).Mul(a.slope, b.value))
	return dual{f.mod(new(big.Int).Mul(a.value, b.value)), f.mod(slope)}
}

func (f *field) div(a, b dual) dual { return f.mul(a, f.pow(b, big.NewInt(-1))) }

func (f *field) pow(a dual, n *big.Int) dual {
	require(n.Sign() >= 0 || a.value.Sign() != 0, "a formula divides by zero")
	power := dual{new(big.Int).Exp(a.value, n, f.prime), zero}
	if a.slope.Sign() != 0 && n.Sign() != 0 {
		slope := new(big.Int).Exp(a.value, new(big.Int).Sub(n, one), f.prime)
		power.slope = f.mod(slope.Mul(slope.Mul(slope, n), a.slope))
	}
	return power
}

// lift returns the integer nearest to 0 with the value of a: an exponent or a bound.
func (f *field) lift(a dual) *big.Int {
	if below := new(big.Int).Sub(a.value, f.prime); below.CmpAbs(a.value) < 0 {
		return below
	}
	return a.value
}

var anyName = regexp.MustCompile(`\pL\w*`)

// adjoin changes to a prime modulo which a polynomial has a root, and gives that
// root to the polynomial's symbol, which it returns. Any prime that divides the
// polynomial's value at an integer will do, with that integer as the root.
func (f *field) adjoin(minimal formula) string {
	tree, err := expr.Parse(string(minimal), expr.Options{Symbols: anyName.FindAllString(string(minimal), 1)})
	require(err == nil, "cannot read the minimal polynomial: %v", err)
	symbols := expr.Symbols(tree)
	require(len(symbols) == 1, "the minimal polynomial has %d symbols", len(symbols))
	smooth := new(big.Int).MulRange(1, 1000)
	for bytes, tries := 2, 0; tries < 20_000; tries++ {
		root := f.random(bytes)
		env := numeric.Env{Symbols: map[string]*big.Rat{symbols[0]: new(big.Rat).SetInt(root)}}
		value, err := numeric.Evaluate(context.Background(), tree, env, 1)
		require(err == nil && value.Exact != nil, "cannot evaluate the minimal polynomial: %v", err)
		n := new(big.Int).Abs(value.Exact.Num())
		if n.BitLen() < 100 {
			bytes++
			continue
		}
		for g := smooth; g.Cmp(one) != 0; n.Quo(n, g) {
			g = new(big.Int).GCD(nil, nil, n, g)
		}
		if n.BitLen() >= 80 && n.ProbablyPrime(0) {
			f.prime = n
			f.symbols[symbols[0]] = f.number(root)
			return symbols[0]
		}
	}
	require(false, "found no prime for the minimal polynomial, which may be reducible")
	return ""
}

// A point is the field's random point with some coordinates changed.
type point struct {
	*field
	changed map[string]dual
}

func newPoint(source *rand.ChaCha8) point {
	mersenne := new(big.Int).Sub(new(big.Int).Lsh(one, 127), one)
	return point{&field{mersenne, source, map[string]dual{}}, map[string]dual{}}
}

func (p point) get(v name) dual {
	if value, ok := p.changed[string(v)]; ok {
		return value
	}
	if _, ok := p.symbols[string(v)]; !ok {
		p.symbols[string(v)] = p.number(p.random(p.prime.BitLen()/8 + 8))
	}
	return p.symbols[string(v)]
}

func (p point) with(v name, value dual) point {
	p.changed = maps.Clone(p.changed)
	p.changed[string(v)] = value
	return p
}

func (p point) shifted(v name, n *big.Int) point { return p.with(v, p.add(p.get(v), p.number(n))) }
