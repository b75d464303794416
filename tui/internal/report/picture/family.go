package picture

import (
	"cmp"
	"fmt"
	"image/color"
	"io"
	"slices"
	"strconv"
	"strings"

	"weiss/engine/quench"
	"weiss/tui/internal/jobs/sweep"
	"weiss/tui/internal/report/spatial"
	"weiss/tui/internal/report/words"
)

// Family is the image of a sweep, or of any several runs. Its panels are those against time, and also mx@1.5 for an
// observable at one time against the setting, mx@map for a map of the two, and reach for t_b against the setting.
type Family struct {
	*sweep.Family // some of whose members have results
	Choices

	across sweep.Across
	first  Run // lends its names and its axes
}

const (
	mapSuffix = "map"
	// mostCurves is how many a panel tells apart. A larger family shows one of its lines, thinned if need be.
	mostCurves = 12
)

// Draw writes the image.
func (f Family) Draw(w io.Writer, format Format) error {
	f.across = f.Across()
	f.first = Run{Snapshot: f.Members[f.Sampled()[0]].Snapshot, Choices: f.Choices}
	if err := f.first.checkTimeRange(); err != nil {
		return err
	}
	names := f.Panels
	if len(names) == 0 {
		names = f.usualPanels()
	}
	for _, name := range names {
		if problem := f.panelProblem(name); problem != "" {
			return &quench.Error{Key: "panels", Value: name, Problem: problem}
		}
	}
	text := Sheet{Title: f.title(), Hamiltonian: f.first.Hamiltonian, Caption: f.caption()}
	return f.compose(text, names, f.panel).Write(w, format)
}

func (f Family) usualPanels() []string {
	const mostShown, fewestOnAxis = 3, 3
	var observables []string
	for _, series := range f.first.Observables[:min(len(f.first.Observables), mostShown)] {
		observables = append(observables, series.Name)
	}
	if len(f.shownLine().Members) < fewestOnAxis {
		return append(observables, normPanel)
	}

	var names []string
	for _, name := range observables {
		names = append(names, name, name+"@")
	}
	return append(names, observables[0]+"@"+mapSuffix, reachPanel)
}

func (f Family) panelProblem(name string) string {
	observable, when, hasWhen := strings.Cut(name, "@")
	isObserved := slices.ContainsFunc(f.Members, func(m sweep.Member) bool {
		_, found := m.Series(observable)
		return found
	})
	switch t, err := strconv.ParseFloat(when, 64); {
	case !hasWhen && slices.Contains([]string{normPanel, variancePanel, reachPanel}, name):
	case !isObserved:
		const forms = "must be one column of the runs, as in %[1]s, %[1]s@1 or %[1]s@map, or norm, variance or reach"
		return fmt.Sprintf(forms, f.first.Observables[0].Name)
	case when == "" || when == mapSuffix:
	case err != nil || !(t >= 0 && t <= f.first.Settings.TMax):
		return fmt.Sprintf("needs a time from 0 to %g after its @, or map", f.first.Settings.TMax)
	}
	return ""
}

// title leaves out what differs between the runs.
func (f Family) title() string {
	varied := "Against " + strings.Join(f.Keys, " and ")
	parts := strings.Split(Describe(f.first.Settings), ", ")
	for _, i := range f.Sampled() {
		own := strings.Split(Describe(f.Members[i].Snapshot.Settings), ", ")
		parts = slices.DeleteFunc(parts, func(part string) bool { return !slices.Contains(own, part) })
	}
	return strings.TrimSuffix(varied+": "+strings.Join(parts, ", "), ": ")
}

