// Package scan runs one quench under many settings, and recommends the cheapest that is accurate.
package scan

import (
	"cmp"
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
	Settings  quench.Settings // as used, without CheckStep
	Wanted    quench.Settings // to start the full run from
	Flags     string          // that set the combination apart
	Breakdown engine.Breakdown
	TrustedTo float64
	Cost      time.Duration // processor time of the run without CheckStep

	// Error, Bias and BiasErr are the root mean squares, over 0 < t ≤ ComparedTo, of the sampling
	// error, the step's bias and the error of that, in Observable: the one that decides Judgement.
	// FullError is Error at the samples of the full run. All are NaN if the sampling trusts no row
	// after t = 0.
	Observable                      string
	Error, FullError, Bias, BiasErr float64
	ComparedTo                      float64

	Judgement   Judgement
	Recommended bool

	totalError float64 // Error, summed over the observables
	errorScale float64 // FullError over Error
	sampledTo  float64 // TrustedTo, by the sampling alone
	stepEnded  bool    // the step's bias took trust away
	fallsShort bool    // of the others' reach
	thorough   bool    // the biases are those of CheckStep
	times      []float64
	series     []engine.Series // trusted by the sampling alone
}

// Result is the rows done, in the order of the combinations.
type Result struct{ Rows []Row }

// Best returns the recommended row. A scan of the quench itself has one for each, and this is the first.
func (r Result) Best() (Row, bool) {
	index := slices.IndexFunc(r.Rows, func(row Row) bool { return row.Recommended })
	if index < 0 {
		return Row{}, false
	}
	return r.Rows[index], true
}

// Advice says why no row is recommended, or that a cheaper one might be. Otherwise it is empty.
func (r Result) Advice() string {
	best, found := r.Best()
	inDoubt := func(row Row) bool {
		return row.Judgement == Unclear && !row.fallsShort && (!found || sameQuench(row.Settings, best.Settings) && row.Cost.Seconds()*equalCostFactor < best.Cost.Seconds())
	}
	switch doubt := slices.ContainsFunc(r.Rows, inDoubt); {
	case found && doubt:
		return "A cheaper one may do too: weiss scan with more --scan-samples would tell."
	case found:
		return ""
	case doubt:
		return "The scan has too few samples to tell whether a bias is below the full run's sampling error. Try weiss scan with more --scan-samples."
	case slices.ContainsFunc(r.Rows, func(row Row) bool { return row.Judgement == Biased }):
		return "No step here has a bias below the full run's sampling error. Try a smaller dt" + r.likelyStep() + "."
	}
	return "Nothing is trusted after t = 0. Try more samples, or rows that are closer together."
}

// likelyStep extrapolates from the shortest step, to a bias of half the error, if it can.
func (r Result) likelyStep() string {
	row := slices.MinFunc(r.Rows, func(a, b Row) int { return cmp.Compare(a.Settings.Dt, b.Settings.Dt) })
	s, shorter := row.Settings, 2*row.Bias/max(row.FullError, rounding)
	if s.Scheme == quench.SchemeSplit {
		shorter = math.Sqrt(shorter)
	}
	if row.Judgement != Biased || !(shorter > 1) {
		return ""
	}
	// roundCount rounds down, by a factor of up to 2.5.
	return ", such as --vary dt=" + words.Rounded(s.Every/roundCount(2.49*shorter*s.Every/s.Dt), 10)
}

// Run runs the combinations. each gets a row as it ends, judged among those so far; the result's
// rows are final. On an error, that of ctx included, the result still holds the rows done.
//
// Every run measures its step's bias roughly. Only where that leaves doubt is it run again with CheckStep.
func (p *Plan) Run(ctx context.Context, workers int, each func(Row), progress func(fraction float64)) (Result, error) {
	const plainShare = 0.25 // CheckStep takes three times as long
	var result Result
	for i, wanted := range p.wanted {
		part := func(from, to float64) func(float64) {
			return func(done float64) { progress((float64(i) + from + (to-from)*done) / float64(len(p.wanted))) }
		}
		wanted, chosenKeys, err := p.settle(ctx, wanted)
		if err != nil {
			return result, err
		}
		s := wanted
		s.Samples, s.CheckStep = p.Combinations[i].Samples, false
		plain, err := sample(ctx, s, workers, part(0, plainShare))
		if err != nil {
			return result, err
		}
		rows := append(slices.Clone(result.Rows), newRow(plain, wanted))
		row := &rows[i]
		row.Flags = flags(plain.Settings, keysOf(p.axes))
		if also := slices.DeleteFunc(chosenKeys, p.varies); len(also) > 0 {
			row.Flags += " " + flags(plain.Settings, also)
		}
		compareRows(rows)
		if row.leavesDoubt() {
			checked, err := sample(ctx, withStepCheck(s), workers, part(plainShare, 1))
			if err != nil {
				return result, err
			}
			row.series, row.thorough = checked.IgnoringStep().Observables, true
			row.stepEnded = row.stepEnded || endedByStep(checked)
			compareRows(rows)
		}
		result.Rows = rows
		each(*row)
	}
	return result, nil
}

func withStepCheck(s quench.Settings) quench.Settings {
	s.CheckStep = true
	return s
}

func sample(ctx context.Context, s quench.Settings, workers int, progress func(float64)) (*engine.Snapshot, error) {
	run, err := engine.Start(ctx, s, engine.Options{Workers: workers})
	if err != nil {
		return nil, err
	}
	ticker := time.NewTicker(100 * time.Millisecond)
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
	return Row{
		Settings: run.Settings, Wanted: wanted, Breakdown: run.Breakdown,
		TrustedTo:  words.LeadingForecast(run).TrustedTo,
		Cost:       run.Progress.CPU,
		errorScale: min(1, math.Sqrt(float64(run.Progress.Samples)/float64(wanted.Samples))),
		sampledTo:  words.LeadingForecast(run.IgnoringStep()).TrustedTo,
		stepEnded:  endedByStep(run),
		times:      run.Times,
		series:     run.IgnoringStep().Observables,
	}
}

func endedByStep(s *engine.Snapshot) bool {
	return slices.ContainsFunc(s.Observables, func(series engine.Series) bool { return series.TrustEnd.Cause == engine.StepBias })
}
