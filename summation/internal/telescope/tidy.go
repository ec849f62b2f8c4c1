package telescope

import (
	"context"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/ring"
)

// tidySize is the number of terms up to which an answer is worth polishing.
const tidySize = 40

// tidy makes a small answer read as a person would write it.
func (g Group) tidy(ctx context.Context, r *Reduction, f ring.Sum, moves []Move) {
	switch {
	case len(moves) == 0 && len(r.Integral) == 0 && !r.Summable:
		r.Remainder = f
	case r.Remainder.Size() <= tidySize:
		if merged := r.Remainder.Merge(); merged.Size() <= r.Remainder.Size() {
			r.Remainder = merged
		}
	}
	for _, m := range moves {
		if size(r.Certificates) <= tidySize && m.Word.Length().Cmp(big.NewInt(2)) == 0 {
			r.Certificates = g.regauge(ctx, r.Certificates, m)
		}
	}
}

func size(certificates []Certificate) int {
	total := 0
	for _, c := range certificates {
		total += c.Terms.Size()
	}
	return total
}

// regauge uses the freedom in a move: a term that its word fixes adds nothing
// to the sum, but does change the certificates. It tries the fixed term that
// cancels most of what a certificate has over the move's denominator.
func (g Group) regauge(ctx context.Context, certificates []Certificate, m Move) []Certificate {
	t, den := g.Element(m.Word), ring.NewFrac(g.Ring.One(), m.Term.Den()...)
	v := t.Shift.Pivot()
	first := slices.IndexFunc(m.Word, func(n *big.Int) bool { return n.Sign() > 0 })
	if v < 0 || first < 0 || len(g.variables(g.scales)) > 0 {
		return certificates
	}
	terms := certificates[first].Terms
	i := slices.IndexFunc(terms, func(f ring.Frac) bool { return slices.Equal(f.Den(), den.Den()) })
	if i < 0 || terms[i].Equal(m.Term) || !t.Apply(den).Equal(den) {
		return certificates
	}
	// Sliding along the shift to v = 0 turns the numerator into one that the shift fixes.
	images := g.Ring.Identity()
	for x, n := range t.Shift {
		images[x] = images[x].Sub(g.Ring.Var(v).MulRat(new(big.Rat).SetFrac(n, t.Shift[v])))
	}
	changed := g.certificates(ctx, []Move{{m.Word, den.MulPoly(terms[i].Num().Compose(g.Ring, images).Neg())}})
	for j, c := range certificates {
		changed[j].Terms, changed[j].Runs = slices.Concat(c.Terms, changed[j].Terms).Collect(), c.Runs
	}
	if size(changed) < size(certificates) {
		return changed
	}
	return certificates
}
