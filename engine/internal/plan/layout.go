package plan

import (
	"weiss/engine/internal/sums"
	"weiss/engine/internal/trust"
)

// newLayout chooses the sums of a new run: the field's own parts, and then those that check the step.
func (d *draft) newLayout() sums.Layout {
	own := d.field.parts(&d.Setup)
	layout := sums.Layout{Batches: d.Settings.Batches, Parts: own, ErrorsHoldBias: true}

	// Few batches give error bars that cannot be trusted, so each is kept as several, if they fit.
	several := (trust.AmpleBatches + layout.Batches - 1) / layout.Batches
	if bytesOf(layout)*int64(several) <= mostSumsBytes {
		layout.Batches *= several
	}

	checked := layout
	for _, steps := range []sums.Steps{sums.Coarse, sums.Fine} {
		for _, part := range own {
			part = checkingPart(&d.Setup, part, layout.Batches)
			part.Steps = steps
			checked.Parts = append(checked.Parts, part)
		}
	}
	if !d.Settings.CheckStep && bytesOf(checked) > 2*mostSumsBytes {
		d.notice("The sums are too large to measure the step's bias as well, so it is only estimated. " +
			"Use fewer rows or observables, or check-step.")
		return layout
	}
	return checked
}

func bytesOf(layout sums.Layout) int64 { return 8 * int64(layout.Width()) * int64(layout.Batches) }
