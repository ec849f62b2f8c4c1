package report

import (
	"io"
	"strconv"

	"github.com/ratsum/ratsum/bench/internal/measure"
	"github.com/ratsum/ratsum/bench/internal/peer"
)

// Recurrences is the table of the times of rsolve beside those of Maxima and SymPy.
type Recurrences struct{ table table }

// NewRecurrences starts the table.
func NewRecurrences(out io.Writer) Recurrences {
	return Recurrences{newTable(out,
		column{"workload", 12, true}, column{"problems", 0, false}, column{"command", 7, false},
		column{"Maxima", 20, false}, column{"× faster", 0, false}, column{"SymPy", 20, false})}
}

// Add prints the row of a workload. The result of a peer is nil if it did not run.
func (t Recurrences) Add(r measure.Result, maxima, sympy *peer.Result) {
	cell := func(theirs *peer.Result) string {
		if theirs == nil {
			return "–"
		}
		return peerCell(*theirs, r.Problems)
	}
	ratio := "–"
	if maxima != nil && r.Command > 0 {
		if ratio = number(float64(maxima.Time) / float64(r.Command)); !maxima.Finished() {
			ratio = "> " + ratio
		}
	}
	t.table.row(r.Name, strconv.Itoa(r.Problems), duration(r.Command), cell(maxima), ratio, cell(sympy))
}
