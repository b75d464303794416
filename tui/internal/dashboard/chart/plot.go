package chart

import "weiss/tui/internal/dashboard/theme"

// Plot is one chart.
type Plot struct {
	Title, Note string
	LongTitle   string // replaces Title where there is room
	Focused     bool
	Message     string // shown in the middle, when there is nothing to draw yet

	X, Y   Axis
	Curves []Curve // the first is drawn on top
	Heat   *Heat
	Map    *Map
	Sites  *Sites

	Guides  []Rule // horizontal
	Markers []Rule // vertical
	Cursor  *Rule  // vertical, with its label on the axis
	// UntrustedFrom, if set, dashes the x axis from there on.
	UntrustedFrom *float64
	// Beyond, if set, is written at the end of an x axis that stops short of the data.
	Beyond string

	Gutter int // least width of the y labels, to line charts up; see LabelWidth
}

// Axis is the range that must be visible. Data outside it are clipped.
// A y axis grows a little, so that round ticks fall on rows.
type Axis struct {
	Min, Max float64
	Log      bool
	Name     string // x only
	Whole    bool   // its ticks are whole numbers
	Percent  bool   // label 0.1 as 10%
}

// Curve is y against rising x. A value that is not finite leaves a gap.
type Curve struct {
	Label   string // its entry in the legend, if any
	X, Y    []float64
	Err     []float64 // half-width of the band; may be nil
	Trusted []bool    // nil is all
	Stroke  Stroke
	Ink     theme.Ink
	Tag     string // written where the curve ends, to tell curves apart without colour
}

// Stroke is the way a curve is drawn.
type Stroke uint8

// The strokes.
const (
	Line     Stroke = iota // box-drawing characters
	Adaptive               // Line, or Fine where lines cannot resolve the curve and the terminal has braille
	Fine                   // braille dots, at four times the resolution
	Beaded                 // Fine, with beads that show on top of other curves
	Points                 // a mark at each point: a triangle where it is only a lower bound (not Trusted)
	Bars                   // a histogram with bins centred on X
)

// Rule is a straight line across the chart.
type Rule struct {
	At    float64
	Label string // a marker that is short of room keeps what follows ": "
	Ink   theme.Ink
}
