package runfile

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"weiss/engine"
	"weiss/engine/quench"
)

// samples are the smallest of the released run files, which seed the fuzzers.
var samples = map[string]string{
	"pairs":     `estimator = "pairs"` + "\n" + `method = "paper"` + "\ndt = 0.02",
	"blocks":    `estimator = "blocks"`,
	"state":     `estimator = "state"`,
	"averaged":  `weiss = "averaged"`,
	"loschmidt": "check-step = true\n" + `observe = ["mx", "sz0*sz1", "loschmidt"]`,
}

const sampleQuench = "lattice = 4\ngamma = 0.7\ninitial = \"plus\"\n" +
	"t-max = 0.6\nevery = 0.2\nsamples = 8000\nbatches = 8\n"

// samplePath takes the name of a sample of format 1, or "v2/" and that of one of format 2.
func samplePath(name, extension string) string {
	if !strings.HasPrefix(name, "v2/") {
		name = "v1/" + name
	}
	return filepath.Join("testdata", filepath.FromSlash(name)+extension)
}

func sampleSettings(t *testing.T, name string) quench.Settings {
	settings, err := quench.Parse(name, []byte(sampleQuench+samples[name]))
	must(t, err)
	return settings
}

var (
	// samplesWithSettings were run from the settings file of the same name.
	samplesWithSettings = []string{
		"square", "square-blocks", "cube", "cube-pairs", "odd", "neel", "open", "graph", "entangled",
		"cat-state", "cat-blocks", "ramp-state", "ramp-blocks",
		"check-step", "heun-delay", "averaged-square", "no-field",
		"v2/ramp-checked", "v2/state", "v2/averaged", "v2/paired", "v2/guided", "v2/guided-large",
		"v2/auto-loschmidt", "v2/auto-cat", "v2/kagome", "v2/atoms", "v2/driven",
		"v2/correlators", "v2/correlators-open", "v2/saddles-and-tails", "v2/tiles", "v2/average",
	}
	sampleShards = []string{"shards/0", "shards/1", "shards/2"}
	allSamples   = slices.Concat(samplesWithSettings, sampleShards, []string{
		"pairs", "blocks", "state", "averaged", "loschmidt", "two-seeds",
		"v2/shards/0", "v2/shards/1", "v2/shards/2", "v2/two-seeds", "v2/from-format-1",
	})
)

func readSample(t *testing.T, name string) *engine.State {
	t.Helper()
	state, err := Read(samplePath(name, ".weiss"))
	must(t, err)
	return state
}

func snapshotOf(t *testing.T, state *engine.State) *engine.Snapshot {
	t.Helper()
	snapshot, err := state.Snapshot()
	must(t, err)
	return snapshot
}

func forEachSample(t *testing.T, names []string, test func(t *testing.T, name string, state *engine.State)) {
	for _, name := range names {
		t.Run(name, func(t *testing.T) { test(t, name, readSample(t, name)) })
	}
}

// runInto runs settings to their end in a file, continuing what it holds, and reads the file back.
func runInto(t *testing.T, path string, settings quench.Settings, shard engine.Shard) *engine.State {
	t.Helper()
	w := mustOpen(t, path)
	run, err := engine.Start(t.Context(), settings, engine.Options{Resume: w.Existing(), Shard: shard})
	must(t, err)
	must(t, w.Follow(run))
	must(t, w.Close())
	_, err = run.Wait()
	must(t, err)
	state, err := Read(path)
	must(t, err)
	return state
}

func copyOfSample(t *testing.T, name string) string {
	t.Helper()
	file, err := os.ReadFile(samplePath(name, ".weiss"))
	must(t, err)
	path := filepath.Join(t.TempDir(), "run")
	must(t, os.WriteFile(path, file, 0o600))
	return path
}

func savedAgain(t *testing.T, state *engine.State) *engine.State {
	t.Helper()
	path := filepath.Join(t.TempDir(), "run")
	w := mustOpen(t, path)
	must(t, w.Save(state))
	must(t, w.Close())
	again, err := Read(path)
	must(t, err)
	return again
}

func TestSamplesOpenWithTheirTables(t *testing.T) {
	forEachSample(t, allSamples, func(t *testing.T, name string, state *engine.State) {
		recorded := readRecorded(t, name)
		recorded.wantTable(t, snapshotOf(t, state), printedDigits)
		held := strings.Split(state.Settings.TOML(), "\n")
		for _, line := range recorded.settings {
			if !slices.Contains(held, line) {
				t.Errorf("the settings have lost %s", line)
			}
		}
		if state.Elapsed <= 0 || state.CPU <= 0 {
			t.Errorf("it took %v, and %v of CPU", state.Elapsed, state.CPU)
		}
	})
}

