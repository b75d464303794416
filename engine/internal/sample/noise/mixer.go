package noise

import "weiss/engine/internal/sample/kernel"

// A mixer is a linear map, such as O, as passes of the kernels. They work in one array of vectors, and a "place" is
// an index into it. For O, that array starts with the scaled normals.
type mixer struct {
	scales []float32 // of the normals
	passes []pass
	size   int // of the array
	out    int // the place of the first result
}

// noPlace stands for an amplitude that is always zero, and is not stored.
const noPlace = -1

// A pass is one call of a kernel. One of its fields is set.
type pass struct {
	ring        *ringPass
	fold        *foldPass
	sparse      *sparsePass
	butterflies *butterflyPass
}

func (m *mixer) mix(tier *kernel.Tier, work []kernel.Vec) {
	for _, p := range m.passes {
		switch {
		case p.ring != nil:
			tier.Ring[p.ring.length](work, p.ring.lines)
		case p.fold != nil:
			tier.Fold[p.fold.width](work, p.fold.tiles, p.fold.coefficients)
		case p.butterflies != nil:
			tier.Butterfly[p.butterflies.radix](work, p.butterflies.table)
		default:
			tier.Sparse(work[p.sparse.first:p.sparse.end], work, p.sparse.rows)
		}
	}
}

// addNormal returns the place of one more normal with this standard deviation.
func (m *mixer) addNormal(scale float64) int {
	m.scales = append(m.scales, float32(scale))
	return len(m.scales) - 1
}

// endNormals makes their number even, since they are drawn in twos.
func (m *mixer) endNormals() {
	if len(m.scales)%2 == 1 {
		m.addNormal(0)
	}
	m.size = len(m.scales)
}

// reserve lengthens the array, and returns the first new place.
func (m *mixer) reserve(vectors int) int {
	m.size += vectors
	return m.size - vectors
}

// addSparsePass writes the rows' sums to the places from first on.
func (m *mixer) addSparsePass(first int, rows sparseRows) {
	sparse := &sparsePass{first: first, end: first + len(rows), rows: rows.table()}
	m.passes = append(m.passes, pass{sparse: sparse})
}

// addRingPass returns an empty pass, to which the caller adds rings.
func (m *mixer) addRingPass(length int) *ringPass {
	ring := &ringPass{length: length, zero: m.reserve(1)}
	m.passes = append(m.passes, pass{ring: ring})
	return ring
}

// addFoldPass returns an empty pass, to which the caller adds lines with up to this many pairs of outputs.
func (m *mixer) addFoldPass(pairs int) *foldPass {
	fold := &foldPass{
		width:  cheapestWidth(pairs),
		tiles:  []int32{0},
		starts: map[string]int{},
		zero:   m.reserve(1),
	}
	m.passes = append(m.passes, pass{fold: fold})
	return fold
}
