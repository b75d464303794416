package sde

import (
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/quench"
)

// A sharedField is a Weiss field that is the same in all trajectories: the averaged one, or zero.
type sharedField struct {
	m    []kernel.Vec
	step int
}

// weiss returns the m of step n. It stays valid until the call for step n + 2.
//
//	resolved:  m(t) = ⟨S⟩(t − δ), in each trajectory
//	averaged:  m(t) is System.Averaged in the cell of t
//	none:      m = 0
func (e *Ensemble) weiss(g *group, n int) []kernel.Vec {
	if e.system.Weiss == quench.WeissResolved {
		return e.means(g, n-e.delay)
	}
	shared := &e.shared[n%2]
	if e.system.Averaged != nil && shared.step != n {
		width := len(shared.m)
		e.system.Tier.Spread(shared.m, e.system.Averaged[e.grid.Cell(n)*width:][:width])
		shared.step = n
	}
	return shared.m
}

// means returns where a group's ⟨S⟩ at step n lies, for n from −delay.
func (e *Ensemble) means(g *group, n int) []kernel.Vec {
	if e.delay == 0 {
		return g.history
	}
	kept := e.delay + 1
	width := len(e.components)
	return g.history[(n+kept)%kept*width:][:width]
}

// AddMeans adds to sums, one for each of WeissAxes, the present spin means of all trajectories.
// It leaves out those that are not finite: they only steer other trajectories.
func (e *Ensemble) AddMeans(sums []float32) {
	for i := range e.groups {
		addLanes(sums, e.means(&e.groups[i], e.now))
	}
}

// AddWeiss is AddMeans for the Weiss field in use.
func (e *Ensemble) AddWeiss(sums []float32) {
	for i := range e.groups {
		addLanes(sums, e.weiss(&e.groups[i], e.now))
	}
}

func addLanes(sums []float32, vectors []kernel.Vec) {
	for i := range vectors {
		if sum := vectors[i].Sum(); kernel.IsFinite(sum) {
			sums[i] += sum
		}
	}
}
