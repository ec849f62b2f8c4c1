// Package report writes measurements as tables, in Go's benchmark format and as a plot.
package report

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

// A table prints each row as it comes. It is Markdown that also reads well on a terminal.
type table struct {
	out     io.Writer
	columns []column
}

type column struct {
	title string
	width int
	left  bool // aligned so
}

func newTable(out io.Writer, columns ...column) table {
	t := table{out, columns}
	var titles, rules []string
	for i, c := range columns {
		width := max(c.width, utf8.RuneCountInString(c.title))
		columns[i].width = width
		rule := strings.Repeat("-", width-1) + ":"
		if c.left {
			rule = strings.Repeat("-", width)
		}
		titles, rules = append(titles, c.title), append(rules, rule)
	}
	t.row(titles...)
	t.row(rules...)
	return t
}

func (t table) row(cells ...string) {
	line := "|"
	for i, c := range t.columns {
		width := c.width
		if c.left {
			width = -width
		}
		line += fmt.Sprintf(" %*s |", width, strings.ReplaceAll(cells[i], "|", `\|`))
	}
	fmt.Fprintln(t.out, line)
}

// number rounds to three significant digits, but keeps all before the point.
func number(x float64) string {
	if x == 0 {
		return "–"
	}
	return strconv.FormatFloat(x, 'f', max(0, 2-int(math.Floor(math.Log10(x)))), 64)
}

// scaled writes x in the largest of some units, each 1000 times the last, that it reaches.
func scaled(x float64, units ...string) string {
	if x == 0 {
		return "–"
	}
	for x >= 999.5 && len(units) > 1 {
		x, units = x/1000, units[1:]
	}
	if units[0] == "B" {
		return fmt.Sprintf("%.0f B", x)
	}
	return number(x) + " " + units[0]
}

func duration(d time.Duration) string { return scaled(float64(d), "ns", "µs", "ms", "s") }

func size[N int | int64 | uint64](bytes N) string {
	return scaled(float64(bytes), "B", "kB", "MB", "GB")
}
