//go:build unix

package survival

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"weiss/engine/runfile"
	"weiss/tui/internal/jobs/slurm"
)

const pollSlurm = 200 * time.Millisecond

// useTestCluster skips unless a cluster is offered by name, so that no test submits to one in real use.
// It must have two CPUs, and let this user requeue jobs. .ci/slurm starts one.
func useTestCluster(t *testing.T) {
	config := os.Getenv("WEISS_TEST_SLURM_CONF")
	if config == "" {
		t.Skip("WEISS_TEST_SLURM_CONF does not name the slurm.conf of a test cluster")
	}
	t.Setenv("SLURM_CONF", config)
}

func submit(t *testing.T, args ...string) (jobs []string) {
	t.Helper()
	jobs = strings.Fields(output(t, weiss(t, with([]string{"submit"}, args...)...)))
	for _, job := range jobs {
		t.Cleanup(func() { _ = exec.Command("scancel", job).Run() })
	}
	return jobs
}

func queued(t *testing.T, jobs ...string) []string {
	squeue := exec.Command("squeue", "--noheader", "--array", "--format=%i", "--jobs="+strings.Join(jobs, ","))
	return strings.Fields(output(t, squeue))
}

func awaitEnd(t *testing.T, jobs ...string) {
	await(t, "the jobs to end", pollSlurm, func() bool { return len(queued(t, jobs...)) == 0 })
}

// states returns what weiss watch says of each shard.
func states(t *testing.T, dir string) (states []string) {
	for _, line := range slices.Collect(strings.Lines(output(t, weiss(t, "watch", dir))))[1:] {
		states = append(states, strings.Fields(line)[1])
	}
	return states
}

func awaitStates(t *testing.T, dir string, want ...string) {
	t.Helper()
	await(t, fmt.Sprint(want), pollSlurm, func() bool { return slices.Equal(states(t, dir), want) })
}

// samplesFor returns about as many samples as one core does in a given time.
func samplesFor(t *testing.T, settings []string, length time.Duration) int64 {
	file := filepath.Join(t.TempDir(), "trial")
	briefly := []string{"run", "--out", file, "--workers=1", "--time-limit=1s", "--samples", endless}
	output(t, weiss(t, with(briefly, settings...)...))
	return samplesIn(t, file) * int64(length/time.Second)
}

func TestOnSlurmCancelledAndRequeuedTasksGiveTheLocalNumbers(t *testing.T) {
	useTestCluster(t)
	settings := []string{"--lattice=4x4", "--gamma=0.5", "--initial=plus", "--t-max=1", "--weiss=averaged"}
	samples := samplesFor(t, settings, 18*time.Second)
	dir := filepath.Join(t.TempDir(), `it's "100%j" $HOME #1`)
	shard := func(i int) string { return filepath.Join(dir, slurm.ShardName(i)) }
	limits := []string{"--tasks=3", "--max-running=2", "--cpus=1", "--time=10"}
	job := submit(t, with(with(settings, limits...), "--samples", fmt.Sprint(samples), "--out", dir)...)[0]
	twoAreSampling := func() bool { return samplesIn(t, shard(0)) > 0 && samplesIn(t, shard(1)) > 0 }
	await(t, "two tasks to sample", pollSlurm, twoAreSampling)
	awaitStates(t, dir, "running", "running", "pending")
	if again := submit(t, "--out", dir); len(again) > 0 {
		t.Fatalf("submitted %v while all tasks were on their way", again)
	}

	output(t, exec.Command("scancel", job+"_0"))
	output(t, exec.Command("scontrol", "requeue", job+"_1"))
	// A requeued task waits two minutes unless it is told otherwise, which it cannot be while it is ending.
	// Started again right after its kill, it is refused by slurmd as "already killed".
	await(t, "the requeued task", pollSlurm, func() bool {
		startSoon := exec.Command("scontrol", "update", "JobId="+job+"_1", "StartTime=now+5seconds")
		return !runfile.InUse(shard(1)) && startSoon.Run() == nil
	})
	awaitEnd(t, job)
	awaitStates(t, dir, "failed", "finished", "finished")
	wantInLog(t, dir, job+"_0", "interrupted", "Saved")
	wantInLog(t, dir, job+"_1", "interrupted", "Continuing", "all samples are done")

	second := submit(t, "--out", dir, "--cpus=2")
	if tasks := queued(t, second...); len(tasks) != 1 || !strings.HasSuffix(tasks[0], "_0") {
		t.Errorf("submitting again queued %v", tasks)
	}
	// The goal rises while that task still has the old one.
	more := fmt.Sprint("--samples=", samples+samples/10)
	awaitEnd(t, append(second, submit(t, "--out", dir, more)...)...)
	awaitStates(t, dir, "finished", "finished", "finished")
	exported := output(t, weiss(t, "export", dir))
	wantSameNumbers(t, exported, output(t, weiss(t, with([]string{"run", more}, settings...)...)))
}

func wantInLog(t *testing.T, dir, task string, parts ...string) {
	t.Helper()
	log, err := os.ReadFile(filepath.Join(dir, "slurm", task+".log"))
	must(t, err)
	for _, part := range parts {
		if !strings.Contains(string(log), part) {
			t.Errorf("%q is missing from the log of %s:\n%s", part, task, log)
		}
	}
}

