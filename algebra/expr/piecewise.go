package expr

import (
	"fmt"
	"slices"
	"strings"
)

// The names of the calls that choose among formulas.
const (
	Min            = "min"             // of two or more arguments
	Max            = "max"             // likewise
	Mod            = "mod"             // (a, m): a − m·⌊a/m⌋
	Sign           = "sign"            // (x): −1, 0 or 1
	KroneckerDelta = "kronecker_delta" // (a, b): 1 if they are equal, and else 0
	// Piecewise has the arguments (c₁, v₁, c₂, v₂, …, v). It is the value after the first test that holds, or
	// else the last one. The other values need not exist. A test is a [Call] of "<", "<=", ">", ">=", "=" or "!="
	// with two formulas, of "and" or "or" with any number of tests, or of "not" with one.
	Piecewise = "piecewise"
)

// IsPiecewise reports whether e is a call of [Min], [Max], [Mod], [Sign], [KroneckerDelta] or [Piecewise], or a test.
func IsPiecewise(e Expr) bool {
	call, ok := e.(*Call)
	if !ok || call.Defined {
		return false
	}
	f := rowOf(call)
	return f != nil && f.chooses || isCases(call) || isTest(call)
}

func isCases(e *Call) bool {
	if e.Name != Piecewise || len(e.Args) < 3 || len(e.Args)%2 == 0 {
		return false
	}
	for i := 0; i+1 < len(e.Args); i += 2 {
		if !isTest(e.Args[i]) {
			return false
		}
	}
	return true
}

// comparisons has the relation of each test that compares two formulas, but for "!=".
var comparisons = map[string]Relation{"=": Equal, ">=": AtLeast, "<=": AtMost, "<": Less, ">": Greater}

func isTest(e Expr) bool {
	call, ok := e.(*Call)
	if !ok {
		return false
	}
	if _, compares := comparisons[call.Name]; compares || call.Name == "!=" {
		return len(call.Args) == 2
	}
	return (call.Name == "and" || call.Name == "or" || call.Name == "not" && len(call.Args) == 1) &&
		!slices.ContainsFunc(call.Args, func(e Expr) bool { return !isTest(e) })
}

// provided returns a formula that is x where a test holds.
func provided(test, x Expr, otherwise int64) Expr {
	return NewCall(Piecewise, test, x, NewInt(otherwise))
}

func deltaByCases(args []Expr) Expr { return provided(NewCall("=", args...), NewInt(1), 0) }

// A choice is how a format writes cases and tests, as templates for package fmt. The rest is in its [logic].
type choice struct {
	unequal, or, not, never string
	branch, last, whole     string // of a value and its test; of the last value; of all branches and the last
}

var choices = [...]choice{
	Text:        {"%s != %s", " or ", "not (%s)", "false", "%[2]s, %[1]s", ", %s", "piecewise(%s%s)"},
	LaTeX:       {`%s \ne %s`, ` \text{ or } `, `\text{not } (%s)`, `\text{false}`, `%s & \text{if } %s`, ` \\ %s & \text{otherwise}`, `\begin{cases} %s%s \end{cases}`},
	SymPy:       {"Ne(%s, %s)", " | ", "Not(%s)", "False", "(%s, %s)", ", (%s, True)", "Piecewise(%s%s)"},
	Maple:       {"%s <> %s", " or ", "not (%s)", "false", "%[2]s, %[1]s", ", %s", "piecewise(%s%s)"},
	Mathematica: {"%s != %s", " || ", "Not[%s]", "False", "{%s, %s}", "}, %s", "Piecewise[{%s%s]"},
}

// text returns what the printer would write for e.
func (p *printer) text(e Expr) string {
	start := len(p.out)
	p.print(e, sumLevel)
	s := string(p.out[start:])
	p.out = p.out[:start]
	return s
}

// cases writes a call of [Piecewise].
func (p *printer) cases(args []Expr) {
	c, between := choices[p.format], ", "
	if p.format == LaTeX {
		between = logics[LaTeX].between
	}
	var branches []string
	for ; len(args) > 1; args = args[2:] {
		branches = append(branches, fmt.Sprintf(c.branch, p.text(args[1]), p.test(args[0].(*Call))))
	}
	p.write(fmt.Sprintf(c.whole, strings.Join(branches, between), fmt.Sprintf(c.last, p.text(args[0]))))
}

func (p *printer) test(e *Call) string {
	c, l := choices[p.format], logics[p.format]
	joint, empty := l.and, l.always
	switch relation, compares := comparisons[e.Name]; {
	case compares:
		return fmt.Sprintf(l.relations[relation], p.text(e.Args[0]), p.text(e.Args[1]))
	case e.Name == "!=":
		return fmt.Sprintf(c.unequal, p.text(e.Args[0]), p.text(e.Args[1]))
	case e.Name == "not":
		return fmt.Sprintf(c.not, p.test(e.Args[0].(*Call)))
	case e.Name == "or":
		joint, empty = c.or, c.never
	}
	if len(e.Args) == 0 {
		return empty
	}
	texts := make([]string, len(e.Args))
	for i, arg := range e.Args {
		part := arg.(*Call)
		if texts[i] = p.test(part); len(part.Args) > 1 && (part.Name == "and" || part.Name == "or") {
			texts[i] = "(" + texts[i] + ")"
		}
	}
	return strings.Join(texts, joint)
}
