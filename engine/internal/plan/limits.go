package plan

import (
	"fmt"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/method/independent"
	"weiss/engine/internal/sample/method/paired"
	"weiss/engine/internal/sums"
	"weiss/engine/quench"
)

// Limits that depend on defaults. docs/settings.md lists them with the others.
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
	s := d.Settings
	if s.Estimator == quench.EstimatorState {
		if s.SiteCount() > independent.MostStateSites {
			return refuse(s, "estimator", fmt.Sprintf("takes at most %d sites, not %d; use blocks", independent.MostStateSites, s.SiteCount()))
		}
		if s.Batches < independent.LeastStateBatches || s.Batches > independent.MostStateBatches {
			return refuse(s, "batches", fmt.Sprintf("must be from %d to %d with estimator = state", independent.LeastStateBatches, independent.MostStateBatches))
		}
	}
	if err := d.checkTerms(); err != nil {
		return err
	}
	if most := mostChannelSites / d.Model.Sites; len(d.Channels) > most {
		return &quench.Error{Key: "bond", Problem: fmt.Sprintf("the couplings fall into more than %d sets that differ in their axes or schedule, the limit on %d sites", most, d.Model.Sites)}
	}
	for _, channel := range d.Channels {
		if err := channel.Check(s.Noise); err != nil {
			return refuse(s, "noise", err.Error())
		}
	}
	return nil
}

// checkTerms limits the products of spins that each sample takes one by one. A field that is left
// open is the paired one on any lattice large enough to come near the limit.
func (d *draft) checkTerms() error {
	s, operators, terms := d.Settings, model.Operators(d.Columns.Moments), 0
	for _, name := range operators {
		terms += d.Model.TermCount(name)
	}
	cure := "Observe fewer, or single distances such as corr_zz_1"
	if ifPaired := paired.ListedTerms(d.Model, operators); s.Weiss == quench.WeissPaired || d.open {
		terms = ifPaired
	} else if ifPaired <= mostTerms {
		cure += "; weiss = paired, which needs a product start, has no such cost"
	}
	if terms > mostTerms {
		return refuse(s, "observe", fmt.Sprintf("takes %d products of spins in each sample and row; the limit is %d. %s", terms, mostTerms, cure))
	}
	return nil
}

// bytes estimates the memory that each worker takes, and that all share.
func (r *Run) bytes() (worker, shared int64) {
	worker, shared = r.Set.Memory()
	for _, side := range r.Settings.Lattice { // the noise's waves along each axis
		shared += 20 * int64(len(r.Channels)*side*side)
	}
	for _, channel := range r.Channels {
		shared += channel.TableBytes()
	}
	return worker + ChunksAhead*8*int64(r.Layout.Width()), shared + 6*bytesOf(r.Layout)
}

// Memory estimates the bytes that the run takes with one worker.
func (r *Run) Memory() int64 {
	worker, shared := r.bytes()
	return worker + shared
}

func (r *Run) checkMemory() error {
	s := r.Settings
	if bytes := bytesOf(sums.Layout{Batches: r.Layout.Batches, Parts: r.Layout.Parts[:1]}); bytes > mostSumsBytes {
		return refuse(s, "every", fmt.Sprintf("gives %d rows, whose sums in %d batches with estimator = %s need %s; the limit is %s. Use fewer rows, observables or batches",
			r.Rows, s.Batches, s.Estimator, megabytes(bytes), megabytes(mostSumsBytes)))
	}
	if bytes := 4 * r.WeissFieldLength(); bytes > mostFieldBytes {
		return refuse(s, "weiss", fmt.Sprintf("needs %s for its %d steps; the limit is %s. Use a larger dt or weiss = resolved", megabytes(bytes), r.Cells(), megabytes(mostFieldBytes)))
	}
	if r.Memory() <= mostMemory {
		return nil
	}
	key := "block"
	if *s.Delay > 100*s.Dt && s.Weiss == quench.WeissResolved {
		key = "delay"
	}
	return refuse(s, key, fmt.Sprintf("needs about %s of memory on %d sites with %d sets of couplings; the limit is %s",
		megabytes(r.Memory()), r.Model.Sites, len(r.Channels), megabytes(mostMemory)))
}

// FitWorkers lowers a number of workers until they fit the limit on memory, or 64 MB each, and
// says so if it does.
func (r *Run) FitWorkers(wanted int) (workers int, notice string) {
	each, shared := r.bytes()
	workers = int(max(1, (mostMemory-shared)/each))
	if each <= 64<<20 || workers >= wanted {
		return wanted, ""
	}
	return workers, fmt.Sprintf("Only %d of the %d workers are used: each needs about %s of memory, and the limit is %s. A lower block or delay needs less.",
		workers, wanted, megabytes(each), megabytes(mostMemory))
}

func megabytes(bytes int64) string { return fmt.Sprintf("%d MB", (bytes+1<<20-1)>>20) }
