package kernel

import (
	"math"
	"slices"
	"testing"
)

func TestNormalsMatchTwin(t *testing.T) {
	compare(t, func(tier *Tier, f *fixture, sites int) []float64 {
		out := random[Vec](f, 2*sites, 1)
		stream := f.stream()
		tier.Normals(out, f.floats(2*sites), stream)
		return append(flat(out), float64(stream.next(0)%1000), float64(stream.next(Lanes-1)%1000))
	})
}

func TestSpreadMatchesTwin(t *testing.T) {
	compare(t, func(tier *Tier, f *fixture, sites int) []float64 {
		out := random[Vec](f, sites, 1)
		tier.Spread(out, f.floats(sites))
		return flat(out)
	})
}

func TestSparseMatchesTwin(t *testing.T) {
	compare(t, func(tier *Tier, f *fixture, sites int) []float64 {
		var rows []int32
		for row := range sites {
			rows = append(rows, int32((row+1)%5))
			for range (row + 1) % 5 {
				rows = append(rows, f.offset(sites), f.coefficient())
			}
		}
		out := random[Vec](f, sites, 1)
		tier.Sparse(out, random[Vec](f, sites, 1), rows)
		return flat(out)
	})
}

func TestFoldMatchesTwin(t *testing.T) {
	compare(t, func(tier *Tier, f *fixture, sites int) []float64 {
		work := random[Vec](f, sites+30, 1)
		var out []float64
		for i, fold := range tier.Fold[2:] {
			tiles := []int32{3}
			for tile := range 3 {
				tiles = append(tiles, int32(3*tile), int32(4*tile))
				for range 2 * 3 * tile {
					tiles = append(tiles, f.offset(sites))
				}
				for output := range 2 * (i + 2) {
					tiles = append(tiles, int32((sites+10*tile+output)*VecBytes))
				}
			}
			fold(work, tiles, f.floats(100))
			out = append(out, flat(work)...)
		}
		return out
	})
}

func TestRingMatchesTwin(t *testing.T) {
	for length := 2; length <= 10; length++ {
		compare(t, func(tier *Tier, f *fixture, count int) []float64 {
			var lines []int32
			for line := range count {
				for _, at := range append(f.Perm(length), f.Perm(length)...) {
					lines = append(lines, int32((line*length+at)*VecBytes))
				}
			}
			work := random[Vec](f, count*length, 1)
			tier.Ring[length](work, lines)
			return flat(work)
		})
	}
}

func TestKickMatchesTwin(t *testing.T) {
	for _, degree := range []int{1, 2, 4, 6} {
		compare(t, func(tier *Tier, f *fixture, sites int) []float64 {
			noise := random[Vec](f, 2*sites, 1.5)
			weight := f.weight()
			mean, field := random[Vec](f, sites, 0.5), random[Vec](f, sites, 0.5)
			tier.Kick[degree](noise, weight, mean, field, f.neighbours(sites, degree), f.coupling())
			return append(flat(noise), logs(weight.Log)...)
		})
	}
}

func TestRotateSpinsMatchesTwin(t *testing.T) {
	for _, aboutX := range []bool{false, true} {
		compare(t, func(tier *Tier, f *fixture, sites int) []float64 {
			spins := random[Spinor](f, sites, 1)
			next := random[Vec](f, sites, 1)
			rotate := tier.RotateSpins
			if aboutX {
				rotate = tier.RotateSpinsAboutX
			}
			rotate(spins, random[Vec](f, 2*sites, 1), next, f.turns(sites, aboutX))
			return append(flat(spins), flat(next)...)
		})
	}
}

func TestGatherMatchesTwin(t *testing.T) {
	for _, degree := range []int{2, 4, 6} {
		compare(t, func(tier *Tier, f *fixture, sites int) []float64 {
			out := random[Vec](f, sites, 1)
			tier.Gather[degree](out, random[Vec](f, sites, 1), f.neighbours(sites, degree))
			return flat(out)
		})
	}
}

func TestDriveMatchesTwin(t *testing.T) {
	for _, inOrder := range []bool{false, true} {
		compare(t, func(tier *Tier, f *fixture, sites int) []float64 {
			slots := make([]Slot, sites)
			for site := range slots {
				slot := Offset(3*site + f.IntN(3))
				slots[site] = Slot{Mean: slot, Drive: DriveVecs * slot, Keep: -int32(site % 2), Nu: f.Float32()}
				if inOrder {
					slots[site] = Slot{Mean: Offset(site), Drive: Offset(DriveVecs * site)}
				}
			}
			vectors := func(perSite int) []Vec { return random[Vec](f, perSite*sites, 0.5) }
			drives := random[Drive](f, 3*sites, 1)
			weight := f.weight()
			drive := tier.Drive
			if inOrder {
				drive = tier.DriveInOrder
			}
			drive(drives, weight, vectors(2), vectors(3), vectors(3), vectors(1), vectors(1), slots, f.coupling())
			return append(flat(drives), logs(weight.Log)...)
		})
	}
}

