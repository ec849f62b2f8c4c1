package expr

import (
	"fmt"
	"slices"
	"strings"
)

// A Condition is a statement about symbols: a [Comparison], a [Residue], an [IsInteger], a
// [NonZero] or a [SmallRoots]. Its String method prints it in the Text format.
type Condition interface {
	String() string
	in(writer) string
}

// A Relation is what a [Comparison] says of its sides.
type Relation int

// The relations.
const (
	Equal Relation = iota
	AtLeast
	AtMost
	Less
	Greater
)

// A Comparison relates two formulas.
type Comparison struct {
	Left     Expr
	Relation Relation
	Right    Expr
}

// A Residue says that the integer Of leaves a remainder, with 0 ≤ Remainder < Modulus.
type Residue struct {
	Of                 Expr
	Modulus, Remainder int
}

// An IsInteger says that Of is an integer.
type IsInteger struct{ Of Expr }

// A NonZero says that Expr is not 0 at any index of the ranges, of which there may be none.
type NonZero struct {
	Expr Expr
	Over []Range // the innermost first
}

// A Range is the integers From ≤ Index ≤ To. A bound may be [Infinity] or its negative.
type Range struct {
	Index    string
	From, To Expr
}

// A SmallRoots says that all roots Index of the polynomial Poly lie inside the unit circle.
type SmallRoots struct {
	Poly  Expr
	Index string
}

// A Branch is a formula with the conditions under which it holds.
type Branch struct {
	Value      Expr
	Conditions []Condition
}

// A logic is how a format writes conditions, as templates for package fmt.
type logic struct {
	relations        [Greater + 1]string
	nonZero, residue string
	integer          string
	smallRoots       string // of the index and the polynomial
	and, always      string
	branch, between  string // a value and its condition; what separates two branches
	piecewise        string
}

var logics = [...]logic{
	Text: {
		[...]string{"%s = %s", "%s >= %s", "%s <= %s", "%s < %s", "%s > %s"}, "%s != 0", "%s mod %d = %d", "%s is an integer",
		"abs(%[1]s) < 1 for each root %[1]s of %[2]s", " and ", "true", "%s if %s", "; ", "%s",
	},
	LaTeX: {
		[...]string{"%s = %s", `%s \ge %s`, `%s \le %s`, "%s < %s", "%s > %s"}, `%s \ne 0`, `%s \bmod %d = %d`, `%s \in \mathbb{Z}`,
		`\left|%[1]s\right| < 1 \text{ for each root } %[1]s \text{ of } %[2]s`, ` \text{ and } `, `\text{true}`,
		`%s & \text{if } %s`, ` \\ `, `\begin{cases} %s \end{cases}`,
	},
	SymPy: {
		[...]string{"Eq(%s, %s)", "Ge(%s, %s)", "Le(%s, %s)", "Lt(%s, %s)", "Gt(%s, %s)"}, "Ne(%s, 0)", "Eq(Mod(%s, %d), %d)", "Contains(%s, S.Integers)",
		"Eq(RootSum(%[2]s, Lambda(%[1]s, floor(Abs(%[1]s))), %[1]s), 0)", " & ", "True", "(%s, %s)", ", ", "Piecewise(%s)",
	},
	Maple: {
		[...]string{"%s = %s", "%s >= %s", "%s <= %s", "%s < %s", "%s > %s"}, "%s <> 0", "irem(%s - %[3]d, %[2]d) = 0", "%s::integer",
		"sum(floor(abs(%[1]s)), %[1]s = RootOf(%[2]s, %[1]s)) = 0", " and ", "true", "%[2]s, %[1]s", ", ", "piecewise(%s, undefined)",
	},
	Mathematica: {
		[...]string{"%s == %s", "%s >= %s", "%s <= %s", "%s < %s", "%s > %s"}, "%s != 0", "Mod[%s, %d] == %d", "Element[%s, Integers]",
		"ForAll[%[1]s, %[2]s == 0, Abs[%[1]s] < 1]", " && ", "True", "{%s, %s}", ", ", "Piecewise[{%s}, Indeterminate]",
	},
}

// PrintConditions writes that all the conditions hold. A value of f that is no format prints as [Text].
func PrintConditions(conditions []Condition, f Format) string {
	return newWriter(f, nil).conditions(conditions)
}

// A writer prints formulas for a target or, without one, as [Print] does.
type writer struct {
	format Format
	target *Target
}

func newWriter(f Format, target *Target) writer {
	if !f.valid() {
		f = Text
	}
	return writer{f, target}
}

func (w writer) print(e Expr, where ...Condition) string {
	p := printer{format: w.format, target: w.target}
	if w.target != nil && w.format > LaTeX {
		p.region = region{isInteger: func(name string) bool { return slices.Contains(w.target.Integers, name) }}.where(where)
	}
	return render(e, p)
}

