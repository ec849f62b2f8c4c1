package cli

import (
	"github.com/spf13/cobra"

	"github.com/ratsum/ratsum/internal/command/protocol"
)

func newTelescopeCommand(o *options) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "telescope [F]",
		Short: "Find the least recurrence that F satisfies up to differences",
		Long: `Find polynomials c0, …, cr in n, with r as small as possible, such that
c0*F(n) + … + cr*F(n+r) = Δk(g), or prove that there are none. Summed over k,
that identity is a recurrence for the sum of F.

F is a rational function, with any number of shifts, or any summand of
"ratsum sum", with one. Every other symbol is a parameter.`,
		Example: `  ratsum telescope 'binomial(n,k)^3' --in n --shift k
  ratsum telescope 'binomial(n,k)*harmonic(k)' --in n --shift k
  ratsum telescope '1/(t+x+y^2)' --in t --shift x,y --verify
  ratsum telescope 'binomial(n,k)^7' --in n --shift k --certify=false
  ratsum telescope '1/(n^2+k^2)' --in n --shift k --decide --explain`,
	}
	request := &protocol.Request{}
	flags := cmd.Flags()
	flags.StringVar(&request.In, "in", "", "the `variable` of the recurrence")
	flags.Var(namesFlag{&request.Shift}, "shift", "the variables of summation")
	request.Certify = flags.Bool("certify", true, "give the certificates; --certify=false can be much faster")
	addDefineFlag(cmd, request)
	o.addVerdictFlags(cmd, request)
	requireFlag(cmd, "in")
	requireFlag(cmd, "shift")
	return o.problemCommand(cmd, request, o.newSource(cmd).into(&request.F))
}
