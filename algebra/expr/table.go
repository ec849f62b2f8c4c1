package expr

import (
	"maps"
	"slices"
	"strings"
)

// A spelling is how a function or a constant is named. A format that has no name
// for a function sets it in its own way, or prints its definition.
type spelling struct {
	names    perFormat
	synonyms string // other names that the parser knows; the text format may fall back on them
}

// perFormat has one string for each of Text, LaTeX, SymPy, Maple and Mathematica.
type perFormat [Mathematica + 1]string

var constantSpellings = [...]spelling{
	Pi:         {perFormat{"pi", `\pi`, "pi", "Pi", "Pi"}, "Pi"},
	EulerGamma: {perFormat{"euler_gamma", `\gamma`, "EulerGamma", "gamma", "EulerGamma"}, "EulerGamma"},
	Infinity:   {perFormat{"inf", `\infty`, "oo", "infinity", "Infinity"}, "infinity oo Inf INF infty Infinity INFINITY"},
	Catalan:    {perFormat{"catalan", "G", "Catalan", "Catalan", "Catalan"}, "Catalan"},
}

// specialSpellings has a row for each [Func].
var specialSpellings = [...]spelling{
	Harmonic: {perFormat{"harmonic", "H", "harmonic", "harmonic", "HarmonicNumber"}, "HarmonicNumber harmonic_number"},
	Psi:      {perFormat{"psi", `\psi`, "polygamma", "Psi", "PolyGamma"}, "polygamma PolyGamma Psi digamma"},
	Zeta:     {perFormat{"zeta", `\zeta`, "zeta", "Zeta", "Zeta"}, "Zeta"},
	Log:      {perFormat{"log", `\log`, "log", "ln", "Log"}, "ln Log"},
	Sqrt:     {perFormat{"sqrt", `\sqrt`, "sqrt", "sqrt", "Sqrt"}, "Sqrt"},
	Exp:      {perFormat{"exp", `\exp`, "exp", "exp", "Exp"}, "Exp"},
	Sin:      {perFormat{"sin", `\sin`, "sin", "sin", "Sin"}, "Sin"},
	Cos:      {perFormat{"cos", `\cos`, "cos", "cos", "Cos"}, "Cos"},
	Tan:      {perFormat{"tan", `\tan`, "tan", "tan", "Tan"}, "Tan"},
	Cot:      {perFormat{"cot", `\cot`, "cot", "cot", "Cot"}, "Cot"},
	Sinh:     {perFormat{"sinh", `\sinh`, "sinh", "sinh", "Sinh"}, "Sinh"},
	Cosh:     {perFormat{"cosh", `\cosh`, "cosh", "cosh", "Cosh"}, "Cosh"},
	Tanh:     {perFormat{"tanh", `\tanh`, "tanh", "tanh", "Tanh"}, "Tanh"},
	Coth:     {perFormat{"coth", `\coth`, "coth", "coth", "Coth"}, "Coth"},
	Asin:     {perFormat{"asin", `\arcsin`, "asin", "arcsin", "ArcSin"}, "arcsin ArcSin"},
	Atan:     {perFormat{"atan", `\arctan`, "atan", "arctan", "ArcTan"}, "arctan ArcTan"},
	Atanh:    {perFormat{"atanh", `\operatorname{artanh}`, "atanh", "arctanh", "ArcTanh"}, "arctanh ArcTanh artanh"},
	Polylog:  {perFormat{"polylog", `\operatorname{Li}`, "polylog", "polylog", "PolyLog"}, "PolyLog"},
	Abs:      {perFormat{"abs", `\operatorname{abs}`, "Abs", "abs", "Abs"}, "Abs"},
	Re:       {perFormat{"re", `\operatorname{Re}`, "re", "Re", "Re"}, "Re realpart"},
	Floor:    {perFormat{"floor", `\operatorname{floor}`, "floor", "floor", "Floor"}, "Floor"},
	Ceiling:  {perFormat{"ceil", `\operatorname{ceil}`, "ceiling", "ceil", "Ceiling"}, "ceiling Ceiling"},
}

// A knownCall is a function that stands in a tree as a [Call] of its name in the text format.
type knownCall struct {
	arity int
	spelling
}

// knownCalls has a row for each. A new function goes here, since its name already parses as a Call.
var knownCalls = []knownCall{
	{2, spelling{perFormat{"binomial", "", "binomial", "binomial", "Binomial"}, "Binomial binom choose comb nchoosek"}},
	{1, spelling{perFormat{"factorial", "", "factorial", "factorial", "Factorial"}, "Factorial"}},
	{1, spelling{perFormat{"gamma", `\Gamma`, "gamma", "GAMMA", "Gamma"}, "Gamma GAMMA"}},
	{2, spelling{perFormat{"pochhammer", "", "RisingFactorial", "pochhammer", "Pochhammer"}, "Pochhammer rf RisingFactorial rising_factorial"}},
}

// all returns the name in the text format, and then its synonyms.
func (s spelling) all() []string { return slices.Insert(strings.Fields(s.synonyms), 0, s.names[Text]) }

// byName returns the number of the row that has each name.
func byName[T ~int](rows []spelling) map[string]T {
	numbers := map[string]T{}
	for i, row := range rows {
		for _, name := range row.all() {
			numbers[name] = T(i)
		}
	}
	return numbers
}

var (
	specials = byName[Func](specialSpellings[:])
	// Catalan's constant is left out, since only a whole sum knows it by name.
	constants = func() map[string]Constant {
		all := byName[Constant](constantSpellings[:])
		maps.DeleteFunc(all, func(_ string, c Constant) bool { return c == Catalan })
		return all
	}()
	callsByName = func() map[string]knownCall {
		all := map[string]knownCall{}
		for _, row := range knownCalls {
			for _, name := range row.all() {
				all[name] = row
			}
		}
		return all
	}()
)
