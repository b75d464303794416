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
	answerLost = regexp.MustCompile(`(?i)timed out|zero bytes were transmitted|` +
		`(send|receive|shutdown) failure|connection reset|unexpected message`)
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
	earlier := slices.Clip(p.array.Jobs)
	recordAfterEarlier := func(jobs ...Job) error {
		p.array.Jobs = append(earlier, jobs...)
		return p.array.saveJobs(r.Dir)
	}

	user := strconv.Itoa(os.Getuid())
	job := Job{
		Dir:         r.Dir,
		User:        user,
		Offset:      planned.offset,
		Shards:      planned.shards,
		Unconfirmed: &Sender{User: user, Clusters: planned.clusters},
	}
	for _, shard := range planned.shards {
		w, _ := p.array.workOf(shard)
		job.Samples = w.wholeGoal()
		if p.folder != nil {
			job.Goals = append(job.Goals, w.wholeGoal())
		}
	}
	if err := recordAfterEarlier(job); err != nil {
		return err
	}

	// Neither sbatch nor squeue is cancelled, so that the user learns of a job that was queued.
	ctx = context.WithoutCancel(ctx)
	reply := sbatch(ctx, r.script(p.array, planned), r.options(planned))
	if reply.id != "" {
		job = job.confirmed(reply.id, reply.cluster)
	} else {
		job, _ = findInQueue(ctx, job, earlier)
		reply.remarks = fmt.Sprintf("%v. Job %s is queued all the same.", reply.err, job.ID)
	}

	if job.ID == "" {
		if reply.refused {
			return errors.Join(reply.err, recordAfterEarlier())
		}
		p.outcome.Unconfirmed = true
		return reply.err
	}

	if reply.remarks != "" {
		p.outcome.Notices = append(p.outcome.Notices, reply.remarks)
	}
	p.outcome.Jobs = append(p.outcome.Jobs, job)
	if err := recordAfterEarlier(job); err != nil {
		return fmt.Errorf("job %s is queued, but cannot be recorded: %w", job.ID, err)
	}
	return nil
}

// sbatchReply has either a job's number or an error.
type sbatchReply struct {
	id, cluster string
	remarks     string

	err     error
	refused bool // otherwise the job may be queued in spite of the error
}

func sbatch(ctx context.Context, script string, options []option) sbatchReply {
	answer, remarks, err := runCommand(ctx, script, "sbatch", sbatchArguments(options)...)
	if err != nil && !mayBeQueued(err, remarks) {
		return sbatchReply{err: err, refused: true}
	}
	if match := submittedLine.FindStringSubmatch(answer); match != nil {
		return sbatchReply{id: match[1], cluster: match[2], remarks: remarks}
	}
	if err == nil {
		err = fmt.Errorf("sbatch gave no job number, but %q", oneLine(answer))
	}
	return sbatchReply{err: err}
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
	const (
		timedOut   = 124           // from timeout(1)
		noSignal   = 128           // a wrapper passes on a signal as this plus its number
		lastSignal = noSignal + 64 // Slurm itself may use 255
	)
	exit, exited := errors.AsType[*exec.ExitError](err)
	if !exited {
		return errors.Is(err, exec.ErrWaitDelay) || errors.Is(err, context.DeadlineExceeded)
	}
	status := exit.ExitCode()
	killed := status < 0 || noSignal < status && status <= lastSignal
	return killed || status == timedOut || answerLost.MatchString(remarks)
}
