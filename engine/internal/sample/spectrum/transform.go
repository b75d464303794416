package spectrum

import "weiss/engine/internal/sample/kernel"

// A fold writes the transform along an axis as pairs of outputs E ± O, where E sums inputs of parity 0 and O those
// of parity 1.
type fold struct {
	inputs, outputs int // pairs of each
	site            func(input, parity int) int
	wave            func(output, side int) int // side is 0 for E + O, and 1 for E − O
	coefficient     func(output, site, parity int) float64
}

func (a *axis) fold() fold {
	if a.period%2 == 0 {
		// The outputs are q and q + period/2. E sums the even sites and O the odd.
		return fold{
			inputs:      (a.side + 1) / 2,
			outputs:     a.period / 2,
			site:        func(input, parity int) int { return 2*input + parity },
			wave:        func(q, side int) int { return q + side*a.period/2 },
			coefficient: func(q, x, _ int) float64 { return a.cos(q*x) + a.sin(q*x) },
		}
	}
	// The outputs are q and −q. E has the cosines and O the sines.
	return fold{
		inputs:      a.side,
		outputs:     a.waves,
		site:        func(input, _ int) int { return input },
		wave:        func(q, side int) int { return a.wrap(q * (1 - 2*side)) },
		coefficient: func(q, x, parity int) float64 { return [2]float64{a.cos(q * x), a.sin(q * x)}[parity] },
	}
}

// A pass is the transform along one axis, as the arguments of a kernel.FoldFunc.
type pass struct {
	width        int
	tiles        []int32
	coefficients []float32
}

// A line is elements of the array that lie a stride apart.
type line struct{ start, stride, length int }

func (l line) at(x int) int { return l.start + x*l.stride }

// addPass transforms the last pass's output along an axis whose cells lie a stride apart.
func (p *Plan) addPass(a axis, stride int) {
	lines := (p.size - p.output) / a.side
	input := p.output
	p.output = p.size
	p.size += lines * a.period

	f := a.fold()
	next := newPass(f)
	for i := range lines {
		// These count the cells along the axes before this one, and the elements along those after it.
		before, after := i/stride, i%stride
		from := line{start: input + before*a.side*stride + after, stride: stride, length: a.side}
		to := line{start: p.output + before*a.period*stride + after, stride: stride, length: a.period}
		for part := range 2 {
			next.addLine(f, from, to, part)
		}
	}
	p.passes = append(p.passes, next)
}

// newPass returns one without lines. It takes as few tiles for each as it can, and makes them no wider than they need.
func newPass(f fold) pass {
	tiles := ceilDiv(f.outputs, kernel.WidestFold)
	p := pass{width: max(kernel.NarrowestFold, ceilDiv(f.outputs, tiles)), tiles: []int32{0}}
	for first := 0; first < f.outputs; first += p.width {
		for input := range f.inputs {
			for parity := range 2 {
				for q := first; q < first+p.width; q++ {
					p.coefficients = append(p.coefficients, float32(f.coefficient(q, f.site(input, parity), parity)))
				}
			}
		}
	}
	return p
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// addLine adds the tiles for the real or imaginary part of one line.
func (p *pass) addLine(f fold, from, to line, part int) {
	for first := 0; first < f.outputs; first += p.width {
		p.tiles[0]++
		p.tiles = append(p.tiles, int32(f.inputs), int32(kernel.ScalarBytes*first*2*f.inputs))

		for input := range f.inputs {
			for parity := range 2 {
				element := zeroInput
				if x := f.site(input, parity); x < from.length {
					element = from.at(x)
				}
				p.tiles = append(p.tiles, offset(element, part))
			}
		}

		for output := first; output < first+p.width; output++ {
			for side := range 2 {
				element := unusedOutput
				if output < f.outputs {
					element = to.at(f.wave(output, side))
				}
				p.tiles = append(p.tiles, offset(element, part))
			}
		}
	}
}
