package sector

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"weiss/engine/internal/model"
	"weiss/engine/internal/workers/parallel"
)

const (
	// MaxSites is the most sites of a model: a state and a sign share 32 bits.
	MaxSites = 30
	// TabulatedSites is the most sites for which a Basis holds the place of every state, in 4 MB.
	// Beyond it, a Basis keeps four bytes per dimension for each of its operators' Flips.
	TabulatedSites = 20

	// maxDim is the most indices that a place can hold.
	maxDim = 1 << (32 - classBits)
	// classBits is the size of an index into Basis.amplitudes.
	classBits = 8
)

// place says where a state lies in a Basis: the index of its vector, and below that the class of its amplitude there.
// The zero place has the amplitude 0, and stands for a state outside the sector.
type place uint32

func (p place) index() uint32 { return uint32(p >> classBits) }

func (p place) class() uint8 { return uint8(p) }

// Basis is an orthonormal basis B of the sector, with one vector for each orbit of states that P does not cancel.
// If s is the least state of such an orbit, its vector is
//
//	|b⟩ = Σ sign(g)·g|s⟩ / √(size of the orbit),
//
// with one g for each state of the orbit. So s has a positive amplitude, and the vectors are in the order of rising s.
// Run files depend on both. A Basis is safe for concurrent use.
type Basis struct {
	group  *Group
	start  []model.Branch
	images imageTable

	states  []uint32 // by vector: the least state of its orbit
	classes []uint8  // by vector: the class of that state's amplitude
	// amplitudes has, by class, a pair +1/√size and −1/√size for each size of orbit. The first pair is zero.
	amplitudes [1 << classBits]float64

	places []place // by state, up to TabulatedSites

	// Beyond TabulatedSites, neighbours has the results of searchNeighbours so far, by flip.
	neighbours map[uint32][]place
	mutex      sync.Mutex // guards neighbours
}

// New lists the sector of the model's [Symmetries].
func New(ctx context.Context, m *model.Model) (*Basis, error) {
	if m.Sites > MaxSites {
		return nil, fmt.Errorf("a symmetric sector takes at most %d sites, not %d", MaxSites, m.Sites)
	}
	return newBasis(ctx, m, Symmetries(m))
}

func newBasis(ctx context.Context, m *model.Model, group *Group) (*Basis, error) {
	if dim := group.Dim(); dim > maxDim {
		return nil, fmt.Errorf("a symmetric sector takes at most %d states, not %d", maxDim, dim)
	}

	b := &Basis{
		group:      group,
		start:      m.Start,
		images:     newImageTable(group),
		neighbours: map[uint32][]place{},
	}
	if err := b.listOrbits(ctx); err != nil {
		return nil, err
	}
	if m.Sites <= TabulatedSites {
		b.tabulatePlaces()
	}
	return b, nil
}

// listOrbits goes through all 2^N states, and makes a vector of each that is the least of its orbit.
func (b *Basis) listOrbits(ctx context.Context) error {
	const statesPerTask = 1 << 14 // a multiple of byteValues

	states := 1 << b.group.sites
	orbitsByTask := make([][]orbit, (states+statesPerTask-1)/statesPerTask)
	err := parallel.Ranges(ctx, states, statesPerTask, func(first, end int) {
		orbitsByTask[first/statesPerTask] = b.images.orbits(uint32(first), uint32(end))
	})
	if err != nil {
		return err
	}

	// The classes suffice, since sizes divide the group's order, which has far fewer than 127 divisors.
	classOfSize := make([]uint8, b.group.Order()+1)
	lastClass := uint8(0)
	for _, orbits := range orbitsByTask {
		for _, o := range orbits {
			if classOfSize[o.size] == 0 {
				lastClass += 2
				classOfSize[o.size] = lastClass
				b.amplitudes[lastClass] = 1 / math.Sqrt(float64(o.size))
				b.amplitudes[lastClass+1] = -b.amplitudes[lastClass]
			}
			b.states = append(b.states, o.least)
			b.classes = append(b.classes, classOfSize[o.size])
		}
	}
	return nil
}

func (b *Basis) tabulatePlaces() {
	b.places = make([]place, 1<<b.group.sites)
	images := make([]image, b.group.Order())
	for index, least := range b.states {
		b.images.fill(images, least)
		for _, moved := range images {
			b.places[moved.state()] = b.placeIn(index, moved.signBit())
		}
	}
}

// placeIn returns the place of a state that an element of the given sign exchanges with a vector's least state.
func (b *Basis) placeIn(index int, signBit uint32) place {
	return place(index<<classBits) | place(b.classes[index]) | place(signBit)
}

// search returns the place of a state from the least of its images.
func (b *Basis) search(least image) place {
	index, found := slices.BinarySearch(b.states, least.state())
	if !found {
		return 0
	}
	return b.placeIn(index, least.signBit())
}

// Dim returns the number of basis vectors.
func (b *Basis) Dim() int { return len(b.states) }

// Locate returns the one basis vector that holds a state, and the state's amplitude in it, so
// that out[index] += amplitude·full[state] projects a full vector. If the start is odd under some
// symmetry, amplitudes may be negative, or zero for a state outside the sector.
// The model must have at most TabulatedSites sites.
func (b *Basis) Locate(state uint32) (index int, amplitude float64) {
	p := b.places[state]
	return int(p.index()), b.amplitudes[p.class()]
}

// Prepare does ahead, and cancellably, the searches that operators with these flips need beyond
// TabulatedSites.
func (b *Basis) Prepare(ctx context.Context, flips []uint32) error {
	if b.places != nil {
		return nil
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()

	isKnown := func(flip uint32) bool { return b.neighbours[flip] != nil }
	missing := slices.DeleteFunc(slices.Clone(flips), isKnown)
	if len(missing) == 0 {
		return nil
	}

	neighbours, err := b.searchNeighbours(ctx, missing)
	if err != nil {
		return err
	}
	for f, flip := range missing {
		b.neighbours[flip] = neighbours[f]
	}
	return nil
}

// searchNeighbours returns, by flip and vector, the place of the vector's least state once flipped.
func (b *Basis) searchNeighbours(ctx context.Context, flips []uint32) ([][]place, error) {
	const vectorsPerTask = 64

	changes := make([][]image, len(flips))
	neighbours := make([][]place, len(flips))
	for f, flip := range flips {
		changes[f] = b.images.change(flip)
		neighbours[f] = make([]place, b.Dim())
	}

	err := parallel.Ranges(ctx, b.Dim(), vectorsPerTask, func(first, end int) {
		images := make([]image, b.group.Order())
		for i := first; i < end; i++ {
			b.images.fill(images, b.states[i])
			for f, change := range changes {
				neighbours[f][i] = b.search(leastImage(images, change))
			}
		}
	})
	return neighbours, err
}

// neighboursBy returns the place of each vector's least state once flipped, or nil if places has it.
func (b *Basis) neighboursBy(flip uint32) []place {
	_ = b.Prepare(context.Background(), []uint32{flip}) // fails only when cancelled

	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.neighbours[flip]
}
