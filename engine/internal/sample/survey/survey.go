// Package survey describes single trajectories rather than the quantum state: the distributions of their
// γ = ln|W| and of their spins nᶻ, which show why a run breaks down.
//
// [Take] evolves trajectories through a method's [Surveyor], and returns their statistics at each row.
// A [Tracer] gives the course of one trajectory.
package survey

import (
	"context"

	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/workers/parallel"
)

// A Tracer is a method that can follow the first trajectory of its seed. It returns nil if proceed says no.
type Tracer interface {
	Trace(proceed func() bool) *Trajectory
}

// Trajectory has the fields of engine.Trajectory, where they are documented.
type Trajectory struct{ Times, LogNorm, LogFormula, XiPlus, XiZ []float64 }

// A Surveyor is a method whose trajectories can be looked at, one group at a time.
type Surveyor interface {
	// NewGroupEvolver returns a function for one goroutine, which takes a group through all rows.
	NewGroupEvolver() func(key noise.Key, look func(row int, g *Group), proceed func() bool) bool
}

// Group is one vector of trajectories at one row.
type Group struct {
	LogW  kernel.Vec
	Spins []kernel.Vec // nᶻ of each site
	Weiss float64      // the mᶻ in use, summed over sites and lanes
}

// Ensemble has the fields of engine.Ensemble, where they are documented.
type Ensemble struct {
	Times, LogW, LogWMean, LogWVar []float64
	SpinDensity                    [][]float64
	MeanSpin, MeanWeiss            []float64
}

const (
	// The γ of every trajectory is kept, so this bounds the memory.
	mostSurveyed = 1_000_000
	// It is odd, so that nᶻ = 0 is the middle of a bin.
	spinBins = 41
	// The groups are dealt to this many parts whatever the workers, so that the sums do not depend on those.
	partCount = 4
)

// Take evolves the settings' samples, at most 10⁶, and describes them.
func Take(ctx context.Context, setup *method.Setup, surveyor Surveyor) (*Ensemble, error) {
	groups := int(min(setup.Settings.Samples, mostSurveyed)+kernel.Lanes-1) / kernel.Lanes
	e := &Ensemble{Times: setup.Times(), LogW: make([]float64, groups*kernel.Lanes)}
	proceed := func() bool { return ctx.Err() == nil }

	var parts [partCount][]rowSums
	err := parallel.Tasks(ctx, partCount, func(part int) error {
		parts[part] = make([]rowSums, setup.Rows)
		evolve := surveyor.NewGroupEvolver()
		for group := part; group < groups; group += partCount {
			look := func(row int, g *Group) {
				parts[part][row].add(g)
				for lane, gamma := range &g.LogW { // the last row's stay
					e.LogW[group*kernel.Lanes+lane] = float64(gamma)
				}
			}
			key := noise.Key{Seed: setup.Settings.Seed, Chunk: int64(group)}
			if !evolve(key, look, proceed) {
				return ctx.Err()
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}

	for row := range setup.Rows {
		e.addRow(&parts, row, setup.Model.Sites)
	}
	return e, nil
}

// addRow appends one row's statistics. Over 𝒩 trajectories, var(γ) = (Σγ² − mean(γ)·Σγ)/(𝒩 − 1).
func (e *Ensemble) addRow(parts *[partCount][]rowSums, row, sites int) {
	trajectories := float64(len(e.LogW))
	spins := trajectories * float64(sites)

	var total rowSums
	density := make([]float64, spinBins)
	for _, part := range parts {
		r := &part[row]
		total.logW += r.logW
		total.logWSquared += r.logWSquared
		total.spin += r.spin
		total.weiss += r.weiss
		for bin, count := range r.bins {
			density[bin] += count * spinBins / spins
		}
	}

	mean := total.logW / trajectories
	variance := max(0, total.logWSquared-mean*total.logW) / (trajectories - 1)
	e.LogWMean = append(e.LogWMean, mean)
	e.LogWVar = append(e.LogWVar, variance)
	e.SpinDensity = append(e.SpinDensity, density)
	e.MeanSpin = append(e.MeanSpin, total.spin/spins)
	e.MeanWeiss = append(e.MeanWeiss, total.weiss/spins)
}

// rowSums is sums over the trajectories at one row. gonum's stat would need all their values at once.
type rowSums struct {
	logW, logWSquared float64
	spin, weiss       float64
	bins              [spinBins]float64 // counts of nᶻ, on [−½, ½]
}

func (r *rowSums) add(g *Group) {
	for _, gamma := range &g.LogW {
		r.logW += float64(gamma)
		r.logWSquared += float64(gamma) * float64(gamma)
	}
	r.weiss += g.Weiss
	for site := range g.Spins {
		for _, spin := range &g.Spins[site] {
			r.spin += float64(spin)
			if kernel.IsFinite(spin) {
				bin := max(0, min(spinBins-1, (spin+0.5)*spinBins))
				r.bins[int(bin)]++
			}
		}
	}
}
