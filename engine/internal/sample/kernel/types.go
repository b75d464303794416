// Package kernel holds the inner loops, in assembly for each kind of processor and in plain Go.
// Each lane of a vector belongs to one trajectory.
package kernel

import (
	"math"
	"math/cmplx"
	"unsafe"
)

//go:generate go run -C _gen .

// Lanes is the number of trajectories that move together, on every processor.
const Lanes = 16

// Vec is one number for each lane.
type Vec [Lanes]float32

// Sum adds the lanes.
func (v *Vec) Sum() float32 {
	return ((v[0] + v[1] + v[2] + v[3]) + (v[4] + v[5] + v[6] + v[7])) +
		((v[8] + v[9] + v[10] + v[11]) + (v[12] + v[13] + v[14] + v[15]))
}

// IsFinite reports whether x is neither infinite nor NaN.
func IsFinite(x float32) bool { return -math.MaxFloat32 <= x && x <= math.MaxFloat32 }

// VecBytes is the unit of the offsets in the tables that kernels follow.
const VecBytes = 4 * Lanes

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

// Spinor is one site's state, of any length.
type Spinor struct{ Down, Up Complex }

// Frame is a spinor of length one whose Down is real, which makes overlaps cheaper.
type Frame struct {
	Down Vec
	Up   Complex
}

// Scaled is Mantissa·2^Exponent, with a whole Exponent. Weights leave the range of any float.
type Scaled struct {
	Mantissa Complex
	Exponent Vec
}

// Log returns the natural logarithm of one lane.
func (s *Scaled) Log(lane int) complex128 {
	return cmplx.Log(s.Mantissa.At(lane)) + complex(float64(s.Exponent[lane])*math.Ln2, 0)
}

// Weight multiplies a product of spinors: Scaled·2^Pending.Re·exp(iπ·Pending.Im).
// Steps add to Pending and Renormalize folds it into Scaled.
type Weight struct {
	Scaled
	Pending Complex
}

// Log returns the natural logarithm of one lane.
func (w *Weight) Log(lane int) complex128 {
	return w.Scaled.Log(lane) + complex(float64(w.Pending.Re[lane])*math.Ln2, float64(w.Pending.Im[lane])*math.Pi)
}

// Stream is the state of one xoshiro128+ generator (Blackman and Vigna) in each lane.
type Stream [4][Lanes]uint32

// Matrix acts on (Down, Up), row by row.
type Matrix [2][2]complex64

// Coupling turns a site's noise p + iq and Weiss field h into the kick κ + i·Field·h, where
// κ = Real·(p − q) + i·Imaginary·(p + q).
type Coupling struct{ Real, Imaginary, Field, Extra float32 }

// Drive is iΔΦ along one axis, less the applied field. Its imaginary part is given for the start
// and the end of the step.
type Drive struct{ Re, Im0, Im1 Vec }

// Field is Δ times a site's applied field along x, y and z.
type Field [3]float32

// Blend is half the share of the slope at the start of a step, and of that at its predicted end.
type Blend [2]float32

// The blends of the two schemes.
var (
	HeunBlend  = Blend{0.25, 0.25}
	EulerBlend = Blend{0.5, 0}
)

// Slot says where one site's spin and drive along a coupled axis lie, in bytes.
type Slot struct {
	Mean, Drive int32
	Keep        int32 // all ones to add to the drive, zero to replace it
	Nu          float32
}

// Aligned allocates n values, which must hold no pointers, from the start of a cache line.
// A vector that straddles two lines loads at half the speed.
func Aligned[T Vec | Complex | Spinor | Frame | Scaled | Weight | Stream | Drive | Bloch | Relaxation](n int) []T {
	if n == 0 { // a pointer to one T would overrun the allocation
		return nil
	}
	var one T
	raw := make([]byte, n*int(unsafe.Sizeof(one))+VecBytes)
	start := unsafe.Pointer(unsafe.SliceData(raw))
	return unsafe.Slice((*T)(unsafe.Add(start, -uintptr(start)%VecBytes)), n)
}
