package sector

import (
	"math"
	"math/bits"

	"weiss/engine/internal/model"
)

const (
	// innerSites lets a byte hold a state of the inner sites.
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
// The orbit whose least outer state is s has a block with an amplitude for each inner state l:
//
//	block[l] = √(size of the orbit)·⟨s, l|ψ⟩.
//
// So an operator looks up a neighbour once for a whole block, and reads memory in long runs. With fewer than
// innerSites inner sites, the rest of each block is zero. Inner and outer states are both held as pack gives them.
type Blocks struct {
	group        *Group
	start        []model.Branch
	inner, outer uint32 // sets of sites

	orbits []outerOrbit
	places []outerPlace      // by outer state
	orders map[uint8][]order // the results of ordersAfter so far
}

type outerOrbit struct {
	least  uint32  // its least outer state
	scale  float64 // √size
	fixing []int   // the elements that keep that state, or nil if the identity alone does
}

// outerPlace says that the element takes the orbit's least state to this one.
type outerPlace struct{ orbit, element uint32 }

// NewBlocks lists the blocks for the model's symmetries. The caller sees to it that BlocksLength
// fits in memory.
func NewBlocks(m *model.Model, g *Group) *Blocks {
	allSites := uint32(1)<<g.sites - 1
	inner := g.innerSet()
	b := &Blocks{group: g, start: m.Start, inner: inner, outer: allSites &^ inner, orders: map[uint8][]order{}}

	b.places = make([]outerPlace, 1<<bits.OnesCount32(b.outer))
	isPlaced := make([]bool, len(b.places))
	for state := range uint32(len(b.places)) {
		if !isPlaced[state] {
			b.addOrbit(state, isPlaced)
		}
	}
	return b
}

// addOrbit lists the orbit of an outer state, and gives each of its states a place.
func (b *Blocks) addOrbit(least uint32, isPlaced []bool) {
	var fixing []int
	for i, e := range b.group.elements {
		moved := e.actOn(least, b.outer)
		if moved == least {
			fixing = append(fixing, i)
		}
		if !isPlaced[moved] {
			isPlaced[moved] = true
			b.places[moved] = outerPlace{orbit: uint32(len(b.orbits)), element: uint32(i)}
		}
	}

	size := b.group.Order() / len(fixing)
	added := outerOrbit{least: least, scale: math.Sqrt(float64(size))}
	if len(fixing) > 1 {
		added.fixing = fixing
	}
	b.orbits = append(b.orbits, added)
}

// BlocksLength returns the length of a vector of [Blocks], without listing them.
// By Burnside's lemma, the orbits number Σ_g (the outer states that g keeps) / |G|.
func (g *Group) BlocksLength() int {
	inner := g.innerSet()
	fixed := 0.0
	for _, e := range g.elements {
		fixed += e.fixedStates(g.sites, inner)
	}
	return BlockLength * int(math.Round(fixed/float64(g.Order())))
}

// innerSet returns the largest set of up to innerSites sites that the group keeps. Such a set is a union of orbits of
// sites, so this is a knapsack problem.
func (g *Group) innerSet() uint32 {
	var unions [innerSites + 1]uint32 // by size: the first that was found, or 0
	for _, added := range g.siteOrbits() {
		addedSize := bits.OnesCount32(added)
		for size := innerSites; size >= addedSize; size-- {
			rest := unions[size-addedSize]
			isPossible := rest != 0 || size == addedSize
			if isPossible && unions[size] == 0 {
				unions[size] = rest | added
			}
		}
	}

	for size := innerSites; size > 0; size-- {
		if unions[size] != 0 {
			return unions[size]
		}
	}
	return 0
}

// siteOrbits divides the sites into the sets that the group moves among themselves.
func (g *Group) siteOrbits() []uint32 {
	var orbits []uint32
	var seen uint32
	for site := range g.sites {
		if seen&(1<<site) != 0 {
			continue
		}
		var set uint32
		for _, e := range g.elements {
			set |= 1 << e.permutation[site]
		}
		seen |= set
		orbits = append(orbits, set)
	}
	return orbits
}

// ordersAfter returns, for each element g and inner state l, the place of g⁻¹(l XOR flip) in a block.
func (b *Blocks) ordersAfter(flip uint8) []order {
	if b.orders[flip] != nil {
		return b.orders[flip]
	}

	usedBits := uint32(1)<<bits.OnesCount32(b.inner) - 1 // the others stay as they are
	orders := make([]order, b.group.Order())
	for i, e := range b.group.elements {
		for state := range uint32(BlockLength) {
			moved := e.actOn(state&usedBits, b.inner) | state&^usedBits
			orders[i][uint8(moved)^flip] = uint8(state)
		}
	}
	b.orders[flip] = orders
	return orders
}

// actOn applies the element to a packed state of a set of sites that it keeps.
func (e element) actOn(packed, set uint32) uint32 {
	moved := e.move(unpack(packed, set))
	if e.flip {
		moved ^= set
	}
	return pack(moved, set)
}

// pack moves the bits of state that lie in set down next to each other.
func pack(state, set uint32) (packed uint32) {
	for position := 0; set != 0; position++ {
		site := bits.TrailingZeros32(set)
		packed |= (state >> site & 1) << position
		set &= set - 1
	}
	return packed
}

// unpack undoes pack.
func unpack(packed, set uint32) (state uint32) {
	for ; set != 0; set &= set - 1 {
		site := bits.TrailingZeros32(set)
		state |= (packed & 1) << site
		packed >>= 1
	}
	return state
}
