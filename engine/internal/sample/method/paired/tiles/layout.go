// Package tiles keeps the ket and the bra of each tile of the paired field, as 2^c amplitudes each for c sites.
//
// It takes the same split step as single spins do. In a kick, the couplings inside a tile are a phase for each basis
// state, and only those between tiles need noise. With s_j = ±½, and η, θ and m as for single spins:
//
//	ket(s) ← exp(+iΔ Σ J_jk s_j s_k + Σ (η_j/2 + iθ_j)·s_j)·ket(s)
//	bra(s) ← exp(−iΔ Σ J_jk s_j s_k + Σ (η_j/2 − iθ_j)·s_j)·bra(s)
//	W ← W·exp(−Σ η_j·m_j),   m_j = ⟨bra|Sᶻ_j|ket⟩/⟨bra|ket⟩
//
// The fields then rotate one site after another, which costs c·2^c where a matrix for the tile would cost 4^c. So the
// mean is the same as with single spins, and so is the step's bias.
//
// A [Layout] says where everything lies, and is shared. Each goroutine has a [Stepper] (stepper.go), which applies the
// numbers of a [Stage] (stage.go), and an [Observer] (observer.go). Arrays over sites go by their places in the tiling.
package tiles

import (
	"fmt"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/tiling"
)

// A Layout is a tiling with the couplings inside its tiles. It is read-only.
type Layout struct {
	*tiling.Tiling
	tiles []tile
	// energies holds Σ J_jk s_j s_k of each basis state, for each channel and each kind of tile that it has.
	energies [][][]float64
}

type tile struct {
	*shape
	place, amplitude int   // its first
	kinds            []int // for each channel; uncoupled if that has no coupling inside the tile
}

const uncoupled = -1

func (t *tile) of(amplitudes []kernel.KetBra) []kernel.KetBra {
	return amplitudes[t.amplitude:][:1<<t.sites]
}

// NewLayout takes the channels of all couplings.
func NewLayout(cut *tiling.Tiling, channels []*noise.Channel) *Layout {
	l := &Layout{Tiling: cut, energies: make([][][]float64, len(channels))}
	shapes := make([]*shape, cut.Largest()+1)
	var place, amplitude int
	for _, sites := range cut.Tiles {
		if shapes[len(sites)] == nil {
			shapes[len(sites)] = newShape(len(sites))
		}
		l.tiles = append(l.tiles, tile{shape: shapes[len(sites)], place: place, amplitude: amplitude})
		place += len(sites)
		amplitude += 1 << len(sites)
	}

	for i, channel := range channels {
		kindOf := map[string]int{}
		for index, sites := range cut.Tiles {
			bonds := bondsWithin(sites, channel)
			name := fmt.Sprint(len(sites), bonds)
			kind, isKnown := kindOf[name]
			switch {
			case len(bonds) == 0:
				kind = uncoupled
			case !isKnown:
				kind = len(l.energies[i])
				kindOf[name] = kind
				l.energies[i] = append(l.energies[i], energiesOf(len(sites), bonds))
			}
			l.tiles[index].kinds = append(l.tiles[index].kinds, kind)
		}
	}
	return l
}

type bond struct {
	bits [2]int
	j    float64
}

func bondsWithin(sites []int, channel *noise.Channel) (bonds []bond) {
	for a := range sites {
		for b := range a {
			if j := channel.Coupling(sites[a], sites[b]); j != 0 {
				bonds = append(bonds, bond{bits: [2]int{a, b}, j: j})
			}
		}
	}
	return bonds
}

func energiesOf(sites int, bonds []bond) []float64 {
	energies := make([]float64, 1<<sites)
	for state := range energies {
		for _, b := range bonds {
			energies[state] += b.j * spinOf(state, b.bits[0]) * spinOf(state, b.bits[1])
		}
	}
	return energies
}

func spinOf(state, bit int) float64 { return float64(state>>bit&1) - 0.5 }

// Product returns the amplitudes of a product state, given each site's spinor.
func (l *Layout) Product(spinorOf func(site int) spin.Spinor) []kernel.KetBra {
	amplitudes := kernel.Aligned[kernel.KetBra](l.Amplitudes())
	for index, t := range l.tiles {
		ket := []complex128{1}
		for _, site := range l.Tiles[index] {
			spinor := spinorOf(site)
			for state, amplitude := range ket {
				ket[state] = amplitude * spinor.Down
				ket = append(ket, amplitude*spinor.Up)
			}
		}
		for state, amplitude := range ket {
			for lane := range kernel.Lanes {
				t.of(amplitudes)[state].Ket.Set(lane, amplitude)
				t.of(amplitudes)[state].Bra.Set(lane, complex(real(amplitude), -imag(amplitude)))
			}
		}
	}
	return amplitudes
}
