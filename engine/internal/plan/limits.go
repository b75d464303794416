package plan

import (
	"fmt"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sums"
	"weiss/engine/quench"
)

// Limits that depend on defaults. docs/reference.md lists them with the others.
const (
	mostSteps        = 1e8
	mostDelaySteps   = 100_000
	mostChannelSites = 2 << 20   // sites × sets of couplings, each of which takes about 2 kB
	mostSumsBytes    = 256 << 20 // they are copied for each snapshot and each save
	mostFieldBytes   = 256 << 20
	mostTerms        = 1 << 21
	mostMemory       = 4 << 30 // with one worker; more workers are started only while they fit
)

// ChunksAhead is how many results each worker may have waiting for an earlier chunk.
const ChunksAhead = 4

// checkSizes refuses what would be slow or large merely to lay out.
func (d *draft) checkSizes() error {
	if err := checkEstimator(d.Settings); err != nil {
		return err
	}
	if err := d.checkTerms(); err != nil {
		return err
	}
	if most := mostChannelSites / d.Model.Sites; len(d.Channels) > most {
		return &quench.Error{Key: "bond", Problem: fmt.Sprintf(
			"the couplings fall into more than %d sets that differ in their axes or schedule, the limit on %d sites",
			most, d.Model.Sites)}
	}
	for _, channel := range d.Channels {
		if err := channel.Check(d.Settings.Noise); err != nil {
			return refuse(d.Settings, "noise", err.Error())
		}
	}
	return nil
}

// checkTerms limits the products of spins that each sample takes one by one. It asks the first contender, which
// wins on any lattice large enough to come near the limit.
func (d *draft) checkTerms() error {
	operators := model.Operators(d.Columns.Moments)
	terms := d.contenders[0].terms(d.Model, operators)
	if terms <= mostTerms {
		return nil
	}
	return refuse(d.Settings, "observe", fmt.Sprintf(
		"takes %d products of spins in each sample and row; the limit is %d. "+
			"Observe fewer, or single distances such as corr_zz_1%s",
		terms, mostTerms, pairedAdvice(d.Model, operators)))
}

// bytes estimates the memory that each worker takes, and that all share.
func (r *Run) bytes() (worker, shared int64) {
	const (
		bytesPerWave = 20 // for each site and wave of the noise along an axis
		copiesOfSums = 6  // the run's own, and those being read and saved
	)
	worker, shared = r.Set.Memory()
	worker += ChunksAhead * 8 * int64(r.Layout.Width())
	if r.average != nil {
		worker += bytesOf(r.Set.Layout) // of the draw in work
	}
	shared += copiesOfSums * bytesOf(r.Layout)
	for _, side := range r.Settings.Lattice {
		shared += bytesPerWave * int64(len(r.Channels)*side*side)
	}
	for _, channel := range r.Channels {
		shared += channel.TableBytes()
	}
	return worker, shared
}

// Memory estimates the bytes that the run takes with one worker.
func (r *Run) Memory() int64 {
	worker, shared := r.bytes()
	return worker + shared
}

func (r *Run) checkMemory() error {
	s := r.Settings
	firstPart := sums.Layout{Batches: r.Layout.Batches, Parts: r.Layout.Parts[:1]}
	if bytes := bytesOf(firstPart); bytes > mostSumsBytes {
		return refuse(s, "every", fmt.Sprintf(
			"gives %d rows, whose sums in %d batches with estimator = %s need %s; the limit is %s. "+
				"Use fewer rows, observables or batches",
			r.Rows, s.Batches, s.Estimator, megabytes(bytes), megabytes(mostSumsBytes)))
	}
	if bytes := 4 * r.WeissFieldLength(); bytes > mostFieldBytes {
		return refuse(s, "weiss", fmt.Sprintf(
			"needs %s for its %d steps; the limit is %s. Use a larger dt or weiss = resolved",
			megabytes(bytes), r.Cells(), megabytes(mostFieldBytes)))
	}
	if r.Memory() <= mostMemory {
		return nil
	}

	const longDelay = 100 // steps, each of which keeps the spins' means
	culprit := "block"
	if fields[s.Weiss].abilities().takesDelay && *s.Delay > longDelay*s.Dt {
		culprit = "delay"
	} else if s.Tile > 1 && r.Wanted.Block == 0 {
		culprit = "tile"
	}
	size := fmt.Sprintf("%d sites", r.Model.Sites)
	if len(r.Channels) > 1 {
		size += fmt.Sprintf(" with %d sets of couplings", len(r.Channels))
	}
	return refuse(s, culprit, fmt.Sprintf(
		"needs about %s of memory on %s; the limit is %s", megabytes(r.Memory()), size, megabytes(mostMemory)))
}

// FitWorkers lowers a number of large workers until they fit the limit on memory, and says so if it does.
func (r *Run) FitWorkers(wanted int) (workers int, notice string) {
	const smallWorker = 64 << 20 // any machine has this much for each of its cores
	each, shared := r.bytes()
	workers = int(max(1, (mostMemory-shared)/each))
	if each <= smallWorker || workers >= wanted {
		return wanted, ""
	}
	return workers, fmt.Sprintf(
		"Only %d of the %d workers are used: each needs about %s of memory, and the limit is %s. "+
			"A lower block or delay needs less.",
		workers, wanted, megabytes(each), megabytes(mostMemory))
}

func megabytes(bytes int64) string { return fmt.Sprintf("%d MB", (bytes+1<<20-1)>>20) }
