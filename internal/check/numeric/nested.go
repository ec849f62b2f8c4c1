package numeric

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
)

// plainRanges is the name, which no text can spell, of the call that [WithPlainRanges] makes.
const plainRanges = " "

// WithPlainRanges returns a tree that is evaluated as e is, but that a reversed range in it is empty.
func WithPlainRanges(e expr.Expr) expr.Expr { return expr.NewCall(plainRanges, e) }

func (w *walker[T]) plainly(e expr.Expr) T {
	defer func(was bool) { w.isPlain = was }(w.isPlain)
	w.isPlain = true
	return w.eval(e)
}

// A partial is a sum or a product up to an end, which is excluded.
type partial[T any] struct {
	end     *big.Int
	value   T
	isPlain bool
}

// isIndefinite reports whether a sum stands in another, on whose index only its upper bound depends.
// It can then go on from its last value.
func (w *walker[T]) isIndefinite(e *expr.Sum) bool {
	if len(w.indices) == 0 {
		return false
	}
	used := expr.Symbols(expr.NewSum(e.Body, e.Index, e.From, e.From))
	return !slices.ContainsFunc(w.indices, func(b binding[T]) bool { return slices.Contains(used, b.name) })
}

// expandSum returns the germ of a sum in which only the bounds move. With G(x) − G(x+1) for its
// term, it is G(from) − G(to+1). What does not move in that follows from the value at N.
func (t *tail) expandSum(in expr.Expr, e *expr.Sum) germ {
	if isMinusInfinity(e.From) || t.moves(expr.NewSum(e.Body, e.Index, expr.NewInt(0), expr.NewInt(0))) {
		panic(noExpansion(in))
	}
	rest := func(bound expr.Expr) germ {
		if !t.moves(bound) {
			return nil
		}
		slope, intercept := t.linear(in, bound)
		alpha, x := t.integerIn(in, slope), sumOf(expr.NewSymbol(t.index), expr.NewInt(int64(t.integerIn(in, intercept))))
		if alpha <= 0 {
			panic(noExpansion(in))
		}
		return t.tailAt(big.NewRat(int64(alpha), 1), func(inner *tail) germ {
			return inner.expand(expr.Substitute(e.Body, map[string]expr.Expr{e.Index: x}))
		})
	}
	if !isInfinity(e.To) && t.isPlain { // the range must not be reversed from N on
		slope, intercept := t.linear(in, expr.NewSub(e.To, e.From))
		if growth := t.integerIn(in, slope); growth < 0 {
			panic(noExpansion(in))
		} else if growth*t.start+t.integerIn(in, intercept) < -1 {
			panic(errTooNear)
		}
	}
	g := t.add(rest(e.From), t.scale(rest(sumOf(e.To, expr.NewInt(1))), exactCoefficient(big.NewRat(-1, 1))))
	if call, ok := in.(*expr.Call); ok && t.composition(call)[0] != 1 { // its limit has a formula, which may have to cancel
		return t.add(g, constantGerm(t.fixed(expr.NewCall(call.Name, append(slices.Clone(call.Args[:len(call.Args)-1]), expr.Infinity)...))))
	}
	there := t.a.enclose(t.with(t.index, t.integer(int64(t.start)), in))
	if isInfinity(e.To) { // it was just shown to converge
		return g
	}
	return t.add(g, constantGerm(boxCoefficient(t.a.csub(there, t.valueAt(g, big.NewInt(int64(t.start)))))))
}

// expandHarmonic takes the outermost index of a harmonic sum as that of an explicit sum.
func (t *tail) expandHarmonic(e *expr.Call) germ {
	last := len(e.Args) - 1
	if slices.ContainsFunc(e.Args[:last], t.moves) {
		panic(noExpansion(e))
	}
	a, i := t.composition(e)[0], expr.NewSymbol(expr.Fresh("i", expr.Symbols(e)))
	var body expr.Expr = expr.NewPow(i, expr.NewInt(int64(-max(a, -a))))
	if a < 0 {
		body = productOf(expr.NewPow(expr.NewInt(-1), i), body)
	}
	if last > 1 {
		body = productOf(body, expr.NewCall(e.Name, append(slices.Clone(e.Args[1:last]), i)...))
	}
	return t.expandSum(e, expr.NewSum(body, i.Name, expr.NewInt(1), e.Args[last]))
}

// valueAt encloses the value of a germ at an n ≥ N.
func (t *tail) valueAt(g germ, n *big.Int) box {
	a, k := t.a, fromBall(t.a.fromInt(n))
	sum, log := fromBall(zero), t.logAt(k)
	for _, w := range g {
		growth := power(w.value, n, a.cmul)
		for _, m := range w.terms.sorted() {
			term := a.cmul(a.cmul(a.enclose(w.terms[m].number), growth), t.monomialAt(m, k, log))
			if m.vague {
				sum = sum.widen(term.upper(), false)
			} else {
				sum = a.cadd(sum, term)
			}
		}
	}
	return sum
}

var errInnerLog = fault.New(fault.Unsupported, "an inner sum has a negative or fractional power of a logarithm")

// tailAt returns the germ of g(x) + g(x+1) + … at x = α·k. Where that diverges, it is another function
// with the same differences. Unless α is an integer, g must be one wave with the ratio 1.
func (t *tail) tailAt(alpha *big.Rat, g func(*tail) germ) germ {
	inner := *t
	start := new(big.Int).Mul(alpha.Num(), big.NewInt(int64(t.start)))
	if start.Quo(start, alpha.Denom()); start.BitLen() <= 30 {
		inner.start = int(start.Int64())
	}
	if inner.start < 3 {
		panic(errTooNear)
	}
	var result germ
	for _, w := range g(&inner) {
		inX := terms{}
		if w.isUnit {
			var left terms
			if inX, left = inner.remainderOf(w); len(left) > 0 {
				panic(errInnerLog)
			}
		} else {
			for _, m := range w.terms.sorted() {
				t.accumulate(inX, monomial{m.order, m.logs, true}, bounded(t.absolute(w.terms[m]).mul(inner.geometricFactor(w.ratio, m))))
			}
		}
		inK := result.into(t.a.ratioPower(w.ratio, int(alpha.Num().Int64())))
		for _, m := range inX.sorted() {
			c := t.product(inX[m], coefficient{number: t.pow(t.rational(alpha), m.order.neg().rat())})
			t.accumulate(inK, m, c)
			if alpha.Cmp(ratOne) != 0 && !m.logs.isNatural() {
				panic(errInnerLog)
			}
			for i, logs := 1, int(m.logs.num); i <= logs && alpha.Cmp(ratOne) != 0; i++ { // log x = log k + log α
				c = t.multiple(t.product(c, t.fixed(applied(expr.Log, expr.NewRat(alpha)))), logs-i+1, i)
				t.accumulate(inK, monomial{m.order, gradeOf(logs - i), m.vague}, c)
			}
		}
	}
	return t.prune(result)
}
