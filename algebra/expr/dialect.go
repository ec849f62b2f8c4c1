package expr

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/ratsum/ratsum/internal/kernel/lazy"
)

// A dialect is the vocabulary of a format. In the patterns of sums, #0 is the
// index, #1 the body, and #2 and #3 the bounds or the polynomial.
type dialect struct {
	times, power string
	open, close  string // the brackets of a call
	sum, rootSum string
	product      string
	symbol       func(name string) string
	function     func(call *Call) string
}

var dialects = [...]dialect{
	Text: {
		times: "*", power: "^", open: "(", close: ")",
		sum:      "sum(#1, #0, #2, #3)",
		product:  "product(#1, #0, #2, #3)",
		rootSum:  "rootsum(#2, #0, #1)",
		symbol:   func(name string) string { return name },
		function: func(call *Call) string { return call.Name },
	},
	LaTeX: {
		times: " ", open: `\left(`, close: `\right)`,
		sum:     `\sum_{#0=#2}^{#3} #1`,
		product: `\prod_{#0=#2}^{#3} #1`,
		rootSum: `\sum_{#0 \,:\, #2 = 0} #1`,
		symbol:  latexName, function: latexFunction,
	},
	SymPy: {
		times: "*", power: "**", open: "(", close: ")",
		sum:      "Sum(#1, (#0, #2, #3))",
		product:  "Product(#1, (#0, #2, #3))",
		rootSum:  "RootSum(#2, Lambda(#0, #1), #0)",
		symbol:   sympySymbol,
		function: func(call *Call) string { return "Function(" + pythonString(call.Name) + ")" },
	},
	Maple: {
		times: "*", power: "^", open: "(", close: ")",
		sum:     "sum(#1, #0 = #2 .. #3)",
		product: "product(#1, #0 = #2 .. #3)",
		rootSum: "sum(#1, #0 = RootOf(#2, #0))",
		symbol:  mapleName, function: mapleFunction,
	},
	Mathematica: {
		times: "*", power: "^", open: "[", close: "]",
		sum:     "Sum[#1, {#0, #2, #3}]",
		product: "Product[#1, {#0, #2, #3}]",
		rootSum: "RootSum[Function[#0, #2], Function[#0, #1]]",
		symbol:  mathematicaName, function: mathematicaFunction,
	},
}

var sympyLetters = setOf("C E E1 I N O Q S beta gamma zeta lambda pi Lambda")

// sympySymbol leaves bare only the letters that SymPy does not use. Its other
// names are too many to list, and grow with each release.
func sympySymbol(name string) string {
	if isOneLetter(strings.TrimRight(name, "_"+digits)) && !sympyLetters[name] {
		return name
	}
	return "Symbol(" + pythonString(name) + ")"
}

func pythonString(text string) string {
	quoted := strconv.Quote(text) // Go's escapes are Python's too
	return "'" + strings.ReplaceAll(quoted[1:len(quoted)-1], "'", `\'`) + "'"
}

// isPlain reports whether a name has only letters, digits and _, and no digit first.
// A tree that was built by hand may have any other text for a name.
func isPlain(name string) bool {
	return name != "" && !isDigit(name[0]) && !strings.ContainsFunc(name, func(r rune) bool { return r >= utf8.RuneSelf || !isNameByte(byte(r)) })
}

// escaped writes each character of text other than a letter or a digit by a template of its number.
func escaped(text, template string) string {
	var b strings.Builder
	for _, r := range text {
		if r < utf8.RuneSelf && (isLetter(byte(r)) || isDigit(byte(r))) {
			b.WriteRune(r)
		} else {
			fmt.Fprintf(&b, template, r)
		}
	}
	return b.String()
}

