package engine

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/asymptotic"
	"github.com/ratsum/ratsum/summation/internal/formula"
	"github.com/ratsum/ratsum/summation/internal/hypergeometric"
	"github.com/ratsum/ratsum/summation/internal/interval"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// The product of a rational function over k ≥ 0 converges if that is 1 + O(1/k²).
// It is then Π G(p)^e over its monic factors p^e, where G(p) = Π 1/Γ(−r) over the
// roots r of p, by the product formula of Weierstrass. A shift gives G(p(k+1)) = G(p)/p(0),
// and the reflection formula gives G in elementary terms where the roots lie
// symmetrically about an integer or half of one.

// infinite multiplies over a span that is infinite at one end or both. Its value is
// the limit of the partial products, which may be 0.
func (m *multiplier) infinite() {
	k, one := m.Ring.Var(m.sp.V), m.Number(1, 1)
	f := m.join(m.factors).Mul(m.constant)
	for _, p := range m.factors {
		m.excludeZeros(p.Base.Lead(m.sp.V))
	}
	all, vanishes := one, false
	ray := func(index ring.Poly, base ring.Frac) {
		g := f.Subst(m.sp.V, index.Frac())
		all, vanishes = all.Mul(g), m.tendsToZero(g, base) || vanishes
	}
	switch {
	case m.sp.HasLo():
		ray(m.sp.Lo.Value.Add(k), m.base)
	case m.sp.HasHi():
		ray(m.sp.Hi.Value.Sub(k), m.base.Inv())
	default:
		ray(k, m.base)
		ray(k.Neg().Plus(-1), m.base.Inv())
	}
	if vanishes {
		m.coefficient = m.Number(0, 1)
		return
	}
	w := weierstrass{multiplier: m, surds: one}
	w.write(w.cancelShifts(m.factorsOf(all)))
}

// tendsToZero reports whether the partial products of f·base^k over k ≥ 0 do. If they
// have no other limit either, it raises the error.
func (m *multiplier) tendsToZero(f, base ring.Frac) bool {
	k, general := m.sp.V, ""
	if len(expr.Symbols(m.Expr(f))) > 1 {
		general = ", unless the parameters have special values"
	}
	diverges := func(reason string, args ...any) {
		guard.Raise(fault.Diverges, "the product diverges: "+reason+general, args...)
	}
	alternates := false
	// shrinks reports whether the powers of c tend to 0, and refuses them if they grow.
	shrinks := func(c ring.Frac) bool {
		alternates = alternates || c.Neg().IsOne()
		if c.IsOne() || c.Neg().IsOne() {
			return false
		}
		if sign, known := m.CompareToOne(c); known && sign > 0 {
			diverges("its factors stay away from 1")
		} else if !known && len(expr.Symbols(m.Expr(c))) == 0 {
			guard.Raise(fault.Unsupported, "the limit of the product depends on whether abs(%v) is 1, which was not decided", m.Expr(c))
		} else if !known {
			m.RequireDisks(region.Disk{Poly: m.Ring.Var(m.Root).Frac().Sub(c).Num()})
		}
		return true
	}
	if shrinks(base) {
		return true
	}
	growth := asymptotic.OfProduct(m.Algebra, f, k)
	if growth.Factorials > 0 {
		diverges("its factors grow")
	} else if growth.Factorials < 0 || shrinks(growth.Base) {
		return true
	}
	switch drift := m.Fold(growth.Exponent); {
	case drift.IsZero():
	case len(expr.Symbols(m.Expr(drift))) > 0:
		guard.Raise(fault.Diverges, "the product diverges, unless %v is 0 or has a negative real part", m.Expr(drift))
	case !interval.SeemsReal(m.Ctx, m.Expr(drift)):
		guard.Raise(fault.Unsupported, "%v is not real, and has no sign", m.Expr(drift))
	case m.sign(drift) < 0:
		return true
	default:
		diverges("its factors approach 1 as slowly as 1 + 1/%s does", m.Ring.Name(k))
	}
	if alternates {
		diverges("its sign keeps changing")
	}
	return false
}

// centre returns the mean of the roots of p.
func (m *multiplier) centre(p ring.Poly) ring.Frac {
	c := p.Frac().Dense(m.sp.V)
	degree := len(c) - 1
	return c[degree-1].Div(c[degree]).Mul(m.Number(-1, int64(degree)))
}

// A weierstrass writes the G of the factors of a convergent product.
type weierstrass struct {
	*multiplier
	surds     ring.Frac // a further coefficient, whose denominators need no conditions
	rootsOfPi int
}

// reach is the most steps by which a factor of an infinite product is moved.
const reach = 200

// distance returns the integer n for which q(k) = p(k + n), if there is one within reach.
func (w *weierstrass) distance(p, q ring.Poly) (int, bool) {
	gap := w.centre(p).Sub(w.centre(q))
	if n, isNumber := gap.Rat(); !isNumber || !n.IsInt() || p.Shift(w.sp.V, n.Num()) != q {
		return 0, false
	}
	return w.Bounded(gap, reach, "the distance between two factors that would cancel")
}

