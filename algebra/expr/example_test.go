package expr_test

import (
	"fmt"

	"github.com/ratsum/ratsum/algebra/expr"
)

func ExampleParse() {
	opts := expr.Options{Variables: []string{"x", "y"}}
	for _, text := range []string{`\frac{\alpha}{2x(x+1)}`, "x² − 0.25y", "1/(xy)"} {
		if e, err := expr.Parse(text, opts); err != nil {
			fmt.Println(err)
		} else {
			fmt.Println(e)
		}
	}
	// Output:
	// alpha/(2*x*(x + 1))
	// x^2 - 1/4*y
	// xy may be one name or a product: write x*y, or rename the parameter at character 4
	//   1/(xy)
	//      ^
}

func ExamplePrint() {
	e, _ := expr.Parse("harmonic(N) - 1/2", expr.Options{})
	for _, format := range []expr.Format{expr.LaTeX, expr.SymPy, expr.Mathematica} {
		fmt.Println(expr.Print(e, format))
	}
	// Output:
	// H_{N} - \frac{1}{2}
	// harmonic(Symbol('N')) - S(1)/2
	// HarmonicNumber[N$] - 1/2
}
