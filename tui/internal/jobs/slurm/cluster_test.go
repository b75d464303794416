package slurm

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"weiss/tui/internal/jobs/slurm/slurmtest"
)

func TestArraysFitEveryClusterThatTheyMayLandOn(t *testing.T) {
	fake := slurmtest.Install(t)
	fake.SetConfig("", "MaxArraySize            = 51\n")
	fake.SetConfig("east", "MaxArraySize            = 40\n")
	fake.SetConfig("west", "MaxArraySize            = 9000\nSchedulerParameters     = defer,max_array_tasks=70\n")
	fake.SetConfig("none", "MaxArraySize            = 0\n")
	for _, c := range []struct{ extra, variable, want string }{
		{"", "", "--array=0-50\n"},
		{"-M west", "east", "--array=0-69\n"},
		{"--cluster=west,east", "", "--array=0-39\n"},
		{"--clusters=all", "", "--array=0-39\n"},
		{"", "west", "--array=0-69\n"},
	} {
		t.Setenv("SBATCH_CLUSTERS", c.variable)
		r := request(t, 100)
		r.Settings.Samples = 1e9
		r.Extra = strings.Fields(c.extra)
		o, err := DryRun(t.Context(), r, nil)
		must(t, err)
		wantText(t, o.Scripts[0], c.want)
	}
	t.Setenv("SBATCH_CLUSTERS", "none")
	if _, err := DryRun(t.Context(), request(t, 2), nil); err == nil || !strings.Contains(err.Error(), "turned off") {
		t.Errorf("got %v", err)
	}
}

func TestWaitingTaskFollowsTheEarlierOneToItsCluster(t *testing.T) {
	fake := slurmtest.Install(t)
	r := request(t, 2)
	r.Extra = []string{"-M", "east"}
	submit(t, r)
	fake.SetQueueOn("east", r.Dir, "1|1|COMPLETING")
	r.Extra = []string{"-M", "west"}
	o := submit(t, r)
	wantText(t, fake.Arguments(3), "--dependency=afterany:1_1\n")
	got := CancelCommand(append(o.Jobs, Job{ID: "8"}, Job{ID: "9"}))
	if got != "scancel -M east 3; scancel -M west 2; scancel 8 9" {
		t.Errorf("got %s", got)
	}
}

func TestVariablesDoNotRedirectQuestionsAboutLocalJobs(t *testing.T) {
	fake := slurmtest.Install(t)
	r := request(t, 1)
	submit(t, r)
	fake.SetQueue(r.Dir, "1|0|RUNNING")
	fake.Before("squeue", `cluster=${cluster:-$SLURM_CLUSTERS}`)
	t.Setenv("SLURM_CLUSTERS", "east")
	if o := submit(t, r); o.Queued != 1 {
		t.Errorf("got %+v", o)
	}
}

func TestParentOfALinkedFolderIsThatOfItsTarget(t *testing.T) {
	slurmtest.Install(t)
	home := t.TempDir()
	target := filepath.Join(t.TempDir(), "work")
	must(t, os.Mkdir(target, 0o777))
	must(t, os.Symlink(target, filepath.Join(home, "work")))
	t.Chdir(filepath.Join(home, "work"))
	for _, dir := range []string{"../array", "here"} {
		r := request(t, 1)
		r.Dir = dir
		submit(t, r)
		if array, err := Load(dir); array == nil {
			t.Errorf("the array is not in %s: %v", dir, err)
		}
	}
}
