package cli

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"weiss/tui/internal/jobs/slurm/slurmtest"
)

func smallSweep(command string, more ...string) []string {
	return append(
		[]string{command, "--lattice=4", "--initial=plus", "--observe=mx", "--t-max=1", "--every=0.5"},
		more...)
}

func sampledSweep(more ...string) []string {
	return smallSweep("run", append([]string{"--weiss=resolved", "--samples=3e4", "--bare"}, more...)...)
}

// rowsAfter returns a bare table's rows, each after the given cells.
func rowsAfter(cells, table string) string {
	_, rows, _ := strings.Cut(table, "\n")
	return cells + strings.ReplaceAll(strings.TrimSuffix(rows, "\n"), "\n", "\n"+cells) + "\n"
}

func TestASweepHasTheRowsOfSingleRunsInRoundsOrNot(t *testing.T) {
	want := ""
	for _, gamma := range []string{"0.5", "1"} {
		want += rowsAfter(gamma+",", mustSucceed(t, sampledSweep("--gamma", gamma)...).stdout)
	}
	for _, flags := range [][]string{nil, {"--time-limit=1h"}, {"--time-limit=1h", "--out", t.TempDir()}} {
		got := mustSucceed(t, sampledSweep(append(flags, "--vary=gamma=0.5:1:0.5")...)...).stdout
		if !strings.HasPrefix(got, "gamma,t,") || rowsAfter("", got) != want {
			t.Errorf("with %v, got\n%s\nwant\n%s", flags, got, want)
		}
	}
}

// At Γ = 0 a spin of a ring has ⟨Sx⟩ = ½ cos²(Jt/2) cos(ht).
func TestSweepsOfTheSolversMatchTheClosedForm(t *testing.T) {
	for _, command := range []string{"exact", "dtwa"} {
		r := mustSucceed(t, smallSweep(command, "--vary=j=1,2", "--vary=hz=0:1:0.5", "--samples=2e4")...)
		header, columns := readTable(t, r.stdout)
		if !slices.Equal(header[:3], []string{"j", "hz", "t"}) || len(columns["t"]) != 18 {
			t.Fatalf("%s prints\n%s", command, r.stdout)
		}
		for row, time := range columns["t"] {
			want := math.Pow(math.Cos(columns["j"][row]*time/2), 2) * math.Cos(columns["hz"][row]*time) / 2
			tolerance := 1e-6
			if errors := columns["mx_err"]; errors != nil {
				tolerance += 4 * min(errors[row], 0.003)
			}
			if got := columns["mx"][row]; math.Abs(got-want) > tolerance {
				t.Errorf("%s has %g in row %d, for %g", command, got, row, want)
			}
		}
	}
}

func TestPointsWithOtherColumnsShareOneTable(t *testing.T) {
	r := mustSucceed(t, "exact", "--vary=lattice=2,3", "--observe=each_z", "--initial=up", "--t-max=1", "--format=json")
	var document struct {
		Varied []string
		Points []struct{ Settings map[string]string }
		Rows   []map[string]*float64
	}
	if err := json.Unmarshal([]byte(r.stdout), &document); err != nil {
		t.Fatal(err)
	}
	first, last := document.Rows[0], document.Rows[len(document.Rows)-1]
	if first["sz2"] != nil || *last["sz2"] != 0.5 || document.Points[1].Settings["lattice"] != "3" {
		t.Errorf("got\n%s", r.stdout)
	}
}

func TestAFolderGrowsAndSurvivesOnePointsFailure(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "sweep")
	mustSucceed(t, sampledSweep("--vary=gamma=1,2", "--samples=4096", "--out", dir)...)
	longer := mustSucceed(t, sampledSweep("--vary=gamma=1.0,2,3", "--out", dir)...)
	if fresh := mustSucceed(t, sampledSweep("--vary=gamma=1,2,3")...); longer.stdout != fresh.stdout {
		t.Errorf("continued:\n%s\nafresh:\n%s", longer.stdout, fresh.stdout)
	}
	if exported := mustSucceed(t, "export", dir, "--bare"); exported.stdout != longer.stdout {
		t.Errorf("export prints\n%s", exported.stdout)
	}

	other := weiss(t, sampledSweep("--vary=gamma=4", "--hz=1", "--out", dir)...)
	if files, _ := filepath.Glob(filepath.Join(dir, "*.weiss")); other.status != exitBadInput || len(files) != 3 {
		t.Errorf("another quench exits %d and leaves %v", other.status, files)
	}

	if err := os.WriteFile(filepath.Join(dir, "gamma=1.weiss"), []byte("garbage"), 0o644); err != nil {
		t.Fatal(err)
	}
	r := weiss(t, sampledSweep("--vary=gamma=1,2,3", "--out", dir)...)
	_, columns := readTable(t, r.stdout)
	if r.status != exitFailed || !slices.Equal(slices.Compact(columns["gamma"]), []float64{2, 3}) {
		t.Errorf("exits %d with\n%s", r.status, r.stdout)
	}
	wantText(t, r.stderr, "at gamma=1:")
	wantText(t, mustSucceed(t, "export", dir).stdout, "# missing points: gamma=1\n")
}