// move returns p(k + n), to stand for p. It puts the quotient of their G into the coefficient.
func (w *weierstrass) move(p ring.Power, n int) ring.Power {
	k, exp := w.sp.V, p.Exp
	if n < 0 {
		exp = -exp
	}
	for j := min(n, 0); j < max(n, 0); j++ {
		w.coefficient = w.coefficient.Mul(p.Base.At(k, w.Int(j)).Frac().Div(p.Base.Lead(k).Frac()).Pow(exp))
	}
	return ring.Power{Base: p.Base.Shift(k, big.NewInt(int64(n))), Exp: p.Exp}
}

// cancelShifts cancels the factors that are shifts of each other, and gathers the others at the first on their
// orbit. The G of those is regular wherever the product is.
func (w *weierstrass) cancelShifts(factors []ring.Power) []ring.Power {
	left, cancelled := hypergeometric.CancelShifts(factors, w.distance)
	for i := range left {
		for j := range i {
			if n, ok := w.distance(left[j].Base, left[i].Base); ok && n < 0 {
				left[i], left[j] = left[j], left[i]
			}
		}
	}
	left, gathered := hypergeometric.GatherShifts(left, w.distance)
	for _, pair := range slices.Concat(cancelled, gathered) {
		w.move(ring.Power{Base: pair.Base, Exp: -pair.Exp}, pair.Distance)
	}
	return left
}

// write includes the G of factors that do not cancel.
func (w *weierstrass) write(factors []ring.Power) {
	k := w.sp.V
	for i := range factors {
		for j := i + 1; j < len(factors); j++ {
			p, q := &factors[i], &factors[j]
			if p.Exp*q.Exp <= 0 || p.Base.Degree(k) > 1 || q.Base.Degree(k) > 1 {
				continue
			}
			shared := min(p.Exp, q.Exp)
			if shared < 0 {
				shared = max(p.Exp, q.Exp)
			}
			if w.reflectLines(p.Base, q.Base, shared) {
				p.Exp, q.Exp = p.Exp-shared, q.Exp-shared
			}
		}
		switch p := factors[i]; {
		case p.Exp == 0:
		case p.Base.Degree(k) == 1:
			w.writeLine(p)
		case !w.reflect(p):
			w.writeRoots(p)
		}
	}
	w.excludePoles(w.coefficient)
	outer := w.functions
	w.functions = nil
	w.include(expr.Pi, w.rootsOfPi/2)
	w.include(expr.Sqrt.Of(expr.Pi), w.rootsOfPi%2)
	w.coefficient, w.functions = w.coefficient.Mul(w.surds), append(w.functions, outer...)
}

// stepsTo returns the n for which the centre of p(k + n) is in (−1, 0], if that is a number within reach.
func (w *weierstrass) stepsTo(p ring.Poly) (n int, rest *big.Rat, ok bool) {
	c, isRational := w.centre(p).Rat()
	if !isRational {
		return 0, nil, false
	}
	n, ok = w.Bounded(w.Ring.BigInt(ring.Floor(new(big.Rat).Neg(c))).Neg().Frac(), reach, "the distance of the roots of a factor from the start")
	return n, new(big.Rat).Sub(big.NewRat(int64(n), 1), c), ok
}

// writeLine includes 1/Γ(z) for the factor k + z.
func (w *weierstrass) writeLine(p ring.Power) {
	if n, rest, ok := w.stepsTo(p.Base); ok {
		if rest.Sign() == 0 {
			w.move(p, n+1)
			return
		}
		if p = w.move(p, n); rest.Cmp(big.NewRat(1, 2)) == 0 {
			w.rootsOfPi -= p.Exp
			return
		}
	}
	if z := w.centre(p.Base).Neg(); w.IsInteger(z) {
		w.include(expr.NewCall("factorial", w.tree(z.Sub(w.Number(1, 1)))), -p.Exp)
	} else {
		w.include(expr.NewCall("gamma", w.tree(z)), -p.Exp)
	}
}

// reflectLines includes the G of two linear factors, if their roots add up to an integer.
func (w *weierstrass) reflectLines(p, q ring.Poly, exp int) bool {
	z := w.centre(p).Neg()
	total, ok := z.Sub(w.centre(q)).Small(reach)
	switch _, isNumber := z.Rat(); {
	case !ok:
		return false
	case !isNumber && w.centre(p).Sub(w.centre(q)).Num().Constant().Sign() == 0:
		return w.reflect(ring.Power{Base: p.Mul(q), Exp: exp})
	}
	// 1/(Γ(z)·Γ(1 − z)) = sin(πz)/π
	n, _, isNumber := w.stepsTo(p)
	z = w.centre(w.shift(ring.Power{Base: p, Exp: exp}, n).Base).Neg()
	w.shift(ring.Power{Base: q, Exp: exp}, 1-total-n)
	w.rootsOfPi -= 2 * exp
	if c, _ := z.Rat(); isNumber && c.Denom().IsInt64() {
		if quarters, known := map[int64]int{3: 3, 4: 2, 6: 1}[c.Denom().Int64()]; known {
			w.surds = w.surds.Mul(w.Sqrt(w.Int(quarters)).Frac().Mul(w.Number(1, 2)).Pow(exp))
			return true
		}
		if c.Cmp(big.NewRat(1, 2)) > 0 {
			z = w.Number(1, 1).Sub(z)
		}
	}
	w.include(expr.Sin.Of(w.timesPi(z)), exp)
	return true
}

