package sector

import (
	"context"
	"math/bits"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/workers/parallel"
)

// Start returns the model's start ψ in this basis. Since ψ lies in the sector, ⟨b|ψ⟩ = ⟨s|ψ⟩/⟨s|b⟩ for the least
// state s of each vector b.
func (b *Basis) Start(ctx context.Context) ([]complex128, error) {
	// A table for each half of the sites takes 2^(N/2) amplitudes, where one for all would take 2^N.
	half := b.group.sites / 2
	lowSites := uint32(1)<<half - 1

	vector := make([]complex128, b.Dim())
	for _, branch := range b.start {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		low := productState(branch.Amplitude, branch.Spins[:half])
		high := productState(1, branch.Spins[half:])
		for i, state := range b.states {
			vector[i] += low[state&lowSites] * high[state>>half]
		}
	}

	for i, class := range b.classes {
		vector[i] /= complex(b.amplitudes[class], 0)
	}
	return vector, nil
}

// Start returns the model's start as blocks.
func (b *Blocks) Start(ctx context.Context) ([]complex128, error) {
	const blocksPerTask = 64

	vector := make([]complex128, BlockLength*len(b.orbits))
	for _, branch := range b.start {
		innerState := productState(branch.Amplitude, spinsIn(branch, b.inner))
		outerSpins := spinsIn(branch, b.outer)
		err := parallel.Ranges(ctx, len(b.orbits), blocksPerTask, func(first, end int) {
			for i := first; i < end; i++ {
				factor := b.orbits[i].factorOf(outerSpins)
				for state, amplitude := range innerState {
					vector[i*BlockLength+state] += factor * amplitude
				}
			}
		})
		if err != nil {
			return nil, err
		}
	}
	return vector, nil
}

// factorOf returns √size·⟨least state|product of the outer spins⟩.
func (o *outerOrbit) factorOf(outerSpins []spin.Spinor) complex128 {
	factor := complex(o.scale, 0)
	for site, spinor := range outerSpins {
		bit := o.least >> site & 1
		factor *= [2]complex128{spinor.Down, spinor.Up}[bit]
	}
	return factor
}

// productState writes out amplitude·|spins[0]⟩|spins[1]⟩…, by state.
func productState(amplitude complex128, spins []spin.Spinor) []complex128 {
	vector := make([]complex128, 1<<len(spins))
	vector[0] = amplitude
	for site, spinor := range spins {
		for state := range 1 << site {
			vector[state|1<<site] = vector[state] * spinor.Up
			vector[state] *= spinor.Down
		}
	}
	return vector
}

func spinsIn(branch model.Branch, set uint32) []spin.Spinor {
	var spins []spin.Spinor
	for ; set != 0; set &= set - 1 {
		spins = append(spins, branch.Spins[bits.TrailingZeros32(set)])
	}
	return spins
}
