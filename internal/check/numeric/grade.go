package numeric

import (
	"cmp"
	"math/big"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
)

// A grade is a short fraction in lowest terms, as the exponents of a monomial are. It can be the key of a map.
type grade struct {
	num   int64
	extra int64 // the denominator less 1, so that the zero grade is 0
}

var errLongGrade = fault.New(fault.Unsupported, "an exponent is too long a fraction")

// highestGrade is above that of any monomial.
var highestGrade = gradeOf(1 << 31)

func gradeOf(n int) grade { return grade{num: int64(n)} }

func newGrade(r *big.Rat) grade {
	if r.Num().BitLen() > 40 || r.Denom().BitLen() > 20 {
		guard.Rethrow(errLongGrade)
	}
	return grade{r.Num().Int64(), r.Denom().Int64() - 1}
}

func (g grade) rat() *big.Rat    { return big.NewRat(g.num, g.extra+1) }
func (g grade) float() float64   { return float64(g.num) / float64(g.extra+1) }
func (g grade) isWhole() bool    { return g.extra == 0 }
func (g grade) isNatural() bool  { return g.extra == 0 && g.num >= 0 }
func (g grade) neg() grade       { return grade{-g.num, g.extra} }
func (g grade) plus(n int) grade { return grade{g.num + int64(n)*(g.extra+1), g.extra} }

func (g grade) add(h grade) grade {
	switch {
	case h.isWhole():
		return g.plus(int(h.num))
	case g.isWhole():
		return h.plus(int(g.num))
	}
	return newGrade(new(big.Rat).Add(g.rat(), h.rat()))
}

func (g grade) sub(h grade) grade      { return g.add(h.neg()) }
func (g grade) times(r *big.Rat) grade { return newGrade(new(big.Rat).Mul(g.rat(), r)) }
func (g grade) compare(h grade) int    { return cmp.Compare(g.num*(h.extra+1), h.num*(g.extra+1)) }
func (g grade) less(h grade) bool      { return g.compare(h) < 0 }
func (g grade) below(n int) bool       { return g.less(gradeOf(n)) }

func (g grade) min(h grade) grade {
	if h.less(g) {
		return h
	}
	return g
}
