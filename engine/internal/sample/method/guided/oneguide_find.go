package guided

import (
	"math"
	"math/cmplx"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/splitting"
	"weiss/engine/internal/sums"
)

// A guideFinder has the run's own steps for one site of each class, for one goroutine.
type guideFinder struct {
	*Method
	sequence  *splitting.Sequence
	matrices  []spin.Matrix
	rotations []spin.Matrix // by kick and class, for the kicks so far
	fields    []*noise.Field
	in, out   []kernel.Vec
}

func (m *Method) newGuideFinder() *guideFinder {
	f := &guideFinder{
		Method: m, sequence: splitting.New(m.Model, m.Channels, m.Grid, sums.Own, false), matrices: make([]spin.Matrix, m.Model.Sites),
		in: kernel.Aligned[kernel.Vec](m.Model.Sites), out: kernel.Aligned[kernel.Vec](m.Model.Sites),
	}
	for _, channel := range m.Channels {
		f.fields = append(f.fields, channel.NewField(m.Tier, func(site int) int { return site }))
	}
	return f
}

// inFrame returns one spin of each class as it is kept before step n.
func (f *guideFinder) inFrame(spins []spin.Spinor, n int) []spin.Spinor {
	f.sequence.Frames(f.matrices, n)
	kept := make([]spin.Spinor, len(f.classes.first))
	for class, site := range f.classes.first {
		kept[class] = f.matrices[site].Apply(spins[site])
	}
	return kept
}

// find iterates the mean field over some steps, for a bra that is the route's end after aim of them.
// It returns false if proceed says no.
func (f *guideFinder) find(r route, aim, steps int, softness float64, proceed func() bool) (guide, bool) {
	const rounds, share, settled = 40, 0.4, 2e-3
	channels, count := len(f.Channels), len(f.classes.first)
	kicks := steps * channels
	for kick := len(f.rotations) / count; kick < kicks; kick++ {
		f.sequence.Rotations(f.matrices, kick/channels, kick%channels)
		for _, site := range f.classes.first {
			f.rotations = append(f.rotations, f.matrices[site])
		}
	}
	start, end := f.inFrame(r.start, 0), f.inFrame(r.end, aim)
	means, turns, bras := make([]complex128, kicks*count), make([]complex128, kicks*count), make([]spin.Spinor, kicks*count)
	for range rounds {
		if !proceed() {
			return guide{}, false
		}
		f.setTurns(turns, means)
		largest := 0.0
		for class := range count {
			bra := end[class]
			for at := aim*channels*count + class - count; at >= 0; at -= count {
				bra = kicked(f.rotations[at].Adjoint().Apply(bra), cmplx.Conj(turns[at]))
				bras[at] = bra
			}
			bra = end[class]
			for at := aim*channels*count + class; at < len(bras); at += count {
				bras[at] = bra
				bra = f.rotations[at].Apply(kicked(bra, 1/cmplx.Conj(turns[at])))
			}
			ket := start[class]
			for at := class; at < len(bras); at += count {
				change := mean(bras[at], ket, softness) - means[at]
				means[at] += share * change
				largest = max(largest, math.Abs(real(change)), math.Abs(imag(change)))
				ket = f.rotations[at].Apply(kicked(ket, turns[at]))
			}
		}
		if largest < settled {
			break
		}
	}
	g := guide{softness: softness, bras: make([]kernel.Guide, len(bras))}
	for at, bra := range bras {
		step, stage := at/count/channels, at/count%channels
		if cmplx.IsNaN(bra.Down + bra.Up) { // with no bra, the field is the resolved one
			continue
		}
		g.bras[(step*channels+f.sequence.Channel(step, stage))*count+at%count] = kernel.Guide{
			Down: float32(square(bra.Down)), Up: float32(square(bra.Up)), Cross: complex64(2 * bra.Down * cmplx.Conj(bra.Up)),
		}
	}
	return g, true
}

// setTurns sets each kick's factor for the up part, exp(iΔ·J·m). One call of a channel's field takes
// the two parts of m for eight steps.
func (f *guideFinder) setTurns(turns, means []complex128) {
	const together = kernel.Lanes / 2
	channels, count := len(f.Channels), len(f.classes.first)
	steps, lanes := len(means)/count/channels, make([]kernel.Vec, count)
	for first := 0; first < steps; first += together {
		for channel, field := range f.fields {
			var at [together]int
			var actions [together]float64
			for i := range min(together, steps-first) {
				stage := f.sequence.Channel(first+i, channel) // reversing is its own inverse
				at[i], actions[i] = ((first+i)*channels+stage)*count, f.sequence.Action(first+i, stage)*float64(field.Scale)
				for class, m := range means[at[i]:][:count] {
					lanes[class][2*i], lanes[class][2*i+1] = float32(real(m)), float32(imag(m))
				}
			}
			for site, class := range f.classes.of {
				f.in[site] = lanes[class]
			}
			field.Sum(f.out, f.in)
			for i := range min(together, steps-first) {
				for class, site := range f.classes.first {
					turns[at[i]+class] = cmplx.Rect(math.Exp(-actions[i]*float64(f.out[site][2*i+1])), actions[i]*float64(f.out[site][2*i]))
				}
			}
		}
	}
}

// kicked multiplies the up part, and returns to unit length.
func kicked(s spin.Spinor, factor complex128) spin.Spinor {
	s.Up *= factor
	scale := 1 / math.Sqrt(square(s.Down)+square(s.Up))
	return spin.Spinor{Down: complex(scale*real(s.Down), scale*imag(s.Down)), Up: complex(scale*real(s.Up), scale*imag(s.Up))}
}

// mean is the m of [kernel.Guide].
func mean(bra, ket spin.Spinor, softness float64) complex128 {
	down, up := cmplx.Conj(bra.Down)*ket.Down, cmplx.Conj(bra.Up)*ket.Up
	m := cmplx.Conj(down+up)*(up-down) + complex(softness*(2*square(ket.Up)-1), 0)
	scale := 0.5 / (square(down+up) + softness)
	return complex(scale*real(m), scale*imag(m))
}
