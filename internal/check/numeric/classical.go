package numeric

import (
	"context"
	"math/big"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
)

// The classical sequences are evaluated by their explicit sums (DLMF §18.5 and §26.13), and never by a recurrence.

var classicalArities = map[string]int{"subfactorial": 1, "legendre": 2, "chebyshev_t": 2, "chebyshev_u": 2, "hermite": 2, "laguerre": 3}

func isClassical(e *expr.Call) bool {
	return !e.Defined && len(e.Args) > 0 && classicalArities[e.Name] == len(e.Args)
}

func isCatalan(e *expr.Call) bool {
	return !e.Defined && e.Name == "catalan_number" && len(e.Args) == 1
}

// WithoutCatalans returns e with factorials in place of its Catalan numbers.
func WithoutCatalans(e expr.Expr) expr.Expr {
	if !hasCall(e, isCatalan) {
		return e
	}
	return expr.Replace(e, func(e expr.Expr) expr.Expr {
		call, ok := e.(*expr.Call)
		if !ok || !isCatalan(call) {
			return nil
		}
		n := call.Args[0]
		factorial := func(z expr.Expr) expr.Expr { return expr.NewCall("factorial", z) }
		return expr.NewDiv(factorial(expr.NewMul(expr.NewInt(2), n)), expr.NewMul(factorial(n), factorial(expr.NewAdd(n, expr.NewInt(1)))))
	})
}

func hasCall(e expr.Expr, is func(*expr.Call) bool) (found bool) {
	expr.Walk(e, func(e expr.Expr) bool {
		call, ok := e.(*expr.Call)
		found = found || ok && is(call)
		return !found
	})
	return found
}

// classical evaluates one of them by binary splitting.
func (w *walker[T]) classical(e *expr.Call) T {
	const mostBits = 20
	n := w.fraction(e.Args[0], "the first argument of "+e.Name)
	switch {
	case !n.IsInt():
		guard.Raise(fault.Invalid, "%v is undefined: its first argument is not an integer%s", e, w.where())
	case n.Sign() < 0:
		guard.Raise(fault.Pole, "%v has no value: its first argument is negative%s", e, w.where())
	case n.Num().BitLen() > mostBits:
		guard.Raise(fault.Limit, "%v is too far out to compute: the limit is 2^%d", e, mostBits)
	}
	var whole []over[*big.Int]
	var general []over[T]
	for _, argument := range e.Args[1:] {
		x := w.eval(argument)
		if general = append(general, over[T]{x, w.integer(1)}); w.asRational(x) != nil {
			whole = append(whole, over[*big.Int]{w.asRational(x).Num(), w.asRational(x).Denom()})
		}
	}
	if len(whole) == len(general) {
		x := explicitSum(w.ctx, integerRing{}, e.Name, n.Num().Int64(), whole)
		return w.rational(new(big.Rat).SetFrac(x.top, x.bottom))
	}
	x := explicitSum(w.ctx, w, e.Name, n.Num().Int64(), general)
	return w.times(x.top, w.inverse(x.bottom))
}

// An over is top/bottom.
type over[T any] struct{ top, bottom T }

// A semiring is the part of an arithmetic that binary splitting needs.
type semiring[T any] interface {
	integer(int64) T
	plus(T, T) T
	times(T, T) T
}

type integerRing struct{}

func (integerRing) integer(n int64) *big.Int     { return big.NewInt(n) }
func (integerRing) plus(x, y *big.Int) *big.Int  { return new(big.Int).Add(x, y) }
func (integerRing) times(x, y *big.Int) *big.Int { return new(big.Int).Mul(x, y) }

// explicitSum returns the n-th term of a classical sequence with its further arguments. That is a factor times
// Σ p(0)⋯p(j−1)·q(j)⋯q(m−1)/(d(0)⋯d(m−1)) over 0 ≤ j ≤ m. So its terms have the ratio p/q, but q may be 0.
func explicitSum[T any](ctx context.Context, r semiring[T], name string, n int64, args []over[T]) over[T] {
	one := r.integer(1)
	scaled := func(c int64, x T) T { return r.times(r.integer(c), x) }
	m, factor, x := n, over[T]{one, one}, over[T]{one, one}
	if len(args) > 0 {
		x = args[len(args)-1]
	}
	// gauss is the series ₂F₁(−n, b; c/2; (1 − x)/2).
	gauss := func(b, c int64) func(int64) (T, T, T) {
		distance := r.plus(x.top, scaled(-1, x.bottom))
		return func(i int64) (p, q, d T) {
			d = scaled((2*i+c)*(i+1), x.bottom)
			return scaled((n-i)*(b+i), distance), d, d
		}
	}
	var at func(i int64) (p, q, d T)
	switch name {
	case "subfactorial":
		at = func(i int64) (p, q, d T) { return r.integer(-1), r.integer(i + 1), one }
	case "legendre":
		at = gauss(n+1, 2)
	case "chebyshev_t":
		at = gauss(n, 1)
	case "chebyshev_u":
		factor.top, at = r.integer(n+1), gauss(n+2, 3)
	case "hermite":
		if m = n / 2; n%2 == 1 {
			factor = over[T]{scaled(2, x.top), x.bottom}
		}
		above, below := r.times(x.top, x.top), r.times(x.bottom, x.bottom)
		at = func(i int64) (p, q, d T) {
			return scaled(-(n-2*i)*(n-2*i-1), below), scaled(4*(i+1), above), scaled(i+1, below)
		}
	case "laguerre":
		c := args[0]
		at = func(i int64) (p, q, d T) {
			unit := scaled(i+1, x.bottom)
			return scaled(i-n, r.times(x.top, c.bottom)), r.times(unit, r.plus(c.top, scaled(i+1, c.bottom))), r.times(unit, scaled(i+1, c.bottom))
		}
	}
	if m == 0 {
		return factor
	}
	// Over a stretch, the sum is that of the terms before its last.
	type stretch struct{ p, q, d, sum T }
	all := pairwise(0, m, func(i int64) stretch {
		p, q, d := at(i)
		return stretch{p, q, d, q}
	}, func(a, b stretch) stretch {
		guard.Check(ctx)
		return stretch{r.times(a.p, b.p), r.times(a.q, b.q), r.times(a.d, b.d), r.plus(r.times(a.sum, b.q), r.times(a.p, b.sum))}
	})
	return over[T]{r.times(factor.top, r.plus(all.sum, all.p)), r.times(factor.bottom, all.d)}
}
