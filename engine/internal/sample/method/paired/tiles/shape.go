package tiles

import "weiss/engine/internal/sample/kernel"

// A shape holds the kernels' tables for tiles of some number of sites.
type shape struct {
	sites  int
	inTwos []int32   // for TurnTile[2], on all sites but an odd last one
	bySite [][]int32 // for TurnTile[1] and TileBloch
	counts []int32   // for TileMeans
}

func newShape(sites int) *shape {
	s := &shape{sites: sites, counts: []int32{1 << (sites - 1), int32(sites - 1)}}
	for bit := range sites {
		s.bySite = append(s.bySite, setsOf(sites, bit, 1))
		if bit%2 == 1 {
			s.inTwos = append(s.inTwos, setsOf(sites, bit-1, 2)...)
		}
		if bit > 0 {
			s.counts = append(s.counts, 1<<(sites-1-bit))
		}
	}
	return s
}

// setsOf lists the sets of amplitudes that differ only in some neighbouring bits, after their number.
func setsOf(sites, firstBit, bits int) []int32 {
	table := []int32{1 << (sites - bits)}
	mask := (1<<bits - 1) << firstBit
	for state := range 1 << sites {
		if state&mask != 0 {
			continue
		}
		for member := range 1 << bits {
			table = append(table, int32((state|member<<firstBit)*kernel.KetBraBytes))
		}
	}
	return table
}
