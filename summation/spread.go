package summation

import (
	"context"
	"math/big"

	"github.com/ratsum/ratsum/algebra"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/guard"
	"github.com/ratsum/ratsum/internal/ring"
)

// A Progression is the integers Offset + Period·ℤ. Either the period is 0, or
// 0 ≤ Offset < Period.
type Progression struct{ Offset, Period *big.Int }

// Spread returns all integers k for which σᵏ(p) is a nonzero constant times q,
// and whether there are any. The polynomials need not be irreducible, and 0 is
// equivalent to itself alone.
func Spread(ctx context.Context, p, q algebra.Poly, sigma Map) (set Progression, equivalent bool, err error) {
	defer guard.Catch(&err)
	a, b := ring.Poly(p).Valid(), ring.Poly(q).Valid()
	affine := sigma.with(a.Ring(), b.Ring())
	words, equivalent := affine.Spread(ctx, a.In(affine.Ring), b.In(affine.Ring))
	if !equivalent {
		return Progression{}, false, nil
	}
	set = Progression{words.Offset.Ints()[0], new(big.Int)}
	if len(words.Basis) > 0 {
		set.Period.Set(words.Basis[0][0])
	}
	return set, true, nil
}

// Verify checks exactly that σᵏ(p) is a nonzero constant times q for every k in
// the progression. It returns a [fault.Invalid] error if not.
func (s Progression) Verify(ctx context.Context, p, q algebra.Poly, sigma Map) (err error) {
	defer guard.Catch(&err)
	if s.Offset == nil || s.Period == nil {
		return fault.New(fault.Invalid, "the progression has no offset or no period")
	}
	a, b := ring.Poly(p).Valid(), ring.Poly(q).Valid()
	affine := sigma.with(a.Ring(), b.Ring())
	a, b = a.In(affine.Ring), b.In(affine.Ring)
	if !affine.Takes(ctx, s.Offset, a, b) || !affine.Takes(ctx, s.Period, a, a) {
		return fault.New(fault.Invalid, "a power of the map in the progression does not take p to a constant multiple of q")
	}
	return nil
}
