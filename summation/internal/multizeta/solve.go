package multizeta

import (
	"context"
	"math/big"
	"slices"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/echelon"
	"github.com/ratsum/ratsum/internal/kernel/modular"
	"github.com/ratsum/ratsum/internal/kernel/modular/crt"
)

// A system is relations as a matrix. Its unknowns are the coefficients of each monomial in each sum.
type system struct {
	sums      map[Word]int // the place of each
	monomials [][]Factor
	relations []relation
}

// solve returns the only values of the sums that meet the relations.
func solve(ctx context.Context, sums []Word, relations []relation) table {
	const mostPrimes = 16
	s := system{sums: map[Word]int{}, relations: relations}
	for i, w := range sums {
		s.sums[w] = i
	}
	for _, r := range relations {
		for _, t := range r.value {
			if i, found := s.column(t); !found {
				s.monomials = slices.Insert(s.monomials, i, t.Factors)
			}
		}
	}
	var lift crt.Lift
	for i := range mostPrimes {
		field := modular.Prime(i)
		if image, unique := s.modulo(ctx, field); unique && lift.Add(field, image) {
			if nums, den, ok := lift.Guess(); ok && s.isSolvedBy(nums, den) {
				return s.table(nums, den)
			}
		}
	}
	panic(fault.New(fault.Internal, "the relations of weight %d have no unique solution", sums[0].Weight()))
}

func (s system) column(t Term) (int, bool) {
	return slices.BinarySearchFunc(s.monomials, t.Factors, compareMonomials)
}

// modulo returns the unknowns in a field, sum by sum, if the relations determine them there.
func (s system) modulo(ctx context.Context, field modular.Field) (image []modular.Elem, unique bool) {
	height, width := len(s.sums), len(s.sums)+len(s.monomials)
	basis, rank, radix := echelon.NewModular(field, height), 0, field.Radix()
	for _, r := range s.relations {
		row := make([]modular.Elem, width)
		for w, n := range r.sums {
			row[s.sums[w]] = radix.Residue(big.NewInt(int64(n)))
		}
		for _, t := range r.value {
			j, _ := s.column(t)
			row[height+j] = field.Sub(0, field.Mul(radix.Residue(t.Coefficient.Num()), field.Inv(radix.Residue(t.Coefficient.Denom()))))
		}
		if !basis.Insert(ctx, row).IsZero {
			rank++
		}
		if rank == height {
			break
		}
	}
	for i := range height {
		unit := make([]modular.Elem, width)
		unit[i] = field.Elem(1)
		image = append(image, basis.Reduce(ctx, unit).Vector[height:]...)
	}
	return image, rank == height
}

// isSolvedBy reports whether the unknowns nums/den meet every relation exactly.
func (s system) isSolvedBy(nums []big.Int, den *big.Int) bool {
	var x big.Int
	for _, r := range s.relations {
		totals := make([]big.Int, len(s.monomials))
		for w, n := range r.sums {
			row := nums[s.sums[w]*len(totals):]
			for j := range totals {
				totals[j].Add(&totals[j], x.Mul(&row[j], big.NewInt(int64(n))))
			}
		}
		for _, t := range r.value {
			j, _ := s.column(t)
			totals[j].Sub(totals[j].Mul(&totals[j], t.Coefficient.Denom()), x.Mul(t.Coefficient.Num(), den))
		}
		if slices.ContainsFunc(totals, func(total big.Int) bool { return total.Sign() != 0 }) {
			return false
		}
	}
	return true
}

func (s system) table(nums []big.Int, den *big.Int) table {
	t := table{}
	for w, i := range s.sums {
		for j, factors := range s.monomials {
			if num := &nums[i*len(s.monomials)+j]; num.Sign() != 0 {
				t[w] = append(t[w], Term{new(big.Rat).SetFrac(num, den), factors})
			}
		}
	}
	return t
}
