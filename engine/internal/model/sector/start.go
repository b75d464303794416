package sector

import (
	"context"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
)

// spelledStart is a start with each product state spelled as one letter per site. Comparing
// spellings is exact, where an overlap near one would hide a small asymmetry.
type spelledStart struct {
	sites      int
	letters    []spin.Spinor
	amplitudes map[spelling]complex128
}

type spelling [MaxSites]uint8

func startOf(m *model.Model) *spelledStart {
	s := &spelledStart{sites: m.Sites, amplitudes: map[spelling]complex128{}}
	for _, branch := range m.Start {
		var word spelling
		for site, spinor := range branch.Spins {
			if !slices.Contains(s.letters, spinor) {
				s.letters = append(s.letters, spinor)
			}
			word[site] = uint8(slices.Index(s.letters, spinor))
		}
		s.amplitudes[word] += branch.Amplitude
	}
	return s
}

// eigenvalue returns ±1 if g multiplies the start by that, and 0 otherwise.
func (s *spelledStart) eigenvalue(g element) float64 {
	even, odd := true, true
	for word, amplitude := range s.amplitudes {
		var image spelling
		for site, letter := range word[:s.sites] {
			if g.flip {
				spinor := s.letters[letter]
				flipped := slices.Index(s.letters, spin.Spinor{Down: spinor.Up, Up: spinor.Down})
				if flipped < 0 {
					flipped = slices.Index(s.letters, spin.Spinor{Down: -spinor.Up, Up: -spinor.Down})
					amplitude = -amplitude
				}
				if flipped < 0 {
					return 0
				}
				letter = uint8(flipped)
			}
			image[g.permutation[site]] = letter
		}
		even = even && s.amplitudes[image] == amplitude
		odd = odd && s.amplitudes[image] == -amplitude
		if !even && !odd {
			return 0
		}
	}
	if even {
		return 1
	}
	return -1
}

// Start returns the model's start in this basis.
func (b *Basis) Start(ctx context.Context) ([]complex128, error) {
	vector := make([]complex128, b.Dim())
	half := b.group.sites / 2
	for _, branch := range b.start {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		low, high := productState(branch.Amplitude, branch.Spins[:half]), productState(1, branch.Spins[half:])
		for i, state := range b.states {
			vector[i] += low[state&(1<<half-1)] * high[state>>half]
		}
	}
	for i, class := range b.classes {
		vector[i] /= complex(b.amplitudes[class], 0)
	}
	return vector, nil
}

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
