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

// crossing returns the first time that level passes one, between rows by a straight line, or at
// the first row where it is unknown. Without one, it returns the last time.
func crossing(times []float64, level func(row int) float64) (t float64, found bool) {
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
		now = min(now, 4) // a blow-up is no straight line, and would pull the crossing back a whole row
		return t - (t-times[row-1])*(now-1)/(now-before), true
	}
	return times[len(times)-1], false
}

// breakdownOf returns t_b for size batches from first on.
func breakdownOf(times []float64, rows []method.Weights, first, size int) (t float64, found bool) {
	return crossing(times, func(row int) float64 {
		if rows[row].NormSums.Batches() == 0 {
			return 0
		}
		return math.Abs(rows[row].NormSums.Window(first, size)-1) / normTolerance
	})
}

// rowBlur is the standard deviation of a time that is known only to lie between two rows.
func (r *Report) rowBlur() float64 { return r.Settings.Every / math.Sqrt(12) }

// forecastNorm treats subsets of the batches as smaller runs. Their t_b gives the law of the cost,
// and its scatter, which hardly depends on their size, the error of the whole run's t_b.
func (r *Report) forecastNorm() (Breakdown, Forecast) {
	const mostSubsets = 32 // of each size
	forecast, rows := r.newForecast(r.Norm), r.Own.Weights
	forecast.steepening = r.Own.Steepening
	forecast.times, forecast.leastFactors = r.Times, r.leastSamplesFactors()
	forecast.Needed = forecast.CostToReach(forecast.lastTime)
	breakdown := Breakdown{Time: math.NaN(), Err: math.NaN()}
	batches, smallest := rows[1].NormSums.Batches(), 1
	if rows[1].NormSums.IsCrossed() {
		smallest = 2
	}
	if batches < 2*smallest {
		return breakdown, forecast
	}
	var variances, weights []float64
	for size := smallest; 2*size <= batches; size *= 2 {
		point := ReachPoint{Samples: r.Samples * int64(size) / int64(batches)}
		var times []float64
		for first := 0; first < batches; first += (batches + mostSubsets - 1) / mostSubsets {
			t, found := breakdownOf(r.Times, rows, first, size)
			times, point.Censored = append(times, t), point.Censored || !found
		}
		// Overlapping subsets scatter about their common mean less than independent runs would.
		independent := float64(batches) / float64(size)
		mean, variance := stat.PopMeanVariance(times, nil)
		variance *= independent / (independent - 1)
		point.Time, point.Err = mean, math.Sqrt(variance/independent)
		forecast.Points = append(forecast.Points, point)
		variances, weights = append(variances, variance), append(weights, math.Sqrt(independent-1))
	}
	scatter := math.Sqrt(stat.Mean(variances, weights))
	t, found := breakdownOf(r.Times, rows, 0, batches)
	breakdown.Held = !found
	if found {
		breakdown = Breakdown{Found: true, Time: t, Err: math.Hypot(scatter, r.rowBlur())}
	}
	forecast.Points = append(forecast.Points, ReachPoint{Samples: r.Samples, Time: t, Err: scatter, Censored: !found})
	// Non-finite trajectories end a run at the step's whim, whatever the samples.
	if row := slices.Index(r.Norm.Trusted, false); row < 0 || r.NonFinite[row] == 0 {
		reach, _ := crossing(r.Times, func(row int) float64 {
			level := distrust(r.Norm.Value[row], r.Norm.Err[row])
			if r.Norm.Trusted[row] {
				return level
			}
			// The trust may have ended for an observable's sake, while the norm holds.
			const justPastTheLimit = 1 + 1e-9
			return max(level, math.Sqrt(forecast.leastFactors[row]), justPastTheLimit)
		})
		forecast.fit(reach, scatter, r.rowBlur())
	}
	return breakdown, forecast
}

// forecastAmplitude finds how far a series would be trusted with fewer samples, from the growth of
// its amplitude's relative error.
func (r *Report) forecastAmplitude(series Series, errs []float64) Forecast {
	forecast := r.newForecast(series)
	isTrustedWith := func(row, share int) bool {
		return series.Trusted[row] && errs[row]*math.Sqrt(float64(share)) < method.MostAmplitudeErr
	}
	for share := 256; share >= 1 && r.Own.Batches >= 2; share /= 2 {
		last := len(errs) - 1
		for last > 0 && !isTrustedWith(last, share) {
			last--
		}
		if samples := r.Samples / int64(share); samples >= 32 {
			forecast.Points = append(forecast.Points, ReachPoint{Samples: samples, Time: r.Times[last], Err: math.NaN(), Censored: last == len(errs)-1})
		}
	}
	if !slices.Contains(errs, math.Inf(1)) {
		forecast.fit(forecast.TrustedTo, math.NaN(), r.rowBlur())
	}
	lastCause := series.causes[len(errs)-1]
	if lastCause == Saddles || lastCause == Disagreement {
		forecast.limitTo(r.Times, series.Trusted)
	}
	return forecast
}
