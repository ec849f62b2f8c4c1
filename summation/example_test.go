package summation_test

import (
	"context"
	"fmt"

	"github.com/ratsum/ratsum/algebra"
	"github.com/ratsum/ratsum/summation"
)

// Example 5.1 of Hou and Wang.
func ExampleReduce() {
	ctx := context.Background()
	f, _ := algebra.Parse("-(x+y+4)/(((x+y+1)^2-2)*((x+y)^2-2))", "x", "y")
	r, _ := summation.Reduce(ctx, f, summation.Shift("x"), summation.Shift("y"))
	fmt.Println("summable:", r.Summable)
	fmt.Println("g =", r.Certificates[0])
	fmt.Println("h =", r.Certificates[1])
	fmt.Println("check:", r.Verify(ctx, f))
	// Output:
	// summable: true
	// g = x/(x^2 + 2*x*y + y^2 - 2)
	// h = y/(x^2 + 2*x*y + y^2 - 2)
	// check: <nil>
}

func ExampleDecide() {
	f, _ := algebra.Parse("1/(x+y)", "x", "y")
	q, _ := algebra.Parse("q")
	v, _ := summation.Decide(context.Background(), f, summation.QShift("x", q), summation.Shift("y"))
	fmt.Println(v.Summable, "for generic", v.Parameters, "because of", v.Obstacle.Denominator)
	// Output: false for generic [q] because of x + y
}

func ExampleExplain() {
	f, _ := algebra.Parse("1/(x*(x+2))", "x")
	lines, _ := summation.Explain(context.Background(), f, summation.Shift("x"))
	for _, line := range lines {
		fmt.Println(line)
	}
	// Output:
	// orbit of d = x; x + 2 ~ σx^2 d
	//   its fractions cancel when they are moved onto d
}

func ExampleAbramov() {
	f, _ := algebra.Parse("1/x + 1/(x+1)^2 - 1/(x+2)^2", "x")
	g, r, _ := summation.Abramov(context.Background(), f, "x")
	fmt.Println(g, "and", r)
	// Output: -1/(x + 1)^2 and 1/x
}

func ExampleCertificate() {
	f, _ := algebra.Parse("1/(x+10^12) - 1/x", "x")
	g, _, _ := summation.Abramov(context.Background(), f, "x")
	fmt.Println(g)

	f, _ = algebra.Parse("1/(x+2) - 1/x", "x")
	g, _, _ = summation.Abramov(context.Background(), f, "x")
	joined, _ := g.Join(context.Background())
	fmt.Println(g, "=", joined)
	// Output:
	// sum(1/(x + i), i, 0, 999999999999)
	// 1/x + 1/(x + 1) = (2*x + 1)/(x*(x + 1))
}

func ExampleReducedForm() {
	f, _ := algebra.Parse("1/y^2 + 1/(x+y) + x/(x+y+1)", "x", "y")
	form, _ := summation.ReducedForm(context.Background(), f, "y", summation.Shift("x"), summation.Derivative("y"))
	fmt.Println(form.Certificates, form.Remainder)
	// Output: [(x - 1)/(x + y) -1/y] x/(x + y)
}

func ExampleDispersion() {
	p, _ := algebra.ParsePoly("3*x+2*y+5")
	q, _ := algebra.ParsePoly("3*x+2*y")
	set, equivalent, _ := summation.Dispersion(context.Background(), p, q, "x", "y")
	fmt.Println(equivalent, set.Offset, set.Basis)
	// Output: true [1 1] [[2 -3]]
}

func ExampleStabilizer() {
	p, _ := algebra.ParsePoly("x^2+y+z")
	basis, _ := summation.Stabilizer(context.Background(), p, "x", "y", "z")
	fmt.Println(basis)
	// Output: [[0 1 -1]]
}

func ExampleDecompose() {
	f, _ := algebra.Parse("y + x/(x^2+y^2) + 1/((x+1)^2+(y-2)^2)", "x", "y")
	d, _ := summation.Decompose(context.Background(), f, "y", summation.Shift("x"), summation.Shift("y"))
	fmt.Println("polynomial part:", d.Polynomial)
	for _, member := range d.Orbits[0].Members {
		fmt.Println(member.Offset, member.Fractions)
	}
	fmt.Println("residue:", d.Orbits[0].Residues[0].Numerator)
	// Output:
	// polynomial part: y
	// [0 0] [x/(x^2 + y^2)]
	// [1 -2] [1/(x^2 + y^2 + 2*x - 4*y + 5)]
	// residue: x + 1
}

func ExampleGosper() {
	f, _ := algebra.Parse("2*(x+7)*(x+2)/((x+1)*(x+3))", "x")
	form, _ := summation.Gosper(context.Background(), f, "x", 3)
	fmt.Printf("A = %v, B = %v, C = %v\n", form.A, form.B, form.C)
	// Output: A = 2*(x + 2), B = x + 3, C = (x + 1)*(x + 4)
}

func ExampleUniversalDenominator() {
	b, _ := algebra.ParsePoly("x^2*(x+4)*(x+6)")
	d, _ := summation.UniversalDenominator(context.Background(), b, "x", 2)
	fmt.Println(d)
	// Output: x*(x + 2)*(x + 4)
}

func ExampleSolveShift() {
	u, _ := algebra.Parse("(y-1)/(x+2) - y/x", "x", "y")
	p, solvable, _ := summation.SolveShift(context.Background(), u, "x", "y", 2, 1)
	fmt.Println(solvable, p)
	// Output: true (x + 2*y)/(2*x)
}
