package linear

import (
	"context"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/guard"
	"github.com/ratsum/ratsum/internal/ring"
	"github.com/ratsum/ratsum/summation/internal/telescope"
)

// A Solution is a rational function kept as fractions and as runs under
// T = Factor·σ. On the variables of a run, σ has its eigenvalues in the ring's field.
type Solution struct {
	Map    Map
	Factor ring.Frac
	Terms  ring.Sum
	Runs   []telescope.Run
}

// certificate returns one run in the coordinates of its variables.
func (s Solution) certificate(ctx context.Context, run telescope.Run) (telescope.Certificate, Coordinates) {
	co := s.Map.restrict(run.Term.Has).Coordinates(ctx)
	run.Term = co.Forth(run.Term)
	return telescope.Certificate{Generator: co.Group(s.Factor).Generators[0], Runs: []telescope.Run{run}}, co
}

// Expand returns the solution with its runs written out.
func (s Solution) Expand(ctx context.Context) ring.Sum {
	terms := slices.Clone(s.Terms)
	for _, run := range s.Runs {
		c, co := s.certificate(ctx, run)
		terms = append(terms, c.Expand(ctx).Map(co.Back)...)
	}
	return terms.Collect()
}

// Difference returns (T − 1)s. Of a run, only the two ends are left.
func (s Solution) Difference(ctx context.Context) ring.Sum {
	if s.Factor.IsZero() {
		return s.Terms.Neg()
	}
	var difference ring.Sum
	for _, term := range s.Terms {
		guard.Check(ctx)
		difference = append(difference, s.Map.Apply(term).Mul(s.Factor), term.Neg())
	}
	for _, run := range s.Runs {
		end := s.Map.restrict(run.Term.Has).Pow(ctx, run.Count).Apply(run.Term)
		difference = append(difference, end.Mul(s.Factor.PowBig(run.Count)), run.Term.Neg())
	}
	return difference
}

// Expr returns the solution as a formula, with each run as an explicit sum.
func (s Solution) Expr() expr.Expr {
	terms := []expr.Expr{s.Terms.Expr()}
	for _, run := range s.Runs {
		index := expr.Fresh("i", s.Map.Ring.Symbols())
		body := expr.Substitute(run.Term.Expr(), s.Map.restrict(run.Term.Has).powerFormulas(index))
		last := new(big.Int).Sub(run.Count, big.NewInt(1))
		terms = append(terms, &expr.Sum{Body: timesPower(s.Factor, index, body), Index: index, From: expr.NewInt(0), To: &expr.Int{Value: last}})
	}
	return ring.AddExprs(terms...)
}

// powerFormulas returns the variables' images under the power of σ that a new
// symbol names. The part of one in the eigenspace of λ becomes λⁱ·Uⁱ of it.
func (m Map) powerFormulas(index string) map[string]expr.Expr {
	formulas := map[string]expr.Expr{}
	if len(m.Variables) == 0 {
		return formulas
	}
	ctx := context.Background() // the same work was done when the run was made
	b := m.eigenbasis(ctx)
	inverse, _ := b.rows.Inverse(ctx)
	r := ring.Common([]string{index}, m.Ring)
	for i, v := range m.Variables {
		var terms []expr.Expr
		part := m.Ring.Zero().Frac()
		for j, value := range b.values {
			if part = part.Add(inverse[i][j].Mul(b.form(j))); part.IsZero() || j+1 < len(b.values) && b.values[j+1].Equal(value) {
				continue
			}
			chain := b.chain(part, value).Map(func(f ring.Frac) ring.Frac { return f.In(r) })
			terms = append(terms, timesPower(value, index, unipotentPower(chain, r.Var(r.Index(index)).Frac()).Expr()))
			part = m.Ring.Zero().Frac()
		}
		formulas[m.Ring.Name(v)] = ring.AddExprs(terms...)
	}
	return formulas
}

func timesPower(base ring.Frac, index string, e expr.Expr) expr.Expr {
	if base.IsOne() {
		return e
	}
	return &expr.Mul{Factors: []expr.Expr{&expr.Pow{Base: base.Expr(), Exp: &expr.Symbol{Name: index}}, e}}
}
