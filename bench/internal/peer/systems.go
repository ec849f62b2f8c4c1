package peer

// All lists the peers. Each warms up on one problem, so that loading its
// summation code counts as start-up. A script spells the word "solved" in two
// halves, since some systems echo their input.
var All = []Peer{
	{
		Name:    "giac",
		command: []string{"giac", "/dev/stdin"},
		solve:   `when(size(lvar(sum(%s,x)))<=1,"<sol"+"ved>","no");`,
	},
	{
		Name:    "fricas",
		command: []string{"fricas", "-nosman"},
		setup:   ")set message prompt none\n)set message type off",
		solve:   `if (r := sum(%s,x)) case Fraction(Polynomial(Integer)) then output(concat("<sol","ved>"))`,
	},
	{
		Name:    "maxima-nusum",
		command: []string{"maxima", "--very-quiet"},
		setup:   "display2d:false$",
		solve:   `if freeof(sum,nounify(sum),nusum(%s,x,20,n)) then print(concat("<sol","ved>"))$`,
	},
	{
		Name:    "maxima-zeilberger",
		command: []string{"maxima", "--very-quiet"},
		setup:   "display2d:false$ load(zeilberger)$",
		solve:   `if AntiDifference(%s,x)#NO_HYP_ANTIDIFFERENCE then print(concat("<sol","ved>"))$`,
	},
	{
		Name:    "sympy",
		command: []string{"python3", "-u"},
		system:  "/usr/bin/python3",
		setup:   "from sympy import Symbol, sympify\nfrom sympy.concrete.gosper import gosper_term",
		solve:   `if gosper_term(sympify("%s"),Symbol("x")) is not None: print("<sol"+"ved>")`,
	},
}
