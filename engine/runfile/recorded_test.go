package runfile

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"weiss/engine"
)

const (
	printedDigits   = 1e-9 // tables have ten digits
	singlePrecision = 1e-5 // for trajectories that another processor ran
)

// recorded is the table that was printed when a sample was written.
type recorded struct {
	comments []string
	settings []string             // as lines of TOML
	columns  map[string][]float64 // less the verdicts on trust, which later versions may refine
}

func readRecorded(t *testing.T, name string) recorded {
	t.Helper()
	text, err := os.ReadFile(samplePath(name, ".csv"))
	must(t, err)
	r := recorded{columns: map[string][]float64{}}
	for line := range strings.Lines(string(text)) {
		if comment, ok := strings.CutPrefix(strings.TrimSpace(line), "# "); ok {
			r.comments = append(r.comments, comment)
			if !strings.Contains(comment, ": ") {
				r.settings = append(r.settings, comment)
			}
		}
	}
	reader := csv.NewReader(strings.NewReader(string(text)))
	reader.Comment = '#'
	records, err := reader.ReadAll()
	must(t, err)
	for _, record := range records[1:] {
		for i, cell := range record {
			value, err := strconv.ParseFloat(cell, 64)
			must(t, err)
			if column := records[0][i]; !strings.HasSuffix(column, "trusted") {
				r.columns[column] = append(r.columns[column], value)
			}
		}
	}
	return r
}

func (r recorded) wantTable(t *testing.T, s *engine.Snapshot, tolerance float64) {
	t.Helper()
	done := fmt.Sprint("samples done: ", s.Progress.Samples)
	if !slices.Contains(r.comments, done) || s.Progress.Status != engine.Complete {
		t.Errorf("%s, with status %q, is not as recorded", done, s.Progress.Status)
	}
	got := map[string][]float64{"t": s.Times, "logw_mean": s.LogWMean, "logw_var": s.LogWVar}
	for _, series := range allSeries(s) {
		got[series.Name] = series.Value
		got[series.Name+"_err"] = series.Err
		got[series.Name+"_step_err"] = series.StepErr
	}
	near := func(x, y float64) bool {
		return math.Abs(x-y) <= tolerance*max(0.1, math.Abs(y)) || math.IsNaN(x) && math.IsNaN(y)
	}
	for column, want := range r.columns {
		if !slices.EqualFunc(got[column], want, near) {
			t.Errorf("%s is %v, not %v", column, got[column], want)
		}
	}
}

func allSeries(s *engine.Snapshot) []engine.Series {
	return append([]engine.Series{s.Norm}, s.Observables...)
}

// wantRefined checks a run that has grown threefold. That moves a value by about 0.8 of its former
// error, and shrinks the errors to 0.6; sums that were added to the wrong places would widen them.
func wantRefined(t *testing.T, before, after *engine.Snapshot) {
	t.Helper()
	var errBefore, errAfter float64
	for i, old := range allSeries(before) {
		now := allSeries(after)[i]
		for row, value := range now.Value {
			if !(math.Abs(value-old.Value[row]) <= 4*old.Err[row]+1e-6 && now.Err[row] <= 2*old.Err[row]+1e-6) {
				t.Errorf("%s in row %d moved from %g ± %g to %g ± %g",
					old.Name, row, old.Value[row], old.Err[row], value, now.Err[row])
			}
			errBefore, errAfter = errBefore+old.Err[row], errAfter+now.Err[row]
		}
	}
	if !(errAfter < errBefore) {
		t.Errorf("the errors add up to %g, and did to %g", errAfter, errBefore)
	}
}
