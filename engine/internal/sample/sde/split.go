package sde

import (
	"math"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/splitting"
)

// split puts the channels between two half rotations by the field. For any m that is fixed before the noise w is
// drawn, each channel is the exact
//
//	exp(iΔ/2·S J S) = E_w exp(√(iΔ)(O w)·(S − m) + iΔ(J m)·S − iΔ/2·m J m).
type split struct {
	*Ensemble
	sequence *splitting.Sequence
	fields   []*noise.Field // by channel
	steps    stepCache[splitStep]

	jm       []kernel.Vec  // scratch for J·m
	matrices []spin.Matrix // scratch for FillStages
}

type splitStep struct{ stages []Stage }

// splitComponents gives the Weiss field a component for each site in each channel, channel by channel.
func splitComponents(s *System) []spin.Factor {
	var components []spin.Factor
	for _, channel := range s.Channels {
		for site, axis := range channel.Axes {
			components = append(components, spin.Factor{Site: site, Axis: axis})
		}
	}
	return components
}

func newSplit(e *Ensemble) *split {
	system := &e.system
	s := &split{
		Ensemble: e,
		sequence: splitting.New(system.Model, system.Channels, system.Grid, system.Steps, system.Backward),
		jm:       kernel.Aligned[kernel.Vec](system.Model.Sites),
		matrices: make([]spin.Matrix, system.Model.Sites),
	}
	for _, channel := range system.Channels {
		s.fields = append(s.fields, channel.NewField(system.Tier, func(site int) int { return site }))
	}
	s.steps = newStepCache(e.period, s.prepare)
	return s
}

func (s *split) step(g *group, n int, _ bool) {
	tier := s.system.Tier
	sites := len(g.spins)
	stages := s.steps.at(s.representative(n)).stages
	weiss := s.weiss(g, n)

	for i := range stages {
		stage := &stages[i]
		field := s.fields[stage.Channel]
		m := weiss[stage.Channel*sites:]

		// The kick turns the noise into its factors, in place.
		factors := s.draw(g, stage.Channel, n)
		tier.Kick[field.Degree](factors, g.weight, m, field.ForKick(s.jm, m), field.Neighbours, &stage.Coupling)

		// The rotation finds ⟨S⟩ for the next kick. The next step begins with the channel that ends this one.
		next := s.means(g, n+1)[stage.Channel*sites:]
		if i+1 < len(stages) {
			next = s.means(g, n)[stages[i+1].Channel*sites:]
		}
		rotate := tier.RotateSpins
		if stage.AboutX {
			rotate = tier.RotateSpinsAboutX
		}
		rotate(g.spins, factors, next, stage.Rotations)
	}
}

func (s *split) frames(into []spin.Matrix, n int) { s.sequence.Frames(into, n) }

// prepare gives the kicks in the units of kernel.Weight.Pending.
func (s *split) prepare(step *splitStep, n int) {
	step.stages = FillStages(step.stages, s.sequence, n, s.fields, s.matrices, math.Ln2, math.Pi)
}
