package expr

import "slices"

// NewSymbol returns the variable or parameter with this name. Functions that take a tree
// read its names as [Options.Normalize] does.
func NewSymbol(name string) *Symbol { return &Symbol{Name: name} }

// NewNeg returns −x.
func NewNeg(x Expr) *Neg { return &Neg{X: x} }

// NewAdd returns the sum of the terms, or the term itself if there is one.
func NewAdd(terms ...Expr) Expr {
	if len(terms) == 1 {
		return terms[0]
	}
	return &Add{Terms: slices.Clone(terms)}
}

// NewSub returns x − y.
func NewSub(x, y Expr) Expr { return NewAdd(x, NewNeg(y)) }

// NewMul returns the product of the factors, or the factor itself if there is one.
func NewMul(factors ...Expr) Expr {
	if len(factors) == 1 {
		return factors[0]
	}
	return &Mul{Factors: slices.Clone(factors)}
}

// NewDiv returns num/den.
func NewDiv(num, den Expr) *Div { return &Div{Num: num, Den: den} }

// NewPow returns base^exponent.
func NewPow(base, exponent Expr) *Pow { return &Pow{Base: base, Exp: exponent} }

// NewCall returns the term of a sequence, such as F(k).
func NewCall(name string, args ...Expr) *Call { return &Call{Name: name, Args: slices.Clone(args)} }

// NewSum returns the sum of body over the integers from ≤ index ≤ to. A bound may
// be [Infinity] or its negative.
func NewSum(body Expr, index string, from, to Expr) *Sum {
	return &Sum{Body: body, Index: index, From: from, To: to}
}

// NewProduct is [NewSum] for a product.
func NewProduct(body Expr, index string, from, to Expr) *Product {
	return &Product{Body: body, Index: index, From: from, To: to}
}

// Of applies f to its arguments.
func (f Func) Of(args ...Expr) *Special { return &Special{Func: f, Args: slices.Clone(args)} }
