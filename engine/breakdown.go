package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"weiss/engine/internal/estimate"
	"weiss/engine/quench"
)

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
func breakdownOf(times []float64, rows []estimate.Row, first, size int) (t float64, found bool) {
	return crossing(times, func(row int) float64 {
		if rows[row].NormSums.Batches() == 0 {
			return 0
		}
		return math.Abs(rows[row].NormSums.Window(first, size)-1) / normTolerance
	})
}

// forecastNorm treats subsets of the batches as smaller runs. Their t_b gives the law of the cost,
// and its scatter, which hardly depends on their size, the error of the whole run's t_b.
func forecastNorm(s *Snapshot, rows []estimate.Row) (Breakdown, Forecast) {
	const mostSubsets = 32 // of each size
	forecast := newForecast(s, s.Norm)
	breakdown := Breakdown{Time: math.NaN(), Err: math.NaN()}
	batches, smallest := rows[1].NormSums.Batches(), 1
	if s.Settings.Estimator == quench.EstimatorState { // it multiplies different batches
		smallest = 2
	}
	if batches < 2*smallest {
		return breakdown, forecast
	}
	var variances, weights []float64
	for size := smallest; 2*size <= batches; size *= 2 {
		point := ReachPoint{Samples: s.Progress.Samples * int64(size) / int64(batches)}
		var times []float64
		for first := 0; first < batches; first += (batches + mostSubsets - 1) / mostSubsets {
			t, found := breakdownOf(s.Times, rows, first, size)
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
	t, found := breakdownOf(s.Times, rows, 0, batches)
	if breakdown.Held = !found; found {
		breakdown = Breakdown{Found: true, Time: t, Err: math.Hypot(scatter, s.Settings.Every/math.Sqrt(12))} // rows blur it too
	}
	forecast.Points = append(forecast.Points, ReachPoint{Samples: s.Progress.Samples, Time: t, Err: scatter, Censored: !found})
	// Non-finite trajectories end a run at the step's whim, whatever the samples.
	if row := slices.Index(s.Norm.Trusted, false); row < 0 || s.NonFinite[row] == 0 {
		reach, _ := crossing(s.Times, func(row int) float64 { return distrust(s.Norm.Value[row], s.Norm.Err[row]) })
		forecast.fit(reach, scatter)
	}
	return breakdown, forecast
}

// forecastEcho finds how far λ would be trusted with fewer samples, from the growth of its error.
func forecastEcho(s *Snapshot, echo Series, rows []estimate.Row, batches int) Forecast {
	forecast := newForecast(s, echo)
	for share := 256; share >= 1 && batches >= 2; share /= 2 {
		last := slices.IndexFunc(rows, func(row estimate.Row) bool { return row.NonFinite > 0 }) - 1
		if last < 0 {
			last = len(rows) - 1
		}
		for last > 0 && !(rows[last].EchoErr*math.Sqrt(float64(share)) < mostEchoErr) {
			last--
		}
		if samples := s.Progress.Samples / int64(share); samples >= 32 {
			forecast.Points = append(forecast.Points, ReachPoint{Samples: samples, Time: s.Times[last], Err: math.NaN(), Censored: last == len(rows)-1})
		}
	}
	if slices.Max(s.NonFinite) == 0 {
		forecast.fit(forecast.TrustedTo, math.NaN())
	}
	return forecast
}
