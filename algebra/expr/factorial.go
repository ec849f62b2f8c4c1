package expr

import "github.com/ratsum/ratsum/algebra/fault"

// The functions of hypergeometric terms are calls under their names in the text
// format: binomial, factorial, gamma and pochhammer.

var fallingFactorials = setOf("ff FallingFactorial falling_factorial FactorialPower")

func (p *parser) termCall(name string, start int, args ...Expr) Expr {
	return &Call{Name: name, Args: args, Offset: p.offset(start)}
}

// termFunction returns the call that another system's name stands for, or nil.
func (p *parser) termFunction(name string, args []Expr, start int) Expr {
	switch row, known := callsByName[name]; {
	case name == "gamma" && p.source[p.offset(start)] != 'g' && len(args) == 1:
		p.refuse(start, "γ(...) may be a product or a function: write γ*(...) for the product, and Γ(...) for the gamma function")
	case fallingFactorials[name] && len(args) == 2:
		return p.termCall("pochhammer", start, &Add{[]Expr{args[0], &Neg{args[1]}, NewInt(1)}}, args[1])
	case known && name != row.names[Text] && len(args) == row.arity:
		if name == "GAMMA" {
			p.mayBeFactor(name)
		}
		return p.termCall(row.names[Text], start, args...)
	}
	return nil
}

// postfix reads the rest of k! or (a)_k, after the atom e that began at text[start].
func (p *parser) postfix(e Expr, start int) Expr {
	if p.c == '_' && p.text[start] == '(' && p.gap() == "" {
		e = p.termCall("pochhammer", start, e, p.subscript())
	}
	if p.c != '!' || p.sees("!=") {
		return e
	}
	at := p.pos
	if p.advance(); p.c == '!' && !p.sees("!=") {
		p.fail(at, fault.Unsupported, "a double factorial is not read: write (2*k)!! as 2^k*k!, and (2*k-1)!! as (2*k)!/(2^k*k!)")
	}
	return p.termCall("factorial", start, e)
}

// isTermFunction reports whether e calls one of these functions, and not a user's sequence.
func isTermFunction(e *Call) bool {
	f, known := callsByName[e.Name]
	return known && e.Name == f.names[Text] && !e.Defined && len(e.Args) == f.arity
}

func (p *printer) termFunction(e *Call) {
	switch name := callsByName[e.Name].names[p.format]; {
	case name != "":
		p.call(name, e.Args)
	case e.Name == "binomial":
		p.enclose(`\binom{`, e.Args[0], "}")
		p.enclose("{", e.Args[1], "}")
	case e.Name == "factorial":
		p.print(e.Args[0], atomLevel)
		p.write("!")
	default:
		p.call("", e.Args[:1])
		p.enclose("_{", e.Args[1], "}")
	}
}
