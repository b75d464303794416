package plan

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/plan/step"
	"weiss/engine/internal/sample/average"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/trust"
	"weiss/engine/internal/workers/parallel"
	"weiss/engine/quench"
)

// An average over the disorder is planned as one of its draws, whose defaults then hold for all. Its own sums are those
// of package average, and each of its chunks is a whole draw.

func typicalDraw(s quench.Settings) (quench.Settings, error) {
	if !s.IsAverage() {
		return s, nil
	}
	return step.HardestDraw(s)
}

// becomeAverage turns the run of the typical draw into the average that is wanted.
func (r *Run) becomeAverage() {
	r.Settings.Realization, r.Settings.Realizations = r.Wanted.Realization, r.Wanted.Realizations
	r.average = average.New(r.Setup)
	r.Layout = sums.Layout{
		Batches:        max(trust.AmpleBatches, r.Settings.Batches),
		Parts:          []sums.Part{r.average.Part()},
		Chosen:         r.Layout.Chosen,
		ErrorsHoldBias: true,
	}
}

func reopenAverage(s quench.Settings, saved sums.Layout) (*Run, error) {
	r, err := compileNew(s.Clone(), nil, 0)
	if err != nil {
		return nil, err
	}
	if len(saved.Parts) != 1 || !saved.Parts[0].DiffersOnlyInSteps(r.Layout.Parts[0]) {
		return nil, errors.New("the run's sums are not those of the average that its settings ask for")
	}
	r.Layout = saved
	return r, nil
}

// A ChunkSampler sets the sums of a chunk, for one goroutine. It asks proceed every few milliseconds, and gives up with
// context.Canceled if that says no.
type ChunkSampler func(chunk int64, into []float64, proceed func() bool) error

// NewChunkSampler needs a prepared run.
func (r *Run) NewChunkSampler(ctx context.Context) ChunkSampler {
	if r.average != nil {
		return func(draw int64, into []float64, proceed func() bool) error {
			if err := r.sampleDraw(parallel.WithWorkers(ctx, 1), draw, into, proceed); err != nil {
				return fmt.Errorf("in realization %d: %w", draw, err)
			}
			return nil
		}
	}
	sampler := r.Set.NewChunkSampler()
	return func(chunk int64, into []float64, proceed func() bool) error {
		if !sampler.Sample(chunk, into, proceed) {
			return context.Canceled
		}
		return nil
	}
}

// Prepare does the slow work that samplers need. Each draw of an average does its own.
func (r *Run) Prepare(ctx context.Context, control method.Control) error {
	if r.average != nil {
		return nil
	}
	return r.Set.Prepare(ctx, control)
}

// Read reduces the run's sums.
func (r *Run) Read(ctx context.Context, all []float64) (method.Readings, error) {
	if r.average != nil {
		return r.average.Read(r.Layout.Filled(all, 0)), nil
	}
	return r.Set.Read(ctx, all)
}

// WeissFieldLength is that of the averaged Weiss field which the run saves. An average saves none.
func (r *Run) WeissFieldLength() int64 {
	if r.average != nil {
		return 0
	}
	return r.weissFieldLength()
}

func (r *Run) sampleDraw(ctx context.Context, number int64, into []float64, proceed func() bool) error {
	// A run checks its step on its first eight chunks, which would triple the cost of a short draw.
	const firstChunks, checkedChunks = 8, 2
	isChecked := r.Settings.CheckStep || number%2 == 0

	draw, err := r.compileDraw(number, isChecked)
	if err == nil {
		err = draw.Prepare(ctx, method.Control{Proceed: proceed, Progress: func(float64) {}})
	}
	if err != nil {
		return err
	}

	chunks := sums.Chunks{Block: r.Settings.Block}
	width := draw.Layout.Width()
	all := make([]float64, draw.Layout.Batches*width)
	sampled := make([]float64, width)
	sampler := draw.Set.NewChunkSampler()
	samples := sums.ChunksOf(r.Settings).Draw
	for chunk := range chunks.Count(samples) {
		sampler.SkipsCheck = !r.Settings.CheckStep && chunk >= checkedChunks && chunk < firstChunks
		if !sampler.Sample(chunk, sampled, proceed) {
			return context.Canceled
		}
		floats.Add(all[sums.Batch(1, chunk, draw.Layout.Batches)*width:][:width], sampled)
	}

	readings, err := draw.Read(ctx, all)
	if err != nil {
		return err
	}
	clear(into)
	into[0] = float64(samples)
	r.average.Add(into, readings, draw.Columns)
	return nil
}

// compileDraw gives each draw noise of its own.
func (r *Run) compileDraw(number int64, isChecked bool) (*Run, error) {
	s := r.Settings.Draw(number)
	s.Seed = rand.NewPCG(s.Seed, uint64(number)).Uint64()
	d, err := newDraft(s, nil, 0)
	if err != nil {
		return nil, err
	}
	layout := d.newLayout()
	if !isChecked {
		layout.Parts = slices.DeleteFunc(layout.Parts, func(p sums.Part) bool { return p.Steps != sums.Own })
	}
	return d.compile(layout)
}
