package cli

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/command/protocol"
	"github.com/ratsum/ratsum/internal/command/textfile"
	"github.com/ratsum/ratsum/internal/kernel/lazy"
)

// minusGuard hides the minus sign that starts a formula from the flag parser.
// No argument of a process can contain it.
const minusGuard = "\x00"

// protectMinus guards the arguments of a problem command that look like short
// flags. Those commands have none but -h.
func protectMinus(root *cobra.Command, args []string) []string {
	if len(args) > 1 && (args[0] == cobra.ShellCompRequestCmd || args[0] == cobra.ShellCompNoDescRequestCmd) {
		last := len(args) - 1 // the word being completed
		return slices.Concat(args[:1], protectMinus(root, args[1:last]), args[last:])
	}
	cmd, _, err := root.Find(args)
	if err != nil || cmd.Flags().Lookup("algebraic") == nil {
		return args
	}
	guarded := slices.Clone(args)
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		if name, long := strings.CutPrefix(args[i], "--"); long {
			if flag := cmd.Flag(name); flag != nil && flag.NoOptDefVal == "" {
				i++ // its value
			}
		} else if strings.HasPrefix(args[i], "-") && args[i] != "-h" {
			guarded[i] = minusGuard + args[i]
		}
	}
	return guarded
}

func restoreMinus(args []string) []string {
	restored := make([]string, len(args))
	for i, arg := range args {
		restored[i] = strings.TrimPrefix(arg, minusGuard)
	}
	return restored
}

// hintAtFlag adds to the error of a wrong call the argument that lacks a dash, if one does.
func hintAtFlag(cmd *cobra.Command, args []string, err error) error {
	if _, wrongCall := errors.AsType[usageError](err); !wrongCall {
		return err
	}
	for _, arg := range args {
		if name, _, _ := strings.Cut(arg, "="); strings.HasPrefix(name, "-") && cmd.Flag(name[1:]) != nil {
			return usageError{fmt.Errorf("%s was taken as a formula; the flag is -%[1]s", name)}
		}
	}
	return err
}

// A source reads a command's formula from its argument, a file or standard input.
type source struct {
	cmd     *cobra.Command
	options *options
	file    string
}

func (o *options) newSource(cmd *cobra.Command) *source {
	s := &source{cmd: cmd, options: o}
	cmd.Flags().StringVar(&s.file, "file", "", "read the input from `FILE`; without it or an argument, from standard input")
	_ = cmd.RegisterFlagCompletionFunc("file", cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault)) // the flag exists
	return s
}

// read returns the one argument, or else the text of the file or of standard input.
func (s *source) read(args []string) (protocol.Formula, error) {
	in := s.cmd.InOrStdin()
	switch terminal, isFile := in.(*os.File); {
	case len(args) > 1:
		return "", usageError{fmt.Errorf("there are %d formulas, %q; put the whole formula in quotes, and commas between the items of a flag", len(args), args)}
	case len(args) == 1 && s.file != "":
		return "", usageError{errors.New("give the formula as an argument or with --file, not both")}
	case len(args) == 1 && args[0] != "-":
		return protocol.Formula(args[0]), nil
	case s.file != "" && s.file != "-":
		file, err := os.Open(s.file)
		if err != nil {
			return "", usageError{err}
		}
		defer file.Close()
		in = file
	case len(args) == 0 && s.file == "" && isFile && term.IsTerminal(int(terminal.Fd())):
		return "", usageError{errors.New("the formula is missing")}
	}
	limit := min(s.options.settings.Limits.OrDefault().Length, math.MaxInt-1)
	text, err := io.ReadAll(io.LimitReader(textfile.NewReader(in), int64(limit)+1))
	if len(text) > limit {
		return "", fault.New(fault.Limit, "the input is longer than %d bytes (--max-length raises the limit)", limit)
	}
	return protocol.Formula(text), err
}

// into returns the reader of a command whose one argument is the formula.
func (s *source) into(formula *protocol.Formula) func([]string) error {
	return func(args []string) (err error) {
		*formula, err = s.read(args)
		return err
	}
}

// flagItems splits the value of a flag, which may be pasted with its brackets
// from another system, as [x, y] or {x -> y, y -> x + y}.
func flagItems(text string) []string {
	text = strings.TrimRight(strings.TrimSpace(strings.ReplaceAll(text, ";", ",")), ",")
	if items := expr.SplitList(text, ","); len(items) > 1 {
		return items
	}
	return expr.SplitList(unbracket(text), ",")
}

// unbracket removes a bracket from both ends of text, if both have one.
func unbracket(text string) string {
	if len(text) > 1 && strings.ContainsAny(text[:1], "([{") && strings.ContainsAny(text[len(text)-1:], ")]}") {
		return text[1 : len(text)-1]
	}
	return text
}

// A namesFlag is a list such as x,y. It may be repeated.
type namesFlag struct{ names *[]string }

func (f namesFlag) Set(text string) error {
	*f.names = append(*f.names, flagItems(text)...)
	return nil
}

func (f namesFlag) String() string { return strings.Join(*f.names, ",") }

func (namesFlag) Type() string { return "x,y" }

// A bindingsFlag is a list such as x=y,y=x+y. It may be repeated.
type bindingsFlag struct{ bindings *protocol.Bindings }

var bindingSign = lazy.Regexp(`:=|=>|[=:→↦]|\|?->`)

func (f bindingsFlag) Set(text string) error {
	for _, item := range flagItems(text) {
		sides := bindingSign().Split(item, 2)
		if len(sides) < 2 {
			return fmt.Errorf("%q must have the form name=value", item)
		}
		*f.bindings = append(*f.bindings, protocol.Binding{Name: strings.TrimSpace(sides[0]), Value: protocol.Formula(sides[1])})
	}
	return nil
}

func (bindingsFlag) String() string { return "" }

func (bindingsFlag) Type() string { return "x=value" }

func requireFlag(cmd *cobra.Command, flag string) {
	_ = cmd.MarkFlagRequired(flag) // fails only for a flag that does not exist
}
