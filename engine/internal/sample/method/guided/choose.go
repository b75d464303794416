package guided

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// chooseGuides decides which of a window's saddles are sampled, and sizes up the rest. It can be repeated
// after more are found.
func (e explorer) chooseGuides(w *Window) {
	if w.searches == nil || w.Tasks == nil {
		return
	}
	candidates := make([][]*saddle, len(w.Tasks))
	logLargest := slices.Repeat([]float64{math.Inf(-1)}, w.Tasks[0].Last-w.Tasks[0].First+1) // on any route
	for route := range w.Tasks {
		candidates[route] = w.searches[route].candidates()
		if len(candidates[route]) == 0 || !e.runPilots(&w.Tasks[route], candidates[route][0]) {
			return
		}
		for i := range logLargest {
			logLargest[i] = max(logLargest[i], candidates[route][0].leastLogSize(i))
		}
	}
	w.Pilots = nil
	for route := range w.Tasks {
		t := &w.Tasks[route]
		measured := candidates[route][:1]
		for _, other := range candidates[route][1:] {
			if (other.kind == unsettled || e.mayMatter(other, slices.Min(logLargest))) && e.runPilots(t, other) {
				measured = append(measured, other)
			}
		}
		w.Pilots = append(w.Pilots, e.choose(t, &w.searches[route], measured, logLargest))
	}
}

// candidates returns the saddles, and then the largest unsettled field if many seeds ended so. A few always do,
// from near the border between two saddles.
func (found *search) candidates() []*saddle {
	const mostFailedShare = 0.25
	all := slices.Clone(found.saddles)
	if found.unsettled != nil && float64(found.failed) > mostFailedShare*float64(found.tried) {
		all = append(all, found.unsettled)
	}
	return all
}

// runPilots gives a saddle its pilots, unless it has them, and reports whether they are whole.
func (e explorer) runPilots(t *Task, s *saddle) bool {
	if s.pilots != nil {
		return true
	}
	pilots, ok := e.sampler.RunPilot(t, &s.Guide, e.PilotGroups(), e.proceed)
	if !ok {
		return false
	}
	s.pilots = pilots
	typical := stat.Mean(pilots[t.Middle()-t.First].LogSizes, nil)
	s.liftByStrays = max(0, typical-s.logSize-e.mostFluctuation())
	return true
}

// likelyLogSize estimates ln|A| of a saddle in a row of its window. The mean of the pilot's amplitudes will not
// do: from a minor saddle, some trajectories stray to a larger one and outweigh the rest. The mean of ln|a|
// feels those less. ln|A| can lie above it by half the variance, and is taken to if the mean field agrees.
func (s *saddle) likelyLogSize(row int) float64 {
	if s.pilots == nil {
		return s.logSize
	}
	typical, variance := stat.MeanVariance(s.pilots[row].LogSizes, nil)
	if s.kind == unsettled {
		return min(typical, 0)
	}
	return max(typical-s.liftByStrays, min(s.logSize, typical+variance/2))
}

// leastLogSize is a low estimate of the same, since phases can cancel by as much.
func (s *saddle) leastLogSize(row int) float64 {
	typical, variance := stat.MeanVariance(s.pilots[row].LogSizes, nil)
	return min(typical-variance/2, 0)
}

// choose sets a task's guides and sizes, and returns the noisiest of their pilots in the middle row.
func (m *Method) choose(t *Task, found *search, measured []*saddle, logLargest []float64) Pilot {
	middle := t.Middle() - t.First
	slices.SortStableFunc(measured, func(a, b *saddle) int { return cmp.Compare(b.rank(middle), a.rank(middle)) })
	sampled := []*saddle{measured[0]}
	unsampled := slices.Clone(found.doubtful)
	for _, other := range measured[1:] {
		switch {
		case slices.ContainsFunc(sampled, func(s *saddle) bool { return m.covers(s, other, middle) }):
		case m.isWorthSampling(other, sampled, middle, logLargest):
			sampled = append(sampled, other)
		default:
			unsampled = append(unsampled, other)
		}
	}
	// If the search was still finding saddles, there are about as many again (Good and Turing).
	for _, s := range slices.Concat(sampled, unsampled) {
		if slices.Contains(found.latest, s) {
			unsampled = append(unsampled, s)
		}
	}
	// A full list may have pushed out others like its last.
	if len(measured) >= mostSaddles {
		unsampled = append(unsampled, measured[len(measured)-1])
	}
	if found.isBlind() || sampled[0].kind == unsettled {
		unsampled = append(unsampled, sampled[0])
	}

	t.Guides, t.sizes = nil, nil
	var pilots []Pilot
	for _, s := range sampled {
		t.Guides = append(t.Guides, s.guideAmong(len(sampled)))
		pilots = append(pilots, s.pilots[middle])
	}
	for row := range logLargest {
		t.sizes = append(t.sizes, SaddleSizes{
			LogLeading:      sampled[0].likelyLogSize(row),
			LogLeastLeading: sampled[0].leastLogSize(row),
			LogSampled:      totalLogSize(sampled[1:], row),
			LogUnsampled:    totalLogSize(unsampled, row),
		})
	}
	return slices.MaxFunc(pilots, quieterFirst)
}

