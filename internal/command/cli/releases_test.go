package cli_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Each line of a release's flags.txt is a command and the flags that it took.
func TestFlagsOfTheReleasesStay(t *testing.T) {
	files, err := filepath.Glob("../../../testdata/formats/*/flags.txt")
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, file := range files {
		text, err := os.ReadFile(file)
		require.NoError(t, err)
		for line := range strings.Lines(string(text)) {
			words := strings.Fields(line)
			status, help, stderr := call("", "help", words[0])
			require.Zero(t, status, stderr)
			for _, flag := range words[1:] {
				assert.Regexp(t, `(?m)^ +(-\w, )?`+flag+`[, ]`, help, "%s of %s", words[0], file)
			}
		}
	}
}
