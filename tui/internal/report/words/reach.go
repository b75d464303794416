package words

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"weiss/engine"
)

// Countless is a forecast number of samples that only says that none would do.
const Countless = 1e30

// OutOfReach reports whether the last row needs more than even a cluster could give.
func OutOfReach(f engine.Forecast, p engine.Progress) bool {
	// Both are round guesses. Below them, a cost is worth quoting.
	const (
		mostSeconds = 90 * day // at this run's rate
		mostFactor  = 1e8      // in samples, which serves where the rate is unknown too
	)
	return f.Needed.Seconds > mostSeconds || f.Needed.Samples > mostFactor*float64(p.Samples)
}

// IsBeyondSampling reports whether the last row is not to be had from a few more samples: it is out of reach, or well
// past the end of trust at a cost that is unknown.
func IsBeyondSampling(s *engine.Snapshot, f engine.Forecast) bool {
	const wellPast = 1.25 // a round factor in time; on a large lattice it takes many orders in samples
	if f.Reached || f.TrustedTo == 0 || s.IgnoringStep().Forecast.Reached {
		return false
	}
	return OutOfReach(f, s.Progress) || !f.Fitted && s.Times[len(s.Times)-1] > wellPast*f.TrustedTo
}

// withinReach says how far more sampling would go, as a sentence after a space, if that is known.
func withinReach(f engine.Forecast, p engine.Progress) string {
	if !f.Fitted {
		return ""
	}
	reachWith := func(factor float64) string {
		return Rounded(f.TrustedTo+f.TimeGained(factor), digitsFor(f.TrustedTo, f.Alpha))
	}
	if !(p.Rate > 0) {
		return " 100× the samples would give " + reachWith(100) + "."
	}

	reachAfter := func(seconds float64) string { return reachWith(1 + p.Rate*seconds/float64(p.Samples)) }
	if p.Elapsed.Minutes() > 10 { // a minute would add nothing
		return " An hour gives " + reachAfter(hour) + ", a day " + reachAfter(day) + "."
	}
	return " A minute gives " + reachAfter(minute) + ", an hour " + reachAfter(hour) + "."
}

// digitsFor keeps a rounded forecast from falling below the time t that it starts from, and from hiding a gain
// that is small beside t. Samples grow as exp(αt), so e times as many gain the share 1/(αt).
func digitsFor(t, alpha float64) int {
	const steep = 20 // αt, where that share is 5%
	if Rounded(t, 2) == Time(t) && alpha*t < steep {
		return 2
	}
	return 3
}

// costOfReaching is a sentence on what it takes to be trusted to the time end.
func costOfReaching(end string, f engine.Forecast, p engine.Progress) string {
	const (
		fewMore  = 1.5 // a factor in samples that is too near 1 to quote
		oneDigit = 20  // from this factor on, a forecast deserves no second digit
	)
	factor := f.Needed.Samples / float64(p.Samples)
	known := factor > 0
	switch measured, flat := hardlyGrows(f); {
	case !known && flat:
		return "The last " + RoughCount(measured) + "× in samples hardly took it further."
	case !known, !f.Fitted && factor < fewMore:
		return "Too little data to say what reaching " + end + " needs."
	case factor < fewMore:
		return "Reaching " + end + " needs a few more samples."
	}

	if factor >= oneDigit {
		factor = round(factor, 1)
	}
	if !f.Fitted { // the errors that are seen give a floor, and no more
		return fmt.Sprintf("Reaching %s needs at least %s, and perhaps far more.", end, timesTheSamples(factor, p))
	}
	cost := "about " + timesTheSamples(factor, p)
	if f.Needed.Seconds > 0 {
		cost += ", " + Seconds(f.Needed.Seconds)
	}
	return fmt.Sprintf("Reaching %s needs %s.", end, cost)
}

// timesTheSamples gives a large factor as the count that it leads to.
func timesTheSamples(factor float64, p engine.Progress) string {
	const largestFactor = 1000
	if factor < largestFactor {
		return RoughCount(factor) + "× the samples"
	}
	return shortExponent.Replace(strconv.FormatFloat(factor*float64(p.Samples), 'e', 0, 64)) + " samples"
}

// CostRange says how sure a forecast is, after "The forecast".
func CostRange(c engine.Cost) string {
	const widest = 30 // a round factor, beyond which the upper end says nothing of use
	switch factor := max(c.SamplesHigh/c.Samples, c.Samples/c.SamplesLow); {
	case !(factor < widest):
		return "is rough, and may be far too low"
	case factor < 2:
		return "is good to a factor of 2"
	default:
		return "is good to a factor of " + Rounded(factor, 1)
	}
}

// hardlyGrows returns the factor of samples over which the breakdown time was measured, and whether it stood still.
func hardlyGrows(f engine.Forecast) (factor float64, flat bool) {
	// Round guesses at what is evidence of a wall, and not merely too little data.
	const (
		leastFactor  = 16
		leastSamples = 4096
		mostGrowth   = 0.1 // as a share of the time
	)
	isLowerBound := func(p engine.ReachPoint) bool { return p.Censored }
	if len(f.Points) == 0 || slices.ContainsFunc(f.Points, isLowerBound) {
		return 0, false
	}

	first, last := f.Points[0], f.Points[len(f.Points)-1]
	factor = float64(last.Samples) / float64(first.Samples)
	wellMeasured := factor >= leastFactor && last.Samples >= leastSamples
	return factor, wellMeasured && math.Abs(last.Time-first.Time) < mostGrowth*last.Time
}
