package measure

import (
	"context"
	"io"
	"runtime"
	"runtime/pprof"

	"github.com/ratsum/ratsum/bench/internal/workload"
)

// Profile writes a CPU profile of the solver alone, without the yardstick and
// the checks. Its samples carry the label "workload".
func Profile(ctx context.Context, out io.Writer, workloads []workload.Workload, o Options) error {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if err := pprof.StartCPUProfile(out); err != nil {
		return err
	}
	defer pprof.StopCPUProfile()
	for _, w := range workloads {
		pprof.Do(ctx, pprof.Labels("workload", w.Name), func(ctx context.Context) {
			ctx, cancel := context.WithTimeout(ctx, o.Time+o.Timeout)
			defer cancel()
			sample(o.Time, func() { pass(ctx, w, o.Handler) })
		})
	}
	return nil
}
