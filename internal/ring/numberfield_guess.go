package ring

import (
	"context"

	"github.com/ratsum/ratsum/internal/guard"
	"github.com/ratsum/ratsum/internal/modular"
)

// blockInterpolation is [guess.interpolation] for polynomials in which w occurs.
func (g *guess) blockInterpolation(ctx context.Context, f modular.Field) *modular.Interpolation {
	k, unramified := g.num.ring.algebra(f)
	plan := layout{v: g.v, others: g.others}
	num, poles, scaled := plan.imageOf(f, g.num), make([]image, len(g.poles)), make([]bool, len(g.poles))
	for i, pole := range g.poles {
		poles[i], scaled[i] = plan.imageOf(f, pole.Base), !pole.Base.HasRationalLead(g.v)
	}
	powers, scales := make([]modular.Poly, len(poles)), make([]modular.Poly, len(poles))
	values := func(point []modular.Elem, wanted []bool) []modular.Poly {
		if guard.Check(ctx); !unramified {
			return nil
		}
		den := k.One()
		for i, pole := range poles {
			base, exp := pole.at(f, point), g.poles[i].Exp
			inverse, ok := k.Inv(k.Lead(base))
			if !ok {
				return nil
			}
			powers[i], den = k.Pow(k.Mul(inverse, base), exp), k.Mul(den, k.Pow(base, exp))
			if scaled[i] {
				exp += g.leadPower
			}
			scales[i] = k.Pow(k.Lead(base), exp)
		}
		top, nums := num.at(f, point), make([]modular.Poly, len(poles))
		for i, power := range powers {
			if !wanted[i] {
				continue
			}
			cofactor, _ := k.QuoRem(den, power)
			part, coprime := k.DivMod(top, cofactor, power)
			if !coprime {
				return nil
			}
			nums[i] = k.Mul(scales[i], part)
		}
		return nums
	}
	return &modular.Interpolation{Field: f, Degrees: g.degrees, Budget: g.budget(), Values: values}
}
