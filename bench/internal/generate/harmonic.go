package generate

import (
	"fmt"
	"math/big"
	"strconv"

	"github.com/ratsum/ratsum/flint"
	"github.com/ratsum/ratsum/internal/kernel/guard"
)

// SumFamilies has the families of definite sums. Their variables are harmonic sums.
var SumFamilies = []Family{
	{"harmonic-numbers", Shape{1, 2, 1, 1, 2, 1, 1, false}, 1, func(s *source) request { return s.harmonic(false) }},
	{"harmonic-sums", Shape{5, 4, 1, 1, 3, 1, 1, false}, 1, func(s *source) request { return s.harmonic(true) }},
}

// harmonic asks for the sum of g(k) − g(k−1) from 1 to n, where g = k·p + q, and p and q are dense
// in H and further sums. Those are H⁽²⁾, H⁽³⁾, …, or if they are nested S₂,₁, S₃,₁, ….
func (s *source) harmonic(isNested bool) request {
	const checked = 4 // values of n
	// The last variable stands for 1/k.
	wide := &source{s.Shape, s.Rand}
	wide.Variables++
	reciprocal := wide.variable(s.Variables)
	var names []string
	var now, terms, before []flint.Poly
	for v := range s.Variables {
		name, term := fmt.Sprintf("harmonic(k,%d)", v+1), pow(reciprocal, v+1)
		if v == 0 {
			name = "harmonic(k)"
		} else if isNested {
			name, term = fmt.Sprintf("harmonic_sum(%d,1,k)", v+1), mul(term, now[0])
		}
		names, terms = append(names, name), append(terms, term)
		now, before = append(now, wide.variable(v)), append(before, add(wide.variable(v), term.Neg()))
	}
	names = append(names, "(1/k)")
	at := func(p flint.Poly, sums []flint.Poly) flint.Poly { return guard.Must(p.Compose(sums)) }
	difference := func(p flint.Poly) flint.Poly { return add(at(p, now), at(p, before).Neg()) }
	p, q := s.dense(s.Degree), s.dense(s.Degree)
	r := request{Op: "sum", Over: [][3]string{{"k", "1", "n"}}}
	r.F = "k*(" + polyText(names, difference(p)) + ")+(" + polyText(names, add(at(p, before), difference(q))) + ")"

	sums := make([]flint.Poly, s.Variables)
	for v := range sums {
		sums[v] = s.integer(0)
	}
	start := at(q, sums)
	for n := 1; n <= checked; n++ {
		for v, term := range terms {
			sums[v] = add(sums[v], at(term, append(sums, s.constant(big.NewRat(1, int64(n))))))
		}
		total := add(at(add(mul(s.integer(n), p), q), sums), start.Neg())
		r.Expect.Values = append(r.Expect.Values, valueAt{strconv.Itoa(n), polyText(nil, total)})
	}
	return r
}

// A valueAt is the value of a sum at one n.
type valueAt struct{ n, value string }

func (v valueAt) MarshalJSON() ([]byte, error) {
	return fmt.Appendf(nil, `[{"n":%q},%q]`, v.n, v.value), nil
}
