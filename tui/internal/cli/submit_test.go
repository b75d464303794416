package cli

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"weiss/tui/internal/jobs/slurm"
	"weiss/tui/internal/jobs/slurm/slurmtest"
	"weiss/tui/internal/jobs/watch"
)

func TestWatchExportAndMergeAgreeOnAnArraysGoal(t *testing.T) {
	slurmtest.Install(t)
	dir := t.TempDir()
	merged := filepath.Join(t.TempDir(), "merged")
	quench := writeTemp(t, "quench.toml", "lattice = 3\ngamma = 1\nt-max = 0.2\nsamples = 20000")
	submit := func(flags ...string) string {
		always := []string{"submit", quench, "--tasks=1", "--program=weiss", "--out", dir}
		return mustSucceed(t, slices.Concat(always, flags)...).stderr
	}
	wantFinished := func(want bool) {
		t.Helper()
		view, err := watch.Look(t.Context(), dir)
		if err != nil || (view.Finished == 1) != want {
			t.Errorf("watch sees %+v, %v", view, err)
		}
		mustSucceed(t, "merge", dir, "--out", merged)
		for _, path := range []string{dir, merged} {
			if r := mustSucceed(t, "export", path); strings.Contains(r.stderr, "unfinished") == want {
				t.Errorf("export %s says %q", path, r.stderr)
			}
		}
	}
	submit()
	shardFile := filepath.Join(dir, slurm.ShardName(0))
	mustSucceed(t, "run", filepath.Join(dir, "slurm", "quench.toml"), "--shard=0/1", "--out", shardFile)
	wantFinished(true)
	submit("--samples=1e9")
	wantText(t, submit(), "goal of 1G samples stands")
	wantFinished(false)
	wantText(t, submit("--samples=1e4"), "falls from 1G")
	wantFinished(true)
}

func TestSubmitSaysHowToCancelAndWhatIsUnsure(t *testing.T) {
	fake := slurmtest.Install(t)
	args := []string{
		"submit", "--lattice=3", "--tasks=2", "--program=weiss", "--out", t.TempDir(),
		"--sbatch", "--comment=x --hold -M east",
	}
	wantText(t, mustSucceed(t, args...).stderr, "scancel -M east 1\n")
	wantText(t, fake.Arguments(1), "\n--comment=x\n--hold\n")
	fake.Break("sbatch", "Socket timed out on send/recv operation")
	r := weiss(t, args...)
	wantText(t, r.stderr, "may yet queue it")
	if r.status != exitFailed {
		t.Errorf("exits %d", r.status)
	}
}
