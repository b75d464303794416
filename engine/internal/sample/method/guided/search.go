package guided

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"weiss/engine/internal/sample/kernel"
)

// A search holds what is known of the saddles of one route to one time. It finds them by iterating from seeds,
// which are first guesses at the mean field.
type search struct {
	problem
	angle float64 // the largest that a spin turns by since the search before

	saddles  []*saddle // that attract and may matter, largest first
	doubtful []*saddle // repelling or lost
	// unsettled is the largest of the fields that would not settle, or nil.
	unsettled *saddle
	// latest are the saddles that the last seeds of an unfinished search still added. There are
	// likely to be more like them.
	latest []*saddle

	random        *rand.Rand
	queued        []path // seeds that the saddles suggest, yet to be tried
	tried, failed int    // seeds, and those of them that reached no possible saddle
}

// These bound the time and memory of a search. One that meets the first two raises the doubt of its rows.
const (
	mostSaddles    = 12 // that are kept
	mostExtraTries = 6  // while new saddles keep coming
	mostQueued     = 2 * kernel.Lanes
)

// explore tries some seeds and then random ones, a vector of them at a time, until one adds nothing that
// may matter.
func (s *solver) explore(found *search, seeds []path, leastTries int) {
	for try := 1; try <= leastTries+mostExtraTries && s.proceed(); try++ {
		found.latest = s.try(found, seeds)
		seeds = nil
		if try >= leastTries && len(found.latest) == 0 && len(found.queued) == 0 {
			return
		}
	}
}

// try iterates some seeds, with queued and random ones in the other lanes. It returns the new saddles that
// may matter.
func (s *solver) try(found *search, seeds []path) (added []*saddle) {
	s.setProblem(found.problem)
	s.settle(s.fillLanes(found, seeds), false)

	found.tried += kernel.Lanes
	for lane := range kernel.Lanes {
		if s.isSettled(lane) && s.hasFound(found, s.meansIn(lane)) {
			continue
		}
		if reached := s.saddleIn(lane); found.note(reached) {
			added = append(added, reached)
		}
	}

	s.keepLargest(found)
	added = slices.DeleteFunc(added, func(a *saddle) bool { return !slices.Contains(found.saddles, a) })
	for _, reached := range added {
		s.queueSeedsFrom(found, reached)
	}
	return added
}

func (s *solver) fillLanes(found *search, seeds []path) []path {
	for len(seeds) < kernel.Lanes && len(found.queued) > 0 {
		seeds = append(seeds, found.queued[0])
		found.queued = found.queued[1:]
	}
	for len(seeds) < kernel.Lanes {
		seeds = append(seeds, s.randomSeed(found.random, found.stepsToEnd))
	}
	return seeds
}

// note takes where a seed has ended, and reports whether that joins the saddles.
func (found *search) note(reached *saddle) bool {
	if reached.isPossible() && reached.kind == attracting {
		found.saddles = append(found.saddles, reached)
		return true
	}
	found.failed++
	if reached.isPossible() && (found.unsettled == nil || reached.logSize > found.unsettled.logSize) {
		found.unsettled = reached
	}
	return false
}

func (found *search) failedMoreThan(share float64) bool {
	return float64(found.failed) > share*float64(found.tried)
}

// keepLargest sorts a search's saddles, and drops those that cannot matter or do not fit.
func (m *Method) keepLargest(found *search) {
	slices.SortStableFunc(found.saddles, func(a, b *saddle) int { return cmp.Compare(b.logSize, a.logSize) })
	kept := 0
	for kept < min(len(found.saddles), mostSaddles) && m.mayMatterIn(found, found.saddles[kept]) {
		kept++
	}
	found.saddles = slices.Delete(found.saddles, kept, len(found.saddles))
}

// mayMatterIn reports whether a saddle may matter beside those of a search.
func (m *Method) mayMatterIn(found *search, s *saddle) bool {
	return len(found.saddles) == 0 || m.mayMatter(s, found.saddles[0].logSize)
}

func (m *Method) hasFound(found *search, means path) bool {
	return slices.ContainsFunc(found.saddles, func(known *saddle) bool { return m.isSameField(known.means, means) })
}

// queueSeedsFrom queues the seeds that a new saddle suggests.
func (m *Method) queueSeedsFrom(found *search, added *saddle) {
	seeds := m.images(added.means)
	leading := found.saddles[0]
	for _, other := range found.saddles[1:] {
		if m.isIrregular() && other != added {
			seeds = append(seeds, m.crossings(leading.means, added.means, other.means)...)
			seeds = append(seeds, m.crossings(leading.means, other.means, added.means)...)
		}
	}

	for _, seed := range seeds {
		isQueued := slices.ContainsFunc(found.queued, func(queued path) bool { return m.isSameField(queued, seed) })
		if !isQueued && !m.hasFound(found, seed) && len(found.queued) < mostQueued {
			found.queued = append(found.queued, seed)
		}
	}
}

// follow takes the saddles of a neighbouring time on to that of a search. A branch that random seeds seldom
// reach is thus kept, once they have reached it at any time. One that the iteration no longer reaches is kept
// as doubtful.
func (s *solver) follow(found, neighbour *search) {
	const mostMissedTimes = 4 // after which a lost saddle's size says nothing
	_, seeds := s.missingFrom(found, neighbour)
	if len(seeds) == 0 {
		return
	}
	s.explore(found, seeds, 1)

	missing, seeds := s.missingFrom(found, neighbour)
	if len(seeds) == 0 {
		return
	}
	s.settle(seeds, true)
	for lane, before := range missing {
		after := s.continuation(lane, before, seeds[lane], found.angleFrom(neighbour))
		if after.missedTimes <= mostMissedTimes && after.isPossible() && s.mayMatterIn(found, after) {
			found.doubtful = append(found.doubtful, after)
		}
	}
}

// continuation returns what became of a neighbour's saddle, whose seed a lane has extrapolated. Since the plain
// iteration did not reach it, it repels if it is there at all.
func (s *solver) continuation(lane int, before *saddle, seed path, angle float64) *saddle {
	after := s.saddleIn(lane)
	if s.isSettled(lane) && isSameBranch(after.means, seed, angle) {
		after.kind = repelling
		return after
	}
	return &saddle{kind: lost, means: seed, logSize: before.logSize, missedTimes: before.missedTimes + 1}
}

// missingFrom returns the neighbour's saddles whose branches a search lacks, and seeds from them.
func (m *Method) missingFrom(found, neighbour *search) (missing []*saddle, seeds []path) {
	known := slices.Concat(found.saddles, found.doubtful)
	angle := found.angleFrom(neighbour)
	for _, other := range slices.Concat(neighbour.saddles, neighbour.doubtful) {
		seed := m.stretched(other.means, found.stepsToEnd)
		isKnown := slices.ContainsFunc(known, func(k *saddle) bool { return isSameBranch(k.means, seed, angle) })
		if !isKnown && len(seeds) < kernel.Lanes && m.mayMatterIn(found, other) {
			missing = append(missing, other)
			seeds = append(seeds, seed)
		}
	}
	return missing, seeds
}

// angleFrom returns how far spins turn between two searches that are neighbours.
func (found *search) angleFrom(neighbour *search) float64 {
	if neighbour.stepsToEnd > found.stepsToEnd {
		return neighbour.angle
	}
	return found.angle
}