func (w writer) conditions(conditions []Condition) string {
	f := w.format
	if len(conditions) == 0 {
		return logics[f].always
	}
	texts := make([]string, len(conditions))
	for i, c := range conditions {
		texts[i] = c.in(w)
	}
	return strings.Join(texts, logics[f].and)
}

// PrintPiecewise writes one formula that has the value of the first branch whose
// conditions hold, and no value elsewhere. [Parse] does not read it.
func PrintPiecewise(branches []Branch, f Format) string { return newWriter(f, nil).piecewise(branches) }

func (w writer) piecewise(branches []Branch) string {
	f := w.format
	texts := make([]string, len(branches))
	for i, b := range branches {
		value, condition := w.print(b.Value, b.Conditions...), w.conditions(b.Conditions)
		switch {
		case i == 0 && len(b.Conditions) == 0:
			return value
		case len(branches) == 1 && f == Mathematica:
			return fmt.Sprintf("ConditionalExpression[%s, %s]", value, condition)
		}
		texts[i] = fmt.Sprintf(logics[f].branch, value, condition)
	}
	return fmt.Sprintf(logics[f].piecewise, strings.Join(texts, logics[f].between))
}

func (c Comparison) String() string { return c.in(writer{}) }
func (c Residue) String() string    { return c.in(writer{}) }
func (c IsInteger) String() string  { return c.in(writer{}) }
func (c NonZero) String() string    { return c.in(writer{}) }
func (c SmallRoots) String() string { return c.in(writer{}) }

func (c Comparison) in(w writer) string {
	f := w.format
	return fmt.Sprintf(logics[f].relations[c.Relation], w.print(c.Left), w.print(c.Right))
}

func (c Residue) in(w writer) string {
	f := w.format
	of := w.print(c.Of)
	if _, isSum := unwrap(c.Of).(*Add); isSum && (f == Text || f == LaTeX) {
		of = "(" + of + ")"
	}
	return fmt.Sprintf(logics[f].residue, of, c.Modulus, c.Remainder)
}

func (c IsInteger) in(w writer) string { return fmt.Sprintf(logics[w.format].integer, w.print(c.Of)) }

func (c SmallRoots) in(w writer) string {
	f := w.format
	return fmt.Sprintf(logics[f].smallRoots, w.print(&Symbol{Name: c.Index}), w.print(c.Poly))
}

func (c NonZero) in(w writer) string {
	f := w.format
	e := w.print(c.Expr)
	claim := fmt.Sprintf(logics[f].nonZero, e)
	if len(c.Over) == 0 {
		return claim
	}
	// each writes every range by a template of its index and its bounds.
	each := func(template string) []string {
		texts := make([]string, len(c.Over))
		for i, r := range c.Over {
			texts[i] = fmt.Sprintf(template, w.print(&Symbol{Name: r.Index}), w.print(r.From), w.print(r.To))
		}
		return texts
	}
	switch f {
	case LaTeX:
		return claim + ` \text{ for } ` + strings.Join(each(`%s = %s, \dots, %s`), `,\; `)
	case SymPy:
		if len(c.Over) == 1 && c.Over[0].isInfinite() {
			c = c.fromZero()
			return fmt.Sprintf("Not(Contains(0, ImageSet(Lambda(%s, %s), %s)))", each("%[1]s")[0], w.print(c.Expr), each("Range(%[2]s, %[3]s + 1)")[0])
		}
		// The zeros are counted, and SymPy would count those of a reversed range as negative.
		return fmt.Sprintf("Eq(Sum(KroneckerDelta(%s, 0), %s), 0)", e, strings.Join(each("(%s, %s, Max(%s, %[2]s - 1))"), ", "))
	case Maple:
		closing := strings.Join(each(", %s = %s .. max(%s, %[2]s - 1))"), "")
		return fmt.Sprintf("%spiecewise(%s = 0, 1, 0)%s = 0", strings.Repeat("sum(", len(c.Over)), e, closing)
	case Mathematica:
		opening := each("ForAll[%s, Element[%[1]s, Integers] && %s <= %[1]s <= %[3]s, ")
		slices.Reverse(opening)
		return strings.Join(opening, "") + claim + strings.Repeat("]", len(c.Over))
	default:
		return claim + " for " + strings.Join(each("%s = %s..%s"), ", ")
	}
}

// fromZero counts the index of one infinite range from its finite end, if that has
// symbols. SymPy cannot search a Range with a symbolic end.
func (c NonZero) fromZero() NonZero {
	r := c.Over[0]
	var index Expr
	switch {
	case len(Symbols(r.From)) > 0:
		index = NewAdd(r.From, NewSymbol(r.Index))
	case len(Symbols(r.To)) > 0:
		index = NewSub(r.To, NewSymbol(r.Index))
	default:
		return c
	}
	return NonZero{Substitute(c.Expr, map[string]Expr{r.Index: index}), []Range{{r.Index, NewInt(0), Infinity}}}
}

func (r Range) isInfinite() bool {
	negated, ok := r.From.(*Neg)
	return r.To == Infinity || ok && negated.X == Infinity
}
