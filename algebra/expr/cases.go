package expr

import (
	"slices"
	"strings"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/lazy"
)

// This file reads tests, and the notations that choose a formula by one:
//
//	test       = both {"or" both}
//	both       = negated {"and" negated}
//	negated    = {"not"} ("(" test ")" | predicate | comparison)
//	comparison = sum relation sum {relation sum} | sum "odd" | sum "even" | sum "|" sum

var (
	testWord     = lazy.Regexp(`^(and|or|is|odd|even|if|for|otherwise|else)\b`)
	relationSign = lazy.Regexp(`^(<=|>=|<>|!=|==|=~|<|>|=)`)
	predicateAt  = lazy.Regexp(`^(\w+)\s*[(\[]`)
	afterTest    = lazy.Regexp(`^[\s\x01]*([)\]},;&|]|$|(and|or|for)\b)`)
	hasTestSign  = lazy.Regexp(`[<>=]|\b(odd|even)\b|^[^|]*\w[\s\x01]*\|[\s\x01]*[\w(][^|]*$`)

	// predicates has the test that each function of another system stands for.
	predicates = map[string]string{
		"Eq": "=", "Equal": "=", "Ne": "!=", "Unequal": "!=", "Lt": "<", "Less": "<", "Le": "<=", "LessEqual": "<=",
		"Gt": ">", "Greater": ">", "Ge": ">=", "GreaterEqual": ">=", "And": "and", "Or": "or", "Not": "not",
		"EvenQ": "even", "evenp": "even", "is_even": "even", "OddQ": "odd", "oddp": "odd", "is_odd": "odd", "Divisible": "divisible",
	}
)

// acceptWord passes the first of some words that is next.
func (p *parser) acceptWord(words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return !isNameByte(p.at(p.pos+len(word))) && p.accept(word) })
}

func (p *parser) test() Expr {
	outer := p.inTest
	p.inTest = true
	p.descend()
	e := p.joined("or", "|", func() Expr { return p.joined("and", "&", p.negated) })
	p.depth--
	p.inTest = outer
	return e
}

// joined reads tests with a word between them, or a sign that may be doubled.
func (p *parser) joined(word, sign string, operand func() Expr) Expr {
	args := []Expr{operand()}
	for p.acceptWord(word) || p.accept(sign+sign) || p.accept(sign) {
		args = append(args, operand())
	}
	if len(args) == 1 {
		return args[0]
	}
	return NewCall(word, args...)
}

func (p *parser) negated() Expr {
	switch {
	case p.acceptWord("not") || p.accept("!") || p.accept("~"):
		p.descend()
		defer func() { p.depth-- }()
		return NewCall("not", p.negated())
	case p.acceptWord("True", "true"):
		return NewCall("and")
	case p.acceptWord("False", "false"):
		return NewCall("or")
	case p.c == '(' && afterTest().MatchString(p.text[min(p.endOfOperand(p.pos+1)+1, len(p.text)):]) && p.holdsTest():
		return p.bracketed(p.test)
	}
	if m := predicateAt().FindStringSubmatch(p.text[p.pos:]); m != nil && predicates[m[1]] != "" {
		return p.predicate(p.word())
	}
	return p.comparison()
}

// holdsTest reports whether the bracket that is next has a test in it.
func (p *parser) holdsTest() bool {
	inside := p.text[p.pos+1 : p.endOfOperand(p.pos+1)]
	return hasTestSign().MatchString(inside) || slices.ContainsFunc(letterRuns().FindAllString(inside, -1), func(word string) bool { return predicates[word] != "" })
}

func (p *parser) bracketed(read func() Expr) Expr {
	open := p.open()
	e := read()
	p.close(open)
	return e
}

// listed reads one or more items in a bracket.
func (p *parser) listed(item func()) {
	if closer(p.c) == 0 {
		p.unexpected("a bracket")
	}
	open := p.open()
	for item(); p.accept(","); {
		item()
	}
	p.close(open)
}

