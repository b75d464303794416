package guided

import (
	"context"
	"math"
	"sync"

	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sums"
)

// OneGuideName marks the sums of run files whose routes each had one guide: the saddle that the iteration
// from zero field happened to reach. New runs never have it.
const OneGuideName = "guided"

// OneGuide is the [method.Method] of those files. It continues them as they began, so that their sums keep
// one meaning, and searches for saddles only to tell which rows they may have got wrong.
type OneGuide struct {
	*Method

	searching sync.Mutex
	windows   []window // of that search, once it is done
}

// NewOneGuide is a [method.Builder].
func NewOneGuide(setup *method.Setup, part sums.Part) (method.Method, error) {
	m, err := newMethod(setup, part)
	if err != nil {
		return nil, err
	}
	return &OneGuide{Method: m}, m.locate(part, m.amplitudeArrays())
}

// Read gives the values and errors of the one guide. A row is unsure where the other saddles pass its error.
func (m *OneGuide) Read(ctx context.Context, batches [][]float64) (method.Results, error) {
	series := m.readAmplitudes(ctx, batches)
	series.ChosenByErrorAlone = true
	results := method.Results{Series: []method.Series{series}}
	if len(batches) == 0 {
		return results, ctx.Err()
	}
	windows, err := m.searched(ctx)
	if err != nil {
		return results, err
	}
	for _, w := range windows {
		for row := w.tasks[0].first; row <= w.tasks[0].last; row++ {
			missed := 0.0
			for route := range w.tasks {
				missed += m.missedBy(batches, &w.tasks[route], row, m.logAmplitude(series.Values[row].Value))
			}
			amplitude := &series.Amplitudes[row]
			amplitude.Unsure = missed > min(amplitude.Err, mostDoubt)
		}
	}
	return results, ctx.Err()
}

// missedBy returns what a route's guide has not seen in a row, relative to the row's amplitude.
func (m *OneGuide) missedBy(batches [][]float64, t *task, row int, logAmplitude float64) float64 {
	const clearlySmaller = 1 // in ln|A|; a guide on any other saddle is, or else that saddle matters too
	band := m.largestRange(batches, row)
	re, im, _ := m.readRoute(batches, row, t.route, band)
	logSampled := math.Log(math.Hypot(re.Value, im.Value)) - float64(band*rangeOctaves)*math.Ln2

	sizes := t.sizesIn(row)
	missed := math.Exp(sizes.logSampled-logAmplitude) + math.Exp(sizes.logUnsampled-logAmplitude)
	if logSampled < sizes.logLeastLeading-clearlySmaller {
		missed += math.Exp(sizes.logLeading - logAmplitude)
	}
	return missed
}

// searched finds the saddles once. It factors noise of its own, since a run that is only read has none.
func (m *OneGuide) searched(ctx context.Context) ([]window, error) {
	m.searching.Lock()
	defer m.searching.Unlock()
	if m.windows != nil {
		return m.windows, nil
	}
	setup := &method.Setup{
		Settings: m.Settings,
		Model:    m.Model,
		Rows:     m.Rows,
		Grid:     m.Grid,
		Stride:   m.Stride,
		Channels: noise.Split(m.Model, len(m.Channels)),
	}
	if err := setup.PrepareNoise(ctx); err != nil {
		return nil, err
	}
	searcher := Method{Setup: setup, routes: m.routes}
	control := method.Control{Proceed: func() bool { return ctx.Err() == nil }, Progress: func(float64) {}}
	windows, err := searcher.findSaddles(ctx, control)
	if err != nil {
		return nil, err
	}
	m.windows = windows
	return windows, nil
}
