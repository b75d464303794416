package noise

import (
	"fmt"

	"weiss/engine/internal/sample/kernel"
)

// A mixer is O in the form of kernel tables. They work in one stretch of vectors, which starts
// with the scaled normals.
type mixer struct {
	scales []float32
	rows   []int32 // for bond noise
	passes []*pass // for spectral noise
	size   int     // of the stretch
	out    int     // where the pairs end up
}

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

func (m *mixer) reserve(vectors int) int {
	m.size += vectors
	return m.size - vectors
}

func (m *mixer) mix(tier *kernel.Tier, work []kernel.Vec) {
	if m.rows != nil {
		tier.Sparse(work[m.out:m.size], work, m.rows)
	}
	for _, pass := range m.passes {
		switch {
		case pass.ring > 0:
			tier.Ring[pass.ring](work, pass.tiles)
		case pass.width > 0:
			tier.Fold[pass.width](work, pass.tiles, pass.coefficients)
		default:
			tier.Sparse(work[pass.first:pass.end], work, pass.tiles)
		}
	}
}

// A pass is one call of a Ring kernel, of a Fold kernel, or else of Sparse.
type pass struct {
	ring, width  int
	first, end   int // of Sparse's outputs
	tiles        []int32
	coefficients []float32
	known        map[string]int // lines with the same inputs share their coefficients
	spare        int            // a vector that stays zero: it pads inputs and takes unused outputs
}

// An input is a vector and its coefficient in each pair of outputs.
type input struct {
	at    int
	shape []float64
}

func (m *mixer) addRingPass(length int) *pass {
	m.passes = append(m.passes, &pass{ring: length, spare: m.reserve(1)})
	return m.passes[len(m.passes)-1]
}

// addFoldPass picks the width of tile that wastes least on lines with this many pairs of outputs.
func (m *mixer) addFoldPass(pairs int) *pass {
	cost := func(width int) int { return (pairs + width - 1) / width * (2*width + 2) }
	p := &pass{width: 2, tiles: []int32{0}, known: map[string]int{}, spare: m.reserve(1)}
	for width := 3; width <= 5; width++ {
		if cost(width) < cost(p.width) {
			p.width = width
		}
	}
	m.passes = append(m.passes, p)
	return p
}

// addLine sets each pair of outputs to the even inputs' sum plus and minus the odd inputs' sum.
func (p *pass) addLine(inputs [2][]input, outputs [][2]int) {
	count := max(len(inputs[0]), len(inputs[1]))
	var offsets []int32
	var shapes [][]float64
	var key []byte
	for i := range count {
		for _, list := range inputs {
			in := input{p.spare, nil}
			if i < len(list) {
				in = list[i]
			}
			offsets, shapes, key = append(offsets, int32(in.at*kernel.VecBytes)), append(shapes, in.shape), fmt.Appendf(key, "%p", in.shape)
		}
	}
	start, isKnown := p.known[string(key)]
	if !isKnown {
		start = len(p.coefficients)
		p.known[string(key)] = start
		p.addCoefficients(shapes, len(outputs))
	}
	for first := 0; first < len(outputs); first += p.width {
		p.tiles[0]++
		p.tiles = append(append(p.tiles, int32(count), int32(4*(start+first*len(shapes)))), offsets...)
		for pair := first; pair < first+p.width; pair++ {
			to := [2]int{p.spare, p.spare}
			if pair < len(outputs) {
				to = outputs[pair]
			}
			p.tiles = append(p.tiles, int32(to[0]*kernel.VecBytes), int32(to[1]*kernel.VecBytes))
		}
	}
}

func (p *pass) addCoefficients(shapes [][]float64, pairs int) {
	for first := 0; first < pairs; first += p.width {
		for _, shape := range shapes {
			for pair := first; pair < first+p.width; pair++ {
				coefficient := 0.0
				if shape != nil && pair < pairs {
					coefficient = shape[pair]
				}
				p.coefficients = append(p.coefficients, float32(coefficient))
			}
		}
	}
}
