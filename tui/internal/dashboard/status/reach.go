package status

import (
	"math"
	"slices"
	"strings"

	"weiss/engine"
	"weiss/tui/internal/dashboard/pane"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/report/words"
)

const (
	// Runs are compared by the mean of so many parts of each, since one t_b scatters by more than most changes move it.
	comparedParts = 8
	// A difference must be so many of its errors. With eight parts, and a look at each new snapshot, three is too few.
	clearErrors = 4
)

// reach is a run's breakdown time at some number of samples.
type reach struct {
	time, err    float64
	isLowerBound bool
}

func (r reach) String() string {
	if r.isLowerBound {
		return ">" + words.Rounded(r.time, 2)
	}
	return words.Brief(r.time, r.err)
}

func (r reach) isClearlyBelow(other reach) bool {
	return !r.isLowerBound && other.time-r.time > clearErrors*math.Hypot(r.err, other.err)
}

// atEqualSamples returns the breakdown times of runs at one number of samples, or nil if there is none that they all
// have measured. More samples put the breakdown later, so only these say which run is the better.
func (v View) atEqualSamples(runs session.Runs) (samples int64, reaches []reach) {
	fewest, most := int64(0), int64(math.MaxInt64)
	for _, run := range runs {
		points := v.ReachOf(run.Snapshot.IgnoringStep()).Points
		if _, observed := pane.SeriesOf(run.Snapshot, v.Observable); len(points) == 0 || !observed {
			return 0, nil
		}
		fewest = max(fewest, points[0].Samples)
		most = min(most, points[len(points)-1].Samples)
	}
	if fewest > most {
		return 0, nil
	}

	samples = max(most/comparedParts, fewest)
	for _, run := range runs {
		points := v.ReachOf(run.Snapshot.IgnoringStep()).Points
		reaches = append(reaches, reachAt(points, samples, run.Snapshot.Settings.Every))
	}
	return samples, reaches
}

// reachAt interpolates in the logarithm of the samples. No time is known to much better than the spacing of the rows.
func reachAt(points []engine.ReachPoint, samples int64, every float64) reach {
	next := slices.IndexFunc(points, func(p engine.ReachPoint) bool { return p.Samples >= samples })
	above, below := points[next], points[max(next-1, 0)]
	part := 1.0
	if above.Samples > samples {
		logFromBelow := func(count int64) float64 { return math.Log(float64(count) / float64(below.Samples)) }
		part = logFromBelow(samples) / logFromBelow(above.Samples)
	}
	between := func(a, b float64) float64 { return a + part*(b-a) }

	err := between(below.Err, above.Err)
	if math.IsNaN(err) { // as the reach of λ has none
		err = every
	}
	return reach{
		time:         between(below.Time, above.Time),
		err:          math.Hypot(err, every/math.Sqrt(12)),
		isLowerBound: above.Censored,
	}
}

// changeOfReach gives both times only once their difference is clear of its noise, or is known to stay in it.
func (v View) changeOfReach(last, now *session.Run) string {
	name := v.ReachName()
	samples, both := v.atEqualSamples(session.Runs{last, now})
	hasEnded := now.Snapshot.Progress.Status.Ended()
	hasCaughtUp := hasEnded || now.Snapshot.Progress.Samples >= last.Snapshot.Progress.Samples
	switch {
	case now.Snapshot.Settings.IsAverage() || both == nil && hasEnded:
		return ""
	case both == nil:
	case both[0].isClearlyBelow(both[1]) || both[1].isClearlyBelow(both[0]):
		return name + " " + both[0].String() + " → " + both[1].String() + " at " + words.RoughCount(float64(samples))
	case hasCaughtUp:
		return "no clear change in " + name
	}
	return name + " too early to tell"
}

func (v View) standings(race session.Runs) string {
	samples, reaches := v.atEqualSamples(race)
	if reaches == nil {
		return "The Weiss fields are racing; it is too early to tell."
	}
	var parts []string
	for i, run := range race.Snapshots() {
		parts = append(parts, string(run.Settings.Weiss)+" "+reaches[i].String())
	}
	return v.ReachName() + " at " + words.RoughCount(float64(samples)) + " each: " + strings.Join(parts, ", ") + "."
}
