package runfile

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"weiss/engine"
	"weiss/engine/exact"
)

// The release trusted the last row of each of these, and it is wrong.
var wrongSamples = map[string]engine.Cause{
	"pulse-skipped":  engine.OldSteps,
	"pulse-doubled":  engine.OldSteps,
	"pulse-on-steps": engine.OldSteps,
	"long-step":      engine.StepBias,
}

func TestWrongRowsOfTheReleaseAreNeverTrusted(t *testing.T) {
	for name, cause := range wrongSamples {
		t.Run(name, func(t *testing.T) {
			state := readSample(t, name)
			opened := snapshotOf(t, state)
			readRecorded(t, name).wantTable(t, opened, printedDigits)
			right, err := exact.Solve(t.Context(), state.Settings, func(float64) {})
			must(t, err)
			if got := opened.Observables[0]; math.Abs(got.Value[2]-right.Values[0][2]) < 4*got.Err[2]+2e-3 {
				t.Fatalf("the sample is not wrong: %g ± %g, for %g", got.Value[2], got.Err[2], right.Values[0][2])
			}

			settings := state.Settings
			settings.Samples *= 3
			continued := runInto(t, copyOfSample(t, name), settings, engine.Shard{})
			settings.Seed = 5
			fresh := runInto(t, filepath.Join(t.TempDir(), "run"), settings, engine.Shard{})
			merged, err := engine.Merge(fresh, state)
			must(t, err)
			states := map[string]*engine.State{"opened": state, "continued": continued, "merged": savedAgain(t, merged)}
			for how, s := range states {
				snapshot := snapshotOf(t, s)
				told := strings.Contains(strings.Join(snapshot.Warnings, " "), "Start the run again")
				for _, series := range allSeries(snapshot) {
					endsRightly := series.TrustEnd.Cause == cause && series.TrustEnd.Time == 1
					if series.Trusted[2] || !endsRightly || told != (cause == engine.OldSteps) {
						t.Errorf("%s, %s is trusted %v and ends with %+v; %q",
							how, series.Name, series.Trusted, series.TrustEnd, snapshot.Warnings)
					}
				}
				if cause == engine.OldSteps && snapshot.IgnoringStep().Norm.Trusted[2] {
					t.Errorf("%s, it is trusted where the step's bias is set aside", how)
				}
			}
			if again := snapshotOf(t, fresh); cause == engine.OldSteps && again.Norm.TrustEnd.Cause == cause {
				t.Errorf("a new run ends with %+v", again.Norm.TrustEnd)
			}
		})
	}
}

func TestRampsOfTheReleaseKeepTheirTrust(t *testing.T) {
	ramps := []string{"ramp-state", "ramp-blocks", "two-seeds"}
	forEachSample(t, ramps, func(t *testing.T, _ string, state *engine.State) {
		if s := snapshotOf(t, state); !s.Forecast.Reached || len(s.Warnings) > 0 {
			t.Errorf("%+v, %q", s.Norm.TrustEnd, s.Warnings)
		}
	})
}
