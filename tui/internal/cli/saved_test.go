package cli

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"weiss/tui/internal/jobs/slurm/slurmtest"
)

var savedQuench = []string{"--lattice=4", "--gamma=0.6", "--initial=plus", "--t-max=0.4", "--samples=2e4"}

// saveRun runs savedQuench, changed by flags, into a file, and returns its table.
func saveRun(t *testing.T, file string, flags ...string) string {
	t.Helper()
	return mustSucceed(t, slices.Concat([]string{"run", "--out", file}, savedQuench, flags)...).stdout
}

// wantRefusal checks that a command line is bad input, and leaves a file as it was.
func wantRefusal(t *testing.T, file, message string, args ...string) {
	t.Helper()
	before, _ := os.ReadFile(file)
	r := weiss(t, args...)
	if r.status != exitBadInput {
		t.Errorf("%v exits %d", args, r.status)
	}
	wantText(t, r.stderr, message)
	if after, _ := os.ReadFile(file); !bytes.Equal(before, after) {
		t.Errorf("%v changed %s", args, file)
	}
}

func TestResumeExtendsTheLatestRun(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("XDG_STATE_HOME", t.TempDir())
	wantRefusal(t, "", "no run is saved", "resume")
	want := saveRun(t, "long", "--samples=5e4")
	saveRun(t, "short")
	if got := mustSucceed(t, "resume", "--samples=5e4").stdout; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if got := mustSucceed(t, "export", "short").stdout; got != want {
		t.Errorf("the file was not extended:\n%s", got)
	}
	wantRefusal(t, "missing", "missing", "resume", "missing")
}

func TestMergeWeighsRunsByTheirSamples(t *testing.T) {
	t.Chdir(t.TempDir())
	_, small := readTable(t, saveRun(t, "small", "--seed=1"))
	_, large := readTable(t, saveRun(t, "large", "--seed=2", "--samples=8e4"))
	mustSucceed(t, "merge", "small", "large", "--out", "both")
	_, both := readTable(t, mustSucceed(t, "export", "both").stdout)
	n := []float64{samplesOf(t, "small"), samplesOf(t, "large")}
	for row, got := range both["logw_mean"] {
		want := (n[0]*small["logw_mean"][row] + n[1]*large["logw_mean"][row]) / (n[0] + n[1])
		if math.Abs(got-want) > 1e-8 {
			t.Errorf("row %d: got %g, want %g", row, got, want)
		}
	}
}

// samplesOf asks weiss watch.
func samplesOf(t *testing.T, file string) float64 {
	_, row, _ := strings.Cut(mustSucceed(t, "watch", file).stdout, "\n")
	samples, err := strconv.ParseFloat(strings.Fields(row)[2], 64)
	if err != nil {
		t.Fatal(err)
	}
	return samples
}

func TestMergeLosesAndRepeatsNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	saveRun(t, "a")
	saveRun(t, "b", "--seed=2")
	saveRun(t, "c", "--seed=3")
	saveRun(t, "half", "--shard=1/2")
	saveRun(t, "other", "--gamma=1", "--seed=4")
	notes := writeTemp(t, "notes", "a thesis")
	wantRefusal(t, "new", "gamma", "merge", "a", "other", "--out=new")
	wantRefusal(t, "new", "chunk", "merge", "a", "half", "--out=new")
	wantRefusal(t, notes, "not a weiss run file", "merge", "a", "b", "--out", notes)
	wantRefusal(t, "c", "no part of this merge", "merge", "a", "b", "--out=c")
	wantRefusal(t, "other", "no part of this merge", "merge", "a", "b", "--out=other")

	mustSucceed(t, "merge", "a", "b", "--out=all")
	mustSucceed(t, "resume", "b", "--samples=4e4")
	mustSucceed(t, "merge", "a", "b", "--out=all")
	mustSucceed(t, "merge", "all", "c", "--out=all")
	wantRefusal(t, "all", "no part of this merge", "merge", "a", "b", "--out=all")
}

