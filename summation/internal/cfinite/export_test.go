package cfinite

import (
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/tower"
)

// Decide solves for an antidifference in the first index on the torus alone.
func Decide(t *tower.Tower, f ring.Sum) (g, rest ring.Sum, ok bool) {
	return along(t, 0, f...).decide(f)
}
