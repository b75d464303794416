package sde

import (
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/quench"
)

// means returns where a group's spin means at step n lie, for n from −delay.
func (e *Ensemble) means(g *group, n int) []kernel.Vec {
	if e.delay == 0 {
		return g.history
	}
	return g.history[(n+e.delay+1)%(e.delay+1)*len(e.slots):][:len(e.slots)]
}

// weiss returns the m of step n. It stays valid until the call for step n + 2.
func (e *Ensemble) weiss(g *group, n int) []kernel.Vec {
	if e.system.Weiss == quench.WeissResolved {
		return e.means(g, n-e.delay)
	}
	m := e.fixed[n%2]
	if e.system.Averaged != nil && e.fixedFor[n%2] != n+1 {
		e.fixedFor[n%2] = n + 1
		e.system.Tier.Spread(m, e.system.Averaged[e.grid.Cell(n)*len(m):][:len(m)])
	}
	return m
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
