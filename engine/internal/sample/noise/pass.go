package noise

import (
	"fmt"
	"slices"

	"weiss/engine/internal/sample/kernel"
)

// A sparsePass holds the arguments of kernel.Tier.Sparse.
type sparsePass struct {
	first, end int // the places of its outputs
	rows       []int32
}

// sparseRows is a matrix that is being written for kernel.Tier.Sparse.
type sparseRows [][]int32

func (r sparseRows) add(row, column int, value float64) {
	r[row] = append(r[row], kernel.Offset(column), kernel.Coefficient(float32(value)))
}

func (r sparseRows) table() []int32 {
	var table []int32
	for _, row := range r {
		table = append(table, int32(len(row)/2))
		table = append(table, row...)
	}
	return table
}

// A butterflyPass holds the arguments of a kernel.ButterflyFunc.
type butterflyPass struct {
	radix int
	table []int32
}

// A ringPass holds the arguments of a kernel.RingFunc.
type ringPass struct {
	length int
	lines  []int32
	zero   int // a place that stays zero
}

// addRing sums the Fourier series whose amplitudes lie at from, into the places to.
func (p *ringPass) addRing(from, to []int) {
	for _, place := range slices.Concat(from, to) {
		if place == noPlace {
			place = p.zero
		}
		p.lines = append(p.lines, kernel.Offset(place))
	}
}

// A foldPass holds the arguments of a kernel.FoldFunc.
type foldPass struct {
	width        int
	tiles        []int32
	coefficients []float32
	starts       map[string]int // of the coefficients that lines with the same shapes share
	zero         int            // a place that stays zero: it pads inputs and takes unused outputs
}

// An input is the place of a vector, and its coefficient in each pair of outputs.
type input struct {
	place int
	shape []float64 // nil for zeros
}

// cheapestWidth returns the width of tile that does least work on lines with this many pairs of outputs.
// For each pair of inputs, a tile takes two loads and 2·width multiply-adds.
func cheapestWidth(pairs int) int {
	cost := func(width int) int {
		tiles := (pairs + width - 1) / width
		return tiles * (2*width + 2)
	}
	best := kernel.NarrowestFold
	for width := best + 1; width <= kernel.WidestFold; width++ {
		if cost(width) < cost(best) {
			best = width
		}
	}
	return best
}

// addLine sets each pair of outputs to the even inputs' sum plus and minus the odd inputs' sum.
func (p *foldPass) addLine(evenAndOdd [2][]input, outputs [][2]int) {
	inputs := p.alternate(evenAndOdd)
	start := p.coefficientsFor(inputs, len(outputs))

	for first := 0; first < len(outputs); first += p.width {
		p.tiles[0]++
		p.tiles = append(p.tiles, int32(len(inputs)/2), int32(kernel.ScalarBytes*(start+first*len(inputs))))
		for _, in := range inputs {
			p.tiles = append(p.tiles, kernel.Offset(in.place))
		}
		for pair := first; pair < first+p.width; pair++ {
			to := [2]int{p.zero, p.zero}
			if pair < len(outputs) {
				to = outputs[pair]
			}
			p.tiles = append(p.tiles, kernel.Offset(to[0]), kernel.Offset(to[1]))
		}
	}
}

// alternate takes an even and an odd input in turn, and pads the shorter list with zeros.
func (p *foldPass) alternate(evenAndOdd [2][]input) []input {
	pairs := max(len(evenAndOdd[0]), len(evenAndOdd[1]))
	inputs := slices.Repeat([]input{{place: p.zero}}, 2*pairs)
	for parity, list := range evenAndOdd {
		for i, in := range list {
			inputs[2*i+parity] = in
		}
	}
	return inputs
}

// coefficientsFor returns where the inputs' coefficients start. It adds them unless an earlier line had the very same
// slices as its shapes.
func (p *foldPass) coefficientsFor(inputs []input, pairs int) int {
	var addresses []byte
	for _, in := range inputs {
		addresses = fmt.Appendf(addresses, "%p", in.shape)
	}
	if start, isKnown := p.starts[string(addresses)]; isKnown {
		return start
	}

	start := len(p.coefficients)
	p.starts[string(addresses)] = start
	for first := 0; first < pairs; first += p.width {
		for _, in := range inputs {
			for pair := first; pair < first+p.width; pair++ {
				coefficient := 0.0
				if in.shape != nil && pair < pairs {
					coefficient = in.shape[pair]
				}
				p.coefficients = append(p.coefficients, float32(coefficient))
			}
		}
	}
	return start
}
