package trust

import (
	"math"
	"slices"

	"weiss/engine/internal/sample/method"
)

// DrawFaults says where one draw of an average stops being sound.
type DrawFaults struct {
	// FirstUnsound is the first row whose norm has a fault, and FirstDrifted that of the breakdown. Without one, each
	// is the number of rows.
	FirstUnsound, FirstDrifted int
	Unusable                   []bool // marks the rows of λ, if the draw has it
}

// mostDrawExcess is how many times the limits of a run a draw's norm may have: it may be 0.4 off, with an error of 0.2.
// Those limits guard a run's error bars. An average takes its own from the scatter, and needs only values without bias.
// On nine families of 400 draws, the means showed none even at twice this. The study `disorder` checks it on others.
const mostDrawExcess = 4

// FaultsOfDraw judges its norm, and its λ by the rule of a run.
func FaultsOfDraw(draw method.Results) DrawFaults {
	draw.Batches = max(draw.Batches, leastBatches)
	r := &Report{Evidence: Evidence{Readings: method.Readings{Own: draw}}}
	firstRow := func(holds func(method.Weights) bool) int {
		if row := slices.IndexFunc(draw.Weights, holds); row >= 0 {
			return row
		}
		return len(draw.Weights)
	}
	faults := DrawFaults{
		FirstUnsound: firstRow(func(w method.Weights) bool {
			return w.NonFinite > 0 || !(normExcess(w.Norm.Value, w.Norm.Err()) <= mostDrawExcess)
		}),
		FirstDrifted: firstRow(func(w method.Weights) bool { return !(math.Abs(w.Norm.Value-1) <= normTolerance) }),
	}

	hasRate := func(s method.Series) bool { return s.Amplitudes != nil }
	if i := slices.IndexFunc(draw.Series, hasRate); i >= 0 {
		causes, _ := r.amplitudeFaults(draw.Series[i].Amplitudes)
		for _, cause := range causes {
			faults.Unusable = append(faults.Unusable, cause != "")
		}
	}
	return faults
}

// MostUnsoundDraws is how many of some draws may be past the end of their own trust, in a row that is trusted. Each of
// k such draws is off by about the scatter σ between draws, which moves the mean of R by kσ/R. Its error is σ/√R.
func MostUnsoundDraws(draws float64) float64 { return math.Sqrt(draws) }

// distrustUnsoundDraws ends the shared trust where too many draws have lost theirs.
func (r *Report) distrustUnsoundDraws() {
	draws := r.Own.Draws
	row := slices.IndexFunc(draws.Unsound, func(count float64) bool { return count > MostUnsoundDraws(draws.Count) })
	if row >= 0 && row <= r.Norm.firstUntrusted() && r.hasEnoughBatches() {
		clear(r.Norm.Trusted[row:])
		r.Norm.TrustEnd = TrustEnd{Cause: UnsoundDraws, Time: r.Times[row]}
	}
}

// breakdownOfDraws returns the median of their breakdown times. More draws do not put it off, so there is no forecast.
func (r *Report) breakdownOfDraws() (Breakdown, Forecast) {
	forecast := r.newForecast(r.Norm)
	forecast.limitTo(r.Times, r.Norm.Trusted)

	draws := r.Own.Draws
	t, found := crossing(r.Times, func(row int) float64 { return 2 * draws.Drifted[row] / draws.Count })
	if !found || draws.Count == 0 {
		return Breakdown{Held: draws.Count > 0, Time: math.NaN(), Err: math.NaN()}, forecast
	}

	// The rank of the median of R draws is uncertain by √R/2.
	lower := max(draws.Count-math.Sqrt(draws.Count), 0.5) / 2
	earlier, _ := crossing(r.Times, func(row int) float64 { return draws.Drifted[row] / lower })
	return Breakdown{Found: true, Time: t, Err: math.Hypot(t-earlier, r.rowSpacingErr())}, forecast
}
