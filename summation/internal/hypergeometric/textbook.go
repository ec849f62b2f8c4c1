package hypergeometric

import (
	"math"
	"slices"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/kernel/ring"
	"github.com/ratsum/ratsum/summation/internal/formula"
)

// A Textbook writes a rational function times gammas as binomials, factorials and
// pochhammers. It groups the gammas in each possible way, moves their arguments by
// integers to take up the rational factors, and keeps what is shortest. Every step
// keeps the function regular wherever the given one is known to be.
type Textbook struct {
	IsInteger func(z ring.Poly) bool
	// IsGeneric reports whether z has a parameter. Such a z is no integer, and is not 0.
	IsGeneric func(z ring.Poly) bool
	// IsRegular reports whether Γ is known to have no pole at a z that is not generic.
	IsRegular func(z ring.Poly) bool
	// IsNonzero reports whether an irreducible z that is not generic is known not to be 0.
	IsNonzero func(z ring.Poly) bool
	Argument  func(z ring.Poly) expr.Expr
}

// A Written is Coefficient·(−1)^Sign·Factors.
type Written struct {
	Coefficient ring.Frac
	Sign        ring.Poly
	Factors     expr.Expr
	Divisors    []Progression // the factors are defined where no member of these is 0
}

// A Progression is First, First + 1, …, with Count members. Without an end, Count is not set.
type Progression struct {
	First, Count ring.Poly
	IsEndless    bool
}

// A function is a power of Γ(x + 1) alone, of binomial(x, y) or of pochhammer(x, y). The
// arguments are those of the gammas that it stands for, the one above the line first.
type function struct {
	arguments []ring.Poly
	exp       int
	isCentral bool // a binomial whose two lower arguments differ by a number
}

// Write returns the formula for coefficient·(−1)^sign·Π gammas.
func (b Textbook) Write(coefficient ring.Frac, sign ring.Poly, gammas []Gamma) Written {
	const mostGroupings, mostTerms, highestDegree = 12, 60, 40
	var best *arrangement
	movable := coefficient
	// The factors of a large numerator would cost much and shorten little.
	if num := coefficient.Num(); num.Len() > mostTerms && num.Raw().TotalDegree() > highestDegree {
		movable = ring.NewFrac(sign.Ring().One(), coefficient.Den()...)
	}
	tried, factors := 0, factored(movable)
	b.group(gammas, nil, func(functions []function) bool {
		if a := b.arrange(factors, functions); best == nil || a.cost < best.cost {
			best = a
		}
		tried++
		return tried < mostGroupings
	})
	if best.cost == math.MaxInt { // no grouping is regular
		best = b.arrange(factors, singles(gammas))
	}
	for i, f := range best.functions {
		for j, z := range f.arguments {
			coefficient = coefficient.Mul(Rising(z.Plus(best.offsets[i][j]), -best.offsets[i][j]).Pow(f.expOf(j)))
			f.arguments[j] = z.Plus(best.offsets[i][j])
		}
	}
	return b.spell(coefficient, sign, best.functions)
}

// expOf returns the exponent of the j-th gamma.
func (f function) expOf(j int) int {
	if j == 0 {
		return f.exp
	}
	return -f.exp
}

func singles(gammas []Gamma) (functions []function) {
	for _, g := range gammas {
		if g.Exp != 0 {
			functions = append(functions, function{arguments: []ring.Poly{g.Argument}, exp: g.Exp})
		}
	}
	return functions
}

// group visits the ways to make binomials, and then pochhammers of what is left, until visit returns false.
func (b Textbook) group(gammas []Gamma, made []function, visit func([]function) bool) bool {
	const farthest = 8 // by which a constant may be off
	found := false
	for i, top := range gammas {
		for j, count := range gammas {
			for k, rest := range gammas {
				if top.Exp*count.Exp >= 0 || top.Exp*rest.Exp >= 0 || j == k && abs(count.Exp) < 2 ||
					!b.IsInteger(count.Argument) || k < j && b.IsInteger(rest.Argument) {
					continue
				}
				if _, near := top.Argument.Sub(count.Argument).Sub(rest.Argument).Small(farthest); near {
					if found = true; !b.groupWith(gammas, made, visit, i, j, k) {
						return false
					}
				}
			}
		}
		if found {
			return true
		}
	}
	for i, top := range gammas {
		for j, base := range gammas {
			if count := top.Argument.Sub(base.Argument); top.Exp*base.Exp < 0 && !b.IsInteger(base.Argument) && b.IsInteger(count) && b.IsRegular(count.Plus(1)) {
				if found = true; !b.groupWith(gammas, made, visit, i, j) {
					return false
				}
			}
		}
		if found {
			return true
		}
	}
	return visit(slices.Concat(made, singles(gammas)))
}

// groupWith goes on after making as high a power of a function as the gammas at some places allow.
func (b Textbook) groupWith(gammas []Gamma, made []function, visit func([]function) bool, places ...int) bool {
	f, left := function{}, slices.Clone(gammas)
	unit := max(-1, min(1, gammas[places[0]].Exp))
	for {
		next := slices.Clone(left)
		for j, at := range places {
			next[at].Exp -= function{exp: unit}.expOf(j)
		}
		if slices.ContainsFunc(places, func(at int) bool { return next[at].Exp*gammas[at].Exp < 0 }) {
			break
		}
		left, f.exp = next, f.exp+unit
	}
	for _, at := range places {
		f.arguments = append(f.arguments, gammas[at].Argument)
	}
	f.isCentral = len(places) == 3 && f.arguments[1].Sub(f.arguments[2]).IsRational()
	return b.group(left, append(slices.Clip(made), f), visit)
}

