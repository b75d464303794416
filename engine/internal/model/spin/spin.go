// Package spin holds the algebra of spin-½ operators and states, S = σ/2.
//
// An operator is a sum of [Term]s, each a product of [Factor]s on different sites. One spin's state is a [Spinor],
// on which a [Matrix] acts. Start with this file. product.go reads products such as "sx1*sy4", and spelling.go
// measures states that are spelled as in "ud+-".
package spin

import "math/cmplx"

// Axis is a component of a spin.
type Axis uint8

// The axes.
const (
	X Axis = iota
	Y
	Z
)

// AxisOf returns the axis named by 'x', 'y' or 'z', or Number for 'n'.
func AxisOf(letter byte) Axis {
	if letter == 'n' {
		return Number
	}
	return Axis(letter - 'x')
}

func (a Axis) String() string { return string(rune('x' + a)) }

// Factor is the operator S^Axis on one site.
type Factor struct {
	Site int
	Axis Axis
}

// Term is Coeff times a product of spin operators on different sites.
type Term struct {
	Coeff   float64
	Factors []Factor
}

// IsFlipEven reports whether the term commutes with the global spin flip Π σˣ.
func (t Term) IsFlipEven() bool {
	even := true
	for _, factor := range t.Factors {
		if factor.Axis != X { // the flip changes the signs of Sʸ and Sᶻ
			even = !even
		}
	}
	return even
}

// Spinor is the state Down·|↓⟩ + Up·|↑⟩ of one spin.
type Spinor struct{ Down, Up complex128 }

// Dot returns ⟨s|ket⟩.
func (s Spinor) Dot(ket Spinor) complex128 {
	return cmplx.Conj(s.Down)*ket.Down + cmplx.Conj(s.Up)*ket.Up
}

// Apply returns S^axis |s⟩.
func (s Spinor) Apply(axis Axis) Spinor {
	switch axis {
	case X:
		return Spinor{Down: s.Up / 2, Up: s.Down / 2}
	case Y:
		return Spinor{Down: 0.5i * s.Up, Up: -0.5i * s.Down}
	default:
		return Spinor{Down: -s.Down / 2, Up: s.Up / 2}
	}
}

// Mean returns ⟨S^axis⟩ in a normalised spinor.
func (s Spinor) Mean(axis Axis) float64 { return real(s.Dot(s.Apply(axis))) }
