package protocol

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/ratsum/ratsum/algebra/expr"
)

// A page writes an answer for a person. In the format of another system the
// prose becomes comments, so that the whole page can be pasted there.
type page struct {
	job  *job
	text strings.Builder
}

// layouts say how each format writes a comment and an assignment.
var layouts = map[expr.Format]struct{ comment, assignment string }{
	expr.Text:        {"%s\n", "%s = %s\n"},
	expr.LaTeX:       {"%% %s\n", "%s = %s\n"},
	expr.SymPy:       {"# %s\n", "%s = %s\n"},
	expr.Maple:       {"# %s\n", "%s := %s;\n"},
	expr.Mathematica: {"(* %s *)\n", "%s = %s;\n"},
}

func (p *page) say(format string, args ...any) {
	fmt.Fprintf(&p.text, layouts[p.job.Format].comment, fmt.Sprintf(format, args...))
}

// name returns the preferred name, or one like it if the request uses that.
func (p *page) name(preferred string) string {
	return expr.Fresh(preferred, slices.Concat(p.job.symbols, p.job.ring.Syntax().Symbols))
}

func (p *page) assign(name string, e expr.Expr) {
	format := p.job.Format
	if format == expr.LaTeX || format == expr.Mathematica {
		name = expr.Print(&expr.Symbol{Name: name}, format)
	}
	fmt.Fprintf(&p.text, layouts[format].assignment, name, expr.Print(e, format))
}

// generic says that the answer is for generic values of the parameters, if there are any.
func (p *page) generic() {
	if names := p.job.parameters(); len(names) > 0 {
		p.say("for generic values of %s", strings.Join(names, ", "))
	}
}

func tuple(entries []*big.Int) string {
	texts := make([]string, len(entries))
	for i, e := range entries {
		texts[i] = e.String()
	}
	return "(" + strings.Join(texts, ", ") + ")"
}