func TestOnSlurmBackslashInTheFolderStaysText(t *testing.T) {
	useTestCluster(t)
	dir := filepath.Join(t.TempDir(), `back\slash %a`)
	jobs := submit(t, "fig5", "--samples=1e4", "--tasks=1", "--out", dir, "--", "--comment", "it's #1")
	showComment := exec.Command("squeue", "--noheader", "--states=all", "--format=%k", "--jobs="+jobs[0])
	if got := output(t, showComment); got != "it's #1\n" {
		t.Errorf("the comment arrived as %q", got)
	}
	awaitEnd(t, jobs...)
	awaitStates(t, dir, "finished")
	wantInLog(t, dir, jobs[0]+"_0", "all samples are done")
}

func TestOnSlurmMoreTasksThanOneArrayHolds(t *testing.T) {
	useTestCluster(t)
	dir := t.TempDir()
	jobs := submit(t, "fig5", "--samples=2e7", "--tasks=1003", "--out", dir, "--sbatch=--hold")
	if len(jobs) != 2 || len(queued(t, jobs...)) != 1003 {
		t.Fatalf("got jobs %v with %d tasks", jobs, len(queued(t, jobs...)))
	}
	output(t, exec.Command("scontrol", "release", jobs[1]+"_1"))
	awaitStates(t, dir, append(slices.Repeat([]string{"pending"}, 1002), "finished")...)
}

// describe returns squeue's fields for the first task of a job.
func describe(t *testing.T, job, format string) string {
	first, _, _ := strings.Cut(output(t, exec.Command("squeue", "--noheader", "--format="+format, "--jobs="+job)), "\n")
	return first
}

func TestOnSlurmOptionsWinOverVariablesAndDependenciesAddUp(t *testing.T) {
	useTestCluster(t)
	variables := map[string]string{
		"TIMELIMIT":    "5",
		"ACCOUNT":      "usual",
		"MEM_PER_NODE": "9G",
		"JOB_NAME":     "named",
		"ARRAY_INX":    "7",
	}
	for name, value := range variables {
		t.Setenv("SBATCH_"+name, value)
	}
	held := func(dir string, args ...string) string {
		always := []string{"fig5", "--tasks=1", "--out", dir, "--sbatch=--comment=x --hold -Q --mem=1M"}
		return submit(t, with(always, args...)...)[0]
	}
	dir := t.TempDir()
	first := held(dir, "--samples=1e4", "--", "--time=60", "-A", "lab")
	other := held(t.TempDir())
	if got := describe(t, first, "%l %a %m %j %K %k %r"); got != "1:00:00 lab 1M named 0 x JobHeldUser" {
		t.Errorf("the job has %s", got)
	}
	got := describe(t, held(dir, "--samples=1e5", "--", "-d", other), "%E")
	if want := fmt.Sprintf("afterany:%s_*(unfulfilled),afterany:%s_0(unfulfilled)", other, first); got != want {
		t.Errorf("the job waits for %s, want %s", got, want)
	}
}

func TestOnSlurmInterruptedSbatchKeepsItsJobAndFolder(t *testing.T) {
	useTestCluster(t)
	sbatch, err := exec.LookPath("sbatch")
	must(t, err)
	// The wrapper queues the job, and then presses Ctrl-C for its whole process group.
	wrappers := t.TempDir()
	wrapper := "#!/bin/sh\n\"$SBATCH\" \"$@\" >/dev/null\nkill -INT 0\n"
	must(t, os.WriteFile(filepath.Join(wrappers, "sbatch"), []byte(wrapper), 0o700))
	dir := filepath.Join(t.TempDir(), "array")
	cmd := weiss(t, "submit", "fig5", "--samples=1e4", "--tasks=1", "--out", dir)
	cmd.Env = append(os.Environ(), "SBATCH="+sbatch, "PATH="+wrappers+":"+os.Getenv("PATH"))
	cmd.Args = append(cmd.Args, "--sbatch=--hold")
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	printed, _ := cmd.Output()
	job := strings.TrimSpace(string(printed))
	if job == "" || len(submit(t, "--out", dir)) > 0 {
		t.Fatalf("the job is %q, or was submitted twice", job)
	}
	output(t, exec.Command("scontrol", "release", job))
	awaitStates(t, dir, "finished")
}

func TestOnSlurmSweepsAndAveragesGiveTheLocalNumbers(t *testing.T) {
	useTestCluster(t)
	settings := []string{"--lattice=3x3", "--initial=plus", "--t-max=1", "--samples=4096"}
	dir := filepath.Join(t.TempDir(), "it's a sweep")
	first := submit(t, with(settings, "--vary=gamma=0.5,sin(t)/2", "--out", dir)...)
	whole := with(settings, "--vary=gamma=0.5,sin(t)/2,1")
	awaitEnd(t, append(first, submit(t, with(whole, "--out", dir)...)...)...)
	if exported := output(
		t,
		weiss(t, "export", dir, "--bare"),
	); exported != output(
		t,
		weiss(t, with([]string{"run", "--bare"}, whole...)...),
	) {
		t.Errorf("the cluster gives\n%s", exported)
	}

	average := with(settings, "--gamma=0.5", "--hz=uniform(-1,1)")
	dir = t.TempDir()
	awaitEnd(t, submit(t, with(average, "--realizations=20", "--tasks=2", "--out", dir)...)...)
	awaitEnd(t, submit(t, "--realizations=40", "--out", dir)...)
	awaitStates(t, dir, "finished", "finished")
	local := output(t, weiss(t, with([]string{"run", "--realizations=40"}, average...)...))
	wantSameNumbers(t, output(t, weiss(t, "export", dir)), local)
}
