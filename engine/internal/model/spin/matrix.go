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
	fromDown := Spinor{Down: 2}.Apply(axis)
	fromUp := Spinor{Up: 2}.Apply(axis)
	return Matrix{
		{fromDown.Down, fromUp.Down},
		{fromDown.Up, fromUp.Up},
	}
}

var paulis = [...]Matrix{Pauli(X), Pauli(Y), Pauli(Z)}

// Rotation returns exp(i·angles·S) = cos(θ/2) + i·sin(θ/2)·n·σ, where angles = θ·n and |n| = 1.
func Rotation(angles [3]float64) Matrix {
	angle := math.Sqrt(angles[X]*angles[X] + angles[Y]*angles[Y] + angles[Z]*angles[Z])
	if angle == 0 {
		return Identity
	}

	sin, cos := math.Sincos(angle / 2)
	x := sin * angles[X] / angle
	y := sin * angles[Y] / angle
	z := sin * angles[Z] / angle
	return Matrix{
		{complex(cos, -z), complex(-y, x)},
		{complex(y, x), complex(cos, z)},
	}
}

// Basis returns the rotation B that turns the axis into z: B·S^axis·B† = Sᶻ.
func Basis(axis Axis) Matrix {
	angles := [...][3]float64{
		X: {Y: math.Pi / 2},
		Y: {X: -math.Pi / 2},
		Z: {},
	}
	return Rotation(angles[axis])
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
	return Matrix{
		{cmplx.Conj(m[0][0]), cmplx.Conj(m[1][0])},
		{cmplx.Conj(m[0][1]), cmplx.Conj(m[1][1])},
	}
}

// Apply returns m|s⟩.
func (m Matrix) Apply(s Spinor) Spinor {
	return Spinor{
		Down: m[0][0]*s.Down + m[0][1]*s.Up,
		Up:   m[1][0]*s.Down + m[1][1]*s.Up,
	}
}

// OnBloch returns what a unitary does to a spin's direction: the R with m·σᵇ·m† = Σₐ R[a][b]·σᵃ.
func (m Matrix) OnBloch() (rotation [3][3]float64) {
	for from := range rotation {
		image := m.Times(paulis[from]).Times(m.Adjoint()) // x·σˣ + y·σʸ + z·σᶻ
		rotation[X][from] = real(image[0][1])
		rotation[Y][from] = imag(image[0][1])
		rotation[Z][from] = real(image[1][1])
	}
	return rotation
}
