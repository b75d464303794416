package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
)

var (
	// Sites add banners to the line that --parsable promises.
	submittedLine = regexp.MustCompile(`(?m)^(\d+)(?:;([\w.-]+))?$`)
	// These are Slurm's words for a request that went out and was not answered.
	answerLost = regexp.MustCompile(`(?i)timed out|zero bytes were transmitted|(send|receive|shutdown) failure|connection reset|unexpected message`)
)

// enqueue submits the jobs, up to the first that fails.
func (p *plan) enqueue(ctx context.Context, r Request) error {
	if len(p.jobs) == 0 {
		return p.array.saveJobs(r.Dir) // planning may have confirmed one
	}
	for _, planned := range p.jobs {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := p.enqueueJob(ctx, r, planned); err != nil {
			return errors.Join(err, ctx.Err())
		}
	}
	return nil
}

// enqueueJob records the job as unconfirmed before it calls sbatch. Whatever then becomes of
// sbatch or of this process, the folder knows to look for the job, and does not queue it twice.
func (p *plan) enqueueJob(ctx context.Context, r Request, planned plannedJob) error {
	array, earlier := p.array, slices.Clip(p.array.Jobs)
	job := Job{
		Dir: r.Dir, Samples: array.Settings.Samples, Offset: planned.offset, Shards: planned.shards,
		Unconfirmed: &Sender{User: strconv.Itoa(os.Getuid()), Clusters: planned.clusters},
	}
	array.Jobs = append(earlier, job)
	if err := array.saveJobs(r.Dir); err != nil {
		return err
	}
	// Neither call is cancelled, so that the user learns of a job that was queued.
	ctx = context.WithoutCancel(ctx)
	answer, remarks, err := runCommand(ctx, r.script(array, planned), "sbatch", sbatchArguments(r.options(planned))...)
	if match := submittedLine.FindStringSubmatch(answer); match != nil && (err == nil || mayBeQueued(err, remarks)) {
		job.ID, job.Cluster, job.Unconfirmed = match[1], match[2], nil
	} else {
		unsure := err == nil || mayBeQueued(err, remarks)
		if err == nil {
			err = fmt.Errorf("sbatch gave no job number, but %q", oneLine(answer))
		}
		job, _ = findInQueue(ctx, job, earlier)
		switch {
		case job.ID != "":
			remarks = fmt.Sprintf("%v. Job %s is queued all the same.", err, job.ID)
		case unsure:
			p.outcome.Unconfirmed = true
			return err
		default:
			array.Jobs = earlier
			return errors.Join(err, array.saveJobs(r.Dir))
		}
	}
	if remarks != "" {
		p.outcome.Notices = append(p.outcome.Notices, remarks)
	}
	array.Jobs, p.outcome.Jobs = append(earlier, job), append(p.outcome.Jobs, job)
	if err := array.saveJobs(r.Dir); err != nil {
		return fmt.Errorf("job %s is queued, but cannot be recorded: %w", job.ID, err)
	}
	return nil
}

// sbatchArguments repeats the script's options, since only the command line wins over SBATCH_ variables.
func sbatchArguments(options []option) []string {
	arguments := []string{"--parsable"}
	for _, o := range without(options, quietOption) { // which on the command line hides the job's number
		arguments = append(arguments, string(o))
	}
	return arguments
}

// mayBeQueued tells an sbatch that was cut off from one that was refused, or never ran.
func mayBeQueued(err error, remarks string) bool {
	// A wrapper passes on a signal as 128 and its number, and timeout(1) gives 124. Slurm may use 255.
	const timedOut, lastSignal = 124, 128 + 64
	exit, exited := errors.AsType[*exec.ExitError](err)
	if !exited {
		return errors.Is(err, exec.ErrWaitDelay) || errors.Is(err, context.DeadlineExceeded)
	}
	status := exit.ExitCode()
	return status < 0 || status == timedOut || status > 128 && status <= lastSignal || answerLost.MatchString(remarks)
}
