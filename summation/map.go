package summation

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/ratsum/ratsum/algebra"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/check/identity"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/linear"
)

// A Map is an invertible affine substitution σ, such as x → y, y → x + y. It
// makes the rational functions of its variables a difference field. Every other
// symbol is a parameter, and a constant is a function of the parameters.
// The zero Map has no variables.
//
// What is asked of a map may need its eigenvalues. That is a [fault.Limit] error
// if their field has too high a degree, and a [fault.Unsupported] error if they
// are not rational functions of the parameters. All but [Map.Decompose] also
// take the roots of one quadratic that is linear in a parameter, as for
// x → y, y → a·x + b·y.
type Map struct {
	affine   linear.Map
	original identity.Map // the images as the caller gave them
}

// NewMap returns the map that takes each variable to its image, all at once. A
// map that is not affine is a [fault.Unsupported] error, and a singular one is
// [fault.Invalid].
func NewMap(images map[string]algebra.RatFunc) (Map, error) {
	return guard.Try(func() Map {
		var values []ring.Func
		var rings []*ring.Ring
		spellings := slices.Sorted(maps.Keys(images))
		for _, spelling := range spellings {
			image := ring.Func(images[spelling])
			values, rings = append(values, image), append(rings, image.Ring())
		}
		names, original := ring.Named(spellings, rings...), identity.Map{}
		for i, name := range names {
			if slices.Contains(names[:i], name) {
				guard.Raise(fault.Invalid, "the map has two images for %s", name)
			}
			original[name] = values[i].Original()
		}
		return Map{newAffine(ring.Common(names, append(rings, ring.Func{}.Ring())...), names, values), original}
	})
}

func newAffine(r *ring.Ring, names []string, values []ring.Func) linear.Map {
	variables, images := make([]int, len(names)), make([]ring.Frac, len(names))
	for i, name := range names {
		variables[i], images[i] = r.Index(name), values[i].In(r).Join(r)
	}
	return linear.NewMap(context.Background(), r, variables, images)
}

// Variables returns the names of the map's variables.
func (m Map) Variables() []string {
	var names []string
	for _, v := range m.affine.Variables {
		names = append(names, m.affine.Ring.Name(v))
	}
	return names
}

// String returns the map in the form x=y, y=x+y.
func (m Map) String() string {
	items := m.Variables()
	for i, image := range m.affine.Images() {
		items[i] += "=" + image.String()
	}
	return strings.Join(items, ", ")
}

// Apply returns σ(f).
func (m Map) Apply(f algebra.RatFunc) (algebra.RatFunc, error) {
	return guard.Try(func() algebra.RatFunc {
		affine := m.with(ring.Func(f).Ring())
		return ratFunc(affine.Ring, ring.Func(f).In(affine.Ring).Map(affine.Apply))
	})
}

// with returns the map in a ring that also has the symbols of the given ones.
func (m Map) with(rings ...*ring.Ring) linear.Map {
	if m.affine.Ring != nil {
		rings = append(rings, m.affine.Ring)
	}
	r := ring.Common(nil, rings...)
	if r == m.affine.Ring {
		return m.affine
	}
	var values []ring.Func
	for _, image := range m.affine.Images() {
		values = append(values, image.Func())
	}
	return newAffine(r, m.Variables(), values)
}

// Decompose returns the orbital decomposition of f under σ, and the coordinate
// in which it takes the partial fractions.
//
// That is the given variable if σ scales each variable or shifts it by an
// integer. Otherwise it is the simplest that involves the variable among
// coordinates on which σ acts so, as a rule an eigenvector. "Polynomial" then
// refers to it, and the result is over the field of the eigenvalues.
func (m Map) Decompose(ctx context.Context, f algebra.RatFunc, variable string) (d Decomposition, coordinate algebra.RatFunc, err error) {
	defer guard.Catch(&err)
	affine := m.with(ring.Func(f).Ring())
	name := ring.Named([]string{variable}, affine.Ring)[0]
	if !slices.Contains(m.Variables(), name) {
		guard.Raise(fault.Invalid, "%s is not a variable of the map", name)
	}
	co, v := affine.Coordinates(ctx), -1
	if co.ReplacesParameter() {
		guard.Raise(fault.Unsupported, "the decomposition would be over a root of %v, which is neither a number nor rational in the parameters", co.Minimal())
	}
	var form ring.Frac
	for _, u := range affine.Variables {
		if other := co.Back(co.Ring.Var(u).Frac()); other.Has(affine.Ring.Index(name)) && (v < 0 || other.Size() < form.Size()) {
			v, form = u, other
		}
	}
	d = decompose(ctx, co.Group(affine.Ring.One().Frac()), ring.Func(f).In(affine.Ring).Map(co.Forth), v, co.Back)
	return d, algebra.RatFunc(form.Func()), nil
}
