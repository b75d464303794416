package words

import (
	"math"
	"slices"

	"weiss/engine"
)

// Countless is a forecast number of samples that only says that none would do.
const Countless = 1e30

// OutOfReach reports whether the last row needs more than even a cluster could give.
func OutOfReach(f engine.Forecast, p engine.Progress) bool {
	const mostSeconds, mostFactor = 90 * 86400, 1e8
	return f.Needed.Seconds > mostSeconds || f.Needed.Samples > mostFactor*float64(p.Samples)
}

// withinReach says how far more sampling would go, as a sentence after a space, if that is known.
func withinReach(f engine.Forecast, p engine.Progress) string {
	if !f.Fitted {
		return ""
	}
	after := func(factor float64) string {
		return Rounded(f.TrustedTo+f.TimeGained(factor), digitsFor(f.TrustedTo, f.Alpha))
	}
	if !(p.Rate > 0) {
		return " 100× the samples would give " + after(100) + "."
	}
	in := func(seconds float64) string { return after(1 + p.Rate*seconds/float64(p.Samples)) }
	if p.Elapsed.Minutes() > 10 { // a minute would add nothing
		return " An hour gives " + in(3600) + ", a day " + in(86400) + "."
	}
	return " A minute gives " + in(60) + ", an hour " + in(3600) + "."
}

// digitsFor keeps a rounded forecast from falling below the time t that it starts from, and from
// hiding a gain that is small beside t.
func digitsFor(t, alpha float64) int {
	if Rounded(t, 2) == Rounded(t, 6) && alpha*t < 20 {
		return 2
	}
	return 3
}

// hardlyGrows returns the factor of samples over which the breakdown time was measured, if that
// is wide and the time moved by under a tenth.
func hardlyGrows(f engine.Forecast) (factor float64, flat bool) {
	const widest, least, most = 16, 4096, 0.1
	if len(f.Points) == 0 || slices.ContainsFunc(f.Points, func(p engine.ReachPoint) bool { return p.Censored }) {
		return 0, false
	}
	first, last := f.Points[0], f.Points[len(f.Points)-1]
	factor = float64(last.Samples) / float64(first.Samples)
	return factor, factor >= widest && last.Samples >= least && math.Abs(last.Time-first.Time) < most*last.Time
}
