package hypergeometric

import (
	"context"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/formula"
)

// A Reduction is f = Δ(Certificate) + Remainder. The remainder is empty exactly if
// f is summable, and has poles of the least possible number and order.
type Reduction struct {
	Certificate, Remainder Multiples
	Obstacle               *Obstacle // nil if f is summable
	MayCancel              bool      // the parts of the remainder are not seen to be independent, so the obstacle proves nothing
}

// An Obstacle is a part of a remainder that no other part makes up for.
type Obstacle struct {
	Factors      expr.Expr // the caller's, of the term that has it; nil for a rational one
	Denominator  ring.Poly // irreducible; 1 if it is the polynomial part
	Multiplicity int
}

// Reduce reduces t modulo differences in the variable k. Without certify, the
// certificate is left empty.
func (t Term) Reduce(ctx context.Context, k int, certify bool) Reduction {
	var result Reduction
	var open []*reducer
	for _, p := range t.parts {
		r := newReducer(ctx, t.ring, p, k)
		rest := r.reduceSummand(certify)
		result.Certificate = append(result.Certificate, r.multiple(r.certificate, r.v.product))
		if len(rest) == 0 {
			continue
		}
		if open = append(open, r); result.Obstacle == nil {
			result.Obstacle = r.obstacle(rest[0].coordinate)
		}
		result.Remainder = append(result.Remainder, r.multiple(r.sum(rest), emptyProduct(t.ring)))
	}
	result.MayCancel = !areIndependent(ctx, t.ring, open)
	return result
}

// A Step is how one of the dissimilar parts was reduced: it is Coefficient·Term, the
// quotient of Term is U/σV, and Remainder·Term is left.
type Step struct{ Term, U, V, Coefficient, Remainder expr.Expr }

// Steps explains the reduction of t in the variable k.
func (t Term) Steps(ctx context.Context, k int) []Step {
	steps := make([]Step, len(t.parts))
	for i, p := range t.parts {
		r := newReducer(ctx, t.ring, p, k)
		term := formula.Mul(r.shell.pow(-1).expr(), r.factors.expr())
		steps[i] = Step{term, r.u.expr(), r.v.expr(), r.summand.Expr(), r.sum(r.reduceSummand(false)).Expr()}
	}
	return steps
}

func (r *reducer) sum(rest []entry) ring.Sum {
	var pieces ring.Sum
	for _, e := range rest {
		pieces = append(pieces, r.function(e.coordinate).Mul(e.value))
	}
	return pieces.Collect()
}

func (r *reducer) obstacle(c coordinate) *Obstacle {
	o := &Obstacle{nil, r.ring.One(), c.exp}
	if len(r.factors) > 0 {
		o.Factors = r.factors.expr()
	}
	if c.orbit != nil {
		o.Denominator = r.pole(c)
	}
	return o
}
