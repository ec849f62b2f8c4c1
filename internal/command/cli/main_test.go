package cli_test

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/internal/command/cli"
)

func call(stdin string, args ...string) (status int, stdout, stderr string) {
	var out, errs strings.Builder
	status = cli.Main(args, strings.NewReader(stdin), &out, &errs)
	return status, out.String(), errs.String()
}

func TestASummandMayComeFromAnywhere(t *testing.T) {
	file := filepath.Join(t.TempDir(), "f.txt")
	require.NoError(t, os.WriteFile(file, []byte("\xff\xfe-\x00h\x00/\x00x\x00\r\x00\n\x00"), 0o600))
	for _, args := range [][]string{
		{"reduce", "-h/x", "--qshift", "x=-1"},
		{"--format", "text", "reduce", "--qshift", "x=-1", "-h/x"},
		{"reduce", "--qshift=x=-1", "--", "-h/x"},
		{"reduce", "--qshift", "x=-1"},
		{"reduce", "-", "--qshift", "x=-1"},
		{"reduce", "--file", file, "--qshift", "x=-1"},
	} {
		status, stdout, stderr := call("\ufeff-h/x;\r\n", args...)
		assert.Zero(t, status, stderr)
		assert.Equal(t, "summable\nfor generic values of h\nf = Δx,(-1)(g) + r\ng = h/(2*x)\nr = 0\n", stdout, args)
	}
}

func TestFormsMayBeListedInSeveralWays(t *testing.T) {
	_, want, _ := call("", "wz", "-1/(x+y)", "-1/(x+y)", "--vars", "x,y")
	assert.Contains(t, want, "H = -psi(0, x + y)")
	for _, text := range []string{"-1/(x+y), -1/(x+y)", "[-1/(x+y), -1/(x+y)];", "(-1)/(x+y)\r\n\r\n-1/(x+y)\r\n"} {
		_, got, stderr := call(text, "wz", "--vars", "x,y")
		assert.Equal(t, want, got, stderr)
	}
}

func TestSpellingsOfACallAgree(t *testing.T) {
	for _, calls := range [][]string{
		{"reduce|x*y|--shift|x,y", "reduce|x*y|--shift|[x, y]", "reduce|x*y|--shift|{x,y},"},
		{"solve|x|--map|x=y,y=x+y", "solve|x|--map|{x -> y, y -> x + y}", "solve|x|--map|{x: y, y: (x+y)}", "solve|x|--map|x↦y; y:=x+y;"},
		{"reduce|1/(q1*x+1)-q1*(x+1)|--qshift|x=q1", "reduce|1/(q₁x+1)-q_1(x+1)|--qshift|x=q1"},
		{"solve|a*(x+1)|--map|x=a*x", "solve|a(x+1)|--map|x=a*x"},
		{"sum|1/k^2|k=1..inf", "sum|1/k^2|k=1..Inf"},
	} {
		_, want, _ := call("", strings.Split(calls[0], "|")...)
		for _, args := range calls {
			status, got, stderr := call("", strings.Split(args, "|")...)
			assert.Zero(t, status, stderr)
			assert.Equal(t, want, got, args)
		}
	}
}

func TestParametersMayHaveUsualNames(t *testing.T) {
	for name := range strings.FieldsSeq("a1 q q2 N E gamma lambda nu x0 t") {
		for _, args := range []string{
			"reduce #*x/(x+#) --qshift x=#,y=q", "solve #/x --map x=#*x --c #", "spread x+# x --map x=x+#",
			"constants --map x=#*x,y=#*y", "dispersion x+# x+#+1 --shift x", "gosper (x+#)/x --var x", "wz #/x 0 --vars x,y",
			"telescope #/(n+k+#) --in n --shift k --verify", "telescope #^k*binomial(n,k) --in n --shift k --verify",
			"sum #*k k=1..n", "sum k k=#..n", "sum T(k)*# k=1..n --define T(n+1)=#*T(n),T(0)=#",
		} {
			status, _, stderr := call("", strings.Fields(strings.ReplaceAll(args, "#", name))...)
			assert.Zero(t, status, stderr)
		}
	}
}