// rank is the lesser of two estimates of ln|A|, each of which can be too large: the mean field leaves out the
// fluctuations, and the pilot holds strays.
func (s *saddle) rank(row int) float64 {
	if s.kind == unsettled {
		return math.Inf(-1)
	}
	return min(s.logSize, s.likelyLogSize(row))
}

// totalLogSize is −Inf for no saddles.
func totalLogSize(saddles []*saddle, row int) float64 {
	logs := []float64{math.Inf(-1)}
	for _, s := range saddles {
		logs = append(logs, s.likelyLogSize(row))
	}
	return floats.LogSumExp(logs)
}

// leastSeparation is how many standard deviations of the noise lie between distinct saddles, at the least.
const leastSeparation = 6

// covers reports whether one guide's samples hold another saddle's amplitude too. They do if it lies within their
// noise, or if it is near and has no basin of its own, as the wide spread of its own samples shows.
func (m *Method) covers(s, other *saddle, row int) bool {
	const withinNoise, perSpread = 2, 2
	spread := stat.StdDev(other.pilots[row].LogSizes, nil)
	return separation(s, other, &m.Classes) < min(withinNoise+perSpread*spread, leastSeparation+1)
}

// isWorthSampling reports whether a saddle shows in some row, and can be told from those that are sampled.
func (m *Method) isWorthSampling(s *saddle, sampled []*saddle, middle int, logLargest []float64) bool {
	const (
		mostGuides = 6
		// A smaller share of the amplitude is left in the error bar, which is seldom as small itself.
		leastShare = 3e-4
		// A row has some thousands of samples, which lower the noise by about this.
		averaging = 50
	)
	shows := false
	for row := range logLargest {
		shows = shows || s.likelyLogSize(row) > logLargest[row]+math.Log(leastShare)
	}
	addsMoreThanNoise := s.pilots[middle].LogRMS() < s.likelyLogSize(middle)+math.Log(averaging)
	overlaps := slices.ContainsFunc(sampled, func(other *saddle) bool { return !m.areDistinct(s, other, middle) })
	return s.kind == attracting && shows && addsMoreThanNoise && !overlaps && len(sampled) < mostGuides
}

// areDistinct reports whether the samples of two saddles keep apart, so that their amplitudes may be added.
// Trajectories stray the further, the more their ln|a| spreads. On 14 to 27 sites, all pairs of guides whose
// samples were seen to reach each other's saddle lie within this bound.
func (m *Method) areDistinct(a, b *saddle, row int) bool {
	const perSpread = 3
	spread := max(stat.StdDev(a.pilots[row].LogSizes, nil), stat.StdDev(b.pilots[row].LogSizes, nil))
	return separation(a, b, &m.Classes) > leastSeparation+perSpread*spread
}

// guideAmong returns a saddle's guide as one of so many.
func (s *saddle) guideAmong(guides int) Guide {
	// Were ln|a| normal, trajectories this far above the typical one would hold under 0.1% of the amplitude.
	const spreads, margin = 3, 2
	g := s.Guide
	for row := 0; guides > 1 && row < len(s.pilots); row++ {
		typical, spread := stat.MeanStdDev(s.pilots[row].LogSizes, nil)
		g.logStray = append(g.logStray, typical+spread*(spread+spreads)+margin)
	}
	return g
}
