package runfile

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"weiss/engine"
	"weiss/engine/exact"
)

// oneGuideSamples hold sums of λ from one guide on each route.
var oneGuideSamples = []string{"v2/guided", "v2/guided-large", "v2/auto-loschmidt", "v2/auto-cat", "v2/two-seeds"}

func TestOneGuideKeepsItsValuesAndLosesTrustWhereItIsWrong(t *testing.T) {
	const name = "v2/one-saddle"
	state := readSample(t, name)
	right, err := exact.Solve(t.Context(), state.Settings, nil)
	must(t, err)
	settings := state.Settings
	settings.Samples = 6000
	opened := snapshotOf(t, state)
	continued := snapshotOf(t, runInto(t, copyOfSample(t, name), settings, engine.Shard{}))
	readRecorded(t, name).wantTable(t, opened, printedDigits)
	readRecorded(t, name+"-continued").wantTable(t, continued, singlePrecision)

	for _, snapshot := range []*engine.Snapshot{opened, continued} {
		rate := snapshot.Observables[0]
		for row, value := range rate.Value {
			isRight := math.Abs(value-right.Values[0][row]) <= 4*rate.Err[row]+1e-12
			if rate.Trusted[row] != isRight || isRight != (row < 8) {
				t.Errorf("row %d is %g ± %g, for %g; trusted is %t",
					row, value, rate.Err[row], right.Values[0][row], rate.Trusted[row])
			}
		}
		told := strings.Contains(strings.Join(snapshot.Warnings, " "), "start the run again")
		if rate.TrustEnd.Cause != engine.Saddles || !told {
			t.Errorf("%+v, %q", rate.TrustEnd, snapshot.Warnings)
		}
	}
}

func TestOneGuideKeepsItsTrustWhereItIsAlone(t *testing.T) {
	forEachSample(t, oneGuideSamples, func(t *testing.T, _ string, state *engine.State) {
		if warnings := snapshotOf(t, state).Warnings; len(warnings) > 0 {
			t.Errorf("%q", warnings)
		}
	})
}

func TestOneGuideNeverMixesWithNewSums(t *testing.T) {
	forEachSample(t, oneGuideSamples, func(t *testing.T, _ string, state *engine.State) {
		settings := state.Settings
		settings.Seed, settings.Samples = 77, 64
		fresh := runInto(t, filepath.Join(t.TempDir(), "run"), settings, engine.Shard{})
		for _, parts := range [][]*engine.State{{state, fresh}, {fresh, state}} {
			if _, err := engine.Merge(parts...); err == nil || !strings.Contains(err.Error(), "one saddle point") {
				t.Errorf("merging gives %v", err)
			}
		}
	})
}

func withoutOneGuide(names []string) []string {
	hasOneGuide := func(name string) bool { return slices.Contains(oneGuideSamples, name) }
	return slices.DeleteFunc(slices.Clone(names), hasOneGuide)
}
