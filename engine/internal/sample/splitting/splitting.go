// Package splitting orders the operators of the split step: the channels' kicks between two half
// rotations by the field. Every other step takes the channels in reverse, which keeps the error of
// order Δ².
//
// Between steps a spin is kept ready for the next kick: half rotated, with that kick's axis as z.
package splitting

import (
	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/timegrid"
	"weiss/engine/internal/sums"
)

// A Sequence gives the stages of each step, for one goroutine. A stage is one channel's kick and the
// rotation that leads to the next.
type Sequence struct {
	Grid     *timegrid.Grid // with the halved steps, if they are fine
	model    *model.Model
	channels []*noise.Channel
	sign     float64 // of time
	// kicks is 2 for coarse steps. Two half kicks are the same operator as one, and keep a trajectory
	// far closer to its fine twin.
	kicks int

	angles          [][3]float64
	ending, opening []spin.Matrix
}

// New returns the steps of U, or if backward those of U† for a constant Hamiltonian.
func New(m *model.Model, channels []*noise.Channel, grid *timegrid.Grid, steps sums.Steps, backward bool) *Sequence {
	s := &Sequence{
		Grid: grid, model: m, channels: channels, sign: 1, kicks: 1,
		angles: make([][3]float64, m.Sites), ending: make([]spin.Matrix, m.Sites), opening: make([]spin.Matrix, m.Sites),
	}
	switch steps {
	case sums.Coarse:
		s.kicks = 2
	case sums.Fine:
		s.Grid = grid.Halved()
	}
	if backward {
		s.sign = -1
	}
	return s
}

// Stages returns their number in each step.
func (s *Sequence) Stages() int { return s.kicks * len(s.channels) }

// Channel returns the channel of a stage of step n.
func (s *Sequence) Channel(n, stage int) int {
	return s.Grid.Step(n).Channel(stage/s.kicks, len(s.channels))
}

// Action returns the integral of the channel's strength that a stage's kick stands for.
func (s *Sequence) Action(n, stage int) float64 {
	step := s.Grid.Step(n)
	return model.Integral(s.channels[s.Channel(n, stage)].Strength, step.Start, s.sign*step.Length) / float64(s.kicks)
}

var bases = [...]spin.Matrix{spin.Basis(spin.X), spin.Basis(spin.Y), spin.Basis(spin.Z)}

// halfRotations sets into to the rotations by the field over half 0 or 1 of step n.
func (s *Sequence) halfRotations(into []spin.Matrix, n, half int) {
	step := s.Grid.Step(n)
	s.model.FieldAngles(s.angles, step.Start+float64(half)*step.Length/2, s.sign*step.Length/2)
	for site, angles := range s.angles {
		if site > 0 && angles == s.angles[site-1] {
			into[site] = into[site-1]
		} else {
			into[site] = spin.Rotation(angles)
		}
	}
}

// Frames sets, for each site, the rotation from the true spin to the one kept before step n.
func (s *Sequence) Frames(into []spin.Matrix, n int) {
	s.halfRotations(into, n, 0)
	var before, frame spin.Matrix
	axes := s.channels[s.Channel(n, 0)].Axes
	for site, axis := range axes {
		if site == 0 || axis != axes[site-1] || into[site] != before {
			before, frame = into[site], bases[axis].Times(into[site])
		}
		into[site] = frame
	}
}

// Rotations sets, for each site, the rotation that follows a stage's kick.
func (s *Sequence) Rotations(into []spin.Matrix, n, stage int) {
	axes := s.channels[s.Channel(n, stage)].Axes
	if stage+1 < s.Stages() {
		following := s.channels[s.Channel(n, stage+1)].Axes
		for site, axis := range axes {
			into[site] = basisChanges[following[site]][axis]
		}
		return
	}
	s.halfRotations(s.ending, n, 1)
	s.Frames(s.opening, n+1)
	for site, axis := range axes {
		if site > 0 && axis == axes[site-1] && s.ending[site] == s.ending[site-1] && s.opening[site] == s.opening[site-1] {
			into[site] = into[site-1]
		} else {
			into[site] = s.opening[site].Times(s.ending[site]).Times(bases[axis].Adjoint())
		}
	}
}

// basisChanges[to][from] takes a spin kept for a kick along one axis to one kept for another.
var basisChanges = func() (changes [3][3]spin.Matrix) {
	for to := range changes {
		for from := range changes[to] {
			changes[to][from] = bases[to].Times(bases[from].Adjoint())
		}
	}
	return changes
}()
