package linear

import (
	"context"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/guard"
	"github.com/ratsum/ratsum/internal/ring"
)

type extension struct {
	Ring       *ring.Ring
	Roots      []ring.Poly
	Embed      func(ring.Frac) ring.Frac
	Project    func(ring.Sum) ring.Sum
	Components func(ring.Frac) []ring.Frac
}

func split(context.Context, ring.Poly, int) *extension {
	guard.Raise(fault.Unsupported, "the eigenvalues of the map are not in its field")
	return nil
}
