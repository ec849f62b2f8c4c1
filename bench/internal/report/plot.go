package report

import (
	"bytes"
	"fmt"
	"html"
	"math"
	"strings"

	"github.com/ratsum/ratsum/bench/internal/growth"
)

// The plot is a grid of panels, each with a frame inside its cell.
const (
	panelsPerRow            = 3
	cellWidth, cellHeight   = 310, 240
	frameWidth, frameHeight = 225, 160
	frameLeft, frameTop     = 65, 35
	legendHeight            = 40
)

// A trace is one line of each panel. Its colour is one of Okabe and Ito's, which
// colour-blind readers can tell apart.
type trace struct {
	name, colour, dashes string
	of                   func(growth.Point) float64
}

var traces = []trace{
	{"time", "#d55e00", "none", func(p growth.Point) float64 { return float64(p.Time) }},
	{"peak memory", "#0072b2", "none", func(p growth.Point) float64 { return float64(p.Memory) }},
	{"input + answers", "#555555", "5 3", func(p growth.Point) float64 { return float64(p.Input + p.Output) }},
}

// Plot draws the curves in SVG, on logarithmic axes and relative to their first points.
func Plot(curves []growth.Curve) []byte {
	var c canvas
	width := panelsPerRow * cellWidth
	height := legendHeight + (len(curves)+panelsPerRow-1)/panelsPerRow*cellHeight
	c.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="12">`, width, height)
	c.printf(`<title>Growth of time and memory with the size of a problem</title>`)
	c.printf(`<rect width="%d" height="%d" fill="white"/>`, width, height)
	c.text(frameLeft, 24, "start", "Relative to the first size:")
	for i, t := range traces {
		x := float64(frameLeft + 200 + 160*i)
		c.line(t.colour, t.dashes, 2, position{x, 20}, position{x + 28, 20})
		c.text(x+36, 24, "start", t.name)
	}
	decades := 1.0
	for _, curve := range curves {
		for _, t := range traces {
			for _, p := range t.logarithms(curve) {
				decades = max(decades, math.Ceil(p.y))
			}
		}
	}
	for i, curve := range curves {
		c.printf(`<g transform="translate(%d,%d)">`, i%panelsPerRow*cellWidth+frameLeft, legendHeight+i/panelsPerRow*cellHeight+frameTop)
		c.panel(curve, decades)
		c.printf(`</g>`)
	}
	c.printf(`</svg>`)
	return c.Bytes()
}

type position struct{ x, y float64 }

// logarithms returns the measured points of a curve, in decades above its first.
func (t trace) logarithms(curve growth.Curve) (points []position) {
	for _, p := range curve.Points {
		if p.Failure == "" {
			points = append(points, position{reach(curve, p), math.Log10(t.of(p) / t.of(curve.Points[0]))})
		}
	}
	return points
}

func reach(curve growth.Curve, p growth.Point) float64 {
	return math.Log10(float64(p.Size) / float64(curve.Points[0].Size))
}

type canvas struct{ bytes.Buffer }

func (c *canvas) panel(curve growth.Curve, decades float64) {
	const floor = -0.4 // leaves room for a cost that falls
	last := curve.Points[len(curve.Points)-1]
	place := func(p position) position {
		return position{frameWidth * p.x / max(1, reach(curve, last)), frameHeight * (decades - max(p.y, floor)) / (decades - floor)}
	}
	c.printf(`<text x="%d" y="-12" text-anchor="middle" font-weight="bold">%s</text>`, frameWidth/2, html.EscapeString(curve.Family.Name))
	c.text(frameWidth/2, frameHeight+33, "middle", curve.Axis.Name)
	for decade := range int(decades) + 1 {
		y := place(position{0, float64(decade)}).y
		c.line("#dddddd", "none", 1, position{0, y}, position{frameWidth, y})
		c.text(-6, y+4, "end", fmt.Sprintf("%.0f×", math.Pow10(decade)))
	}
	c.line("#888888", "none", 1, position{0, 0}, position{0, frameHeight}, position{frameWidth, frameHeight})
	for _, p := range curve.Points {
		x := place(position{reach(curve, p), 0}).x
		c.line("#888888", "none", 1, position{x, frameHeight}, position{x, frameHeight + 4})
		c.text(x, frameHeight+17, "middle", fmt.Sprint(p.Size))
	}
	for _, t := range traces {
		points := t.logarithms(curve)
		for i := range points {
			points[i] = place(points[i])
			c.printf(`<circle cx="%.1f" cy="%.1f" r="2.5" fill="%s"/>`, points[i].x, points[i].y, t.colour)
		}
		c.line(t.colour, t.dashes, 2, points...)
	}
	if last.Failure != "" {
		c.text(6, 14, "start", fmt.Sprintf("at %d: %.26s", last.Size, last.Failure))
	}
}

func (c *canvas) printf(format string, args ...any) { fmt.Fprintf(c, format+"\n", args...) }

func (c *canvas) text(x, y float64, anchor, text string) {
	c.printf(`<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`, x, y, anchor, html.EscapeString(text))
}

func (c *canvas) line(colour, dashes string, width int, points ...position) {
	var list []string
	for _, p := range points {
		list = append(list, fmt.Sprintf("%.1f,%.1f", p.x, p.y))
	}
	c.printf(`<polyline points="%s" fill="none" stroke="%s" stroke-width="%d" stroke-dasharray="%s"/>`, strings.Join(list, " "), colour, width, dashes)
}
