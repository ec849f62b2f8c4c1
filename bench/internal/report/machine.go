package report

import (
	"fmt"
	"os"
	"regexp"
	"runtime"

	"github.com/ratsum/ratsum/flint"
)

// Machine describes the hardware and software in one sentence.
func Machine() string {
	flintVersion, gmpVersion := flint.Version()
	return fmt.Sprintf("One core of %d, %s, %s/%s, %s, FLINT %s, GMP %s.",
		runtime.NumCPU(), processor(), runtime.GOOS, runtime.GOARCH, runtime.Version(), flintVersion, gmpVersion)
}

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo")
	if m := regexp.MustCompile(`(?m)^model name\s*: (.+)$`).FindSubmatch(info); m != nil {
		return string(m[1])
	}
	return "unknown processor"
}