func (f Family) caption() []string {
	var samples []int64
	for _, i := range f.Sampled() {
		samples = append(samples, f.Members[i].Samples())
	}
	each := slices.Compact(
		[]string{words.Count(float64(slices.Min(samples))), words.Count(float64(slices.Max(samples)))},
	)

	var lines []string
	if f.first.Draws > 0 {
		lines = append(lines, fmt.Sprintf("The first run is an average over %d draws of the disorder.", f.first.Draws))
	}
	isOfAnother := func(i int) bool { return f.Members[i].Snapshot.Hamiltonian != f.first.Hamiltonian }
	if slices.ContainsFunc(f.Sampled(), isOfAnother) {
		label := sweep.Label(f.Keys, f.Members[f.Sampled()[0]].Values)
		lines = slices.Insert(lines, 0, "That is the Hamiltonian at "+label+".")
	}
	return append(lines,
		fmt.Sprintf("%d runs of %s trajectories. Bands and bars are one standard error. Curves end with their trust.",
			len(samples), strings.Join(each, " to ")))
}

// shownLine is the last with any results: of several lattices, the largest.
func (f Family) shownLine() sweep.Line {
	sampled := f.Sampled()
	return f.across.LineOf(sampled[len(sampled)-1])
}

func (f Family) panel(name string) (Panel, []string) {
	observable, when, hasWhen := strings.Cut(name, "@")
	switch {
	case name == reachPanel:
		return f.reachPanel()
	case !hasWhen:
		return f.curvesPanel(name)
	case when == mapSuffix:
		return f.mapPanel(observable)
	}

	t, err := strconv.ParseFloat(when, 64)
	if err != nil {
		t = *cmp.Or(f.Cursor, new(f.LastSharedTime(observable)))
	}
	return f.cutPanel(observable, f.NearestTime(t))
}

// curveMembers returns those that a panel against time has room for.
func (f Family) curveMembers() (members []int, about string) {
	if len(f.Sampled()) <= mostCurves && len(f.across.Lines) > 1 {
		return f.Sampled(), ""
	}
	line := slices.DeleteFunc(
		slices.Clone(f.shownLine().Members),
		func(i int) bool { return f.Members[i].Snapshot == nil },
	)
	count := min(len(line), mostCurves)
	for n := range count {
		members = append(members, line[n*(len(line)-1)/max(count-1, 1)])
	}
	if len(members) < len(f.Sampled()) {
		about = fmt.Sprintf("The curves are %d of the %d runs.", len(members), len(f.Sampled()))
	}
	return members, about
}

func (f Family) curvesPanel(name string) (Panel, []string) {
	panel := f.first.seriesAxes(name, Curve{})
	members, about := f.curveMembers()
	for n, i := range members {
		run := Run{Snapshot: f.Members[i].Snapshot, Choices: f.Choices}
		series, found := seriesNamed(run.Snapshot, name)
		if !found {
			continue
		}
		label := cmp.Or(asPlainText(words.Clean(f.Members[i].Name)), settingsLabel(f.Keys, f.Members[i].Values))
		curve := run.curveOf(series).onlyTrusted()
		if name != normPanel && name != variancePanel {
			curve = curve.brokenAtJumps(run.Settings)
		}
		curve.Label = label
		curve.Ink = inkAlong(n, len(members))
		curve.Style = []Style{Solid, LongDashed, DashDotted}[n%3]
		panel.Curves = append(panel.Curves, curve)
		panel.Ceiling = max(panel.Ceiling, run.seriesAxes(name, curve).Ceiling)
	}
	return panel, []string{about, f.first.formulaOf(name)}
}

// settingsLabel is as in "Γ = 0.5, lattice 4x4".
func settingsLabel(keys, values []string) string {
	parts := make([]string, len(keys))
	for i, key := range keys {
		parts[i] = cmp.Or(keyPrefixes[key], asPlainText(key)+" ") + asPlainText(words.Clean(values[i]))
	}
	return strings.Join(parts, ", ")
}

// inkAlong runs from dark violet through teal to amber, rising in lightness as the viridis scale does.
func inkAlong(n, count int) Ink {
	stops := []color.NRGBA{{R: 68, G: 1, B: 84}, {R: 49, G: 104, B: 142}, {R: 53, G: 163, B: 111}, {R: 224, G: 160}}
	place := float64(n*(len(stops)-1)) / float64(max(count-1, 1))
	from := min(int(place), len(stops)-2)
	stops[from].A, stops[from+1].A = opaque, opaque
	return Ink(blend(stops[from], stops[from+1], place-float64(from)))
}

