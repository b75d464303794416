package exact

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
)

const (
	// spinorRounding is the most that turning a spinor leaves of a component that should be zero.
	spinorRounding = 1e-15
	// phaseRounding is the same for the phase of a product over all sites.
	phaseRounding = 1e-11
	// leastParityWeight keeps twelve digits in the part of a product state that has one parity.
	leastParityWeight = 1e-4
)

// bloch is ⟨σˣ⟩, ⟨σʸ⟩ and ⟨σᶻ⟩ of one spin, in the chain's axes.
type bloch [3]float64

func (c *chain) newBloch(spinor spin.Spinor) (b bloch) {
	for axis := range spin.Axis(3) {
		mean := spinor.Mean(axis)
		if math.Abs(mean) > spinorRounding {
			b[c.turned(axis)] = mean
		}
	}
	length := floats.Norm(b[:], 2)
	return bloch{b[0] / length, b[1] / length, b[2] / length}
}

// setStart sets the spins and the parity, and reports whether the start is the part of a product state that has one
// parity.
func (c *chain) setStart(branches []model.Branch) bool {
	c.spins = make([]bloch, c.modes)
	c.spins[0] = bloch{spin.Z: 1} // the extra site, if there is one
	for site, spinor := range branches[0].Spins {
		c.spins[c.places[site]] = c.newBloch(spinor)
	}
	meanParity := c.stringsBefore()[c.modes]

	switch {
	case c.hasExtraSite():
		c.parity = 1
		return len(branches) == 1
	case len(branches) == 1:
		c.parity = meanParity
		isOffAxis := func(b bloch) bool { return b[spin.Y] != 0 || b[spin.Z] != 0 }
		return !slices.ContainsFunc(c.spins, isOffAxis)
	case len(branches) == 2:
		ratio := c.mirrorRatio(branches[0], branches[1])
		c.parity = math.Copysign(1, real(ratio))
		isMirrorImage := cmplx.Abs(ratio-complex(c.parity, 0)) < phaseRounding
		return isMirrorImage && 1+c.parity*meanParity > leastParityWeight
	}
	return false
}

// mirrorRatio returns r with second = r·P·first, or 0 if there is none.
func (c *chain) mirrorRatio(first, second model.Branch) complex128 {
	pauli := spin.Pauli(c.stringAxis)
	ratio := second.Amplitude / first.Amplitude
	for site, spinor := range second.Spins {
		image := pauli.Apply(first.Spins[site])
		determinant := image.Down*spinor.Up - image.Up*spinor.Down // 0 if they are parallel
		if cmplx.Abs(determinant) > spinorRounding {
			return 0
		}
		ratio *= image.Dot(spinor)
	}
	return ratio
}

// stringsBefore returns the product of ⟨σˣ⟩ over the places before each, and over all.
func (c *chain) stringsBefore() []float64 {
	means := []float64{1}
	for place, b := range c.spins {
		means = append(means, means[place]*b[spin.X])
	}
	return means
}

// stringsAfter returns the product of ⟨σˣ⟩ over the places after each.
func (c *chain) stringsAfter() []float64 {
	means := make([]float64, c.modes)
	means[c.modes-1] = 1
	for place := c.modes - 1; place > 0; place-- {
		means[place-1] = means[place] * c.spins[place][spin.X]
	}
	return means
}

// endMean returns ⟨σ⟩ for the σ that γ_p ends in.
func (c *chain) endMean(p int) float64 {
	if p%2 == 0 {
		return c.spins[p/2][spin.Z]
	}
	return c.spins[p/2][spin.Y]
}

// endMeanOnString returns ⟨σσˣ⟩/i for the σ that γ_p ends in.
func (c *chain) endMeanOnString(p int) float64 {
	if p%2 == 0 {
		return c.spins[p/2][spin.Y]
	}
	return -c.spins[p/2][spin.Z]
}

// isAlongAxes reports whether the start pairs each Majorana operator with just one other.
func (c *chain) isAlongAxes() bool {
	return !slices.ContainsFunc(c.spins, func(b bloch) bool { return floats.Norm(b[:], 1) != 1 })
}

// startContractions returns G_pq = −i⟨γ_p γ_q (1 + sP)⟩/⟨1 + sP⟩ above the diagonal, for the parity s.
// The means are those of the product state, and so are products over its places. γ_p γ_q has a string between its two
// places, and γ_p γ_q P has one on either side of them.
func (c *chain) startContractions() *mat.Dense {
	before, after := c.stringsBefore(), c.stringsAfter()
	weight := 1 + c.parity*before[c.modes]

	contractions := mat.NewDense(2*c.modes, 2*c.modes, nil)
	for p := range 2 * c.modes {
		j := p / 2
		if p%2 == 0 {
			contractions.Set(p, p+1, -(c.spins[j][spin.X]+c.parity*before[j]*after[j])/weight)
		}

		between := 1.0
		for k := j + 1; k < c.modes; k++ {
			for _, q := range [2]int{2 * k, 2*k + 1} {
				direct := c.endMeanOnString(p) * between * c.endMean(q)
				withParity := before[j] * c.endMean(p) * c.endMeanOnString(q) * after[k]
				contractions.Set(p, q, (direct+c.parity*withParity)/weight)
			}
			between *= c.spins[k][spin.X]
		}
	}
	return contractions
}

// orbital is one column of W.
type orbital struct {
	position int // along the chain, counted in Majorana operators
	column   []complex128
}

// orbitals returns W with W W† = ⟨γ γᵀ⟩/2 = (1 + iG)/2, row by row. That is a projector, so Cholesky's method with
// pivoting gives orthonormal columns, half as many as rows. They are in the order of their pivots,
// so that overlaps stay near the diagonal. gonum factors only real matrices.
func (c *chain) orbitals(ctx context.Context, contractions *mat.Dense) ([]complex128, error) {
	size := 2 * c.modes
	diagonalLeft := slices.Repeat([]float64{0.5}, size)
	var found []orbital
	for len(found) < c.modes && ctx.Err() == nil {
		pivot := floats.MaxIdx(diagonalLeft)
		column := choleskyColumn(contractions, pivot, found)
		for p, entry := range column {
			diagonalLeft[p] -= real(entry * cmplx.Conj(entry))
		}

		position := pivot
		if pivot == 0 && c.hasExtraSite() {
			position = size // the start pairs γ_0 with the far end
		}
		found = append(found, orbital{position: position, column: column})
	}
	slices.SortFunc(found, func(a, b orbital) int { return cmp.Compare(a.position, b.position) })

	rows := make([]complex128, size*c.modes)
	for i, one := range found {
		for p, entry := range one.column {
			rows[p*c.modes+i] = entry
		}
	}
	return rows, ctx.Err()
}

// choleskyColumn returns a column of R = (1 + iG)/2 − Σ w w†, over the earlier orbitals w, divided by √R_(pivot,pivot).
func choleskyColumn(contractions *mat.Dense, pivot int, earlier []orbital) []complex128 {
	size, _ := contractions.Dims()
	column := make([]complex128, size)
	for p := range column {
		column[p] = complex(0, (contractions.At(p, pivot)-contractions.At(pivot, p))/2)
	}
	column[pivot] = 0.5

	for _, w := range earlier {
		if w.column[pivot] != 0 {
			cmplxs.AddScaled(column, -cmplx.Conj(w.column[pivot]), w.column)
		}
	}
	cmplxs.ScaleReal(1/math.Sqrt(real(column[pivot])), column)
	return column
}
