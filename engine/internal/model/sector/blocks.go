package sector

import (
	"context"
	"math"
	"math/bits"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/workers/parallel"
)

const (
	innerSites = 8
	// BlockLength is the number of amplitudes in one of the [Blocks].
	BlockLength = 1 << innerSites
)

type (
	block = [BlockLength]complex128
	// order lists places in a block. Bytes cannot point outside it, so they need no bounds checks.
	order = [BlockLength]uint8
)

// Blocks holds a sector in a form that is quicker than a [Basis] where the symmetries keep a few
// sites among themselves, as they do the corners of an open box.
//
// Those are the inner sites, and only the states of the others, the outer sites, are reduced to orbits.
// Each orbit has a block with the amplitudes of all inner states, times √(orbit size). So an operator
// looks up a neighbour once for a whole block, and reads memory in long runs. With fewer than
// innerSites inner sites, the rest of each block is zero.
type Blocks struct {
	group        *Group
	start        []model.Branch
	inner, outer uint32

	orbits []outerOrbit
	places []outerPlace      // of every outer state
	orders map[uint8][]order // see ordersAfter
}

type outerOrbit struct {
	least  uint32  // its least state, with the outer sites packed together
	scale  float64 // √size
	fixing []int   // the elements that keep that state, unless the identity alone does
}

// outerPlace says that the element takes the orbit's least state to this one.
type outerPlace struct{ orbit, element uint32 }

// inner returns the largest set of up to innerSites sites that the group keeps.
func (g *Group) inner() uint32 {
	var sets [innerSites + 1]uint32 // by size
	var seen uint32
	for site := range g.sites {
		if seen>>site&1 == 1 {
			continue
		}
		var orbit uint32
		for _, e := range g.elements {
			orbit |= 1 << e.permutation[site]
		}
		seen |= orbit
		for size, added := innerSites, bits.OnesCount32(orbit); size >= added; size-- {
			if smaller := sets[size-added]; sets[size] == 0 && (smaller != 0 || size == added) {
				sets[size] = smaller | orbit
			}
		}
	}
	var largest uint32
	for _, set := range sets {
		if set != 0 {
			largest = set
		}
	}
	return largest
}

// BlocksLength returns the length of a vector of [Blocks], without listing them.
func (g *Group) BlocksLength() int {
	fixed, inner := 0.0, g.inner()
	for _, e := range g.elements {
		fixed += e.fixedStates(g.sites, inner)
	}
	return BlockLength * int(math.Round(fixed/float64(g.Order())))
}

// pack moves the bits of state that lie in set down next to each other, and unpack moves them back.
func pack(state, set uint32) (packed uint32) {
	for bit := 0; set != 0; set, bit = set&(set-1), bit+1 {
		packed |= state >> bits.TrailingZeros32(set) & 1 << bit
	}
	return packed
}

func unpack(packed, set uint32) (state uint32) {
	for ; set != 0; set, packed = set&(set-1), packed>>1 {
		state |= packed & 1 << bits.TrailingZeros32(set)
	}
	return state
}

// actOn applies the element to a packed state of sites that it keeps among themselves.
func (e element) actOn(packed, set uint32) uint32 {
	image := e.move(unpack(packed, set))
	if e.flip {
		image ^= set
	}
	return pack(image, set)
}

// NewBlocks lists the blocks for the model's symmetries. The caller sees to it that BlocksLength
// fits in memory.
func NewBlocks(m *model.Model, g *Group) *Blocks {
	b := &Blocks{group: g, start: m.Start, inner: g.inner(), orders: map[uint8][]order{}}
	b.outer = (1<<g.sites - 1) &^ b.inner
	b.places = make([]outerPlace, 1<<bits.OnesCount32(b.outer))
	seen := make([]bool, len(b.places))
	for least := range uint32(len(b.places)) {
		if seen[least] {
			continue
		}
		orbit := outerOrbit{least: least}
		for i, e := range g.elements {
			image := e.actOn(least, b.outer)
			if image == least {
				orbit.fixing = append(orbit.fixing, i)
			}
			if !seen[image] {
				seen[image], b.places[image] = true, outerPlace{uint32(len(b.orbits)), uint32(i)}
			}
		}
		orbit.scale = math.Sqrt(float64(g.Order() / len(orbit.fixing)))
		if len(orbit.fixing) == 1 {
			orbit.fixing = nil
		}
		b.orbits = append(b.orbits, orbit)
	}
	return b
}

// ordersAfter returns, for each element g and inner state l, the place of g⁻¹(l XOR flip).
func (b *Blocks) ordersAfter(flip uint8) []order {
	if b.orders[flip] == nil {
		orders := make([]order, b.group.Order())
		used := uint32(1)<<bits.OnesCount32(b.inner) - 1
		for i, e := range b.group.elements {
			for state := range uint32(BlockLength) {
				orders[i][uint8(e.actOn(state&used, b.inner)|state&^used)^flip] = uint8(state)
			}
		}
		b.orders[flip] = orders
	}
	return b.orders[flip]
}

// Start returns the model's start.
func (b *Blocks) Start(ctx context.Context) ([]complex128, error) {
	vector := make([]complex128, BlockLength*len(b.orbits))
	for _, branch := range b.start {
		inner := productState(branch.Amplitude, spinsIn(branch, b.inner))
		outer := spinsIn(branch, b.outer)
		err := parallel.Ranges(ctx, len(b.orbits), 64, func(first, end int) {
			for i := first; i < end; i++ {
				factor := complex(b.orbits[i].scale, 0)
				for site, spinor := range outer {
					factor *= [2]complex128{spinor.Down, spinor.Up}[b.orbits[i].least>>site&1]
				}
				for state, amplitude := range inner {
					vector[i*BlockLength+state] += factor * amplitude
				}
			}
		})
		if err != nil {
			return nil, err
		}
	}
	return vector, nil
}

func spinsIn(branch model.Branch, set uint32) []spin.Spinor {
	var spins []spin.Spinor
	for ; set != 0; set &= set - 1 {
		spins = append(spins, branch.Spins[bits.TrailingZeros32(set)])
	}
	return spins
}