func TestHeunMatchesTwin(t *testing.T) {
	for _, axes := range []int{1, 3} {
		compare(t, func(tier *Tier, f *fixture, sites int) []float64 {
			fields := make([]Field, sites)
			for site := range fields {
				fields[site] = Field{f.Float32() / 3, f.Float32() / 3, f.Float32() / 3}
			}
			spins := random[Spinor](f, sites, 1)
			weight := f.weight()
			next := random[Vec](f, axes*sites, 1)
			step := tier.Heun
			if axes == 1 {
				step = tier.HeunAlongZ
			}
			step(spins, weight, random[Drive](f, axes*sites, 0.4), next, fields, &Blend{0.35, 0.15})
			return slices.Concat(flat(spins), flat(next), logs(weight.Log))
		})
	}
}

func TestRenormalizeMatchesTwin(t *testing.T) {
	compare(t, func(tier *Tier, f *fixture, sites int) []float64 {
		spins := random[Spinor](f, sites, 1e9)
		weight := f.weight()
		weight.Pending = random[Complex](f, 1, 500)[0]
		tier.Renormalize(spins, weight)
		return slices.Concat(flat(spins), flat([]Complex{weight.Pending}), logs(weight.Log))
	})
}

func TestProjectMatchesTwin(t *testing.T) {
	compare(t, func(tier *Tier, f *fixture, sites int) []float64 {
		frames := random[Frame](f, sites, 1)
		scaled := random[Scaled](f, 1, 1)
		logW := random[Vec](f, 1, 1)
		tier.Project(frames, &scaled[0], &logW[0], random[Spinor](f, sites, 2), f.weight(), f.turns(sites, false))
		return slices.Concat(flat(frames), flat(logW), logs(scaled[0].Log))
	})
}

func TestPairKernelsMatchTwin(t *testing.T) {
	compare(t, func(tier *Tier, f *fixture, sites int) []float64 {
		terms := []int32{2, 1, 0, 0, Coefficient(1), 7}
		for range 7 {
			terms = append(terms, 2*f.offset(3*sites+1), 2*f.offset(3*sites+1), f.coefficient())
		}
		var out []float64
		measure := func(kernel PairFunc, elements int) {
			sums := random[Vec](f, 1+2*elements, 0)
			for range 2 {
				bra, braWeight := f.frames(sites), &f.weight().Scaled
				ket, ketWeight := f.frames(sites), &f.weight().Scaled
				kernel(sums, bra, braWeight, ket, ketWeight, random[Complex](f, 3*sites+1, 1), terms)
			}
			out = append(out, lengthAndDirection(sums)...)
		}
		measure(tier.Overlap, 1)
		measure(tier.OverlapAll, 1)
		measure(tier.Magnetize, 2)
		measure(tier.MagnetizeAll, 2)
		measure(tier.Correlate, 2)
		measure(tier.CorrelateAll, 2)
		return out
	})
}

// lengthAndDirection lists the sums of a PairFunc without their arbitrary split into mantissas and exponent.
func lengthAndDirection(sums []Vec) []float64 {
	var out []float64
	for lane := range Lanes {
		length := 0.0
		for _, sum := range sums[1:] {
			length = math.Hypot(length, float64(sum[lane]))
		}
		out = append(out, math.Log(length)+(float64(sums[0][lane])-2*weightExponent)*math.Ln2)
		for _, sum := range sums[1:] {
			out = append(out, float64(sum[lane])/length)
		}
	}
	return out
}

func TestExpandAndOuterMatchTwin(t *testing.T) {
	compare(t, func(tier *Tier, f *fixture, groups int) []float64 {
		down := random[Complex](f, groups, 1)
		up := random[Complex](f, groups, 1)
		sums := random[Complex](f, 4, 1)
		tier.Expand(down, up, down, f.frames(2*groups), 2*3*VecBytes)
		tier.Outer(sums, down, up, random[Complex](f, groups, 1), random[Complex](f, groups, 1))
		return slices.Concat(flat(down), flat(up), flat(sums))
	})
}

func TestOverflowIsNotHidden(t *testing.T) {
	for _, tier := range Tiers() {
		f := newFixture(1)
		spins := random[Spinor](f, 3, 1)
		weight := f.weight()
		noise := random[Vec](f, 6, 0.1)
		mean := random[Vec](f, 3, 0.5)
		noise[2][5] = 300
		tier.Kick[1](noise, weight, mean, mean, f.neighbours(3, 1), &Coupling{Real: 1, Imaginary: 1})
		tier.RotateSpins(spins, noise, mean, f.turns(3, false))
		tier.Renormalize(spins, weight)
		var logW Vec
		tier.Project(make([]Frame, 3), new(Scaled), &logW, spins, weight, f.turns(3, false))
		for lane, x := range logW {
			if IsFinite(x) == (lane == 5) {
				t.Errorf("%s: lane %d has log weight %g", tier.Name, lane, x)
			}
		}
	}
}

func TestChooseHonoursTheEnvironment(t *testing.T) {
	t.Setenv("WEISS_KERNEL", "Go")
	if tier, err := Choose(); err != nil || tier.Name != "go" {
		t.Errorf("got %v, %v", tier, err)
	}
	t.Setenv("WEISS_KERNEL", "sse")
	if _, err := Choose(); err == nil {
		t.Error("an unknown tier was accepted")
	}
}
