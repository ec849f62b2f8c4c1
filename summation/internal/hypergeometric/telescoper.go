package hypergeometric

import (
	"context"
	"maps"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/dependence"
	"github.com/ratsum/ratsum/summation/internal/telescope"
)

// A Goal says how much of a telescoper is wanted.
type Goal int

// The goals, each of which includes those before it.
const (
	Existence Goal = iota
	Coefficients
	Certificate
)

// A Telescoper is Σ Coefficients[i]·f(n + i) = Δ(Certificate), of the least order.
// The coefficients are polynomials without a common factor.
type Telescoper struct {
	Coefficients []ring.Poly
	Certificate  Multiples
	Dimension    int       // of a space that holds the remainders of all shifts of f
	Obstacle     *Obstacle // if there is no telescoper: a pole that no shift of n fixes
	MayCancel    bool      // as in a [Reduction]; nothing else is then set
}

// Telescope finds the minimal telescoper in n for the sum of t over k. It
// reports each stage as it starts.
func (t Term) Telescope(ctx context.Context, n, k int, goal Goal, report func(stage string)) Telescoper {
	report("reducing the term")
	var parts, open []*reducer
	var result Telescoper
	m := &module{ctx: ctx, report: report, ring: t.ring, n: n, certify: goal == Certificate, rows: map[row]int{}, start: dependence.Column{}, quotients: map[*reducer]product{}}
	for _, p := range t.parts {
		r := newReducer(ctx, t.ring, p, k)
		parts = append(parts, r)
		m.quotients[r] = p.factors.quotient(t.ring, n).mul(r.shell).mul(r.shell.shift(n, 1).pow(-1))
	}
	for _, r := range parts {
		rest := r.reduceSummand(m.certify)
		if len(rest) > 0 {
			open = append(open, r)
			maps.Copy(m.start, m.cells(r, rest))
		}
		if result.Obstacle == nil {
			result.Obstacle = r.unfixedPole(rest, n)
		}
	}
	if (result.Obstacle != nil || goal > Existence) && !areIndependent(ctx, t.ring, open) {
		return Telescoper{MayCancel: true}
	}
	if result.Obstacle != nil || goal == Existence {
		return result
	}
	var tails []dependence.Vector
	if result.Coefficients = []ring.Poly{t.ring.One()}; len(open) > 0 {
		result.Coefficients, tails, result.Dimension = m.dependence()
	}
	if goal == Certificate {
		report("finding the certificate")
		for _, r := range parts {
			result.Certificate = append(result.Certificate, m.certificate(r, result.Coefficients, tails))
		}
	}
	return result
}

// unfixedPole returns a pole of the remainder that is not a polynomial in one
// integer combination of n and k, or nil.
func (r *reducer) unfixedPole(rest []entry, n int) *Obstacle {
	shifts := telescope.Shifts(r.ring, n, r.k)
	for i, e := range rest {
		if e.orbit == nil || i > 0 && rest[i-1].orbit == e.orbit {
			continue
		}
		if fixing, _ := shifts.Dispersion(e.orbit.origin, e.orbit.origin); len(fixing.Basis) == 0 {
			return r.obstacle(e.coordinate)
		}
	}
	return nil
}
