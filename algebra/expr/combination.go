package expr

import (
	"strings"

	"github.com/ratsum/ratsum/internal/kernel/lazy"
)

// A binomial may be set as a C with scripts. In ⁿCₖ their order is certain. In C_n^k
// it is not: authors put the total below or above, and C_n is also a Catalan number.

const script = `\s*(\x01?[A-Za-z0-9]+?\x01?|\{[^{}]*\}|\([^()]*\))`

var (
	scriptsAfterC = lazy.Regexp(`^C\s*(?:_` + script + `\s*\^|\^` + script + `\s*_)`)
	scriptBeforeC = lazy.Regexp(`^(\{\s*\}\s*)?[_^]` + script + `[\s\x01]*C\s*_`)
	// C_1 and C_{max} are constants with labels.
	constantLabel = lazy.Regexp(`^C\s*_\s*\{?\x01?([012]|[A-Za-z]{3,})\}?\s*\^`)
)

// seesLeadingScript reports whether ⁿCₖ or ₙCₖ is next.
func (p *parser) seesLeadingScript() bool {
	return p.whole && (p.c == '{' || p.c == '^' || p.c == '_') && scriptBeforeC().MatchString(p.text[p.pos:])
}

// leadingScript reads ⁿCₖ or ₙCₖ, with or without an empty group before it.
func (p *parser) leadingScript() Expr {
	start := p.pos
	if p.accept("{") {
		p.advance()
	}
	total := p.script()
	p.expectSign("C", "the C of a binomial")
	return p.termCall("binomial", start, total, p.subscript())
}

// script reads a subscript or a superscript, from its mark on.
func (p *parser) script() Expr {
	p.advance()
	if closer(p.c) != 0 {
		return p.atom()
	}
	if isDigit(p.c) && isDigit(p.at(p.pos+1)) {
		p.refuse(p.pos, "it is unclear where this script ends: put it in braces")
	}
	return p.argument()
}

// combination reads C_n^k or C^k_n where the ranges keep k ≤ n, and refuses it
// elsewhere. It returns nil if the word at text[start] starts neither.
func (p *parser) combination(word string, start int) Expr {
	if !p.whole || p.isDeclared(word) {
		return nil
	}
	if len(word) == 3 && word[1] == 'C' && p.isDeclared(word[:1]) && p.isDeclared(word[2:]) && !p.isDeclared("C") {
		p.refuse(start, "%s may be a binomial or a product: write binomial(%c, %c), or use *", word, word[0], word[2])
	}
	rest := p.text[start:]
	if rest[0] != 'C' || !scriptsAfterC().MatchString(rest) || constantLabel().MatchString(rest) ||
		p.isTaken("C") || p.isTaken(word) || strings.HasPrefix(p.source[p.offset(start):], "C$") {
		return nil
	}
	p.seek(start + 1)
	isBelowFirst := p.c == '_'
	below := p.script()
	if p.c != '^' && p.c != '_' {
		p.refuse(p.pos, "it is unclear where this script ends: put it in braces")
	}
	above := p.script()
	if !isBelowFirst {
		below, above = above, below
	}
	if len(Symbols(above)) == 0 || !p.staysBelow(above, below) {
		p.refuse(start, "this C may be a binomial either way round, or a power: write binomial(%[1]v, %[2]v) or binomial(%[2]v, %[1]v), or rename C", below, above)
	}
	return p.termCall("binomial", start, below, above)
}

// staysBelow reports whether small is at most large throughout the ranges of the sum
// signs around them, when the other symbols are large.
func (p *parser) staysBelow(small, large Expr) bool {
	room, isLinear := linear(withoutFloors(NewSub(large, small)))
	if len(p.enclosing) == 0 || !isLinear {
		return false
	}
	for i := len(p.enclosing) - 1; i >= 0; i-- {
		s := p.enclosing[i]
		slope, worst := room[s.index], s.from
		if slope == nil {
			continue
		} else if slope.Sign() < 0 {
			worst = s.to
		}
		if delete(room, s.index); !room.add(withoutFloors(worst), slope) {
			return false
		}
	}
	rises, falls := room.slopes()
	return !falls && (rises || room.constant().Sign() >= 0)
}

// withoutFloors lets each floor count as its argument, which is near enough to choose a reading.
func withoutFloors(e Expr) Expr {
	return Replace(e, func(e Expr) Expr {
		if call, ok := e.(*Special); ok && call.Func == Floor {
			return withoutFloors(call.Args[0])
		}
		return nil
	})
}
