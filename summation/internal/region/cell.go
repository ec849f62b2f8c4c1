package region

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A Generator tells how terms of type T depend on the signs of linear forms in the integers.
// A cell is a span on which those forms keep their signs, so that one formula holds on it.
type Generator[T any] interface {
	// Support returns forms with integer coefficients. The term is 0 wherever one of them is ≤ 0.
	Support(t T) []ring.Poly
	// Resolve returns the one formula that t has on a span, or none if it is 0 there.
	// If a form has to keep its sign for that and does not, it returns that form instead.
	Resolve(s *Scope, t T, sp value.Span) (formula []T, crossing *ring.Poly)
	// Regular requires such a formula to be regular on the span, and returns it unless it is 0 there.
	Regular(s *Scope, formula T, sp value.Span) []T
}

// Cells cuts a span where a form that needs one sign changes it, and leaves out the infinite
// parts on which t is 0. It hands each cell to found, with the formula on it.
func Cells[T any](s *Scope, g Generator[T], t T, sp value.Span, found func(T, value.Span)) {
	if s.Stopped() || s.IsVoid(sp) {
		return
	}
	if sp.IsFinite() {
		s.RequireAtLeast(sp.Length())
	}
	formula, crossing := g.Resolve(s, t, sp)
	if crossing == nil && len(formula) == 0 {
		return
	} else if crossing == nil {
		t = formula[0]
	}
	switch trimmed := s.Trim(g.Support(t), sp, crossing != nil); {
	case trimmed != sp:
		Cells(s, g, t, trimmed, found)
	case crossing != nil:
		for _, side := range s.cut(sp, *crossing) {
			Cells(s, g, t, side, found)
		}
	default:
		for _, u := range g.Regular(s, t, sp) {
			found(u, sp)
		}
	}
}

// cut returns the parts of a span on either side of the index at which z turns positive.
func (s *Scope) cut(sp value.Span, z ring.Poly) []value.Span {
	if !z.Has(sp.V) || !s.IsInteger(z.Frac()) {
		s.WantClassOf(z)
		return nil
	}
	if z.Lead(sp.V).Sign() > 0 {
		z = z.Neg().Plus(1)
	}
	last, isExact := s.LinearFloor(s.lastPositive(z, sp.V))
	if !isExact {
		s.WantClassOf(last)
		return nil
	}
	if sp.HasLo() && s.Feasibility(last.Sub(sp.Lo.Value)) == Never || sp.HasHi() && s.Feasibility(sp.Hi.Value.Sub(last).Plus(-1)) == Never {
		s.Stop("the range could not be split where %v changes its sign", z)
	}
	return []value.Span{sp.UpTo(last), sp.From(last.Plus(1))}
}

// lastPositive returns the x, which may be a fraction, with z ≥ 1 exactly for v ≤ x. The form z falls with v.
func (s *Scope) lastPositive(z ring.Poly, v int) ring.Poly {
	return z.At(v, s.Int(0)).Plus(-1).DivExact(z.Lead(v).Neg())
}

// An end is an index after which a term is 0, if the proviso is ≥ 0. It is the last
// one at which it need not be, if it is exact.
type end struct {
	at, proviso ring.Poly
	isExact     bool
}

// ends returns those that the forms of a support give, in the direction 1 or −1 of v.
func (s *Scope) ends(support []ring.Poly, v, direction int) (all []end) {
	for _, z := range support {
		if !z.Has(v) || z.Lead(v).Sign() == direction {
			continue
		}
		z = z.At(v, s.Ring.Var(v).Mul(s.Int(direction)))
		x := s.lastPositive(z, v)
		at, isExact := s.LinearFloor(x)
		if !isExact { // round the slopes up
			at = s.IntegerPart(x.Sub(s.Ring.Rat(x.Constant())).Neg()).Neg().Add(s.Ring.BigInt(ring.Floor(new(big.Rat).Abs(x.Constant()))))
		}
		all = append(all, end{at.Mul(s.Int(direction)), z.At(v, at.Plus(1)).Neg(), isExact})
	}
	// Numbers come first, and then the other exact ones.
	rank := func(e end) int { return slices.Index([]bool{e.at.IsRational(), e.isExact, true}, true) }
	slices.SortStableFunc(all, func(a, b end) int { return rank(a) - rank(b) })
	return all
}

