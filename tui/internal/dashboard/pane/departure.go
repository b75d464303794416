package pane

import (
	"fmt"
	"math"

	"weiss/tui/internal/report/words"
)

// Departure is the sampled curve's leaving the reference.
type Departure struct {
	Sentence string
	Alarming bool // the reference is exact, so the run is wrong; it may rightly leave any other
}

// Departure finds the first row at which the observable on show is well sampled, yet clearly off its reference.
func (d Data) Departure() (Departure, bool) {
	const (
		errors   = 5    // so that chance raises no alarm in hundreds of rows
		leastGap = 1e-3 // a smaller one may be many errors, but matters little
	)
	series, observed := SeriesOf(d.IgnoringStep(), d.Observable)
	curve, known := d.Jobs.Reference().Of(d.Observable)
	if !observed || !known {
		return Departure{}, false
	}

	for i, t := range curve.Times {
		row := NearestRow(d.Times, t)
		if math.Abs(d.Times[row]-t) > timeRounding || !series.Trusted[row] {
			continue
		}
		gap := math.Abs(series.Value[row] - curve.Values[i])
		allowed := max(errors*series.SamplingErr[row], leastGap) + curve.ErrorAt(i)
		if gap > allowed {
			sentence := fmt.Sprintf("%s leaves the %s at t = %s, by %s.",
				d.Describe(d.Observable).Symbol, curve.Noun(), words.Time(t), words.Rounded(gap, 2))
			return Departure{Sentence: sentence, Alarming: curve.IsExact()}, true
		}
	}
	return Departure{}, false
}