func TestSavingASampleAgainLosesNothing(t *testing.T) {
	forEachSample(t, allSamples, func(t *testing.T, name string, state *engine.State) {
		again := savedAgain(t, state)
		readRecorded(t, name).wantTable(t, snapshotOf(t, again), printedDigits)
		if again.Settings.TOML() != state.Settings.TOML() {
			t.Errorf("the settings\n%sbecame\n%s", state.Settings.TOML(), again.Settings.TOML())
		}
		if again.Shard != state.Shard || !slices.Equal(again.Chunks, state.Chunks) {
			t.Errorf("shard %v with chunks %v became %v with %v", state.Shard, state.Chunks, again.Shard, again.Chunks)
		}
		if again.Elapsed != state.Elapsed || again.CPU != state.CPU {
			t.Errorf("the times %v and %v became %v and %v", state.Elapsed, state.CPU, again.Elapsed, again.CPU)
		}
		if !slices.Equal(again.WeissField, state.WeissField) {
			t.Error("the Weiss field changed")
		}
	})
}

func TestSamplesContinue(t *testing.T) {
	forEachSample(t, allSamples, func(t *testing.T, name string, state *engine.State) {
		settings := state.Settings
		settings.Samples *= 3
		after := snapshotOf(t, runInto(t, copyOfSample(t, name), settings, state.Shard))
		before := snapshotOf(t, state)
		if after.Progress.Samples < 2*before.Progress.Samples {
			t.Errorf("continued from %d to %d samples", before.Progress.Samples, after.Progress.Samples)
		}
		wantRefined(t, before, after)
	})
}

// The command that made a file continues it, whatever the defaults have become.
func TestSamplesContinueFromTheirSettingsFiles(t *testing.T) {
	forEachSample(t, samplesWithSettings, func(t *testing.T, name string, state *engine.State) {
		settings, err := quench.Load(samplePath(name, ".toml"))
		must(t, err)
		must(t, state.Continues(settings, engine.Shard{}))
		after := runInto(t, copyOfSample(t, name), settings, engine.Shard{})
		readRecorded(t, name).wantTable(t, snapshotOf(t, after), printedDigits)
	})
}

func TestSamplesMergeWithNewRuns(t *testing.T) {
	forEachSample(t, withoutOneGuide(allSamples), func(t *testing.T, _ string, state *engine.State) {
		settings := state.Settings
		settings.Seed, settings.Samples = 77, 2*state.Progress().Samples
		if settings.IsAverage() { // which grows by other draws
			settings.Samples, settings.Realization = state.Settings.Samples, settings.Realizations
		}
		fresh := runInto(t, filepath.Join(t.TempDir(), "run"), settings, engine.Shard{})
		for _, parts := range [][]*engine.State{{state, fresh}, {fresh, state}} {
			merged, err := engine.Merge(parts...)
			must(t, err)
			after := snapshotOf(t, savedAgain(t, merged))
			if want := state.Progress().Samples + fresh.Progress().Samples; after.Progress.Samples != want {
				t.Errorf("the merge has %d samples, not %d", after.Progress.Samples, want)
			}
			wantRefined(t, snapshotOf(t, state), after)
		}
	})
}

func TestSampleShardsMergeIntoTheWholeRun(t *testing.T) {
	mergeSampleShards(t, "")
	mergeSampleShards(t, "v2/")
}

func mergeSampleShards(t *testing.T, format string) {
	var shards []*engine.State
	for _, name := range sampleShards {
		shards = append(shards, readSample(t, format+name))
	}
	whole := readRecorded(t, format+"shards/whole")
	merged, err := engine.Merge(shards...)
	must(t, err)
	whole.wantTable(t, snapshotOf(t, merged), printedDigits)
	if _, err := engine.Merge(merged, shards[1]); err == nil {
		t.Error("a shard was merged twice")
	}

	// An array that was begun by an earlier version may be finished by this version.
	shards[1] = runInto(t, filepath.Join(t.TempDir(), "run"), shards[1].Settings, shards[1].Shard)
	merged, err = engine.Merge(shards...)
	must(t, err)
	whole.wantTable(t, snapshotOf(t, merged), singlePrecision)
}
