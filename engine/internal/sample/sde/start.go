package sde

import (
	"math/cmplx"
	"math/rand/v2"
	"sort"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
)

// A starter puts trajectories on the branches of the start Σ_b a_b·|b⟩. It draws a branch with probability |a_b|/A,
// where A = Σ|a_b|, and gives it the weight A·a_b/|a_b|. So all weights have the same size.
type starter struct {
	ensemble   *Ensemble
	frames     []spin.Matrix // of the scheme at step 0
	cumulative []float64     // of |a_b|
	single     *group        // ready to copy, when there is one branch

	seeder, bridgeSeeder noise.Seeder
	random               *rand.Rand // draws from seeder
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

	if len(e.system.Start) == 1 {
		s.single = e.newScratchGroup()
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
		for filled := len(s.ensemble.components); filled < len(g.history); filled *= 2 {
			copy(g.history[filled:], g.history[:filled])
		}
	}
}

// sampleBranches spaces a group's draws evenly, so that each branch gets its share of the lanes.
func (s *starter) sampleBranches(g *group) {
	lanes := s.shuffledLanes()
	offset := s.random.Float64()
	total := s.cumulative[len(s.cumulative)-1]

	*g.weight = kernel.Weight{}
	for place, lane := range lanes {
		draw := (float64(place) + offset) / kernel.Lanes * total
		branch := &s.ensemble.system.Start[sort.SearchFloat64s(s.cumulative, draw)]
		g.weight.Mantissa.Set(lane, cmplx.Rect(total, cmplx.Phase(branch.Amplitude)))
		s.setSpins(g, lane, branch)
	}
	s.ensemble.system.Tier.Renormalize(g.spins, g.weight)
}

// shuffledLanes is Fisher and Yates's shuffle from the front. That of math/rand runs from the back, and would
// change the rows of every seed.
func (s *starter) shuffledLanes() (lanes [kernel.Lanes]int) {
	for i := range lanes {
		j := s.random.IntN(i + 1)
		lanes[i] = lanes[j]
		lanes[j] = i
	}
	return lanes
}

// setSpins puts one lane on a branch.
func (s *starter) setSpins(g *group, lane int, branch *model.Branch) {
	for site, spinor := range branch.Spins {
		kept := s.frames[site].Apply(spinor)
		g.spins[site].Down.Set(lane, kept.Down)
		g.spins[site].Up.Set(lane, kept.Up)
	}
	for i, component := range s.ensemble.components {
		g.history[i][lane] = float32(branch.Spins[component.Site].Mean(component.Axis))
	}
}
