package plan

import (
	"cmp"
	"context"
	"crypto/sha256"
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/model"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/method/paired"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sample/timegrid"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/workers/parallel"
	"weiss/engine/quench"
)

// A choice is what pilot runs decide.
type choice struct {
	paired bool
	gauge  quench.Schedule
	dt     float64
}

// Choose runs the pilots of an open run, and compiles what they find best. That depends on neither
// the seed, the samples, the workers nor the clock.
func (r *Run) Choose(ctx context.Context, control method.Control) (*Run, error) {
	if !r.Open {
		return r, nil
	}
	c, err := remembered(r.Wanted, func() (choice, error) { return r.runPilots(ctx, control) })
	if err != nil {
		return nil, err
	}
	s := r.Wanted
	s.Weiss = r.fieldApart()
	if c.paired {
		s.Weiss, s.Gauge = quench.WeissPaired, c.gauge
		if s.Dt == 0 {
			s.Dt = min(c.dt, r.pairedStepRule().allowing(r.target, r.Columns).defaultStep())
		}
	} else if s.Weiss == quench.WeissGuided {
		s.Estimator = quench.EstimatorAuto
	}
	run, err := compileNew(s, r.Setup, r.target)
	if err != nil {
		return nil, err
	}
	run.Layout.Chosen, run.Notices = r.Layout.Chosen, r.Notices
	return run, nil
}

func (r *Run) pairedStepRule() *stepRule {
	s := r.Wanted
	s.Weiss, s.Estimator = quench.WeissPaired, ""
	s.Scheme, s.Method = quench.SchemeSplit, quench.MethodFast
	return newStepRule(r.Model, s)
}

func (r *Run) runPilots(ctx context.Context, control method.Control) (choice, error) {
	if err := r.PrepareNoise(ctx); err != nil {
		return choice{}, err
	}
	setup := *r.Setup
	steps := r.pairedStepRule()
	setup.Settings = steps.settings
	tuner := paired.Tuner{
		Setup: &setup, Operators: r.Columns.Typical, LongestStep: steps.longest(steps.ordinary), Control: control,
		GridFor: func(dt float64, cells int) *timegrid.Grid { return steps.grid(r.Model, dt, cells) },
	}
	tuning, err := tuner.Tune(ctx)
	if err != nil {
		return choice{}, err
	}
	c := choice{paired: true, gauge: tuning.Gauge, dt: model.StepDividing(r.Wanted.Every, tuning.LongestStep)}
	if r.Wanted.Weiss == quench.WeissAuto && len(r.Wanted.Gauge) == 0 {
		better, err := r.resolvedIsBetter(ctx, tuning, control)
		return choice{!better, c.gauge, c.dt}, err
	}
	return c, nil
}

// resolvedIsBetter runs the resolved field to where the paired one stops being sharp. It is better if it is still
// sharp there with 10⁵ samples, or, if both are sharp to t-max, if it has no larger errors.
func (r *Run) resolvedIsBetter(ctx context.Context, tuning paired.Tuning, control method.Control) (bool, error) {
	const (
		chunks      = 64
		mostNormErr = 0.03 // well within the rule of trust
		mostErr     = 0.01 // of an operator's range
		mostSteps   = 4096
		// A look at two chunks spares large lattices the pilot. The breakdown comes at a mean γ of 8 to 15.
		firstChunks, hopelessLogWeight = 2, 25
	)
	s := r.Wanted
	s.Weiss, s.Estimator, s.Observe, s.Derived = quench.WeissResolved, r.Settings.Estimator, r.Columns.Typical, nil
	s.TMax = tuning.Reach
	s.Every, s.Dt = s.TMax, 0
	s.Batches, s.CheckStep = 0, false
	pilot, err := compileNew(s, r.Setup, 0)
	if err != nil {
		return false, nil //nolint:nilerr // the resolved field cannot take this quench
	}
	if pilot.Grid.Steps() > mostSteps {
		return s.Estimator == quench.EstimatorState, nil
	}
	results, err := pilot.samplePilot(ctx, firstChunks, control)
	if err != nil || !(results.Weights[1].LogMean < hopelessLogWeight) {
		return false, err
	}
	results, err = pilot.samplePilot(ctx, chunks, control)
	if err != nil {
		return false, err
	}
	// Near the breakdown, errors fall with the number of pairs. The whole state has them all.
	samples := float64(sums.Chunks{Block: pilot.Settings.Block}.In(sums.Range{Stride: 1, Count: chunks}))
	gain, norm := 1e5/samples, results.Weights[1].Norm
	if s.Estimator != quench.EstimatorState {
		gain = math.Sqrt(gain) * 1.5
	}
	largestErr := 0.0
	for _, series := range results.Series {
		largestErr = max(largestErr, series.Values[1].Err()/cmp.Or(r.Model.Range(series.Name).Width(), 1))
	}
	isSharp := norm.Err()/gain < mostNormErr && math.Abs(norm.Value-1) < 0.1+4*norm.Err() && largestErr/gain < mostErr
	variance := samples * largestErr * largestErr
	if s.Estimator == quench.EstimatorState && norm.Err() > mostNormErr { // its variance still falls faster than 1/𝒩
		variance *= mostNormErr / norm.Err()
	}
	return isSharp && variance <= tuning.Variance+1e-12, nil
}

// samplePilot does the first chunks of a run's first part, on streams that no seed has.
func (r *Run) samplePilot(ctx context.Context, chunks int, control method.Control) (method.Results, error) {
	const batches = 32
	if err := r.Prepare(ctx, method.Control{Proceed: control.Proceed, Progress: func(float64) {}}); err != nil {
		return method.Results{}, err
	}
	filled := make([][]float64, min(batches, chunks))
	err := parallel.Tasks(ctx, 2, func(half int) error {
		sampler, sampled := r.Methods[0].NewSampler(sums.Own), make([]float64, r.Layout.Parts[0].Width())
		for chunk := half; chunk < chunks; chunk += 2 {
			clear(sampled)
			size := sums.Chunks{Block: r.Settings.Block}.Size(int64(chunk))
			sampled[0] = float64(size)
			if !sampler.Sample(noise.Key{Chunk: int64(-1 - chunk)}, int(size), sampled, control.Proceed) {
				return context.Canceled
			}
			if filled[chunk%batches] == nil {
				filled[chunk%batches] = make([]float64, len(sampled))
			}
			floats.Add(filled[chunk%batches], sampled)
		}
		return nil
	})
	if err != nil {
		return method.Results{}, err
	}
	return r.Methods[0].Read(ctx, filled)
}

// choices remembers recent pilots, since a dashboard starts the same quench again and again.
var choices = struct {
	sync.Mutex
	bySettings map[[sha256.Size]byte]choice
}{bySettings: map[[sha256.Size]byte]choice{}}

func remembered(s quench.Settings, find func() (choice, error)) (choice, error) {
	const most = 256
	tier, err := kernel.Choose()
	if err != nil {
		return choice{}, err
	}
	s.About, s.Seed, s.Samples, s.Dt, s.CheckStep = tier.Name, 0, 1, 0, false
	key := sha256.Sum256([]byte(s.TOML()))
	choices.Lock()
	c, known := choices.bySettings[key]
	choices.Unlock()
	if known {
		return c, nil
	}
	c, err = find()
	if err != nil {
		return c, err
	}
	choices.Lock()
	defer choices.Unlock()
	if len(choices.bySettings) >= most {
		clear(choices.bySettings)
	}
	choices.bySettings[key] = c
	return c, nil
}
