package pane

import (
	"slices"

	"weiss/engine"
	"weiss/tui/internal/dashboard/chart"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/dashboard/theme"
)

// TrustEnd says why a series is trusted no further: as a label, and as the end of "Trust ends …".
// The Reason is empty where the verdict gives it.
type TrustEnd struct{ Label, Reason string }

// TrustEnd is that of the observable on show, and zero if it is trusted to the last row.
func (d Data) TrustEnd() TrustEnd {
	series, _ := SeriesOf(d.Snapshot, d.Observable)
	return d.trustEndOf(series)
}

func (d Data) trustEndOf(series engine.Series) TrustEnd {
	if !session.HasCurves(d.Snapshot) || len(series.Trusted) == 0 || series.Trusted[len(series.Trusted)-1] {
		return TrustEnd{}
	}
	switch cause := series.TrustEnd.Cause; cause {
	case engine.FewBatches:
		return TrustEnd{Label: "few samples", Reason: "at once, on too few samples"}
	case engine.NormDrift:
		return TrustEnd{Label: "norm drift", Reason: "as the norm drifts by 10%"}
	case engine.NormError:
		return TrustEnd{Label: "norm error", Reason: "as the norm's error passes 5%"}
	case engine.AmplitudeError:
		return TrustEnd{Label: "noise", Reason: "as " + d.Describe(series.Name).Symbol + " is lost in noise"}
	case engine.ObservableError:
		return TrustEnd{Label: "large error"}
	case engine.HeavyTails:
		return TrustEnd{Label: "heavy tails"}
	case engine.Impossible:
		return TrustEnd{Label: "impossible"}
	case engine.Saddles:
		return TrustEnd{Label: "saddles", Reason: "where saddle points may be missed or counted twice"}
	case engine.Disagreement:
		return TrustEnd{Label: "disagreement", Reason: "where two independent estimates disagree"}
	case engine.NotFinite:
		return TrustEnd{Label: "overflow", Reason: "as trajectories overflow"}
	case engine.StepBias:
		biased := d.Describe(series.TrustEnd.Observable).Symbol
		return TrustEnd{Label: "step bias", Reason: "on the step's bias in " + biased}
	case engine.UnsoundDraws:
		return TrustEnd{Label: "draws fail"}
	case engine.OldSteps:
		return TrustEnd{Label: "old steps", Reason: "where an earlier weiss missed part of a schedule"}
	default:
		return TrustEnd{Label: string(cause), Reason: "on " + string(cause)}
	}
}

// markTrust marks where trust in a series ends, and why, and dashes the time axis from there.
func (d Data) markTrust(plot *chart.Plot, series engine.Series) {
	end := d.trustEndOf(series)
	if end == (TrustEnd{}) {
		return
	}
	t := d.Forecast.TrustedTo
	if series.OwnTrust {
		t = series.Forecast.TrustedTo
	}
	plot.UntrustedFrom = &t
	marker := chart.Rule{At: t, Label: "trust ends: " + end.Label, Ink: theme.Warning}
	plot.Markers = slices.Insert(plot.Markers, 0, marker)
}