var mapleNames = setOf(`D I O Pi gamma Psi Zeta Beta Chi GAMMA Catalan Digits Order FAIL NULL
	infinity undefined true false constants and assuming break by catch description do done elif else
	end error export fi finally for from global if implies in intersect local minus mod module next not
	od option options or proc quit read return save stop subset then to try union until use uses while xor
	abs add array coeff degree denom diff eval exp factor float floor frac gcd harmonic int integer lcm length
	lhs limit list ln log map max min mul name norm numer op order product range rhs root seq series
	set sign sin cos tan sqrt string sum symbol table time type value Im Re Sum RootOf Ei Si Ci Li
	sec csc cot sinh cosh tanh sech csch coth arcsin arccos arctan arcsec arccsc arccot arcsinh arccosh arctanh
	arcsech arccsch arccoth argument bernoulli binomial ceil conjugate csgn dawson dilog doublefactorial erf erfc
	erfi euler factorial hypergeom ilog ilog2 ilog10 lnGAMMA log2 log10 pochhammer polar polylog round signum surd
	trunc unwindK Dirac Heaviside Shi Ssi Stirling1 Stirling2 Wrightomega
	Array Diff Eval Int Limit Matrix Product Vector alias anything apply assign assume boolean cat coeffs collect
	combine complex content convert copy discrim divide even expand evalf fraction has identity igcd ilcm
	indets infolevel iquo irem isprime isqrt ithprime lcoeff ldegree match matrix member modp mods negative nextprime
	nops normal numeric odd piecewise plot positive prevprime prime print procedure quo radical rand rational rem
	remove residue resultant roots select simplify solve sort subs taylor tcoeff trace vector zip`)

// mapleFamilies matches the special functions that are named in families, such as BesselJ.
var mapleFamilies = lazy.Regexp(`^(Airy|Anger|Appell|Bell|Bessel|Chebyshev|Coulomb|Cylinder|Elliptic|Fresnel|Gegenbauer|` +
	`Hankel|Hermite|Heun|InverseJacobi|Jacobi|Kelvin|Kummer|Laguerre|Lambert|Legendre|Lerch|Lommel|Mathieu|Meijer|` +
	`Riemann|Spherical|Struve|Weber|Weierstrass|Whittaker)[A-Z]`)

// mapleName marks a protected name with an underscore, since quotes would not
// free it. Marking N_ as well as N keeps different names different.
func mapleName(name string) string {
	if !isPlain(name) {
		return "`" + strings.NewReplacer("`", "``", `\`, `\\`, "\n", `\n`).Replace(name) + "`"
	}
	if mapleNames[strings.TrimRight(name, "_")] || name != "" && name[0] == '_' || len(name) > 4 && mapleFamilies().MatchString(name) {
		return name + "_"
	}
	return name
}

// mapleFunction also keeps a user's sequence apart from that of the package combinat.
func mapleFunction(call *Call) string {
	if call.Defined && strings.TrimRight(call.Name, "_") == "fibonacci" {
		return call.Name + "_"
	}
	return mapleName(call.Name)
}

var mathematicaLetters = setOf("C D E I K N O")

// mathematicaName writes $ for the underscore, which would make a pattern, and
// marks with $ the names that may be built in: all of those start with a capital.
func mathematicaName(name string) string {
	if !isPlain(name) { // no plain name begins with $ and ends without it
		return "$" + escaped("q"+name, "$%d$") + "q"
	}
	core := strings.TrimRight(name, "_")
	capital := 'A' <= name[0] && name[0] <= 'Z'
	if name[0] == '_' || capital && (len(stem(core)) > 1 || mathematicaLetters[core]) {
		name += "_"
	}
	return strings.ReplaceAll(name, "_", "$")
}

// mathematicaFunction keeps the names of the sequences that are built in on both sides.
func mathematicaFunction(call *Call) string {
	if !call.Defined && (call.Name == "Fibonacci" || call.Name == "LucasL") {
		return call.Name
	}
	return mathematicaName(call.Name)
}

var latexFunctions = setOf("psi zeta Gamma")

// latexFunction spells out the name of a sequence whose letter is that of a classical function.
func latexFunction(call *Call) string {
	if call.Defined && latexFunctions[call.Name] {
		return `\mathit{` + call.Name + "}"
	}
	return latexName(call.Name)
}

// latexWord sets a name as it is spelled.
func latexWord(name string) string { return `\mathit{` + strings.ReplaceAll(name, "_", `\_`) + "}" }

func latexName(name string) string {
	head := stem(name)
	switch {
	case !isPlain(name):
		return `\texttt{` + escaped(name, `\symbol{%d}`) + "}"
	case head == "" || strings.HasSuffix(name, "_") || head == "H" && name != head && !isDigit(name[1]):
		return latexWord(name) // H_n would be a harmonic number
	}
	subscript := strings.TrimPrefix(name[len(head):], "_")
	switch {
	case isGreek(head):
		head = `\` + head
	case len(head) > 1:
		head = `\mathit{` + head + "}"
	}
	if subscript == "" {
		return head
	}
	return head + "_{" + strings.ReplaceAll(subscript, "_", ",") + "}"
}
