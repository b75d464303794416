package oneguide

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/method/guided"
	"weiss/engine/internal/workers/parallel"
	"weiss/engine/quench"
)

// Prepare finds the guides, and from pilot runs how to share the samples among them.
func (m *Method) Prepare(ctx context.Context, control method.Control) error {
	m.Classes = guided.AlikeSites(m.Setup)
	windows, err := m.guidedWindows(ctx, control)
	if err != nil {
		return err
	}

	canMeetInTheMiddle := m.Settings.Estimator != quench.EstimatorPairs && m.Model.IsConstant()
	if canMeetInTheMiddle {
		unguided, ok := m.runUnguidedPilots(control.Proceed)
		if !ok {
			return context.Canceled
		}
		windows = m.shareRows(windows, unguided)
	}
	m.Schedule(windows)
	return nil
}

// TakenRows marks the rows of λ that need not meet in the middle.
func (m *Method) TakenRows() []bool { return m.takenRows }

// guidedWindows returns windows for all rows. They go unguided once memory is used up, or no guide helps.
func (m *Method) guidedWindows(ctx context.Context, control method.Control) ([]guided.Window, error) {
	const (
		windowsAtOnce = 8
		mostBras      = 16 << 20 // of 16 bytes each
	)
	var windows []guided.Window
	bras := 0
	hopeless := false
	for row := 1; row < m.Rows; {
		done := len(windows)
		for row < m.Rows && len(windows) < done+windowsAtOnce {
			w := m.WindowFrom(row, m.NoiseRate(), hopeless)
			windows = append(windows, w)
			bras += len(m.Routes) * m.Grid.StepsBefore(row*m.Stride) * len(m.Channels) * len(m.Classes.First)
			row = w.Tasks[0].Last + 1
		}
		if !hopeless && bras <= mostBras {
			if err := m.findGuides(ctx, windows[done:], control.Proceed); err != nil {
				return nil, err
			}
			hopeless = !slices.ContainsFunc(windows[done:], guided.Window.IsWithinReach)
		}
		control.Progress(float64(row) / float64(m.Rows))
	}
	return windows, nil
}

// findGuides gives each task of some windows its guide, and runs its pilot.
func (m *Method) findGuides(ctx context.Context, windows []guided.Window, proceed func() bool) error {
	workers := min(len(windows), parallel.Workers(ctx))
	return parallel.Tasks(ctx, workers, func(worker int) error {
		finder := m.newGuideFinder()
		sampler := m.NewPilotSampler()
		for i := worker; i < len(windows); i += workers {
			w := &windows[i]
			for route := range w.Tasks {
				t := &w.Tasks[route]
				guide, ok := finder.find(t, proceed)
				if !ok {
					return context.Canceled
				}
				pilots, ok := sampler.RunPilot(t, &guide, m.PilotGroups(), proceed)
				if !ok {
					return context.Canceled
				}
				t.Guides[0] = guide
				w.Pilots = append(w.Pilots, pilots[t.Middle()-t.First])
			}
		}
		return nil
	})
}

// An unguidedPilot describes the amplitudes a of trajectories without a guide, on a row's noisiest route.
type unguidedPilot struct {
	logRMS          float64
	logSizeVariance float64 // of ln|a|
}

// runUnguidedPilots returns one for each row, or false if proceed says no.
func (m *Method) runUnguidedPilots(proceed func() bool) ([]unguidedPilot, bool) {
	const groups = 16
	sampler := m.NewPilotSampler()
	noisiest := slices.Repeat([]unguidedPilot{{logRMS: math.Inf(-1)}}, m.Rows)
	for route := range m.Routes {
		allRows := guided.Task{Route: route, First: 1, Last: m.Rows - 1}
		pilots, ok := sampler.RunPilot(&allRows, &guided.ResolvedGuide, groups, proceed)
		if !ok {
			return nil, false
		}
		for i, p := range pilots {
			row := allRows.First + i
			if logRMS := p.LogRMS(); !(logRMS <= noisiest[row].logRMS) {
				noisiest[row] = unguidedPilot{logRMS: logRMS, logSizeVariance: stat.Variance(p.LogSizes, nil)}
			}
		}
	}
	return noisiest, true
}

// shareRows drops the windows where meeting in the middle is clearly better, and takes the rows where it is
// clearly worse. Where both run, the smaller error is reported.
func (m *Method) shareRows(windows []guided.Window, unguided []unguidedPilot) (kept []guided.Window) {
	const (
		leastGain       = 0.25
		clearGain       = 10
		easyLogVariance = 2.5 // where a pilot can be believed, and any gain will do
	)
	dilution := 1.0 // the factor in a window's variance from sharing the samples with the others
	for _, w := range windows {
		if w.IsWithinReach() {
			dilution += 0.5
		}
	}

	m.takenRows = make([]bool, m.Rows)
	beyondBoth := false
	for _, w := range windows {
		t := &w.Tasks[0]
		without := unguided[t.Middle()]
		gain, hopedGain := m.gains(w, without, dilution)
		// No amplitude is above one, so this is the least that meeting in the middle can have.
		leastLogVariance := 2*without.logRMS + math.Log(2/float64(m.Settings.Block))
		beyondBoth = beyondBoth || leastLogVariance > guided.HopelessLogVariance

		isClearlyBetter := gain > clearGain || gain > 1 && w.LogVariance() < easyLogVariance
		for row := t.First; row <= t.Last; row++ {
			m.takenRows[row] = beyondBoth || isClearlyBetter
		}
		isClearlyWorse := gain < leastGain && hopedGain < clearGain
		if beyondBoth || !isClearlyWorse {
			kept = append(kept, w)
		}
	}
	return kept
}

// gains returns two estimates of the variance of meeting in the middle, over that of a window's guides. With U
// the relative variance of one unguided trajectory, the former is about 2√U + 2U/block. Near a peak of λ the
// unguided pilot misses the amplitude, and only the spread of ln|a| hints at it, which gives hopedGain.
func (m *Method) gains(w guided.Window, without unguidedPilot, dilution float64) (gain, hopedGain float64) {
	const mostLogU = 200 // keeps U finite
	if !w.IsWithinReach() {
		return 0, 0
	}
	gainOver := func(logU float64) float64 {
		u := math.Exp(min(logU, mostLogU))
		return (2*math.Sqrt(u) + 2*u/float64(m.Settings.Block)) / (math.Exp(w.LogVariance()) * dilution)
	}
	with, _ := w.Noisiest()
	return gainOver(w.LogVariance() + 2*(without.logRMS-with.LogRMS())), gainOver(without.logSizeVariance)
}