// shift is move for a factor whose G may then have a pole that the coefficient cancels.
func (w *weierstrass) shift(p ring.Power, n int) ring.Power {
	for j := n; j < 0 && p.Exp < 0; j++ {
		w.excludeZeros(p.Base.At(w.sp.V, w.Int(j)))
	}
	return w.move(p, n)
}

func (w *weierstrass) timesPi(z ring.Frac) expr.Expr {
	pi := w.Named(value.Atom{Kind: value.Pi, Arg: w.Number(0, 1)})
	return formula.Shorter(formula.Mul(expr.Pi, w.tree(z)), w.tree(z.MulPoly(pi)))
}

// reflect includes the G of (k + u)² − y² for an integer 2u, or of (k + u)⁴ + b for an integer u.
func (w *weierstrass) reflect(p ring.Power) bool {
	k := w.sp.V
	n, u, ok := w.stepsTo(p.Base)
	if !ok || u.Sign() != 0 && u.Cmp(big.NewRat(1, 2)) != 0 {
		return false
	}
	c := p.Base.Subst(k, w.Ring.Var(k).Frac().Add(w.centre(p.Base))).Div(p.Base.Lead(k).Frac()).Dense(k)
	isQuartic := len(c) == 5 && c[1].IsZero() && c[2].IsZero() && u.Sign() == 0
	if len(c) != 3 && !isQuartic {
		return false
	}
	if u.Sign() == 0 {
		n++
		w.excludeZeros(c[0].Num())
	}
	w.shift(p, n)
	if isQuartic { // Π (1 + b/k⁴) = (cosh πs − cos πs)/(πs)², where s⁴ = 4b
		square := w.root(c[0].Mul(w.Number(4, 1)))
		angle := w.timesPi(w.root(square))
		w.include(formula.Sub(expr.Cosh.Of(angle), expr.Cos.Of(angle)), p.Exp)
		w.surds, w.rootsOfPi = w.surds.Div(square.Pow(p.Exp)), w.rootsOfPi-4*p.Exp
		return true
	}
	// 1/(Γ(1 + y)·Γ(1 − y)) = sin(πy)/(πy), and 1/(Γ(1/2 + y)·Γ(1/2 − y)) = cos(πy)/π.
	y, isImaginary := w.SquareRoot(c[0].Neg())
	sine, cosine := expr.Sin, expr.Cos
	if isImaginary {
		sine, cosine = expr.Sinh, expr.Cosh
	}
	switch angle := w.timesPi(y); {
	case u.Sign() != 0:
		w.rootsOfPi -= 2 * p.Exp
		w.include(cosine.Of(angle), p.Exp)
	case len(expr.Symbols(angle)) > 0:
		w.include(formula.Div(sine.Of(angle), angle), p.Exp)
	default:
		w.surds, w.rootsOfPi = w.surds.Div(y.Pow(p.Exp)), w.rootsOfPi-2*p.Exp
		w.include(sine.Of(angle), p.Exp)
	}
	return true
}

// root returns a square root of z.
func (w *weierstrass) root(z ring.Frac) ring.Frac {
	y, isImaginary := w.SquareRoot(z)
	if isImaginary {
		return y.MulPoly(w.Sqrt(w.Int(-1)))
	}
	return y
}

// writeRoots includes the gammas at the roots of a factor that is not linear.
func (w *weierstrass) writeRoots(p ring.Power) {
	k, centre := w.sp.V, w.centre(p.Base)
	gamma := func(z expr.Expr) expr.Expr { return expr.NewCall("gamma", z) }
	if p.Base.Degree(k) == 2 {
		y := w.root(p.Base.Subst(k, centre).Div(p.Base.Lead(k).Frac()).Neg())
		w.include(formula.Mul(gamma(w.tree(y.Sub(centre))), gamma(w.tree(y.Add(centre).Neg()))), -p.Exp)
		return
	}
	// The logarithms need roots that are distinct, and no pole at any.
	if len(expr.Symbols(w.Expr(p.Base.Frac()))) > 1 {
		w.Stop("the product needs gamma at the roots of %v, which have parameters and no formula", w.Expr(p.Base.Frac()))
		return
	}
	mirrored, _ := p.Base.At(k, w.Ring.Var(k).Neg()).Normal()
	logs := &expr.RootSum{Poly: w.Expr(mirrored.Frac()), Index: w.Ring.Name(k), Body: expr.Log.Of(gamma(w.Ring.Var(k).Expr()))}
	w.include(expr.Exp.Of(logs), -p.Exp)
}

// sign returns that of a real constant.
func (m *multiplier) sign(c ring.Frac) int {
	sign, known := interval.Sign(m.Ctx, m.Expr(c))
	if !known {
		guard.Raise(fault.Unsupported, "it was not decided whether %v is 0", m.Expr(c))
	}
	return sign
}
