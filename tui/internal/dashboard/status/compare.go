package status

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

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
		effects = []string{"too early to tell"}
	}
	return "vs #" + strconv.Itoa(last.Number) + changedSetting(last, now) + ": " + strings.Join(effects, "; ")
}

// lastRun is the one that the run on screen is compared with, or nil.
func (v View) lastRun() *session.Run {
	if v.Session == nil || v.Racing || len(v.Session.Earlier) == 0 || v.isAboutToRestart() {
		return nil
	}
	if last := v.Session.Earlier[0]; last.Name == v.Session.Current.Name {
		return last
	}
	return nil
}

// effectsOfChange lists those that are known so far.
func (v View) effectsOfChange(last, now *session.Run) []string {
	effects := []string{v.changeOfReach(last, now), v.changeOfBias(last, now)}
	if isTimed(last) && isTimed(now) {
		effects = append(
			effects,
			speedText(samplesPerCoreSecond(now)/samplesPerCoreSecond(last)),
			v.changeOfError(last, now),
		)
	}
	return slices.DeleteFunc(effects, func(effect string) bool { return effect == "" })
}

// isTimed reports whether a run's speed is more than that of its start.
func isTimed(r *session.Run) bool {
	const enough = 400 * time.Millisecond
	p := r.Snapshot.Progress
	return p.Samples > 0 && p.CPU > 0 && (p.CPU >= enough || p.Status == engine.Complete)
}

// changeOfBias says nothing unless a bias is seen: a change in a bound is no change in the bias.
func (v View) changeOfBias(last, now *session.Run) string {
	at := v.BiasTime(now.Snapshot, last.Snapshot)
	before, after := v.BiasAt(last.Snapshot, at), v.BiasAt(now.Snapshot, at)
	isBound := func(text string) bool { return strings.HasPrefix(text, "<") }
	if before == pane.UnknownBias || after == pane.UnknownBias || isBound(before) && isBound(after) {
		return ""
	}
	return "bias at t = " + words.Time(at) + ": " + before + " → " + after
}

// changeOfError compares halfway to the end of trust, since error bars near it are themselves noisy.
func (v View) changeOfError(last, now *session.Run) string {
	const clearFactor = 1.7 // three times the scatter in a ratio of two errors from 32 batches each
	at := v.ErrorTime(session.Runs{now, last})
	if _, atCursor := v.Cursor(); !atCursor {
		at /= 2
	}
	ratio := v.errorAtUnitCost(now.Snapshot, at) / v.errorAtUnitCost(last.Snapshot, at)
	if !isKnownRatio(ratio) || max(ratio, 1/ratio) < clearFactor {
		return ""
	}
	return words.Rounded(ratio, 2) + "× the error at equal cost"
}

func isKnownRatio(ratio float64) bool { return ratio > 0 && !math.IsInf(ratio, 0) }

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
	const noticeable = 1.25 // a round allowance for the noise in timings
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