func TestAVariableThatDoesNotOccurIsPointedOut(t *testing.T) {
	_, stdout, _ := call("", "reduce", "1/(x*y)", "--shift", "xy")
	assert.Contains(t, stdout, "f does not depend on xy\n")
	_, stdout, _ = call("", "telescope", "binomial(m,k)", "--in", "n", "--shift", "k")
	assert.Contains(t, stdout, "f does not depend on n\n")
}

func TestLongInputIsNeverCutShort(t *testing.T) {
	status, stdout, _ := call("x,y+1+1+1+1", "wz", "--vars", "x,y", "--max-length", "6", "--format", "json")
	assert.Equal(t, 1, status)
	assert.Contains(t, stdout, `"code":"limit"`)
	status, _, stderr := call("x", "reduce", "--shift", "x", "--max-length", strconv.Itoa(math.MaxInt))
	assert.Zero(t, status, stderr)
}

func TestFailuresHaveAStatusAndACause(t *testing.T) {
	for _, c := range []struct {
		args   string
		status int
		cause  string
	}{
		{"reduce 1/x", 2, "--shift"},
		{"reduce 1/x + 1 --shift x", 2, "quotes"},
		{"reduce 1/x --shift x --format tex5", 2, "mathematica"},
		{"reduce 1/x --qshift x", 2, "name=value"},
		{"reduce --file missing --shift x", 2, "missing"},
		{"telescope 1/k --shift k", 2, `"in"`},
		{"telescope 1/k --in k --shift k", 1, "named twice"},
		{"telescope k^k*n --in n --shift k", 1, "no telescoper is looked for"},
		{"telescope a(k+1)*k! --in n --shift k", 1, "write a*("},
		{"gosper x", 2, "var"},
		{"dispersion x --shift x", 2, "2 arg"},
		{"redcue", 2, "reduce"},
		{"help redcue", 2, "reduce"},
		{"completion bahs", 2, "bahs"},
		{"reduce x -shift x", 2, "the flag is --shift"},
		{"solve x --map x=2x -c 3", 2, "the flag is --c"},
		{"reduce x --shift x --max-degree 0", 2, "positive"},
		{"reduce 1/(q2*x+1) --qshift x=q", 1, "q^2"},
		{"solve ab*x --map x=a*x,y=b*y", 1, "a*b"},
		{"sum 1/(k+n2) k=1..n", 1, "n^2"},
		{"reduce f(x) --shift x", 1, "\n  f(x)\n  ^"},
		{"reduce x+2^x --qshift x=q", 1, "\n  x+2^x\n     ^"},
		{"reduce 1/x --qshift x=0", 1, "q = 0"},
		{"reduce 1/x --shift x --diff x", 1, "two operators on x"},
		{"reduce -1/(x+ --shift x", 1, "\n  -1/(x+\n        ^"},
		{"reduce x^9 --shift x --max-degree 8", 1, "--max-degree"},
	} {
		status, stdout, stderr := call("", strings.Fields(c.args)...)
		assert.Equal(t, c.status, status, c.args)
		assert.Empty(t, stdout)
		assert.Contains(t, stderr, c.cause)
	}
}

func TestEveryCommandHasHelpWithExamples(t *testing.T) {
	for _, command := range strings.Fields("reduce sum telescope solve spread constants dispersion gosper wz batch version") {
		status, stdout, _ := call("", command, "-h")
		assert.Zero(t, status)
		assert.Contains(t, stdout, "Examples:\n", command)
	}
}

func TestVersionAndCompletion(t *testing.T) {
	_, stdout, _ := call("", "version")
	assert.Regexp(t, `FLINT [23]\.\d+.*GMP \d`, stdout)
	_, stdout, _ = call("", "__complete", "reduce", "--format", "")
	assert.Contains(t, stdout, "mathematica\n")
	_, stdout, _ = call("", "__complete", "reduce", "-1/x", "--sh")
	assert.Contains(t, stdout, "--shift")
	for flag, directive := range map[string]string{"--file": ":0\n", "--shift": ":4\n"} { // 4 offers no files
		_, stdout, _ = call("", "__complete", "reduce", flag, "")
		assert.Equal(t, directive, stdout)
	}
	_, stdout, _ = call("", "completion", "bash")
	assert.Contains(t, stdout, "__start_ratsum")
}
