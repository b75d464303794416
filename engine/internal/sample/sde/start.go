package sde

import (
	"math/cmplx"
	"math/rand/v2"
	"sort"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
)

// A starter puts trajectories on the branches of the start. A branch is drawn with a probability
// in proportion to its amplitude's size, which leaves all weights the same size.
type starter struct {
	ensemble   *Ensemble
	frames     []spin.Matrix
	cumulative []float64 // of the amplitudes' sizes
	single     *group    // ready to copy, when there is one branch

	seeder, bridgeSeeder noise.Seeder
	random               *rand.Rand
}

func newStarter(e *Ensemble) *starter {
	s := &starter{ensemble: e, frames: make([]spin.Matrix, e.system.Model.Sites)}
	s.random = rand.New(&s.seeder)
	e.scheme.frames(s.frames, 0)
	total := 0.0
	for _, branch := range e.system.Start {
		total += cmplx.Abs(branch.Amplitude)
		s.cumulative = append(s.cumulative, total)
	}
	if len(s.cumulative) == 1 {
		s.single = &group{spins: make([]kernel.Spinor, len(s.frames)), weight: new(kernel.Weight), history: make([]kernel.Vec, len(e.slots))}
		s.sampleBranches(s.single)
	}
	return s
}

func (s *starter) start(groups []group, key noise.Key) {
	s.seeder.Start(key, false)
	s.bridgeSeeder.Start(key, true)
	for i := range groups {
		g := &groups[i]
		s.seeder.Fill(g.streams)
		if s.ensemble.system.isBridged() {
			s.bridgeSeeder.Fill(g.bridges)
		}
		if s.single == nil {
			s.sampleBranches(g)
		} else {
			copy(g.spins, s.single.spins)
			copy(g.history, s.single.history)
			*g.weight = *s.single.weight
		}
		// Before t = δ the delayed field is the initial magnetization.
		for filled := len(s.ensemble.slots); filled < len(g.history); filled *= 2 {
			copy(g.history[filled:], g.history[:filled])
		}
	}
}

// sampleBranches spaces a group's draws evenly, so that each branch gets its share of the lanes.
func (s *starter) sampleBranches(g *group) {
	var order [kernel.Lanes]int
	for i := range order {
		j := s.random.IntN(i + 1)
		order[i], order[j] = order[j], i
	}
	*g.weight = kernel.Weight{}
	total, offset := s.cumulative[len(s.cumulative)-1], s.random.Float64()
	for place, lane := range order {
		branch := s.ensemble.system.Start[sort.SearchFloat64s(s.cumulative, (float64(place)+offset)/kernel.Lanes*total)]
		g.weight.Mantissa.Set(lane, cmplx.Rect(total, cmplx.Phase(branch.Amplitude)))
		for site, spinor := range branch.Spins {
			spinor = s.frames[site].Apply(spinor)
			g.spins[site].Down.Set(lane, spinor.Down)
			g.spins[site].Up.Set(lane, spinor.Up)
		}
		for i, slot := range s.ensemble.slots {
			g.history[i][lane] = float32(branch.Spins[slot.Site].Mean(slot.Axis))
		}
	}
	s.ensemble.system.Tier.Renormalize(g.spins, g.weight)
}
