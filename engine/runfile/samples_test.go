package runfile

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"weiss/engine"
	"weiss/engine/quench"
)

var update = flag.Bool("update", false, "rewrite the samples of this format version; never once it is released")

// samples are run files that every later release must open.
var samples = map[string]string{
	"pairs":     `estimator = "pairs"` + "\n" + `method = "paper"` + "\ndt = 0.02",
	"blocks":    `estimator = "blocks"`,
	"state":     `estimator = "state"`,
	"averaged":  `weiss = "averaged"`,
	"loschmidt": "check-step = true\n" + `observe = ["mx", "sz0*sz1", "loschmidt"]`,
}

const sampleQuench = "lattice = 4\ngamma = 0.7\ninitial = \"plus\"\nt-max = 0.6\nevery = 0.2\nsamples = 8000\nbatches = 8\n"

func samplePath(name, extension string) string {
	return filepath.Join("testdata", "v1", name+extension)
}

func sampleSettings(t *testing.T, name string) quench.Settings {
	settings, err := quench.Parse(name, []byte(sampleQuench+samples[name]))
	must(t, err)
	return settings
}

// runInto runs settings to their end in a file, and continues what the file holds.
func runInto(t *testing.T, path string, settings quench.Settings) *engine.Snapshot {
	t.Helper()
	w := mustOpen(t, path)
	run, err := engine.Start(t.Context(), settings, engine.Options{Resume: w.Existing()})
	must(t, err)
	must(t, w.Follow(run))
	must(t, w.Close())
	last, err := run.Wait()
	must(t, err)
	return last
}

// tableOf gives one line for each column.
func tableOf(s *engine.Snapshot) string {
	var text strings.Builder
	fmt.Fprintln(&text, "samples", s.Progress.Samples, s.Progress.Goal)
	fmt.Fprintln(&text, "t", s.Times)
	fmt.Fprintln(&text, "logw_mean", s.LogWMean)
	fmt.Fprintln(&text, "logw_var", s.LogWVar)
	for _, series := range append([]engine.Series{s.Norm}, s.Observables...) {
		fmt.Fprintln(&text, series.Name, series.Value)
		fmt.Fprintln(&text, series.Name+"_err", series.Err)
		if series.StepErr != nil {
			fmt.Fprintln(&text, series.Name+"_step_err", series.StepErr)
		}
	}
	return strings.NewReplacer("[", "", "]", "").Replace(text.String())
}

// wantTable allows for the rounding of other processors.
func wantTable(t *testing.T, got, want string) {
	t.Helper()
	gotWords, wantWords := strings.Fields(got), strings.Fields(want)
	same := len(gotWords) == len(wantWords)
	for i := 0; same && i < len(gotWords); i++ {
		x, errX := strconv.ParseFloat(gotWords[i], 64)
		y, errY := strconv.ParseFloat(wantWords[i], 64)
		same = gotWords[i] == wantWords[i] || errX == nil && errY == nil && math.Abs(x-y) < 1e-10
	}
	if !same {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestVersion1SamplesOpenAndContinue(t *testing.T) {
	for name := range samples {
		t.Run(name, func(t *testing.T) {
			path := samplePath(name, ".weiss")
			if *update {
				must(t, os.MkdirAll(filepath.Dir(path), 0o777))
				must(t, os.RemoveAll(path))
				table := tableOf(runInto(t, path, sampleSettings(t, name)))
				must(t, os.WriteFile(samplePath(name, ".txt"), []byte(table), 0o666))
			}
			file, err := os.ReadFile(path)
			must(t, err)
			recorded, err := os.ReadFile(samplePath(name, ".txt"))
			must(t, err)
			state, err := Read(path)
			must(t, err)
			before, err := state.Snapshot()
			must(t, err)
			wantTable(t, tableOf(before), string(recorded))
			if !bytes.Equal(withoutSettings(encoded(t, state)), withoutSettings(file)) {
				t.Error("saving it again loses or changes something")
			}

			copied := filepath.Join(t.TempDir(), "run")
			must(t, os.WriteFile(copied, file, 0o600))
			state.Settings.Samples = 2 * before.Progress.Samples
			after := runInto(t, copied, state.Settings)
			if after.Progress.Samples < 2*before.Progress.Samples {
				t.Errorf("continued from %d to %d samples", before.Progress.Samples, after.Progress.Samples)
			}
			// Doubling a run moves a value by about 0.7 of its former error.
			for i, old := range before.Observables {
				for row, value := range after.Observables[i].Value {
					if !(math.Abs(value-old.Value[row]) <= 4*old.Err[row]+1e-6) {
						t.Errorf("%s in row %d moved from %g ± %g to %g", old.Name, row, old.Value[row], old.Err[row], value)
					}
				}
			}
		})
	}
}

// withoutSettings leaves what must not change from release to release: the settings may be reworded.
func withoutSettings(file []byte) []byte {
	const settingsBytesAt = headerStart + 4*8
	body := headerEnd + checksumSize + int(byteOrder.Uint64(file[settingsBytesAt:]))
	return append(bytes.Clone(file[:settingsBytesAt]), file[body:len(file)-checksumSize]...)
}