// spell writes the functions, each as it is or reflected, whichever makes the whole shorter.
func (b Textbook) spell(coefficient ring.Frac, sign ring.Poly, functions []function) Written {
	const mostReflected, signWidth = 6, 7
	var choices [][]spelling
	functions, ways := joined(functions), 1
	for _, f := range functions {
		all := b.spellings(f)
		if ways >= 1<<mostReflected {
			all = all[:1]
		}
		choices, ways = append(choices, all), ways*len(all)
	}
	var best Written
	least := math.MaxInt
	for way := range ways {
		w, width := Written{Coefficient: coefficient, Sign: sign}, 0
		var above, below []expr.Expr
		for i, all := range choices {
			s, exp := all[way%len(all)], functions[i].exp
			way, width, w.Sign = way/len(all), width+s.width, w.Sign.Add(s.sign.Mul(sign.Ring().Int(int64(exp))))
			if exp > 0 {
				above = append(above, s.power(exp))
			} else {
				below = append(below, s.power(-exp))
			}
			if s.divisors != nil && s.divisors.IsEndless == (exp > 0) {
				w.Divisors = append(w.Divisors, *s.divisors)
			}
		}
		if moving := w.Sign.Sub(sign.Ring().Rat(w.Sign.Constant())); !moving.IsZero() && moving.Raw().Content().Num().Bit(0) == 1 {
			width += signWidth
		}
		if width < least {
			w.Factors = formula.Div(formula.Mul(above...), formula.Mul(below...))
			best, least = w, width
		}
	}
	return best
}

// joined returns the functions with one power of each.
func joined(functions []function) (distinct []function) {
	for _, f := range functions {
		i := slices.IndexFunc(distinct, func(g function) bool { return slices.Equal(g.arguments, f.arguments) })
		if i >= 0 && distinct[i].exp*f.exp > 0 {
			distinct[i].exp += f.exp
		} else {
			distinct = append(distinct, f)
		}
	}
	return distinct
}

// A spelling says that a function is (−1)^sign·tree.
type spelling struct {
	tree     expr.Expr
	width    int
	sign     ring.Poly
	divisors *Progression // its zeros, or else the poles of a gamma
}

// power returns the tree to a positive exponent, with π for the square of its root.
func (s spelling) power(n int) expr.Expr {
	if _, isRoot := s.tree.(*expr.Special); isRoot {
		return formula.Mul(formula.Pow(expr.Pi, n/2), formula.Pow(s.tree, n%2))
	}
	return formula.Pow(s.tree, n)
}

func (b Textbook) spellings(f function) []spelling {
	z := f.arguments[0]
	zero := z.Ring().Zero()
	call := func(name string, sign ring.Poly, divisors *Progression, arguments ...ring.Poly) spelling {
		tree := &expr.Call{Name: name}
		for _, x := range arguments {
			tree.Args = append(tree.Args, b.Argument(x))
		}
		if !b.IsGeneric(z) {
			divisors = nil
		}
		width := formula.Width(tree)
		// People avoid a minus sign in front and on all parameters, and like few symbols in a count.
		parameters := slices.DeleteFunc(arguments[0].Variables(), func(v int) bool { return b.IsInteger(z.Ring().Var(v)) })
		if formula.IsNegative(tree.Args[0]) || len(parameters) > 0 && !slices.ContainsFunc(parameters, func(v int) bool { return arguments[0].Lead(v).Sign() > 0 }) {
			width += 2 * len(name)
		}
		width += len(arguments[len(arguments)-1].Variables())
		return spelling{tree, width, sign, divisors}
	}
	switch len(f.arguments) {
	case 3:
		x, y, rest := z.Plus(-1), f.arguments[1].Plus(-1), f.arguments[2]
		zeros := &Progression{First: rest, Count: y}
		plain := call("binomial", zero, zeros, x, y)
		if !b.IsInteger(x) {
			return []spelling{plain, call("binomial", y, zeros, rest.Neg(), y)}
		}
		return []spelling{plain, call("binomial", zero, zeros, x, rest.Plus(-1))}
	case 2:
		x := f.arguments[1]
		zeros := &Progression{First: x, Count: z.Sub(x)}
		return []spelling{call("pochhammer", zero, zeros, x, zeros.Count), call("pochhammer", zeros.Count, zeros, z.Neg().Plus(1), zeros.Count)}
	}
	switch {
	case b.IsInteger(z):
		return []spelling{call("factorial", zero, nil, z.Plus(-1))}
	case z.Add(z).IsOne():
		return []spelling{{tree: &expr.Special{Func: expr.Sqrt, Args: []expr.Expr{expr.Pi}}, sign: zero}}
	}
	return []spelling{call("gamma", zero, &Progression{First: z, IsEndless: true}, z)}
}
