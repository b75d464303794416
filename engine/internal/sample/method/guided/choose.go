package guided

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Rows in this file count from the first of their window.

// chooseGuides decides which of a window's saddles are sampled, and estimates the size of the rest. It can be
// repeated after more are found.
func (e explorer) chooseGuides(w *Window) {
	if w.searches == nil || w.isBridge() {
		return
	}
	logLargest, ok := e.measureLeaders(w)
	if !ok {
		return
	}

	w.Pilots = nil
	for route := range w.Tasks {
		t := &w.Tasks[route]
		found := &w.searches[route]
		middle := t.Middle() - t.First

		measured := e.measureCandidates(t, found, slices.Min(logLargest))
		slices.SortStableFunc(measured, func(a, b *saddle) int { return cmp.Compare(b.rank(middle), a.rank(middle)) })
		sampled, rejected := e.pick(measured, middle, logLargest)
		unsampled := slices.Concat(found.doubtful, rejected)
		unsampled = append(unsampled, found.standInsForMissed(measured, sampled, unsampled)...)

		t.setSaddles(sampled, unsampled)
		w.Pilots = append(w.Pilots, noisiestPilot(sampled, middle))
	}
}

// measureLeaders runs the pilots of each route's first candidate. It returns for each row a low estimate of the
// largest ln|A| on any route, or false if a route has no candidate or the work is cancelled.
func (e explorer) measureLeaders(w *Window) ([]float64, bool) {
	logLargest := slices.Repeat([]float64{math.Inf(-1)}, w.Tasks[0].rowCount())
	for route := range w.Tasks {
		candidates := w.searches[route].candidates()
		if len(candidates) == 0 || !e.runPilots(&w.Tasks[route], candidates[0]) {
			return nil, false
		}
		for row := range logLargest {
			logLargest[row] = max(logLargest[row], candidates[0].leastLogSize(row))
		}
	}
	return logLargest, true
}

// measureCandidates returns a route's first candidate and those that may matter beside the largest, with pilots.
func (e explorer) measureCandidates(t *Task, found *search, logLargest float64) []*saddle {
	candidates := found.candidates()
	measured := []*saddle{candidates[0]}
	for _, other := range candidates[1:] {
		needsPilots := other.kind == unsettled || e.mayMatter(other, logLargest)
		if needsPilots && e.runPilots(t, other) {
			measured = append(measured, other)
		}
	}
	return measured
}

// candidates returns the saddles, and then the largest unsettled field if many seeds ended so.
func (found *search) candidates() []*saddle {
	const mostFailedShare = 0.25 // a few seeds always fail, from near the border between two saddles
	all := slices.Clone(found.saddles)
	if found.unsettled != nil && found.failedMoreThan(mostFailedShare) {
		all = append(all, found.unsettled)
	}
	return all
}

// runPilots gives a saddle its pilots, unless it has them, and reports whether they are whole.
func (e explorer) runPilots(t *Task, s *saddle) bool {
	if s.pilots != nil {
		return true
	}
	pilots, ok := e.sampler.RunPilot(t, &s.guide, e.PilotGroups(), e.proceed)
	if !ok {
		return false
	}
	s.pilots = pilots
	typical := stat.Mean(pilots[t.Middle()-t.First].LogSizes, nil)
	s.liftByStrays = max(0, typical-s.logSize-e.mostFluctuation())
	return true
}

// pick takes saddles in order of rank. The first is sampled. Those that a sampled one covers are in neither list.
func (m *Method) pick(measured []*saddle, middle int, logLargest []float64) (sampled, rejected []*saddle) {
	sampled = []*saddle{measured[0]}
	for _, other := range measured[1:] {
		if slices.ContainsFunc(sampled, func(s *saddle) bool { return m.covers(s, other, middle) }) {
			continue
		}
		if m.isWorthSampling(other, sampled, middle, logLargest) {
			sampled = append(sampled, other)
		} else {
			rejected = append(rejected, other)
		}
	}
	return sampled, rejected
}

// standInsForMissed returns known saddles that are as large as those which the search may have missed.
func (found *search) standInsForMissed(measured, sampled, unsampled []*saddle) (standIns []*saddle) {
	const blindShare = 0.75 // if more seeds than this fail, the search may have missed anything

	// If the search was still finding saddles, there are about as many again (Good and Turing).
	for _, s := range slices.Concat(sampled, unsampled) {
		if slices.Contains(found.latest, s) {
			standIns = append(standIns, s)
		}
	}
	// A full list may have pushed out others like its last.
	if len(measured) >= mostSaddles {
		standIns = append(standIns, measured[len(measured)-1])
	}
	if found.failedMoreThan(blindShare) || sampled[0].kind == unsettled {
		standIns = append(standIns, sampled[0])
	}
	return standIns
}

