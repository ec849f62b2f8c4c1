// Package child runs a process under limits that hold even inside a C call.
package child

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// Limits bound a process.
type Limits struct {
	Time   time.Duration // of the processor, rounded up to seconds
	Memory int64         // bytes of data; 0 for no limit
}

// patience is how many times its processor time a process may take by the wall
// clock. It ends one that waits for ever, and spares one on a busy machine.
const patience = 20

// An Outcome is what a process did.
type Outcome struct {
	Output   []byte
	Time     time.Duration // of the processor
	TimedOut bool
}

// Run runs a command in an empty directory, with the given standard input.
// Running out of time is an outcome, and any other failure an error.
func Run(ctx context.Context, limits Limits, input []byte, command ...string) (Outcome, error) {
	dir, err := os.MkdirTemp("", "ratsum-bench-")
	if err != nil {
		return Outcome{}, err
	}
	defer os.RemoveAll(dir)
	// Some systems seek in their input, so it is a file and not a pipe.
	if err := os.WriteFile(filepath.Join(dir, "input"), input, 0o600); err != nil {
		return Outcome{}, err
	}
	seconds := max(1, int(math.Ceil(limits.Time.Seconds())))
	limit := time.Duration(seconds) * time.Second
	script := fmt.Sprintf("ulimit -c 0; ulimit -t %d; ", seconds)
	if limits.Memory > 0 {
		script += fmt.Sprintf("ulimit -d %d; ", limits.Memory>>10)
	}
	waiting, cancel := context.WithTimeout(ctx, patience*limit)
	defer cancel()
	cmd := exec.CommandContext(waiting, "sh", append([]string{"-c", script + `exec "$@" <input`, "sh"}, command...)...)
	var stdout, stderr bytes.Buffer
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = dir, &stdout, &stderr, time.Second
	err = cmd.Run()
	if ctx.Err() != nil {
		return Outcome{}, ctx.Err()
	} else if cmd.ProcessState == nil {
		return Outcome{}, err
	}
	o := Outcome{Output: stdout.Bytes(), Time: cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()}
	// The kernel enforces the limit with SIGKILL, which a wrapper script reports
	// as 137, and by a clock that on a busy machine is far from the one it reports.
	code := cmd.ProcessState.ExitCode()
	o.TimedOut = (code == -1 || code == 137) && (o.Time >= limit/2 || waiting.Err() != nil)
	if err == nil || o.TimedOut {
		return o, nil
	}
	if first, _, _ := strings.Cut(strings.TrimSpace(stderr.String()), "\n"); first != "" {
		return o, fmt.Errorf("%s (%w)", first, err)
	}
	return o, err
}
