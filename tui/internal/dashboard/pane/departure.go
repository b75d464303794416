package pane

import (
	"fmt"
	"math"

	"weiss/tui/internal/report/words"
)

// Departure is the sampled curve's leaving the reference.
type Departure struct {
	Sentence string
	Alarming bool // the reference is exact; a finite lattice may rightly leave the infinite one
}

// Departure finds the first row at which the observable on show is well sampled, yet clearly off its reference.
func (d Data) Departure() (Departure, bool) {
	const errors, least = 5, 1e-3
	series, observed := SeriesOf(d.IgnoringStep(), d.Observable)
	curve, known := d.Jobs.Reference().Of(d.Observable)
	if !observed || !known {
		return Departure{}, false
	}
	for i, t := range curve.Times {
		row := NearestRow(d.Times, t)
		gap := math.Abs(series.Value[row] - curve.Values[i])
		if !(gap > max(errors*series.SamplingErr[row], least)+curve.ErrorAt(i)) || math.Abs(d.Times[row]-t) > 1e-9 || !series.Trusted[row] {
			continue
		}
		left := "exact curve"
		if curve.Infinite {
			left = curve.Label
		}
		sentence := fmt.Sprintf("%s leaves the %s at t = %s, by %s.", d.Describe(d.Observable).Symbol, left, words.Rounded(t, 6), words.Rounded(gap, 2))
		return Departure{sentence, !curve.Infinite}, true
	}
	return Departure{}, false
}
