// Package splitting orders the operators of the split step: the channels' kicks between two half
// rotations by the field. Every other step takes the channels in reverse, which keeps the error of
// order Δ². With F for a half rotation and K for the kicks, two steps are, from right to left,
//
//	(F·K₁·K₂·…·F)·(F·…·K₂·K₁·F).
//
// Between steps a spin is kept ready for the next kick: half rotated, with that kick's axis as z. So a step is a row
// of stages, each a kick along z and then one rotation for each site.
//
// A [Sequence] takes a model, its channels and a grid, and gives each stage's channel, action and rotations. The
// samplers round those for their own kernels. Start with [Sequence.Rotations].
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

	// Scratch, with an element for each site.
	angles          [][3]float64
	ending, opening []spin.Matrix
}

// New returns the steps of U, or if backward those of U† for a constant Hamiltonian.
func New(m *model.Model, channels []*noise.Channel, grid *timegrid.Grid, steps sums.Steps, backward bool) *Sequence {
	s := &Sequence{
		Grid:     grid,
		model:    m,
		channels: channels,
		sign:     1,
		kicks:    1,
		angles:   make([][3]float64, m.Sites),
		ending:   make([]spin.Matrix, m.Sites),
		opening:  make([]spin.Matrix, m.Sites),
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
	strength := s.channels[s.Channel(n, stage)].Strength
	return model.Integral(strength, step.Start, s.sign*step.Length) / float64(s.kicks)
}

// Rotations sets, for each site, the rotation that follows a stage's kick. With B for the basis of a kick's axis,
//
//	within a step:  B_next·B†
//	at its end:     (B_next·F_next)·F·B†
//
// Here and below, a site that is like the one before it copies its matrix.
func (s *Sequence) Rotations(into []spin.Matrix, n, stage int) {
	axes := s.axes(n, stage)
	if stage+1 < s.Stages() {
		following := s.axes(n, stage+1)
		for site, axis := range axes {
			into[site] = basisChanges[following[site]][axis]
		}
		return
	}

	s.halfRotations(s.ending, n, secondHalf)
	s.Frames(s.opening, n+1)
	for site, axis := range axes {
		isLikeLast := site > 0 && axis == axes[site-1] &&
			s.ending[site] == s.ending[site-1] &&
			s.opening[site] == s.opening[site-1]
		if isLikeLast {
			into[site] = into[site-1]
		} else {
			into[site] = s.opening[site].Times(s.ending[site]).Times(bases[axis].Adjoint())
		}
	}
}

// Frames sets, for each site, the rotation B·F from the true spin to the one kept before step n.
func (s *Sequence) Frames(into []spin.Matrix, n int) {
	s.halfRotations(into, n, firstHalf)
	axes := s.axes(n, 0)
	var half, frame spin.Matrix // of the last site
	for site, axis := range axes {
		if site == 0 || axis != axes[site-1] || into[site] != half {
			half = into[site]
			frame = bases[axis].Times(half)
		}
		into[site] = frame
	}
}

// axes returns each site's axis in a stage's kick.
func (s *Sequence) axes(n, stage int) []spin.Axis { return s.channels[s.Channel(n, stage)].Axes }

const firstHalf, secondHalf = 0, 1

// halfRotations sets into to the rotations F by the field over one half of step n.
func (s *Sequence) halfRotations(into []spin.Matrix, n, half int) {
	step := s.Grid.Step(n)
	start := step.Start + float64(half)*step.Length/2
	s.model.FieldAngles(s.angles, start, s.sign*step.Length/2)
	for site, angles := range s.angles {
		if site > 0 && angles == s.angles[site-1] {
			into[site] = into[site-1]
		} else {
			into[site] = spin.Rotation(angles)
		}
	}
}

// bases[axis] takes a spin to the basis in which that axis is z.
var bases = [...]spin.Matrix{spin.Basis(spin.X), spin.Basis(spin.Y), spin.Basis(spin.Z)}

// basisChanges[to][from] takes a spin kept for a kick along one axis to one kept for another.
var basisChanges = func() (changes [3][3]spin.Matrix) {
	for to := range changes {
		for from := range changes[to] {
			changes[to][from] = bases[to].Times(bases[from].Adjoint())
		}
	}
	return changes
}()
