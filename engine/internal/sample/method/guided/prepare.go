package guided

import (
	"context"
	"slices"

	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/workers/parallel"
)

// windowsAtOnce are searched side by side, and the search ends after so many that are all hopeless. It is fixed, so
// that the result does not depend on the number of cores. More would use more cores, and waste more at the end.
const windowsAtOnce = 8

// Prepare finds the saddles, and from pilot runs which to sample and how much.
func (m *Method) Prepare(ctx context.Context, control method.Control) error {
	windows, err := m.FindSaddles(ctx, control)
	if err != nil {
		return err
	}
	m.Schedule(windows)
	return nil
}

// FindSaddles returns windows for all rows, with their guides chosen.
func (m *Method) FindSaddles(ctx context.Context, control method.Control) ([]Window, error) {
	m.classifySites()
	explorers := m.newExplorers(ctx, control.Proceed)
	windows, err := m.searchForward(ctx, explorers, control.Progress)
	if err != nil {
		return nil, err
	}

	for i := len(windows) - 1; i > 0; i-- { // a branch can be found late, and lead earlier
		explorers[0].followFrom(&windows[i], &windows[i-1])
	}

	windows = slices.DeleteFunc(windows, Window.isBridge)
	return windows, explorers.forEach(ctx, windows, explorer.chooseGuides)
}

// searchForward goes through time, a few windows at once. It chooses their guides as it goes, since their pilots
// tell when no guide helps any more. The windows after that get no searches.
func (m *Method) searchForward(ctx context.Context, explorers explorers, progress func(float64)) ([]Window, error) {
	line := m.newTimeline()
	hopeless := false
	for line.nextRow < m.Rows {
		done := len(line.windows)
		line.extend(windowsAtOnce, hopeless)
		added := line.windows[done:]

		if err := explorers.forEach(ctx, added, explorer.search); err != nil {
			return nil, err
		}
		for i := max(done, 1); i < len(line.windows); i++ {
			explorers[0].followFrom(&line.windows[i-1], &line.windows[i])
		}
		if err := explorers.forEach(ctx, added, explorer.chooseGuides); err != nil {
			return nil, err
		}

		hopeless = !slices.ContainsFunc(added, Window.IsWithinReach)
		progress(float64(line.nextRow) / float64(m.Rows))
	}
	return line.windows, nil
}

// An explorer is what one goroutine needs to find saddles and to judge them.
type explorer struct {
	*solver
	sampler *Sampler
}

type explorers []explorer

func (m *Method) newExplorers(ctx context.Context, proceed func() bool) explorers {
	all := make(explorers, min(parallel.Workers(ctx), windowsAtOnce))
	for i := range all {
		all[i] = explorer{solver: m.newSolver(proceed), sampler: m.NewPilotSampler()}
	}
	return all
}

// forEach shares some windows among the explorers.
func (all explorers) forEach(ctx context.Context, windows []Window, do func(explorer, *Window)) error {
	return parallel.Tasks(ctx, len(all), func(worker int) error {
		for i := worker; i < len(windows); i += len(all) {
			do(all[worker], &windows[i])
		}
		if !all[worker].proceed() {
			return context.Canceled
		}
		return nil
	})
}

// search finds a window's saddles from zero field and from random ones.
func (e explorer) search(w *Window) {
	// Two tries have 31 random seeds. They miss a saddle that attracts a tenth of all seeds with a chance of
	// 0.9³¹ = 4%, and the neighbouring times may still find it.
	const leastTries = 2
	for route := range w.searches {
		found := &w.searches[route]
		noField := make(path, e.pathLength(found.stepsToEnd))
		e.explore(found, []path{noField}, leastTries)
	}
}

// followFrom takes a neighbour's saddles on to a window.
func (e explorer) followFrom(neighbour, w *Window) {
	for route := range min(len(w.searches), len(neighbour.searches)) {
		e.follow(&w.searches[route], &neighbour.searches[route])
	}
}
