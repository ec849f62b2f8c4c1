package expr

import (
	"maps"
	"math/big"
	"slices"
)

// A linearForm has the nonzero coefficient of each symbol, and its constant under "".
type linearForm map[string]*big.Rat

// linear returns the form of e, and reports whether it has one.
func linear(e Expr) (linearForm, bool) {
	f := linearForm{}
	return f, f.add(e, big.NewRat(1, 1))
}

func (f linearForm) constant() *big.Rat {
	if f[""] == nil {
		return new(big.Rat)
	}
	return f[""]
}

func (f linearForm) isNumber() bool { return len(f) == 0 || len(f) == 1 && f[""] != nil }

// add adds a multiple of e, and reports whether e is linear.
func (f linearForm) add(e Expr, times *big.Rat) bool {
	switch e := unwrap(e).(type) {
	case *Int:
		f.addTerm("", new(big.Rat).Mul(times, new(big.Rat).SetInt(e.Value)))
		return true
	case *Symbol:
		f.addTerm(e.Name, times)
		return true
	case *Neg:
		return f.add(e.X, new(big.Rat).Neg(times))
	case *Add:
		for _, term := range e.Terms {
			if !f.add(term, times) {
				return false
			}
		}
		return true
	case *Mul:
		var rest []Expr
		for _, factor := range e.Factors {
			if g, ok := linear(factor); ok && g.isNumber() {
				times = new(big.Rat).Mul(times, g.constant())
			} else {
				rest = append(rest, factor)
			}
		}
		return len(rest) < 2 && f.add(NewMul(rest...), times)
	case *Div:
		den, ok := linear(e.Den)
		return ok && den.isNumber() && len(den) > 0 && f.add(e.Num, new(big.Rat).Quo(times, den.constant()))
	}
	return false
}

func (f linearForm) addTerm(name string, c *big.Rat) {
	if f[name] != nil {
		c = new(big.Rat).Add(c, f[name])
	}
	if f[name] = c; c.Sign() == 0 {
		delete(f, name)
	}
}

func (f linearForm) addForm(g linearForm, times *big.Rat) {
	for name, c := range g {
		f.addTerm(name, new(big.Rat).Mul(c, times))
	}
}

// tightened turns 2n + 1 ≥ 0 into n ≥ 0, for integer symbols. The form must have one.
func (f linearForm) tightened() linearForm {
	scale, content := new(big.Rat).SetInt(f.denominator()), new(big.Int)
	for name, c := range f {
		if name != "" {
			content.GCD(nil, nil, content, new(big.Rat).Mul(c, scale).Num())
		}
	}
	g := linearForm{}
	g.addForm(f, scale.SetFrac(f.denominator(), content))
	constant := g.constant()
	delete(g, "")
	g.addTerm("", new(big.Rat).SetInt(new(big.Int).Div(constant.Num(), constant.Denom())))
	return g
}

// slopes reports whether some symbol has a positive coefficient, and whether some has a negative one.
func (f linearForm) slopes() (rises, falls bool) {
	for name, c := range f {
		rises, falls = rises || name != "" && c.Sign() > 0, falls || name != "" && c.Sign() < 0
	}
	return rises, falls
}

// denominator returns the least that all coefficients have in common.
func (f linearForm) denominator() *big.Int {
	d := big.NewInt(1)
	for _, c := range f {
		d.Mul(d, new(big.Rat).Mul(c, new(big.Rat).SetInt(d)).Denom())
	}
	return d
}

// Expr returns the form as a formula: its positive terms, its negative ones, and its constant.
func (f linearForm) Expr() Expr {
	var terms []Expr
	for _, sign := range []int{1, -1} {
		for _, name := range slices.Sorted(maps.Keys(f)) {
			switch c := f[name]; {
			case name == "" || c.Sign() != sign:
			case c.Cmp(big.NewRat(1, 1)) == 0:
				terms = append(terms, NewSymbol(name))
			default:
				terms = append(terms, NewMul(NewRat(c), NewSymbol(name)))
			}
		}
	}
	if f[""] != nil {
		terms = append(terms, NewRat(f[""]))
	}
	return unwrap(NewAdd(terms...))
}

// collected returns e with like terms collected, if it is linear.
func collected(e Expr) Expr {
	if f, ok := linear(e); ok {
		return f.Expr()
	}
	return e
}
