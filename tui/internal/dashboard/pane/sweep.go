package pane

import (
	"math"
	"slices"
	"strconv"

	"weiss/tui/internal/dashboard/chart"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/jobs/sweep"
	"weiss/tui/internal/report/spatial"
	"weiss/tui/internal/report/words"
)

var (
	cutPane = Pane{
		Name: "Against the setting",
		plot: plotCut,
		Explanation: "In a sweep, the observable at the cursor's time against the varied setting. Without a cursor " +
			"it is the last time at which all points are precise. Points that are not trusted there, " +
			"or have no row there, are left out.",
	}
	sweepMapPane = Pane{
		Name:  "Map of the sweep",
		timed: true,
		plot:  plotSweepMap,
		Explanation: "In a sweep, the observable against time and the varied setting. " +
			"Cells that are not trusted, or past the end of their run, are hatched.",
	}
	breakdownsPane = Pane{
		Name: "Breakdown against the setting",
		plot: plotBreakdowns,
		Explanation: "In a sweep, t_b at each point, and the time to which the observable is trusted. A triangle is " +
			"a lower bound. Compare points only once their samples are equal.",
	}
)

// Sweep is a family of runs, of which one is on screen.
type Sweep struct {
	*sweep.Family
	Member int

	across sweep.Across
}

// NewSweep takes a family that has members.
func NewSweep(family *sweep.Family, member int) *Sweep {
	return &Sweep{Family: family, Member: member, across: family.Across()}
}

func (s *Sweep) line() sweep.Line { return s.across.LineOf(s.Member) }

func (s *Sweep) place() float64 {
	line := s.line()
	return line.Places[slices.Index(line.Members, s.Member)]
}

// others returns the rest of the line that the member is on, each tagged with its value.
func (s *Sweep) others() []OtherRun {
	const longestTag = 8
	var others []OtherRun
	for n, i := range s.line().Members {
		member := s.Members[i]
		if i == s.Member || member.Snapshot == nil {
			continue
		}
		tag := s.Label(i)
		if key := slices.Index(s.Keys, s.across.Key); key >= 0 && member.Name == "" {
			tag = member.Values[key]
		} else if member.Name == "" {
			tag = "#" + words.Rounded(s.line().Places[n], 4)
		}
		style := chart.Curve{Tag: words.Shortened(tag, longestTag), Stroke: chart.Fine, Ink: rivalInk(n)}
		others = append(others, OtherRun{Snapshot: member.Snapshot, style: style})
	}
	return others
}

func rivalInk(n int) theme.Ink {
	return theme.FirstRival + theme.Ink(n%int(theme.FourthRival-theme.FirstRival+1))
}

// plotAcross starts a chart against the setting, with a cursor at the member on screen.
func (d Data) plotAcross(title string) chart.Plot {
	const margin = 0.04 // of the range, so that no mark lies on the frame
	s := d.Sweep
	var places []float64
	for _, line := range s.across.Lines {
		places = append(places, line.Places...)
	}
	least, most := slices.Min(places), slices.Max(places)
	room := margin * (most - least)
	if room == 0 {
		room = 1
	}
	return chart.Plot{
		Title:  title + " vs " + words.Clean(s.across.Name),
		X:      chart.Axis{Min: least - room, Max: most + room, Whole: s.across.Name == "point"},
		Y:      chart.Axis{Max: 1, Log: d.log},
		Cursor: &chart.Rule{At: s.place(), Label: words.Rounded(s.place(), 4), Ink: theme.Dim},
	}
}

// curvesAcross draws some readings of every line, with those of the member's own line on top.
func (d Data) curvesAcross(read func(sweep.Line) sweep.Readings) []chart.Curve {
	var own, others []chart.Curve
	for n, line := range d.Sweep.across.Lines {
		r := read(line)
		if len(r.Places) == 0 {
			continue
		}
		joined := chart.Curve{X: r.Places, Y: r.Values, Stroke: chart.Fine, Ink: rivalInk(n)}
		if !slices.Contains(line.Members, d.Sweep.Member) {
			joined.Tag = line.Values[0]
			others = append(others, joined)
			continue
		}
		joined.Ink, joined.Err = theme.Data, r.Errors
		marks := chart.Curve{X: r.Places, Y: r.Values, Trusted: r.Trusted, Stroke: chart.Points, Ink: theme.Data}
		own = []chart.Curve{marks, joined}
	}
	return append(own, others...)
}

func (d Data) cutTime() float64 {
	if row, atCursor := d.Cursor(); atCursor {
		return d.Times[row]
	}
	return d.Times[words.NearestRow(d.Times, d.Sweep.LastSharedTime(d.Observable))]
}

func plotCut(d Data) chart.Plot {
	plot := d.plotAcross(d.Describe(d.Observable).Symbol)
	if len(d.Times) == 0 {
		plot.Message = waitingForSamples
		return plot
	}

	t := d.cutTime()
	plot.Note = "at t = " + words.Time(t)
	if lacking := d.Sweep.LackingRow(d.Observable, t); lacking > 0 {
		plot.Note = "t = " + words.Time(t) + ": " + strconv.Itoa(lacking) + " lack it"
	}
	plot.Curves = d.curvesAcross(func(line sweep.Line) sweep.Readings {
		return d.Sweep.Cut(line, d.Observable, t).OnlyTrusted()
	})
	if len(plot.Curves) == 0 {
		plot.Message = "no point is trusted at this time"
	}
	takeSizes(&plot)
	fitY(&plot, valuesInView(&plot)...)
	return plot
}

func plotBreakdowns(d Data) chart.Plot {
	plot := d.plotAcross("t_b")
	plot.Curves = d.curvesAcross(d.Sweep.Breakdowns)
	if reach := d.Sweep.Reaches(d.Sweep.line(), d.Observable); len(reach.Places) > 0 {
		trusted := chart.Curve{
			Label:  "trusted",
			X:      reach.Places,
			Y:      reach.Values,
			Stroke: chart.Fine,
			Ink:    theme.Warning,
		}
		plot.Curves = append(plot.Curves, trusted)
	} else {
		plot.Message = waitingForSamples
	}
	if d.Sweep.hasUnequalSamples() {
		plot.Note = "samples differ"
	}
	fitY(&plot, append(valuesInView(&plot), 0)...)
	return plot
}

// hasUnequalSamples reports whether some points are ahead, which puts their breakdown later.
func (s *Sweep) hasUnequalSamples() bool {
	const noticeable = 1.5
	least, most := math.Inf(1), 0.0
	for _, i := range s.Sampled() {
		samples := float64(s.Members[i].Samples())
		least, most = min(least, samples), max(most, samples)
	}
	return most > noticeable*least
}

func plotSweepMap(d Data) chart.Plot {
	s := d.Sweep
	plot := d.timePlot(d.Describe(d.Observable).Symbol + " by " + words.Clean(s.across.Name))
	plot.Y.Log = false
	plot.Markers = nil
	grid := s.Grid(s.line(), d.Observable)
	if len(grid.Places) == 0 {
		plot.Message = waitingForSamples
		return plot
	}

	plot.Message = ""
	plot.Map = &chart.Map{
		X:              grid.Times,
		Y:              grid.Places,
		Values:         grid.Values,
		Scale:          spatial.ScaleOf(grid.Values, grid.Errors),
		Chosen:         s.place(),
		HatchesUnknown: true,
	}
	edges := spatial.Edges(grid.Places)
	plot.Y = chart.Axis{Min: edges[0], Max: edges[len(edges)-1], Whole: s.across.Name == "point"}
	return plot
}
