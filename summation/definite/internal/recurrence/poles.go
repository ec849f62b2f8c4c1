package recurrence

import (
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/guard"
	"github.com/ratsum/ratsum/internal/ring"
	"github.com/ratsum/ratsum/summation/internal/closed"
)

// A trend is where a bound goes as its symbols grow. A mixed one is both rising and falling.
type trend int

const (
	fixed trend = iota
	rising
	falling
	mixed
)

func trendOf(b closed.Bound) trend {
	if b.Infinite != 0 {
		return map[int]trend{1: rising, -1: falling}[b.Infinite]
	}
	t := fixed
	for _, v := range b.Value.Variables() {
		if b.Value.Lead(v).Raw().Sign() > 0 {
			t |= rising
		} else {
			t |= falling
		}
	}
	return t
}

// moved returns the range with from and to added to its finite bounds.
func moved(r closed.Range, from, to ring.Poly) closed.Range {
	if r.From.Infinite == 0 {
		r.From.Value = r.From.Value.Add(from)
	}
	if r.To.Infinite == 0 {
		r.To.Value = r.To.Value.Add(to)
	}
	return r
}

// divisors returns the formulas that e divides by, as it is written.
func divisors(e expr.Expr) []expr.Expr {
	var all []expr.Expr
	var add func(e expr.Expr)
	add = func(e expr.Expr) {
		switch e := e.(type) {
		case *expr.Int:
			if e.Value.Sign() != 0 {
				return
			}
		case *expr.Mul:
			for _, factor := range e.Factors {
				add(factor)
			}
			return
		case *expr.Pow:
			if n, ok := e.Exp.(*expr.Int); ok && n.Value.Sign() > 0 {
				add(e.Base)
				return
			}
		}
		all = append(all, e)
	}
	expr.Walk(e, func(e expr.Expr) bool {
		switch e := e.(type) {
		case *expr.Div:
			add(e.Den)
		case *expr.Pow:
			if len(expr.Symbols(e.Exp)) == 0 && e.Exp.String()[0] == '-' {
				add(e.Base)
			}
		case *expr.Call, *expr.Special, *expr.Sum, *expr.RootSum:
			return false
		}
		return true
	})
	return all
}

// factors returns the irreducible factors of a formula's numerator, but for
// powers and Hankel determinants, which only their parameters make zero.
func (r *reader) factors(e expr.Expr) []expr.Expr {
	t := r.newStylist(e, e)
	f := t.read(e).Join(t.ring)
	if t.reduce(f, t.identities).IsZero() {
		return []expr.Expr{e}
	}
	var all []expr.Expr
	for _, d := range t.cancelDeterminants(f.Num().Frac().Inv()).Den() {
		switch i := slices.IndexFunc(t.powers, func(p power) bool { return d.Base == t.ring.Var(p.v) }); {
		case i >= 0:
			if base := t.generators[t.powers[i].generator]; !isNumber(base) {
				all = append(all, base.Expr())
			}
		case t.hasAtom(d.Base.Frac()):
			factor, _ := t.factor(d.Base)
			all = append(all, factor)
		default:
			all = append(all, d.Base.Expr())
		}
	}
	return all
}

// vanishes reports whether a formula is 0 for all values of its symbols.
func (r *reader) vanishes(e expr.Expr) bool {
	s, f := r.readAlone(e)
	return s.reduce(f, s.cassinis()).IsZero()
}

// avoid returns conditions under which u has no zero in the range. It raises
// Pole if there is one for all large values of the symbols.
func (p *problem) avoid(u expr.Expr, over closed.Range) []closed.Condition {
	if !mentions(u, over.Index) {
		if p.vanishes(u) {
			guard.Raise(fault.Invalid, "division by zero: %v is 0", u)
		}
		return []closed.Condition{closed.NonZero{Expr: u}}
	}
	z := p.zerosOf(u, over.Index)
	pole := func(k ring.Poly) {
		guard.Raise(fault.Pole, "the summand has a pole at %s = %v, where %v is 0", over.Index, k, u)
	}
	centred := moved(over, z.centre, z.centre)
	from, fromFixed := centred.From.Int()
	to, toFixed := centred.To.Int()
	var below, above *big.Int // the zeros between which the range must lie
	for _, k := range z.found {
		afterFrom := fromFixed && from.Cmp(k) <= 0 || trendOf(centred.From) == falling
		beforeTo := toFixed && to.Cmp(k) >= 0 || trendOf(centred.To)&rising != 0
		switch {
		case afterFrom && beforeTo:
			pole(p.symbols.BigInt(k).Sub(z.centre))
		case afterFrom || !fromFixed && toFixed && !beforeTo:
			if above == nil || k.Cmp(above) < 0 {
				above = k
			}
		case below == nil || k.Cmp(below) > 0:
			below = k
		}
	}
	// Where the zeros are unknown, a symbolic bound can be kept out.
	known := true
	if !z.allBelow && below == nil && (!fromFixed || from.Cmp(big.NewInt(-z.scanned)) < 0) {
		below, known = big.NewInt(-1), !fromFixed && trendOf(centred.From) != falling
	}
	if !z.allAbove && above == nil && (!toFixed || to.Cmp(big.NewInt(z.scanned)) > 0) {
		known = false
	}
	if known && (z.allAbove && z.allBelow || z.scanned > 0) {
		var conditions []closed.Condition
		if below != nil {
			conditions = append(conditions, closed.AtLeast{Linear: plus(centred.From.Value.Sub(p.symbols.BigInt(below)), -1)})
		}
		if above != nil {
			conditions = append(conditions, closed.AtLeast{Linear: plus(p.symbols.BigInt(above).Sub(centred.To.Value), -1)})
		}
		return closed.Merge(conditions)
	}
	for _, k := range samplePoints(over) {
		if p.vanishes(at(u, over.Index, k)) {
			pole(k)
		}
	}
	return []closed.Condition{closed.NonZero{Expr: u, Over: []closed.Range{over}}}
}

