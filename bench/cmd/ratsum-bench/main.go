// Command ratsum-bench times ratsum against FLINT's factoring and against other
// systems, generates problems, and measures growth. See docs/benchmarks.md.
package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/ratsum/ratsum/internal/command/cli"
	"github.com/ratsum/ratsum/internal/command/protocol"
)

// solver is what is timed: a request's text in, the answer's text out.
var solver = protocol.Handler(protocol.Settings{})

// asRatsum is the first argument with which this program is the ratsum command.
// So the command can be timed without being built, and is of the same version.
const asRatsum = "ratsum"

const commandHelp = "time this `program` as the command, instead of the ratsum built into the harness"

func runAsRatsum() {
	if len(os.Args) > 1 && os.Args[1] == asRatsum {
		os.Exit(cli.Main(os.Args[2:], os.Stdin, os.Stdout, os.Stderr))
	}
}

// ratsumCommand returns the arguments that run ratsum: the given program, or else this one.
func ratsumCommand(program string) ([]string, error) {
	if program == "" {
		self, err := os.Executable()
		return []string{self, asRatsum}, err
	}
	path, err := exec.LookPath(program)
	if err == nil {
		path, err = filepath.Abs(path)
	}
	return []string{path}, err
}

func main() {
	runAsRatsum()
	if err := newCommand().Execute(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func newCommand() *cobra.Command {
	root := timingCommand()
	root.SilenceErrors, root.SilenceUsage = true, true
	root.CompletionOptions.DisableDefaultCmd = true
	root.AddCommand(sumsCommand(), telescopersCommand(), recurrencesCommand(), batchCommand(), generateCommand(), growthCommand(), huntCommand(), reportCommand(), workerCommand())
	return root
}
