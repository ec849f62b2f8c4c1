package expr

import (
	"maps"
	"math/big"
	"slices"
	"strconv"
)

// A region is what is known of the symbols at a place in a formula, from the conditions
// on the formula and the ranges around the place. It keeps only linear inequalities in
// integers, so it may be larger than the truth, but never smaller.
type region struct {
	isInteger func(name string) bool // of the free symbols
	indices   map[string]Expr        // a symbol for each index, whose name no other has
	facts     []linearForm           // each is ≥ 0
	residues  []Residue
}

// Indices, floors and quotients are further integer variables, whose names begin so.
const ownVariable = "#"

// form returns e as a linear form in integer variables, and r with what defines them.
func (r region) form(e Expr) (linearForm, region, bool) {
	isKnown := true
	f, isLinear := linear(Replace(e, func(e Expr) Expr {
		switch e := e.(type) {
		case *Symbol:
			isKnown = isKnown && (r.indices[e.Name] != nil || r.isInteger(e.Name))
			return r.indices[e.Name]
		case *Special:
			if e.Func != Floor && e.Func != Ceiling || len(e.Args) != 1 {
				return e
			}
			x, inner, ok := r.form(e.Args[0])
			isKnown = isKnown && ok
			rounded := NewSymbol(ownVariable + e.Func.Of(x.Expr()).String())
			distance := NewSub(x.Expr(), rounded)
			if e.Func == Ceiling {
				distance = NewNeg(distance)
			}
			low, _ := linear(distance)
			high, _ := linear(NewSub(NewRat(new(big.Rat).SetFrac(new(big.Int).Sub(x.denominator(), big.NewInt(1)), x.denominator())), distance))
			r.facts = append(slices.Clip(inner.facts), low, high)
			return rounded
		}
		return nil
	}))
	return f, r, isLinear && isKnown
}

// with returns the part of r in which low ≤ high.
func (r region) with(low, high Expr) region {
	f, part, ok := r.form(NewSub(high, low))
	if !ok {
		return r
	}
	part.facts = append(slices.Clip(part.facts), f)
	return part
}

// where returns the part of r in which the conditions on its free symbols hold.
func (r region) where(conditions []Condition) region {
	indices := r.indices
	r.indices = nil
	for _, c := range conditions {
		switch c := c.(type) {
		case Residue:
			r.residues = append(slices.Clip(r.residues), c)
		case Comparison:
			if c.Relation != AtMost && c.Relation != Less {
				r = r.with(c.Right, c.Left)
			}
			if c.Relation != AtLeast && c.Relation != Greater {
				r = r.with(c.Left, c.Right)
			}
		}
	}
	r.indices = indices
	return r
}

// inside returns the region of the body of a sum.
func (r region) inside(e *Sum) region {
	const placeholder = ownVariable + "index" // the bounds may use the index's name for something else
	index := NewSymbol(ownVariable + e.Index + ownVariable + strconv.Itoa(len(r.indices)+len(r.facts)))
	indices := map[string]Expr{placeholder: index}
	maps.Copy(indices, r.indices)
	r.indices = indices
	r = r.with(e.From, NewSymbol(placeholder)).with(NewSymbol(placeholder), e.To)
	delete(indices, placeholder)
	indices[e.Index] = index
	return r
}

// isIntegral reports whether e is an integer throughout r.
func (r region) isIntegral(e Expr) bool {
	const largestModulus = 100
	isWhole := func(e Expr) bool {
		f, _, ok := r.form(e)
		return ok && f.denominator().Cmp(big.NewInt(1)) == 0
	}
	for _, c := range r.residues {
		quotient := NewDiv(NewSub(c.Of, NewInt(int64(c.Remainder))), NewInt(int64(c.Modulus)))
		for times := range int64(min(c.Modulus, largestModulus)) {
			if isWhole(NewSub(e, NewMul(NewInt(times), quotient))) {
				return true
			}
		}
	}
	return isWhole(e)
}

// mayBeInteger reports whether e is not plainly a fraction, as k + 1/2 is.
func (r region) mayBeInteger(e Expr) bool {
	f, _, ok := r.form(e)
	constant := f.constant()
	delete(f, "")
	return !ok || new(big.Rat).Mul(constant, new(big.Rat).SetInt(f.denominator())).IsInt()
}

// isEmpty reports whether r was proved to have no point, by Fourier–Motzkin elimination.
// The solver's inequalities are out of reach here: the checkers import this package.
func (r region) isEmpty() bool {
	const mostFacts = 200 // dropping some proves less, but nothing false
	for facts := r.facts; len(facts) > 0; {
		var kept []linearForm
		var name string
		for _, f := range facts {
			if f.isNumber() && f.constant().Sign() < 0 {
				return true
			} else if !f.isNumber() {
				kept, name = append(kept, f.tightened()), max(name, slices.Max(slices.Collect(maps.Keys(f))))
			}
		}
		facts = nil
		for _, lower := range kept {
			if lower[name] == nil {
				facts = append(facts, lower)
				continue
			}
			for _, upper := range kept {
				if lower[name].Sign() > 0 && upper[name] != nil && upper[name].Sign() < 0 && len(facts) < mostFacts {
					sum := linearForm{}
					sum.addForm(lower, new(big.Rat).Neg(upper[name]))
					sum.addForm(upper, lower[name])
					facts = append(facts, sum)
				}
			}
		}
	}
	return false
}

// rewrite returns e with each part replaced by what change makes of it in its region,
// the operands first. It tells change whether the part stands in a divisor.
func (r region) rewrite(e Expr, divides bool, change func(e Expr, r region, divides bool) Expr) Expr {
	switch node := e.(type) {
	case *Sum:
		e = NewSum(r.inside(node).rewrite(node.Body, divides, change), node.Index, node.From, node.To)
	case *Product:
		e = NewProduct(r.inside((*Sum)(node)).rewrite(node.Body, divides, change), node.Index, node.From, node.To)
	case *Div:
		e = &Div{r.rewrite(node.Num, divides, change), r.rewrite(node.Den, true, change), node.Offset}
	case *Pow:
		_, isNegative := node.Exp.(*Neg)
		e = &Pow{r.rewrite(node.Base, divides || isNegative, change), r.rewrite(node.Exp, divides, change), node.Offset}
	default:
		e = mapOperands(e, func(operand Expr) Expr { return r.rewrite(operand, divides, change) })
	}
	return change(e, r, divides)
}
