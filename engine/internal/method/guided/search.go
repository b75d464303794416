package guided

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"weiss/engine/internal/kernel"
)

// A search holds what is known of the saddles of one route to one time.
type search struct {
	passage
	saddles []*saddle // that have settled and may matter, largest first
	// unsettled is the largest of the fields that would not settle, or nil.
	unsettled *saddle
	// latest are the saddles that the last seeds of an unfinished search still added. There are
	// likely to be more like them.
	latest []*saddle

	random        *rand.Rand
	tried, failed int    // seeds, and those of them that did not settle
	images        []path // of the saddles, yet to be tried
}

// mostSaddles are kept of each search.
const mostSaddles = 12

// mayMatter reports whether a saddle's amplitude could come near that of the largest. The fluctuations
// around a saddle move ln|A| from its mean-field value by up to 0.085 for each site, on the lattices of the
// study's calibration. The rest is for amplitudes that are small but above the error bars.
func (m *Method) mayMatter(s *saddle, largestLogSize float64) bool {
	const perSite, smallButSeen = 0.1, 12
	return s.logSize > largestLogSize-smallButSeen-perSite*float64(m.Model.Sites)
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

// follow tries the saddles of a neighbouring time that have no like in a search. A branch that random seeds
// seldom reach is thus kept, once they have reached it at any time.
func (s *solver) follow(found, neighbour *search) {
	var seeds []path
	for _, other := range neighbour.saddles {
		seed := s.stretched(other.means, found.aim)
		if !found.has(seed) {
			seeds = append(seeds, seed)
		}
	}
	if len(seeds) > 0 {
		s.explore(found, seeds, 1)
	}
}

func (found *search) has(means path) bool {
	return slices.ContainsFunc(found.saddles, func(known *saddle) bool { return isSameField(known.means, means) })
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
	s.settle(seeds)
	found.tried += kernel.Lanes
	for lane := range kernel.Lanes {
		if s.isSettled(lane) && found.has(s.meansIn(lane)) {
			continue
		}
		reached := s.saddleIn(lane)
		switch {
		case math.IsNaN(reached.logSize):
			found.failed++
		case reached.settled:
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
	for kept < min(len(found.saddles), mostSaddles) && s.mayMatter(found.saddles[kept], found.saddles[0].logSize) {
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

func (s *solver) noteImages(found *search, of *saddle) {
	for _, image := range s.images(of.means) {
		isNoted := slices.ContainsFunc(found.images, func(noted path) bool { return isSameField(noted, image) })
		if !isNoted && !found.has(image) && len(found.images) < 2*kernel.Lanes {
			found.images = append(found.images, image)
		}
	}
}
