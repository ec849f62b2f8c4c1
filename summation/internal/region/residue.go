package region

import (
	"math/big"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// mostClasses is the greatest modulus. Each class takes a formula of its own.
const mostClasses = 12

// A Residue is the class in which a linear form leaves a remainder.
type Residue struct {
	Of                 ring.Poly
	Modulus, Remainder int
}

// Quotient returns (Of − Remainder)/Modulus, which is an integer in the class.
func (c *Residue) Quotient() ring.Poly {
	return c.Of.Plus(-c.Remainder).MulRat(big.NewRat(1, int64(c.Modulus)))
}

// definition returns two inequalities, which say that variable v is the quotient.
func (c *Residue) definition(v int) []ring.Poly {
	x := c.Quotient().Sub(c.Of.Ring().Var(v)).MulRat(big.NewRat(int64(c.Modulus), 1))
	return []ring.Poly{x, x.Neg()}
}

// Class returns the residue class that is assumed, or nil.
func (r *Region) Class() *Residue { return r.assumed.Class }

// WantClass notes the class in which a linear form without a constant is an integer.
func (r *Region) WantClass(x ring.Poly) {
	content := x.Raw().Content()
	if modulus, few := r.Bounded(r.Ring.BigInt(content.Denom()).Frac(), mostClasses, "the number of residue classes"); few && modulus > 1 && r.wanted == nil && !r.isSpare(x) {
		of := x.MulRat(new(big.Rat).Inv(content))
		r.wanted = &Residue{Of: of.Mul(r.Int(of.Sign())), Modulus: modulus}
	}
}

// isSpare reports whether x has the spare symbol, which is none of the user's.
func (r *Region) isSpare(x ring.Poly) bool { return r.HasSpare && x.Has(r.Integers-1) }

// ByResidues returns the assumptions with a first residue class, if one was wanted and none is assumed.
func (r *Region) ByResidues() (Assumptions, bool) {
	a := r.assumed
	a.Class, a.isFirstClass = r.wanted, true
	return a, r.wanted != nil && r.assumed.Class == nil
}

// InClass returns the substitution that writes a symbol by its quotient, if a class is assumed for that symbol alone.
func (r *Region) InClass() (value.Substitution, bool) {
	c := r.assumed.Class
	if c == nil || len(c.Of.Variables()) != 1 || c.Of != r.Ring.Var(c.Of.Variables()[0]) {
		return value.Substitution{}, false
	}
	return r.Put(c.Of.Variables()[0], r.Ring.Var(r.half.V).Mul(r.Int(c.Modulus)).Plus(c.Remainder)), true
}

// floorInClass returns ⌊x⌋ if x is an integer, a constant and a multiple of the quotient.
func (r *Region) floorInClass(x ring.Poly) (ring.Poly, bool) {
	h, quotient := r.Ring.Var(r.half.V), r.half.Class.Quotient()
	x = x.At(r.half.V, quotient)
	floor, found := x, false
	for j := -r.half.Class.Modulus; j <= r.half.Class.Modulus; j++ {
		rest := x.Sub(quotient.Mul(r.Int(j)))
		moving := rest.Sub(r.Ring.Rat(rest.Constant()))
		if r.IsInteger(moving.Frac()) && (!found || moving.IsZero()) {
			floor, found = moving.Add(h.Mul(r.Int(j))).Add(r.Ring.BigInt(ring.Floor(rest.Constant()))), true
		}
	}
	return floor, found
}
