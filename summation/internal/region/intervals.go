package region

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/interval"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// An Interval says that a function of the symbols is real, and lies between two constants.
// Those are both rational, or both rational multiples of π, with 0 between them.
type Interval struct{ Of, From, To ring.Frac }

// RequireIntervals requires the intervals. It intersects those of one function, where
// their ends are multiples of one constant.
func (s *Scope) RequireIntervals(intervals ...Interval) {
	for _, x := range intervals {
		if s.isMissed(x) {
			s.Stop("%v was not found to lie between %v and %v", s.Expr(x.Of), s.Expr(x.From), s.Expr(x.To))
		}
		i := slices.IndexFunc(s.intervals, func(known Interval) bool {
			_, isNumber := x.To.Sub(x.From).Div(known.To.Sub(known.From)).Rat()
			return isNumber && known.Of.Equal(x.Of)
		})
		if i < 0 {
			s.intervals = append(s.intervals, x)
			continue
		}
		known := &s.intervals[i]
		if x.From.Sub(known.From).Num().Sign() > 0 {
			known.From = x.From
		}
		if x.To.Sub(known.To).Num().Sign() < 0 {
			known.To = x.To
		}
	}
}

// isMissed reports whether an interval is of a constant that is not real, or is not seen to lie inside it.
func (s *Scope) isMissed(x Interval) bool {
	of := s.Expr(x.Of)
	if !value.IsNumerical(of) {
		return false
	}
	sign, known := s.CompareToOne(x.Of.Add(x.Of).Sub(x.From).Sub(x.To).Div(x.To.Sub(x.From)))
	return !known || sign > 0 || !interval.SeemsReal(s.Ctx, of)
}

// Intervals returns those that are required.
func (s *Scope) Intervals() []Interval { return s.intervals }
