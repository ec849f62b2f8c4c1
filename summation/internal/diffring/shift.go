package diffring

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/hypergeometric"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// shift returns σp.
func (r *Reducer) shift(p polynomial) polynomial {
	image := polynomial{}
	for t := range p.terms() {
		c := t.c.Map(func(f ring.Frac) ring.Frac { return r.shiftFrac(f, 1) }).Merge()
		if t.gammas != "" {
			c = c.Mul(r.quotient(t.gammas))
		}
		r.addProduct(image, term{factor: t.factor, c: c}, r.shiftMonomial(t.sums))
	}
	return image
}

// shiftMonomial returns the image of a monomial in the sums.
func (r *Reducer) shiftMonomial(sums exponents) polynomial {
	if known, ok := r.shifted[sums]; ok {
		return known
	}
	image := r.monomial("", factor{})
	for id := range sums.all() {
		t := r.plus(r.monomial(unit(id), factor{}), 1, r.sums[id].difference)
		image = r.mul(t, r.shiftMonomial(sums.times(unit(id), -1)))
		break
	}
	r.shifted[sums] = image
	return image
}

// quotient returns σΓ/Γ for a monomial Γ in the gammas.
func (r *Reducer) quotient(gammas exponents) ring.Frac {
	if known, ok := r.quotients[gammas]; ok {
		return known
	}
	r.quotients[gammas] = r.hypergeometric(gammas, r.Number(1, 1)).Quotient(r.k).Scale(r.k, r.Number(1, int64(r.step)))
	return r.quotients[gammas]
}

// hypergeometric returns the gammas times the power that σ multiplies by a constant. It is a term
// in k/step, which σ increases by 1.
func (r *Reducer) hypergeometric(gammas exponents, constant ring.Frac) hypergeometric.Term {
	k := r.Ring.Var(r.k)
	var all []hypergeometric.Gamma
	for id, n := range gammas.all() {
		all = append(all, hypergeometric.Gamma{Argument: r.gammas.atoms[id].Arg.Num().At(r.k, k.Mul(r.Int(r.step))), Exp: n})
	}
	return hypergeometric.NewTerm(r.Number(1, 1), all, []hypergeometric.Power{{Base: constant, Exponent: k}})
}

// shiftFrac returns σf for the direction 1, and σ⁻¹f for −1.
func (r *Reducer) shiftFrac(f ring.Frac, direction int) ring.Frac {
	steps := big.NewInt(int64(direction * r.step))
	if len(r.Moving(r.k, f)) == 0 {
		return f.Shift(r.k, steps)
	}
	u, below := r.substitution(direction), f.ReciprocalDen()
	if len(r.Moving(r.k, below)) == 0 {
		return u.Poly(f.Num()).Mul(below.Shift(r.k, steps))
	}
	return u.Moved(ring.Sum{f})[0]
}

// substitution returns σ or σ⁻¹ on the variables of the ring, among which are the sums of the field.
func (r *Reducer) substitution(direction int) value.Substitution {
	if known, ok := r.substitutions[direction]; ok {
		return known
	}
	u := r.Shift(r.k, direction*r.step)
	for _, g := range r.field() {
		gain := r.fraction(g.difference)
		if direction < 0 {
			gain = u.Moved(ring.Sum{gain})[0].Neg()
		}
		u = u.Replacing(g.variable, r.Ring.Var(g.variable).Frac().Add(gain))
	}
	r.substitutions[direction] = u
	return u
}

// ratio returns σw/w for a monomial w in the powers of the index.
func (r *Reducer) ratio(w ring.Frac) ring.Frac {
	if w.IsOne() {
		return w
	}
	return r.Simplified(r.shiftFrac(w, 1).Div(w))
}

// powers returns the variables of f that are powers of the index, and then the terms of sequences.
func (r *Reducer) powers(f ...ring.Frac) (powers, terms []int) {
	for _, v := range r.Moving(r.k, f...) {
		if _, isSum := r.Entered(v); isSum {
			continue
		}
		if slices.ContainsFunc(r.Powers, func(p *tower.Power) bool { return p.V == v }) {
			powers = append(powers, v)
		} else {
			terms = append(terms, v)
		}
	}
	return powers, terms
}
