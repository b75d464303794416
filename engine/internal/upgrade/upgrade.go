// Package upgrade holds what exists only for the run files of earlier releases. Nothing here bears on a new run.
//
// Such a file must print the rows that it printed before, unless those were wrong, and must go on as it began.
//
//   - format1 puts the sums of format 1 into today's layout.
//   - oneguide is the guided field of the second release.
//   - [Amend] keeps the narrower error bars that both releases printed.
//   - [Columns] reads the moments that an earlier search for symmetries chose to keep.
//   - [StepDefect] finds where the uniform steps of format 1 missed part of a schedule.
//   - [CheckMergeable] keeps apart sums that do not mix.
package upgrade

import (
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/method/guided"
	"weiss/engine/internal/sample/method/paired"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/upgrade/oneguide"
	"weiss/engine/quench"
)

// Builders returns today's methods together with those that only old files name.
func Builders(today map[string]method.Builder) map[string]method.Builder {
	today[oneguide.Name] = oneguide.New
	return today
}

// Amend returns the [method.Set.Amend] of a run, which is nil for one that began in this release.
func Amend(layout sums.Layout) func(sums.Part, *method.Series) {
	if layout.ErrorsHoldBias {
		return nil
	}
	return func(part sums.Part, series *method.Series) {
		switch part.Method {
		case paired.Name, guided.Name:
			series.ErrorBar = method.WithClearBias
		case oneguide.Name:
			series.ErrorBar = method.WithClearBias
			series.ChosenByErrorAlone = true
			series.UnsureWarning = "An earlier weiss began this run, and sampled one saddle point of λ. " +
				"Another may matter in %s. " +
				"Continuing or merging does not cure that; start the run again in a new file."
		default:
			series.ErrorBar = method.SamplingAlone
			for row := range series.Amplitudes {
				series.Amplitudes[row].Skew = 0
			}
		}
	}
}

// CheckMergeable refuses to mix sums of λ from one guide with those over all saddle points.
func CheckMergeable(a, b sums.Layout) error {
	hasOneGuide := func(layout sums.Layout) bool {
		return slices.ContainsFunc(layout.Parts, func(p sums.Part) bool { return p.Method == oneguide.Name })
	}
	if hasOneGuide(a) == hasOneGuide(b) {
		return nil
	}
	return &quench.Error{
		Key:   "observe",
		Value: model.Loschmidt,
		Problem: "an earlier weiss began one of the runs, and sampled one saddle point where there may be several. " +
			"Its sums do not mix with new ones; run it again in a new file",
	}
}
