package expr

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/lazy"
)

// A Pasted is a whole sum that may come from another system.
type Pasted struct {
	Expr        Expr
	differences []difference
}

// A difference is a region in which that system means something else than the tree does.
type difference struct {
	region
	remark string
}

// Remarks says in sentences how the source of the sum would give another value, at some
// point where the conditions hold.
func (p Pasted) Remarks(where ...Condition) (remarks []string) {
	for _, d := range p.differences {
		if d.isInteger = func(string) bool { return true }; !slices.Contains(remarks, d.remark) && !d.where(where).isEmpty() {
			remarks = append(remarks, d.remark)
		}
	}
	return remarks
}

var systemNames = [...]string{SymPy: "SymPy", Maple: "Maple", Mathematica: "Mathematica"}

// translate gives the tree of a whole sum the meaning that it has in its source.
func (c customs) translate(e Expr) Pasted {
	if c.system == Text {
		return Pasted{Expr: e}
	}
	var p Pasted
	integers := integerSymbols(e)
	everywhere := region{isInteger: func(name string) bool { return slices.Contains(integers, name) }}
	reversal := func(s *Sum, r region, instead string) {
		if c.negates && r.isIntegral(s.From) && r.isIntegral(s.To) {
			remark := fmt.Sprintf("a reversed range of %s is taken as empty, where %s would %s", s.Index, systemNames[c.system], instead)
			p.differences = append(p.differences, difference{r.with(shifted(s.To, 2), s.From), remark})
		}
	}
	p.Expr = everywhere.rewrite(e, false, func(e Expr, r region, divides bool) Expr {
		switch node := e.(type) {
		case *Sum:
			reversal(node, r, "negate the sum")
		case *Product:
			reversal((*Sum)(node), r, "invert the product")
		case *Call:
			if c.system == SymPy || !isBinomial(e) || slices.Contains(c.guarded, node.Offset) {
				break
			}
			if same := r.symmetricBinomial(node, divides, integers); same != nil {
				return same
			}
			remark := fmt.Sprintf("%v is taken as 0 for %v < 0, which in %s it is not if %v is an integer from %[2]v to -1", e, node.Args[1], systemNames[c.system], node.Args[0])
			p.differences = append(p.differences, difference{r.beyondZero(node), remark})
		}
		return e
	})
	return p
}

// integerSymbols returns the free symbols of bounds and of the counts of binomials.
func integerSymbols(e Expr) (names []string) {
	Walk(e, func(e Expr) bool {
		switch node := e.(type) {
		case *Sum:
			names = append(names, Symbols(NewAdd(node.From, node.To))...)
		case *Product:
			names = append(names, Symbols(NewAdd(node.From, node.To))...)
		case *Call:
			if isBinomial(e) {
				names = append(names, Symbols(node.Args[1])...)
			}
		}
		return true
	})
	free := Symbols(e)
	return slices.DeleteFunc(names, func(name string) bool { return !slices.Contains(free, name) })
}

// symmetricBinomial returns the binomial of Mathematica and Maple in terms of ours. Theirs
// is binomial(x, x − k) for integers k < 0. It returns nil if x need not be an integer, or
// if it takes two terms for no more than negative values of the free integers.
func (r region) symmetricBinomial(e *Call, divides bool, integers []string) Expr {
	x, k := e.Args[0], e.Args[1]
	beyond := r.beyondZero(e)
	if beyond.isEmpty() {
		return e
	} else if !r.isIntegral(x) || !r.isIntegral(k) {
		return nil
	}
	mirrored := &Call{Name: e.Name, Args: []Expr{x, collected(NewSub(x, k))}, Offset: e.Offset}
	if r.with(x, NewInt(-1)).with(NewInt(0), k).isEmpty() {
		return mirrored
	}
	for _, name := range integers {
		beyond = beyond.where([]Condition{Comparison{NewSymbol(name), AtLeast, NewInt(0)}})
	}
	switch below := collected(shifted(NewNeg(x), -1)); {
	case beyond.isEmpty() || divides && len(integers) > 0:
		return nil
	case r.with(NewInt(0), x).isEmpty():
		return NewAdd(e, mirrored)
	default: // the first factor is 1 for x < 0, and else 0
		return NewAdd(e, NewMul(NewCall(e.Name, below, below), mirrored))
	}
}

var (
	mathematicaGuard = lazy.Regexp(`^\[\s*\{\s*\{`)
	otherwiseZero    = lazy.Regexp(`^(\}\s*\}\s*(,\s*0\s*)?\]|,\s*0\s*\))`)
)

// guard reads Piecewise[{{f, c}}, 0] or piecewise(c, f, 0) as f, if f is 0 by itself where
// c fails, as in what a [Target] prints. It returns nil if the word starts no such cases.
func (p *parser) guard(word string, start int) Expr {
	opening, format := "(", Maple
	if word == "Piecewise" {
		opening, format = mathematicaGuard().FindString(p.text[p.pos:]), Mathematica
	}
	if !p.whole || !strings.EqualFold(word, "piecewise") || opening == "" || !p.sees(opening) || p.isTaken(word) {
		return nil
	}
	// Other cases are read only in a summand, since outside they would be those of an answer.
	bracket := p.pos
	goBack := func() {
		if len(p.around) == 0 {
			p.fail(start, fault.Unsupported, noCases)
		}
		p.seek(bracket)
	}
	first := p.pos + len(opening)
	comma := p.endOfOperand(first)
	end := p.endOfOperand(min(comma+1, len(p.text)))
	closing := otherwiseZero().FindString(p.text[end:])
	if p.at(comma) != ',' || closing == "" {
		goBack()
		return nil
	}
	condition, from, to := p.text[first:comma], comma+1, end
	if format == Mathematica {
		condition, from, to = p.text[comma+1:end], first, comma
	}
	p.descend()
	p.seek(from)
	e := p.quotient()
	if p.pos != to {
		p.unexpected("an operator")
	}
	p.depth--
	p.seek(end + len(closing))
	squeezed := func(text string) string { return strings.Join(strings.Fields(text), "") }
	for said := range strings.SplitSeq(condition, " and ") {
		said = squeezed(strings.ReplaceAll(said, "_", marks[format]))
		if !slices.ContainsFunc(guardsOf(e), func(c clause) bool {
			return said == squeezed(c.in(format, true)) || said == squeezed(c.in(format, false))
		}) {
			goBack()
			return nil
		}
	}
	if call, ok := e.(*Call); ok {
		p.guarded = append(p.guarded, call.Offset)
	}
	return e
}

// marks has what each system writes for the underscore of a name.
var marks = [...]string{Maple: "_", Mathematica: "$"}

// guardsOf looks through the sign that the parser puts around a quotient.
func guardsOf(e Expr) []clause {
	if neg, ok := e.(*Neg); ok {
		e = neg.X
	}
	return clauses(e)
}
