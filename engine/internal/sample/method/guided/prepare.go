package guided

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/workers/parallel"
)

const (
	// mostGuideBytes limits the saddles of all windows together, and also each solver.
	mostGuideBytes = 256 << 20
	saddleBytes    = 32 // for each kick and class
	// windowsAtOnce are searched side by side. The search ends after so many that are all hopeless.
	windowsAtOnce = 8
)

// Prepare finds the saddles, and from pilot runs which to sample and how much.
func (m *Method) Prepare(ctx context.Context, control method.Control) error {
	windows, err := m.FindSaddles(ctx, control)
	if err != nil {
		return err
	}
	m.Schedule(windows)
	return nil
}

// An explorer is what one goroutine needs to find saddles and to judge them.
type explorer struct {
	*solver
	sampler *Sampler
}

// FindSaddles returns windows for all rows, with their guides chosen.
func (m *Method) FindSaddles(ctx context.Context, control method.Control) ([]Window, error) {
	m.sortSites()
	explorers := make([]explorer, min(parallel.Workers(ctx), windowsAtOnce))
	for i := range explorers {
		explorers[i] = explorer{m.newSolver(control.Proceed), m.NewPilotSampler()}
	}
	inParallel := func(windows []Window, do func(explorer, *Window)) error {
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
	rate := max(m.NoiseRate(), m.meanFieldRate())
	var windows []Window
	room, hopeless := mostGuideBytes, false
	for row := 1; row < m.Rows; control.Progress(float64(row) / float64(m.Rows)) {
		done := len(windows)
		for count := 0; row < m.Rows && count < windowsAtOnce; count++ {
			w := m.WindowFrom(row, rate, hopeless)
			row = w.Tasks[0].Last + 1
			if !hopeless {
				windows = append(windows, m.searchesUpTo(&w, windows, rate, &room)...)
			}
			windows = append(windows, w)
		}
		if err := inParallel(windows[done:], explorer.search); err != nil {
			return nil, err
		}
		for i := max(done, 1); i < len(windows); i++ {
			explorers[0].followFrom(&windows[i-1], &windows[i])
		}
		if err := inParallel(windows[done:], explorer.chooseGuides); err != nil {
			return nil, err
		}
		hopeless = !slices.ContainsFunc(windows[done:], Window.IsWithinReach)
	}
	for i := len(windows) - 1; i > 0; i-- { // a branch can be found late, and lead earlier
		explorers[0].followFrom(&windows[i], &windows[i-1])
	}
	windows = slices.DeleteFunc(windows, func(w Window) bool { return w.Tasks == nil })
	return windows, inParallel(windows, explorer.chooseGuides)
}

// isIrregular reports whether the couplings are not a lattice's. They may then form clusters that are alike,
// but each on a saddle of its own, so every site needs its own mean field.
func (m *Method) isIrregular() bool { return len(m.Model.Sides) == 0 || len(m.Settings.Bonds) > 0 }

// sortSites finds the classes that mean fields are free on.
func (m *Method) sortSites() {
	alike := AlikeSites(m.Setup)
	m.labels = patternLabels(m.Model.Geometry)
	if m.isIrregular() {
		for site := range m.labels {
			m.labels[site] = site
		}
	}
	m.sublattices, _ = m.Model.Sublattices()
	m.Classes = alike.split(m.labels)
	m.classCouplings = nil
	for _, channel := range m.Channels {
		m.classCouplings = append(m.classCouplings, classCouplings(channel, &m.Classes, m.Tier))
	}
}

// searchesUpTo gives a window its searches, and returns windows without rows that bridge the time from the
// earlier ones. All take their bytes from the room, and go without searches once there is none.
func (m *Method) searchesUpTo(w *Window, earlier []Window, rate float64, room *int) (bridge []Window) {
	const mostBridging = 128 // searches in the whole run
	t := &w.Tasks[0]
	from := 0
	if len(earlier) > 0 {
		from = earlier[len(earlier)-1].Tasks[0].Middle()
	}
	rows := t.Middle() - from
	turn := float64(rows) * m.turnInRow(from, rate)
	parts := int(math.Ceil(min(turn/usualTurn, mostBridging*float64(rows)/float64(m.Rows-1))))
	parts = max(1, min(parts, rows*m.Stride))
	turn /= float64(parts)
	for part := 1; part < parts; part++ {
		cell := from*m.Stride + rows*m.Stride*part/parts
		bridge = append(bridge, Window{searches: m.newSearches(cell, cell, turn, room)})
	}
	w.searches = m.newSearches(t.Middle()*m.Stride, t.Last*m.Stride, turn, room)
	return bridge
}

// newSearches returns one for each route, with guides that aim at one cell and last to another.
func (m *Method) newSearches(aim, last int, turn float64, room *int) (searches []search) {
	const usualSaddles = 2
	p := passage{
		aim:      m.Grid.StepsBefore(aim),
		steps:    m.Grid.StepsBefore(last),
		softness: m.SoftnessAt(float64(aim) * m.Grid.Dt),
	}
	*room -= len(m.Routes) * usualSaddles * saddleBytes * m.pathLength(p.steps)
	if *room < 0 || solverBytes*m.pathLength(p.steps) > mostGuideBytes {
		return nil
	}
	for i, route := range m.Routes {
		p.route = route
		random := rand.New(rand.NewPCG(uint64(aim), uint64(i))) // so that neither seed nor workers matter
		searches = append(searches, search{passage: p, turn: turn, random: random})
	}
	return searches
}

func (e explorer) search(w *Window) {
	const leastTries = 2 // which find nearly all saddles that attract a tenth of the seeds, even at one time
	for route := range w.searches {
		found := &w.searches[route]
		noField := make(path, e.pathLength(found.aim))
		e.explore(found, []path{noField}, leastTries)
	}
}

func (e explorer) followFrom(neighbour, w *Window) {
	for route := range min(len(w.searches), len(neighbour.searches)) {
		e.follow(&w.searches[route], &neighbour.searches[route])
	}
}
