package runfile

import (
	"path/filepath"
	"strings"
	"testing"

	"weiss/engine"
	"weiss/engine/quench"
)

// The sample has each kind of formula that is refused as ambiguous in new settings.
func TestAmbiguousFormulasKeepTheirMeaning(t *testing.T) {
	const name = "v2/ambiguous"
	_, err := quench.Load(samplePath(name, ".toml"))
	if err == nil {
		t.Error("its settings file is accepted")
	}
	state := readSample(t, name)
	for _, line := range []string{
		`jx = "cos(t) + -(1^t)"`, `gamma = "0.7 + ((0 < t) == 1)"`, `hy = "sin(2*t)"`, `hz = "(not t) - 0.2 > 0"`,
		`h = "(not (t*2)) + 1"`, `late = "max(((!t) > 0.3) + <mx>,0.1)"`,
	} {
		if !strings.Contains(state.Settings.TOML(), line) {
			t.Errorf("%s is missing from\n%s", line, state.Settings.TOML())
		}
	}
	recorded := readRecorded(t, name)
	recorded.wantTable(t, snapshotOf(t, savedAgain(t, state)), printedDigits)

	// The same trajectories come of the settings as they are spelled now.
	settings, err := quench.Parse(name, []byte(state.Settings.TOML()))
	must(t, err)
	repeated := runInto(t, filepath.Join(t.TempDir(), "run"), settings, engine.Shard{})
	repeated.Layout = state.Layout // with the error bars of the release
	recorded.wantTable(t, snapshotOf(t, repeated), singlePrecision)

	settings.Samples *= 3
	continued := runInto(t, copyOfSample(t, name), settings, engine.Shard{})
	wantRefined(t, snapshotOf(t, state), snapshotOf(t, continued))

	settings.Seed = 2
	merged, err := engine.Merge(state, runInto(t, filepath.Join(t.TempDir(), "run"), settings, engine.Shard{}))
	must(t, err)
	wantRefined(t, snapshotOf(t, state), snapshotOf(t, merged))
}
