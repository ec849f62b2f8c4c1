package expr

import (
	"slices"
	"strings"

	"github.com/ratsum/ratsum/algebra/fault"
	"github.com/ratsum/ratsum/internal/kernel/lazy"
)

// A span is an index with its bounds, or with the polynomial whose roots it takes.
// It has neither in a sum without limits.
type span struct {
	index          string
	from, to, poly Expr
	step           int64 // from one index to the next, or 0 for 1
	where          Expr  // the test that a term must pass, or nil
}

// declare makes the names in the spans known, before the summand is read.
func (p *parser) declare(spans []span) {
	for _, s := range spans {
		p.declareIndex(s.index)
	}
	for _, s := range spans {
		if s.from != nil {
			p.declareSymbols(slices.Concat(Symbols(s.from), Symbols(s.to))...)
		}
	}
}

// multiplies reports whether the sign or the name at text[start] is that of a product.
func (p *parser) multiplies(start int) bool {
	if p.at(start) == '\\' {
		start++
	}
	return productNames[p.text[start:p.skip(start, isLetter)]]
}

// operation names what begins at text[start], for a message.
func (p *parser) operation(start int) string {
	if p.multiplies(start) {
		return "product"
	}
	return "sum"
}

// nest adds or multiplies body over the spans, of which the first is the innermost.
func (p *parser) nest(body Expr, spans []span, start int) Expr {
	if len(spans) > p.Limits.Nesting {
		p.fail(start, fault.Limit, "the expression is nested more than %d deep (--max-nesting raises the limit)", p.Limits.Nesting)
	}
	for _, s := range spans {
		if s.where != nil && p.multiplies(start) {
			body = provided(s.where, body, 1)
		} else if s.where != nil {
			body = provided(s.where, body, 0)
		}
		if s.step != 0 {
			body, s = stepped(body, s)
		}
		switch {
		case p.multiplies(start) && s.from == nil:
			p.fail(start, fault.Unsupported, "a product needs a lower and an upper bound, as in product(f, k, 1, n)")
		case p.multiplies(start):
			body = &Product{body, s.index, s.from, s.to}
		case s.poly != nil:
			body = &RootSum{s.poly, s.index, body}
		case s.from != nil:
			body = &Sum{body, s.index, s.from, s.to}
		default:
			body = &Call{Name: Indefinite, Args: []Expr{body, NewSymbol(s.index)}, Offset: p.offset(start)}
		}
	}
	return body
}

var (
	sumNames     = setOf("sum Sum NSum summation add nusum symsum")
	productNames = setOf("product Product NProduct prod mul symprod")

	ownRange = lazy.Regexp(`^,[^,=({\[]*,`)
	// pythonRanges matches the ranges of SymPy, of a generator and of Sage.
	pythonRanges = lazy.Regexp(`^(,\s*\(| for |,\s*\w+\s*,)`)
	indexFirst   = lazy.Regexp(`^\(\s*\x01?\w+\s*=`)
	limitsBelow  = lazy.Regexp(`^_?\s*[({][^(){}]*([=<>]|\\in )`)
)

// namedSum reads the sum or the product that a word starts, and returns nil if it starts none.
func (p *parser) namedSum(name string, start int) Expr {
	isSign, isOwn := name == "Sigma", name == "sum" || name == "product"
	switch {
	case !isSign && !sumNames[name] && !productNames[name]:
		return nil
	case (isSign || p.c == '_') && limitsBelow().MatchString(p.text[p.pos:]):
		return p.sumSign(start)
	case isOwn && p.whole && p.depth == 0 && p.gap() != "" && p.at(p.endOfOperand(p.pos)) == ',':
		return p.sumArguments(name, start, p.endOfOperand(p.pos)) // sum f, k=1 to n
	case isSign || p.c != '(' && p.c != '[':
		return nil
	case indexFirst().MatchString(p.text[p.pos:]):
		if p.at(p.endOfOperand(p.pos+1)) != ',' {
			return p.sumSign(start) // sum(k=1 to n) f
		}
		return p.pariSum(start)
	}
	end := p.endOfOperand(p.pos + 1)
	if isOwn && !p.whole && ownRange().MatchString(p.text[end:]) {
		return nil // an explicit sum of the text format, in which the index is any name
	}
	if !p.whole && p.at(end) == ')' {
		return nil // without a range, the name may be a factor
	}
	p.whole = true
	if p.c == '[' && name[0] < 'a' {
		p.system = Mathematica
	}
	open := p.open()
	if end == len(p.text) {
		p.refuse(open, "%q is never closed", p.text[open])
	}
	var e Expr
	if inner := p.endOfOperand(min(p.pos+1, end)); p.c == '[' && strings.HasPrefix(p.text[inner:], " for ") {
		list := p.open() // as in Python
		e = p.sumArguments(name, start, inner)
		p.close(list)
	} else {
		e = p.sumArguments(name, start, end)
	}
	p.close(open)
	return e
}

