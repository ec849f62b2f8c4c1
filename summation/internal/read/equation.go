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

// parseEquations reads those of some definitions. It also returns the sorted names of the sequences that they define.
func parseEquations(definitions []string, options expr.Options) (all []equation, names []string) {
	definitions = slices.DeleteFunc(slices.Clone(definitions), func(text string) bool { return strings.Trim(text, "{},; \t\r\n") == "" })
	if len(definitions) == 0 {
		return nil, nil
	}
	parsed := guard.Must(expr.ParseDefinitions(definitions, options))
	if len(parsed.Conditions) > 0 {
		guard.Raise(fault.Unsupported, "a definition takes no condition such as %v", parsed.Conditions[0])
	}
	for _, x := range parsed.List {
		e := equation{text: x.Text, zero: &expr.Add{Terms: []expr.Expr{x.Left, &expr.Neg{X: x.Right}}}}
		expr.Walk(e.zero, func(node expr.Expr) bool {
			if call, ok := node.(*expr.Call); ok && slices.Contains(parsed.Sequences, call.Name) {
				e.calls = append(e.calls, call)
			}
			return true
		})
		if len(e.calls) == 0 {
			guard.Raise(fault.Invalid, "%s defines no sequence: write a definition as F(n+2)=F(n+1)+F(n), F(0)=0, F(1)=1", e.text)
		}
		all = append(all, e)
	}
	return all, slices.Sorted(slices.Values(parsed.Sequences))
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
