package trust

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"weiss/engine/internal/sample/method"
)

// Breakdown is documented as engine.Breakdown.
type Breakdown struct {
	Found, Held bool
	Time, Err   float64
}

// forecastNorm treats subsets of the batches as smaller runs. Their t_b gives the law of the cost,
// and its scatter, which hardly depends on their size, the error of the whole run's t_b.
func (r *Report) forecastNorm() (Breakdown, Forecast) {
	forecast := r.newForecast(r.Norm)
	forecast.steepening = r.Own.Steepening
	forecast.times = r.Times
	forecast.leastFactors = r.leastSamplesFactors()
	forecast.Needed = forecast.CostToReach(forecast.lastTime)

	breakdown := Breakdown{Time: math.NaN(), Err: math.NaN()}
	batches := r.Own.Weights[1].NormSums.Batches()
	points, scatter := r.breakdownsOfSubsets(batches)
	if points == nil {
		return breakdown, forecast
	}

	t, found := r.breakdownOf(0, batches)
	breakdown.Held = !found
	if found {
		breakdown = Breakdown{Found: true, Time: t, Err: math.Hypot(scatter, r.rowSpacingErr())}
	}
	forecast.Points = append(points, ReachPoint{Samples: r.Samples, Time: t, Err: scatter, Censored: !found})

	// Non-finite trajectories end a run at a time that the step decides, whatever the samples.
	end := r.Norm.firstUntrusted()
	if end == len(r.Times) || r.NonFinite[end] == 0 {
		forecast.fit(r.sharedReach(forecast.leastFactors), scatter, r.rowSpacingErr())
	}
	return breakdown, forecast
}

// breakdownsOfSubsets returns the mean t_b of subsets of 1, 2, 4, … batches, up to half of all, and the standard
// deviation of one subset's t_b. There are no points if the batches are too few.
func (r *Report) breakdownsOfSubsets(batches int) (points []ReachPoint, scatter float64) {
	const mostSubsets = 32 // of each size, which bounds the work
	stride := (batches + mostSubsets - 1) / mostSubsets
	smallest := 1
	if r.isWholeState() { // whose norm takes two batches
		smallest = 2
	}

	var variances, weights []float64
	for size := smallest; 2*size <= batches; size *= 2 {
		point := ReachPoint{Samples: r.Samples * int64(size) / int64(batches)}
		var times []float64
		for first := 0; first < batches; first += stride {
			t, found := r.breakdownOf(first, size)
			times = append(times, t)
			point.Censored = point.Censored || !found
		}

		// Overlapping subsets scatter about their common mean less than independent runs would.
		independent := float64(batches) / float64(size)
		mean, variance := stat.PopMeanVariance(times, nil)
		variance *= independent / (independent - 1)
		point.Time = mean
		point.Err = math.Sqrt(variance / independent)

		points = append(points, point)
		variances = append(variances, variance)
		weights = append(weights, math.Sqrt(independent-1))
	}
	return points, math.Sqrt(stat.Mean(variances, weights))
}

// breakdownOf returns t_b for size batches from first on.
func (r *Report) breakdownOf(first, size int) (t float64, found bool) {
	return crossing(r.Times, func(row int) float64 {
		norm := r.Own.Weights[row].NormSums
		if norm.Batches() == 0 {
			return 0
		}
		return math.Abs(norm.Window(first, size)-1) / normTolerance
	})
}

// sharedReach returns the time between two rows at which the shared trust ends.
func (r *Report) sharedReach(leastFactors []float64) float64 {
	reach, _ := crossing(r.Times, func(row int) float64 {
		excess := normExcess(r.Norm.Value[row], r.Norm.Err[row])
		if r.Norm.Trusted[row] {
			return excess
		}
		// The trust may have ended for an observable's sake, while the norm holds.
		const justPastTheLimit = 1 + 1e-9
		return max(excess, math.Sqrt(leastFactors[row]), justPastTheLimit)
	})
	return reach
}

// crossing returns the first time that level passes one, between rows by a straight line, or at
// the first row where it is unknown. Without one, it returns the last time.
func crossing(times []float64, level func(row int) float64) (t float64, found bool) {
	const mostLevel = 4 // a blow-up is no straight line, and would pull the crossing back a whole row
	before := 0.0
	for row, t := range times {
		now := level(row)
		if now <= 1 {
			before = now
			continue
		}
		if row == 0 || math.IsNaN(now) || math.IsInf(now, 0) {
			return t, true
		}
		now = min(now, mostLevel)
		return t - (t-times[row-1])*(now-1)/(now-before), true
	}
	return times[len(times)-1], false
}

// rowSpacingErr is the standard deviation of a time that is known only to lie between two rows.
func (r *Report) rowSpacingErr() float64 { return r.Settings.Every / math.Sqrt(12) }

// forecastAmplitude finds how far λ would be trusted with a half, a quarter, … of the samples, as its amplitude's
// relative errors grow with 1/√𝒩.
func (r *Report) forecastAmplitude(series Series, errs []float64) Forecast {
	const largestDivisor, smallestRun = 256, 32
	forecast := r.newForecast(series)
	if r.Own.Draws != nil { // more of which go no further
		forecast.limitTo(r.Times, series.Trusted)
		return forecast
	}
	lastRow := len(errs) - 1
	isTrustedWith := func(row, divisor int) bool {
		return series.Trusted[row] && errs[row]*math.Sqrt(float64(divisor)) < method.MostAmplitudeErr
	}
	for divisor := largestDivisor; divisor >= 1; divisor /= 2 {
		samples := r.Samples / int64(divisor)
		if samples < smallestRun || r.Own.Batches < 2 {
			continue
		}
		row := lastRow
		for row > 0 && !isTrustedWith(row, divisor) {
			row--
		}
		point := ReachPoint{Samples: samples, Time: r.Times[row], Err: math.NaN(), Censored: row == lastRow}
		forecast.Points = append(forecast.Points, point)
	}

	if !slices.Contains(errs, math.Inf(1)) {
		forecast.fit(forecast.TrustedTo, math.NaN(), r.rowSpacingErr())
	}
	if cause := series.causes[lastRow]; cause == Saddles || cause == Disagreement {
		forecast.limitTo(r.Times, series.Trusted)
	}
	return forecast
}