func TestEveryPointIsCheckedBeforeAnyRuns(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "sweep")
	for flag, message := range map[string]string{
		"--vary=initial=up,sideways": "initial",
		"--vary=gamma=1,1.0":         "listed twice",
		"--vary=gama=1,2":            "did you mean",
		"--vary=dt=0.1,-1":           "at dt=-1",
		"--vary=lattice=3,5":         "also fixed",
	} {
		r := weiss(t, "run", "--lattice=4", flag, "--out", dir)
		if _, err := os.Stat(dir); r.status != exitBadInput || r.stdout != "" || err == nil {
			t.Errorf("%s exits %d, and prints %q", flag, r.status, r.stdout)
		}
		wantText(t, r.stderr, message)
	}
}

func TestAFlagFixesWhatAFileVaries(t *testing.T) {
	file := writeTemp(t, "q.toml", "lattice = 3\nt-max = 1\nvary = [\"gamma=1,2\", \"hz=0,1\"]\n")
	for flag, want := range map[string]string{
		"--seed=1": "gamma,hz,t,", "--gamma=3": "hz,t,", "--vary=gamma=3": "hz,gamma,t,",
	} {
		if got := mustSucceed(t, "exact", file, flag, "--bare").stdout; !strings.HasPrefix(got, want) {
			t.Errorf("%s gives %.30q", flag, got)
		}
	}
}

func TestRunsOfOtherQuenchesInOneFolderAreAFamily(t *testing.T) {
	dir := t.TempDir()
	for name, flags := range map[string][]string{
		"a": {"--gamma=1"}, "b": {"--gamma=1", "--seed=2"}, "c": {"--gamma=2", "--dt=0.05"}, "d": {"--gamma=3"},
	} {
		mustSucceed(t, sampledSweep(append(flags, "--samples=4096", "--out", filepath.Join(dir, name+".weiss"))...)...)
	}
	wantText(t, mustSucceed(t, "watch", dir).stderr, "3 finished, 0 failed", "gamma=1: 8.19k", "gamma=2: 4.1k")

	image := mustSucceed(t, "export", dir, "--format=svg").stdout
	wantText(t, image, "Γ = 2")
	labelled := mustSucceed(t, "export", dir, "--format=svg", "--label=$1 <weak>", "--label=b", "--label=c").stdout
	wantText(t, labelled, "$1 &lt;weak&gt;")
	if r := weiss(t, "export", dir, "--label=one"); r.status != exitBadInput {
		t.Errorf("one label for three runs exits %d", r.status)
	}
}

func TestSubmitQueuesThePointsThatAreMissing(t *testing.T) {
	fake := slurmtest.Install(t)
	dir := t.TempDir()
	flags := []string{"--weiss=resolved", "--samples=4096", "--out", dir}
	mustSucceed(t, smallSweep("run", append(flags, "--vary=gamma=1")...)...)
	mustSucceed(t, smallSweep("submit", append(flags, "--vary=gamma=1,2,3")...)...)
	wantText(t, fake.Script(1), "--array=1-2", "2) file=", "gamma=3.weiss")

	real, _ := filepath.EvalSymlinks(dir)
	fake.SetQueue(real, "1|1|RUNNING", "1|2|TIMEOUT")
	wantText(t, mustSucceed(t, "watch", dir).stderr, "1 running, 1 finished, 1 failed")
	mustSucceed(t, "submit", "--out", dir)
	wantText(t, fake.Arguments(2), "--array=2\n")

	fake.Before("squeue", `case "$*" in *--user=*) ;; *) echo whole table >&2; exit 1 ;; esac`)
	if r := mustSucceed(t, "watch", dir); strings.Contains(r.stderr, "whole table") {
		t.Errorf("asking about two jobs loads every job of the cluster:\n%s", r.stderr)
	}
}

func TestMoreSamplesNeverReplaceAnAverageByFewerDraws(t *testing.T) {
	file := filepath.Join(t.TempDir(), "mean.weiss")
	average := sampledSweep("--hz=uniform(-1,1)", "--out", file)
	before := mustSucceed(t, append(average, "--samples=128", "--realizations=20")...).stdout
	if r := weiss(t, append(average, "--samples=4096", "--realizations=2")...); r.status != exitBadInput {
		t.Errorf("exits %d", r.status)
	}
	if after := mustSucceed(t, "export", file, "--bare").stdout; after != before {
		t.Errorf("the file now holds\n%s", after)
	}
}

// With a field along z alone, ⟨Sz⟩ stays zero in every draw, and so does its square.
func TestAnApproximateAverageOfFewSamplesHasNoBias(t *testing.T) {
	flags := []string{"--hz=uniform(-1,1)", "--derived=q=<sz0>^2", "--realizations=400", "--samples=16"}
	_, columns := readTable(t, mustSucceed(t, smallSweep("dtwa", flags...)...).stdout)
	q, err := columns["q"][2], columns["q_err"][2]
	if !(math.Abs(q) < 4*err && err < 3e-4) {
		t.Errorf("got %g ± %g", q, err)
	}
}
