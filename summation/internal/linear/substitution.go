package linear

import "github.com/ratsum/ratsum/internal/ring"

// A substitution is an isomorphism of the ring's field of fractions.
type substitution struct {
	images       []ring.Frac // of all variables of the ring; nil for the identity
	automorphism bool        // of the polynomials too, so that nothing has to be factored anew
}

func variablesOf(r *ring.Ring) []ring.Frac {
	variables := make([]ring.Frac, r.Vars())
	for v := range variables {
		variables[v] = r.Var(v).Frac()
	}
	return variables
}

func (s substitution) apply(f ring.Frac) ring.Frac {
	switch {
	case len(s.images) == 0:
		return f
	case !s.automorphism:
		return f.Compose(f.Ring(), s.images)
	case f.Ring().IsAlgebraic():
		return f.Transform(func(p ring.Poly) ring.Poly { return p.ComposeByHorner(s.images) })
	}
	images := make([]ring.Poly, len(s.images))
	for v, image := range s.images {
		images[v] = image.Num()
	}
	return f.Change(f.Ring(), images)
}
