package hypergeometric

import (
	"context"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
)

// A Term is a sum of rational multiples of products of powers and gammas. No two of them are similar.
type Term struct {
	ring  *ring.Ring
	parts []part
}

// A part is a nonzero rational function times some of the caller's factors.
type part struct {
	coefficient ring.Sum
	factors     monomial
}

// Rational returns a rational function as a term.
func Rational(r *ring.Ring, f ...ring.Frac) Term {
	if ring.Sum(f).IsZero() {
		return Term{ring: r}
	}
	return Term{r, []part{{f, nil}}}
}

// Opaque returns a factor that is not looked into. Like the others, it is printed as the given tree.
func Opaque(r *ring.Ring, tree expr.Expr) Term { return single(r, factor{tree: tree}) }

// Exponential returns the factor base^exponent, for a base that is not 0.
func Exponential(tree expr.Expr, base, exponent ring.Frac) Term {
	return single(base.Ring(), factor{tree: tree, power: &power{base, exponent}})
}

// QuotientOfGammas returns the factor Γ(above) over the product of the Γ(below).
func QuotientOfGammas(tree expr.Expr, above ring.Frac, below ...ring.Frac) Term {
	f := factor{tree: tree, gammas: []gamma{{above, 1}}}
	for _, z := range below {
		f.gammas = append(f.gammas, gamma{z, -1})
	}
	return single(above.Ring(), f)
}

func single(r *ring.Ring, f factor) Term {
	f.text, f.exp = f.tree.String(), 1
	return Term{r, []part{{ring.Sum{r.One().Frac()}, monomial{f}}}}
}

// Len returns the number of its dissimilar parts.
func (t Term) Len() int { return len(t.parts) }

// Frac returns t, if it is a rational function.
func (t Term) Frac() (ring.Frac, bool) {
	switch {
	case len(t.parts) == 0:
		return t.ring.Zero().Frac(), true
	case len(t.parts) == 1 && len(t.parts[0].factors) == 0:
		return t.parts[0].coefficient.Join(t.ring), true
	}
	return ring.Frac{}, false
}

// IsHypergeometric reports whether each part has a rational quotient in the variable v.
func (t Term) IsHypergeometric(v int) bool {
	return !slices.ContainsFunc(t.parts, func(p part) bool { return !p.factors.isHypergeometric(t.ring, v) })
}

// Pow returns tⁿ. For n < 0, t must have one part.
func (t Term) Pow(ctx context.Context, n int) Term {
	switch {
	case n == 1:
		return t
	case len(t.parts) == 1:
		return Term{t.ring, []part{{ring.Sum{t.parts[0].coefficient.Join(t.ring).Pow(n)}, monomial(nil).mul(t.parts[0].factors, n)}}}
	}
	power := Rational(t.ring, t.ring.One().Frac())
	for range n {
		power = power.Mul(ctx, t)
	}
	return power
}

// Mul returns t·u.
func (t Term) Mul(ctx context.Context, u Term) Term {
	var parts []part
	for _, p := range t.parts {
		for _, q := range u.parts {
			long, short := p.coefficient, q.coefficient
			if len(long) < len(short) {
				long, short = short, long
			}
			parts = append(parts, part{long.Mul(short.Join(t.ring)), p.factors.mul(q.factors, 1)})
		}
	}
	return gather(ctx, t.ring, parts)
}

// Add returns the sum of some terms.
func Add(ctx context.Context, r *ring.Ring, terms ...Term) Term {
	var parts []part
	for _, t := range terms {
		parts = append(parts, t.parts...)
	}
	return gather(ctx, r, parts)
}

// gather adds up similar parts, and drops those that are 0.
func gather(ctx context.Context, r *ring.Ring, parts []part) Term {
	var distinct []part
next:
	for _, p := range parts {
		guard.Check(ctx)
		for i, q := range distinct {
			if ratio, ok := p.factors.mul(q.factors, -1).rational(r); ok {
				if !ratio.IsPoly() && ratio.Num().IsNumber() { // the other way round brings in no poles
					p, q, ratio = q, p, ratio.Inv()
				}
				distinct[i].factors = q.factors
				distinct[i].coefficient = slices.Concat(q.coefficient, p.coefficient.Mul(ratio)).Collect()
				continue next
			}
		}
		distinct = append(distinct, p)
		checkLimit(len(distinct), maxParts, "the number of dissimilar terms")
	}
	return Term{r, slices.DeleteFunc(distinct, func(p part) bool { return p.coefficient.IsZero() })}
}
