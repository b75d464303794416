package guided

import (
	"context"
	"math/rand/v2"
	"slices"

	"weiss/engine/internal/method"
	"weiss/engine/internal/parallel"
	"weiss/engine/internal/sums"
)

const (
	// mostGuideBytes limits the saddles of all windows together, and also each solver.
	mostGuideBytes = 256 << 20
	saddleBytes    = 32 // for each kick and class
	usualClasses   = 8  // as on a periodic cubic lattice
	// windowsAtOnce are searched side by side. The search ends after so many that are all hopeless.
	windowsAtOnce = 8
)

// Prepare finds the saddles, and from pilot runs which to sample and how much.
func (m *Method) Prepare(ctx context.Context, control method.Control) error {
	windows, err := m.findSaddles(ctx, control)
	if err != nil {
		return err
	}
	m.schedule = scheduleOf(windows)
	return nil
}

// An explorer is what one goroutine needs to find saddles and to judge them.
type explorer struct {
	*solver
	sampler *sampler
}

// findSaddles returns windows for all rows, with their guides chosen.
func (m *Method) findSaddles(ctx context.Context, control method.Control) ([]window, error) {
	m.sortSites()
	explorers := make([]explorer, min(parallel.Workers(ctx), windowsAtOnce))
	for i := range explorers {
		explorers[i] = explorer{m.newSolver(control.Proceed), m.newSampler(sums.Own)}
	}
	inParallel := func(windows []window, do func(explorer, *window)) error {
		return parallel.Tasks(ctx, len(explorers), func(worker int) error {
			for i := worker; i < len(windows); i += len(explorers) {
				do(explorers[worker], &windows[i])
			}
			if !control.Proceed() {
				return context.Canceled
			}
			return nil
		})
	}

	// With long range the noise on each site is weak, but a guide's error is felt through the mean field.
	rate := max(m.noiseRate(), m.meanFieldRate())
	var windows []window
	room, hopeless := mostGuideBytes, false
	for row := 1; row < m.Rows; control.Progress(float64(row) / float64(m.Rows)) {
		done := len(windows)
		for row < m.Rows && len(windows) < done+windowsAtOnce {
			w := m.windowFrom(row, rate, hopeless)
			row = w.tasks[0].last + 1
			if !hopeless {
				room -= m.startSearches(&w, room)
			}
			windows = append(windows, w)
		}
		isAll := done == 0 && row == m.Rows
		tries := leastTries(len(windows), isAll)
		if err := inParallel(windows[done:], func(e explorer, w *window) { e.search(w, tries) }); err != nil {
			return nil, err
		}
		for i := max(done, 1); i < len(windows); i++ {
			explorers[0].followFrom(&windows[i-1], &windows[i])
		}
		if err := inParallel(windows[done:], explorer.chooseGuides); err != nil {
			return nil, err
		}
		hopeless = !slices.ContainsFunc(windows[done:], window.isWithinReach)
	}
	for i := len(windows) - 1; i > 0; i-- { // a branch can be found late, and lead earlier
		explorers[0].followFrom(&windows[i], &windows[i-1])
	}
	return windows, inParallel(windows, explorer.chooseGuides)
}

// sortSites finds the classes that mean fields are free on.
func (m *Method) sortSites() {
	alike := alikeSites(m.Setup)
	m.labels = patternLabels(m.Model.Geometry)
	m.sublattices, _ = m.Model.Sublattices()
	m.classes = alike.split(m.labels)
	m.classCouplings = nil
	for _, channel := range m.Channels {
		m.classCouplings = append(m.classCouplings, classCouplings(channel, &m.classes, m.Tier))
	}
}

// leastTries returns how many vectors of seeds each search takes. Windows share what they find, so if they are
// few, each must try more.
func leastTries(windows int, isAll bool) int {
	const each, inAll = 2, 16
	if isAll {
		return max(each, inAll/windows)
	}
	return each
}

// startSearches gives a window its searches if they fit in the room, and returns the bytes that they take.
func (m *Method) startSearches(w *window, room int) int {
	const usualSaddles = 2
	t := &w.tasks[0]
	p := passage{
		aim:      m.Grid.StepsBefore(t.middle() * m.Stride),
		steps:    m.Grid.StepsBefore(t.last * m.Stride),
		softness: m.softnessAt(t.middle()),
	}
	bytes := len(m.routes) * usualSaddles * saddleBytes * m.pathLength(p.steps)
	if bytes > room || solverBytes*m.pathLength(p.steps) > mostGuideBytes {
		return 0
	}
	for i, route := range m.routes {
		p.route = route
		random := rand.New(rand.NewPCG(uint64(t.first), uint64(i))) // so that neither seed nor workers matter
		w.searches = append(w.searches, search{passage: p, random: random})
	}
	return bytes
}

func (e explorer) search(w *window, leastTries int) {
	for route := range w.searches {
		found := &w.searches[route]
		noField := make(path, e.pathLength(found.aim))
		e.explore(found, []path{noField}, leastTries)
	}
}

func (e explorer) followFrom(neighbour, w *window) {
	for route := range min(len(w.searches), len(neighbour.searches)) {
		e.follow(&w.searches[route], &neighbour.searches[route])
	}
}
