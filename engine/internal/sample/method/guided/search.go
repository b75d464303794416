package guided

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"weiss/engine/internal/sample/kernel"
)

// A search holds what is known of the saddles of one route to one time.
type search struct {
	passage
	turn     float64   // the largest angle that a spin turns by since the search before
	saddles  []*saddle // that attract and may matter, largest first
	doubtful []*saddle // repelling or lost
	// unsettled is the largest of the fields that would not settle, or nil.
	unsettled *saddle
	// latest are the saddles that the last seeds of an unfinished search still added. There are
	// likely to be more like them.
	latest []*saddle

	random        *rand.Rand
	tried, failed int    // seeds, and those of them that reached no possible saddle
	images        []path // of the saddles, yet to be tried
}

// mostSaddles are kept of each search.
const mostSaddles = 12

// mostFluctuation is how far the fluctuations around a saddle can lift ln|A| above its mean-field value. On
// Ising lattices of 16 to 125 sites, it was up to 0.085 for each site.
func (m *Method) mostFluctuation() float64 { return 0.1 * float64(m.Model.Sites) }

// mayMatter reports whether a saddle's amplitude could show beside that of the largest.
func (m *Method) mayMatter(s *saddle, largestLogSize float64) bool {
	const leastLogShare = -12 // below the smallest error bars
	return s.logSize+m.mostFluctuation() > largestLogSize+leastLogShare
}

// explore tries some seeds and then random ones, a vector of them at a time, until one adds nothing that
// may matter.
func (s *solver) explore(found *search, seeds []path, leastTries int) {
	const mostExtraTries = 6
	for try := 1; try <= leastTries+mostExtraTries && s.proceed(); try++ {
		found.latest = s.try(found, seeds)
		seeds = nil
		if try >= leastTries && len(found.latest) == 0 && len(found.images) == 0 {
			return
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
		after := s.saddleIn(lane)
		if after.kind == attracting && isSameBranch(after.means, seeds[lane], found.turnFrom(neighbour)) {
			after.kind = repelling
		} else {
			after = &saddle{kind: lost, means: seeds[lane], logSize: before.logSize, missedTimes: before.missedTimes + 1}
		}
		if after.missedTimes <= mostMissedTimes && after.isPossible() && found.mayHold(s.Method, after) {
			found.doubtful = append(found.doubtful, after)
		}
	}
}

// missingFrom returns the neighbour's saddles whose branches a search lacks, and seeds from them.
func (s *solver) missingFrom(found, neighbour *search) (missing []*saddle, seeds []path) {
	known := slices.Concat(found.saddles, found.doubtful)
	for _, other := range slices.Concat(neighbour.saddles, neighbour.doubtful) {
		seed := s.stretched(other.means, found.aim)
		isKnown := slices.ContainsFunc(known, func(k *saddle) bool { return isSameBranch(k.means, seed, found.turnFrom(neighbour)) })
		if !isKnown && len(seeds) < kernel.Lanes && found.mayHold(s.Method, other) {
			missing = append(missing, other)
			seeds = append(seeds, seed)
		}
	}
	return missing, seeds
}

// turnFrom returns the angle between two searches that are neighbours.
func (found *search) turnFrom(neighbour *search) float64 {
	if neighbour.aim > found.aim {
		return neighbour.turn
	}
	return found.turn
}

// isBlind reports whether so few seeds have settled that the search may have missed anything.
func (found *search) isBlind() bool { return 4*found.failed > 3*found.tried }

// mayHold reports whether a saddle may matter beside those of a search.
func (found *search) mayHold(m *Method, s *saddle) bool {
	return len(found.saddles) == 0 || m.mayMatter(s, found.saddles[0].logSize)
}

// isPossible is false for a saddle that cannot be part of the amplitude, which is at most one. A route's factor
// and the mean field's error are allowed for.
func (s *saddle) isPossible() bool { return s.logSize < 2 }

func (m *Method) hasFound(found *search, means path) bool {
	return slices.ContainsFunc(found.saddles, func(known *saddle) bool { return m.isSameField(known.means, means) })
}

// try iterates some seeds, with images and random ones in the other lanes. It returns the new saddles that
// may matter.
func (s *solver) try(found *search, seeds []path) (added []*saddle) {
	for len(seeds) < kernel.Lanes && len(found.images) > 0 {
		seeds = append(seeds, found.images[0])
		found.images = found.images[1:]
	}
	for len(seeds) < kernel.Lanes {
		seeds = append(seeds, s.randomSeed(found.random, found.aim))
	}
	s.turnTo(found.passage)
	s.settle(seeds, false)
	found.tried += kernel.Lanes
	for lane := range kernel.Lanes {
		if s.isSettled(lane) && s.hasFound(found, s.meansIn(lane)) {
			continue
		}
		reached := s.saddleIn(lane)
		switch {
		case !reached.isPossible():
			found.failed++
		case reached.kind == attracting:
			found.saddles = append(found.saddles, reached)
			added = append(added, reached)
		default:
			found.failed++
			if found.unsettled == nil || reached.logSize > found.unsettled.logSize {
				found.unsettled = reached
			}
		}
	}
	slices.SortStableFunc(found.saddles, largerFirst)
	kept := 0
	for kept < min(len(found.saddles), mostSaddles) && found.mayHold(s.Method, found.saddles[kept]) {
		kept++
	}
	found.saddles = slices.Delete(found.saddles, kept, len(found.saddles))
	added = slices.DeleteFunc(added, func(a *saddle) bool { return !slices.Contains(found.saddles, a) })
	for _, reached := range added {
		s.noteImages(found, reached)
	}
	return added
}

func largerFirst(a, b *saddle) int { return cmp.Compare(b.logSize, a.logSize) }

// noteImages queues the seeds that a new saddle suggests.
func (s *solver) noteImages(found *search, of *saddle) {
	images := s.images(of.means)
	for _, other := range found.saddles[1:] {
		if s.isIrregular() && other != of {
			images = append(images, s.crossings(found.saddles[0].means, of.means, other.means)...)
			images = append(images, s.crossings(found.saddles[0].means, other.means, of.means)...)
		}
	}
	for _, image := range images {
		isNoted := slices.ContainsFunc(found.images, func(noted path) bool { return s.isSameField(noted, image) })
		if !isNoted && !s.hasFound(found, image) && len(found.images) < 2*kernel.Lanes {
			found.images = append(found.images, image)
		}
	}
}