func (p *parser) predicate(name string) Expr {
	start, meaning, read, count := p.pos, predicates[name], p.quotient, 2
	switch meaning {
	case "and", "or":
		read, count = p.test, -1
	case "not":
		read, count = p.test, 1
	case "odd", "even":
		count = 1
	}
	var args []Expr
	if p.listed(func() { args = append(args, read()) }); count > 0 && len(args) != count {
		p.refuse(start, "%s has %d arguments, and takes %d", name, len(args), count)
	}
	switch meaning {
	case "odd":
		return leaves(args[0], NewInt(2), 1)
	case "even":
		return leaves(args[0], NewInt(2), 0)
	case "divisible":
		return leaves(args[0], args[1], 0)
	}
	return NewCall(meaning, args...)
}

// leaves returns the test that x leaves a remainder.
func leaves(x, modulus Expr, remainder int64) Expr {
	return NewCall("=", NewCall(Mod, x, modulus), NewInt(remainder))
}

func (p *parser) comparison() Expr {
	left := p.sum()
	switch p.acceptWord("is"); {
	case p.acceptWord("odd"):
		return leaves(left, NewInt(2), 1)
	case p.acceptWord("even"):
		return leaves(left, NewInt(2), 0)
	case p.accept("|"):
		return leaves(p.sum(), left, 0)
	case p.accept("=~"):
		at := p.pos
		p.inCongruence = true
		right := p.sum()
		if p.inCongruence = false; !p.acceptWord("mod") {
			p.refuse(at, `a congruence needs its modulus, as in k \equiv 1 \pmod{3}`)
		}
		return leaves(NewSub(left, right), p.signed(), 0)
	}
	var links []Expr
	for sign := relationSign().FindString(p.text[p.pos:]); sign != "" && sign != "=~"; sign = relationSign().FindString(p.text[p.pos:]) {
		p.accept(sign)
		right := p.sum()
		links, left = append(links, NewCall(strings.NewReplacer("==", "=", "<>", "!=").Replace(sign), left, right)), right
	}
	switch len(links) {
	case 0:
		p.refuse(p.pos, "expected a condition, such as k < n, i != j or k odd")
	case 1:
		return links[0]
	}
	return NewCall("and", links...)
}

// iverson reads a test in brackets, which is 1 or 0.
func (p *parser) iverson() Expr {
	e := provided(p.bracketed(p.test), NewInt(1), 0)
	p.brackets = append(p.brackets, e)
	return e
}

// seesIverson reports whether one is next. A round bracket is one only if it follows an operator and compares at its own level.
func (p *parser) seesIverson() bool {
	if !p.mayCompare || p.c == '{' {
		return false
	}
	if before := strings.TrimRight(p.text[:p.pos], " "); p.c == '(' && (p.latex || before != "" && !strings.ContainsAny(before[len(before)-1:], "*+-(,[^")) {
		return false // it may be a remark
	}
	depth, end := 0, p.endOfOperand(p.pos+1)
	own := strings.Map(func(r rune) rune {
		if depth += strings.Count("([{", string(r)) - strings.Count(")]}", string(r)); depth > 0 {
			return -1
		}
		return r
	}, p.text[p.pos+1:end])
	return p.at(end) != ',' && !strings.Contains(own, " for ") && !strings.Contains(own, "sum") && !strings.Contains(own, "prod") &&
		(p.c == '[' && hasTestSign().MatchString(own) || strings.ContainsAny(own, "<>") || strings.Contains(own, "==") || strings.Contains(own, "!="))
}

// withStrongZeros returns a quotient with the tests of Iverson's brackets in front, so that
// it is 0 where one fails even if another factor has a pole there.
func (p *parser) withStrongZeros(e Expr) Expr {
	above := e
	if quotient, ok := e.(*Div); ok {
		above = quotient.Num
	}
	factors := []Expr{above}
	if product, ok := above.(*Mul); ok {
		factors = product.Factors
	}
	i := slices.IndexFunc(factors, func(e Expr) bool { return slices.Contains(p.brackets, e) })
	if i < 0 || e == factors[i] {
		return e
	}
	var rest Expr = NewInt(1)
	if len(factors) > 1 {
		rest = NewMul(slices.Concat(factors[:i], factors[i+1:])...)
	}
	if quotient, ok := e.(*Div); ok {
		rest = &Div{rest, quotient.Den, quotient.Offset}
	}
	return provided(factors[i].(*Call).Args[0], p.withStrongZeros(rest), 0)
}

var deltaSign = lazy.Regexp(`^delta\x01?_\{`)

