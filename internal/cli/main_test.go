package cli_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratsum/ratsum/internal/cli"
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
		{"gosper x", 2, "var"},
		{"dispersion x --shift x", 2, "2 arg"},
		{"redcue", 2, "reduce"},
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
	for _, command := range strings.Fields("reduce sum solve spread constants dispersion gosper wz batch version") {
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
	_, stdout, _ = call("", "completion", "bash")
	assert.Contains(t, stdout, "__start_ratsum")
}
