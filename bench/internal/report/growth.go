package report

import (
	"io"
	"strconv"

	"github.com/ratsum/ratsum/bench/internal/growth"
)

// Growth is the table that compares the two ends of each curve.
type Growth struct{ table table }

// NewGrowth starts the table.
func NewGrowth(out io.Writer) Growth {
	return Growth{newTable(out,
		column{"family", 21, true}, column{"axis", 23, true}, column{"input + answers", 17, false},
		column{"F", 19, false}, column{"ratsum", 17, false}, column{"peak memory", 17, false})}
}

// Add prints the row of a curve.
func (t Growth) Add(c growth.Curve) {
	span := func(cell func(growth.Point) string) string {
		first, last := cell(c.Points[0]), cell(c.Points[len(c.Points)-1])
		if len(c.Points) == 1 {
			return first
		}
		return first + " → " + last
	}
	t.table.row(c.Family.Name,
		c.Axis.Name+" "+span(func(p growth.Point) string { return strconv.Itoa(p.Size) }),
		span(func(p growth.Point) string { return size(p.Input + p.Output) }),
		span(func(p growth.Point) string {
			if p.FTimedOut {
				return "> " + duration(p.F)
			}
			return duration(p.F)
		}),
		span(func(p growth.Point) string {
			if p.Failure != "" {
				return p.Failure
			}
			return duration(p.Time)
		}),
		span(func(p growth.Point) string { return size(p.Memory) }))
}
