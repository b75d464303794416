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

const guard = 12345

func random[T Vec | Complex | Spinor | Frame | Scaled | Weight | Drive | Bloch](f *fixture, n int, size float32) []T {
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

func (f *fixture) weight() *Weight {
	weight := &random[Weight](f, 1, 1)[0]
	for lane := range Lanes {
		weight.Exponent[lane] = float32(f.IntN(6) + 400)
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
			frames[i].Down[lane] = float32(math.Sqrt(1 - square(frames[i].Up.At(lane))))
		}
	}
	return frames
}

func (f *fixture) coupling() *Coupling {
	v := f.floats(4)
	return &Coupling{v[0], v[1], v[2], v[3]}
}

func (f *fixture) offset(cells int) int32 { return int32(f.IntN(cells) * VecBytes) }
func (f *fixture) bits() int32            { return int32(math.Float32bits(f.floats(1)[0])) }

func flat[T Vec | Complex | Spinor | Frame | Drive | Bloch](values []T) []float64 {
	var out []float64
	for _, x := range unsafe.Slice((*float32)(unsafe.Pointer(&values[0])), len(values)*int(unsafe.Sizeof(values[0]))/4) {
		out = append(out, float64(x))
	}
	return out
}

// logs lists a weight without its arbitrary split into mantissa and exponent, or its branch cut.
func logs(log func(int) complex128) []float64 {
	var out []float64
	for lane := range Lanes {
		out = append(out, real(log(lane))-400*math.Ln2, math.Cos(imag(log(lane))), math.Sin(imag(log(lane))))
	}
	return out
}

// compare checks each vector tier against the twin, and against the other tiers bit for bit.
func compare(t *testing.T, run func(tier *Tier, f *fixture, sites int) []float64) {
	for _, sites := range []int{1, 2, 3, 4, 5, 7, 16, 17, 49, 101} {
		var want, first []float64
		for _, tier := range slices.Backward(Tiers()) {
			f := &fixture{Rand: rand.New(rand.NewPCG(1, uint64(sites)))}
			got := run(tier, f, sites)
			for _, buffer := range f.buffers {
				if slices.ContainsFunc(append(buffer[0][:Lanes:Lanes], buffer[len(buffer)-1][:]...), func(x float32) bool { return x != guard }) {
					t.Fatalf("%s wrote outside its arguments on %d sites", tier.Name, sites)
				}
			}
			if want == nil {
				want = got
				continue
			}
			// A few roundings of 6e-8 for each site, and the series' 1e-6.
			tolerance := 5e-6 + 5e-7*float64(sites)
			for i := range want {
				if !(math.Abs(got[i]-want[i]) <= tolerance*max(1, math.Abs(want[i]))) {
					t.Fatalf("%s on %d sites: number %d is %g, the twin's is %g", tier.Name, sites, i, got[i], want[i])
				}
			}
			if first == nil {
				first = got
			} else if !slices.Equal(first, got) {
				t.Fatalf("%s differs from another vector tier on %d sites", tier.Name, sites)
			}
		}
	}
}
