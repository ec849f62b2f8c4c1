package expr

import (
	"slices"
	"strings"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/lazy"
)

// An answer that is pasted back comes with its conditions. A sum gets its own
// conditions anew, so those are dropped, unless they may choose among its terms.

var (
	conditionStart = lazy.Regexp(`,?(?:\\q?quad|\\[,; ]|\s)*\\text\{\s*if\s*\}|\n\s*if\s`)
	conditionJoint = lazy.Regexp(`\\text\{ and \}|\n`)
	// ownRemark matches the conditions of an answer that have an index of their own.
	ownRemark     = lazy.Regexp(`(\\ne|!=) 0 (\\text\{ for \}|for) \S+ = |for each root`)
	integerRemark = lazy.Regexp(`^\s*(?:and )?(\S+) (?:is an integer|\\in \\mathbb\{Z\})[\s$.]*$`)
	casesStart    = lazy.Regexp(`\\begin\{[dr]?cases\*?\}|\b(Piecewise\s*\(|ConditionalExpression\s*\[)`)
)

const noCases = "cases are not read outside a summand: give the formula of one case without its condition, or split the range"

// refuseCases raises an error if the text is a formula of several cases. Those of
// Maple and Mathematica are left to the parser, which reads some.
func refuseCases(text string) {
	if at := casesStart().FindStringIndex(text); at != nil && (text[at[0]] == '\\' && !nextSum().MatchString(text[:at[0]]) && !strings.Contains(text[:at[0]], "∑") || strings.TrimSpace(text[:at[0]]) == "") {
		raise(text, at[0], fault.Unsupported, noCases)
	}
}

// conditionsAt returns the place of the conditions that follow a formula, or the length of the text.
func conditionsAt(text string) int {
	from := max(strings.LastIndex(text, `cases}`), 0) // those of a summand are its own
	if at := conditionStart().FindStringIndex(text[from:]); at != nil {
		return from + at[0]
	}
	return len(text)
}

// checkConditions refuses the conditions from text[start] on, unless each is a statement
// about free symbols of e alone, or one of those that answers have.
func checkConditions(e Expr, text string, start int) {
	var indices []string
	Walk(e, func(e Expr) bool {
		switch e := e.(type) {
		case *Sum:
			indices = append(indices, stem(e.Index))
		case *Product:
			indices = append(indices, stem(e.Index))
		}
		return true
	})
	rest, _, _ := strings.Cut(text[start+len(conditionStart().FindString(text[start:])):], "\nno closed form was found")
	rest, _, _ = strings.Cut(rest, "\nthe search reached a limit")
	rest, _, _ = strings.Cut(rest, "\nnote: ")
	for _, clause := range conditionJoint().Split(rest, -1) {
		if name := integerRemark().FindStringSubmatch(clause); ownRemark().MatchString(clause) || name != nil && !slices.Contains(indices, name[1]) {
			continue
		}
		words := letterRuns().FindAllString(clause, -1)
		if !isRelation().MatchString(clause) && strings.Trim(clause, "$\\]). \t\r") != "" || slices.ContainsFunc(words, func(word string) bool {
			word = strings.TrimPrefix(word, `\`)
			isProduct := len(word) == 2 && !conditionWords[word] && !isGreek(word)
			return word == "text" || slices.ContainsFunc(indices, func(index string) bool { return word == index || isProduct && strings.Contains(word, index) })
		}) {
			raise(text, start, fault.Unsupported, "this condition is not read: give the formula without it, and put what it says of an index into the bounds")
		}
	}
}

var (
	isRelation     = lazy.Regexp(`[<>=≤≥≠]|\\[lgn]e`)
	conditionWords = setOf("le ge ne in or if re Re ln")
)
