package spin

import (
	"math"
	"math/cmplx"
)

// Matrix acts on a spinor's (Down, Up), row by row.
type Matrix [2][2]complex128

// Identity leaves a spinor as it is.
var Identity = Matrix{{1, 0}, {0, 1}}

// Pauli returns σ = 2S along the axis.
func Pauli(axis Axis) Matrix {
	down, up := Spinor{Down: 2}.Apply(axis), Spinor{Up: 2}.Apply(axis)
	return Matrix{{down.Down, up.Down}, {down.Up, up.Up}}
}

// Rotation returns exp(i·angles·S).
func Rotation(angles [3]float64) Matrix {
	angle := math.Sqrt(angles[X]*angles[X] + angles[Y]*angles[Y] + angles[Z]*angles[Z])
	if angle == 0 {
		return Identity
	}
	sin, cos := math.Sincos(angle / 2)
	x, y, z := sin*angles[X]/angle, sin*angles[Y]/angle, sin*angles[Z]/angle
	return Matrix{{complex(cos, -z), complex(-y, x)}, {complex(y, x), complex(cos, z)}}
}

// Basis returns the rotation B that turns the axis into z: B·S^axis·B† = Sᶻ.
func Basis(axis Axis) Matrix {
	return Rotation([...][3]float64{X: {Y: math.Pi / 2}, Y: {X: -math.Pi / 2}, Z: {}}[axis])
}

// Times returns m·other.
func (m Matrix) Times(other Matrix) Matrix {
	var product Matrix
	for row := range 2 {
		for column := range 2 {
			product[row][column] = m[row][0]*other[0][column] + m[row][1]*other[1][column]
		}
	}
	return product
}

// Adjoint returns m†.
func (m Matrix) Adjoint() Matrix {
	return Matrix{{cmplx.Conj(m[0][0]), cmplx.Conj(m[1][0])}, {cmplx.Conj(m[0][1]), cmplx.Conj(m[1][1])}}
}

// Apply returns m|s⟩.
func (m Matrix) Apply(s Spinor) Spinor {
	return Spinor{m[0][0]*s.Down + m[0][1]*s.Up, m[1][0]*s.Down + m[1][1]*s.Up}
}

// Mean returns ⟨S^axis⟩ in a normalised spinor.
func (s Spinor) Mean(axis Axis) float64 { return real(s.Dot(s.Apply(axis))) }

// OnBloch returns what a unitary does to a spin's direction.
func (m Matrix) OnBloch() (rotation [3][3]float64) {
	for from := range rotation {
		image := m.Times(paulis[from]).Times(m.Adjoint()) // x·σˣ + y·σʸ + z·σᶻ
		rotation[X][from], rotation[Y][from], rotation[Z][from] = real(image[0][1]), imag(image[0][1]), real(image[1][1])
	}
	return rotation
}

var paulis = [...]Matrix{Pauli(X), Pauli(Y), Pauli(Z)}
