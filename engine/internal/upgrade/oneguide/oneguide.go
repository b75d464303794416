// Package oneguide reads and continues the run files in which each route of the Loschmidt amplitude had one
// guide: the saddle point that the iteration from zero field happened to reach. New runs use package guided,
// which sums over all saddles.
//
// Such a run goes on as it began, so that its sums keep one meaning. prepare.go and find.go make its guides
// again, and their numbers must never change. Package guided samples with them. Its search for saddles serves
// only to tell which rows the one guide may have got wrong; see [Method.Read].
package oneguide

import (
	"context"
	"math"
	"sync"

	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/method/guided"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sums"
)

// Name is the method's name in run files.
const Name = "guided"

// Method is a [method.Method] and a [method.RowTaker].
type Method struct {
	*guided.Method
	takenRows []bool // set by Prepare

	searching sync.Mutex
	searched  []guided.Window // with all their saddles, once Read has needed them
}

// New is a [method.Builder].
func New(setup *method.Setup, part sums.Part) (method.Method, error) {
	m, err := guided.NewWithoutDoubts(setup, part)
	if err != nil {
		return nil, err
	}
	return &Method{Method: m}, nil
}

// Read gives the values and errors of the one guide. A row is unsure where the other saddles pass its error.
func (m *Method) Read(ctx context.Context, batches [][]float64) (method.Results, error) {
	series := m.ReadAmplitudes(ctx, batches)
	results := method.Results{Series: []method.Series{series}}
	if len(batches) == 0 {
		return results, ctx.Err()
	}

	windows, err := m.searchOnce(ctx)
	if err != nil {
		return results, err
	}
	for _, w := range windows {
		for row := w.Tasks[0].First; row <= w.Tasks[0].Last; row++ {
			logAmplitude := m.LogAmplitude(series.Values[row].Value)
			missed := 0.0
			for route := range w.Tasks {
				missed += m.missedBy(batches, &w.Tasks[route], row, logAmplitude)
			}
			amplitude := &series.Amplitudes[row]
			amplitude.Unsure = missed > min(amplitude.Err, guided.MostDoubt)
		}
	}
	return results, ctx.Err()
}

// missedBy returns what a route's guide has not seen in a row, relative to the row's amplitude.
func (m *Method) missedBy(batches [][]float64, t *guided.Task, row int, logAmplitude float64) float64 {
	const clearlySmaller = 1 // in ln|A|; a guide on any other saddle is, or else that saddle matters too
	sizes := t.SizesIn(row)
	missed := math.Exp(sizes.LogSampled-logAmplitude) + math.Exp(sizes.LogUnsampled-logAmplitude)

	isOffLeadingSaddle := m.LogRouteSize(batches, row, t.Route) < sizes.LogLeastLeading-clearlySmaller
	if isOffLeadingSaddle {
		missed += math.Exp(sizes.LogLeading - logAmplitude)
	}
	return missed
}

// searchOnce finds all saddles. It factors noise of its own, since a run that is only read has none.
func (m *Method) searchOnce(ctx context.Context) ([]guided.Window, error) {
	m.searching.Lock()
	defer m.searching.Unlock()
	if m.searched != nil {
		return m.searched, nil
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

	searcher := guided.Method{Setup: setup, Routes: m.Routes}
	control := method.Control{
		Proceed:  func() bool { return ctx.Err() == nil },
		Progress: func(float64) {},
	}
	windows, err := searcher.FindSaddles(ctx, control)
	if err != nil {
		return nil, err
	}
	m.searched = windows
	return windows, nil
}
