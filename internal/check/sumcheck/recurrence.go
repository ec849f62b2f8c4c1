package sumcheck

import (
	"math/big"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/check/numeric"
	"github.com/ratsum/ratsum/internal/claim"
	"github.com/ratsum/ratsum/internal/kernel/guard"
)

// A Recurrence is claimed to hold for a sum S: Σ Coefficients[i]·S(In + i) = Right for
// In ≥ From, with the Initial values S(From), S(From + 1), ….
type Recurrence struct {
	In           string
	Coefficients []expr.Expr
	Right        expr.Expr
	From         int
	Initial      []expr.Expr
}

// fraction returns the value of e, if that is seen to be a fraction.
func (p Point) fraction(e expr.Expr) (x *big.Rat, ok bool) {
	x, err := guard.Try(func() *big.Rat { return p.field.Value(e, p.env).Rat() })
	if isOutOfReach(err) || fault.CodeOf(err) == fault.Pole {
		return nil, false
	}
	return guard.Must(x, err), x != nil
}

// Unroll returns the value of a sum at the point from its recurrence. It fails if a value on
// the way is no fraction or is not determined, or if the way is very long.
func (p Point) Unroll(r Recurrence) (*big.Rat, bool) {
	const mostSteps = 30_000 // beyond these, a decimal from the terms comes sooner
	target, order := p.env.Symbols[r.In].Num(), len(r.Coefficients)-1
	if !target.IsInt64() || target.Int64() < int64(r.From) || target.Int64() > mostSteps || order == 0 {
		return nil, false
	}
	// The last values are integers over one denominator, which spares all large gcds.
	window, den := make([]*big.Int, 0, order+1), big.NewInt(1)
	push := func(num, by *big.Int) { // appends num/(den·by)
		common := new(big.Int).GCD(nil, nil, new(big.Int).Mod(num, by), by)
		num, by = num.Quo(num, common), new(big.Int).Quo(by, common)
		for _, x := range append(window, den) {
			x.Mul(x, by)
		}
		window = append(window[max(len(window)+1-order, 0):], num)
	}
	for n := r.From; n <= int(target.Int64()); n++ {
		guard.Check(p.ctx)
		formulas, at := append([]expr.Expr{r.Right}, r.Coefficients...), p.with(r.In, big.NewInt(int64(n-order)))
		if n-r.From < len(r.Initial) {
			formulas = []expr.Expr{r.Initial[n-r.From], expr.NewInt(1)}
		}
		values, scale := make([]*big.Rat, len(formulas)), big.NewInt(1)
		for i, e := range formulas {
			x, ok := at.fraction(e)
			if !ok {
				return nil, false
			}
			values[i], scale = x, scale.Mul(scale, new(big.Int).Quo(x.Denom(), new(big.Int).GCD(nil, nil, scale, x.Denom())))
		}
		integer := func(i int) *big.Int {
			x := new(big.Int).Quo(scale, values[i].Denom())
			return x.Mul(x, values[i].Num())
		}
		num, lead := integer(0), integer(len(values)-1)
		if num.Mul(num, den); lead.Sign() == 0 {
			return nil, false
		}
		for i := 1; i < len(values)-1; i++ {
			c := integer(i)
			num.Sub(num, c.Mul(c, window[i-1]))
		}
		if lead.Sign() < 0 {
			num.Neg(num)
		}
		push(num, lead.Abs(lead))
	}
	return new(big.Rat).SetFrac(window[len(window)-1], den), true
}

// verifyRecurrence checks one step of a recurrence and its initial values against added-up terms.
func (s Sum) verifyRecurrence(p Point, r Recurrence) {
	sumAt := func(n *big.Int, offset int) expr.Expr {
		there, total := s.At(p.ctx, p.with(r.In, new(big.Int).Add(n, big.NewInt(int64(offset)))).env.Symbols), plain(claim.Sum(s).Tree())
		if points, ok := there.enumerate(mostTerms); ok {
			total = there.joined(points, Point.regularTerm)
		}
		return expr.Substitute(total, map[string]expr.Expr{r.In: expr.NewRat(there.env.Symbols[r.In])})
	}
	from, n := big.NewInt(int64(r.From)), p.env.Symbols[r.In].Num()
	if n.Cmp(from) < 0 {
		return
	}
	left := &expr.Add{}
	for i, c := range r.Coefficients {
		left.Terms = append(left.Terms, &expr.Mul{Factors: []expr.Expr{c, sumAt(n, i)}})
	}
	if !numeric.Vanishes(p.ctx, s.traced(difference(left, r.Right)), p.env, places) {
		guard.Raise(fault.Invalid, "the recurrence fails at %v", p)
	}
	for i, initial := range r.Initial {
		if !numeric.Vanishes(p.ctx, s.traced(difference(initial, sumAt(from, i))), p.env, places) {
			guard.Raise(fault.Invalid, "the initial value for %s = %d differs from the sum at %v", r.In, r.From+i, p)
		}
	}
}
