package kernel

import (
	"math"
	"slices"
	"testing"
)

// complexNeighbours returns offsets into means that hold a real and an imaginary part for each site.
func (f *fixture) complexNeighbours(sites, degree int) []int32 {
	offsets := f.neighbours(sites, degree)
	for i := range offsets {
		offsets[i] *= 2
	}
	return offsets
}

func (f *fixture) rotations(n int, aboutX bool) []Rotation {
	rotations := make([]Rotation, n)
	for i := range rotations {
		sin, cos := math.Sincos(f.Float64())
		rotations[i] = Rotation{{1, 0, 0}, {0, float32(cos), float32(sin)}, {0, float32(-sin), float32(cos)}}
		if !aboutX {
			rotations[i] = Rotation{[3]float32(f.floats(3)), [3]float32(f.floats(3)), [3]float32(f.floats(3))}
		}
	}
	return rotations
}

func TestPairedKickMatchesTwin(t *testing.T) {
	for _, degree := range []int{0, 2, 4, 6} {
		compare(t, func(tier *Tier, f *fixture, sites int) []float64 {
			spins := random[Bloch](f, sites, 0.4)
			weight := f.weight()
			first := random[Vec](f, 2*sites, 1)
			second := random[Vec](f, 2*sites, 1)
			means := random[Vec](f, 2*sites, 0.5)
			// The angles pass a quarter turn, and η stays clear of the pole of tanh.
			coupling := &PairedCoupling{
				HalfEta: [2]float32{0.4, -0.3},
				Theta:   [2]float32{0.9, -0.4},
				Field:   [2]float32{0.3, 0.2},
			}
			if degree == 0 {
				re, im := random[Vec](f, sites, 1), random[Vec](f, sites, 1)
				tier.PairedKickInField(spins, weight, first, second, means, re, im, coupling)
			} else {
				neighbours := f.complexNeighbours(sites, degree)
				tier.PairedKick[degree](spins, weight, first, second, means, neighbours, coupling)
			}
			return append(flat(spins), logs(weight.Log)...)
		})
	}
}

func TestPairedKickTakesEtaPastAQuarterTurn(t *testing.T) {
	compare(t, func(tier *Tier, f *fixture, sites int) []float64 {
		spins := random[Bloch](f, sites, 0.1)
		weight := f.weight()
		zeros := random[Vec](f, 2*sites, 0)
		noise := random[Vec](f, 2*sites, 0.1)
		for site := range sites {
			noise[2*site] = One.Re
		}
		coupling := &PairedCoupling{HalfEta: [2]float32{0.1, 3}}
		tier.PairedKickInField(spins, weight, noise, noise, zeros, zeros, zeros, coupling)
		return append(flat(spins), logs(weight.Log)...)
	})
}

func TestRotateBlochMatchesTwin(t *testing.T) {
	for _, aboutX := range []bool{false, true} {
		compare(t, func(tier *Tier, f *fixture, sites int) []float64 {
			spins := random[Bloch](f, sites, 2)
			means := random[Vec](f, 2*sites, 1)
			rotate := tier.RotateBloch
			if aboutX {
				rotate = tier.RotateBlochAboutX
			}
			rotate(spins, means, f.rotations(sites, aboutX))
			return append(flat(spins), flat(means)...)
		})
	}
}

func TestObservingBlochVectorsMatchesTwin(t *testing.T) {
	compare(t, func(tier *Tier, f *fixture, sites int) []float64 {
		values := random[Complex](f, 3*sites, 1)
		totals := random[Complex](f, 3, 1)
		out := random[Complex](f, 3, 1)
		tier.ObserveBloch(values, totals, random[Bloch](f, sites, 0.5), f.rotations(sites, false))
		var terms []int32
		for _, count := range []int32{2, 0, 5} {
			terms = append(terms, count)
			for range count {
				terms = append(terms, 2*f.offset(3*sites), 2*f.offset(3*sites), f.coefficient())
			}
		}
		tier.SumProducts(out, values, terms)
		return slices.Concat(flat(values), flat(totals), flat(out))
	})
}

func TestGuidedKickMatchesTwin(t *testing.T) {
	for _, degree := range []int{0, 2, 4, 6} {
		compare(t, func(tier *Tier, f *fixture, sites int) []float64 {
			noise := random[Vec](f, 2*sites, 1)
			weight := f.weight()
			means := random[Vec](f, 2*sites, 0.5)
			coupling := &Coupling{Real: 0.3, Imaginary: -1.2, Field: 0.2, Extra: 0.4}
			if degree == 0 {
				re, im := random[Vec](f, sites, 1), random[Vec](f, sites, 1)
				tier.GuidedKickInField(noise, weight, means, re, im, coupling)
			} else {
				tier.GuidedKick[degree](noise, weight, means, f.complexNeighbours(sites, degree), coupling)
			}
			return append(flat(noise), logs(weight.Log)...)
		})
	}
}

func TestRotateGuidedMatchesTwin(t *testing.T) {
	for _, aboutX := range []bool{false, true} {
		compare(t, func(tier *Tier, f *fixture, sites int) []float64 {
			spins := random[Spinor](f, sites, 1)
			means := random[Vec](f, 2*sites, 1)
			guides := make([]Guide, sites)
			for i := range guides {
				sin, cos := math.Sincos(f.Float64())
				guides[i] = Guide{
					Down:  float32(cos*cos + 0.1),
					Up:    float32(sin*sin + 0.1),
					Cross: complex64(complex(1.2*sin*cos, 1.6*sin*cos)),
				}
			}
			rotate := tier.RotateGuided
			if aboutX {
				rotate = tier.RotateGuidedAboutX
			}
			rotate(spins, random[Vec](f, 2*sites, 1), means, f.turns(sites, aboutX), guides)
			return append(flat(spins), flat(means)...)
		})
	}
}

func TestRelaxMeansMatchesTwin(t *testing.T) {
	compare(t, func(tier *Tier, f *fixture, sites int) []float64 {
		means := random[Vec](f, 2*sites, 1)
		bras, kets := random[Spinor](f, sites, 3), random[Spinor](f, sites, 0.5)
		var relaxation Relaxation
		for lane := range Lanes {
			relaxation.Softness[lane] = 0.1 + f.Float32()
			relaxation.Share[lane] = f.Float32()
			relaxation.Change[lane] = f.Float32()
		}
		tier.RelaxMeans(means, bras, kets, &relaxation)
		return flat(append(slices.Clone(means), relaxation.Change))
	})
}
