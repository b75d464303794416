package plan

import (
	"fmt"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/upgrade/oneguide"
	"weiss/engine/quench"
)

// Differences lists the resolved settings, other than the seed, that change what the sums mean.
func Differences(here, there quench.Settings) []quench.Difference {
	found := slices.DeleteFunc(here.Differences(there), func(d quench.Difference) bool {
		return slices.Contains([]string{"about", "samples", "seed", "paper"}, d.Key)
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

// Adopt fills in what wanted leaves open and was chosen for a saved run: its Weiss field, unless that is
// one that auto never takes, its gauge, and the settings that its layout lists as chosen.
func Adopt(wanted, saved quench.Settings, chosen []string) quench.Settings {
	if wanted.Weiss == quench.WeissAuto && !asksForResolved(wanted) {
		switch saved.Weiss {
		case quench.WeissResolved, quench.WeissPaired:
			wanted.Weiss = saved.Weiss
		case quench.WeissGuided:
			wanted.Weiss, wanted.Estimator = saved.Weiss, saved.Estimator
		}
	}
	if wanted.Weiss == quench.WeissPaired && len(wanted.Gauge) == 0 {
		wanted.Gauge = saved.Gauge
	}
	// What was chosen for another quench or method would only obscure that difference.
	if slices.ContainsFunc(Differences(wanted, saved), func(d quench.Difference) bool {
		return IsOfQuench(d) && (d.Key != "every" || wanted.Dt == 0)
	}) || wanted.Method != saved.Method {
		return wanted
	}
	for _, key := range leftOpen(wanted) {
		if slices.Contains(chosen, key) {
			_ = wanted.Set(key, saved.Get(key)) // which is valid, or is refused where the sums are read
		}
	}
	return wanted
}

// leftOpen lists the settings that are left to heuristics, which later versions may change.
func leftOpen(s quench.Settings) (keys []string) {
	for key, open := range map[string]bool{
		"dt": s.Dt == 0, "estimator": s.Estimator == "" || s.Estimator == quench.EstimatorAuto, "block": s.Block == 0, "batches": s.Batches == 0,
	} {
		if open {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	return keys
}

// IsOfQuench reports whether a difference is in what is computed, and not just in how.
func IsOfQuench(d quench.Difference) bool {
	return !slices.Contains([]string{"weiss", "gauge", "method", "dt", "delay", "scheme", "noise", "estimator", "block", "batches"}, d.Key)
}

// CheckMergeable refuses to mix sums of λ from one guide with those over all saddle points.
func CheckMergeable(a, b sums.Layout) error {
	hasOneGuide := func(layout sums.Layout) bool {
		return slices.ContainsFunc(layout.Parts, func(p sums.Part) bool { return p.Method == oneguide.Name })
	}
	if hasOneGuide(a) == hasOneGuide(b) {
		return nil
	}
	return &quench.Error{Key: "observe", Value: model.Loschmidt, Problem: "an earlier weiss began one of the runs, " +
		"and sampled one saddle point where there may be several. Its sums do not mix with new ones; run it again in a new file"}
}
