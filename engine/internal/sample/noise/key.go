package noise

import (
	"encoding/binary"
	"math/rand/v2"

	"weiss/engine/internal/sample/kernel"
)

// Key names one family of random streams. It is the key of a ChaCha8 generator, so different keys
// give unrelated streams however alike they look.
type Key struct {
	Seed  uint64
	Chunk int64
	Use   Use
	Check bool // for the trajectories that measure the step's bias
}

// Use tells apart the streams of one chunk.
type Use uint64

// The uses. Their numbers fix every run's results.
const (
	Forward  Use = iota
	Backward     // bras that meet the kets in the middle
	Pilot        // trajectories that only steer a run
	Paired
	Guided
	Wigner // the signs of classical spins
)

// Seeder hands out the streams of a key, in order.
type Seeder struct{ rand.ChaCha8 }

// Start turns to the first stream of a key, or of the family that bridges its steps.
func (s *Seeder) Start(key Key, bridge bool) {
	var seed [32]byte
	binary.LittleEndian.PutUint64(seed[0:], key.Seed)
	binary.LittleEndian.PutUint64(seed[8:], uint64(key.Chunk))
	binary.LittleEndian.PutUint64(seed[16:], uint64(key.Use))
	if bridge {
		seed[24] = 1
	}
	if key.Check {
		seed[25] = 1
	}
	s.Seed(seed)
}

// Fill gives each lane of each stream 128 fresh bits of state.
func (s *Seeder) Fill(streams []kernel.Stream) {
	for i := range streams {
		for word := range streams[i] {
			for lane := 0; lane < kernel.Lanes; lane += 2 {
				bits := s.Uint64()
				streams[i][word][lane] = uint32(bits)
				streams[i][word][lane+1] = uint32(bits >> 32)
			}
		}
	}
}
