package summation

import (
	"context"
	"fmt"

	"github.com/ratsum/ratsum/algebra"
	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/hypergeometric"
	"github.com/ratsum/ratsum/summation/internal/read"
)

// This file is where a sum of hypergeometric terms goes, whose answers are multiples of the
// factors as they were written. The ring r has the variables and all symbols of the summand.

// findForTerm fills in the telescoper, and reports false if f is not written as a sum of independent terms.
func (t *Telescoper) findForTerm(ctx context.Context, r *ring.Ring, f Summand, options Options) bool {
	term, ok := read.Hypergeometric(ctx, r, f.term, f.source, f.limits, []string{t.Shifts[0], t.In})
	if !ok {
		return false
	}
	goal := hypergeometric.Coefficients
	switch {
	case options.Decide:
		goal = hypergeometric.Existence
	case options.Certificates:
		goal = hypergeometric.Certificate
	}
	k := r.Index(t.Shifts[0])
	found := term.Telescope(ctx, r.Index(t.In), k, goal, options.report)
	if found.MayCancel {
		return false
	}
	if t.Exists = found.Obstacle == nil; !t.Exists {
		t.Obstacle = termObstacle(found.Obstacle)
		t.Obstacle.Kind = NotIntegerLinear
		t.Obstacle.reason += fmt.Sprintf(", and that is no polynomial in one integer combination of %s and %s", t.In, t.Shifts[0])
	} else if goal == hypergeometric.Certificate {
		t.Certificates = []expr.Expr{found.Certificate.Expr()}
	}
	for _, c := range found.Coefficients {
		t.Coefficients = append(t.Coefficients, algebra.Poly(c))
	}
	if !options.Explain {
		return true
	}
	t.Explanation = explainTerm(term.Steps(ctx, k), t.Shifts[0])
	if order := len(t.Coefficients) - 1; order > 0 {
		t.Explanation = append(t.Explanation, fmt.Sprintf(
			"The remainders of the shifts of f in %s lie in a space of dimension %d. That of f(%[1]s+%[3]d) is the first to depend on those before it.",
			t.In, found.Dimension, order))
	}
	return true
}

// reduceTerm is [Telescoper.findForTerm] for a reduction.
func (t *TermReduction) reduceTerm(ctx context.Context, r *ring.Ring, f Summand, options Options) bool {
	term, ok := read.Hypergeometric(ctx, r, f.term, f.source, f.limits, []string{t.Variable})
	if !ok {
		return false
	}
	k := r.Index(t.Variable)
	options.report("reducing the term")
	reduction := term.Reduce(ctx, k, !options.Decide)
	if reduction.MayCancel {
		return false
	}
	if t.Summable = reduction.Obstacle == nil; !t.Summable {
		t.Obstacle = termObstacle(reduction.Obstacle)
	}
	if !options.Decide {
		t.Certificate, t.Remainder = reduction.Certificate.Expr(), reduction.Remainder.Expr()
	}
	if options.Explain {
		t.Explanation = explainTerm(term.Steps(ctx, k), t.Variable)
	}
	return true
}

func termObstacle(o *hypergeometric.Obstacle) *Obstacle {
	obstacle := &Obstacle{Kind: UnfixedPole, Denominator: algebra.Poly(o.Denominator), Multiplicity: o.Multiplicity}
	part := "the rational part"
	if o.Factors != nil {
		part = fmt.Sprint("the term in ", o.Factors)
	}
	obstacle.reason = fmt.Sprintf("%s keeps a pole of order %d on the orbit of %v", part, o.Multiplicity, o.Denominator)
	if o.Multiplicity == 0 {
		obstacle.Kind = UnsummablePolynomial
		obstacle.reason = part + " keeps a polynomial part, for which Gosper's equation has no solution"
	}
	return obstacle
}

func explainTerm(steps []hypergeometric.Step, k string) []string {
	lines := []string{}
	for _, s := range steps {
		lines = append(lines,
			fmt.Sprintf("Let H = %v. Its quotient in %s is u(%[2]s)/v(%[2]s+1), with u = %v and v = %v.", s.Term, k, s.U, s.V),
			fmt.Sprintf("  f has the part F*H, with F = %v.", s.Coefficient),
			fmt.Sprintf("  Modulo all u*g(%s+1) - v*g(%[1]s), which give differences, F leaves %v.", k, s.Remainder))
	}
	return lines
}