var deltaScript = lazy.Regexp(`^_\{(?:[^{}]*,[^{}]*|[\s\x01]*([A-Za-z])[\s\x01]*([A-Za-z0-9])[\s\x01]*)\}`)

// choice reads the cases that a word starts. It returns nil if it starts none.
func (p *parser) choice(word string) Expr {
	if closer(p.c) == 0 || len(word) < 2 || p.isDeclared(word) || slices.Contains(p.Functions, word) {
		return nil
	}
	var args []Expr
	switch {
	case (word == Min || word == Max) && p.c == '{' && p.at(p.endOfOperand(p.pos+1)) == ',':
		p.listed(func() { args = append(args, p.within(false, p.quotient)) })
		return NewCall(word, args...)
	case word == casesEnvironment:
		args = p.rowsOfCases()
	case word == "Piecewise" && p.c == '(' && p.at(p.endOfOperand(p.pos+2)) == ',' && p.at(p.pos+1) == '(':
		args = append(p.pairs(), nil)
	case word == "Piecewise" && mathematicaGuard().MatchString(p.text[p.pos:]):
		open := p.open()
		if args = append(p.pairs(), NewInt(0)); p.accept(",") {
			args[len(args)-1] = p.quotient()
		}
		p.close(open)
	case word != "Boole" && word != Piecewise && !strings.EqualFold(word, "if") && word != "ifelse" || !p.holdsTest():
		return nil
	case word == "Boole":
		return p.iverson()
	default:
		p.listed(func() {
			if len(args)%2 == 0 && p.at(p.endOfOperand(p.pos)) == ',' {
				args = append(args, p.test())
			} else {
				args = append(args, p.within(false, p.quotient))
			}
		})
		if len(args)%2 == 0 {
			args = append(args, NewInt(0))
		}
	}
	return p.casesOf(args)
}

// casesOf returns the call of some tests and values. A last value of nil says that one of the tests must be true.
func (p *parser) casesOf(args []Expr) Expr {
	for i := 0; i+1 < len(args); i += 2 {
		if test := args[i].(*Call); test.Name == "and" && len(test.Args) == 0 {
			args = append(args[:i], args[i+1])
		}
	}
	if args[len(args)-1] == nil { // there is no value elsewhere
		args[len(args)-1] = NewDiv(NewInt(1), NewInt(0))
	}
	if len(args) == 1 {
		return args[0]
	}
	return NewCall(Piecewise, args...)
}

// pairs reads a list of values with their tests, and returns each test before its value.
func (p *parser) pairs() (args []Expr) {
	p.listed(func() {
		if closer(p.c) == 0 {
			p.unexpected("a value and its condition in brackets")
		}
		open := p.open()
		value := p.quotient()
		p.expectSign(",", "a comma and a condition")
		args = append(args, p.test(), value)
		p.close(open)
	})
	return args
}

// casesEnvironment is the name into which \begin{cases} is rewritten. Its columns are parted by commas, and its rows by semicolons.
const casesEnvironment = "BeginCases"

func (p *parser) rowsOfCases() (args []Expr) {
	open := p.open()
	for p.c != ')' && p.left() > 0 || args == nil {
		value := p.quotient()
		p.expectSign(",", "& and a condition")
		p.passSigns(",")
		if p.acceptWord("otherwise", "else") {
			args = append(args, NewCall("and"), value)
		} else {
			p.acceptWord("if", "for")
			args = append(args, p.test(), value)
		}
		p.passSigns(",.;")
	}
	p.close(open)
	return append(args, nil)
}

func (p *parser) passSigns(signs string) {
	for strings.IndexByte(signs, p.c) >= 0 {
		p.advance()
	}
}

// delta reads the subscript of δ_{i,j} or δ_{ij}. It returns nil for a label without an index.
func (p *parser) delta() Expr {
	m := deltaScript().FindStringSubmatch(p.text[p.pos:])
	switch {
	case m == nil || !p.summed && !p.whole || p.isDeclared("delta") || !p.mentionsVariable(m[0]) && !p.isVariable(m[1]) && !p.isVariable(m[2]):
		return nil
	case m[1] != "":
		p.advance()
		open := p.open()
		e := NewCall(KroneckerDelta, p.argument(), p.argument())
		p.close(open)
		return e
	}
	at := p.pos
	p.advance()
	var args []Expr
	if p.listed(func() { args = append(args, p.quotient()) }); len(args) != 2 {
		p.fail(at, fault.Unsupported, "Kronecker's delta is read with two indices")
	}
	return NewCall(KroneckerDelta, args...)
}

