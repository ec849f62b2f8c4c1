package properties_test

import (
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/summation/definite"
)

// A sum is a problem as a user writes it.
type sum struct {
	summand string
	over    []definite.Range
	defined map[string]*sequence
}

// String returns the command that takes the sum.
func (s sum) String() string {
	command := fmt.Sprintf("ratsum sum '%s'", s.summand)
	for _, r := range s.over {
		command += fmt.Sprintf(" '%s=%s..%s'", r.Index, r.From, r.To)
	}
	for _, definition := range s.definitions() {
		command += fmt.Sprintf(" --define '%s'", definition)
	}
	return command
}

func (s sum) definitions() (texts []string) {
	for _, name := range slices.Sorted(maps.Keys(s.defined)) {
		texts = append(texts, s.defined[name].definition(name))
	}
	return texts
}

func (s sum) times(factor string) sum {
	s.summand = fmt.Sprintf("(%s)*(%s)", factor, s.summand)
	return s
}

func isInfinite(bound string) bool { return strings.HasSuffix(bound, "inf") }

func (s sum) isSeries() bool {
	return slices.ContainsFunc(s.over, func(r definite.Range) bool { return isInfinite(r.From) || isInfinite(r.To) })
}

func parse(text string) expr.Expr {
	e, err := expr.Parse(text, expr.Options{Functions: []string{"F", "L", "A", "B"}})
	if err != nil {
		panic(err)
	}
	return e
}

// substitute puts a formula for a symbol.
func substitute(text, name, formula string) string {
	return expr.Substitute(parse(text), map[string]expr.Expr{name: parse(formula)}).String()
}

// symbols returns the free symbols, sorted: those that stand for integers, and the others.
func (s sum) symbols() (integers, parameters []string) {
	f, indices := parse(s.summand), []string{}
	expr.Walk(f, func(e expr.Expr) bool {
		switch e := e.(type) {
		case *expr.Pow:
			integers = append(integers, expr.Symbols(e.Exp)...)
		case *expr.Call:
			integers = append(integers, expr.Symbols(e.Args[len(e.Args)-1])...)
		case *expr.Sum:
			indices = append(indices, e.Index)
		}
		return true
	})
	for _, r := range s.over {
		integers = slices.Concat(integers, expr.Symbols(parse(r.From)), expr.Symbols(parse(r.To)))
		indices = append(indices, r.Index)
	}
	return without(integers, indices), without(expr.Symbols(f), slices.Concat(integers, indices))
}

func without(names, excluded []string) []string {
	names = slices.DeleteFunc(names, func(name string) bool { return slices.Contains(excluded, name) })
	slices.Sort(names)
	return slices.Compact(names)
}

// generic returns a value for the i-th parameter that is small and has no relation to the others.
func generic(i int) *big.Rat { return big.NewRat(int64(11+2*i), int64(101+46*i+2*i*i)) }

// points returns distinct points for the symbols of the sums, the same ones each
// time. They have small integers of both signs, and generic as well as special parameters.
func points(count int, sums ...sum) (all []definite.Point) {
	var integers, parameters []string
	for _, s := range sums {
		i, p := s.symbols()
		integers, parameters = append(integers, i...), append(parameters, p...)
	}
	integers, parameters = without(integers, nil), without(parameters, integers)
	random, seen := rand.New(rand.NewPCG(1, 2)), map[string]bool{}
	for try := range count {
		p := definite.Point{}
		for _, name := range integers {
			span := [][2]int64{{4, 9}, {-2, 3}, {0, 6}, {-10, 10}, {-1, 12}}[try%5]
			p[name] = big.NewRat(span[0]+random.Int64N(span[1]-span[0]+1), 1)
		}
		for i, name := range parameters {
			if p[name] = generic(i); try%3 == 2 && random.IntN(len(parameters)) < 2 {
				p[name] = big.NewRat([]int64{-4, -2, 0, 1, 2, 4, 14}[random.IntN(7)], 2)
			} else if try%6 == 4 {
				p[name].Inv(p[name]) // some series converge only for large values
			}
		}
		if !seen[at(p)] {
			all, seen[at(p)] = append(all, p), true
		}
	}
	return all
}

// widePoints returns points with generic parameters, at which the integers are
// large, in each order and of each sign.
func widePoints(s sum) []definite.Point {
	integers, parameters := s.symbols()
	all := []definite.Point{{}}
	for i, name := range parameters {
		all[0][name] = generic(i)
	}
	for _, name := range integers {
		var next []definite.Point
		for _, value := range []int64{13, 30, -13, 67, -30} {
			for _, p := range all {
				next = append(next, with(p, name, value))
			}
		}
		all = next
	}
	return all
}

func with(p definite.Point, name string, value int64) definite.Point {
	p = maps.Clone(p)
	p[name] = big.NewRat(value, 1)
	return p
}

// at returns the flag that selects a point.
func at(p definite.Point) string {
	var values []string
	for _, name := range slices.Sorted(maps.Keys(p)) {
		values = append(values, name+"="+p[name].RatString())
	}
	return "--at " + strings.Join(values, ",")
}
