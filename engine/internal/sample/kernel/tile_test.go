package kernel

import (
	"slices"
	"testing"
)

// tileSites turns the fixture's number of sites into that of a tile, from 1 to 7.
func tileSites(sites int) int { return 1 + (sites-1)%7 }

// tile returns amplitudes whose ⟨bra|ket⟩ is well away from zero.
func (f *fixture) tile(sites int) []KetBra {
	amplitudes := random[KetBra](f, 1<<sites, 1/float32(sites+1))
	amplitudes[0].Ket.Re, amplitudes[0].Bra.Re = One.Re, One.Re
	return amplitudes
}

// sets returns the table of the amplitudes that differ only in some neighbouring bits.
func sets(sites, firstBit, bits int) []int32 {
	table := []int32{1 << (sites - bits)}
	for state := range 1 << sites {
		for member := range 1 << bits {
			if state>>firstBit%(1<<bits) == 0 {
				table = append(table, int32((state+member<<firstBit)*KetBraBytes))
			}
		}
	}
	return table
}

func countsFor(sites int) []int32 {
	counts := []int32{1 << (sites - 1), int32(sites - 1)}
	for bit := sites - 2; bit >= 0; bit-- {
		counts = append(counts, 1<<bit)
	}
	return counts
}

func TestCentringAndTileFactorsMatchTwins(t *testing.T) {
	compare(t, func(tier *Tier, f *fixture, sites int) []float64 {
		factors := random[KetBra](f, sites, 1)
		weight := f.weight()
		first, second := random[Vec](f, 2*sites, 1), random[Vec](f, 2*sites, 1)
		means := random[Vec](f, 2*sites, 0.5)
		coupling := &PairedCoupling{
			HalfEta: [2]float32{0.1, -0.3},
			Theta:   [2]float32{0.9, -0.4},
			Field:   [2]float32{0.3, 0.2},
		}
		tier.CentreMeans(means, first, second, coupling)
		tier.TileFactors(
			factors,
			weight,
			first,
			second,
			means,
			random[Vec](f, sites, 1),
			random[Vec](f, sites, 1),
			coupling,
		)
		return slices.Concat(flat(means), flat(factors), logs(weight.Log))
	})
}

func TestTurningATileMatchesTwin(t *testing.T) {
	for _, aboutX := range []bool{false, true} {
		for together := 1; together <= MostTurned; together++ {
			compare(t, func(tier *Tier, f *fixture, sites int) []float64 {
				sites = max(together, tileSites(sites))
				turned := sites - sites%together
				var table []int32
				for bit := 0; bit < turned; bit += together {
					table = append(table, sets(sites, bit, together)...)
				}
				phases := make([]complex64, 1<<sites)
				for i := range phases {
					phases[i] = complex(f.Float32(), f.Float32())
				}

				amplitudes := random[KetBra](f, 1<<sites, 1)
				tier.PhaseTile(amplitudes, f.tile(sites), phases)
				turn := tier.TurnTile[together]
				if aboutX {
					turn = tier.TurnTileAboutX[together]
				}
				turn(amplitudes, random[KetBra](f, turned, 0.7), f.turns(turned, aboutX), table)
				return flat(amplitudes)
			})
		}
	}
}

func TestMeasuringATileMatchesTwin(t *testing.T) {
	compare(t, func(tier *Tier, f *fixture, sites int) []float64 {
		sites = tileSites(sites)
		amplitudes := f.tile(sites)
		means := random[Vec](f, 2*sites, 1)
		tier.TileMeans(means, amplitudes, random[Complex](f, 1<<(sites-1), 1), countsFor(sites))

		weight := f.weight()
		tier.NormalizeTile(amplitudes, weight)
		spins := random[Bloch](f, sites, 1)
		for site := range spins {
			tier.TileBloch(&spins[site], amplitudes, sets(sites, site, 1))
		}
		return slices.Concat(flat(means), flat(amplitudes), flat(spins), logs(weight.Log))
	})
}

func TestButterfliesMatchTwin(t *testing.T) {
	for radix := 2; radix <= LargestRadix; radix++ {
		compare(t, func(tier *Tier, f *fixture, sites int) []float64 {
			work := random[Vec](f, 2*radix*sites, 1)
			table := []int32{int32(sites)}
			for set := range sites {
				for t := range radix {
					table = append(table, Offset(2*(set+t*sites)))
				}
				for u := range radix { // in place, but in another order
					table = append(table, Offset(2*(set+(radix-1-u)*sites)))
				}
				for range 2 * (radix - 1) {
					table = append(table, f.coefficient())
				}
			}
			tier.Butterfly[radix](work, table)
			return flat(work)
		})
	}
}

// benchmarkTiles works on a tile of six sites, which fits the first cache. Its times are for one site.
func benchmarkTiles(b *testing.B, tier *Tier) {
	const sites, amplitudes = 6, 1 << 6
	run := func(name string, multiplies float64, call func()) {
		b.Run(tier.Name+"/"+name, func(b *testing.B) { timeBursts(b, float64(sites)/benchSites, multiplies, call) })
	}
	f := newFixture(1)
	tile := random[KetBra](f, amplitudes, 0)
	factors := random[KetBra](f, sites, 1)
	table := slices.Concat(sets(sites, 0, 2), sets(sites, 2, 2), sets(sites, 4, 2))
	general, aboutX := f.turns(sites, false), f.turns(sites, true)
	phases := make([]complex64, amplitudes)
	means, scratch, counts := random[Vec](f, 2*sites, 1), random[Complex](f, amplitudes, 1), countsFor(sites)

	run("PhaseTile", 8.0*amplitudes/sites, func() { tier.PhaseTile(tile, tile, phases) })
	run("TurnTileAboutX2", 8*amplitudes, func() { tier.TurnTileAboutX[2](tile, factors, aboutX, table) })
	run("TurnTile2", 20*amplitudes, func() { tier.TurnTile[2](tile, factors, general, table) })
	tile = f.tile(sites)
	run("TileMeans", 4.0*amplitudes/sites, func() { tier.TileMeans(means, tile, scratch, counts) })
}
