package dtwa

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/wigner"
	"weiss/engine/internal/sums/estimate"
	"weiss/engine/internal/sums/rounding"
	"weiss/engine/internal/trust"
	"weiss/engine/internal/workers/parallel"
)

const batches = trust.AmpleBatches

// A tally is the sums of the first chunks of a problem. Each chunk goes to the next batch in turn.
type tally struct {
	*problem
	key         noise.Key
	startValues func() []estimate.Estimate

	chunksDone int64
	samples    int64
	counts     []float64   // of the batches that hold samples
	sums       [][]float64 // likewise
}

func (p *problem) newTally() *tally {
	return &tally{problem: p, key: noise.Key{Seed: p.Settings.Seed}, startValues: p.StartValues(p.Columns.Moments)}
}

// fill samples until there are so many trajectories, and calls advanced now and then. It adds the chunks in their
// order, so the sums do not depend on the workers, and those of a stopped tally are the first of the whole.
func (t *tally) fill(ctx context.Context, samples int64, advanced func()) error {
	const chunksPerWorker = 2 // in each wave
	idle := make(chan *wigner.Sampler, parallel.Workers(ctx))
	proceed := func() bool { return ctx.Err() == nil }

	for wanted := chunks.Count(samples); t.chunksDone < wanted; {
		wave := make([][]float64, min(wanted-t.chunksDone, int64(chunksPerWorker*parallel.Workers(ctx))))
		err := parallel.Tasks(ctx, len(wave), func(i int) error {
			key := t.key
			key.Chunk = t.chunksDone + int64(i)
			sampler := t.samplerFrom(idle)
			sums := make([]float64, t.width())
			if !sampler.Sample(key, int(chunks.Size(key.Chunk))/wigner.GroupSize, sums, proceed) {
				return ctx.Err()
			}
			idle <- sampler
			wave[i] = sums
			return nil
		})
		for i := 0; i < len(wave) && wave[i] != nil; i++ {
			t.add(wave[i])
		}
		if err != nil {
			return err
		}
		advanced()
	}
	return nil
}

func (t *tally) samplerFrom(idle <-chan *wigner.Sampler) *wigner.Sampler {
	select {
	case sampler := <-idle:
		return sampler
	default:
		return wigner.NewSampler(t.Setup, t.plan)
	}
}

func (t *tally) add(chunk []float64) {
	size := chunks.Size(t.chunksDone)
	if batch := t.chunksDone % batches; t.chunksDone >= batches {
		floats.Add(t.sums[batch], chunk)
		t.counts[batch] += float64(size)
	} else {
		t.sums = append(t.sums, chunk)
		t.counts = append(t.counts, float64(size))
	}
	t.chunksDone++
	t.samples += size
}

// columns returns the estimates so far. The first row is known exactly.
func (t *tally) columns() []method.Series {
	moments := make([]method.Series, len(t.Columns.Moments))
	ofBatches := make([]float64, len(t.sums))
	for i, name := range t.Columns.Moments {
		values := []estimate.Estimate{t.startValues()[i]}
		for row := 1; row < t.Rows; row++ {
			for b, sums := range t.sums {
				ofBatches[b] = sums[row*len(moments)+i]
			}
			values = append(values, estimate.Plain(t.counts, ofBatches).Estimate())
		}
		moments[i] = method.Series{Name: name, Values: values}
	}
	columns, _ := t.ColumnsOf(context.Background(), moments) // which only a cancelled context fails
	return columns
}

// wholeErr returns the error of the sampling and the rounding.
func (t *tally) wholeErr(column method.Series, row int) float64 {
	return math.Hypot(column.Err(row), t.roundingErr(column, row))
}

func (p *problem) roundingErr(column method.Series, row int) float64 {
	if row == 0 {
		return 0
	}
	rotations := wigner.StagesPerStep(p.Setup) * p.Grid.StepsBefore(row*p.Stride)
	return column.Scale(row) * rounding.OfSteps(float64(rotations))
}