func (f Family) acrossLabel() string {
	return strings.TrimSuffix(cmp.Or(keyPrefixes[f.across.Name], asPlainText(f.across.Name)), " = ")
}

// pointsKey says which run each number on the axis stands for, where the setting's values are no numbers.
func (f Family) pointsKey() string {
	if f.across.Name != "point" {
		return ""
	}
	line := f.shownLine()
	var parts []string
	for n, i := range line.Members {
		parts = append(parts, fmt.Sprintf("%g is %s", line.Places[n], f.Label(i)))
	}
	return "Point " + strings.Join(parts, "; ") + "."
}

// marked returns readings as markers, and a thin line through the trusted ones. The marker tells the lines apart.
func (f Family) marked(r sweep.Readings, line int) []Curve {
	inks := []Ink{Blue, Vermilion, Green, Purple, Orange, Black}
	markers := Curve{
		X:       r.Places,
		Y:       r.Values,
		Err:     r.Errors,
		Trusted: r.Trusted,
		Ink:     inks[line%len(inks)],
		Style:   []Style{Circles, Squares, Diamonds}[line%3],
	}
	joined := markers.onlyTrusted()
	joined.Err, joined.Style, joined.Thin = nil, Solid, true
	markers.Label = settingsLabel(f.across.Lines[line].Keys, f.across.Lines[line].Values)
	return []Curve{joined, markers}
}

func (f Family) cutPanel(observable string, t float64) (Panel, []string) {
	panel := Panel{
		Title:  "$t$ = " + words.Time(t),
		XLabel: f.acrossLabel(),
		YLabel: f.first.seriesAxes(observable, Curve{}).YLabel,
	}
	about := ""
	for n, line := range f.across.Lines {
		cut := f.Cut(line, observable, t)
		if slices.Contains(cut.Trusted, false) {
			about = "At one time, runs that are not trusted there are left out."
		}
		panel.Curves = append(panel.Curves, f.marked(cut.OnlyTrusted(), n)...)
	}
	if lacking := f.LackingRow(observable, t); lacking > 0 {
		about += fmt.Sprintf(" %d of the runs have no row at t = %s, and are left out there.", lacking, words.Time(t))
	}
	return panel, []string{strings.TrimSpace(about), f.pointsKey()}
}

func (f Family) reachPanel() (Panel, []string) {
	panel := Panel{XLabel: f.acrossLabel(), YLabel: "$t_b$", Holds: []float64{0}}
	about := ""
	for n, line := range f.across.Lines {
		times := f.Breakdowns(line)
		if slices.Contains(times.Trusted, false) {
			about = "A hollow marker is a lower bound on the breakdown time."
		}
		panel.Curves = append(panel.Curves, f.marked(times, n)...)
	}
	return panel, []string{about, f.pointsKey()}
}

func (f Family) mapPanel(observable string) (Panel, []string) {
	line := f.shownLine()
	grid := f.Grid(line, observable)
	if len(grid.Places) == 0 {
		return Panel{XLabel: "$t$"}, []string{"The runs of the map lack " + observable + "."}
	}
	m := &Map{
		Y: grid.Places,
		Colours: Colours{
			Scale: spatial.ScaleOf(grid.Values, grid.Errors),
			Label: f.first.seriesAxes(observable, Curve{}).YLabel,
		},
	}
	longest := f.first
	longest.Snapshot = new(*longest.Snapshot)
	longest.Times = grid.Times
	for _, values := range grid.Values {
		row := longest.inTime(Curve{X: grid.Times, Y: values})
		m.X = row.X
		m.Values = append(m.Values, row.Y)
	}
	if len(m.X) == 0 {
		return Panel{XLabel: "$t$"}, []string{"The runs of the map have no rows at these times."}
	}
	m.Span = Range{Min: m.X[0], Max: m.X[len(m.X)-1]}
	panel := Panel{Title: settingsLabel(line.Keys, line.Values), XLabel: "$t$", YLabel: f.acrossLabel(), Map: m}
	return panel, []string{"Grey cells of the map are not trusted, or past the end of their run.", f.pointsKey()}
}
