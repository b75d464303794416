package kernel

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"
)

// BenchmarkKernel reports each kernel on 7×7 sites: the time for one site in one lane, and its
// rate of multiplies and multiply-adds. It keeps the quickest burst, which other programs disturb
// least. Outer is nothing but multiply-adds on cached data, so its rate is the processor's peak.
func BenchmarkKernel(b *testing.B) {
	const sites, burst = 49, 50
	for _, tier := range Tiers() {
		f := &fixture{Rand: rand.New(rand.NewPCG(1, 1))}
		vectors := func(n int) []Vec { return random[Vec](f, n*sites, 0.5) }
		spins, weight, turns, stream := random[Spinor](f, sites, 1), f.weight(), f.turns(sites, false), f.stream()
		noise, mean, field, scales := vectors(2), vectors(1), vectors(1), f.floats(sites+1)
		drives, slots, fields := random[Drive](f, sites, 0.01), make([]Slot, sites), make([]Field, sites)
		bra, ket, sums, ratios := f.frames(sites), f.frames(sites), vectors(1), random[Complex](f, 3*sites+1, 1)
		scaled, blend, still := &random[Scaled](f, 1, 1)[0], HeunBlend, &Coupling{}
		var rows []int32
		for site := range sites {
			slots[site] = Slot{Mean: int32(site * VecBytes), Drive: int32(3 * site * VecBytes)}
			rows = append(rows, 4, f.offset(sites), f.bits(), f.offset(sites), f.bits(), f.offset(sites), f.bits(), f.offset(sites), f.bits())
		}
		tiles, work, coefficients := []int32{7}, vectors(2), f.floats(32)
		var lines []int32
		blochs, means, rotations := random[Bloch](f, sites, 0.4), vectors(2), f.rotations(sites, true)
		complexNeighbours, noKick := f.complexNeighbours(sites, 4), &PairedCoupling{}
		neighbours := f.neighbours(sites, 4)
		for range 7 {
			tiles = append(tiles, 4, 0)
			for i := range 16 {
				tiles = append(tiles, f.offset(sites)+int32(i/8*sites*VecBytes))
			}
			lines = append(lines, tiles[len(tiles)-15:len(tiles)-1]...)
		}
		for _, k := range []struct {
			name       string
			multiplies float64 // for each site, or 0 if not counted
			calls      float64 // that one call stands for
			call       func()
		}{
			{"Outer", 16, 1, func() { tier.Outer(ratios[2*sites:], ratios[:sites], ratios[sites:], ratios[:sites], ratios[sites:]) }},
			{"Normals", 11, 1, func() { tier.Normals(noise[:sites+1], scales, stream) }},
			{"Fold4", 32.0 / 7, 1, func() { tier.Fold[4](work, tiles, coefficients) }},
			{"Sparse", 4, 1, func() { tier.Sparse(field, mean, rows) }},
			{"Ring7", 18.0 / 7, 1, func() { tier.Ring[7](work, lines) }},
			{"Kick4", 22, 1, func() { tier.Kick[4](noise, weight, mean, field, neighbours, still) }},
			{"RotateSpinsAboutX", 12, 1, func() { tier.RotateSpinsAboutX(spins, noise, mean, turns) }},
			{"RotateSpins", 24, 1, func() { tier.RotateSpins(spins, noise, mean, turns) }},
			{"PairedKick4", 0, 1, func() { tier.PairedKick[4](blochs, weight, noise, noise, means, complexNeighbours, noKick) }},
			{"RotateBlochAboutX", 0, 1, func() { tier.RotateBlochAboutX(blochs, means, rotations) }},
			{"DriveInOrder", 8, 1, func() { tier.DriveInOrder(drives, weight, noise, mean, mean, field, field, slots, still) }},
			{"HeunAlongZ", 42, 1, func() { tier.HeunAlongZ(spins, weight, drives, mean, fields, &blend) }},
			{"Renormalize", 4, 1, func() { tier.Renormalize(spins, weight) }},
			{"Project", 34, 1, func() { tier.Project(ket, scaled, &sums[9], spins, weight, turns) }},
			{"OverlapAll", 9, Lanes, func() { tier.OverlapAll(sums[:3], bra, scaled, ket, scaled, nil, nil) }},
			{"MagnetizeAll", 15, Lanes, func() { tier.MagnetizeAll(sums[:5], bra, scaled, ket, scaled, nil, nil) }},
			{"CorrelateAll", 31, Lanes, func() { tier.CorrelateAll(sums[:1], bra, scaled, ket, scaled, ratios, []int32{0}) }},
		} {
			b.Run(tier.Name+"/"+k.name, func(b *testing.B) {
				least := math.Inf(1)
				for b.Loop() {
					began := time.Now()
					for range burst {
						k.call()
					}
					least = min(least, float64(time.Since(began).Nanoseconds())/(burst*k.calls*sites*Lanes))
				}
				b.ReportMetric(least, "ns/site")
				if k.multiplies > 0 {
					b.ReportMetric(k.multiplies/least, "Gmul/s")
				}
			})
		}
	}
}
