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
func FillStages(
	stages []Stage,
	sequence *splitting.Sequence,
	n int,
	fields []*noise.Field,
	scratch []spin.Matrix,
	realUnit, imaginaryUnit float64,
) []Stage {
	for len(stages) < sequence.Stages() {
		stages = append(stages, Stage{Rotations: make([]kernel.Matrix, len(scratch))})
	}
	for i := range stages {
		stage := &stages[i]
		stage.Channel = sequence.Channel(n, i)
		stage.Coupling = coupling(sequence.Action(n, i), realUnit, imaginaryUnit)
		stage.Coupling.Field *= fields[stage.Channel].Scale

		sequence.Rotations(scratch, n, i)
		for site, matrix := range scratch {
			stage.Rotations[site] = Rounded(matrix)
		}
		stage.simplify()
	}
	return stages
}

// coupling returns a channel's kick for an action A, the integral of its strength over the step:
//
//	κ = √(iA)·(p + iq) = √(A/2)·((p − q) + i(p + q)),   g = A·(J m)
//
// The real and imaginary parts of the result are in the given units.
func coupling(action, realUnit, imaginaryUnit float64) kernel.Coupling {
	// For a negative action this is the root times the noise's conjugate, which has the same law.
	root := math.Sqrt(math.Abs(action) / 2)
	return kernel.Coupling{
		Real:      float32(root / realUnit),
		Imaginary: float32(math.Copysign(root, action) / imaginaryUnit),
		Field:     float32(action / imaginaryUnit),
	}
}

// Rounded returns a matrix as the kernels take it.
func Rounded(m spin.Matrix) kernel.Matrix {
	return kernel.Matrix{
		{complex64(m[0][0]), complex64(m[0][1])},
		{complex64(m[1][0]), complex64(m[1][1])},
	}
}

// simplify divides the rotations by their cosines if all are small ones about x. As the kernel applies it, a rotation
// R then stretches its spinor by √det R, and the weight undoes that:
//
//	Extra = −½ Σ log₂ det R
//
// Even the stretch of rounding would add up, being the same at every site and step.
func (s *Stage) simplify() {
	s.AboutX = !slices.ContainsFunc(s.Rotations, needsGeneralKernel)

	var given, applied kernel.Matrix // of the last site, which the next often shares
	var logDeterminant, total float64
	for site, rotation := range s.Rotations {
		if rotation != given {
			given, applied = rotation, rotation
			if s.AboutX {
				tangent := rotation[0][1] / rotation[0][0]
				applied = kernel.Matrix{{1, tangent}, {tangent, 1}}
			}
			logDeterminant = math.Log2(real(determinant(applied)))
		}
		s.Rotations[site] = applied
		total += logDeterminant
	}
	s.Coupling.Extra = float32(-total / 2)
}

// needsGeneralKernel reports whether a rotation is not cos a + i·sin a·σˣ with a small angle.
func needsGeneralKernel(m kernel.Matrix) bool {
	// A round bound. Leaving out this cosine stretches a spinor by less than 30 in 32 stages.
	const leastCosine = 0.9
	return imag(m[0][0]) != 0 || real(m[0][1]) != 0 || real(m[0][0]) < leastCosine
}

func determinant(m kernel.Matrix) complex128 {
	return complex128(m[0][0])*complex128(m[1][1]) - complex128(m[0][1])*complex128(m[1][0])
}
