package sde

import (
	"math"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/splitting"
)

// split puts the channels between two half rotations by the field. Each channel is the exact
//
//	exp(iΔ/2·S J S) = E_w exp(√(iΔ)(O w)·(S − m) + iΔ(J m)·S − iΔ/2·m J m).
type split struct {
	*Ensemble
	sequence *splitting.Sequence
	inputs   []*noise.Field
	field    []kernel.Vec
	steps    stepCache[splitStep]
	matrices []spin.Matrix
}

type splitStep struct{ stages []Stage }

func newSplit(e *Ensemble) *split {
	sites := e.system.Model.Sites
	s := &split{
		Ensemble: e, sequence: splitting.New(e.system.Model, e.system.Channels, e.system.Grid, e.system.Steps, e.system.Backward),
		field: kernel.Aligned[kernel.Vec](sites), matrices: make([]spin.Matrix, sites),
	}
	for _, channel := range e.system.Channels {
		s.inputs = append(s.inputs, channel.NewField(e.system.Tier, func(site int) int { return site }))
	}
	s.steps = newStepCache(e.period, s.prepare)
	return s
}

func (s *split) step(g *group, n int, _ bool) {
	stages, sites := s.steps.at(s.representative(n)).stages, len(g.spins)
	weiss := s.weiss(g, n)
	for i := range stages {
		stage := &stages[i]
		next := s.means(g, n+1)[stage.Channel*sites:]
		if i+1 < len(stages) {
			next = s.means(g, n)[stages[i+1].Channel*sites:]
		}
		in, m := s.inputs[stage.Channel], weiss[stage.Channel*sites:]
		drawn := s.draw(g, stage.Channel, n)
		s.system.Tier.Kick[in.Degree](drawn, g.weight, m, in.ForKick(s.field, m), in.Neighbours, &stage.Coupling)
		rotate := s.system.Tier.RotateSpins
		if stage.AboutX {
			rotate = s.system.Tier.RotateSpinsAboutX
		}
		rotate(g.spins, drawn, next, stage.Rotations)
	}
}

func (s *split) frames(into []spin.Matrix, n int) { s.sequence.Frames(into, n) }

func (s *split) prepare(step *splitStep, n int) {
	step.stages = FillStages(step.stages, s.sequence, n, s.inputs, s.matrices, math.Ln2, math.Pi)
}
