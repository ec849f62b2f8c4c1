package asymptotic

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A Series is the sum of its terms, which have different rates, and of functions that are O of its errors.
type Series struct {
	Terms  []Term
	Errors []Rate
}

// A Term is a multiple of a rate. The coefficient is not written as 0, but its atoms may have relations.
type Term struct {
	Rate
	Coefficient value.Value
}

func single(r Rate, c value.Value) Series { return Series{Terms: []Term{{r, c}}} }

// monomial returns c·Nⁿ.
func (e *expander) monomial(c ring.Frac, n int) Series {
	return e.add(single(e.toThe(n), value.Rational(c)))
}

func (e *expander) constant(c value.Value) Series { return e.add(single(e.toThe(0), c)) }

func (e *expander) one() Series { return single(e.toThe(0), value.Rational(e.Number(1, 1))) }

// scale returns c·x, for a c other than 0.
func (x Series) scale(c ring.Frac) Series {
	terms := make([]Term, len(x.Terms))
	for i, t := range x.Terms {
		terms[i] = Term{t.Rate, t.Coefficient.Scale(c)}
	}
	return Series{terms, x.Errors}
}

// bounds returns a few rates, of whose sum x is O.
func (e *expander) bounds(x Series) []Rate {
	rates := slices.Clone(x.Errors)
	for _, t := range x.Terms {
		rates = append(rates, t.Rate)
	}
	return e.largest(rates)
}

// blurred returns O(x·r).
func (e *expander) blurred(x Series, r Rate) Series {
	errors := e.bounds(x)
	for i := range errors {
		errors[i] = e.times(errors[i], r)
	}
	return Series{Errors: errors}
}

func (e *expander) add(all ...Series) (sum Series) {
	for _, x := range all {
		sum.Errors = append(sum.Errors, x.Errors...)
	}
	sum.Errors = e.largest(sum.Errors)
	places := map[Rate]int{}
	for _, x := range all {
		for _, t := range x.Terms {
			if i, ok := places[t.Rate]; ok {
				sum.Terms[i].Coefficient = append(sum.Terms[i].Coefficient, t.Coefficient...)
			} else if !e.absorbs(sum.Errors, t.Rate) {
				places[t.Rate], sum.Terms = len(sum.Terms), append(sum.Terms, Term{t.Rate, slices.Clip(t.Coefficient)})
			}
		}
	}
	return sum.rewritten(func(c value.Value) value.Value { return e.mergeGammas(e.MergePowers(c)).Map(e.Fold).Collect() })
}

func (e *expander) sub(x, y Series) Series { return e.add(x, y.scale(e.Number(-1, 1))) }

// rewritten returns x with an image for each coefficient, and without those that become 0.
func (x Series) rewritten(image func(value.Value) value.Value) Series {
	y := Series{Errors: x.Errors}
	for _, t := range x.Terms {
		if c := image(t.Coefficient); len(c) > 0 {
			y.Terms = append(y.Terms, Term{t.Rate, c})
		}
	}
	return y
}

// mul returns x·y, with any further errors.
func (e *expander) mul(x, y Series, errors ...Rate) Series {
	errors = slices.Clone(errors)
	for _, r := range x.Errors {
		errors = append(errors, e.blurred(y, r).Errors...)
	}
	for _, r := range y.Errors {
		errors = append(errors, e.blurred(Series{Terms: x.Terms}, r).Errors...)
	}
	product := Series{Errors: e.largest(errors)}
	for _, u := range y.Terms {
		guard.Check(e.Ctx)
		for _, t := range x.Terms {
			if r := e.times(t.Rate, u.Rate); !e.absorbs(product.Errors, r) {
				product.Terms = append(product.Terms, Term{r, t.Coefficient.Mul(u.Coefficient)})
			}
		}
	}
	return e.add(product)
}

// tidy writes the coefficients in the classical constants, so that more of them are seen to be 0.
func (e *expander) tidy(x Series) Series {
	return x.rewritten(func(c value.Value) value.Value {
		return e.Cancel(e.Classical(e.Expand(e.withFewerGammas(c), true), nil).Map(e.Fold).Collect())
	})
}

// leader returns the term of x that outweighs all else, if there is one and it is seen not to be 0.
func (e *expander) leader(x Series) (lead Term, ok bool) {
	if len(x.Terms) == 0 {
		return lead, false
	}
	lead = x.Terms[0]
	for _, t := range x.Terms {
		if e.isBelow(lead.Rate, t.Rate) {
			lead = t
		}
	}
	c := lead.Coefficient
	return lead, !slices.ContainsFunc(x.Errors, func(r Rate) bool { return !e.isBelow(r, lead.Rate) }) &&
		!slices.ContainsFunc(x.Terms, func(t Term) bool { return t.Rate != lead.Rate && !e.isBelow(t.Rate, lead.Rate) }) &&
		(len(c.Atoms())+len(e.Atoms(c.Coefficients()...)) == 0 || e.IsSeenNonzero(c))
}

// without returns x without its term of a rate.
func (x Series) without(r Rate) Series {
	return Series{slices.DeleteFunc(slices.Clone(x.Terms), func(t Term) bool { return t.Rate == r }), x.Errors}
}
