package status

import (
	"math"
	"strconv"
	"strings"

	"charm.land/lipgloss/v2"

	"weiss/engine"
	"weiss/tui/internal/dashboard/pane"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/report/words"
)

// comparison is the standings of a race, or what the last change did, or empty.
func (v View) comparison() string {
	if v.Session == nil {
		return ""
	}
	if v.Racing {
		return v.standings()
	}
	now, last := v.Session.Current, v.lastRun()
	if last == nil {
		return ""
	}
	var parts []string
	if ratio := speed(now) / speed(last); ratio > 0 && !math.IsInf(ratio, 0) {
		parts = append(parts, speedText(ratio))
	}
	at := v.quotedBiasTime()
	if before, after := v.BiasAt(last.Snapshot, at), v.BiasAt(now.Snapshot, at); before != "?" && after != "?" {
		parts = append(parts, "bias "+before+" → "+after)
	}
	if _, times := v.atEqualSamples(last.Snapshot, now.Snapshot); times != nil {
		parts = append(parts, v.ReachName()+" "+times[0]+" → "+times[1])
	}
	if ratio, known := v.errorAtEqualCost(last, now); known {
		parts = append(parts, words.Rounded(ratio, 2)+"× the error bar at equal cost")
	}
	start := "vs #" + strconv.Itoa(last.Number) + change(last, now) + ": "
	if len(parts) == 0 {
		parts = []string{"sampling"}
	}
	for len(parts) > 1 && lipgloss.Width(v.Look.Spell(start+strings.Join(parts, ", "))) > v.Width-len(indent) {
		parts = parts[:len(parts)-1]
	}
	return start + strings.Join(parts, ", ")
}

// lastRun is the one that the run on screen is compared with, or nil.
func (v View) lastRun() *session.Run {
	if v.Session == nil || v.Racing || len(v.Session.Earlier) == 0 || v.Session.Earlier[0].Name != v.Session.Current.Name {
		return nil
	}
	return v.Session.Earlier[0]
}

// quotedBiasTime is the same for the verdict and the comparison, so that they give one figure.
func (v View) quotedBiasTime() float64 {
	if last := v.lastRun(); last != nil {
		return v.BiasTime(v.Snapshot, last.Snapshot)
	}
	return v.BiasTime(v.Snapshot)
}

// change names the value that the last run had, if one setting was changed.
func change(last, now *session.Run) string {
	const longest = 16
	for _, d := range last.Settings.Differences(now.Settings) {
		if value := last.Snapshot.Settings.Get(d.Key); d.Key != "samples" && value != "" && len(value) <= longest && value != now.Snapshot.Settings.Get(d.Key) {
			return " (" + strings.Replace(d.Key, "dt", "step", 1) + " " + words.Clean(value) + ")"
		}
	}
	return ""
}

// speed is in samples per second of one core.
func speed(r *session.Run) float64 {
	progress := r.Progress()
	return float64(progress.Samples) / progress.CPU.Seconds()
}

func speedText(ratio float64) string {
	const noticeable = 1.1
	switch {
	case ratio > noticeable:
		return words.Rounded(ratio, 2) + "× faster"
	case ratio < 1/noticeable:
		return words.Rounded(1/ratio, 2) + "× slower"
	}
	return "as fast"
}

// errorAtEqualCost compares error × √CPU, which more samples do not change.
func (v View) errorAtEqualCost(last, now *session.Run) (ratio float64, known bool) {
	at := v.ErrorTime([]*session.Run{now, last})
	scaled := func(run *engine.Snapshot) float64 {
		series, observed := pane.SeriesOf(run.IgnoringStep(), v.Observable)
		if row := pane.NearestRow(run.Times, at); observed && series.Trusted[row] {
			return series.SamplingErr[row] * math.Sqrt(run.Progress.CPU.Seconds())
		}
		return math.NaN()
	}
	ratio = scaled(now.Snapshot) / scaled(last.Snapshot)
	return ratio, ratio > 0 && !math.IsInf(ratio, 0)
}

func (v View) standings() string {
	runs := []*engine.Snapshot{v.Snapshot}
	for _, other := range v.Others {
		runs = append(runs, other.Snapshot)
	}
	samples, times := v.atEqualSamples(runs...)
	if times == nil {
		return "The Weiss fields are racing."
	}
	for i, run := range runs {
		times[i] = string(run.Settings.Weiss) + " " + times[i]
	}
	return v.ReachName() + " at " + words.Count(float64(samples)) + " each: " + strings.Join(times, ", ") + "."
}

// atEqualSamples returns the most samples that all the runs have, and their breakdown times there.
// More samples put the breakdown later, so only these say which run is the better. A run whose
// smallest subset has more than that gives that subset's time, with its samples.
func (v View) atEqualSamples(runs ...*engine.Snapshot) (samples int64, times []string) {
	samples = math.MaxInt64
	for _, run := range runs {
		points := v.ReachOf(run).Points
		if _, observed := pane.SeriesOf(run, v.Observable); len(points) == 0 || !observed {
			return 0, nil
		}
		samples = min(samples, points[len(points)-1].Samples)
	}
	for _, run := range runs {
		times = append(times, breakdownAt(v.ReachOf(run), samples))
	}
	return samples, times
}

func breakdownAt(forecast engine.Forecast, samples int64) string {
	if t, ok := forecast.BreakdownAt(samples); ok {
		return strconv.FormatFloat(t, 'f', 2, 64)
	}
	nearest := forecast.Points[0]
	for _, point := range forecast.Points {
		if point.Samples <= samples {
			nearest = point
		}
	}
	text := strconv.FormatFloat(nearest.Time, 'f', 2, 64)
	if nearest.Censored || nearest.Samples <= samples {
		text = ">" + words.Rounded(nearest.Time, 2)
	}
	if nearest.Samples > samples {
		text += " (at " + words.RoughCount(float64(nearest.Samples)) + ")"
	}
	return text
}
