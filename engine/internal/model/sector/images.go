package sector

import (
	"math/bits"
	"slices"
)

// image is what an element makes of a state: the moved state times two, plus one if the element's sign is negative.
// Images are in the order of their states.
type image uint32

func imageOf(state uint32) image { return image(state << 1) }

func (i image) state() uint32 { return uint32(i >> 1) }

func (i image) signBit() uint32 { return uint32(i & 1) }

const (
	byteSites  = 8
	byteValues = 1 << byteSites
)

// imageTable maps a state through the whole group at once. A permutation π moves each bit by itself, so
//
//	g(s) = g(0) XOR π(byte 0 of s) XOR π(byte 1 of s) XOR …,
//
// where g(0) holds the spin flip and the sign. The table of byte 0 includes g(0).
type imageTable struct {
	order int
	parts [][]image // [byte of the state][its value·order + element]
}

func newImageTable(g *Group) imageTable {
	t := imageTable{order: g.Order()}
	for firstSite := 0; firstSite < g.sites; firstSite += byteSites {
		values := 1 << min(byteSites, g.sites-firstSite)
		table := make([]image, values*t.order)
		for i, e := range g.elements {
			if firstSite == 0 {
				table[i] = e.imageOfZero(g.sites)
			}
			for value := 1; value < values; value++ {
				lowestSite := firstSite + bits.TrailingZeros(uint(value))
				withoutLowest := value & (value - 1)
				table[value*t.order+i] = table[withoutLowest*t.order+i] ^ imageOf(1<<e.permutation[lowestSite])
			}
		}
		t.parts = append(t.parts, table)
	}
	return t
}

func (e element) imageOfZero(sites int) image {
	var moved image
	if e.flip {
		moved = imageOf(1<<sites - 1)
	}
	if e.sign < 0 {
		moved |= 1
	}
	return moved
}

// part returns, by element, what one byte of a state adds to its image.
func (t imageTable) part(position int, state uint32) []image {
	return t.parts[position][int(uint8(state>>(byteSites*position)))*t.order:][:t.order]
}

// fill writes the images of a state, by element.
func (t imageTable) fill(images []image, state uint32) {
	copy(images, t.part(0, state))
	for position := 1; position < len(t.parts); position++ {
		for i, part := range t.part(position, state) {
			images[i] ^= part
		}
	}
}

// change returns, by element, what flipping a set of sites does to the image of any state, as XOR.
func (t imageTable) change(flip uint32) []image {
	change := make([]image, t.order)
	t.fillChange(change, flip)
	return change
}

func (t imageTable) fillChange(change []image, flip uint32) {
	t.fill(change, flip)
	for i, ofZero := range t.part(0, 0) {
		change[i] ^= ofZero
	}
}

// orbit is a set of states that the group exchanges, named by the least of them.
type orbit struct {
	least uint32
	size  int
}

// orbits returns, in rising order, those whose least state is in [first, end) and which meet the sector.
// first is a multiple of byteValues.
func (t imageTable) orbits(first, end uint32) []orbit {
	var found []orbit
	ofHighBytes := make([]image, t.order)
	for base := first; base < end; base += byteValues {
		t.fillChange(ofHighBytes, base)
		for state := base; state < min(base+byteValues, end); state++ {
			if fixing := countFixing(state, ofHighBytes, t.part(0, state)); fixing > 0 {
				found = append(found, orbit{least: state, size: t.order / fixing})
			}
		}
	}
	return slices.Clip(found)
}

// countFixing counts the elements that keep the state. It returns 0 if the state is not the
// least of its orbit, or if an element of negative sign keeps it, which cancels the orbit.
func countFixing(state uint32, ofHighBytes, ofLowByte []image) int {
	fixing := 0
	for i, low := range ofLowByte[:len(ofHighBytes)] {
		moved := ofHighBytes[i] ^ low
		if moved == imageOf(state) {
			fixing++
		} else if moved.state() <= state {
			return 0
		}
	}
	return fixing
}

// leastImage returns the least of a state's images after a change.
func leastImage(images, change []image) image {
	least := ^image(0)
	for i, flipped := range change[:len(images)] {
		least = min(least, images[i]^flipped)
	}
	return least
}
