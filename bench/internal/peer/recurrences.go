package peer

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/ratsum/ratsum/algebra/expr"
	"github.com/ratsum/ratsum/bench/internal/workload"
)

// Solvers are the peers that solve a recurrence for a(n). A problem is a list of a formula that
// is 0 and the order, and is solved if the answer has as many constants.
var Solvers = []Peer{
	{
		Name:    "maxima",
		command: []string{"maxima", "--very-quiet"},
		setup:   "display2d:false$ load(solve_rec)$",
		solve:   `p:%s$ r:errcatch(solve_rec(p[1]=0,a(n)))$ if r#[] and not freeof(%%k[p[2]],r) then print(concat("<sol","ved>"))$`,
		warmUp:  "[a(n+2)*(n-1)-(n^2+3*n-2)*a(n+1)+2*n*(n+1)*a(n),2]",
	},
	{
		Name:    "sympy",
		command: []string{"python3", "-u"},
		system:  "/usr/bin/python3",
		setup: "from sympy import Symbol, rsolve, sympify\ndef solve(f, order):\n try: r = rsolve(f, sympify('a(n)'))\n except Exception: return\n" +
			" if r is not None and r.has(Symbol('C%d' % (order - 1))): print('<sol' + 'ved>')",
		solve:  `solve(*sympify("%s"))`,
		warmUp: "[a(n+1)-(n+1)*a(n),1]",
	},
}

// Recurrences returns the problems of a workload, or nil unless each is one equation for a(n) with
// rational coefficients and the lowest term a(n). Like [Summands], it prints them anew.
func Recurrences(w workload.Workload) (problems []string) {
	for _, line := range w.Lines {
		var r struct{ Op, F string }
		if json.Unmarshal(line, &r) != nil || r.Op != "rsolve" {
			return nil
		}
		all, err := expr.ParseRecurrence(r.F, expr.Options{})
		if err != nil || len(all.List) != 1 || all.Index != "n" {
			return nil
		}
		zero, order, isPlain := expr.NewSub(all.List[0].Left, all.List[0].Right), 0, true
		expr.Walk(zero, func(e expr.Expr) bool {
			if call, ok := e.(*expr.Call); ok {
				offset := 0
				_, err := fmt.Sscanf(call.String(), "a(n + %d)", &offset)
				order, isPlain = max(order, offset), isPlain && (err == nil || call.String() == "a(n)")
			}
			return true
		})
		if !isPlain {
			return nil
		}
		problems = append(problems, fmt.Sprintf("[%s,%d]", strings.ReplaceAll(zero.String(), " ", ""), order))
	}
	return problems
}
