package expr

import "cmp"

// Limits bounds the size of a problem. A field that is zero has its default.
// [Parse] enforces Length, Nesting, and Digits of literals; the rest apply when
// a tree is evaluated.
type Limits struct {
	Length  int // bytes of text; the default is 64 MiB
	Nesting int // depth of brackets, towers of powers and runs of signs; the default is 1000
	Degree  int // degree of a polynomial; the default is 10,000
	Terms   int // terms of a polynomial; the default is 2,000,000
	Digits  int // decimal digits of a number; the default is 1,000,000
}

// deepest caps Nesting, because a stack overflow cannot be recovered from.
const deepest = 100_000

// OrDefault returns l with a default in each field that is not positive, and
// with Nesting at most 100,000.
func (l Limits) OrDefault() Limits {
	return Limits{
		Length:  cmp.Or(max(l.Length, 0), 64<<20),
		Nesting: min(cmp.Or(max(l.Nesting, 0), 1000), deepest),
		Degree:  cmp.Or(max(l.Degree, 0), 10_000),
		Terms:   cmp.Or(max(l.Terms, 0), 2_000_000),
		Digits:  cmp.Or(max(l.Digits, 0), 1_000_000),
	}
}