func TestMergeIntoTheFolderOfItsShardsCanBeRepeated(t *testing.T) {
	t.Chdir(t.TempDir())
	saveRun(t, "0", "--shard=0/2")
	saveRun(t, "1", "--shard=1/2")
	want := mustSucceed(t, "export", ".").stdout
	for range 2 {
		mustSucceed(t, "merge", ".", "--out=all")
	}
	if got := mustSucceed(t, "export", "all").stdout; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestResumingAMergeFillsInTheMissingShards(t *testing.T) {
	_, want := readTable(t, saveRun(t, filepath.Join(t.TempDir(), "whole")))
	t.Chdir(t.TempDir())
	for _, shard := range []string{"2", "0"} {
		saveRun(t, shard, "--shard="+shard+"/3")
		wantText(t, mustSucceed(t, "export", ".").stderr, "unfinished")
		merged := filepath.Join(t.TempDir(), "merged")
		mustSucceed(t, "merge", ".", "--out", merged)
		_, got := readTable(t, mustSucceed(t, "resume", merged).stdout)
		if !slices.EqualFunc(got["mx"], want["mx"], func(x, y float64) bool { return math.Abs(x-y) < 1e-9 }) {
			t.Errorf("got %v, want %v", got["mx"], want["mx"])
		}
	}
}

func TestExportWritesEachFormat(t *testing.T) {
	t.Chdir(t.TempDir())
	saveRun(t, "run")
	starts := map[string]string{"csv": "# ", "json": "{", "svg": "<?xml", "png": "\x89PNG", "pdf": "%PDF"}
	for format, start := range starts {
		mustSucceed(t, "export", "run", "--out=plot."+strings.ToUpper(format))
		if file, _ := os.ReadFile("plot." + strings.ToUpper(format)); !bytes.HasPrefix(file, []byte(start)) {
			t.Errorf("the %s file starts with %.10q", format, file)
		}
	}
	if !json.Valid([]byte(mustSucceed(t, "export", "run", "--format=json").stdout)) {
		t.Error("invalid JSON")
	}
	wantRefusal(t, "run", "is a run file", "export", "run", "--out=run")
	wantRefusal(t, "plot.gif", "does not name a format", "export", "run", "--out=plot.gif")
	wantRefusal(t, "", "no run file in this folder", "export", t.TempDir())
	wantRefusal(t, "", "truncated", "export", writeTemp(t, "cut", "\x89WEISS\r\n\x01"))
}

func TestSubmitRemembersTheFoldersQuench(t *testing.T) {
	fake := slurmtest.Install(t)
	dir := filepath.Join(t.TempDir(), "array")
	first := slices.Concat([]string{"submit", "--tasks=2", "--program=weiss", "--out", dir}, savedQuench)
	script := mustSucceed(t, append(slices.Clone(first), "--dry-run", "--", "--mem=1G")...).stdout
	if _, err := os.Stat(dir); err == nil || fake.Calls("sbatch") > 0 {
		t.Error("a dry run did something")
	}
	if r := mustSucceed(t, append(first, "--sbatch=--mem=1G")...); r.stdout != "1\n" || fake.Script(1) != script {
		t.Errorf("printed %q, and submitted\n%s\nin place of\n%s", r.stdout, fake.Script(1), script)
	}
	mustSucceed(t, "submit", "--program=weiss", "--out", dir)
	wantText(t, fake.Script(2), "--array=0-1\n")
	wantRefusal(t, "", "gamma", "submit", "--out", dir, "--gamma=2")
	wantRefusal(t, "", "is a job array", "resume", dir)
}

func TestALengthenedPresetContinuesItsOldRuns(t *testing.T) {
	out := filepath.Join(t.TempDir(), "run")
	mustSucceed(t, "run", "fig4b", "--weiss", "resolved", "--t-max", "1.6", "--samples", "32", "--out", out)
	r := mustSucceed(t, "run", "fig4b", "--samples", "64", "--out", out)
	wantText(t, r.stderr, "keeps t-max = 1.6", "from 32 samples", "weiss = resolved")
	if r := weiss(t, "run", "fig4b", "--t-max", "2", "--samples", "64", "--out", out); r.status != exitBadInput {
		t.Errorf("a t-max that is given was set aside:\n%s", r.stderr)
	}
}
