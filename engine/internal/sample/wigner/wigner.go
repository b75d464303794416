// Package wigner samples the discrete truncated Wigner approximation (Schachenmayer, Pikovski and Rey, Phys. Rev. X 5,
// 011022). A spin that starts along n is the real vector r = n ± e₁ ± e₂, with random signs. It then precesses,
//
//	dr_j/dt = r_j × (h_j + Σ_k J_jk r_k/2),
//
// with no noise and no weight. A product of spins on different sites is the product of their r/2, and the variance
// of the total spin is that of Σ r/2.
//
// A [Sampler] evolves groups of such spins and adds up their moments. step.go splits a step into exact rotations.
package wigner

import (
	"math"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/method/measure"
	"weiss/engine/internal/sample/noise"
)

// GroupSize is the trajectories that move together: one set of lanes in the real parts of a kernel.Bloch, and another
// in the imaginary parts. A Fourier transform then finds J·m for both at once.
const GroupSize = 2 * kernel.Lanes

// A Sampler evolves trajectories, for one goroutine.
type Sampler struct {
	*method.Setup
	steps    *stepper
	fields   []*noise.Field // of each channel
	corners  [][4][3]float32
	measurer *measure.Measurer
	seeder   noise.Seeder

	groups             [][]kernel.Bloch
	means              []kernel.Vec
	fieldRe, fieldIm   []kernel.Vec
	measured           []kernel.Bloch // one set of lanes, with no imaginary parts
	halving            []kernel.Rotation
	weightOfEachSample measure.Weight
}

// NewSampler takes a setup with a product start and its kernels chosen. The plan is of its moments.
func NewSampler(setup *method.Setup, plan *measure.Plan) *Sampler {
	sites := setup.Model.Sites
	s := &Sampler{
		Setup:    setup,
		steps:    newStepper(setup),
		measurer: plan.NewMeasurer(setup, nil),
		means:    kernel.Aligned[kernel.Vec](2 * sites),
		fieldRe:  kernel.Aligned[kernel.Vec](sites),
		fieldIm:  kernel.Aligned[kernel.Vec](sites),
		measured: kernel.Aligned[kernel.Bloch](sites),
	}
	placeInMeans := func(site int) int { return 2 * site }
	for _, channel := range setup.Channels {
		s.fields = append(s.fields, channel.NewField(setup.Tier, placeInMeans))
	}
	for _, spinor := range setup.Model.Start[0].Spins {
		s.corners = append(s.corners, cornersOf(spinor))
		s.halving = append(s.halving, kernel.Rotation{{0.5, 0, 0}, {0, 0.5, 0}, {0, 0, 0.5}})
	}
	for lane := range s.weightOfEachSample {
		s.weightOfEachSample[lane] = 1
	}
	return s
}

// cornersOf returns the four vectors n ± e₁ ± e₂, where e₁ and e₂ point along the meridian and the parallel through n.
// For a spin along an axis they are the other two axes.
func cornersOf(spinor spin.Spinor) (corners [4][3]float32) {
	const atPole = 1e-12 // where rounding alone would set the azimuth
	n := [3]float64{2 * spinor.Mean(spin.X), 2 * spinor.Mean(spin.Y), 2 * spinor.Mean(spin.Z)}
	across := math.Hypot(n[spin.X], n[spin.Y])
	cos, sin := 1.0, 0.0
	if across > atPole {
		cos, sin = n[spin.X]/across, n[spin.Y]/across
	}
	meridian := [3]float64{n[spin.Z] * cos, n[spin.Z] * sin, -across}
	parallel := [3]float64{-sin, cos, 0}

	for i, signs := range [4][2]float64{{1, 1}, {1, -1}, {-1, 1}, {-1, -1}} {
		for axis := range n {
			corners[i][axis] = float32(n[axis] + signs[0]*meridian[axis] + signs[1]*parallel[axis])
		}
	}
	return corners
}

// Sample adds the moments of so many groups to sums, which hold them row after row. It leaves the first row alone. It
// asks proceed at every step, and gives up if that says no, which leaves the sampler unfit for more.
func (s *Sampler) Sample(key noise.Key, groups int, sums []float64, proceed func() bool) bool {
	s.start(key, groups)
	moments := len(s.Columns.Moments)
	for row := 1; row < s.Rows; row++ {
		first := s.Grid.StepsBefore((row - 1) * s.Stride)
		last := s.Grid.StepsBefore(row*s.Stride) - 1
		ofRow := sums[row*moments:][:moments]

		for n := first; n <= last; n++ {
			stages := s.steps.stagesOf(n)
			for _, spins := range s.groups[:groups] {
				if !proceed() {
					return false
				}
				s.takeStep(spins, stages)
				if n == last { // while the group is in the cache
					s.add(row, spins, ofRow)
				}
			}
		}
		s.measurer.Flush(row, ofRow)
	}
	return true
}

func (s *Sampler) start(key noise.Key, groups int) {
	for len(s.groups) < groups {
		s.groups = append(s.groups, kernel.Aligned[kernel.Bloch](s.Model.Sites))
	}
	key.Use = noise.Wigner
	s.seeder.Start(key, false)

	for _, spins := range s.groups[:groups] {
		for site := range spins {
			signs := s.seeder.Uint64() // two for each trajectory
			for lane := range kernel.Lanes {
				first, second := &s.corners[site][signs&3], &s.corners[site][signs>>2&3]
				signs >>= 4
				for axis := range first {
					spins[site][axis].Re[lane] = first[axis]
					spins[site][axis].Im[lane] = second[axis]
				}
			}
		}
	}
}

func (s *Sampler) takeStep(spins []kernel.Bloch, stages []stage) {
	for _, stage := range stages {
		halfTurns := [1]float32{}
		if stage.action != 0 {
			field := s.fields[stage.channel]
			field.SumComplex(s.fieldRe, s.fieldIm, s.means)
			halfTurns[0] = float32(stage.action * float64(field.Scale) / math.Pi)
		}
		s.Tier.Precess(spins, s.means, s.fieldRe, s.fieldIm, stage.rotations, halfTurns[:])
	}
}

// add measures the two sets of lanes in turn.
func (s *Sampler) add(row int, spins []kernel.Bloch, sums []float64) {
	for _, isSecond := range []bool{false, true} {
		for site := range spins {
			for axis := range spins[site] {
				lanes := &spins[site][axis].Re
				if isSecond {
					lanes = &spins[site][axis].Im
				}
				s.measured[site][axis].Re = *lanes
			}
		}
		s.measurer.Measure(row, s.measured, s.halving)
		s.measurer.Add(row, &s.weightOfEachSample, sums)
	}
}