// seesMod reports whether the operator of a % m or a mod m is next.
func (p *parser) seesMod() bool {
	return (p.summed || p.whole) && (p.c == '%' || p.c == 'm' && p.sees("mod") && !isNameByte(p.at(p.pos+3)) && !modCall().MatchString(p.text[p.pos:]))
}

var modCall = lazy.Regexp(`^mod\x01?[(\[]`)

var (
	sideMark      = lazy.Regexp(`!=|=~|%|\b(odd|even|mod)\b|^[^|]*\|[^|]*$`)
	relationSigns = lazy.Regexp(`[<>]=?|=|:|\\in `)
	plainIndex    = lazy.Regexp(`^[A-Za-z][\w{}]*$|\||Abs\(`)
)

// seesSideCondition reports whether the next item below a sum sign tests the indices, and brings in none.
func (p *parser) seesSideCondition(spans []span) bool {
	item, _, _ := strings.Cut(p.text[p.pos:p.endOfOperand(p.pos)], "\n")
	item, _, _ = strings.Cut(item, ";")
	operands := relationSigns().Split(item, -1)
	for i, operand := range operands {
		operands[i] = strings.Trim(operand, " \t\r\x01")
	}
	isNew := func(operand string) bool {
		return plainIndex().MatchString(operand) && !slices.ContainsFunc(spans, func(s span) bool {
			return strings.Contains(operand, s.index) && (operand == s.index || strings.ContainsAny(operand, "|("))
		})
	}
	switch last := len(operands) - 1; {
	case sideMark().MatchString(item):
		return true
	case last == 1 && sumOfNames().MatchString(operands[0]) && !strings.Contains(item, "<") && !strings.Contains(item, ">"):
		return true
	case spans == nil || last == 0:
		return false
	case last == 1:
		return !isNew(operands[0]) && (!isNew(operands[1]) || letterRuns().MatchString(operands[0]) && !strings.Contains(item, ">="))
	default:
		return !slices.ContainsFunc(operands[1:last], isNew)
	}
}

var sumOfNames = lazy.Regexp(`^\d*[A-Za-z][\w{}]*([\s\x01]*\+[\s\x01]*\d*[A-Za-z][\w{}]*)+$`)

// withSideConditions gives the tests to the innermost span. If there is no span, the names
// in the first, as in i + j = n, are indices that start at 0.
func (p *parser) withSideConditions(spans []span, tests []Expr, at int) []span {
	if len(tests) == 0 {
		return spans
	}
	if first := tests[0].(*Call); spans == nil && first.Name == "=" {
		if _, isSum := first.Args[0].(*Add); isSum {
			for _, name := range Symbols(first.Args[0]) {
				spans = slices.Insert(spans, 0, span{index: name, from: NewInt(0), to: first.Args[1]})
			}
		}
	}
	if spans == nil {
		p.refuse(at, `the condition does not say where the index starts and ends: add bounds, as in 1 \le k \le n`)
	}
	if spans[0].where = tests[0]; len(tests) > 1 {
		spans[0].where = NewCall("and", tests...)
	}
	return spans
}

// stepped returns the summand and the span of a range with a step, in an index that counts the steps.
func stepped(body Expr, s span) (Expr, span) {
	k := NewMul(NewInt(s.step), NewSymbol(s.index))
	if !isValue(s.from, 0) {
		k = NewAdd(s.from, k)
	}
	steps := span{index: s.index, from: NewInt(0), to: Infinity}
	if last := s.to; !isInfinite(last) {
		distance := NewSub(last, s.from)
		if s.step < 0 {
			distance = NewSub(s.from, last)
		}
		steps.to = Floor.Of(NewDiv(collected(distance), NewInt(max(s.step, -s.step))))
	} else if last == Infinity != (s.step > 0) {
		steps.to = NewInt(-1)
	}
	return Substitute(body, map[string]Expr{s.index: k}), steps
}

func isInfinite(bound Expr) bool {
	negated, ok := bound.(*Neg)
	return bound == Infinity || ok && negated.X == Infinity
}
