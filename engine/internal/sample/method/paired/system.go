package paired

import (
	"context"
	"slices"

	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/method/paired/tiles"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/tiling"
	"weiss/engine/quench"
)

// A system is the couplings, parted into those that tiles solve and those that need noise. It is read-only once
// factored.
type system struct {
	tiles *tiles.Layout    // nil for single spins
	noisy []*noise.Channel // for each of the setup's channels; with tiles, their sites are the tiling's places
}

func singleSpins(setup *method.Setup) *system { return &system{noisy: setup.Channels} }

func couplingGraph(setup *method.Setup) *tiling.Graph {
	var sets []tiling.Couplings
	for _, channel := range setup.Channels {
		sets = append(sets, channel)
	}
	return tiling.NewGraph(setup.Model.Geometry, sets)
}

// tiledSystem takes the best tiling whose noise can be factored. It leaves that to [system.factor].
func tiledSystem(setup *method.Setup, graph *tiling.Graph, mostSites int) (*system, error) {
	var firstErr error
	for _, cut := range graph.Tilings(mostSites) {
		if cut.Largest() == 1 {
			break
		}
		noisy, err := between(setup, cut)
		if err == nil {
			return &system{tiles: tiles.NewLayout(cut, setup.Channels), noisy: noisy}, nil
		}
		if firstErr == nil {
			firstErr = &quench.Error{Key: "tile", Value: setup.Settings.Get("tile"), Problem: err.Error()}
		}
	}
	return singleSpins(setup), firstErr
}

func between(setup *method.Setup, cut *tiling.Tiling) (noisy []*noise.Channel, err error) {
	noisy = make([]*noise.Channel, len(setup.Channels))
	for i := 0; i < len(noisy) && err == nil; i++ {
		noisy[i], err = setup.Channels[i].Between(cut, setup.Settings.Noise)
	}
	return noisy, err
}

// newSystem returns that of a setup's settings, factored.
func newSystem(ctx context.Context, setup *method.Setup) (*system, error) {
	if setup.Settings.Tile <= 1 {
		return singleSpins(setup), nil
	}
	s, err := tiledSystem(setup, couplingGraph(setup), setup.Settings.Tile)
	if err != nil {
		return nil, err
	}
	return s, s.factor(ctx, setup.Settings.Noise)
}

// factor does nothing for channels that are factored already, as the setup's own are.
func (s *system) factor(ctx context.Context, kind quench.Noise) error {
	if s.noisy[0].Nu != nil {
		return nil
	}
	return noise.FactorAll(ctx, s.noisy, kind)
}

// nu returns the noise's variance in unit time on the noisiest site, summed over the channels.
func (s *system) nu() (nu float64) {
	for _, channel := range s.noisy {
		nu += slices.Max(channel.Nu)
	}
	return nu
}

func (s *system) isQuickToFactor() bool {
	return !slices.ContainsFunc(s.noisy, (*noise.Channel).IsSlowToFactor)
}
