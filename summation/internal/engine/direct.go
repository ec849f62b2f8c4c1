package engine

import (
	"slices"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

const manyTerms = 300 // with atoms, that are added as numbers

// addUp adds a sum without symbols term by term, if that is quick and the result
// is short enough to read. It leaves a summand whose terms need more than a substitution.
func (s *solver) addUp(f ring.Sum, needsMore bool) (value.Value, bool) {
	const mostBits = 800
	total, budget := s.Number(0, 1), 3000
	if poles, _ := f.Poles(); needsMore || len(s.Inners(f...)) > 0 || s.HasSymbols(f, s.Spans...) {
		return nil, false
	} else if len(s.Atoms(f...)) > 0 {
		// A polynomial in atoms has a closed form, which is quicker.
		if budget = manyTerms; !slices.ContainsFunc(poles, func(d ring.Poly) bool { return !s.tower.IsPower(d) }) {
			return nil, false
		}
	}
	point := make([]ring.Poly, len(s.Spans))
	var add func(spans []value.Span) bool
	add = func(spans []value.Span) bool {
		if len(spans) == 0 {
			total = total.Add(s.termAt(f, point))
			content := total.Num().Raw().Content()
			return tower.IsNumber(total) && max(content.Num().BitLen(), content.Denom().BitLen(), total.Num().Raw().Bits()) <= mostBits
		}
		inner, outer := value.Outermost(spans)
		n, short := outer.Count(budget)
		budget -= n
		for t := 0; short && t < n; t++ {
			guard.Check(s.Ctx)
			point[len(inner)] = outer.Lo.Value.Plus(t)
			short = add(s.Put(outer.V, point[len(inner)]).Spans(inner...))
		}
		return short
	}
	short := add(s.Spans)
	return value.Rational(total), short
}

// termAt returns the summand at a point of the region.
func (s *solver) termAt(f ring.Sum, point []ring.Poly) ring.Frac {
	u := s.Put(s.Spans[0].V, point[0])
	for i, sp := range s.Spans[1:] {
		u = u.And(sp.V, point[i+1])
	}
	pieces, ok := u.Sum(f)
	if !ok {
		s.RaisePole(point)
	}
	return pieces.Join(s.Ring)
}

// byTerms adds what is left one term at a time, if there are a few, or some hundred numbers.
func (s *solver) byTerms(rest value.Value, sp value.Span) (total, left value.Value) {
	const fewTerms = 12
	if !sp.IsFinite() || !sp.Length().IsRational() || !s.hasValues(rest, sp.V) {
		return nil, rest
	}
	most := manyTerms
	if s.HasSymbols(rest.Coefficients(), sp) || rest.HasFree() {
		most = fewTerms
	}
	n, short := sp.Count(most)
	if !short && rest.HasFree() {
		return nil, rest
	} else if !short {
		return s.Reached("at most %d such terms are added one by one", most), rest
	}
	if n > 2*value.Reach && len(s.withMovingAtoms(rest, sp.V)) > 0 {
		return s.Reached("at most %d terms with harmonic numbers are added one by one", 2*value.Reach), rest
	}
	return s.firstTerms(rest, sp, n), nil
}

// hasValues reports whether all atoms of a row that move with v can be taken at an index.
func (s *solver) hasValues(row value.Value, v int) bool {
	return !slices.ContainsFunc(row.Atoms(), func(a value.Atom) bool {
		return a.Kind != value.Gamma && s.Moves(a, v) && (!a.IsSum() && !a.IsFree() || a.Roots != nil)
	})
}

// byRows takes the outermost span one index at a time.
func (s *solver) byRows(f ring.Sum, spans []value.Span) value.Value {
	_, outer := value.Outermost(spans)
	n, short := outer.Count(region.MostRows)
	if !short && outer.IsFinite() && outer.Length().IsRational() {
		return s.Reached("at most %d rows are added one by one", region.MostRows)
	} else if !short {
		return s.Stop("the number of rows is not known")
	}
	var total value.Value
	for t := range n {
		total = total.Add(s.row(f, spans, outer.Lo.Value.Plus(t)))
	}
	return total
}

// row returns the sum at one index of the outermost span.
func (s *solver) row(f ring.Sum, spans []value.Span, at ring.Poly) value.Value {
	inner, outer := value.Outermost(spans)
	u := s.Put(outer.V, at)
	inner = u.Spans(inner...)
	for i, sp := range inner {
		if s.Stopped() || s.IsVoid(sp, inner[i+1:]...) {
			return nil
		}
	}
	row, ok := u.Sum(f)
	if !ok {
		s.StopAt(s.Fault(fault.Pole, "the summand has a pole in the range, at %s = %v", s.Ring.Name(outer.V), at))
		return nil
	}
	// A factor that is free of the inner indices may have cancelled. Those of a single
	// sum with atoms have been required on the whole span, but q^(n−1) + 1 is written (qⁿ + q)/q.
	poles, _ := f.Poles()
	for _, d := range poles {
		if !s.Depends(d, outer.V) {
			continue
		}
		image := u.Poly(d)
		if len(s.Spans) == 1 && s.hasMovingAtom(f, outer) && (s.tower.IsPower(d) || !slices.ContainsFunc(image.Den(), func(p ring.Power) bool { return !s.HasAtom(p.Base) })) {
			continue
		}
		for _, factor := range image.Num().Irreducibles() {
			if len(s.Relevant(factor, inner)) == 0 {
				s.RequireNonzero(factor)
			}
			if len(s.Spans) == 1 {
				s.work.polesOfTerms = append(s.work.polesOfTerms, factor)
			}
		}
	}
	return s.sum(row.Merge(), inner)
}
