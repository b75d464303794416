// Package sector finds the symmetries of a quench and works in the subspace that the state never
// leaves. In a basis state, bit j is site j and 1 is up.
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
	// TabulatedSites is the most sites for which a Basis holds the place of every state.
	// Beyond it, a Basis keeps four bytes per dimension for each of its operators' Flips.
	TabulatedSites = 20

	maxDim = 1 << 24
)

// place is an index times 256 plus an amplitude class. Classes come in pairs of opposite sign,
// and the first pair is zero.
type place uint32

// Basis is an orthonormal basis B of the sector, with one vector for each orbit of states.
// Run files depend on their order, which is that of the orbits' least states. It is safe for
// concurrent use.
type Basis struct {
	group  *Group
	start  []model.Branch
	images imageTable

	states     []uint32 // the least of each orbit, rising
	classes    []uint8
	amplitudes [256]float64 // ±1/√(orbit size), by class

	places []place // of every state, up to TabulatedSites

	mutex      sync.Mutex
	neighbours map[uint32][]place // beyond it: by flip, the place of each of states once flipped
}

// New lists the sector of the model's [Symmetries].
func New(ctx context.Context, m *model.Model) (*Basis, error) {
	if m.Sites > MaxSites {
		return nil, fmt.Errorf("a symmetric sector takes at most %d sites, not %d", MaxSites, m.Sites)
	}
	return newBasis(ctx, m, Symmetries(m))
}

func newBasis(ctx context.Context, m *model.Model, group *Group) (*Basis, error) {
	b := &Basis{group: group, start: m.Start, neighbours: map[uint32][]place{}}
	if dim := b.group.Dim(); dim > maxDim {
		return nil, fmt.Errorf("a symmetric sector takes at most %d states, not %d", maxDim, dim)
	}
	b.images = newImageTable(b.group)
	if err := b.listOrbits(ctx); err != nil {
		return nil, err
	}
	if m.Sites <= TabulatedSites {
		b.tabulate()
	}
	return b, nil
}

func (b *Basis) listOrbits(ctx context.Context) error {
	const stretch = 1 << 14
	count := 1 << b.group.sites
	found := make([][]orbit, (count+stretch-1)/stretch)
	err := parallel.Ranges(ctx, count, stretch, func(first, end int) {
		found[first/stretch] = b.images.orbits(uint32(first), uint32(end))
	})
	if err != nil {
		return err
	}
	// Sizes divide the group's order, which has far fewer than 127 divisors.
	classOf := make([]uint8, b.group.Order()+1)
	class := uint8(0)
	for _, orbits := range found {
		for _, o := range orbits {
			if classOf[o.size] == 0 {
				class += 2
				classOf[o.size] = class
				b.amplitudes[class] = 1 / math.Sqrt(float64(o.size))
				b.amplitudes[class+1] = -b.amplitudes[class]
			}
			b.states = append(b.states, o.least)
			b.classes = append(b.classes, classOf[o.size])
		}
	}
	return nil
}

func (b *Basis) tabulate() {
	b.places = make([]place, 1<<b.group.sites)
	images := make([]uint32, b.group.Order())
	for index, state := range b.states {
		b.images.fill(images, state)
		for _, image := range images {
			b.places[image>>1] = b.placeOf(index, image)
		}
	}
}

func (b *Basis) placeOf(index int, image uint32) place {
	return place(index<<8) | place(b.classes[index]) | place(image&1)
}

// search returns the place of a state from its least image.
func (b *Basis) search(least uint32) place {
	index, found := slices.BinarySearch(b.states, least>>1)
	if !found {
		return 0
	}
	return b.placeOf(index, least)
}

// Dim returns the number of basis vectors.
func (b *Basis) Dim() int { return len(b.states) }

// Locate returns the one basis vector that holds a state, and the state's amplitude in it, so
// that out[index] += amplitude·full[state] projects a full vector. If the start is odd under some
// symmetry, amplitudes may be negative, or zero for a state outside the sector.
// The model must have at most TabulatedSites sites.
func (b *Basis) Locate(state uint32) (index int, amplitude float64) {
	p := b.places[state]
	return int(p >> 8), b.amplitudes[uint8(p)]
}

// Prepare does ahead, and cancellably, the searches that operators with these flips need beyond
// TabulatedSites.
func (b *Basis) Prepare(ctx context.Context, flips []uint32) error {
	if b.places != nil {
		return nil
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	flips = slices.DeleteFunc(slices.Clone(flips), func(flip uint32) bool { return b.neighbours[flip] != nil })
	if len(flips) == 0 {
		return nil
	}
	changes, neighbours := make([][]uint32, len(flips)), make([][]place, len(flips))
	for f, flip := range flips {
		changes[f], neighbours[f] = b.images.change(flip), make([]place, b.Dim())
	}
	err := parallel.Ranges(ctx, b.Dim(), 64, func(first, end int) {
		images := make([]uint32, b.group.Order())
		for i := first; i < end; i++ {
			b.images.fill(images, b.states[i])
			for f, change := range changes {
				neighbours[f][i] = b.search(leastImage(images, change))
			}
		}
	})
	if err != nil {
		return err
	}
	for f, flip := range flips {
		b.neighbours[flip] = neighbours[f]
	}
	return nil
}

// neighboursBy returns the place of each orbit's least state once flipped, or nil if places has it.
func (b *Basis) neighboursBy(flip uint32) []place {
	_ = b.Prepare(context.Background(), []uint32{flip}) // fails only when cancelled
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.neighbours[flip]
}
