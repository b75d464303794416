package runfile

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"weiss/engine"
	"weiss/engine/quench"
)

// These tests make files as a version with other heuristics would have.

func parse(t *testing.T, text string) quench.Settings {
	t.Helper()
	s, err := quench.Parse("test", []byte(text))
	must(t, err)
	return s
}

func runNew(t *testing.T, text string) *engine.State {
	t.Helper()
	return runInto(t, filepath.Join(t.TempDir(), "run"), parse(t, text), engine.Shard{})
}

func continued(t *testing.T, state *engine.State, settings quench.Settings) *engine.Snapshot {
	t.Helper()
	settings.Samples = 3 * state.Progress().Samples
	run, err := engine.Start(t.Context(), settings, engine.Options{Resume: savedAgain(t, state)})
	must(t, err)
	last, err := run.Wait()
	must(t, err)
	return last
}

const ring = "lattice = 4\ngamma = 0.7\ninitial = \"plus\"\nweiss = \"resolved\"\n" +
	"t-max = 0.6\nevery = 0.3\nsamples = 2000\n"

func TestACommandContinuesItsFileWithOtherDefaults(t *testing.T) {
	const others = "dt = 0.03\nestimator = \"blocks\"\nblock = 32\nbatches = 40\n"
	state, command := runNew(t, ring+others), parse(t, ring)
	if state.Continues(command, engine.Shard{}) == nil {
		t.Error("settings that were given pass for defaults")
	}
	const chosen = `"chosen":["batches","block","dt","estimator"]`
	if layout := runNew(t, ring).Layout; !strings.Contains(layout, chosen) {
		t.Fatalf("the layout is %s", layout)
	}
	state.Layout = "{" + chosen + "," + state.Layout[1:]
	after := continued(t, state, command)
	wantRefined(t, snapshotOf(t, state), after)
	if after.Settings.Dt != 0.03 || after.Settings.Block != 32 {
		t.Errorf("it went on with\n%s", after.Settings.TOML())
	}
	for _, other := range []string{"dt = 0.05", `method = "paper"`} {
		if state.Continues(parse(t, ring+other), engine.Shard{}) == nil {
			t.Errorf("%s passes for the same run", other)
		}
	}
	// The saved step would round these rows to the saved ones.
	command.Every = 0.29
	if state.Continues(command, engine.Shard{}) == nil {
		t.Error("other rows pass for the same run")
	}
}

// A bond that is all but nothing hides the ring's symmetries from the search.
func TestAFileOpensWhateverSymmetriesAreFoundLater(t *testing.T) {
	const hidden = `bond = [{sites = [0, 1], axes = "zz", j = 1e-9}]`
	for _, estimator := range []string{"blocks", "state"} {
		quench := ring + "dt = 0.05\nobserve = [\"corr_zz\", \"mx\"]\nestimator = \"" + estimator + "\"\n"
		symmetric, plain := runNew(t, quench), runNew(t, quench+hidden)
		if symmetric.Layout == plain.Layout {
			t.Fatal("both runs keep the same sums")
		}
		for _, states := range [][2]*engine.State{{symmetric, plain}, {plain, symmetric}} {
			state := *states[0]
			state.Settings = states[1].Settings
			want, got := snapshotOf(t, states[0]), snapshotOf(t, &state)
			for i, series := range got.Observables {
				if miss := series.Value[2] - want.Observables[i].Value[2]; !(math.Abs(miss) <= series.Err[2]) {
					t.Errorf("%s: %s moved by %g, with an error of %g", estimator, series.Name, miss, series.Err[2])
				}
			}
			wantRefined(t, got, continued(t, &state, state.Settings))
		}
	}
}

func TestALayoutWithAnUnknownKeyIsRefused(t *testing.T) {
	state := readSample(t, "v2/paired")
	state.Layout = `{"chunk sizes":[64],` + state.Layout[1:]
	if _, err := state.Snapshot(); err == nil || !strings.Contains(err.Error(), "newer weiss") {
		t.Errorf("it gives %v", err)
	}
}

func TestASampleFromBeforeThePilotsEndedContinues(t *testing.T) {
	blank := readSample(t, "v2/unchosen")
	if s := snapshotOf(t, blank); s.Progress.Samples != 0 || s.Settings.Weiss != quench.WeissAuto {
		t.Fatalf("it has %d samples with weiss = %s", s.Progress.Samples, s.Settings.Weiss)
	}
	after := runInto(t, copyOfSample(t, "v2/unchosen"), blank.Settings, engine.Shard{})
	if s := snapshotOf(t, after); !s.Forecast.Reached || s.Settings.Weiss == quench.WeissAuto {
		t.Errorf("it ends with weiss = %s, %+v", s.Settings.Weiss, s.Norm.TrustEnd)
	}
}
