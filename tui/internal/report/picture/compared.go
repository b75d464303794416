package picture

import (
	"cmp"
	"slices"
	"strings"

	"weiss/engine"
	"weiss/tui/internal/jobs/sweep"
	"weiss/tui/internal/report/words"
)

// MostCompared is the number of other runs that an image can tell apart.
const MostCompared = len(comparedLooks)

var comparedLooks = [...]struct {
	ink          Ink
	line, marker Style
}{
	{ink: Orange, line: DashDotted, marker: Diamonds},
	{ink: Purple, line: Dotted, marker: Squares},
	{ink: Green, line: LongDashed, marker: Diamonds},
	{ink: Vermilion, line: Solid, marker: Squares},
}

// comparedCurves draws the other runs as far as they are trusted: their noise would only hide this one.
func (r Run) comparedCurves(name string) []Curve {
	var curves []Curve
	for i, other := range r.Compared {
		series, found := seriesNamed(other, name)
		if !found {
			continue
		}
		curve := r.inTime(Run{Snapshot: other}.curveOf(series)).onlyTrusted()
		curve.Label = r.describeAmongCompared(other)
		curve.Ink = comparedLooks[i].ink
		curve.Style = comparedLooks[i].line
		curve.Aside = series.Err == nil // as var(γ), which may be many times this run's
		curves = append(curves, curve)
	}
	return curves
}

func (r Run) ownLabel() string {
	if len(r.Compared) == 0 {
		return "mean ± one standard error"
	}
	return r.describeAmongCompared(r.Snapshot) + ", ± one standard error"
}

// keyPrefixes holds what stands before a setting's value in a legend, where that is not its key.
var keyPrefixes = map[string]string{"dt": "Δ = ", "delay": "$δ$ = ", "gamma": "Γ = ", "weiss": "Weiss field "}

// describeAmongCompared gives a run's values of the first settings in which the runs differ.
func (r Run) describeAmongCompared(s *engine.Snapshot) string {
	const mostKeys, longestValue = 3, 16 // keep the label within a line
	var parts []string
	for _, key := range sweep.KeysByWeight() {
		value := s.Settings.Get(key)
		isNamed := value != "" && len(value) <= longestValue && key != "samples" && key != "block"
		if !isNamed || !r.differIn(key) || r.followsFromOthers(key, value) {
			continue
		}
		parts = append(parts, cmp.Or(keyPrefixes[key], key+" ")+value)
	}
	if len(parts) == 0 {
		return words.Count(float64(s.Progress.Samples)) + " trajectories"
	}
	return strings.Join(parts[:min(len(parts), mostKeys)], ", ")
}

// differIn reports whether any compared run has another value of a setting than this one.
func (r Run) differIn(key string) bool {
	own := r.Settings.Get(key)
	return slices.ContainsFunc(r.Compared, func(other *engine.Snapshot) bool { return other.Settings.Get(key) != own })
}

// followsFromOthers reports whether a setting differs between the runs only as their Weiss fields or quenches do.
func (r Run) followsFromOthers(key, value string) bool {
	isOtherQuench := func(other *engine.Snapshot) bool { return other.Hamiltonian != r.Hamiltonian }
	isChosen := key == "gauge" || key == "tile" || key == "estimator" || key == "delay" && value == "0"
	return isChosen && (r.differIn("weiss") || slices.ContainsFunc(r.Compared, isOtherQuench))
}
