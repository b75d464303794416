package pane

import (
	"fmt"

	"weiss/tui/internal/report/reference"
	"weiss/tui/internal/report/words"
)

// Departure is the sampled curve's leaving the reference.
type Departure struct {
	Sentence string
	Alarming bool // the reference is exact, so the run is wrong; it may rightly leave any other
}

// Departure finds the first row at which the observable on show is well sampled, yet clearly off its reference.
func (d Data) Departure() (Departure, bool) {
	series, observed := SeriesOf(d.IgnoringStep(), d.Observable)
	curve, known := d.Jobs.Reference().Of(d.Observable)
	if !observed || !known {
		return Departure{}, false
	}

	compared := curve.Compare(d.Times, series.Value, series.SamplingErr, series.Trusted)
	sentence := fmt.Sprintf("%s leaves the %s at t = %s, by %s.", d.Describe(d.Observable).Symbol, curve.Noun(),
		words.Time(compared.First.Time), words.Rounded(compared.First.Size, 2))
	return Departure{Sentence: sentence, Alarming: curve.IsExact()}, compared.Differ
}

// TestOfApproximation says how the approximation of the observable on show has done so far, if it is drawn.
func (d Data) TestOfApproximation() string {
	series, observed := SeriesOf(d.Snapshot, d.Observable)
	approximate := d.Jobs.Approximation()
	switch {
	case !observed || !d.Jobs.Approximating():
		return ""
	case series.OwnTrust:
		return "The approximation has no " + words.Symbol(series.Name) + "; o picks another observable."
	case approximate == nil:
		return "Working out the approximation."
	}
	return reference.TestOfApproximation(approximate, d.Jobs.Reference(), d.Times, series)
}
