package plan

import (
	"cmp"
	"fmt"
	"slices"

	"weiss/engine/quench"
)

// Differences lists the resolved settings, other than the seed, that change what the sums mean.
func Differences(here, there quench.Settings) []quench.Difference {
	ignored := []string{"about", "samples", "seed", "paper"}
	if here.IsAverage() && there.IsAverage() { // whose chunks say which draws they hold
		ignored = append(ignored, "realization", "realizations")
	}
	found := slices.DeleteFunc(here.Differences(there), func(d quench.Difference) bool {
		return slices.Contains(ignored, d.Key)
	})
	if len(found) == 1 && found[0].Key == "method" { // it only sets defaults
		return nil
	}
	return found
}

// DifferenceError names the differences from some other run, and is nil if there are none.
func DifferenceError(found []quench.Difference, other string) error {
	if len(found) == 0 {
		return nil
	}
	problem := fmt.Sprintf("differs from %s, which has %s = %.60s", other, found[0].Key, found[0].There)
	for _, d := range found[1:] {
		problem += fmt.Sprintf("; %s is %.60s here and %.60s there", d.Key, d.Here, d.There)
	}
	return &quench.Error{Key: found[0].Key, Value: found[0].Here, Problem: problem}
}

// IsOfQuench reports whether a difference is in what is computed, and not just in how.
func IsOfQuench(d quench.Difference) bool {
	return !slices.Contains(quench.SamplingKeys(), d.Key) || d.Key == "check-step" // which adds columns
}

// Adopt fills in what wanted leaves open and was chosen for a saved run: its Weiss field, unless that is
// one that auto never takes, its gauge and tiles, and the settings that its layout lists as chosen.
func Adopt(wanted, saved quench.Settings, chosen []string) quench.Settings {
	savedField := fields[saved.Weiss]
	if wanted.Weiss == quench.WeissAuto && !asksForResolved(wanted) && slices.Contains(autoFields, savedField) {
		wanted.Weiss = saved.Weiss
		if savedField.abilities().estimatorPicksParts {
			wanted.Estimator = saved.Estimator
		}
	}
	if f := fields[wanted.Weiss]; f != nil && f.abilities().takesGauge && len(wanted.Gauge) == 0 {
		wanted.Gauge = saved.Gauge
		wanted.Tile = cmp.Or(wanted.Tile, saved.Tile)
	}

	// What was chosen for another quench or method would only obscure that difference.
	isOtherQuench := slices.ContainsFunc(Differences(wanted, saved), func(d quench.Difference) bool {
		mayBeRounding := d.Key == "every" && wanted.Dt != 0
		return IsOfQuench(d) && !mayBeRounding
	})
	if isOtherQuench || wanted.Method != saved.Method {
		return wanted
	}
	for _, key := range leftOpen(wanted) {
		if slices.Contains(chosen, key) {
			_ = wanted.Set(key, saved.Get(key)) // which is valid, or is refused where the sums are read
		}
	}
	return wanted
}

// leftOpen lists, in sorted order, the settings that are left to heuristics, which later versions may change.
func leftOpen(s quench.Settings) (keys []string) {
	if s.Batches == 0 {
		keys = append(keys, "batches")
	}
	if s.Block == 0 {
		keys = append(keys, "block")
	}
	if s.Dt == 0 {
		keys = append(keys, "dt")
	}
	if s.Estimator == "" || s.Estimator == quench.EstimatorAuto {
		keys = append(keys, "estimator")
	}
	return keys
}
