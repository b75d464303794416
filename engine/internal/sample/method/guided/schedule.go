package guided

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sums"
)

// A schedule deals a run's groups out to its tasks.
type schedule struct {
	tasks      []Task
	cumulative []float64 // of their shares, ending at one
}

// Schedule sets the tasks that samplers work on. It gives most to the windows that are hard but within reach, and within each to the routes
// with the most noise.
func (m *Method) Schedule(windows []Window) {
	const (
		hardestWorthIt = 5.7 // the logarithm of a variance of 300
		leastForARoute = 0.02
	)
	var s schedule
	total := 0.0
	for i, w := range windows {
		// Neighbours are alike, and steady each other's pilots.
		hardness := (2*w.LogVariance() + windows[max(0, i-1)].LogVariance() + windows[min(len(windows)-1, i+1)].LogVariance()) / 4
		share := math.Exp(0.75*min(hardness, hardestWorthIt) - 0.5*max(0, hardness-hardestWorthIt))
		leading, known := w.Leading()
		for route, t := range w.Tasks {
			part := 1.0
			if known {
				part = max(leastForARoute, math.Exp(w.Pilots[route].LogRMS()-leading.LogRMS()))
			}
			total += share * part
			s.tasks, s.cumulative = append(s.tasks, t), append(s.cumulative, total)
		}
	}
	floats.Scale(1/total, s.cumulative)
	m.schedule = s
}

// deal sets how many of a chunk's groups each task gets. The run's first groups go to every task in
// turn, so that the whole curve appears at once. Later ones follow the shares.
func (s *schedule) deal(counts []int, key noise.Key, chunks sums.Chunks, groups int) {
	const evenRounds = 6
	clear(counts)
	if len(s.tasks) == 0 {
		return
	}
	first := chunks.In(sums.Range{Stride: 1, Count: key.Chunk}) / kernel.Lanes
	for group := first; group < first+int64(groups); group++ {
		switch spread := sums.EvenlySpread(uint64(group) + key.Seed<<32); {
		case key.Check: // a few groups show the bias, and every row wants them
			counts[int(spread*float64(len(s.tasks)))]++
		case group < evenRounds*int64(len(s.tasks)):
			counts[group%int64(len(s.tasks))]++
		default:
			counts[min(len(s.tasks)-1, sort.SearchFloat64s(s.cumulative, spread))]++
		}
	}
}
