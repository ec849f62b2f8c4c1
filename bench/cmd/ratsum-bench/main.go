// Command ratsum-bench times ratsum against FLINT's factoring and other systems.
package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"time"

	"github.com/spf13/pflag"

	"github.com/ratsum/ratsum/bench/internal/measure"
	"github.com/ratsum/ratsum/bench/internal/report"
	"github.com/ratsum/ratsum/bench/internal/workload"
	"github.com/ratsum/ratsum/internal/guard"
	"github.com/ratsum/ratsum/internal/protocol"
)

func main() {
	o := measure.Options{Handler: protocol.Handler(protocol.Settings{})}
	run := pflag.String("run", "", "time only the workloads that match this regular expression")
	profile := pflag.String("cpuprofile", "", "write a CPU profile of the solver alone to this file")
	pflag.DurationVar(&o.Time, "time", time.Second, "processor time for each workload")
	pflag.DurationVar(&o.Timeout, "timeout", 30*time.Second, "limit for one problem")
	pflag.BoolVar(&o.SkipF, "skip-f", false, "do not measure F")
	pflag.Parse()
	files := pflag.Args()
	if len(files) == 0 {
		files = guard.Must(filepath.Glob("testdata/workloads/*.jsonl"))
	}
	table := report.NewRatios(os.Stdout)
	var all []workload.Workload
	for _, file := range files {
		if regexp.MustCompile(*run).MatchString(workload.Name(file)) {
			w := guard.Must(workload.Load(file))
			r := measure.Run(context.Background(), w, o)
			table.Add(r)
			if r.Failure != "" {
				defer fmt.Printf("%s: %s\n", r.Name, r.Failure)
			}
			all = append(all, w)
		}
	}
	if *profile != "" {
		guard.Rethrow(measure.Profile(context.Background(), guard.Must(os.Create(*profile)), all, o))
	}
}
