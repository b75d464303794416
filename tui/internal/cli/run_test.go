package cli

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// smallRun returns a run of the ring from plus that takes milliseconds.
func smallRun(more ...string) []string {
	const line = "run --lattice 6 --initial plus --t-max 1 --every 0.25 --observe mx --samples 2e4"
	return append(strings.Fields(line), more...)
}

func TestRunMatchesTheClosedFormWithoutAField(t *testing.T) {
	r := mustSucceed(t, smallRun()...)
	header, columns := readTable(t, r.stdout)
	if want := "t,norm,norm_err,mx,mx_err,logw_mean,logw_var,trusted"; strings.Join(header, ",") != want {
		t.Errorf("columns %v, want %s", header, want)
	}
	if !slices.Equal(columns["t"], []float64{0, 0.25, 0.5, 0.75, 1}) || slices.Contains(columns["trusted"], 0) {
		t.Fatalf("got:\n%s", r.stdout)
	}
	for row, time := range columns["t"] {
		want := math.Pow(math.Cos(time/2), 2) / 2
		err := columns["mx_err"][row]
		if got := columns["mx"][row]; math.Abs(got-want) > 5*err+1e-6 || err > 0.01 {
			t.Errorf("mx(%g) = %g ± %g, want %g", time, got, err, want)
		}
	}
	wantText(t, r.stdout, "# hamiltonian: ", "# status: complete\n", "# breakdown time: > t-max\n",
		"# dt = ", "# scheme = \"split\"\n")
	wantText(t, r.stderr, "all samples are done", "t_b > t-max",
		"Trusted to the end, t = 1; Mx within 0.01 throughout.")
}

func TestEqualRunsPrintEqualBytes(t *testing.T) {
	want := mustSucceed(t, smallRun("--workers", "1")...).stdout
	var settings strings.Builder
	for line := range strings.Lines(want) {
		if key, _, _ := strings.Cut(line, " = "); strings.HasPrefix(key, "# ") && !strings.Contains(key, ":") {
			settings.WriteString(line[2:])
		}
	}
	for _, args := range [][]string{
		smallRun("--workers", "3"),
		strings.Fields("RUN --Lattice=6 --INITIAL Plus --t_max 1.0 --every .25 --observe Mx --samples 20_000"),
		{"run", writeTemp(t, "from the comments.toml", settings.String())},
	} {
		if got := mustSucceed(t, args...).stdout; got != want {
			t.Errorf("%v prints:\n%s\nwant:\n%s", args, got, want)
		}
	}
	if mustSucceed(t, smallRun("--seed", "0")...).stdout == strings.Replace(want, "seed = 1", "seed = 0", 1) {
		t.Error("the seed changes nothing")
	}
}

func TestPrintedPresetRunsAsItsName(t *testing.T) {
	small := []string{"--t-max", "0.3", "--samples", "1000"}
	want := mustSucceed(t, append([]string{"run", "fig5"}, small...)...).stdout
	file := writeTemp(t, "mine.toml", mustSucceed(t, "presets", "fig5").stdout)
	for _, start := range [][]string{{"run", file}, {"run"}} {
		if got := mustSucceed(t, append(start, small...)...).stdout; got != want {
			t.Errorf("%v prints:\n%s\nwant:\n%s", start, got, want)
		}
	}
}

func TestJSONHoldsTheRowsOfCSV(t *testing.T) {
	args := smallRun("--observe", "loschmidt", "--check-step", "--gamma", "1")
	header, columns := readTable(t, mustSucceed(t, args...).stdout)
	want := []string{"trusted", "loschmidt_trusted", "mx_step_err", "loschmidt_step_err"}
	if !slices.Equal(header[len(header)-4:], want) {
		t.Errorf("columns %v", header)
	}
	var table struct{ Rows []map[string]float64 }
	asJSON := mustSucceed(t, append(args, "--format", "JSON")...).stdout
	if err := json.Unmarshal([]byte(asJSON), &table); err != nil || len(table.Rows) != 5 {
		t.Fatal(table, err)
	}
	for row, cells := range table.Rows {
		for _, name := range header {
			if got, ok := cells[name]; !ok || got != columns[name][row] {
				t.Errorf("%s in row %d is %g, want %g", name, row, got, columns[name][row])
			}
		}
	}
}

func TestRoundingGivesANoticeAndTheValueUsed(t *testing.T) {
	r := mustSucceed(t, smallRun("--dt", "0.06")...)
	wantText(t, r.stderr, "notice: ", "0.24")
	wantText(t, r.stdout, "# every = 0.24\n", "# dt = 0.06\n", "\n0.96,")
	said := mustSucceed(t, smallRun("--target-error", "0.1", "--at", "0.6")...).stderr
	wantText(t, said, "notice: at = 0.6 is not the time of a row")
}

func TestSummaryForecastsPastTheBreakdown(t *testing.T) {
	r := mustSucceed(t, "run", "fig5", "--estimator", "pairs", "--t-max", "5", "--samples", "1e5")
	wantText(t, r.stderr, "t_b = ", "Reaching 5 needs about", "α = ", "To t-max")
	_, columns := readTable(t, r.stdout)
	if trusted := columns["trusted"]; trusted[1] != 1 || trusted[len(trusted)-1] != 0 {
		t.Errorf("trusted = %v", trusted)
	}
}

func TestRunReportsWhyItStopped(t *testing.T) {
	for flags, want := range map[string][2]string{
		"--samples 1e12 --time-limit 0.3s":          {"time limit", "the time limit of 0.3 s is up"},
		"--samples 1e12 --target-error 0.01 --at 1": {"target reached", "the target error of 0.01 is met"},
		"--samples 1e9 --target-error 1e-8":         {"target unreachable", "the target error of 1e-8 is out of reach"},
	} {
		r := mustSucceed(t, smallRun(strings.Fields(flags)...)...)
		wantText(t, r.stdout, "# status: "+want[0]+"\n")
		wantText(t, r.stderr, want[1])
	}
}

func TestOutContinuesExtendsAndGuardsItsFile(t *testing.T) {
	out := filepath.Join(t.TempDir(), "a b.run")
	first := mustSucceed(t, smallRun("--out", out)...)
	if again := mustSucceed(t, smallRun("--out", out)...); again.stdout != first.stdout {
		t.Errorf("a finished run prints differently:\n%s", again.stdout)
	}
	extended := mustSucceed(t, smallRun("--out", out, "--samples", "6e4")...)
	wantText(t, extended.stderr, "Continuing "+out)
	if want := mustSucceed(t, smallRun("--samples", "6e4")...).stdout; extended.stdout != want {
		t.Errorf("extended:\n%s\nin one go:\n%s", extended.stdout, want)
	}

	before, _ := os.ReadFile(out)
	refused := weiss(t, smallRun("--out", out, "--gamma", "0.5")...)
	if after, _ := os.ReadFile(out); refused.status != exitBadInput || !slices.Equal(before, after) {
		t.Errorf("other settings exit %d, or change the file", refused.status)
	}
	wantText(t, refused.stderr, "gamma", "0.5")
	wantText(t, weiss(t, "run", out).stderr, "is a saved run and not a settings file")
}

func TestOutInAMissingFolderFailsBeforeSampling(t *testing.T) {
	r := weiss(t, smallRun("--samples", "1e15", "--out", filepath.Join(t.TempDir(), "no", "such.run"))...)
	if r.status == exitDone || r.stdout != "" {
		t.Errorf("exits %d with %q", r.status, r.stdout)
	}
	wantText(t, r.stderr, "such.run")
}
