package engine

import (
	"fmt"

	"weiss/engine/internal/estimate"
	"weiss/engine/internal/kernel"
	"weiss/engine/quench"
)

// Limits that depend on defaults. docs/settings.md lists them with the others.
const (
	mostSteps      = 1e8
	mostDelaySteps = 100_000
	mostGraphSites = 1024      // diagonalising takes seconds here, and grows as the cube
	mostSumsBytes  = 256 << 20 // they are copied for each snapshot and each save
	mostFieldBytes = 256 << 20
	mostMemory     = 4 << 30 // with one worker; more workers are started only while they fit
)

// checkSizes refuses what would be slow or large merely to lay out.
func (b *blueprint) checkSizes() error {
	s := b.Settings
	if s.Estimator == quench.EstimatorState {
		if s.SiteCount() > estimate.MostStateSites {
			return b.refuse("estimator", fmt.Sprintf("takes at most %d sites, not %d; use blocks", estimate.MostStateSites, s.SiteCount()))
		}
		if s.Batches < estimate.LeastStateBatches || s.Batches > estimate.MostStateBatches {
			return b.refuse("batches", fmt.Sprintf("must be from %d to %d with estimator = state", estimate.LeastStateBatches, estimate.MostStateBatches))
		}
	}
	for _, channel := range b.system.Channels {
		if s.Noise == quench.NoiseSpectral && channel.GraphSites() > mostGraphSites {
			return b.refuse("noise", fmt.Sprintf("takes at most %d sites joined by [[bond]] tables, not %d; use bond", mostGraphSites, channel.GraphSites()))
		}
	}
	return nil
}

func (b *blueprint) checkMemory() error {
	s, sites, channels := b.Settings, int64(b.system.Model.Sites), int64(len(b.system.Channels))
	batchBytes := 8 * int64(b.design.Width)
	sums := batchBytes * int64(s.Batches)
	if sums > mostSumsBytes {
		return b.refuse("every", fmt.Sprintf("gives %d rows, whose sums in %d batches with estimator = %s need %s; the limit is %s. Use fewer rows, observables or batches",
			b.Rows, s.Batches, s.Estimator, megabytes(sums), megabytes(mostSumsBytes)))
	}
	field := 4 * b.fieldLength()
	if field > mostFieldBytes {
		return b.refuse("weiss", fmt.Sprintf("needs %s for its %d steps; the limit is %s. Use a larger dt or weiss = resolved", megabytes(field), b.Steps, megabytes(mostFieldBytes)))
	}
	// A chunk's groups and their samples, and for each channel its noise, its fields and its tables.
	groups := int64(2 * s.Block / kernel.Lanes)
	ensemble := groups*(b.system.GroupBytes()+6*sites*kernel.VecBytes) + channels*sites*(12*kernel.VecBytes+32*32)
	ensembles := int64(1)
	if b.design.Loschmidt {
		ensembles *= 2
	}
	if s.CheckStep {
		ensembles *= 3 // the halved step doubles the delay's history
	}
	views := int64(len(s.Observe)) * sites * 128
	b.workerBytes = ensembles*(ensemble+views) + chunksAhead*batchBytes
	b.Memory = b.workerBytes + 6*sums + (2+pilotParts)*field
	for _, side := range s.Lattice { // the noise's waves along each axis
		b.Memory += 20 * channels * int64(side*side)
	}
	if b.Memory <= mostMemory {
		return nil
	}
	key := "block"
	if b.system.Delay > 100 && s.Weiss == quench.WeissResolved {
		key = "delay"
	}
	return b.refuse(key, fmt.Sprintf("needs about %s of memory on %d sites with %d sets of couplings; the limit is %s", megabytes(b.Memory), sites, channels, megabytes(mostMemory)))
}

// fieldLength returns the number of values in the averaged Weiss field, if the run uses it.
func (b *blueprint) fieldLength() int64 {
	if b.Settings.Weiss != quench.WeissAveraged {
		return 0
	}
	return int64(b.Steps+1) * int64(len(b.system.WeissAxes()))
}

// fittingWorkers lowers a number of workers until they fit the limit on memory, or 64 MB each.
func (b *blueprint) fittingWorkers(workers int) int {
	if b.workerBytes <= 64<<20 {
		return workers
	}
	return int(min(int64(workers), 1+(mostMemory-b.Memory)/b.workerBytes))
}

func megabytes(bytes int64) string { return fmt.Sprintf("%d MB", (bytes+1<<20-1)>>20) }
