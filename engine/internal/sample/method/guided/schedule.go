package guided

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sums"
)

// A schedule shares a run's groups of trajectories among its tasks.
type schedule struct {
	tasks      []Task
	cumulative []float64 // of their shares, ending at one
}

// Schedule sets the tasks that samplers work on. It gives most to the windows that are hard but within reach, and
// within each to the routes with the most noise.
func (m *Method) Schedule(windows []Window) {
	var s schedule
	total := 0.0
	for i, w := range windows {
		share := windowShare(smoothedLogVariance(windows, i))
		for route, t := range w.Tasks {
			total += share * w.routeShare(route)
			s.tasks = append(s.tasks, t)
			s.cumulative = append(s.cumulative, total)
		}
	}
	floats.Scale(1/total, s.cumulative)
	m.schedule = s
}

// smoothedLogVariance averages a window with its neighbours, which are alike and steady its pilots.
func smoothedLogVariance(windows []Window, i int) float64 {
	before := windows[max(0, i-1)]
	after := windows[min(len(windows)-1, i+1)]
	return (2*windows[i].LogVariance() + before.LogVariance() + after.LogVariance()) / 4
}

// windowShare grows as a power of the relative variance V, and falls beyond the largest V that is worth its cost.
func windowShare(logVariance float64) float64 {
	const (
		// The power ½ would give the least sum of squared errors, and 1 would give all rows the same error.
		risingPower = 0.75
		// The logarithm of V = 300. An error of 10% takes 3·10⁴ samples there, much of a usual run.
		hardestWorthIt = 5.7
		// This leaves a hopeless window about the share of the easiest.
		fallingPower = 0.5
	)
	rise := risingPower * min(logVariance, hardestWorthIt)
	fall := fallingPower * max(0, logVariance-hardestWorthIt)
	return math.Exp(rise - fall)
}

// routeShare is in proportion to a route's noise, which gives their sum the least variance.
func (w Window) routeShare(route int) float64 {
	const leastShare = 0.02 // so that a route that its pilot underrates still gets samples
	noisiest, ok := w.Noisiest()
	if !ok {
		return 1
	}
	return max(leastShare, math.Exp(w.Pilots[route].LogRMS()-noisiest.LogRMS()))
}

// assign sets how many of a chunk's groups each task gets. The run's first groups go to every task in
// turn, so that the whole curve appears at once. Later ones follow the shares.
func (s *schedule) assign(counts []int, key noise.Key, chunks sums.Chunks, groups int) {
	const evenRounds = 6 // of a group for each task; an error bar needs groups in leastBatches/quarters batches
	clear(counts)
	tasks := len(s.tasks)
	if tasks == 0 {
		return
	}

	first := chunks.In(sums.Range{Stride: 1, Count: key.Chunk}) / kernel.Lanes
	for group := first; group < first+int64(groups); group++ {
		fraction := sums.EvenlySpread(uint64(group) + key.Seed<<32)
		var task int
		switch {
		case key.Check: // a few groups show the step's bias, and every row wants them
			task = int(fraction * float64(tasks))
		case group < evenRounds*int64(tasks):
			task = int(group % int64(tasks))
		default:
			task = min(tasks-1, sort.SearchFloat64s(s.cumulative, fraction))
		}
		counts[task]++
	}
}
