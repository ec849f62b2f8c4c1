package cli

import (
	"github.com/spf13/cobra"

	"github.com/ratsum/ratsum/internal/command/protocol"
)

func newRecurrenceCommand(o *options) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "recurrence [FORMULA]",
		Short: "Find the recurrence of a formula, with its initial values",
		Long: `Find a proved homogeneous recurrence with polynomial coefficients for a formula in an
integer. The formula may have sums and products, in the notation of SymPy, Mathematica,
Maple, Maxima, Sage or LaTeX. Every other symbol is a parameter.`,
		Example: `  ratsum recurrence 'sum(binomial(n,k)^2*binomial(n+k,k)^2,k,0,n)'
  ratsum recurrence 'factorial(n)*sum((-1)^k/factorial(k),k,0,n)' --at n=1000
  ratsum recurrence 'F(m)*harmonic(m)*x^m' --in m`,
	}
	request := &protocol.Request{}
	cmd.Flags().StringVar(&request.In, "in", "", "the `integer` of the recurrence (default: the symbol of the bounds, or n)")
	addDefineFlag(cmd, request)
	setDigits := addPointFlags(cmd, request)
	cmd.Flags().BoolVar(&o.settings.Explain, "explain", false, "show the telescoper and the certificates of each sum")
	read := o.newSource(cmd).into(&request.F)
	return o.problemCommand(cmd, request, func(args []string) error {
		setDigits()
		return read(args)
	})
}
