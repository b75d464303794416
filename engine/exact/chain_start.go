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

// setStart reports whether the start is the part of a product state that has one parity.
func (c *chain) setStart(branches []model.Branch) bool {
	c.spins = make([]bloch, c.modes)
	c.spins[0] = bloch{spin.Z: 1} // the extra site, if there is one
	for site, spinor := range branches[0].Spins {
		c.spins[c.places[site]] = c.newBloch(spinor)
	}
	mean := c.stringMeans()[c.modes]
	switch {
	case c.hasExtraSite():
		c.parity = 1
		return len(branches) == 1
	case len(branches) == 1:
		c.parity = mean
		return !slices.ContainsFunc(c.spins, func(b bloch) bool { return b[spin.Y] != 0 || b[spin.Z] != 0 })
	case len(branches) == 2:
		ratio := c.mirrorRatio(branches[0], branches[1])
		c.parity = math.Copysign(1, real(ratio))
		return cmplx.Abs(ratio-complex(c.parity, 0)) < phaseRounding && 1+c.parity*mean > leastParityWeight
	}
	return false
}

// mirrorRatio returns r with second = r·P·first, or 0 if there is none.
func (c *chain) mirrorRatio(first, second model.Branch) complex128 {
	ratio, pauli := second.Amplitude/first.Amplitude, spin.Pauli(c.stringAxis)
	for site, spinor := range second.Spins {
		image := pauli.Apply(first.Spins[site])
		if cmplx.Abs(image.Down*spinor.Up-image.Up*spinor.Down) > spinorRounding {
			return 0
		}
		ratio *= image.Dot(spinor)
	}
	return ratio
}

// stringMeans returns the product of ⟨σˣ⟩ over the places before each, and over all.
func (c *chain) stringMeans() []float64 {
	means := []float64{1}
	for place, b := range c.spins {
		means = append(means, means[place]*b[spin.X])
	}
	return means
}

// isAlongAxes reports whether the start pairs each Majorana operator with just one other.
func (c *chain) isAlongAxes() bool {
	return !slices.ContainsFunc(c.spins, func(b bloch) bool { return floats.Norm(b[:], 1) != 1 })
}

// startContractions returns G_pq = −i⟨γ_p γ_q (1 + sP)⟩/⟨1 + sP⟩ above the diagonal, for the parity s.
// The means are those of the product state, and so are products over its places.
func (c *chain) startContractions() *mat.Dense {
	before, after := c.stringMeans(), make([]float64, c.modes)
	after[c.modes-1] = 1
	for place := c.modes - 1; place > 0; place-- {
		after[place-1] = after[place] * c.spins[place][spin.X]
	}
	// These are ⟨σ⟩ and ⟨σσˣ⟩/i for the σ that a Majorana operator ends in.
	plain := func(p int) float64 { return c.spins[p/2][2-p%2] }
	withString := func(p int) float64 { return float64(1-p%2*2) * c.spins[p/2][1+p%2] }
	weight := 1 + c.parity*before[c.modes]
	contractions := mat.NewDense(2*c.modes, 2*c.modes, nil)
	for p := range 2 * c.modes {
		j, between := p/2, 1.0
		if p%2 == 0 {
			contractions.Set(p, p+1, -(c.spins[j][spin.X]+c.parity*before[j]*after[j])/weight)
		}
		for k := j + 1; k < c.modes; k++ {
			for _, q := range [2]int{2 * k, 2*k + 1} {
				direct := withString(p) * between * plain(q)
				mirrored := before[j] * plain(p) * withString(q) * after[k]
				contractions.Set(p, q, (direct+c.parity*mirrored)/weight)
			}
			between *= c.spins[k][spin.X]
		}
	}
	return contractions
}

// orbitals returns W with W W† = ⟨γ γᵀ⟩/2 = (1 + iG)/2, row by row. That is a projector, so Cholesky's method with
// pivoting gives orthonormal columns, half as many as rows. They are in the order of their pivots,
// so that overlaps stay near the diagonal.
func (c *chain) orbitals(ctx context.Context, contractions *mat.Dense) ([]complex128, error) {
	type orbital struct {
		pivot  int
		column []complex128
	}
	size, _ := contractions.Dims()
	left := slices.Repeat([]float64{0.5}, size) // of the diagonal
	var found []orbital
	for len(found) < size/2 && ctx.Err() == nil {
		pivot, column := floats.MaxIdx(left), make([]complex128, size)
		for p := range column {
			column[p] = complex(0, (contractions.At(p, pivot)-contractions.At(pivot, p))/2)
		}
		column[pivot] = 0.5
		for _, earlier := range found {
			if earlier.column[pivot] != 0 {
				cmplxs.AddScaled(column, -cmplx.Conj(earlier.column[pivot]), earlier.column)
			}
		}
		cmplxs.ScaleReal(1/math.Sqrt(real(column[pivot])), column)
		for p, entry := range column {
			left[p] -= real(entry * cmplx.Conj(entry))
		}
		if pivot == 0 && c.hasExtraSite() {
			pivot = size // the start pairs γ_0 with the far end
		}
		found = append(found, orbital{pivot, column})
	}
	slices.SortFunc(found, func(a, b orbital) int { return cmp.Compare(a.pivot, b.pivot) })
	rows := make([]complex128, size*size/2)
	for i, one := range found {
		for p, entry := range one.column {
			rows[p*size/2+i] = entry
		}
	}
	return rows, ctx.Err()
}
