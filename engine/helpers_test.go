package engine_test

import (
	"context"
	"encoding/csv"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/presets"
)

// skipIfShort spares the race detector a long test of the physics, whose code shorter tests run too.
func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("many or large runs")
	}
}

// with applies settings written as "key=value key=value".
func with(t testing.TB, s quench.Settings, changes string) quench.Settings {
	t.Helper()
	for change := range strings.FieldsSeq(changes) {
		key, value, _ := strings.Cut(change, "=")
		if err := s.Set(key, value); err != nil {
			t.Fatal(err)
		}
	}
	return s
}

func settings(t testing.TB, changes string) quench.Settings {
	t.Helper()
	return with(t, quench.Default(), changes)
}

func preset(t testing.TB, name, changes string) quench.Settings {
	t.Helper()
	s, err := presets.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return with(t, s, changes)
}

func start(t testing.TB, ctx context.Context, s quench.Settings, o engine.Options) *engine.Run {
	t.Helper()
	run, err := engine.Start(ctx, s, o)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func finish(t testing.TB, s quench.Settings, o engine.Options) (*engine.Snapshot, *engine.State) {
	t.Helper()
	run := start(t, t.Context(), s, o)
	snapshot, err := run.Wait()
	if err != nil {
		t.Fatal(err)
	}
	return snapshot, run.State()
}

func simulate(t testing.TB, s quench.Settings) *engine.Snapshot {
	t.Helper()
	snapshot, _ := finish(t, s, engine.Options{})
	return snapshot
}

// An answer is the exact value of an observable at a time.
type answer func(name string, t float64) float64

// reference loads a settings file of testdata/exact with its table, which QuTiP solved.
func reference(t testing.TB, name, changes string) (quench.Settings, answer) {
	t.Helper()
	s, err := quench.Load("testdata/exact/" + name + ".toml")
	if err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile("testdata/exact/" + name + ".csv")
	if err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	columns := map[string][]float64{}
	for _, record := range records[1:] {
		for i, field := range record {
			value, err := strconv.ParseFloat(field, 64)
			if err != nil {
				t.Fatal(err)
			}
			columns[records[0][i]] = append(columns[records[0][i]], value)
		}
	}
	return with(
		t,
		s,
		changes,
	), func(name string, time float64) float64 { return columns[name][int(math.Round(time/s.Every))] }
}

// stepBias is what the default step may add to a magnetization.
const stepBias = 5e-4

// The widest error bars that agree accepts in any row, and averaged over an observable's rows.
// The norm is spared the second: drawing the branches of an entangled start makes it noisy at once.
const widestErr, widestMeanErr = 0.04, 0.015

// agree fails unless the norm and every observable are trusted to the given time, with error bars
// small enough there to mean something, and every trusted row is within 4.5 of them, plus a bias,
// of exact. λ may have gaps, but not only gaps.
func agree(t *testing.T, s *engine.Snapshot, exact answer, until, bias float64) {
	t.Helper()
	for _, series := range append([]engine.Series{s.Norm}, s.Observables...) {
		var errs []float64 // of the sampled rows that must be trusted
		for row, time := range s.Times {
			want := 1.0
			if series.Name != "norm" {
				want = exact(series.Name, time)
			}
			value, err := series.Value[row], series.Err[row]
			if time <= until && !series.Trusted[row] && series.Name != "loschmidt" {
				t.Errorf("%s is not trusted at t = %g: %g ± %g", series.Name, time, value, err)
				return
			}
			if series.Trusted[row] && !(math.Abs(value-want) <= 4.5*err+bias) {
				t.Errorf("%s at t = %g is %g ± %g, not %g", series.Name, time, value, err, want)
				return
			}
			if row > 0 && time <= until && series.Trusted[row] {
				errs = append(errs, err)
			}
		}
		if len(errs) == 0 ||
			!(slices.Max(errs) <= widestErr && (series.Name == "norm" || stat.Mean(errs, nil) <= widestMeanErr)) {
			t.Errorf("%s to t = %g is too imprecise to test: its trusted errors are %.2g", series.Name, until, errs)
			return
		}
	}
}
