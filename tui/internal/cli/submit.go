package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"weiss/engine/quench"
	"weiss/tui/internal/jobs/slurm"
	"weiss/tui/internal/jobs/sweep"
	"weiss/tui/internal/report/words"
)

func newSubmitCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "submit [QUENCH] --tasks N --out DIR [-- SBATCH-OPTION...]",
		Short: "Run a quench as a Slurm job array",
		Long: `Submit cuts a run into shards and queues one Slurm task for each. They save in DIR, which the
nodes must share, and together give the numbers of a single run. With --vary there is one task
for each point of the sweep, and no --tasks.

Submitting to the same DIR again queues only what is missing, and a higher --samples extends the
run. QUENCH and --tasks may then be left out; the options for Slurm must be given each time.

` + quenchHelp,
		Example: `  weiss submit fig9 --samples 1e9 --tasks 100 --cpus 8 --time 4:00:00 --out runs/fig9
  weiss submit --out runs/fig9 --cpus 8 --time 4:00:00          what failed or timed out
  weiss submit critical --vary gamma=0.5:3:0.25 --cpus 8 --out runs/gamma
  weiss submit fig9 --tasks 10 --out test --dry-run -- --mem=2G --qos=short`,
	}

	settings := addSettingFlags(cmd)
	settings.addVaryFlag(cmd)
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		own, _ := splitAtDash(cmd, args)
		return atMostOneQuench(cmd, own)
	}
	var r slurm.Request
	addRequestFlags(cmd, &r)
	dryRun := cmd.Flags().Bool("dry-run", false, "print the job script, and neither write nor submit anything")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		args, extra := splitAtDash(cmd, args)
		r.Extra = append(r.Extra, extra...)
		if r.Dir == "" {
			return &quench.Error{Key: "out", Problem: "is needed; give a folder that the cluster's nodes share"}
		}
		if err := takeStudy(cmd, args, settings, &r); err != nil {
			return err
		}
		r.MayLowerGoal = cmd.Flags().Changed("samples")

		if *dryRun {
			return printScripts(cmd, r)
		}
		return submit(cmd, r)
	}
	return cmd
}

func addRequestFlags(cmd *cobra.Command, r *slurm.Request) {
	addFlag(cmd, "tasks", "N", "number of shards, and of tasks", parseInto(&r.Tasks, parseCount))
	addFlag(cmd, "cpus", "N", "CPUs for each task (default: the cluster's)", parseInto(&r.CPUs, parseCount))
	addFlag(cmd, "max-running", "N", "most tasks of one array that run at a time", parseInto(&r.MaxRunning, parseCount))

	flags := cmd.Flags()
	flags.StringVar(&r.Dir, "out", "", "keep the shards and logs in `DIR`")
	flags.StringVar(&r.Partition, "partition", "", "Slurm partition `NAME`")
	flags.StringVar(&r.Account, "account", "", "Slurm account `NAME`")
	flags.StringVar(&r.Time, "time", "", "time `LIMIT` of each task, as Slurm writes it: 30 (minutes), 4:00:00, 2-12")
	flags.StringVar(&r.Program, "program", "", "`PATH` of weiss on the nodes (default: this executable)")

	const sbatchHelp = "further options of sbatch, such as '--mem=4G --qos=short'; or list them after --"
	addFlag(cmd, "sbatch", "OPTIONS", sbatchHelp, func(text string) error {
		r.Extra = append(r.Extra, slurm.SplitArguments(text)...)
		return nil
	})
}

func splitAtDash(cmd *cobra.Command, args []string) (before, after []string) {
	if dash := cmd.ArgsLenAtDash(); dash >= 0 {
		return args[:dash], args[dash:]
	}
	return args, nil
}

