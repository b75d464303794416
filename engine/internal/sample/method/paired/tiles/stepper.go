package tiles

import "weiss/engine/internal/sample/kernel"

// A Stepper changes the amplitudes of all tiles, for one goroutine.
type Stepper struct {
	*Layout
	tier *kernel.Tier
	sums []kernel.Complex // scratch for TileMeans
}

// NewStepper returns one with its own scratch.
func (l *Layout) NewStepper(tier *kernel.Tier) *Stepper {
	return &Stepper{Layout: l, tier: tier, sums: kernel.Aligned[kernel.Complex](1 << (l.Largest() - 1))}
}

// Advance takes the tiles through a stage, given each site's factor from the noise, and sets their Weiss field.
func (s *Stepper) Advance(
	amplitudes, factors []kernel.KetBra,
	means []kernel.Vec,
	weight *kernel.Weight,
	stage *Stage,
) {
	for i := range s.tiles {
		t := &s.tiles[i]
		own := t.of(amplitudes)
		if kind := t.kinds[stage.channel]; kind != uncoupled {
			s.tier.PhaseTile(own, own, stage.phases[kind])
		}
		t.turn(s.tier, own, factors[t.place:], &stage.turn)
		s.tier.TileMeans(means[2*t.place:][:2*t.sites], own, s.sums, t.counts)
	}
	for lane := range kernel.Lanes {
		weight.Pending.Re[lane] -= stage.logStretch
	}
}

// turn applies the factors, which start with the tile's own, and then the rotations.
func (t *tile) turn(tier *kernel.Tier, amplitudes, factors []kernel.KetBra, turn *Turn) {
	kernels := &tier.TurnTile
	if turn.aboutX {
		kernels = &tier.TurnTileAboutX
	}
	matrices := turn.matrices[t.place:]
	even := t.sites - t.sites%2
	if even > 0 {
		kernels[2](amplitudes, factors[:even], matrices, t.inTwos)
	}
	if even < t.sites {
		kernels[1](amplitudes, factors[even:t.sites], matrices[even:], t.bySite[even])
	}
}

// SetMeans finds the Weiss field alone.
func (s *Stepper) SetMeans(means []kernel.Vec, amplitudes []kernel.KetBra) {
	for i := range s.tiles {
		t := &s.tiles[i]
		s.tier.TileMeans(means[2*t.place:][:2*t.sites], t.of(amplitudes), s.sums, t.counts)
	}
}

// Normalize moves each tile's ⟨bra|ket⟩ into the weight.
func (s *Stepper) Normalize(amplitudes []kernel.KetBra, weight *kernel.Weight) {
	for i := range s.tiles {
		s.tier.NormalizeTile(s.tiles[i].of(amplitudes), weight)
	}
}
