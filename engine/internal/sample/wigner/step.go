package wigner

import (
	"fmt"
	"slices"
	"strings"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
)

// The applied fields, and each channel of couplings, give an exact rotation. A step takes these parts forward and
// backward in turn, twelve times, over the shares of its length in S₆ of Blanes and Moan (J. Comput. Appl. Math. 142,
// 313). Its error is of order Δ⁴. The second six shares are the first in reverse.
var firstShares = []float64{
	0.0792036964311957, 0.1303114101821663, 0.2228614958676077,
	-0.3667132690474257, 0.3246481886897062, 0.1096884778767498,
}

// A flow is one part acting over a stretch of a step, whose ends are shares of its length.
type flow struct {
	channel  int // or appliedFields
	from, to float64
}

const appliedFields = -1

// flowsOf lists those of one step. A channel that follows itself is one flow.
func flowsOf(channels int, hasFields bool) []flow {
	var parts []int
	if hasFields {
		parts = append(parts, appliedFields)
	}
	for channel := range channels {
		parts = append(parts, channel)
	}

	lastShares := slices.Clone(firstShares)
	slices.Reverse(lastShares)
	var flows []flow
	from := 0.0
	for _, share := range slices.Concat(firstShares, lastShares) {
		for _, part := range parts {
			if last := len(flows) - 1; last >= 0 && part != appliedFields && flows[last].channel == part {
				flows[last].to = from + share
			} else {
				flows = append(flows, flow{channel: part, from: from, to: from + share})
			}
		}
		from += share
		slices.Reverse(parts)
	}
	return flows
}

// StagesPerStep counts the rotations of a step, each of which adds its rounding.
func StagesPerStep(setup *method.Setup) int {
	isApplied := func(f flow) bool { return f.channel == appliedFields }
	return 1 + len(slices.DeleteFunc(flowsOf(len(setup.Channels), len(setup.Model.Fields) > 0), isApplied))
}

// A stage is a channel's flow about z, and then a rotation: by the applied fields, and into the basis in which the next
// channel's axis is z. The first stage of a step has only the rotation, and the last leaves the true spins.
type stage struct {
	channel   int
	action    float64 // the integral of the channel's strength
	rotations []kernel.Rotation
}

// A stepper works out the stages of each step.
type stepper struct {
	*method.Setup
	flows     []flow
	classes   []siteClass
	stages    []stage
	isFilled  bool
	integrals map[model.ScheduleKey][]float64 // over each flow of the step
}

// A siteClass is sites that have the same fields, and the same axis in each channel.
type siteClass struct {
	sites  []int
	fields []model.Interaction
}

func newStepper(setup *method.Setup) *stepper {
	s := &stepper{
		Setup:     setup,
		flows:     flowsOf(len(setup.Channels), len(setup.Model.Fields) > 0),
		classes:   classesOf(setup),
		stages:    make([]stage, StagesPerStep(setup)),
		integrals: map[model.ScheduleKey][]float64{},
	}
	for i := range s.stages {
		s.stages[i].rotations = make([]kernel.Rotation, setup.Model.Sites)
	}
	return s
}

func classesOf(setup *method.Setup) []siteClass {
	fields := make([][]model.Interaction, setup.Model.Sites)
	for _, field := range setup.Model.Fields {
		site := field.Factors[0].Site
		fields[site] = append(fields[site], field)
	}

	var classes []siteClass
	places := map[string]int{}
	for site := range fields {
		var key strings.Builder
		for _, field := range fields[site] {
			fmt.Fprintf(&key, "%p %v %v,", field.Key(), field.Weight, field.Factors[0].Axis)
		}
		for _, channel := range setup.Channels {
			key.WriteString(channel.Axes[site].String())
		}
		place, isKnown := places[key.String()]
		if !isKnown {
			place = len(classes)
			places[key.String()] = place
			classes = append(classes, siteClass{fields: fields[site]})
		}
		classes[place].sites = append(classes[place].sites, site)
	}
	return classes
}

// stagesOf returns those of step n, valid until the next call.
func (s *stepper) stagesOf(n int) []stage {
	if s.isFilled && s.Model.IsConstant() {
		return s.stages
	}
	s.isFilled = true
	clear(s.integrals)

	next := 1
	for i, f := range s.flows {
		if f.channel != appliedFields {
			s.stages[next].channel = f.channel
			s.stages[next].action = s.integralsOf(model.Interaction{Strength: s.Channels[f.channel].Strength}, n)[i]
			next++
		}
	}
	for _, class := range s.classes {
		s.setRotations(class, n)
	}
	return s.stages
}

// integralsOf returns that of a term's schedule over each flow of step n.
func (s *stepper) integralsOf(term model.Interaction, n int) []float64 {
	if known := s.integrals[term.Key()]; known != nil {
		return known
	}
	step := s.Grid.Step(n)
	upTo := func(share float64) float64 { return model.Integral(term.Strength, step.Start, share*step.Length) }
	integrals := make([]float64, len(s.flows))
	for i, f := range s.flows {
		integrals[i] = upTo(f.to) - upTo(f.from) // since a flow may go back in time
	}
	s.integrals[term.Key()] = integrals
	return integrals
}

func (s *stepper) setRotations(class siteClass, n int) {
	stages := s.stages
	endStage := func(turn spin.Matrix) {
		rotation := kernel.RotationOf(turn.OnBloch(), 1)
		for _, site := range class.sites {
			stages[0].rotations[site] = rotation
		}
		stages = stages[1:]
	}

	turn := spin.Identity // since the last channel's flow
	for i, f := range s.flows {
		if f.channel != appliedFields {
			basis := spin.Basis(s.Channels[f.channel].Axes[class.sites[0]])
			endStage(basis.Times(turn))
			turn = basis.Adjoint()
			continue
		}
		var angles [3]float64
		for _, field := range class.fields {
			angles[field.Factors[0].Axis] += field.Weight * s.integralsOf(field, n)[i]
		}
		turn = spin.Rotation(angles).Times(turn)
	}
	endStage(turn)
}
