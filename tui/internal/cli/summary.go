package cli

import (
	"fmt"
	"strings"

	"github.com/charmbracelet/x/ansi"
	"github.com/spf13/cobra"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/report/words"
)

func (j job) summarise(cmd *cobra.Command, s *engine.Snapshot, saved bool) {
	reason := j.reasonForStopping(s.Progress)
	if !saved && s.Progress.Status == engine.Interrupted {
		reason = "the run file cannot be saved"
	}
	sayRow(cmd, "Stopped", reason)
	sayResults(cmd, s)
	if words.IsBeyondSampling(s, words.LeadingForecast(s)) && s.Progress.Status != engine.Interrupted {
		if others := otherWays(j.settings, byRun); others != "" {
			sayRow(cmd, "Further", others+".")
		}
	}

	if j.out == "" || !saved {
		return
	}
	next := "The same command continues it."
	if s.Progress.Samples >= s.Progress.Goal {
		next = "A higher --samples extends it."
		if s.Draws > 0 {
			next = "A higher --realizations extends it."
		}
	}
	sayRow(cmd, "Saved", j.out+". "+next)
}

func (j job) reasonForStopping(p engine.Progress) string {
	target := "the target error of " + words.Rounded(j.options.TargetError, 6)
	switch p.Status {
	case engine.Complete:
		if j.options.TargetError > 0 {
			return "all samples are done, but " + target + " is not met; raise --samples"
		}
		return "all samples are done"
	case engine.TargetReached:
		return target + " is met"
	case engine.TargetUnreachable:
		return target + " is out of reach" // a warning says why
	case engine.TimeLimitReached:
		return "the time limit of " + words.Duration(j.limit.length) + " is up"
	}
	return string(p.Status)
}

// sayResults prints on stderr how far a run can be trusted, and what going further would cost.
func sayResults(cmd *cobra.Command, s *engine.Snapshot) {
	sayRow(cmd, "Samples", describeSamples(s.Progress))
	if s.Progress.Samples == 0 {
		return
	}

	if s.Draws > 0 {
		each := words.Count(float64(s.Progress.Samples / s.Draws))
		sayRow(cmd, "Disorder", fmt.Sprintf("%d draws of %s samples; the errors include their scatter", s.Draws, each))
	}
	sayRow(cmd, "Method", describeMethod(s.Settings))
	sayRow(cmd, "Breakdown", describeBreakdown(s))
	if slope, isStraight := words.LateSlope(s.Times, s.LogWVar); isStraight {
		sayRow(cmd, "Weights", "var(γ) has a slope of "+slope.String())
	}
	sayRow(cmd, "Step bias", words.StepBias(s))
	for _, series := range words.Judged(s) {
		sayForecast(cmd, words.VerdictOn(s, series.Name), series.Forecast)
	}
	for _, warning := range s.Warnings {
		sayRow(cmd, "Warning", warning)
	}
}

func describeSamples(p engine.Progress) string {
	text := words.Count(float64(p.Samples))
	if p.Samples != p.Goal {
		text += " of " + words.Count(float64(p.Goal))
	}
	if p.Samples > 0 && p.Elapsed > 0 {
		rate := float64(p.Samples) / p.Elapsed.Seconds()
		text += fmt.Sprintf(" in %s, %s/s", words.Duration(p.Elapsed), words.Count(rate))
	}
	return text
}

func describeMethod(used quench.Settings) string {
	text := fmt.Sprintf("%s, dt = %s, delay = %s, weiss = %s, estimator = %s",
		used.Scheme, words.Rounded(used.Dt, 6), used.Get("delay"), used.Weiss, used.Estimator)
	if used.Tile > 1 {
		text += ", tile = " + used.Get("tile")
	}
	return text
}

func describeBreakdown(s *engine.Snapshot) string {
	name := "t_b"
	if s.Draws > 0 {
		name = "median t_b"
	}
	switch b := s.Breakdown; {
	case b.Found:
		return name + " = " + words.Measured(b.Time, b.Err)
	case b.Held:
		return name + " > t-max"
	}
	return "unknown from so few batches"
}

func sayForecast(cmd *cobra.Command, verdict string, f engine.Forecast) {
	sayRow(cmd, "Verdict", verdict)
	if !f.Fitted {
		return
	}
	sayRow(cmd, "Growth", "samples ≈ c exp(α t), α = "+words.Measured(f.Alpha, f.AlphaErr))
	if !f.Reached && f.Needed.Samples < words.Countless { // more samples do not cure the step's bias
		sayRow(cmd, "To t-max", describeCostToTMax(f))
	}
}

func describeCostToTMax(f engine.Forecast) string {
	cost := words.RoughCount(f.Needed.Samples) + " samples"
	if f.Needed.Seconds > 0 {
		cost += ", " + words.Seconds(f.Needed.Seconds) + " more"
	}
	return cost + "; this forecast " + words.CostRange(f.Needed)
}

// sayRow wraps on a terminal alone, so that a log has one line for each label.
func sayRow(cmd *cobra.Command, label, text string) {
	const labelWidth = 10
	text = spell(text)
	if width := terminalWidth(cmd.ErrOrStderr()) - labelWidth - 2; width >= 2*labelWidth {
		text = ansi.Wordwrap(text, width, "")
	}
	for line := range strings.SplitSeq(text, "\n") {
		say(cmd, "%-*s %s", labelWidth, label, line)
		label = ""
	}
}
