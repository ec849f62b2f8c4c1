package read

import (
	"slices"
	"strings"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/guard"
)

// An equation says that a formula is 0.
type equation struct {
	text  string
	zero  expr.Expr
	calls []*expr.Call
}

// equationsOf returns the items of a definition, which may stand in braces.
func equationsOf(text string) []string {
	if text = strings.TrimSpace(text); strings.HasPrefix(text, "{") && strings.HasSuffix(text, "}") {
		text = text[1 : len(text)-1]
	}
	return slices.DeleteFunc(expr.SplitList(text, ",;\n"), func(part string) bool { return part == "" })
}

// parseEquations reads a = b, or a chain such as F(1)=F(2)=1.
func parseEquations(text string, options expr.Options, names []string) []equation {
	sides := strings.Split(strings.NewReplacer("==", "=", ":=", "=").Replace(text), "=")
	if len(sides) < 2 {
		guard.Raise(fault.Syntax, "%q is not an equation: write a definition as F(n+2)=F(n+1)+F(n), F(0)=0, F(1)=1", text)
	}
	last := guard.Must(expr.Parse(sides[len(sides)-1], options))
	var all []equation
	for _, side := range sides[:len(sides)-1] {
		e := equation{text: text, zero: &expr.Add{Terms: []expr.Expr{guard.Must(expr.Parse(side, options)), &expr.Neg{X: last}}}}
		expr.Walk(e.zero, func(node expr.Expr) bool {
			if call, ok := node.(*expr.Call); ok && slices.Contains(names, call.Name) {
				e.calls = append(e.calls, call)
			}
			return true
		})
		if len(e.calls) == 0 {
			guard.Raise(fault.Invalid, "%s defines no sequence: write a definition as F(n+2)=F(n+1)+F(n), F(0)=0, F(1)=1", text)
		}
		all = append(all, e)
	}
	return all
}

// isAbout reports whether name is the only undefined sequence of the equation.
func (e equation) isAbout(name string, undefined []string) bool {
	return slices.ContainsFunc(e.calls, func(c *expr.Call) bool { return c.Name == name }) &&
		!slices.ContainsFunc(e.calls, func(c *expr.Call) bool { return c.Name != name && slices.Contains(undefined, c.Name) })
}

// index returns the symbol in the arguments, or "" for an initial value.
func (e equation) index() string {
	for _, call := range e.calls {
		if symbols := expr.Symbols(call.Args[0]); len(symbols) > 0 {
			return symbols[0]
		}
	}
	return ""
}
