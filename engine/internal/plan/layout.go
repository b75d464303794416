package plan

import (
	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/method/guided"
	"weiss/engine/internal/sample/method/independent"
	"weiss/engine/internal/sample/method/paired"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/trust"
	"weiss/engine/quench"
)

// newLayout chooses the sums of a new run.
func (d *draft) newLayout() sums.Layout {
	own := d.ownParts()
	layout := sums.Layout{Batches: d.Settings.Batches, Parts: own, ErrorsHoldBias: true}
	// Few batches give error bars that cannot be trusted, so each is kept as several, if they fit.
	ample := (trust.AmpleBatches + layout.Batches - 1) / layout.Batches * layout.Batches
	if bytesOf(sums.Layout{Batches: ample, Parts: own}) <= mostSumsBytes {
		layout.Batches = ample
	}
	checked := layout
	for _, steps := range []sums.Steps{sums.Coarse, sums.Fine} {
		for _, part := range own {
			part = d.checkingPart(part, layout.Batches)
			part.Steps = steps
			checked.Parts = append(checked.Parts, part)
		}
	}
	if !d.Settings.CheckStep && bytesOf(checked) > 2*mostSumsBytes {
		d.notice("The sums are too large to measure the step's bias as well, so it is only estimated. Use fewer rows or observables, or check-step.")
		return layout
	}
	return checked
}

// ownParts shares the observables among methods. The first gives the norm.
func (d *draft) ownParts() []sums.Part {
	s, moments, operators := d.Settings, d.Columns.Moments, model.Operators(d.Columns.Moments)
	switch {
	case s.Weiss == quench.WeissGuided && s.Estimator == quench.EstimatorPairs:
		return []sums.Part{independent.Describe(&d.Setup, s.Estimator, operators), guided.Describe(&d.Setup)}
	case s.Weiss == quench.WeissGuided:
		return []sums.Part{d.besideGuide(independent.Describe(&d.Setup, s.Estimator, moments)), guided.Describe(&d.Setup)}
	case s.Weiss != quench.WeissPaired:
		return []sums.Part{independent.Describe(&d.Setup, s.Estimator, moments)}
	}
	parts := []sums.Part{paired.Describe(&d.Setup, operators)}
	switch {
	case guideHelps(d.Model, s):
		return append(parts, d.besideGuide(independent.DescribeEcho(&d.Setup)), guided.Describe(&d.Setup))
	case len(operators) < len(moments):
		return append(parts, independent.DescribeEcho(&d.Setup))
	}
	return parts
}

func (d *draft) besideGuide(part sums.Part) sums.Part { return independent.BesideGuide(&d.Setup, part) }

// checkingPart returns what measures the step's bias in a part: the same, unless that is a whole
// state so large that two more would be slow to save and to read.
func (d *draft) checkingPart(part sums.Part, batches int) sums.Part {
	const mostStateBytes = 4 << 20
	if part.Method == string(quench.EstimatorState) && !d.Settings.CheckStep && 8*batches*part.Width() > mostStateBytes {
		return independent.Describe(&d.Setup, quench.EstimatorBlocks, part.Observe)
	}
	return part
}

func bytesOf(layout sums.Layout) int64 { return 8 * int64(layout.Width()) * int64(layout.Batches) }