// Trim returns the span without an infinite part that lies outside a [Generator]'s support. It also
// drops finite ones if it is eager, and they are there for all large symbols.
func (s *Scope) Trim(support []ring.Poly, sp value.Span, isEager bool) value.Span {
	for direction, bound := range []*value.Bound{&sp.Lo, &sp.Hi} {
		if !bound.Infinite && !isEager {
			continue
		}
		direction = 2*direction - 1
		for _, e := range s.ends(support, sp.V, direction) {
			if bound.Infinite && s.Feasibility(e.proviso) == Always {
				s.RequireAtLeast(e.proviso)
				*bound = value.Bound{Value: e.at}
			} else if !bound.Infinite && e.isExact && isEager {
				if room := bound.Value.Sub(e.at).Mul(s.Int(direction)); s.Feasibility(room.Plus(-1)) == Always {
					s.RequireAtLeast(room)
					bound.Value = e.at
				}
			}
		}
	}
	return sp
}

// Few returns a part of a span, with at most so many indices, that holds all of a [Generator]'s support.
func (s *Scope) Few(support []ring.Poly, whole value.Span, most int) (value.Span, bool) {
	lows, highs := []end{{at: whole.Lo.Value, isExact: whole.HasLo()}}, []end{{at: whole.Hi.Value, isExact: whole.HasHi()}}
	best, found := whole, false
	for _, lo := range append(lows, s.ends(support, whole.V, -1)...) {
		for _, hi := range append(highs, s.ends(support, whole.V, 1)...) {
			if !lo.isExact || !hi.isExact {
				continue
			}
			sp := whole.From(lo.at).UpTo(hi.at)
			n, isShort := sp.Count(most)
			if isShort && !slices.ContainsFunc(s.Within(whole), func(x ring.Poly) bool { return n > 0 && s.Feasibility(x, sp) == Never }) {
				best, found, most = sp, true, n-1
			}
		}
	}
	for _, x := range s.Within(whole) {
		if found && !best.IsEmpty() {
			s.RequireAtLeast(x, best)
		}
	}
	return best, found
}

// Side returns 1 if z > 0 on the spans for large symbols, −1 if z ≤ 0 there, and otherwise 0.
func (s *Scope) Side(z ring.Poly, spans ...value.Span) int {
	above := s.Feasibility(value.Excess(z), spans...)
	if above == Always {
		return 1
	}
	switch below := s.Feasibility(value.Excess(z).Neg().Plus(-1), spans...); {
	case below > above:
		return -1
	case above > Never:
		return 1
	}
	return 0
}

// RequireSide requires z > 0 on the spans if side is 1, and z ≤ 0 if it is −1.
func (s *Scope) RequireSide(z ring.Poly, side int, spans ...value.Span) {
	if side > 0 {
		s.RequireAtLeast(value.Excess(z), spans...)
	} else {
		s.RequireAtLeast(value.Excess(z).Neg().Plus(-1), spans...)
	}
}

// WantClassOf stops, and asks for a residue class in which a linear form has integer coefficients.
func (s *Scope) WantClassOf(x ring.Poly) {
	for _, v := range x.Variables() {
		if slope := x.Lead(v); v >= s.Indices && v < s.Integers && !s.IsInteger(slope.Frac()) {
			s.Outside().WantClass(slope.Mul(s.Ring.Var(v)))
		}
	}
	s.Stop("the range would have to be split at a fraction of the symbols")
}
