package spectrum

import "math"

// A pass is the transform along one axis, as the tables of a Fold kernel.
type pass struct {
	width        int
	tiles        []int32
	coefficients []float32
}

// A fold writes the transform as pairs of outputs E ± O. With an even period they are q and q + π, where
// E sums the even sites and O the odd. Otherwise they are q and −q, where E has the cosines and O the sines.
type fold struct {
	inputs, outputs int // pairs of each
	site            func(input, parity int) int
	wave            func(output, sign int) int
	coefficient     func(output, site, parity int) float64
}

func (a *axis) fold() fold {
	if a.period%2 == 0 {
		return fold{
			inputs: (a.side + 1) / 2, outputs: a.period / 2,
			site:        func(input, parity int) int { return 2*input + parity },
			wave:        func(q, sign int) int { return q + sign*a.period/2 },
			coefficient: func(q, x, _ int) float64 { return a.cos(q*x) + a.sin(q*x) },
		}
	}
	return fold{
		inputs: a.side, outputs: a.waves,
		site:        func(input, _ int) int { return input },
		wave:        func(q, sign int) int { return a.wrap(q * (1 - 2*sign)) },
		coefficient: func(q, x, parity int) float64 { return [2]float64{a.cos(q * x), a.sin(q * x)}[parity] },
	}
}

// addPass transforms the last pass's output along an axis whose cells lie a stride apart.
func (p *Plan) addPass(a axis, stride int) {
	const zero, unused = 0, 1
	f, lines := a.fold(), p.modes/a.side
	from, to := spares+p.size-p.modes, spares+p.size
	p.modes = lines * a.period
	p.size += p.modes
	tiles := math.Ceil(float64(f.outputs) / 5)
	next := pass{width: max(2, int(math.Ceil(float64(f.outputs)/tiles))), tiles: []int32{0}}
	for first := 0; first < f.outputs; first += next.width {
		for i := range 2 * f.inputs {
			for q := first; q < first+next.width; q++ {
				next.coefficients = append(next.coefficients, float32(f.coefficient(q, f.site(i/2, i%2), i%2)))
			}
		}
	}
	for line := range 2 * lines {
		part, before, after := line%2, line/2/stride, line/2%stride
		for first := 0; first < f.outputs; first += next.width {
			next.tiles[0]++
			next.tiles = append(next.tiles, int32(f.inputs), int32(4*first*2*f.inputs))
			for i := range 2 * f.inputs {
				element := zero
				if x := f.site(i/2, i%2); x < a.side {
					element = from + (before*a.side+x)*stride + after
				}
				next.tiles = append(next.tiles, offset(element, part))
			}
			for i := range 2 * next.width {
				element := unused
				if first+i/2 < f.outputs {
					element = to + (before*a.period+f.wave(first+i/2, i%2))*stride + after
				}
				next.tiles = append(next.tiles, offset(element, part))
			}
		}
	}
	p.passes = append(p.passes, next)
}
