package claim

import (
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
)

// An Unknown is a sequence that is to be found. Each of its equations says that a formula is 0.
type Unknown struct {
	Name, Index string
	Recurrence  expr.Expr
	Start       *int // the least index at which the recurrence holds, if that was said
	Initial     []expr.Expr
}

// Put returns the unknown with formulas for some of its parameters.
func (u Unknown) Put(values map[string]expr.Expr) Unknown {
	u.Recurrence, u.Initial = expr.Substitute(u.Recurrence, values), slices.Clone(u.Initial)
	for i, e := range u.Initial {
		u.Initial[i] = expr.Substitute(e, values)
	}
	return u
}
