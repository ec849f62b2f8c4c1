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
	ok = attempt(func() { x = p.field.Value(e, p.env).Rat() })
	return x, ok && x != nil
}

// attempt reports whether an evaluation is within reach, and meets no pole.
func attempt(evaluate func()) bool {
	ok, err := guard.Try(func() bool { evaluate(); return true })
	return !isOutOfReach(err) && fault.CodeOf(err) != fault.Pole && guard.Must(ok, err)
}

// placesOfSeries is how far a recurrence is checked if its sums have no end.
const placesOfSeries = 15

// verifyRecurrence checks one step of a recurrence and its initial values against added-up terms.
func (s Sum) verifyRecurrence(p Point, r Recurrence) {
	places := places
	sumAt := func(n *big.Int, offset int) expr.Expr {
		there, total := s.At(p.ctx, p.with(r.In, new(big.Int).Add(n, big.NewInt(int64(offset)))).env.Symbols), plain(claim.Sum(s).Tree())
		if points, ok := there.enumerate(mostTerms); ok {
			total = there.joined(points, Point.regularTerm)
		} else {
			places = placesOfSeries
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
