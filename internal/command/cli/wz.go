package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/internal/command/protocol"
)

func newWZCommand(o *options) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "wz [F1 F2 ...]",
		Short: "Decompose a Wilf–Zeilberger form, and find a function with these differences",
		Long: `Check that the components, one for each variable, satisfy Δi(Fj) = Δj(Fi). Then
find H with Δi(H) = Fi: a rational part plus polygamma terms, which come from
a function r of one variable for each integer-linear type.

The components are separate arguments, or a list with commas. In a file or on
standard input they may also stand one on each line.`,
		Example: `  ratsum wz '1/(x+y)' '1/(x+y)+1/y^2' --vars x,y
  ratsum wz --file form.txt --vars x,y,z --format sympy`,
	}
	request := &protocol.Request{}
	cmd.Flags().Var(namesFlag{&request.Vars}, "vars", "the variables, in the order of the components")
	requireFlag(cmd, "vars")
	source := o.newSource(cmd)
	return o.problemCommand(cmd, request, func(args []string) error {
		if len(args) > 1 {
			args = []string{strings.Join(args, ",")}
		}
		text, err := source.read(args)
		request.Form = splitComponents(string(text), len(request.Vars))
		return err
	})
}

// splitComponents reads a list, with or without brackets around it, or else n lines.
func splitComponents(text string, n int) []protocol.Formula {
	text = strings.TrimRight(strings.TrimSpace(text), ";")
	items := expr.SplitList(text, ",")
	if len(items) == 1 && n > 1 {
		if lines := strings.FieldsFunc(text, func(c rune) bool { return c == '\n' || c == '\r' }); len(lines) == n {
			items = lines
		} else if inner := expr.SplitList(unbracket(text), ","); len(inner) > 1 {
			items = inner
		}
	}
	components := make([]protocol.Formula, len(items))
	for i, item := range items {
		components[i] = protocol.Formula(item)
	}
	return components
}
