package slurm

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"weiss/tui/internal/jobs/slurm/slurmtest"
)

func TestScriptKeepsPathsAsText(t *testing.T) {
	slurmtest.Install(t)
	for _, name := range []string{"plain", `it's "two" words`, "$(touch made) `touch made`; 100%d #1 *", `back\slash`} {
		r := request(t, 12)
		r.Dir = filepath.Join(t.TempDir(), name)
		r.Program = filepath.Join(r.Dir, name)
		must(t, os.MkdirAll(filepath.Join(r.Dir, subfolder), 0o777))
		must(t, os.WriteFile(r.Program, []byte("#!/bin/sh\nprintf '%s\\n' \"$@\" >arguments\n"), 0o700))
		outcome, err := DryRun(t.Context(), r, nil)
		must(t, err)

		task := exec.Command("sh", "-c", outcome.Scripts[0])
		task.Dir = t.TempDir()
		task.Env = append(os.Environ(), "SLURM_ARRAY_TASK_ID=9", "SLURM_CPUS_ON_NODE=3")
		if output, err := task.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v: %s", name, err, output)
		}
		got, err := os.ReadFile(filepath.Join(r.Dir, "arguments"))
		must(t, err)
		command := strings.ReplaceAll(string(got), "\n", " ")
		wantText(t, command, "run slurm/quench.toml ", " --shard 9/12 --workers 3 --out shard-0009.weiss ")
		if made, _ := os.ReadDir(task.Dir); len(made) > 0 {
			t.Errorf("%s: part of the path ran as a command", name)
		}
	}
}

func TestOptionsReachSbatch(t *testing.T) {
	fake := slurmtest.Install(t)
	t.Setenv("SBATCH_WAIT", "1")
	t.Setenv("SBATCH_QOS", "kept")
	r := request(t, 4)
	r.Dir = filepath.Join(t.TempDir(), `50% "a"`)
	r.Partition = "long"
	r.Account = "spin lab"
	r.Time = "1-12"
	r.CPUs = 8
	r.MaxRunning = 2
	r.Extra = []string{"--mem=4G", "--constraint avx512", "--comment", "it's #1", "--exclusive", "-Q"}
	wantText(t, strings.Join(submit(t, r).Notices, ""), "sbatch: a remark")
	wantText(
		t,
		fake.Script(1),
		"#SBATCH --array=0-3%2\n",
		"#SBATCH --partition=long\n",
		`#SBATCH "--account=spin lab"`,
		"#SBATCH --time=1-12\n",
		"#SBATCH --cpus-per-task=8\n",
		"#SBATCH --mem=4G\n",
		"#SBATCH --constraint=avx512\n",
		`#SBATCH "--comment=it's #1"`,
		"#SBATCH --exclusive\n",
		`/50%% \"a\"/slurm/%A_%a.log"`,
		"#SBATCH --requeue\n",
	)
	// Only the command line wins over SBATCH_ variables, which in turn should win over our defaults.
	arguments := fake.Arguments(1)
	wantText(
		t,
		arguments,
		"\n--array=0-3%2\n",
		"\n--account=spin lab\n",
		"\n--time=1-12\n",
		"\n--mem=4G\n",
		"\n--comment=it's #1\n",
	)
	for _, unwanted := range []string{"--job-name", "--requeue", "-Q"} {
		if strings.Contains(arguments, unwanted) {
			t.Errorf("%s is on the command line", unwanted)
		}
	}
	if env := fake.Environment(1); strings.Contains(env, "SBATCH_WAIT") || !strings.Contains(env, "SBATCH_QOS") {
		t.Error("the environment should stay, but for what weiss cannot work with")
	}
}

func TestBadRequestsAreRefusedBeforeAnythingHappens(t *testing.T) {
	fake := slurmtest.Install(t)
	for want, change := range map[string]func(*Request){
		"tasks: is needed":   func(r *Request) { r.Tasks = 0 },
		"from 1 to 10000":    func(r *Request) { r.Tasks = maxTasks + 1 },
		"line break":         func(r *Request) { r.Account = "a\ntouch made" },
		"other control code": func(r *Request) { r.Dir += "\x1b" },
		"--array=5":          func(r *Request) { r.Extra = []string{"--array=5"} },
		"-D/tmp":             func(r *Request) { r.Extra = []string{"-D/tmp"} },
		"--arr=5":            func(r *Request) { r.Extra = []string{"--arr", "5"} },
		"-W":                 func(r *Request) { r.Extra = []string{"-HW"} },
		"fig5":               func(r *Request) { r.Extra = []string{"--mem=4G", "fig5"} },
		"must be an option":  func(r *Request) { r.Extra = []string{"mem=4G"} },
	} {
		r := request(t, 2)
		change(&r)
		_, err := Submit(t.Context(), r, func(float64) {})
		wantBadInput(t, err, want)
		if _, err := os.Stat(r.Dir); err == nil || fake.Calls("sbatch") > 0 {
			t.Errorf("%s: something happened", want)
		}
	}
}
