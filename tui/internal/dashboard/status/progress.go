package status

import (
	"fmt"

	"charm.land/lipgloss/v2"

	"weiss/engine"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/report/words"
)

// phase is what a run is doing, as the header says it.
type phase struct {
	text      string
	ink       theme.Ink
	preparing bool // the bar shows the preparation, and not the samples
	queued    bool // so the rate is an old one
}

func (v View) phaseOf(p engine.Progress) phase {
	switch {
	case v.Session != nil && v.Session.Paused && !p.Status.Ended():
		return phase{text: string(engine.Paused), ink: theme.Warning}
	case v.Session == nil && v.Watched.Running == 0 && v.Watched.Pending > 0:
		return phase{text: "queued", ink: theme.Warning, queued: true}
	case p.Status == engine.Preparing && v.Session != nil && v.Session.Choosing():
		return phase{text: "choosing method", ink: theme.Warning, preparing: true}
	case p.Status == engine.Preparing && p.Prepared > 0:
		return phase{text: "preparing field", ink: theme.Warning, preparing: true}
	case p.Status == engine.Sampling && p.Remaining > 0:
		return phase{text: words.Duration(p.Remaining) + " left", ink: theme.Plain}
	case p.Status == engine.Complete:
		return phase{text: "done in " + words.Duration(p.Elapsed), ink: theme.Good}
	case p.Status == engine.TargetReached:
		return phase{text: string(p.Status), ink: theme.Good}
	case p.Status == engine.Failed:
		return phase{text: string(p.Status), ink: theme.Danger}
	}
	return phase{text: string(p.Status), ink: theme.Warning}
}

// progressText is the phase, after as much as the level allows of a bar, the amount done and the rate.
func (v View) progressText(p engine.Progress, level detail) string {
	const shortBar, longBar = 8, 24
	const usualWidth = 33 // of the words after the bar, which keeps it still as the numbers change

	phase := v.phaseOf(p)
	state := v.Look.Paint(phase.ink, phase.text)
	if level == terse {
		return state
	}
	if p.Rate > 0 && !phase.queued {
		state = v.Look.Paint(theme.Muted, words.Count(p.Rate)+"/s") + "  " + state
	}

	fraction := float64(p.Samples) / float64(max(p.Goal, 1))
	if phase.preparing {
		fraction = p.Prepared
	}
	amount := fmt.Sprintf("%.0f%%", 100*fraction)
	if level == brief {
		return amount + "  " + state
	}
	if !phase.preparing {
		amount = samplesText(p.Samples, p.Goal)
	}

	barWidth := shortBar
	if level == wide {
		barWidth = longBar
	}
	amountWidth := max(usualWidth-lipgloss.Width(state), lipgloss.Width(amount+"  "))
	return v.Look.ProgressBar(fraction, barWidth) + " " + v.Look.Fit(amount, amountWidth) + state
}

func samplesText(samples, goal int64) string {
	return words.Count(float64(samples)) + "/" + words.Count(float64(goal))
}
