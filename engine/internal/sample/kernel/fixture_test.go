package kernel

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"
)

// A fixture makes the same random arguments for each tier, with guard cells on both sides.
type fixture struct {
	*rand.Rand
	buffers [][]Vec
}

func newFixture(seed int) *fixture { return &fixture{Rand: rand.New(rand.NewPCG(1, uint64(seed)))} }

const guard = 12345

func (f *fixture) guardsAreIntact() bool {
	isChanged := func(x float32) bool { return x != guard }
	for _, buffer := range f.buffers {
		if slices.ContainsFunc(buffer[0][:], isChanged) || slices.ContainsFunc(buffer[len(buffer)-1][:], isChanged) {
			return false
		}
	}
	return true
}

// random returns n records whose numbers are uniform up to ±size.
func random[T record](f *fixture, n int, size float32) []T {
	var one T
	buffer := Aligned[Vec](n*int(unsafe.Sizeof(one))/VecBytes + 2)
	for i := range buffer {
		for lane := range Lanes {
			buffer[i][lane] = size * (2*f.Float32() - 1)
			if i == 0 || i == len(buffer)-1 {
				buffer[i][lane] = guard
			}
		}
	}
	f.buffers = append(f.buffers, buffer)
	return unsafe.Slice((*T)(unsafe.Pointer(&buffer[1])), n)
}

func (f *fixture) floats(n int) []float32 {
	values := make([]float32, n)
	for i := range values {
		values[i] = 2*f.Float32() - 1
	}
	return values
}

// A fixture's weights lie near this power of two, far outside float32.
const weightExponent = 400

func (f *fixture) weight() *Weight {
	weight := &random[Weight](f, 1, 1)[0]
	for lane := range Lanes {
		weight.Exponent[lane] = float32(f.IntN(6) + weightExponent)
	}
	return weight
}

func (f *fixture) stream() *Stream {
	var stream Stream
	for word := range stream {
		for lane := range Lanes {
			stream[word][lane] = f.Uint32()
		}
	}
	return &stream
}

func (f *fixture) turns(n int, aboutX bool) []Matrix {
	turns := make([]Matrix, n)
	for i := range turns {
		sin, cos := math.Sincos(f.Float64())
		a, b := complex(1, 0), complex(0, sin/cos)
		if !aboutX {
			a, b = cmplx.Rect(cos, f.Float64()), cmplx.Rect(sin, f.Float64())
		}
		turns[i] = Matrix{{complex64(a), complex64(b)}, {complex64(-cmplx.Conj(b)), complex64(cmplx.Conj(a))}}
	}
	return turns
}

func (f *fixture) frames(n int) []Frame {
	frames := random[Frame](f, n, 0.5)
	for i := range frames {
		for lane := range Lanes {
			frames[i].Down[lane] = float32(math.Sqrt(1 - absSquared(frames[i].Up.At(lane))))
		}
	}
	return frames
}

func (f *fixture) coupling() *Coupling {
	v := f.floats(4)
	return &Coupling{Real: v[0], Imaginary: v[1], Field: v[2], Extra: v[3]}
}

func (f *fixture) offset(cells int) int32 { return Offset(f.IntN(cells)) }
func (f *fixture) coefficient() int32     { return Coefficient(f.floats(1)[0]) }

func (f *fixture) neighbours(sites, degree int) []int32 {
	offsets := make([]int32, sites*degree)
	for i := range offsets {
		offsets[i] = f.offset(sites)
	}
	return offsets
}

// flat lists all the numbers of some records.
func flat[T record](values []T) []float64 {
	count := len(values) * int(unsafe.Sizeof(values[0])) / ScalarBytes
	var out []float64
	for _, x := range unsafe.Slice((*float32)(unsafe.Pointer(&values[0])), count) {
		out = append(out, float64(x))
	}
	return out
}

// logs lists a weight without its arbitrary split into mantissa and exponent, or its branch cut.
func logs(logOf func(lane int) complex128) []float64 {
	var out []float64
	for lane := range Lanes {
		log := logOf(lane)
		out = append(out, real(log)-weightExponent*math.Ln2, math.Cos(imag(log)), math.Sin(imag(log)))
	}
	return out
}

// compare checks each vector tier against the twin, and against the other tiers bit for bit.
func compare(t *testing.T, run func(tier *Tier, f *fixture, sites int) []float64) {
	for _, sites := range []int{1, 2, 3, 4, 5, 7, 16, 17, 49, 101} {
		var twin, firstVector []float64
		for _, tier := range slices.Backward(Tiers()) {
			f := newFixture(sites)
			got := run(tier, f, sites)
			if !f.guardsAreIntact() {
				t.Fatalf("%s wrote outside its arguments on %d sites", tier.Name, sites)
			}
			if twin == nil {
				twin = got
				continue
			}

			// A few roundings of 6e-8 for each site, and the series' 1e-6.
			tolerance := 5e-6 + 5e-7*float64(sites)
			for i, want := range twin {
				if !(math.Abs(got[i]-want) <= tolerance*max(1, math.Abs(want))) {
					t.Fatalf("%s on %d sites: number %d is %g, the twin's is %g", tier.Name, sites, i, got[i], want)
				}
			}

			if firstVector == nil {
				firstVector = got
			} else if !slices.Equal(firstVector, got) {
				t.Fatalf("%s differs from another vector tier on %d sites", tier.Name, sites)
			}
		}
	}
}
