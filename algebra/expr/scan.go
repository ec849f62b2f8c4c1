package expr

import (
	"strings"

	"github.com/ratsum/ratsum/algebra/fault"
)

// A scanner reads ASCII text. It rests on the first byte of the next token.
type scanner struct {
	source string // as the user wrote it
	text   string // source, rewritten if it is typeset
	origin []int  // the offset in source of each byte of text; nil if they agree
	latex  bool
	shapes map[string]string // how each Greek letter was written, in all sources so far

	pos  int
	c    byte // text[pos], or 0 at the end
	last int  // the end of the token before
}

// start puts the scanner on the first token of source.
func (s *scanner) start(source string, typeset bool) {
	s.source, s.text, s.origin, s.latex = source, source, nil, false
	if typeset {
		if s.shapes == nil {
			s.shapes = map[string]string{}
		}
		w := rewrite(source, s.shapes)
		s.text, s.origin, s.latex = string(w.text), w.origin, w.latex
	}
	s.seek(0)
}

// seek ends a token at pos and moves on to the next.
func (s *scanner) seek(pos int) {
	s.last = pos
	for ; pos < len(s.text); pos++ {
		if c := s.text[pos]; c > ' ' || !s.isBlank(c) {
			s.pos, s.c = pos, c
			return
		}
	}
	s.pos, s.c = pos, 0
}

func (s *scanner) isBlank(c byte) bool {
	return c == ' ' || '\t' <= c && c <= '\r' || c == seam && s.origin != nil
}

// advance passes a token of one byte.
func (s *scanner) advance() { s.seek(s.pos + 1) }

// at returns text[pos], or 0 past the end.
func (s *scanner) at(pos int) byte {
	if pos < len(s.text) {
		return s.text[pos]
	}
	return 0
}

func (s *scanner) sees(token string) bool { return strings.HasPrefix(s.text[s.pos:], token) }

// accept passes token if it is next.
func (s *scanner) accept(token string) bool {
	if !s.sees(token) {
		return false
	}
	s.seek(s.pos + len(token))
	return true
}

// gap returns the white space before the next token.
func (s *scanner) gap() string {
	if s.last == s.pos {
		return ""
	}
	return strings.Trim(s.text[s.last:s.pos], string(seam))
}

// skip returns the end of the run of bytes from pos that are in a class.
func (s *scanner) skip(pos int, in func(byte) bool) int {
	for pos < len(s.text) && in(s.text[pos]) {
		pos++
	}
	return pos
}

// offset returns the byte of the source that text[pos] came from.
func (s *scanner) offset(pos int) int {
	if s.origin == nil {
		return pos
	}
	return s.origin[pos]
}

// refuse raises a syntax error at text[pos].
func (s *scanner) refuse(pos int, format string, args ...any) {
	s.fail(pos, fault.Syntax, format, args...)
}

func (s *scanner) fail(pos int, code fault.Code, format string, args ...any) {
	raise(s.source, s.offset(pos), code, format, args...)
}

func raise(source string, offset int, code fault.Code, format string, args ...any) {
	err := fault.New(code, format, args...)
	err.Source, err.Offset = source, offset
	panic(err)
}

// unexpected explains why the next token cannot stand where wanted should.
func (s *scanner) unexpected(wanted string) {
	switch c := s.c; {
	case s.pos == len(s.text):
		s.refuse(s.pos, "the text ends where %s should be", wanted)
	case c == '!' && !s.sees("!="):
		s.refuse(s.pos, "it is unclear what this is the factorial of: use brackets")
	case s.sees("..."):
		s.refuse(s.pos, "terms that are left out are not guessed: give the general term")
	case c == ',' && s.pos > 0 && isDigit(s.text[s.pos-1]) && isDigit(s.at(s.pos+1)):
		s.refuse(s.pos, "a comma in a number is ambiguous: write decimals with a point, and thousands with no separator")
	case c == '=' || s.sees(":="):
		s.refuse(s.pos, "expected an expression, not an equation or an assignment")
	case c == '.':
		s.refuse(s.pos, "a dot is only read inside a number: write * for a product")
	}
	s.refuse(s.pos, "expected %s, not %q", wanted, s.c)
}

func isDigit(c byte) bool    { return c-'0' < 10 }
func isLetter(c byte) bool   { return (c|0x20)-'a' < 26 }
func isNameByte(c byte) bool { return isLetter(c) || isDigit(c) || c == '_' }

func endsOperand(c byte) bool { return c == '^' || c == '*' || c == '+' || c == '-' || c == ')' }

// closer returns the bracket that closes c, or 0 if c opens none.
func closer(c byte) byte {
	switch c {
	case '(':
		return ')'
	case '[':
		return ']'
	case '{':
		return '}'
	}
	return 0
}
