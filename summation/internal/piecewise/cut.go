package piecewise

import (
	"context"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
	"github.com/ratsum/ratsum/internal/kernel/inequality"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/read"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// mostCells is the most pieces into which a sum is cut, in all residue classes together.
const mostCells = 2000

func requireFew(count int) {
	if count > mostCells {
		guard.Raise(fault.Limit, "the sum would have to be cut into more than %d cells", mostCells)
	}
}

// A residue says that a symbol is modulus·q + remainder.
type residue struct{ modulus, remainder int }

// A class has the residue of each symbol.
type class []residue

// A cell is a summand on the integer points of a polyhedron, of which some indices have got their spans.
type cell struct {
	body   expr.Expr
	bounds []limit           // those that have not yet become inequalities
	where  inequality.System // in the symbols and the open indices
	open   []int             // the indices without a span, outermost first
	spans  []value.Span      // innermost first
	names  []string          // of the variables
}

// A limit is a bound of a range, with the distance of the index from it.
type limit struct{ written, distance expr.Expr }

// A cutter cuts the terms of a problem. The first variables of its ring are the symbols.
type cutter struct {
	ctx     context.Context
	problem read.Problem
	ring    *ring.Ring
	moduli  []int // of the symbols
	isStale bool  // a modulus has grown, so the work must start again
	count   int
	cells   []cell
}

// A piece is the cells of one class.
type piece struct {
	class class
	where inequality.System // what is assumed there
	cells []cell
}

// cut returns the cells of some terms in each residue class of the symbols that they need.
func cut(ctx context.Context, p read.Problem, terms []term, assumed inequality.System) (pieces []piece) {
	symbols := p.Integers()
	names := slices.Clone(symbols)
	for _, t := range terms {
		names = append(names, slices.DeleteFunc(t.indices(), func(name string) bool { return slices.Contains(names, name) })...)
	}
	x := &cutter{ctx: ctx, problem: p, ring: p.Forms(names...), moduli: slices.Repeat([]int{1}, len(symbols)), isStale: true}
	var roots []cell
	for _, t := range terms {
		roots = append(roots, x.root(t, symbols))
	}
	for x.isStale {
		x.isStale, x.count, pieces = false, 0, nil
		for _, c := range classes(x.moduli) {
			here := cell{body: expr.NewInt(0), where: mapped(assumed, func(p ring.Poly) ring.Poly { return p.In(x.ring) })}.inClass(x.ring, c)
			x.cells = nil
			for _, root := range roots {
				root = root.inClass(x.ring, c)
				root.where = here.where
				x.resolve(root)
			}
			pieces = append(pieces, piece{c, here.where, x.cells})
		}
	}
	return pieces
}

// classes returns all of them for the moduli of the symbols.
func classes(moduli []int) []class {
	all := []class{nil}
	for _, modulus := range moduli {
		requireFew(len(all) * modulus)
		var longer []class
		for _, c := range all {
			for r := range modulus {
				longer = append(longer, append(slices.Clip(c), residue{modulus, r}))
			}
		}
		all = longer
	}
	return all
}

func (x *cutter) root(t term, symbols []string) cell {
	integers := slices.Concat(symbols, t.indices())
	c := cell{body: read.Forked(withDivisors(t.body), integers), names: x.ring.Names()}
	for _, r := range t.ranges {
		c.open = append(c.open, x.ring.Index(r.Index))
		if k := expr.NewSymbol(r.Index); r.From != nil {
			c.bounds = append(c.bounds, limit{r.From, expr.NewSub(k, read.Forked(r.From, integers))})
		}
		if k := expr.NewSymbol(r.Index); r.To != nil {
			c.bounds = append(c.bounds, limit{r.To, expr.NewSub(read.Forked(r.To, integers), k)})
		}
	}
	return c
}

// withDivisors adds 0/d to each quotient by d that has a choice. So abs(k)/k keeps its pole, though it cancels in a cell.
func withDivisors(e expr.Expr) expr.Expr {
	return expr.Replace(e, func(e expr.Expr) expr.Expr {
		q, ok := e.(*expr.Div)
		if !ok || !read.HasChoice(q) || len(expr.Symbols(q.Den)) == 0 {
			return nil
		}
		return expr.NewAdd(expr.NewDiv(withDivisors(q.Num), q.Den), expr.NewMul(expr.NewInt(0), expr.NewDiv(expr.NewInt(1), q.Den)))
	})
}

func mapped(s inequality.System, image func(ring.Poly) ring.Poly) (images inequality.System) {
	for _, x := range s {
		images = append(images, primitive(image(x)))
	}
	return images
}

// primitive returns the form with the least integer coefficients that is ≥ 0 at the same integer points as x.
func primitive(x ring.Poly) ring.Poly {
	if !x.Raw().IsIntegral() {
		x = x.MulRat(new(big.Rat).SetInt(x.Raw().Content().Denom()))
	}
	return inequality.Primitive(x)
}

// opposite returns the form that is ≥ 0 at the other integer points.
func opposite(x ring.Poly) ring.Poly { return x.Neg().Plus(-1) }

func (c cell) inClass(r *ring.Ring, of class) cell {
	for v, own := range of {
		if own.modulus > 1 {
			c = c.at(v, own.of(r.Var(v)))
		}
	}
	return c
}

// of returns the integer that has a quotient.
func (r residue) of(quotient ring.Poly) ring.Poly {
	return quotient.MulRat(big.NewRat(int64(r.modulus), 1)).Plus(r.remainder)
}

// quotient returns that of an integer.
func (r residue) quotient(n ring.Poly) ring.Poly {
	return n.Plus(-r.remainder).MulRat(big.NewRat(1, int64(r.modulus)))
}

// at returns the cell with a form for a variable.
func (c cell) at(v int, form ring.Poly) cell {
	values := map[string]expr.Expr{form.Ring().Name(v): form.Expr()}
	image := func(x ring.Poly) ring.Poly { return x.At(v, form) }
	c.body, c.where = expr.Substitute(c.body, values), mapped(c.where, image)
	c.bounds, c.spans = slices.Clone(c.bounds), slices.Clone(c.spans)
	for i, b := range c.bounds {
		c.bounds[i].distance = expr.Substitute(b.distance, values)
	}
	for i, sp := range c.spans {
		c.spans[i] = sp.Map(image)
	}
	return c
}

func (c cell) and(forms ...ring.Poly) cell {
	c.where = c.where.With(forms...)
	return c
}

// resolve cuts a cell until it has no fork and no floor, first in its bounds and then in its summand.
func (x *cutter) resolve(c cell) {
	if guard.Check(x.ctx); x.isStale || !c.where.Feasible() {
		return
	}
	d := decider{cutter: x, where: c.where}
	if len(c.bounds) == 0 {
		c.body = d.decided(c.body)
	} else {
		c.bounds = slices.Clone(c.bounds)
		c.bounds[0].distance = d.decided(c.bounds[0].distance)
	}
	switch {
	case d.wall != nil:
		x.count++
		requireFew(x.count)
		x.resolve(c.and(*d.wall))
		x.resolve(c.and(opposite(*d.wall)))
	case d.rounded != nil:
		x.byClasses(c, *d.rounded, x.resolve)
	case len(c.bounds) == 0:
		x.arrange(c)
	default:
		distance, ok := x.problem.Polynomial(x.ctx, x.ring, c.bounds[0].distance)
		if !ok || distance.Raw().TotalDegree() > 1 {
			guard.Raise(fault.Unsupported, "the bound %v is not linear in each of its cases", c.bounds[0].written)
		} else if !distance.Raw().IsIntegral() {
			guard.Raise(fault.Invalid, "the bound %v is not an integer in each of its cases", c.bounds[0].written)
		}
		c.bounds = c.bounds[1:]
		x.resolve(c.and(primitive(distance)))
	}
}

// byClasses goes on in each residue class of the innermost variable that has a fraction for a coefficient in a polynomial.
func (x *cutter) byClasses(c cell, rounded ring.Poly, next func(cell)) {
	order := make([]int, len(x.moduli))
	for v := range order {
		order[v] = v
	}
	for _, v := range slices.Backward(append(order, c.open...)) {
		moving := rounded.Sub(rounded.At(v, x.ring.Zero()))
		if moving.Raw().IsIntegral() {
			continue
		}
		denominator := moving.Raw().Content().Denom()
		if denominator.Cmp(big.NewInt(mostCells)) > 0 {
			requireFew(mostCells + 1)
		}
		modulus := int(denominator.Int64())
		if v < len(x.moduli) {
			x.moduli[v], x.isStale = x.moduli[v]*modulus, true
			return
		}
		x.count += modulus - 1
		requireFew(x.count)
		for r := 0; r < modulus && !x.isStale; r++ {
			next(c.at(v, residue{modulus, r}.of(x.ring.Var(v))))
		}
		return
	}
	guard.Raise(fault.Internal, "%v has no variable to part into residue classes", rounded)
}

// A decider takes the forks and the floors out of a formula, as far as some inequalities
// decide them. It stops at the first that they do not.
type decider struct {
	*cutter
	where   inequality.System
	wall    *ring.Poly // whose sign must be known
	rounded *ring.Poly // whose floor is no polynomial
}

func (d *decider) isStuck() bool { return d.wall != nil || d.rounded != nil }

func (d *decider) decided(e expr.Expr) expr.Expr {
	return expr.Replace(e, func(e expr.Expr) expr.Expr {
		if d.isStuck() {
			return e
		} else if f, ok := read.AsFork(e); ok {
			return d.fork(e, f)
		}
		switch e := e.(type) {
		case *expr.Sum, *expr.Product, *expr.RootSum:
			return e
		case *expr.Special:
			if e.Func == expr.Floor {
				return d.floor(d.decided(e.Args[0]))
			}
		}
		return nil
	})
}

func (d *decider) fork(e expr.Expr, f read.Fork) expr.Expr {
	form := d.decided(f.Form)
	if d.isStuck() {
		return e
	}
	x, ok := d.problem.Polynomial(d.ctx, d.ring, form)
	if !ok || x.Raw().TotalDegree() > 1 {
		guard.Raise(fault.Unsupported, "the sign of %v is not that of a linear form", form)
	}
	switch x = primitive(x); {
	case x.IsRational() && x.Sign() >= 0, !x.IsRational() && d.where.Implies(x):
		return d.decided(f.Then)
	case x.IsRational() || d.where.Implies(opposite(x)):
		return d.decided(f.Else)
	}
	d.wall = &x
	return e
}

func (d *decider) floor(of expr.Expr) expr.Expr {
	if d.isStuck() {
		return expr.Floor.Of(of)
	}
	x, ok := d.problem.Polynomial(d.ctx, d.ring, of)
	if ok && x.Floored().Raw().IsIntegral() {
		return x.Floored().Expr()
	} else if ok {
		d.rounded = &x
	}
	return expr.Floor.Of(of)
}
