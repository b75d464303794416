package sde

import (
	"math"
	"slices"

	"weiss/engine/internal/model"
	"weiss/engine/internal/model/spin"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/quench"
)

// heun integrates the paper's disentangled equations, with Φ = φ/√i + h + J·m,
//
//	−i dξ⁺/dt = Φ⁺ + Φᶻξ⁺ − Φ⁻ξ⁺²,   −i dξᶻ/dt = Φᶻ − 2Φ⁻ξ⁺ + 2φ·m/√i + m·J m
//
// by Stratonovich–Heun, or by its predictor alone, which is Ito Euler–Maruyama. With f for the change over a step,
// the same noise throughout, and the Weiss field m₀ at the start of the step and m₁ at its end:
//
//	Euler:  ξ ← ξ + f(ξ, m₀)
//	Heun:   ξ ← ξ + ½·f(ξ, m₀) + ½·f(ξ + f(ξ, m₀), m₁)
//
// A spinor holds ξ⁺ as the ratio of its parts, and the weight holds ξᶻ.
type heun struct {
	*Ensemble
	isEuler  bool
	drive    kernel.DriveFunc
	stepXi   kernel.HeunFunc
	channels []heunChannel
	steps    stepCache[heunStep]
	// With no delay, the resolved field m₁ comes from a trial step of this group. Otherwise it is nil.
	trial *group

	drives []kernel.Drive // scratch for iΔΦ, by component of the Weiss field
	angles [][3]float64   // scratch for prepare
}

// The two ends of a step.
const atStart, atEnd = 0, 1

// A heunChannel is one channel's part of Φ in the present step.
type heunChannel struct {
	field *noise.Field
	slots []kernel.Slot
	noise []kernel.Vec
	jm    [2][]kernel.Vec // J·m at each end
}

type heunStep struct {
	couplings []kernel.Coupling // by channel
	applied   []kernel.Field    // by site
}

func (h *heun) step(g *group, n int, newGroup bool) {
	tables := h.steps.at(h.representative(n))
	next := h.means(g, n+1)

	m0 := h.weiss(g, n)
	isLastEnd := !newGroup && !h.isEuler && h.trial == nil // the last call's m₁ is this m₀
	for i := range h.channels {
		c := &h.channels[i]
		c.noise = h.draw(g, i, n)
		if isLastEnd {
			c.jm[atStart], c.jm[atEnd] = c.jm[atEnd], c.jm[atStart]
		} else {
			c.field.Sum(c.jm[atStart], m0)
		}
	}
	if h.isEuler {
		h.euler(g, tables, m0, next)
		return
	}

	m1 := h.weiss(g, n+1)
	if h.trial != nil {
		m1 = h.trial.history
		copy(h.trial.spins, g.spins)
		h.euler(h.trial, tables, m0, m1)
	}
	for i := range h.channels {
		c := &h.channels[i]
		c.field.Sum(c.jm[atEnd], m1)
		h.drive(h.drives, g.weight, c.noise, m0, m1, c.jm[atStart], c.jm[atEnd], c.slots, &tables.couplings[i])
	}
	h.stepXi(g.spins, g.weight, h.drives, next, tables.applied, &kernel.HeunBlend)
}

// euler takes a step with the Weiss field m at both ends, and sets next to ⟨S⟩.
func (h *heun) euler(g *group, tables *heunStep, m, next []kernel.Vec) {
	for i := range h.channels {
		c := &h.channels[i]
		h.drive(h.drives, g.weight, c.noise, m, m, c.jm[atStart], c.jm[atStart], c.slots, &tables.couplings[i])
	}
	h.stepXi(g.spins, g.weight, h.drives, next, tables.applied, &kernel.EulerBlend)
}

func (h *heun) frames(into []spin.Matrix, _ int) {
	for site := range into {
		into[site] = spin.Identity
	}
}

func (h *heun) prepare(tables *heunStep, n int) {
	step := h.grid.Step(n)
	length := h.system.signed(step.Length)

	tables.couplings = tables.couplings[:0]
	for i, channel := range h.system.Channels {
		c := coupling(model.Integral(channel.Strength, step.Start, length), 1, 1)
		if h.trial != nil { // m follows the noise, so the Stratonovich form has the extra term ν(¼ − n²)/2
			c.Extra = float32(math.Abs(float64(c.Field)) / 2)
		}
		c.Field *= h.channels[i].field.Scale
		tables.couplings = append(tables.couplings, c)
	}

	tables.applied = tables.applied[:0]
	h.system.Model.FieldAngles(h.angles, step.Start, length)
	for _, a := range h.angles {
		tables.applied = append(tables.applied, kernel.Field{float32(a[0]), float32(a[1]), float32(a[2])})
	}
}

func newHeun(e *Ensemble) *heun {
	system := &e.system
	h := &heun{
		Ensemble: e,
		isEuler:  system.Scheme == quench.SchemeEuler,
		drive:    system.Tier.Drive,
		stepXi:   system.Tier.Heun,
		channels: newHeunChannels(system),
		drives:   kernel.Aligned[kernel.Drive](len(e.components)),
		angles:   make([][3]float64, system.Model.Sites),
	}
	h.steps = newStepCache(e.period, h.prepare)
	if !h.isEuler && system.Weiss == quench.WeissResolved && e.delay == 0 {
		h.trial = e.newScratchGroup()
	}

	if len(coupledAxes(system)) == 1 {
		h.stepXi = system.Tier.HeunAlongZ
		if len(system.Channels) == 1 && h.trial == nil {
			h.drive = system.Tier.DriveInOrder
		}
	}
	return h
}

func newHeunChannels(s *System) []heunChannel {
	const allOnes = -1
	sites := s.Model.Sites
	axes := coupledAxes(s)
	keep := make([]int32, len(axes)*sites) // whether an earlier channel has set a component's drive

	var channels []heunChannel
	for _, channel := range s.Channels {
		componentOf := func(site int) int { return len(axes)*site + int(channel.Axes[site]-axes[0]) }
		c := heunChannel{
			field: channel.NewField(s.Tier, componentOf),
			jm:    [2][]kernel.Vec{kernel.Aligned[kernel.Vec](sites), kernel.Aligned[kernel.Vec](sites)},
		}
		for site, nu := range channel.Nu {
			component := componentOf(site)
			c.slots = append(c.slots, kernel.Slot{
				Mean:  kernel.Offset(component),
				Drive: kernel.Offset(kernel.DriveVecs * component),
				Keep:  keep[component],
				Nu:    float32(nu),
			})
			keep[component] = allOnes
		}
		channels = append(channels, c)
	}
	return channels
}

// heunComponents gives the Weiss field a component along each coupled axis, site by site.
func heunComponents(s *System) []spin.Factor {
	axes := coupledAxes(s)
	var components []spin.Factor
	for site := range s.Model.Sites {
		for _, axis := range axes {
			components = append(components, spin.Factor{Site: site, Axis: axis})
		}
	}
	return components
}

// coupledAxes returns z if all couplings are zz, and otherwise all three.
func coupledAxes(s *System) []spin.Axis {
	for _, channel := range s.Channels {
		if slices.ContainsFunc(channel.Axes, func(axis spin.Axis) bool { return axis != spin.Z }) {
			return []spin.Axis{spin.X, spin.Y, spin.Z}
		}
	}
	return []spin.Axis{spin.Z}
}
