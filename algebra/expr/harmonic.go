package expr

import (
	"math/big"
	"slices"
	"strings"

	"github.com/ratsum/ratsum/internal/kernel/lazy"
)

// HarmonicSum is the name of the [Call] that stands for a harmonic sum. Its arguments are
// a₁, …, a_d and n, and it adds the product of sign(a)^i / i^|a| over n ≥ i₁ ≥ … ≥ i_d ≥ 1.
// The bound n may be [Infinity].
const HarmonicSum = "harmonic_sum"

const indexList = `\s*([-+]?\s*\d+(?:\s*,\s*[-+]?\s*\d+)*)\s*`

var (
	// S[2,1,k] is from Mathematica's package HarmonicSums, and S(R(2,1),k) from FORM's Summer.
	listedIndices    = lazy.Regexp(`^S\[` + indexList + `,`)
	bracketedIndices = lazy.Regexp(`^S\(\s*R\(` + indexList + `\)\s*,`)
	loweredIndices   = lazy.Regexp(`^S_(?:(\d+)|\{` + indexList + `\})`)
	raisedArgument   = lazy.Regexp(`^(\^(\d|\{\d+\}))?(\s*)\{?\(`)
)

// harmonicSum reads S[2,1,k], S(R(2,1),k), S_{2,1}(k) or S_1^2(k). It returns nil if
// text[start] begins none of them, or if the name is the user's.
func (p *parser) harmonicSum(start int) Expr {
	rest := p.text[start:]
	if !p.summed || rest[0] != 'S' || p.isTaken("S") {
		return nil
	}
	m := listedIndices().FindStringSubmatch(rest)
	if m == nil {
		m = bracketedIndices().FindStringSubmatch(rest)
	} else if numericIndex().MatchString(rest[1:]) {
		return nil // Maple's indexed name S[1,2]
	}
	if m == nil {
		return p.loweredHarmonicSum(start)
	}
	p.seek(start + 1)
	open := p.open()
	p.seek(start + len(m[0]))
	n := p.quotient()
	p.close(open)
	return p.termCall(HarmonicSum, start, append(p.indices(m[1], start), n)...)
}

// loweredHarmonicSum reads S_{2,1}(k). The label may also be that of a parameter, which
// shows if it stands alone elsewhere, or if a space parts it from the bracket.
func (p *parser) loweredHarmonicSum(start int) Expr {
	m := loweredIndices().FindStringSubmatch(p.text[start:])
	if m == nil {
		return nil
	}
	list, end := m[1]+m[2], start+len(m[0])
	name := "S_" + strings.ReplaceAll(strings.Join(strings.Fields(list), ""), ",", "_")
	after := raisedArgument().FindStringSubmatch(p.text[end:])
	if after == nil || p.isTaken(p.declaredSpelling(name)) || p.factors[name] ||
		after[3] != "" && !strings.Contains(list, "-") && !loneArgument().MatchString(p.text[end+len(after[0])-1:]) {
		return nil
	}
	p.seek(end)
	var exponent Expr
	if p.accept("^") {
		exponent = p.argument()
	}
	n := p.atom()
	if _, isName := n.(*Symbol); isName && exponent == nil {
		p.applications = append(p.applications, use{name, start})
	} else {
		p.called = append(p.called, name)
	}
	return raised(p.termCall(HarmonicSum, start, append(p.indices(list, start), n)...), exponent)
}

// indices returns the integers of a list, as they would be parsed one by one.
func (p *parser) indices(list string, start int) (indices []Expr) {
	for item := range strings.SplitSeq(list, ",") {
		number := strings.TrimSpace(strings.Trim(strings.TrimSpace(item), "+-"))
		p.checkDigits(start, len(number))
		var index Expr = p.integer(number)
		if strings.Contains(item, "-") {
			index = &Neg{index}
		}
		indices = append(indices, index)
	}
	return indices
}

// harmonicIndices returns those of a harmonic sum, or nil if e is none.
func harmonicIndices(e *Call) (indices []*big.Int) {
	if e.Name != HarmonicSum || e.Defined || len(e.Args) == 0 {
		return nil
	}
	for _, arg := range e.Args[:len(e.Args)-1] {
		neg, isNegated := arg.(*Neg)
		if isNegated {
			arg = neg.X
		}
		a, ok := unwrap(arg).(*Int)
		switch {
		case !ok || a.Value.Sign() == 0:
			return nil
		case isNegated:
			indices = append(indices, new(big.Int).Neg(a.Value))
		default:
			indices = append(indices, a.Value)
		}
	}
	return indices
}

// NestedSums returns e with its harmonic sums written as explicit sums, which is how
// [Print] writes them for SymPy, Maple and Mathematica.
func NestedSums(e Expr) Expr {
	return Replace(e, func(e Expr) Expr {
		if call, ok := e.(*Call); ok && harmonicIndices(call) != nil {
			n := call.Args[len(call.Args)-1]
			return nestedSum(harmonicIndices(call), n, Symbols(n))
		}
		return nil
	})
}

func nestedSum(indices []*big.Int, n Expr, taken []string) Expr {
	weight := &Int{new(big.Int).Abs(indices[0])}
	alternates, isLast := indices[0].Sign() < 0, len(indices) == 1
	switch {
	case !isLast || alternates:
	case n == Infinity:
		return Zeta.Of(weight)
	case isValue(weight, 1):
		return Harmonic.Of(n)
	default:
		return Harmonic.Of(n, weight)
	}
	i := NewSymbol(Fresh("i", taken))
	var factors []Expr
	if alternates {
		factors = append(factors, NewPow(NewInt(-1), i))
	}
	if !isLast {
		factors = append(factors, nestedSum(indices[1:], i, append(slices.Clip(taken), i.Name)))
	}
	var divisor Expr = i
	if !isValue(weight, 1) {
		divisor = NewPow(i, weight)
	}
	return NewSum(NewDiv(NewMul(factors...), divisor), i.Name, NewInt(1), n)
}

// latexHarmonicSum writes S_{2,1}(n), unless the formula has another use for that name.
func (p *printer) latexHarmonicSum(e *Call) {
	var labels []string
	for _, a := range harmonicIndices(e) {
		labels = append(labels, a.String())
	}
	if p.uses("S") || p.uses("S_"+strings.Join(labels, "_")) || p.uses("S"+labels[0]) {
		p.call(`\operatorname{harmonic\_sum}`, e.Args)
	} else {
		p.call("S_{"+strings.Join(labels, ",")+"}", e.Args[len(labels):])
	}
}