// sumArguments reads a summand that ends at text[end], and its ranges. Those are
// read first, since they declare its names.
func (p *parser) sumArguments(name string, start, end int) Expr {
	body := p.pos
	p.seek(end)
	spans := p.ranges(name, start)
	p.declare(spans)
	after := p.pos
	p.inPython = p.inPython || pythonRanges().MatchString(p.text[end:after])
	p.seek(body)
	isQuoted := p.c == '\'' && p.text[end-1] == '\'' && p.accept("'") // as Maple delays it
	e := p.under(spans, p.quotient)
	if isQuoted {
		p.expectSign("'", "an operator or a closing quote")
	}
	if p.pos < end {
		p.unexpected("an operator or a range")
	}
	p.seek(after)
	return p.nest(e, spans, start)
}

// endOfOperand returns the place of the comma, the "for" or the closing bracket
// that ends the argument at text[pos].
func (s *scanner) endOfOperand(pos int) int {
	for depth := 0; pos < len(s.text); pos++ {
		switch c := s.text[pos]; {
		case closer(c) != 0:
			depth++
		case c == ')' || c == ']' || c == '}':
			if depth--; depth < 0 {
				return pos
			}
		case depth == 0 && (c == ',' || strings.HasPrefix(s.text[pos:], " for ")):
			return pos
		}
	}
	return pos
}

// within reads a formula inside or outside the limits of a sum.
func (p *parser) within(limits bool, read func() Expr) Expr {
	outer := p.inLimits
	p.inLimits = limits
	e := read()
	p.inLimits = outer
	return e
}

// under reads the summand of a sum over the spans.
func (p *parser) under(spans []span, read func() Expr) Expr {
	outer := p.around
	for _, s := range spans {
		p.around = append(slices.Clip(p.around), s.index)
	}
	e := p.within(false, read)
	p.around = outer
	return e
}

func (p *parser) bound() Expr {
	if p.seesList() {
		p.refuseList()
	}
	return p.within(true, p.sum)
}

// seesList reports whether a bracket with several values is next, as in [1, 2, 5].
func (p *parser) seesList() bool {
	if closer(p.c) == 0 {
		return false
	}
	end := p.endOfOperand(p.pos + 1)
	return p.at(end) == ',' && !dots().MatchString(p.text[end:])
}

func (p *parser) refuseList() {
	p.fail(p.pos, fault.Unsupported, "a list of values is not read as a range: give a lower and an upper bound, or add the terms with +")
}

// index reads the name of an index.
func (p *parser) index() string {
	at := p.pos
	isQuoted := p.accept("'")
	if isLetter(p.c) || p.c == '_' {
		name := p.word()
		if name == "Symbol" {
			if s, ok := p.python(name, at).(*Symbol); ok {
				return s.Name
			}
		}
		name = p.unmarked(p.subscripted(name))
		if isQuoted {
			p.expectSign("'", "a closing quote")
		}
		if p.left() == 0 || strings.ContainsRune(",=)]}", rune(p.c)) || p.sees("in ") {
			return name
		}
	}
	p.refuse(at, "expected the name of an index")
	return ""
}

func (p *parser) expectSign(sign, wanted string) {
	if !p.accept(sign) {
		p.unexpected(wanted)
	}
}

// ranges reads what follows the summand in a call, and returns it innermost first.
func (p *parser) ranges(head string, start int) (spans []span) {
	if p.sees("for ") {
		for p.accept("for ") {
			spans = slices.Insert(spans, 0, p.pythonRange())
		}
		return spans
	}
	if p.c != ',' {
		p.refuse(p.pos, "the %s has no range: write %s(f, k, 1, n)", p.operation(start), head)
	}
	for p.accept(",") {
		switch c := p.c; c {
		case '{': // Mathematica names the outermost index first.
			p.system = Mathematica
			spans = slices.Insert(spans, 0, p.listedRange())
		case '(', '[':
			p.system, p.negates = SymPy, true
			spans = append(spans, p.listedRange())
		default:
			at := p.pos
			spans = append(spans, p.bareRange())
			if p.depth > 0 && strings.Contains(p.text[at:p.pos], "..") {
				p.system, p.negates = Maple, p.negates || head != "add" && head != "mul"
			}
		}
	}
	return spans
}

// listedRange reads (k, a, b), {k, a, b} or Mathematica's {k, b}.
func (p *parser) listedRange() span {
	open := p.open()
	s := span{index: p.index()}
	p.expectSign(",", "a comma and the bounds")
	if p.text[open] == '{' && p.c == '{' {
		p.refuseList()
	}
	if s.from = p.bound(); p.text[open] == '{' && p.c == '}' {
		s.from, s.to = NewInt(1), s.from
	} else {
		p.expectSign(",", "a comma and the upper bound")
		s.to = p.bound()
	}
	p.step(&s)
	p.close(open)
	return s
}

