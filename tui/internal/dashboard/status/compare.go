package status

import (
	"math"
	"strconv"
	"strings"

	"charm.land/lipgloss/v2"

	"weiss/engine"
	"weiss/tui/internal/dashboard/pane"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/jobs/group"
	"weiss/tui/internal/report/words"
)

// comparison is the standings of a race, or what the last change did, or empty.
func (v View) comparison() string {
	if v.Session != nil && v.Racing {
		return v.standings(v.Session.Running())
	}
	last := v.lastRun()
	if last == nil {
		return ""
	}

	now := v.Session.Current
	effects := v.effectsOfChange(last, now)
	if len(effects) == 0 {
		effects = []string{"sampling"}
	}
	for {
		line := "vs #" + strconv.Itoa(last.Number) + changedSetting(last, now) + ": " + strings.Join(effects, ", ")
		if len(effects) == 1 || lipgloss.Width(v.Look.Spell(line)) <= v.Width-len(indent) {
			return line
		}
		effects = effects[:len(effects)-1]
	}
}

// lastRun is the one that the run on screen is compared with, or nil.
func (v View) lastRun() *session.Run {
	if v.Session == nil || v.Racing || len(v.Session.Earlier) == 0 {
		return nil
	}
	if last := v.Session.Earlier[0]; last.Name == v.Session.Current.Name {
		return last
	}
	return nil
}

// effectsOfChange lists those that are known so far. Where room is short, the last goes first.
func (v View) effectsOfChange(last, now *session.Run) []string {
	var effects []string
	if ratio := samplesPerCoreSecond(now) / samplesPerCoreSecond(last); isKnownRatio(ratio) {
		effects = append(effects, speedText(ratio))
	}

	biasTime := v.quotedBiasTime()
	biasBefore := v.BiasAt(last.Snapshot, biasTime)
	biasNow := v.BiasAt(now.Snapshot, biasTime)
	if biasBefore != "?" && biasNow != "?" {
		effects = append(effects, "bias "+biasBefore+" → "+biasNow)
	}

	if _, times := v.atEqualSamples(session.Runs{last, now}); times != nil {
		effects = append(effects, v.ReachName()+" "+times[0]+" → "+times[1])
	}

	errorTime := v.ErrorTime(session.Runs{now, last})
	ratio := v.errorAtUnitCost(now.Snapshot, errorTime) / v.errorAtUnitCost(last.Snapshot, errorTime)
	if isKnownRatio(ratio) {
		effects = append(effects, words.Rounded(ratio, 2)+"× the error bar at equal cost")
	}
	return effects
}

func isKnownRatio(ratio float64) bool { return ratio > 0 && !math.IsInf(ratio, 0) }

// quotedBiasTime is the same for the verdict and the comparison, so that they give one figure.
func (v View) quotedBiasTime() float64 {
	if last := v.lastRun(); last != nil {
		return v.BiasTime(v.Snapshot, last.Snapshot)
	}
	return v.BiasTime(v.Snapshot)
}

// changedSetting names the first setting that was changed, with the value that the last run used.
func changedSetting(last, now *session.Run) string {
	const longest = 16
	for _, d := range group.Compare(last.Settings, now.Settings, "samples") {
		used := last.Snapshot.Settings.Get(d.Key)
		if used != "" && len(used) <= longest && used != now.Snapshot.Settings.Get(d.Key) {
			return " (" + strings.Replace(d.Key, "dt", "step", 1) + " " + words.Clean(used) + ")"
		}
	}
	return ""
}

func samplesPerCoreSecond(r *session.Run) float64 {
	progress := r.Progress()
	return float64(progress.Samples) / progress.CPU.Seconds()
}

func speedText(ratio float64) string {
	const noticeable = 1.1 // a round allowance for the noise in timings
	switch {
	case ratio > noticeable:
		return words.Rounded(ratio, 2) + "× faster"
	case ratio < 1/noticeable:
		return words.Rounded(1/ratio, 2) + "× slower"
	}
	return "as fast"
}

// errorAtUnitCost is error × √CPU at time t, which more samples do not change. It is NaN if untrusted.
func (v View) errorAtUnitCost(run *engine.Snapshot, t float64) float64 {
	series, observed := pane.SeriesOf(run.IgnoringStep(), v.Observable)
	row := words.NearestRow(run.Times, t)
	if !observed || !series.Trusted[row] {
		return math.NaN()
	}
	return series.SamplingErr[row] * math.Sqrt(run.Progress.CPU.Seconds())
}

func (v View) standings(race session.Runs) string {
	samples, times := v.atEqualSamples(race)
	if times == nil {
		return "The Weiss fields are racing."
	}
	for i, run := range race.Snapshots() {
		times[i] = string(run.Settings.Weiss) + " " + times[i]
	}
	return v.ReachName() + " at " + words.Count(float64(samples)) + " each: " + strings.Join(times, ", ") + "."
}

// atEqualSamples returns the most samples that all the runs have, and their breakdown times there.
// More samples put the breakdown later, so only these say which run is the better.
func (v View) atEqualSamples(runs session.Runs) (samples int64, times []string) {
	samples = math.MaxInt64
	for _, run := range runs {
		points := v.ReachOf(run.Snapshot).Points
		if _, observed := pane.SeriesOf(run.Snapshot, v.Observable); len(points) == 0 || !observed {
			return 0, nil
		}
		samples = min(samples, points[len(points)-1].Samples)
	}
	for _, run := range runs {
		times = append(times, breakdownAt(v.ReachOf(run.Snapshot), samples))
	}
	return samples, times
}

// breakdownAt gives the breakdown time at so many samples, or else a lower bound. A run whose smallest
// subset has more samples than that gives that subset's time, with its samples.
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
