package product

import (
	"github.com/ratsum/ratsum/summation/internal/region"
	"github.com/ratsum/ratsum/summation/internal/tower"
	"github.com/ratsum/ratsum/summation/internal/value"
)

// A cell is short if it has at most so many terms that are not 0.
const (
	ManyTerms   = 40
	ManyNumbers = 2000 // without symbols
)

// Nearby is the greatest number in an argument that does not count as large.
const Nearby = 12

// An Algebra holds what the terms of one sum share.
type Algebra struct {
	tower            *tower.Tower
	quotientOf       int // the symbol whose quotient the spare one is, or −1
	largestFactorial int // that is written as a number
}

// New returns the algebra for the atoms of a tower.
func New(t *tower.Tower) Algebra {
	const largestFactorial = 100
	return Algebra{tower: t, quotientOf: -1, largestFactorial: largestFactorial}
}

// In returns the algebra for the symbols of a region.
func (alg Algebra) In(r *region.Region) Algebra {
	if _, ok := r.InClass(); ok {
		alg.quotientOf = r.Class().Of.Variables()[0]
	}
	return alg
}

// Eager returns an algebra that works out all the factorials of numbers that a short cell can have.
func (alg Algebra) Eager() Algebra {
	alg.largestFactorial = 10 * ManyNumbers
	return alg
}

// Finish takes the limits in a value that has no index, and writes it in its shortest terms.
func (alg Algebra) Finish(outside *region.Scope, x value.Value) value.Value {
	s := outside.Detached()
	settled := alg.Settle(s, alg.Terms(s.Align(x, value.Reach)))
	for i, t := range settled {
		if single := alg.linearised(t.Coefficient); single.Size() < t.Coefficient.Size() {
			t.Coefficient = single
		}
		settled[i] = alg.inPi(alg.withShortNumbers(alg.withoutLongRuns(s, t)))
	}
	outside.Attach(s)
	return settled.Value()
}
