package expr

import (
	"bytes"
	"strings"
)

// latexFactor amends factors[i], just written from start on: a sum sign must
// not reach over the next factor, nor a number run into the one before.
func (p *printer) latexFactor(factors []Expr, i, start int) {
	if i < len(factors)-1 && endsInSum(factors[i]) {
		p.bracket(start)
	}
	written := p.out[start:]
	if i > 0 && len(written) > 0 && (isDigit(written[0]) || isOne(p.out[:start]) || bytes.HasPrefix(written, []byte(`\frac`))) {
		p.insert(start, `\cdot `)
	}
}

// isOne reports whether out ends in a factor 1, which alone looks like a stray numerator.
func isOne(out []byte) bool {
	before, ok := bytes.CutSuffix(out, []byte("1 "))
	return ok && (len(before) == 0 || !isDigit(before[len(before)-1]))
}

func endsInSum(e Expr) bool {
	switch e := unwrap(e).(type) {
	case *Sum, *Product, *RootSum:
		return true
	case *Neg:
		return endsInSum(e.X)
	case *Mul:
		return endsInSum(e.Factors[len(e.Factors)-1])
	}
	return false
}

// latexFraction writes the sign of a one-term numerator before the bar.
func (p *printer) latexFraction(e *Div) {
	start := len(p.out)
	p.print(e.Num, sumLevel)
	if p.negativeAt(start) && p.level(unwrap(e.Num)) > sumLevel {
		start++
	}
	p.insert(start, `\frac{`)
	p.enclose("}{", e.Den, "}")
}

// latexDistinguish marks the constant just written if a symbol or a sequence has its letter.
func (p *printer) latexDistinguish(c Constant) {
	switch {
	case c == EulerGamma && p.uses("gamma"):
		p.write(`_{\mathrm{E}}`)
	case c == Pi && p.uses("pi"):
		p.write(`_{\mathrm{circle}}`)
	case c == Catalan && p.uses("G"):
		p.write(`_{\mathrm{C}}`)
	}
}

// isPowerOfE reports whether e is an exponential, and the letter e is free for it.
func (p *printer) isPowerOfE(e *Special) bool {
	return e.Func == Exp && len(e.Args) == 1 && !p.uses("e")
}

// latexCall writes a function by its pattern. One with a letter such as P_n is spelled out
// if the letter has another use.
func (p *printer) latexCall(f *function, args []Expr) {
	switch letter, _, _ := strings.Cut(f.latex, "_"); {
	case !strings.Contains(f.latex, "#"):
		p.call(f.latex, args)
	case len(letter) == 1 && p.usesLetter(letter):
		p.call(`\operatorname{`+strings.ReplaceAll(f.text, "_", `\_`)+"}", args)
	case f.latex[0] == '#': // nothing encloses the argument
		p.fillWith(f.latex, func(i int, _ level) { p.print(args[i], atomLevel) })
	default:
		p.fillWith(f.latex, func(i int, _ level) { p.print(args[i], sumLevel) })
	}
}

// usesLetter reports whether a name of the formula is a letter, with or without a subscript. Harmonic numbers use H.
func (p *printer) usesLetter(letter string) bool {
	found := p.uses(letter)
	for name := range p.names {
		found = found || stem(name) == letter
	}
	Walk(p.root, func(e Expr) bool {
		s, isSpecial := e.(*Special)
		found = found || letter == "H" && isSpecial && s.Func == Harmonic
		return !found
	})
	return found
}

// latexSpecial writes the functions that are not set as f(x), and reports
// whether e is one.
func (p *printer) latexSpecial(e *Special) bool {
	switch n := len(e.Args); {
	case e.Func == Sqrt && n == 1:
		p.enclose(`\sqrt{`, e.Args[0], "}")
	case e.Func == Abs && n == 1:
		p.enclose(`\left|`, e.Args[0], `\right|`)
	case e.Func == Floor && n == 1:
		p.enclose(`\left\lfloor `, e.Args[0], `\right\rfloor`)
	case e.Func == Ceiling && n == 1:
		p.enclose(`\left\lceil `, e.Args[0], `\right\rceil`)
	case p.isPowerOfE(e) && isValue(e.Args[0], 1):
		p.write("e")
	case p.isPowerOfE(e):
		p.enclose("e^{", e.Args[0], "}")
	case e.Func == Polylog && n == 2:
		p.enclose(`\operatorname{Li}_{`, e.Args[0], "}")
		p.call("", e.Args[1:])
	case e.Func == Harmonic && n > 0:
		p.enclose("H_{", e.Args[0], "}")
		if n > 1 {
			p.enclose("^{(", e.Args[1], ")}")
		}
	case e.Func == Psi && n == 2:
		p.write(`\psi`)
		if !isValue(e.Args[0], 0) {
			p.enclose("^{(", e.Args[0], ")}")
		}
		p.call("", e.Args[1:])
	default:
		return false
	}
	return true
}