// takeStudy starts from the folder's settings, if it has some and neither QUENCH nor --vary is given.
func takeStudy(cmd *cobra.Command, args []string, flags *settingFlags, r *slurm.Request) error {
	array, err := slurm.Load(r.Dir)
	if errors.Is(err, syscall.ENOTDIR) {
		err = &quench.Error{Key: "out", Value: r.Dir, Problem: "is not a folder"}
	}
	if err != nil {
		return err
	}
	points, err := slurm.LoadSweep(r.Dir)
	if err != nil {
		return err
	}

	switch isRepeat := len(args) == 0 && len(flags.axes) == 0; {
	case isRepeat && points != nil:
		r.IsSweep, r.Overrides = true, flags.overrides
		return nil
	case isRepeat && array != nil:
		r.Settings, err = quench.Parse(r.Dir, []byte(array.Settings.TOML()), flags.overrides...)
		return err
	case array != nil:
		flags.continued = func() quench.Settings { return array.Settings }
	}

	asked, err := flags.loadStudy(cmd, args, timeLimit{})
	if err != nil {
		return err
	}
	r.Settings, r.Sweep, r.IsSweep = asked.settings, asked.sweep, asked.sweep != nil
	if r.IsSweep {
		return checkSweep(cmd, r.Sweep, timeLimit{})
	}
	if folder, _ := sweep.ReadFolder(r.Dir); folder != nil {
		return &quench.Error{Key: "out", Value: r.Dir, Problem: "holds a sweep; give its --vary, or another folder"}
	}
	return nil
}

func printScripts(cmd *cobra.Command, r slurm.Request) error {
	outcome, err := withPreparingBar(cmd, r, slurm.DryRun)
	if err != nil {
		return err
	}
	sayShards(cmd, r, outcome, "to submit")
	_, err = fmt.Fprint(cmd.OutOrStdout(), strings.Join(outcome.Scripts, "\n"))
	return err
}

// submit prints the numbers of the jobs on stdout, for scripts.
func submit(cmd *cobra.Command, r slurm.Request) error {
	outcome, err := withPreparingBar(cmd, r, slurm.Submit)
	for _, job := range outcome.Jobs {
		fmt.Fprintln(cmd.OutOrStdout(), job.ID)
	}
	if err != nil {
		sayPartlySubmitted(cmd, outcome, r.Dir)
		return err
	}

	sayShards(cmd, r, outcome, "submitted")
	if outcome.Submitted+outcome.Queued > 0 {
		sayRow(cmd, "Watch", "weiss watch "+words.ShellQuote(r.Dir))
	}
	sayRow(cmd, "Results", "weiss export "+words.ShellQuote(r.Dir))
	if len(outcome.Jobs) > 0 {
		sayRow(cmd, "Cancel", slurm.CancelCommand(outcome.Jobs))
	}
	return nil
}

// submitter is [slurm.Submit] or [slurm.DryRun].
type submitter func(ctx context.Context, r slurm.Request, progress func(float64)) (slurm.Outcome, error)

func withPreparingBar(cmd *cobra.Command, r slurm.Request, do submitter) (slurm.Outcome, error) {
	bar := newProgressBar(cmd)
	defer bar.clear()
	return do(cmd.Context(), r, func(fraction float64) { bar.update(fraction, describePreparing(r.Settings)) })
}

// sayPartlySubmitted says what is in the queue after a submission that failed or was interrupted.
func sayPartlySubmitted(cmd *cobra.Command, o slurm.Outcome, dir string) {
	if len(o.Jobs) > 0 {
		sayNotices(cmd, o.Notices...)
		queued := fmt.Sprintf("%d of %d job arrays.", len(o.Jobs), len(o.Scripts))
		sayRow(cmd, "Queued", queued+" Submit again for the rest.")
		sayRow(cmd, "Cancel", slurm.CancelCommand(o.Jobs))
	}
	if o.Unconfirmed {
		say(cmd, "Slurm did not confirm a job, and may yet queue it, so %s is kept. "+
			"Submit again in a minute: that queues only what is missing.", dir)
	}
}

func sayShards(cmd *cobra.Command, r slurm.Request, o slurm.Outcome, verb string) {
	sayNotices(cmd, o.Notices...)

	text := fmt.Sprint(o.Submitted, " ", verb)
	mention := func(count int, format string) {
		if count > 0 {
			text += fmt.Sprintf(format, count)
		}
	}
	mention(o.Deferred, " (%d to start when earlier tasks end)")
	mention(o.Queued, ", %d already pending or running")
	mention(o.Finished, ", %d finished")
	mention(o.Empty, ", %d with no work at so few samples")

	sayRow(cmd, "Samples", words.Count(float64(o.Samples)))
	if r.IsSweep {
		sayRow(cmd, "Points", text)
		return
	}
	sayRow(cmd, "Shards", text)
}
