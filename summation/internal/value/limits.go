package value

import (
	"fmt"
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/ring"
)

// NoteLimit records that a search was cut short by a limit or a budget, which the message
// names. If the sum then stays open, its answer says so.
func (g *Algebra) NoteLimit(format string, args ...any) {
	if message := fmt.Sprintf(format, args...); !slices.Contains(g.limits, message) {
		g.limits = append(g.limits, message)
	}
}

// Limits returns those that were noted, in their order.
func (g *Algebra) Limits() []string { return slices.Clip(g.limits) }

// Bounded returns x if it is an integer from −most to most. If it is a larger
// integer, that is noted as a limit on what x is.
func (g *Algebra) Bounded(x ring.Frac, most int, what string) (n int, ok bool) {
	n, ok = x.Small(most)
	if number, isNumber := x.Rat(); !ok && isNumber && number.IsInt() {
		g.NoteLimit("%s is above %d", what, most)
	}
	return n, ok
}
