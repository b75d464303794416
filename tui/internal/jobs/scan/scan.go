// Package scan runs one quench under many settings, and recommends the cheapest that is accurate.
//
// [NewPlan] turns settings and axes into combinations, and [Plan.Run] gives a [Row] for each. A row is
// accurate if its step's bias is clearly below the sampling error that the full run would have. Start
// reading at [Plan.Run]; compare.go holds the rule.
package scan

import (
	"context"
	"math"
	"slices"
	"time"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/report/words"
)

// Row is what one combination gave.
type Row struct {
	*engine.Snapshot // of the run without CheckStep
	Accuracy

	Wanted      quench.Settings // to start the full run from
	Flags       string          // that set the combination apart
	TrustedTo   float64
	Cost        time.Duration // processor time of the run without CheckStep
	Recommended bool

	totalError float64         // Error, summed over the observables
	errorScale float64         // FullError over Error
	sampledTo  float64         // TrustedTo, by the sampling alone
	stepEnded  bool            // the step's bias took trust away
	fallsShort bool            // of the others' reach
	thorough   bool            // the biases are those of CheckStep
	series     []engine.Series // trusted by the sampling alone
}

// Accuracy is the step's bias beside the sampling error, in one observable. Both are root mean squares
// over 0 < t ≤ ComparedTo, and NaN if the sampling trusts no row after t = 0.
type Accuracy struct {
	Judgement  Judgement
	Observable string // in a Row, the one that is judged worst
	ComparedTo float64

	Error         float64
	FullError     float64 // Error, at the samples of the full run
	Bias, BiasErr float64
}

// Shown makes the row a member of a group.
func (r Row) Shown() (string, *engine.Snapshot) { return r.Flags, r.Snapshot }

// Run runs the combinations. each gets a row as it ends, judged among those so far; the result's
// rows are final. On an error, that of ctx included, the result still holds the rows done.
func (p *Plan) Run(ctx context.Context, workers int, each func(Row), progress func(fraction float64)) (Result, error) {
	var result Result
	for i := range p.wanted {
		rows, err := p.runNext(ctx, workers, result.Rows, func(done float64) {
			progress((float64(i) + done) / float64(len(p.wanted)))
		})
		if err != nil {
			return result, err
		}
		result.Rows = rows
		each(rows[i])
	}
	return result, nil
}

// runNext returns a copy of the rows so far with one more, all judged afresh. Every run measures its
// step's bias roughly. Only where that leaves doubt is it run again with CheckStep.
func (p *Plan) runNext(ctx context.Context, workers int, earlier []Row, progress func(float64)) ([]Row, error) {
	const plainShare = 0.25 // CheckStep takes three times as long
	next := len(earlier)

	wanted, chosenKeys, err := p.withPilotsChoices(ctx, p.wanted[next])
	if err != nil {
		return nil, err
	}
	s := wanted
	s.Samples = p.Combinations[next].Samples
	s.CheckStep = false
	plain, err := sample(ctx, s, workers, func(done float64) { progress(plainShare * done) })
	if err != nil {
		return nil, err
	}

	rows := append(slices.Clone(earlier), newRow(plain, wanted))
	row := &rows[next]
	row.Flags = flags(plain.Settings, slices.Concat(p.varied, slices.DeleteFunc(chosenKeys, p.varies)))
	compareRows(rows)
	if !row.leavesDoubt() {
		return rows, nil
	}

	checked, err := sample(ctx, withStepCheck(s), workers, func(done float64) {
		progress(plainShare + (1-plainShare)*done)
	})
	if err != nil {
		return nil, err
	}
	row.series = checked.IgnoringStep().Observables
	row.thorough = true
	row.stepEnded = row.stepEnded || endedByStep(checked)
	compareRows(rows)
	return rows, nil
}

func withStepCheck(s quench.Settings) quench.Settings {
	s.CheckStep = true
	return s
}

// sample runs s to its end.
func sample(ctx context.Context, s quench.Settings, workers int, progress func(float64)) (*engine.Snapshot, error) {
	const progressInterval = 100 * time.Millisecond
	run, err := engine.Start(ctx, s, engine.Options{Workers: workers})
	if err != nil {
		return nil, err
	}

	ticker := time.NewTicker(progressInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			p := run.Snapshot().Progress
			progress(float64(p.Samples) / float64(p.Goal))
		case <-ctx.Done(): // the last snapshot is of no use, and may be slow
			return nil, ctx.Err()
		case <-run.Done():
			last, err := run.Wait()
			if err == nil && last.Progress.Status == engine.Interrupted {
				err = ctx.Err()
			}
			return last, err
		}
	}
}

func newRow(run *engine.Snapshot, wanted quench.Settings) Row {
	shareOfSamples := float64(run.Progress.Samples) / float64(wanted.Samples)
	return Row{
		Snapshot:   run,
		Wanted:     wanted,
		TrustedTo:  words.LeadingForecast(run).TrustedTo,
		Cost:       run.Progress.CPU,
		errorScale: min(1, math.Sqrt(shareOfSamples)),
		sampledTo:  words.LeadingForecast(run.IgnoringStep()).TrustedTo,
		stepEnded:  endedByStep(run),
		series:     run.IgnoringStep().Observables,
	}
}

func endedByStep(s *engine.Snapshot) bool {
	return slices.ContainsFunc(s.Observables, func(series engine.Series) bool {
		return series.TrustEnd.Cause == engine.StepBias
	})
}
