package kernel

import (
	"math"
	"unsafe"
)

// Lanes is the number of trajectories that move together, on every processor.
const Lanes = 16

// The sizes of a float32 and of a Vec, which is also that of a cache line.
const (
	ScalarBytes = 4
	VecBytes    = ScalarBytes * Lanes
)

// Vec is one number for each lane.
type Vec [Lanes]float32

// Sum adds the lanes, in four chains that the processor can overlap.
func (v *Vec) Sum() float32 {
	return ((v[0] + v[1] + v[2] + v[3]) + (v[4] + v[5] + v[6] + v[7])) +
		((v[8] + v[9] + v[10] + v[11]) + (v[12] + v[13] + v[14] + v[15]))
}

// IsFinite reports whether x is neither infinite nor NaN.
func IsFinite(x float32) bool { return -math.MaxFloat32 <= x && x <= math.MaxFloat32 }

// Complex is one complex number for each lane.
type Complex struct{ Re, Im Vec }

// One is 1 in every lane.
var One = Complex{Re: Vec{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1}}

// At returns one lane.
func (z *Complex) At(lane int) complex128 { return complex(float64(z.Re[lane]), float64(z.Im[lane])) }

// Set changes one lane.
func (z *Complex) Set(lane int, value complex128) {
	z.Re[lane], z.Im[lane] = float32(real(value)), float32(imag(value))
}

// complexAt and setComplexAt are At and Set where each site has two elements of a []Vec.
func complexAt(parts []Vec, site, lane int) complex64 {
	return complex(parts[2*site][lane], parts[2*site+1][lane])
}

func setComplexAt(parts []Vec, site, lane int, value complex64) {
	parts[2*site][lane], parts[2*site+1][lane] = real(value), imag(value)
}

func absSquared(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// asComplex returns x + 0i.
func asComplex(x float32) complex128 { return complex(float64(x), 0) }

// Offset returns how a table refers to an element of a []Vec: by its distance from the first, in bytes.
func Offset(element int) int32 { return int32(element * VecBytes) }

// Coefficient returns how a table holds a number: as its bits.
func Coefficient(x float32) int32 { return int32(math.Float32bits(x)) }

func coefficientOf(entry int32) float32 { return math.Float32frombits(uint32(entry)) }

// A record is made of whole vectors, and holds no pointers.
type record interface {
	Vec | Complex | Spinor | Frame | Scaled | Weight | Stream | Drive | Bloch | KetBra | Relaxation
}

// Aligned allocates n values from the start of a cache line.
// A vector that straddles two lines loads at half the speed.
func Aligned[T record](n int) []T {
	if n == 0 { // a pointer to one T would overrun the allocation
		return nil
	}
	var one T
	raw := make([]byte, n*int(unsafe.Sizeof(one))+VecBytes)
	start := unsafe.Pointer(unsafe.SliceData(raw))
	padding := -uintptr(start) % VecBytes
	return unsafe.Slice((*T)(unsafe.Add(start, padding)), n)
}
