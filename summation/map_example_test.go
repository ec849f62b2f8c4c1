package summation_test

import (
	"context"
	"fmt"
	"strings"

	"github.com/ratsum/ratsum/algebra"
	"github.com/ratsum/ratsum/summation"
)

// parse is algebra.Parse for text that is known to be right.
func parse(text string) algebra.RatFunc {
	f, _ := algebra.Parse(text, "x", "y", "z")
	return f
}

// With x = F(n) and y = F(n+1), this map takes n to n + 1.
func ExampleNewMap() {
	sigma, _ := summation.NewMap(map[string]algebra.RatFunc{"x": parse("y"), "y": parse("x+y")})
	image, _ := sigma.Apply(parse("x/y"))
	fmt.Println(sigma)
	fmt.Println(image)
	// Output:
	// x=y, y=x + y
	// y/(x + y)
}

// The partial sums of the Tribonacci numbers, after Du and Wei.
func ExampleSolve() {
	ctx := context.Background()
	sigma, _ := summation.NewMap(map[string]algebra.RatFunc{"x": parse("y"), "y": parse("z"), "z": parse("x+y+z")})
	r, _ := summation.Solve(ctx, parse("x"), sigma, parse("1"))
	fmt.Println("summable:", r.Summable)
	fmt.Println("g =", r.Certificates[0])
	fmt.Println("check:", r.Verify(ctx, parse("x")))
	// Output:
	// summable: true
	// g = -(x - z)/2
	// check: <nil>
}

func ExampleDecideSolve() {
	sigma, _ := summation.NewMap(map[string]algebra.RatFunc{"x": parse("y"), "y": parse("x+y")})
	for _, c := range []string{"1", "-1"} {
		v, _ := summation.DecideSolve(context.Background(), parse("1/(x*y)"), sigma, parse(c))
		fmt.Println(c, v.Summable)
	}
	// Output:
	// 1 false
	// -1 true
}

func ExampleExplainSolve() {
	sigma, _ := summation.NewMap(map[string]algebra.RatFunc{"x": parse("2*x+1")})
	lines, _ := summation.ExplainSolve(context.Background(), parse("1/x+1/(2*x+1)"), sigma, parse("1"))
	fmt.Println(strings.Join(lines, "\n"))
	// Output:
	// coordinate u1 = x + 1, with σ u1 = 2*u1
	// orbit of d = x; 2*x + 1 ~ σ d
	//   residue of order 1: 2
	//   no move takes d to itself, so this stays in the remainder
}

func ExampleSpread() {
	sigma, _ := summation.NewMap(map[string]algebra.RatFunc{"x": parse("y"), "y": parse("x+y")})
	p, _ := parse("x").Poly()
	q, _ := parse("34*x+55*y").Poly()
	set, equivalent, _ := summation.Spread(context.Background(), p, q, sigma)
	fmt.Println(equivalent, set.Offset, set.Period)
	// Output: true 10 0
}

func ExampleConstants() {
	rotation, _ := summation.NewMap(map[string]algebra.RatFunc{"x": parse("y"), "y": parse("-x")})
	field, _ := summation.Constants(context.Background(), rotation)
	fmt.Println(field.Independent, field.Further)
	// Output: [x^2 + y^2 x*y/((x - y)*(x + y))] []
}

// Cassini's identity: this form changes its sign at each step.
func ExampleHomogeneous() {
	sigma, _ := summation.NewMap(map[string]algebra.RatFunc{"x": parse("y"), "y": parse("x+y")})
	g, exists, _ := summation.Homogeneous(context.Background(), sigma, parse("-1"))
	fmt.Println(exists, g)
	// Output: true x^2 + x*y - y^2
}

func ExampleMap_Decompose() {
	sigma, _ := summation.NewMap(map[string]algebra.RatFunc{"x": parse("2*x"), "y": parse("-y")})
	d, _, _ := sigma.Decompose(context.Background(), parse("1/(x+y)+1/(8*x-y)+1/(x+1)"), "x")
	for _, orbit := range d.Orbits {
		fmt.Println(orbit.Representative, len(orbit.Members), orbit.Residues)
	}
	// Output:
	// x + 1 1 [1/(x + 1)]
	// x + y 2 [2/(x + y)]
}
