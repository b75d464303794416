package kernel

import (
	"math"
	"testing"
	"time"
)

const benchSide, benchSites = 7, 7 * 7

// BenchmarkKernel reports each kernel on 7×7 sites: the time for one site in one lane, and its
// rate of multiplies and multiply-adds. It keeps the quickest burst, which other programs disturb
// least. Outer is nothing but multiply-adds on cached data, so its rate is the processor's peak.
func BenchmarkKernel(b *testing.B) {
	for _, tier := range Tiers() {
		benchmarkKernels(b, tier)
		benchmarkTiles(b, tier)
	}
}

// timeBursts times a call that visits each site in each lane so many times. multiplies is for one such visit, or 0 if
// they are not counted.
func timeBursts(b *testing.B, visits, multiplies float64, call func()) {
	const burst = 50
	quickest := math.Inf(1)
	for b.Loop() {
		began := time.Now()
		for range burst {
			call()
		}
		quickest = min(quickest, float64(time.Since(began).Nanoseconds()))
	}

	perSite := quickest / (burst * visits * benchSites * Lanes)
	b.ReportMetric(perSite, "ns/site")
	if multiplies > 0 {
		b.ReportMetric(multiplies/perSite, "Gmul/s")
	}
}

func benchmarkKernels(b *testing.B, tier *Tier) {
	const sites = benchSites
	run := func(name string, multiplies float64, call func()) {
		b.Run(tier.Name+"/"+name, func(b *testing.B) { timeBursts(b, 1, multiplies, call) })
	}
	runOnAllPairs := func(name string, multiplies float64, call func()) {
		b.Run(tier.Name+"/"+name, func(b *testing.B) { timeBursts(b, Lanes, multiplies, call) })
	}

	f := newFixture(1)
	vectors := func(perSite int) []Vec { return random[Vec](f, perSite*sites, 0.5) }
	noise := vectors(2)
	mean := vectors(1)
	field := vectors(1)
	spins := random[Spinor](f, sites, 1)
	weight := f.weight()
	turns := f.turns(sites, false)
	ratios := random[Complex](f, 3*sites+1, 1)
	noKick := &Coupling{}

	row, column := ratios[:sites], ratios[sites:]
	run("Outer", 16, func() { tier.Outer(ratios[2*sites:], row, column, row, column) })

	scales := f.floats(sites + 1)
	stream := f.stream()
	work := vectors(2)
	coefficients := f.floats(32)
	tiles, lines := f.tilesAndRings()
	rows := f.sparseRows()
	run("Normals", 11, func() { tier.Normals(noise[:sites+1], scales, stream) })
	run("Fold4", 32.0/7, func() { tier.Fold[4](work, tiles, coefficients) })
	run("Sparse", 4, func() { tier.Sparse(field, mean, rows) })
	run("Ring7", 18.0/7, func() { tier.Ring[7](work, lines) })

	neighbours := f.neighbours(sites, 4)
	run("Kick4", 22, func() { tier.Kick[4](noise, weight, mean, field, neighbours, noKick) })
	run("RotateSpinsAboutX", 12, func() { tier.RotateSpinsAboutX(spins, noise, mean, turns) })
	run("RotateSpins", 24, func() { tier.RotateSpins(spins, noise, mean, turns) })

	blochs := random[Bloch](f, sites, 0.4)
	means := vectors(2)
	rotations := f.rotations(sites, true)
	partners := f.complexNeighbours(sites, 4)
	noPairedKick := &PairedCoupling{}
	run("PairedKick4", 0, func() { tier.PairedKick[4](blochs, weight, noise, noise, means, partners, noPairedKick) })
	run("CentreMeans", 0, func() { tier.CentreMeans(means, noise, noise, noPairedKick) })
	factors := random[KetBra](f, sites, 1)
	run("TileFactors", 0, func() { tier.TileFactors(factors, weight, noise, noise, means, mean, field, noPairedKick) })
	run("RotateBlochAboutX", 0, func() { tier.RotateBlochAboutX(blochs, means, rotations) })

	drives := random[Drive](f, sites, 0.01)
	slots := make([]Slot, sites)
	for site := range slots {
		slots[site] = Slot{Mean: Offset(site), Drive: Offset(DriveVecs * site)}
	}
	applied := make([]Field, sites)
	run("DriveInOrder", 8, func() { tier.DriveInOrder(drives, weight, noise, mean, mean, field, field, slots, noKick) })
	run("HeunAlongZ", 42, func() { tier.HeunAlongZ(spins, weight, drives, mean, applied, &HeunBlend) })

	bra, ket := f.frames(sites), f.frames(sites)
	scaled := &random[Scaled](f, 1, 1)[0]
	logW := &vectors(1)[0]
	run("Renormalize", 4, func() { tier.Renormalize(spins, weight) })
	run("Project", 34, func() { tier.Project(ket, scaled, logW, spins, weight, turns) })

	sums := vectors(1)
	noTerms := []int32{0}
	runOnAllPairs("OverlapAll", 9, func() { tier.OverlapAll(sums[:3], bra, scaled, ket, scaled, nil, nil) })
	runOnAllPairs("MagnetizeAll", 15, func() { tier.MagnetizeAll(sums[:5], bra, scaled, ket, scaled, nil, nil) })
	runOnAllPairs("CorrelateAll", 31, func() { tier.CorrelateAll(sums[:1], bra, scaled, ket, scaled, ratios, noTerms) })
}

// sparseRows returns four entries for each site.
func (f *fixture) sparseRows() []int32 {
	var rows []int32
	for range benchSites {
		rows = append(rows, 4)
		for range 4 {
			rows = append(rows, f.offset(benchSites), f.coefficient())
		}
	}
	return rows
}

// tilesAndRings returns a tile of Fold[4] and a ring of Ring[7] for each line of the lattice. They read one vector for
// each site, and write those that follow.
func (f *fixture) tilesAndRings() (tiles, lines []int32) {
	tiles = []int32{benchSide}
	for range benchSide {
		tiles = append(tiles, 4, 0)
		for range 8 {
			tiles = append(tiles, f.offset(benchSites))
		}
		for range 8 {
			tiles = append(tiles, f.offset(benchSites)+Offset(benchSites))
		}
		outputs := len(tiles) - 8
		lines = append(lines, tiles[outputs-benchSide:outputs+benchSide]...)
	}
	return tiles, lines
}