// step reads that of a span, if one follows.
func (p *parser) step(s *span) {
	if !p.accept(",") {
		return
	}
	at := p.pos
	x, ok := linear(p.bound())
	if !ok || !x.isNumber() || !x.constant().IsInt() || x.constant().Sign() == 0 || x.constant().Num().BitLen() > 31 {
		p.fail(at, fault.Unsupported, "a step must be an integer other than 0: for a step d from a, write a + d*k for k in the summand")
	}
	if step := x.constant().Num().Int64(); step != 1 && isInfinite(s.from) {
		p.fail(at, fault.Unsupported, "a range with a step needs a first index")
	} else if step != 1 {
		s.step = step
	}
}

// bareRange reads k = a..b, k, a, b, k = RootOf(p, k) or k alone.
func (p *parser) bareRange() span {
	if option().MatchString(p.text[p.pos:]) {
		p.fail(p.pos, fault.Unsupported, "options of a sum are not read: leave this one out")
	}
	s := span{index: p.index()}
	switch {
	case p.accept("in "):
		p.refuseList()
	case p.accept("="):
		s.from = p.bound()
		if roots, ok := s.from.(*Call); ok && roots.Name == "RootOf" {
			root := "_Z"
			if given, ok := roots.Args[len(roots.Args)-1].(*Symbol); ok {
				root = given.Name
			}
			return span{index: s.index, poly: renamed(roots.Args[0], root, s.index)}
		}
		if !p.acceptDots() {
			p.refuse(p.pos, "expected .. and the upper bound")
		}
		s.to = p.bound()
	case p.accept(","):
		s.from = p.bound()
		p.expectSign(",", "a comma and the upper bound")
		s.to = p.bound()
	}
	return s
}

var (
	option = lazy.Regexp(`^\w+\s*(->|=\s*['"]|=\s*(?i:true|false))`)
	dots   = lazy.Regexp(`^(,?\s*\.\.\.?\s*,?|to\b)`)
)

// acceptDots passes what stands between the bounds in 1..n, 1,…,n or 1 to n.
func (p *parser) acceptDots() bool {
	found := dots().FindString(p.text[p.pos:])
	return found != "" && p.accept(found)
}

// pythonRange reads k in range(a, b), which leaves b out, or Sage's k in (a..b).
func (p *parser) pythonRange() span {
	s := span{index: p.index()}
	p.expectSign("in ", `"in"`)
	isRange := p.accept("range") || p.accept("srange")
	if p.c != '(' && p.c != '[' {
		p.unexpected("range(a, b) or (a..b)")
	}
	if !isRange && p.seesList() {
		p.refuseList()
	}
	open := p.open()
	s.from = p.bound()
	switch {
	case !isRange && p.acceptDots():
		s.to = p.bound()
	case !isRange:
		p.refuse(p.pos, "expected .. and the upper bound")
	case p.accept(","):
		end := p.bound()
		p.step(&s)
		if s.to = shifted(end, -1); s.step < 0 {
			s.to = shifted(end, 1)
		}
	default:
		s.from, s.to = NewInt(0), shifted(s.from, -1)
	}
	if p.close(open); p.acceptWord("if") {
		p.inPython, s.where = true, p.test()
	}
	return s
}

// pariSum reads the arguments of PARI's sum(k = a, b, f).
func (p *parser) pariSum(start int) Expr {
	p.whole = true
	open := p.open()
	s := span{index: p.index()}
	p.expectSign("=", "=")
	s.from = p.bound()
	p.expectSign(",", "a comma and the upper bound")
	s.to = p.bound()
	p.expectSign(",", "a comma and the summand")
	p.declare([]span{s})
	body := p.under([]span{s}, p.quotient)
	p.close(open)
	return p.nest(body, []span{s}, start)
}

// rootSum returns the meaning of SymPy's or Mathematica's RootSum, or nil.
func rootSum(args []Expr) Expr {
	root, body := lambda(args[min(1, len(args)-1)])
	if body == nil {
		return nil
	}
	variable, poly := lambda(args[0])
	if poly == nil {
		poly = args[0]
		names := Symbols(args[len(args)-1])
		if len(args) == 2 {
			names = Symbols(poly)
		}
		if len(names) != 1 {
			return nil
		}
		variable = names[0]
	}
	return &RootSum{renamed(poly, variable, root), root, body}
}

// lambda takes Lambda(x, f) or Function[x, f] apart. The body is nil for anything else.
func lambda(e Expr) (variable string, body Expr) {
	if call, ok := e.(*Call); ok && len(call.Args) == 2 && (call.Name == "Lambda" || call.Name == "Function") {
		if s, ok := call.Args[0].(*Symbol); ok {
			return s.Name, call.Args[1]
		}
	}
	return "", nil
}

func renamed(e Expr, from, to string) Expr {
	return Substitute(e, map[string]Expr{from: NewSymbol(to)})
}
