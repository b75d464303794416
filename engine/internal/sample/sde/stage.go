package sde

import (
	"math"
	"slices"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/splitting"
)

// A Stage is one channel's kick of a ket, and the rotation that leads to the next.
type Stage struct {
	Channel   int
	Coupling  kernel.Coupling
	Rotations []kernel.Matrix
	AboutX    bool // the rotations are all 1 + iτσˣ, which have cheaper kernels
}

// FillStages returns the stages of step n in the memory of others. The real and imaginary parts of
// their kicks are in the given units. scratch has a matrix for each site.
func FillStages(stages []Stage, sequence *splitting.Sequence, n int, fields []*noise.Field, scratch []spin.Matrix, realUnit, imaginaryUnit float64) []Stage {
	for len(stages) < sequence.Stages() {
		stages = append(stages, Stage{Rotations: make([]kernel.Matrix, len(scratch))})
	}
	for i := range stages {
		stage := &stages[i]
		stage.Channel, stage.Coupling = sequence.Channel(n, i), coupling(sequence.Action(n, i), realUnit, imaginaryUnit)
		stage.Coupling.Field *= fields[stage.Channel].Scale
		sequence.Rotations(scratch, n, i)
		for site, matrix := range scratch {
			stage.Rotations[site] = Rounded(matrix)
		}
		stage.simplify()
	}
	return stages
}

// simplify finds whether all rotations are small ones about x. It has the weight undo the stretch of
// the rotations as the kernel applies them: even that of rounding would add up, being the same at
// every site and step.
func (s *Stage) simplify() {
	s.AboutX = !slices.ContainsFunc(s.Rotations, func(m kernel.Matrix) bool {
		return imag(m[0][0]) != 0 || real(m[0][1]) != 0 || real(m[0][0]) < 0.9
	})
	var before, m kernel.Matrix
	var logArea, total float64
	for site, rotation := range s.Rotations {
		if rotation != before {
			before, m = rotation, rotation
			if s.AboutX {
				tangent := m[0][1] / m[0][0]
				m = kernel.Matrix{{1, tangent}, {tangent, 1}}
			}
			logArea = math.Log2(real(complex128(m[0][0])*complex128(m[1][1]) - complex128(m[0][1])*complex128(m[1][0])))
		}
		s.Rotations[site], total = m, total+logArea
	}
	s.Coupling.Extra = float32(-total / 2)
}
