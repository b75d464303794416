package sde

import (
	"math"

	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/quench"
)

// heun integrates the paper's disentangled equations
//
//	−i dξ⁺/dt = Φ⁺ + Φᶻξ⁺ − Φ⁻ξ⁺²,   −i dξᶻ/dt = Φᶻ − 2Φ⁻ξ⁺ + 2φ·m/√i + m·J m
//
// by Stratonovich–Heun, or by its predictor alone, which is Ito Euler–Maruyama. A spinor holds ξ⁺
// as the ratio of its parts, and the weight holds ξᶻ.
type heun struct {
	*Ensemble
	kernel  kernel.HeunFunc
	drive   kernel.DriveFunc
	isEuler bool
	inputs  []heunInput
	drives  []kernel.Drive
	steps   stepCache[heunStep]
	angles  [][3]float64
	// With no delay, the resolved field at the end of the step comes from a trial step.
	trial *group
}

type heunInput struct {
	*noise.Field
	slots []kernel.Slot
	noise []kernel.Vec
	field [2][]kernel.Vec // J·m at the start and the end of the step
}

type heunStep struct {
	couplings []kernel.Coupling
	fields    []kernel.Field
}

func newHeun(e *Ensemble) *heun {
	sites, axes := e.system.Model.Sites, e.system.coupledAxes()
	h := &heun{Ensemble: e, kernel: e.system.Tier.Heun, drives: kernel.Aligned[kernel.Drive](axes * sites), angles: make([][3]float64, sites)}
	if axes == 1 {
		h.kernel = e.system.Tier.HeunAlongZ
	}
	h.isEuler = e.system.Scheme == quench.SchemeEuler
	if !h.isEuler && e.system.Weiss == quench.WeissResolved && e.delay == 0 {
		h.trial = &group{spins: kernel.Aligned[kernel.Spinor](sites), weight: new(kernel.Weight), history: kernel.Aligned[kernel.Vec](axes * sites)}
	}
	h.drive = e.system.Tier.Drive
	if axes == 1 && len(e.system.Channels) == 1 && h.trial == nil {
		h.drive = e.system.Tier.DriveInOrder
	}
	driven := make([]int32, axes*sites)
	for _, channel := range e.system.Channels {
		slotOf := func(site int) int { return axes*(site+1) - 3 + int(channel.Axes[site]) }
		in := heunInput{Field: channel.NewField(e.system.Tier, slotOf), field: [2][]kernel.Vec{kernel.Aligned[kernel.Vec](sites), kernel.Aligned[kernel.Vec](sites)}}
		for site, nu := range channel.Nu {
			slot := slotOf(site)
			offset := int32(slot * kernel.VecBytes)
			in.slots = append(in.slots, kernel.Slot{Mean: offset, Drive: 3 * offset, Keep: driven[slot], Nu: float32(nu)})
			driven[slot] = -1
		}
		h.inputs = append(h.inputs, in)
	}
	h.steps = newStepCache(e.period, h.prepare)
	return h
}

func (h *heun) step(g *group, n int, newGroup bool) {
	step := h.steps.at(h.representative(n))
	start := h.weiss(g, n)
	for c := range h.inputs {
		in := &h.inputs[c]
		in.noise = h.draw(g, c, n)
		if newGroup || h.trial != nil || h.isEuler {
			in.Sum(in.field[0], start)
		} else { // this step starts with the field that the last ended with
			in.field[0], in.field[1] = in.field[1], in.field[0]
		}
	}
	if h.isEuler {
		h.move(g, step, start, start, 0, h.means(g, n+1), &kernel.EulerBlend)
		return
	}
	end := h.weiss(g, n+1)
	if h.trial != nil {
		end = h.trial.history
		copy(h.trial.spins, g.spins)
		h.move(h.trial, step, start, start, 0, end, &kernel.EulerBlend)
	}
	for c := range h.inputs {
		h.inputs[c].Sum(h.inputs[c].field[1], end)
	}
	h.move(g, step, start, end, 1, h.means(g, n+1), &kernel.HeunBlend)
}

func (h *heun) move(g *group, step *heunStep, start, end []kernel.Vec, endField int, next []kernel.Vec, blend *kernel.Blend) {
	for c := range h.inputs {
		in := &h.inputs[c]
		h.drive(h.drives, g.weight, in.noise, start, end, in.field[0], in.field[endField], in.slots, &step.couplings[c])
	}
	h.kernel(g.spins, g.weight, h.drives, next, step.fields, blend)
}

func (h *heun) frames(into []spin.Matrix, _ int) {
	for site := range into {
		into[site] = spin.Identity
	}
}

func (h *heun) prepare(step *heunStep, n int) {
	at := h.grid.Step(n)
	step.couplings, step.fields = step.couplings[:0], step.fields[:0]
	for i := range h.system.Channels {
		c := coupling(h.system.action(i, at), 1, 1)
		if h.trial != nil { // the Stratonovich form's extra term, ν(¼ − n²)/2
			c.Extra = float32(math.Abs(float64(c.Field)) / 2)
		}
		c.Field *= h.inputs[i].Scale
		step.couplings = append(step.couplings, c)
	}
	h.system.Model.FieldAngles(h.angles, at.Start, h.system.signed(at.Length))
	for _, angles := range h.angles {
		step.fields = append(step.fields, kernel.Field{float32(angles[0]), float32(angles[1]), float32(angles[2])})
	}
}
