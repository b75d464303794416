package cli

import (
	"slices"
	"strings"
	"testing"

	"weiss/engine/quench"
	"weiss/tui/internal/jobs/history"
)

func TestExportShapesTheImage(t *testing.T) {
	t.Chdir(t.TempDir())
	mustSucceed(t, smallRun("--out", "a", "--dt", "0.05")...)
	mustSucceed(t, smallRun("--out", "b", "--dt", "0.025")...)
	draw := func(flags string) result { return weiss(t, strings.Fields("export a --format svg "+flags)...) }
	wantText(t, draw("").stdout, ">exact<", ">var(<", "Weiss field")

	column := draw("--panels mx --time :0.5 --size 86x60mm --no-caption --compare b").stdout
	wantText(t, column, `width="243.78pt" height="170.08pt"`, ">exact<", "Δ = 0.025", ">0.4<")
	for _, absent := range []string{">var(<", "Weiss field", ">0.8<", "periodic"} {
		if strings.Contains(column, absent) {
			t.Errorf("the figure for a column has %s", absent)
		}
	}
	if strings.Contains(draw("--reference none").stdout, ">exact<") {
		t.Error("the exact curve cannot be left out")
	}
	for flags, want := range map[string]string{
		"--panels nrom":           "did you mean norm?",
		"--time 2":                "must be two rising times",
		"--time 7:8":              "fewer than two rows",
		"--size 8.6":              "with a unit",
		"--size 8x2cm":            "too small for these panels",
		"--compare c":             "c: ",
		"--format csv --time 0:1": "time: shapes an image",
	} {
		if r := draw(flags); r.status != exitBadInput || r.stdout != "" || !strings.Contains(r.stderr, want) {
			t.Errorf("%s exits %d with %q; want %q", flags, r.status, r.stderr, want)
		}
	}
}

func TestRunsListsWhatResumeAndExportTake(t *testing.T) {
	t.Setenv("XDG_STATE_HOME", t.TempDir())
	wantText(t, mustSucceed(t, "runs").stderr, "No run is saved yet")
	path, err := history.NewPath(quench.Default())
	if err != nil {
		t.Fatal(err)
	}
	want := mustSucceed(t, smallRun("--out", path)...).stdout
	listed := strings.Fields(mustSucceed(t, "runs").stdout)
	id := listed[len(listed)-1]
	if !slices.Contains(listed, "done") || strings.ContainsAny(id, `/\`) {
		t.Fatalf("the list is %v", listed)
	}
	_, rows, _ := strings.Cut(want, "\nt,")
	wantText(t, mustSucceed(t, "export", id).stdout, rows)
	wantText(t, mustSucceed(t, "resume", id).stdout, rows)
}

func TestALargeLatticeIsDrawnAgainstTheInfiniteOne(t *testing.T) {
	t.Chdir(t.TempDir())
	for lattice, drawn := range map[string]bool{"6x6": true, "2x20": false} {
		const run = "run --gamma 0.3 --initial plus --t-max 0.2 --samples 512 --observe mx,loschmidt"
		mustSucceed(t, append(strings.Fields(run), "--out", lattice, "--lattice", lattice)...)
		image := mustSucceed(t, "export", lattice, "--format", "svg", "--reference", "2s").stdout
		if strings.Contains(image, ">infinite lattice<") != drawn || strings.Contains(image, ">exact<") {
			t.Errorf("on %s, the infinite lattice must be drawn: %t", lattice, drawn)
		}
	}
}
