package guided

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sums/estimate"
)

// MostDoubt is the share of the amplitude that saddles which are left out, or counted twice, may have in a
// trusted row. Less goes into the error bar. Their sizes are rough, so this is far below the limit on noise.
const MostDoubt = 0.05

// Each quarter of a batch that holds a route counts as a batch of its own.
const (
	// mergedBatches is how many the jackknife gets at most. They fix an error bar to 1/√(2·31) = 13%.
	mergedBatches = 32
	// leastBatches are needed of a route that matters. They fix it to 18%.
	leastBatches = 16
)

// Read adds up the routes, and widens the errors of λ by 2·ln(1 + doubt)/N. A row is unknown until each route has
// a group.
func (m *Method) Read(ctx context.Context, batches [][]float64) (method.Results, error) {
	series := m.ReadAmplitudes(ctx, batches)
	for row := 1; row < m.Rows && ctx.Err() == nil; row++ {
		doubt := m.doubtIn(batches, row, m.LogAmplitude(series.Values[row].Value))
		if doubt > 0 {
			series.Values[row] = series.Values[row].Widened(2 * math.Log1p(doubt) / float64(m.Model.Sites))
		}
		series.Amplitudes[row].Doubt = doubt
		series.Amplitudes[row].Unsure = doubt > MostDoubt
	}
	return method.Results{Series: []method.Series{series}}, ctx.Err()
}

// LogAmplitude returns ln|A| = −Nλ/2.
func (m *Method) LogAmplitude(rate float64) float64 { return -rate * float64(m.Model.Sites) / 2 }

// doubtIn returns what a row's amplitude may miss or count twice, relative to it:
//
//	Σ_routes (size of the unsampled saddles + |mean of the strays|) / |A|
func (m *Method) doubtIn(batches [][]float64, row int, logAmplitude float64) float64 {
	const mostLogRatio = 50 // keeps the error bar finite
	doubt := 0.0
	for route := range m.Routes {
		groups := floats.Sum(m.groups.Column(batches, row, route))
		mean := func(sum int) float64 {
			return floats.Sum(m.doubts.Column(batches, row, route*doubtSums+sum)) / groups
		}
		size := mean(doubtUnsampled) + math.Hypot(mean(doubtStraysRe), mean(doubtStraysIm))
		doubt += size * math.Exp(min(mean(doubtLogScale)-logAmplitude, mostLogRatio))
	}
	return doubt
}

// ReadAmplitudes gives λ with the errors of the sampling alone.
func (m *Method) ReadAmplitudes(ctx context.Context, batches [][]float64) method.Series {
	series := method.Series{
		Name:       model.Loschmidt,
		Values:     make([]estimate.Estimate, m.Rows),
		Amplitudes: make([]method.Amplitude, m.Rows),
	}
	for row := 1; row < m.Rows && ctx.Err() == nil; row++ {
		series.Values[row], series.Amplitudes[row] = m.readRow(batches, row)
	}
	return series
}

func (m *Method) readRow(batches [][]float64, row int) (estimate.Estimate, method.Amplitude) {
	const (
		// Rare trajectories weigh more here than among the pairs that meet in the middle. With this factor,
		// trust ends at a relative error of 0.17; docs/trust.md has the calibration.
		caution = 1.5
		// With caution this is too much to trust, but it is small enough for the check of the step.
		fewBatchesErr = 0.2
		// Routes with less than this share of the amplitude may have few batches.
		negligibleShare = 0.01
	)
	inRange := m.largestRange(batches, row)
	var re, im estimate.Estimate
	withFewBatches := 0.0 // the size of such routes, with their errors
	for route := range m.Routes {
		routeRe, routeIm, filled := m.readRoute(batches, row, route, inRange)
		if filled < leastBatches {
			withFewBatches += math.Hypot(routeRe.Value, routeIm.Value) + math.Hypot(routeRe.Err(), routeIm.Err())
		}
		if route == 0 {
			re, im = routeRe, routeIm
		} else {
			re, im = re.Plus(routeRe), im.Plus(routeIm)
		}
	}
	rate, relativeErr := estimate.Rate(re, im, inRange*rangeOctaves, m.Model.Sites)

	restsOnFew := withFewBatches > negligibleShare*math.Hypot(re.Value, im.Value)
	fewBatches := restsOnFew && !(relativeErr > fewBatchesErr)
	if fewBatches {
		relativeErr = max(relativeErr, fewBatchesErr)
	}
	err := caution * relativeErr
	return rate, method.Amplitude{Err: err, Skew: method.LogarithmSkew(err), FewBatches: fewBatches}
}

// LogRouteSize returns ln|A| of one route in a row, as the samples give it.
func (m *Method) LogRouteSize(batches [][]float64, row, route int) float64 {
	inRange := m.largestRange(batches, row)
	re, im, _ := m.readRoute(batches, row, route, inRange)
	return math.Log(math.Hypot(re.Value, im.Value)) - float64(inRange*rangeOctaves)*math.Ln2
}

// readRoute gives a route's amplitude in the scale of a range, with what the next range holds; those below that are
// lost in rounding. It also counts the quarters of batches that hold the route.
func (m *Method) readRoute(batches [][]float64, row, route, inRange int) (re, im estimate.Estimate, filled int) {
	counts := make([]float64, mergedBatches)
	reSums := make([]float64, mergedBatches)
	imSums := make([]float64, mergedBatches)
	for _, batch := range batches {
		groups := m.groups.At(batch, row)[route]
		for quarter := 0; quarter < quarters && groups > 0; quarter++ {
			to := filled % mergedBatches
			filled++
			counts[to] += groups * kernel.Lanes / quarters
			for r := inRange; r < min(inRange+2, m.ranges); r++ {
				sum := m.amplitudeSum(batch, row, route, r, quarter)
				reSums[to] += math.Ldexp(sum[0], (inRange-r)*rangeOctaves)
				imSums[to] += math.Ldexp(sum[1], (inRange-r)*rangeOctaves)
			}
		}
	}
	return estimate.Plain(counts, reSums).Estimate(), estimate.Plain(counts, imSums).Estimate(), filled
}

// largestRange returns the first range that holds anything in a row, or else the last.
func (m *Method) largestRange(batches [][]float64, row int) int {
	for inRange := range m.ranges - 1 {
		for _, batch := range batches {
			if m.holdsAnything(batch, row, inRange) {
				return inRange
			}
		}
	}
	return m.ranges - 1
}

func (m *Method) holdsAnything(batch []float64, row, inRange int) bool {
	for route := range m.Routes {
		for quarter := range quarters {
			sum := m.amplitudeSum(batch, row, route, inRange, quarter)
			if sum[0] != 0 || sum[1] != 0 {
				return true
			}
		}
	}
	return false
}
