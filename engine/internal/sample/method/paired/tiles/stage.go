package tiles

import (
	"math"
	"math/cmplx"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/sde"
)

// A Turn is a rotation for each site, as the kernels take it.
type Turn struct {
	matrices []kernel.Matrix
	aboutX   bool // they are all 1 + iτσˣ
	// stretches holds the factor by which each tile's ⟨bra|ket⟩ grows. That is from the cosines left out of
	// rotations about x, and from rounding, which would add up since it is the same at every step.
	stretches []float64
}

// SetTurn takes a unitary for each site, in the order of the sites.
func (l *Layout) SetTurn(turn *Turn, unitaryOf func(site int) spin.Matrix) {
	// A round bound. Leaving out this cosine stretches a tile of 12 sites by less than 10⁹ in 16 steps.
	const leastCosine = 0.95
	if turn.matrices == nil {
		turn.matrices = make([]kernel.Matrix, len(l.PlaceOf))
		turn.stretches = make([]float64, len(l.tiles))
	}
	turn.aboutX = true
	for site, place := range l.PlaceOf {
		u := unitaryOf(site)
		turn.aboutX = turn.aboutX && imag(u[0][0]) == 0 && real(u[0][1]) == 0 && real(u[0][0]) >= leastCosine
		turn.matrices[place] = sde.Rounded(u)
	}

	for index, t := range l.tiles {
		turn.stretches[index] = 1
		for place := t.place; place < t.place+t.sites; place++ {
			m := &turn.matrices[place]
			if turn.aboutX {
				tangent := complex(0, imag(m[0][1])/real(m[0][0]))
				*m = kernel.Matrix{{1, tangent}, {tangent, 1}}
			}
			turn.stretches[index] *= absSquared(m[0][0]) + absSquared(m[0][1])
		}
	}
}

func absSquared(z complex64) float64 {
	re, im := float64(real(z)), float64(imag(z))
	return re*re + im*im
}

// A Stage is the part of one channel's kick that lies inside the tiles, and the turn that follows.
type Stage struct {
	turn      Turn
	channel   int
	phases    [][]complex64 // for each kind of tile
	stretches []float64     // likewise
	// logStretch is log₂ of what the stage makes of ⟨bra|ket⟩ without any noise. The weight undoes it.
	logStretch float32
}

// SetStage takes the channel's action, which is Δ times its strength, and the unitaries of the turn.
func (l *Layout) SetStage(s *Stage, channel int, action float64, unitaries []spin.Matrix) {
	l.SetTurn(&s.turn, func(site int) spin.Matrix { return unitaries[site] })
	s.channel = channel
	for len(s.phases) < len(l.energies[channel]) {
		s.phases = append(s.phases, nil)
	}
	// Rounding leaves the phases a little off the unit circle. The mean of that is a stretch too.
	s.stretches = s.stretches[:0]
	for kind, energies := range l.energies[channel] {
		s.phases[kind] = s.phases[kind][:0]
		mean := 0.0
		for _, energy := range energies {
			phase := complex64(cmplx.Rect(1, action*energy))
			s.phases[kind] = append(s.phases[kind], phase)
			mean += absSquared(phase) / float64(len(energies))
		}
		s.stretches = append(s.stretches, mean)
	}

	total := 0.0
	for index, stretch := range s.turn.stretches {
		if kind := l.tiles[index].kinds[channel]; kind != uncoupled {
			stretch *= s.stretches[kind]
		}
		total += math.Log2(stretch)
	}
	s.logStretch = float32(total)
}
