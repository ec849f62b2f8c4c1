package piecewise

import (
	"slices"

	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/inequality"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/engine"
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// widened returns the formulas of the chambers of one class, each on as many of the others as it holds on.
// They are in the order of their ranks, and all meet the assumed inequalities.
func (s *solver) widened(chambers []*chamber, assumed inequality.System) (wide []*chamber) {
	var walls, covered []inequality.System
	for _, c := range chambers {
		walls = append(walls, c.where)
	}
	all := slices.Concat(walls...)
	for _, c := range chambers {
		if !c.hasValue() || isCovered(c.where, covered) {
			continue
		}
		own := *c
		own.where = nil
		for _, x := range all {
			for _, side := range []ring.Poly{x, opposite(x)} {
				if !slices.Contains(own.where, side) && c.where.Implies(side) {
					own.where = append(own.where, side)
				}
			}
		}
		own.where = irredundant(s.widen(&own, chambers, assumed).With(assumed...))
		wide, covered = append(wide, &own), append(covered, own.where)
	}
	return wide
}

// isCovered reports whether each solution of some inequalities solves one of the other systems.
func isCovered(where inequality.System, others []inequality.System) bool {
	if !where.Feasible() {
		return true
	}
	for i, other := range others {
		if !where.With(other...).Feasible() {
			continue
		}
		for _, x := range other {
			if !isCovered(where.With(opposite(x)), others[i+1:]) {
				return false
			}
			where = where.With(x)
		}
		return true
	}
	return false
}

// widen drops the walls of a chamber, the nearest first, for as long as its formula holds beyond them.
// Then it tries n ≥ 0 for n ≥ 1.
func (s *solver) widen(c *chamber, chambers []*chamber, assumed inequality.System) inequality.System {
	holds := func(beyond inequality.System) bool {
		return !slices.ContainsFunc(chambers, func(other *chamber) bool {
			both := beyond.With(other.where...)
			return both.Feasible() && !s.agrees(c, other, both)
		})
	}
	where, kept := c.where, inequality.System{}
	for i := 0; i < len(where); i++ {
		guard.Check(s.Ctx)
		x, others := where[i], slices.Concat(where[:i], where[i+1:])
		beyond := others.With(assumed...).With(opposite(x))
		switch {
		case slices.Contains(kept, x) || !beyond.Feasible():
		case holds(beyond):
			where, i = others, -1
		default:
			kept = append(kept, x)
		}
	}
	where = irredundant(where)
	for i, x := range where {
		if face := x.Plus(1); face.Constant().Sign() == 0 && len(c.value) > 0 && holds(slices.Concat(where[:i], where[i+1:]).With(face, face.Neg())) {
			where[i] = face
		}
	}
	return where
}

// agrees reports whether the formula of a chamber, under its own conditions, is the sum in a part of another.
func (s *solver) agrees(c, other *chamber, part inequality.System) bool {
	if !other.hasValue() || len(c.cells) == 0 && len(other.cells) > 0 {
		return false
	}
	for _, cell := range other.cells {
		for _, text := range cell.excluded {
			if !slices.ContainsFunc(c.cells, func(own *summed) bool { return slices.Contains(own.excluded, text) }) {
				return false
			}
		}
	}
	difference := c.value.Sub(other.value).Collect()
	return len(difference) == 0 || s.isRegular(c.value, part) && s.isRegular(other.value, part) && s.vanishes(difference, irredundant(part))
}

// vanishes reports whether x is seen to be 0 on some inequalities. It tries each value of a form that has few.
func (s *solver) vanishes(x value.Value, where inequality.System) bool {
	const few = 6
	if x = s.normal(x); len(x) == 0 || !where.Feasible() {
		return true
	} else if s.hasProducts && !slices.ContainsFunc(s.symbols, func(v int) bool { return s.Involves(x, v) }) {
		return len(engine.Normal(s.Tower, engine.Scope(s.Tower, region.Assumptions{}), x, true).Value) == 0
	}
	for _, form := range where {
		variables := form.Variables()
		i := slices.IndexFunc(variables, func(v int) bool { return form.Lead(v).Pow(2).IsOne() })
		least, isBounded := where.Least(form.Neg())
		if i < 0 || !isBounded || !least.IsInt64() || least.Int64() <= -few {
			continue
		}
		for n := range 1 - int(least.Int64()) {
			v := variables[i]
			u := s.Put(v, s.Ring.Var(v).Sub(form.Plus(-n).Mul(form.Lead(v))))
			if face := mapped(where, u.Linear); face.Feasible() {
				if y, ok := u.Value(x); !ok || !s.vanishes(y, face) {
					return false
				}
			}
		}
		return true
	}
	return false
}

// isRegular reports whether a value is seen to have no pole that depends on the symbols.
func (s *solver) isRegular(x value.Value, where inequality.System) bool {
	moves := func(p ring.Poly) bool {
		return slices.ContainsFunc(s.symbols, func(v int) bool { return s.Depends(p, v) })
	}
	isPositive := func(p ring.Poly) bool { return s.IsLinear(p) && where.Implies(primitive(p.Neg()).Neg().Plus(-1)) }
	poles, _ := x.Coefficients().Poles()
	return len(s.RecurrentTerms(x.Coefficients()...)) == 0 && !slices.ContainsFunc(poles, func(d ring.Poly) bool {
		return moves(d) && !s.IsPower(d) && !isPositive(d) && !isPositive(d.Neg())
	}) && !slices.ContainsFunc(x.Atoms(), func(a value.Atom) bool {
		if !slices.ContainsFunc(s.symbols, func(v int) bool { return s.Moves(a, v) }) {
			return false
		} else if terms, ok := a.Terms(); ok {
			return !isPositive(terms.Plus(1))
		}
		return a.Kind != value.Polygamma && a.Kind != value.Gamma || a.Roots != nil || !a.Arg.IsPoly() || !isPositive(a.Arg.Num())
	})
}
