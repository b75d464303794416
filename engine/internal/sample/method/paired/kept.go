package paired

import (
	"sync/atomic"

	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sums"
)

// keptTables holds the tables of a run's first steps for all its samplers. Where a field varies in time
// and from site to site, they take several times longer to find than a chunk takes to use them.
type keptTables []atomic.Pointer[tables]

// keptBytes returns the most that is kept for each kind of step, which is 0 where sites share their tables.
func keptBytes(setup *method.Setup) int64 {
	const fewSchedules, most = 8, 48 << 20
	if len(setup.Model.Varying()) <= fewSchedules {
		return 0
	}
	return min(most, 2*int64(setup.Grid.Steps())*stepBytes(setup, sums.Fine))
}

func stepBytes(setup *method.Setup, steps sums.Steps) int64 {
	const headerBytes = 64 // of each list of rotations
	stages := len(setup.Channels)
	if steps == sums.Coarse {
		stages *= 2
	}
	lists := stages + 1 // the last is for measuring
	siteBytes := rotationBytes
	if tile := setup.Settings.Tile; tile > 1 {
		const matrixBytes, phaseBytes = 32, 8
		siteBytes += matrixBytes + bytesPerSite(phaseBytes, tile)
	}
	return int64(lists) * int64(headerBytes+setup.Model.Sites*siteBytes)
}

func newKeptTables(setup *method.Setup) map[sums.Steps]keptTables {
	kept := map[sums.Steps]keptTables{}
	for _, steps := range []sums.Steps{sums.Own, sums.Coarse, sums.Fine} {
		kept[steps] = make(keptTables, keptBytes(setup)/stepBytes(setup, steps))
	}
	return kept
}
