package sector

import (
	"math/bits"
	"slices"
)

// imageTable maps a state through the whole group, one byte of the state at a time.
// An image is the moved state times two, plus one if the element's sign is negative.
type imageTable struct {
	order int
	bytes [][]uint32 // [byte of the state][value·order + element]; their XOR is the image
}

func newImageTable(g *Group) imageTable {
	t := imageTable{order: g.Order()}
	for first := 0; first < g.sites; first += 8 {
		values := 1 << min(8, g.sites-first)
		table := make([]uint32, values*t.order)
		for i, e := range g.elements {
			if first == 0 && e.flip {
				table[i] = (1<<g.sites - 1) << 1
			}
			if first == 0 && e.sign < 0 {
				table[i] |= 1
			}
			for value := 1; value < values; value++ {
				site := first + bits.TrailingZeros(uint(value))
				table[value*t.order+i] = table[(value&(value-1))*t.order+i] ^ 2<<e.permutation[site]
			}
		}
		t.bytes = append(t.bytes, table)
	}
	return t
}

func (t imageTable) part(position int, state uint32) []uint32 {
	return t.bytes[position][int(state>>(8*position)&255)*t.order:][:t.order]
}

// fill writes the images of a state.
func (t imageTable) fill(images []uint32, state uint32) {
	copy(images, t.part(0, state))
	for position := 1; position < len(t.bytes); position++ {
		for i, image := range t.part(position, state) {
			images[i] ^= image
		}
	}
}

// change returns what flipping these sites does to the images of any state, as XOR.
func (t imageTable) change(flip uint32) []uint32 {
	change := make([]uint32, t.order)
	t.fill(change, flip)
	for i, image := range t.part(0, 0) {
		change[i] ^= image
	}
	return change
}

// orbit is a set of states that the group exchanges, named by the least of them.
type orbit struct {
	least uint32
	size  int
}

// orbits returns those whose least state is in [first, end) and which meet the sector.
// first is a multiple of 256.
func (t imageTable) orbits(first, end uint32) []orbit {
	var found []orbit
	high := make([]uint32, t.order)
	for base := first; base < end; base += 256 {
		t.fill(high, base)
		for i, image := range t.part(0, 0) {
			high[i] ^= image
		}
		for state := base; state < min(base+256, end); state++ {
			if fixing := countFixing(state, high, t.part(0, state)); fixing > 0 {
				found = append(found, orbit{state, t.order / fixing})
			}
		}
	}
	return slices.Clip(found)
}

// countFixing counts the elements that keep the state. It returns 0 if the state is not the
// least of its orbit, or if an element of negative sign keeps it, which cancels the orbit.
func countFixing(state uint32, high, low []uint32) int {
	fixing := 0
	for i, part := range low[:len(high)] {
		if image := high[i] ^ part; image == state<<1 {
			fixing++
		} else if image>>1 <= state {
			return 0
		}
	}
	return fixing
}

func leastImage(images, change []uint32) uint32 {
	least := ^uint32(0)
	for i, flipped := range change[:len(images)] {
		least = min(least, images[i]^flipped)
	}
	return least
}
