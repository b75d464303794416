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

// Read adds up the routes, and widens the errors by their doubts. A row is unknown until each route has a group.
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

func (m *Method) LogAmplitude(rate float64) float64 { return -rate * float64(m.Model.Sites) / 2 }

// doubtIn returns what a row's amplitude may miss or count twice, relative to it.
func (m *Method) doubtIn(batches [][]float64, row int, logAmplitude float64) float64 {
	const mostLogRatio = 50 // keeps the error bar finite
	doubt := 0.0
	for route := range m.Routes {
		groups := floats.Sum(m.groups.Column(batches, row, route))
		mean := func(sum int) float64 { return floats.Sum(m.doubts.Column(batches, row, route*doubtSums+sum)) / groups }
		size := mean(doubtUnsampled) + math.Hypot(mean(doubtStraysRe), mean(doubtStraysIm))
		doubt += size * math.Exp(min(mean(doubtLogScale)-logAmplitude, mostLogRatio))
	}
	return doubt
}

// ReadAmplitudes gives λ with the errors of the sampling alone.
func (m *Method) ReadAmplitudes(ctx context.Context, batches [][]float64) method.Series {
	series := method.Series{
		Name:            model.Loschmidt,
		Values:          make([]estimate.Estimate, m.Rows),
		Amplitudes:      make([]method.Amplitude, m.Rows),
		OldErrHoldsBias: true,
	}
	for row := 1; row < m.Rows && ctx.Err() == nil; row++ {
		series.Values[row], series.Amplitudes[row] = m.readRow(batches, row)
	}
	return series
}

func (m *Method) readRow(batches [][]float64, row int) (estimate.Estimate, method.Amplitude) {
	const (
		caution      = 1.5  // rare trajectories weigh more here than among the pairs that meet in the middle
		leastBatches = 16   // for a route that matters
		unsureErr    = 0.2  // too much to trust, but enough for the check of the step
		negligible   = 0.01 // of the amplitude
	)
	band := m.largestRange(batches, row)
	var re, im estimate.Estimate
	unsure := 0.0 // the size of the routes with too few batches
	for route := range m.Routes {
		routeRe, routeIm, filled := m.readRoute(batches, row, route, band)
		if filled < leastBatches {
			unsure += math.Hypot(routeRe.Value, routeIm.Value) + math.Hypot(routeRe.Err(), routeIm.Err())
		}
		if route == 0 {
			re, im = routeRe, routeIm
		} else {
			re, im = re.Plus(routeRe), im.Plus(routeIm)
		}
	}
	rate, relativeErr := estimate.Rate(re, im, band*rangeOctaves, m.Model.Sites)
	fewBatches := unsure > negligible*math.Hypot(re.Value, im.Value) && !(relativeErr > unsureErr)
	if fewBatches {
		relativeErr = max(relativeErr, unsureErr)
	}
	err := caution * relativeErr
	return rate, method.Amplitude{Err: err, Skew: method.LogarithmSkew(err), FewBatches: fewBatches}
}

// LogRouteSize returns ln|A| of one route in a row, as the samples give it.
func (m *Method) LogRouteSize(batches [][]float64, row, route int) float64 {
	band := m.largestRange(batches, row)
	re, im, _ := m.readRoute(batches, row, route, band)
	return math.Log(math.Hypot(re.Value, im.Value)) - float64(band*rangeOctaves)*math.Ln2
}

// readRoute deals the quarters of the batches that hold the route out to 32 new batches. It gives the amplitude
// in the scale of a range, with what the next range holds; those below that are lost in rounding.
func (m *Method) readRoute(batches [][]float64, row, route, band int) (re, im estimate.Estimate, filled int) {
	const dealt = 32
	counts := make([]float64, dealt)
	reSums := make([]float64, dealt)
	imSums := make([]float64, dealt)
	for _, batch := range batches {
		groups := m.groups.At(batch, row)[route]
		for quarter := 0; quarter < quarters && groups > 0; quarter++ {
			to := filled % dealt
			filled++
			counts[to] += groups * kernel.Lanes / quarters
			for b := band; b < min(band+2, m.ranges); b++ {
				sum := m.amplitudeSum(batch, row, route, b, quarter)
				reSums[to] += math.Ldexp(sum[0], (band-b)*rangeOctaves)
				imSums[to] += math.Ldexp(sum[1], (band-b)*rangeOctaves)
			}
		}
	}
	return estimate.Plain(counts, reSums).Estimate(), estimate.Plain(counts, imSums).Estimate(), filled
}

// largestRange returns the first range that holds anything in a row.
func (m *Method) largestRange(batches [][]float64, row int) int {
	for band := range m.ranges - 1 {
		for _, batch := range batches {
			for i := range len(m.Routes) * quarters {
				sum := m.amplitudeSum(batch, row, i/quarters, band, i%quarters)
				if sum[0] != 0 || sum[1] != 0 {
					return band
				}
			}
		}
	}
	return m.ranges - 1
}
