package kernel

import "testing"

func TestPrecessMatchesTwin(t *testing.T) {
	compare(t, func(tier *Tier, f *fixture, sites int) []float64 {
		spins := random[Bloch](f, sites, 1)
		means := random[Vec](f, 2*sites, 1)
		field, imaginary := random[Vec](f, sites, 3), random[Vec](f, sites, 3)
		tier.Precess(spins, means, field, imaginary, f.rotations(sites, false), []float32{-0.7})
		return append(flat(spins), flat(means)...)
	})
}
