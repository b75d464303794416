package slurm

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"weiss/tui/internal/jobs/slurm/slurmtest"
)

var cutOffSbatch = map[string]string{
	"timeout": `echo 'sbatch: error: Batch job submission failed: ` +
		`Socket timed out on send/recv operation' >&2; exit 1`,
	"signal":             `kill -TERM $$`,
	"signal via wrapper": `exit 130`,
	"no number":          `echo Accepted; exit 0`,
}

func TestJobOfAFailedSbatchIsFoundInTheQueue(t *testing.T) {
	fake := slurmtest.Install(t)
	fake.Break("sbatch", "the site's wrapper cannot write its log")
	r := request(t, 2)
	// Job 7 was of an earlier folder of this name, and job 8 is no array.
	fake.SetQueue(r.Dir, "7|0|CANCELLED", "8|N/A|RUNNING", "9|0|RUNNING", "9|1|PENDING")
	o := submit(t, r)
	wantText(t, strings.Join(o.Notices, ""), "cannot write its log", "Job 9 is queued")
	if again := submit(t, r); len(o.Jobs) != 1 || again.Queued != 2 || fake.Calls("sbatch") != 1 {
		t.Errorf("got %+v and then %+v", o, again)
	}
	r.Settings.Samples *= 2
	if o, err := Submit(t.Context(), r, nil); err == nil || len(o.Jobs) > 0 {
		t.Errorf("job 9 is taken for a new one: %+v", o)
	}
}

func TestCutOffSbatchKeepsTheFolderAndQueuesNothingTwice(t *testing.T) {
	for name, script := range cutOffSbatch {
		for _, turnsUp := range []bool{true, false} {
			fake := slurmtest.Install(t)
			fake.Before("sbatch", script)
			r := request(t, 2)
			if o, err := Submit(t.Context(), r, nil); err == nil || !o.Unconfirmed {
				t.Fatalf("%s: got %+v, %v", name, o, err)
			}
			_, err := os.Stat(filepath.Join(r.Dir, settingsFile))
			must(t, err)

			fake.Before("sbatch", "")
			wantSubmitted := 2
			wantLog := "slurm/2_1.log"
			if turnsUp {
				fake.SetQueue(r.Dir, "1|0|RUNNING", "1|1|PENDING")
				wantSubmitted = 0
				wantLog = "slurm/1_1.log"
			}
			o := submit(t, r)
			array, err := Load(r.Dir)
			must(t, err)
			if o.Submitted != wantSubmitted || len(array.Jobs) != 1 || array.Log(1) != wantLog {
				t.Errorf("%s: got %+v and jobs %+v", name, o, array.Jobs)
			}
		}
	}
}

func TestInterruptWaitsForSbatchAndReportsItsJob(t *testing.T) {
	fake := slurmtest.Install(t)
	fake.SetConfig("", "MaxArraySize = 2")
	r := request(t, 4)
	signal := filepath.Join(t.TempDir(), "signal")
	t.Setenv("SIGNAL", signal)
	fake.Before("sbatch", `: >"$SIGNAL"; while [ -e "$SIGNAL" ]; do sleep 0.01; done`)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	go func() {
		for ctx.Err() == nil {
			if _, err := os.Stat(signal); err == nil {
				cancel()
				_ = os.Remove(signal)
			}
			time.Sleep(time.Millisecond)
		}
	}()
	o, err := Submit(ctx, r, nil)
	array, _ := Load(r.Dir)
	if !errors.Is(err, context.Canceled) || len(o.Jobs) != 1 || array == nil || array.Log(1) != "slurm/1_1.log" {
		t.Errorf("got %+v, %v", o, err)
	}
}