// samplePoints returns indices near the ends that are in the range for all large values of its symbols.
func samplePoints(over closed.Range) []ring.Poly {
	count := 13
	if over.IsFinite() {
		switch length := closed.Finite(over.To.Value.Sub(over.From.Value)); trendOf(length) {
		case fixed:
			if n, _ := length.Int(); n.Cmp(big.NewInt(int64(count))) < 0 {
				count = int(max(n.Int64(), -1)) + 1
			}
		case falling:
			count = 0
		case rising, mixed:
		}
	}
	var points []ring.Poly
	for j := range count {
		if over.From.Infinite == 0 {
			points = append(points, plus(over.From.Value, j))
		}
		if over.To.Infinite == 0 {
			points = append(points, plus(over.To.Value, -j))
		}
	}
	return points
}

// A zeroSet is what is known of the zeros of a function of k + centre.
type zeroSet struct {
	centre             ring.Poly
	found              []*big.Int
	scanned            int64 // all up to this modulus are found, unless it is 0
	allAbove, allBelow bool  // all positive or all negative ones are found
}

func (p *problem) zerosOf(u expr.Expr, index string) zeroSet {
	key := index + ":" + u.String()
	if _, ok := p.zeros[key]; !ok {
		p.zeros[key] = p.findZeros(u, index)
	}
	return p.zeros[key]
}

func (p *problem) findZeros(u expr.Expr, index string) zeroSet {
	s, f := p.readAlone(u)
	m := s.along(index)
	if !s.hasAtom(f) {
		return p.polynomialZeros(f.Num().In(p.symbols), m.k)
	}
	z := zeroSet{centre: m.centre(f)}
	if !z.centre.IsZero() {
		s, f = p.readAlone(at(u, index, p.symbols.Var(m.k).Sub(z.centre)))
		m = s.along(index)
	}
	f = f.Num().Frac()
	isNumerical := m.isNumerical(f)
	scan := 8
	if isNumerical {
		scan, z.scanned = 100, 100
	} else if len(m.blocksOf(f)) == 0 {
		scan = 50
	}
	for _, direction := range []int{1, -1} {
		t, end, complete := m.trace(f, direction), 0, false
		if isNumerical {
			end, complete = t.settle()
		}
		if direction > 0 {
			z.allAbove = complete
		} else {
			z.allBelow = complete
		}
		for n := (1 - direction) / 2; n <= end || !complete && n <= scan; n++ {
			if t.at(n).IsZero() {
				z.found = append(z.found, big.NewInt(int64(n*direction)))
			}
		}
	}
	return z
}

// isNumerical reports whether the values of a polynomial are numbers.
func (m *motion) isNumerical(f ring.Frac) bool {
	for _, v := range f.Num().Variables() {
		if i := slices.Index(m.scaled, v); i >= 0 && !isNumber(m.ratios[i]) || !slices.Contains(m.step.Variables, v) {
			return false
		}
	}
	return m.isCentred(f) && !slices.ContainsFunc(m.blocksOf(f), func(b *block) bool { return hasParameters(b.sequences[0]) })
}

func hasParameters(q *sequence) bool {
	return slices.ContainsFunc(slices.Concat(q.next, q.initial), func(c ring.Frac) bool { return !isNumber(c) })
}

// polynomialZeros takes an irreducible polynomial in the symbols.
func (p *problem) polynomialZeros(u ring.Poly, k int) zeroSet {
	z := zeroSet{centre: p.symbols.Zero()}
	if len(u.Variables()) == 1 && !p.symbols.IsAlgebraic() && u.Degree(k) > 1 {
		z.allAbove, z.allBelow = true, true
	}
	lead, ok := u.Lead(k).Rat()
	if u.Degree(k) != 1 || !ok {
		return z
	}
	rest := u.MulRat(lead.Inv(lead)).Sub(p.symbols.Var(k))
	switch {
	case isLinear(rest) && !slices.ContainsFunc(rest.Variables(), func(v int) bool { return !slices.Contains(p.integers, p.symbols.Name(v)) }):
		return zeroSet{centre: rest, found: []*big.Int{new(big.Int)}, allAbove: true, allBelow: true}
	case rest.IsNumber():
		z.allAbove, z.allBelow = true, true
	}
	return z
}
