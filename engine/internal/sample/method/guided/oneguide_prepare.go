package guided

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/workers/parallel"
	"weiss/engine/quench"
)

// Prepare finds the guides, and from pilot runs how to share the samples among them.
func (m *OneGuide) Prepare(ctx context.Context, control method.Control) error {
	const together = 8
	m.classes = alikeSites(m.Setup)
	var windows []window
	room, hopeless := mostGuideBytes/16, false
	for row := 1; row < m.Rows; control.Progress(float64(row) / float64(m.Rows)) {
		done := len(windows)
		for ; row < m.Rows && len(windows) < done+together; row = windows[len(windows)-1].tasks[0].last + 1 {
			windows = append(windows, m.windowFrom(row, m.noiseRate(), hopeless))
			room -= len(m.routes) * m.Grid.StepsBefore(row*m.Stride) * len(m.Channels) * len(m.classes.first)
		}
		if hopeless || room < 0 { // these go unguided
			continue
		}
		if err := m.guideWindows(ctx, windows[done:], control.Proceed); err != nil {
			return err
		}
		hopeless = !slices.ContainsFunc(windows[done:], func(w window) bool { return w.logVariance() < hopelessLogVariance })
	}
	if m.Settings.Estimator != quench.EstimatorPairs {
		var ok bool
		windows, ok = m.shareWithTheMiddle(windows, control.Proceed)
		if !ok {
			return context.Canceled
		}
	}
	m.schedule = scheduleOf(windows)
	return nil
}

func (m *OneGuide) guideWindows(ctx context.Context, windows []window, proceed func() bool) error {
	workers := min(len(windows), parallel.Workers(ctx))
	return parallel.Tasks(ctx, workers, func(worker int) error {
		finder, sampler := m.newGuideFinder(), m.newSampler(sums.Own)
		for i := worker; i < len(windows); i += workers {
			w := &windows[i]
			for route := range w.tasks {
				t := &w.tasks[route]
				aim := (t.first + t.last) / 2
				var ok bool
				t.guides[0], ok = finder.find(m.routes[route], m.Grid.StepsBefore(aim*m.Stride), m.Grid.StepsBefore(t.last*m.Stride), m.softnessAt(m.Time(aim)), proceed)
				if !ok {
					return context.Canceled
				}
				pilots, ok := sampler.runPilot(t, &t.guides[0], m.pilotGroups(), proceed)
				if !ok {
					return context.Canceled
				}
				w.pilots = append(w.pilots, pilots[aim-t.first])
			}
		}
		return nil
	})
}

// shareWithTheMiddle drops the windows where meeting in the middle is clearly better, and spares that
// method the rows where it is clearly worse. Where both run, the smaller error is reported.
func (m *OneGuide) shareWithTheMiddle(windows []window, proceed func() bool) ([]window, bool) {
	const (
		unguidedGroups       = 16
		leastGain, clearGain = 0.25, 10
		easyLogVariance      = 2.5 // where a pilot can be believed, and any gain will do
	)
	if !m.Model.IsConstant() { // under a schedule nothing can meet in the middle
		return windows, true
	}
	sampler, unguided, spread := m.newSampler(sums.Own), slices.Repeat([]float64{math.Inf(-1)}, m.Rows), make([]float64, m.Rows)
	for route := range m.routes {
		pilots, ok := sampler.runPilot(&task{route: route, first: 1, last: m.Rows - 1}, &resolvedGuide, unguidedGroups, proceed)
		if !ok {
			return nil, false
		}
		for i, p := range pilots {
			if logRMS := p.logRMS(); !(logRMS <= unguided[1+i]) {
				unguided[1+i], spread[1+i] = logRMS, stat.Variance(p.sizes, nil)
			}
		}
	}
	m.RowsLeftToGuide = make([]bool, m.Rows)
	sharing, block, beyondBoth := 1.0, float64(m.Settings.Block), false
	for _, w := range windows {
		if w.logVariance() < hopelessLogVariance {
			sharing += 0.5
		}
	}
	return slices.DeleteFunc(windows, func(w window) bool {
		// With U the relative variance of one unguided trajectory, meeting in the middle has about
		// 2√U + 2U/block. No amplitude is above one.
		first, last := w.tasks[0].first, w.tasks[0].last
		logRMS, gain, hopedGain := unguided[(first+last)/2], 0.0, 0.0
		if p, _ := w.leading(); w.logVariance() < hopelessLogVariance {
			gainOver := func(logU float64) float64 {
				u := math.Exp(min(logU, 200))
				return (2*math.Sqrt(u) + 2*u/block) / (math.Exp(w.logVariance()) * sharing)
			}
			// Near a peak the unguided pilot misses the amplitude, and only the spread of ln|a| hints at it.
			gain, hopedGain = gainOver(w.logVariance()+2*(logRMS-p.logRMS())), gainOver(spread[(first+last)/2])
		}
		beyondBoth = beyondBoth || 2*logRMS+math.Log(2/block) > hopelessLogVariance
		for row := first; row <= last; row++ {
			m.RowsLeftToGuide[row] = beyondBoth || gain > clearGain || gain > 1 && w.logVariance() < easyLogVariance
		}
		return !beyondBoth && gain < leastGain && hopedGain < clearGain
	}), true
}