// setSaddles sets a task's guides and sizes. The first sampled saddle is the leading one.
func (t *Task) setSaddles(sampled, unsampled []*saddle) {
	t.Guides = nil
	for _, s := range sampled {
		guide := s.guide
		if len(sampled) > 1 {
			guide.logStray = s.strayLimits()
		}
		t.Guides = append(t.Guides, guide)
	}

	t.sizes = make([]SaddleSizes, t.rowCount())
	for row := range t.sizes {
		t.sizes[row] = SaddleSizes{
			LogLeading:      sampled[0].likelyLogSize(row),
			LogLeastLeading: sampled[0].leastLogSize(row),
			LogSampled:      totalLogSize(sampled[1:], row),
			LogUnsampled:    totalLogSize(unsampled, row),
		}
	}
}

func noisiestPilot(saddles []*saddle, row int) Pilot {
	var pilots []Pilot
	for _, s := range saddles {
		pilots = append(pilots, s.pilots[row])
	}
	return slices.MaxFunc(pilots, quieterFirst)
}

// leastSeparation is how many standard deviations of the noise lie between distinct saddles, at the least. The
// border between them is then three from each.
const leastSeparation = 6

// covers reports whether one guide's samples hold another saddle's amplitude too. They do if it lies within their
// noise, or if it is near and has no basin of its own, as the wide spread of its own samples shows.
func (m *Method) covers(s, other *saddle, row int) bool {
	// A longer reach may drop a saddle unseen, and a shorter one turns covered saddles into doubt.
	const (
		withinNoise = 2
		perSpread   = 2
		mostReach   = leastSeparation + 1
	)
	reach := min(withinNoise+perSpread*other.pilots[row].spread(), mostReach)
	return separation(s, other, &m.Classes) < reach
}

// areDistinct reports whether the samples of two saddles keep apart, so that their amplitudes may be added.
// Trajectories stray the further, the more their ln|a| spreads.
func (m *Method) areDistinct(a, b *saddle, row int) bool {
	// On 14 to 27 sites, all pairs of guides whose samples were seen to reach each other's saddle lie within this
	// bound.
	const perSpread = 3
	spread := max(a.pilots[row].spread(), b.pilots[row].spread())
	return separation(a, b, &m.Classes) > leastSeparation+perSpread*spread
}

// isWorthSampling reports whether a saddle shows in some row, and can be told from those that are sampled.
func (m *Method) isWorthSampling(s *saddle, sampled []*saddle, middle int, logLargest []float64) bool {
	const (
		// Each guide costs as much as the first.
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

// likelyLogSize estimates ln|A| of a saddle in a row. The mean of the pilot's amplitudes will not do: from a minor
// saddle, some trajectories stray to a larger one and outweigh the rest. The mean of ln|a| feels those less.
// ln|A| can lie above it by half the variance, and is taken to if the mean field agrees.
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

// rank is the lesser of two estimates of ln|A|, each of which can be too large: the mean field leaves out the
// fluctuations, and the pilot holds strays.
func (s *saddle) rank(row int) float64 {
	if s.kind == unsettled {
		return math.Inf(-1)
	}
	return min(s.logSize, s.likelyLogSize(row))
}

// totalLogSize returns ln Σ|A|, which is −Inf for no saddles.
func totalLogSize(saddles []*saddle, row int) float64 {
	logs := []float64{math.Inf(-1)}
	for _, s := range saddles {
		logs = append(logs, s.likelyLogSize(row))
	}
	return floats.LogSumExp(logs)
}

// strayLimits returns the logStray of a saddle's guide: μ + σ² + 3σ + margin, for a pilot whose ln|a| has the mean μ
// and the spread σ. Were it normal, the amplitude would come from around μ + σ², and under 0.1% from beyond the limit.
func (s *saddle) strayLimits() (limits []float64) {
	const spreads, margin = 3, 2
	for _, p := range s.pilots {
		typical, spread := stat.MeanStdDev(p.LogSizes, nil)
		limits = append(limits, typical+spread*(spread+spreads)+margin)
	}
	return limits
}
