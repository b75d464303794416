package kernel

// Spinor is one site's state, of any length.
type Spinor struct{ Down, Up Complex }

// Frame is a spinor of length one whose Down is real, which makes overlaps cheaper.
type Frame struct {
	Down Vec
	Up   Complex
}

// Matrix acts on (Down, Up), row by row.
type Matrix [2][2]complex64

func (m *Matrix) apply(down, up complex128) (newDown, newUp complex128) {
	return complex128(m[0][0])*down + complex128(m[0][1])*up,
		complex128(m[1][0])*down + complex128(m[1][1])*up
}
