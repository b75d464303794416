package plan

import (
	"context"
	"crypto/sha256"
	"sync"

	"gonum.org/v1/gonum/floats"

	"weiss/engine/internal/plan/step"
	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/method"
	"weiss/engine/internal/sample/noise"
	"weiss/engine/internal/sums"
	"weiss/engine/internal/trust"
	"weiss/engine/internal/workers/parallel"
	"weiss/engine/quench"
)

// pilotSettings returns the wanted settings for a field's pilots, which take the split step.
func (r *Run) pilotSettings(f field) quench.Settings {
	s := r.Wanted
	s.Estimator = ""
	s.Scheme = quench.SchemeSplit
	s.Method = quench.MethodFast
	f.ask(&s)
	return s
}

func (r *Run) stepRuleOf(f field) *step.Rule {
	s := r.pilotSettings(f)
	return step.NewRule(r.Model, s, f.sampling(s))
}

// samplePilot does the first chunks of a run's first part, on streams that no seed has.
func (r *Run) samplePilot(ctx context.Context, chunks int, control method.Control) (method.Results, error) {
	control.Progress = func(float64) {}
	if err := r.Set.Prepare(ctx, control); err != nil {
		return method.Results{}, err
	}

	// The tasks divide the batches, so each batch belongs to one, and the workers do not change its sum.
	const tasks = 2
	width := r.Set.Layout.Parts[0].Width()
	batches := make([][]float64, min(trust.AmpleBatches, chunks))
	for b := range batches {
		batches[b] = make([]float64, width)
	}
	err := parallel.Tasks(ctx, tasks, func(task int) error {
		sampler := r.Methods[0].NewSampler(sums.Own)
		sampled := make([]float64, width)
		for chunk := task; chunk < chunks; chunk += tasks {
			size := sums.Chunks{Block: r.Settings.Block}.Size(int64(chunk))
			clear(sampled)
			sampled[0] = float64(size)
			if !sampler.Sample(noise.Key{Chunk: int64(-1 - chunk)}, int(size), sampled, control.Proceed) {
				return context.Canceled
			}
			floats.Add(batches[chunk%len(batches)], sampled)
		}
		return nil
	})
	if err != nil {
		return method.Results{}, err
	}
	return r.Methods[0].Read(ctx, batches)
}

// recent holds the winners of recent pilots, since a dashboard starts the same quench again and again.
var recent = struct {
	sync.Mutex
	bySettings map[[sha256.Size]byte]*candidate
}{bySettings: map[[sha256.Size]byte]*candidate{}}

func remembered(s quench.Settings, find func() (*candidate, error)) (*candidate, error) {
	const most = 256
	key, err := pilotKey(s)
	if err != nil {
		return nil, err
	}
	recent.Lock()
	winner := recent.bySettings[key]
	recent.Unlock()
	if winner != nil {
		return winner, nil
	}

	winner, err = find()
	if err != nil {
		return nil, err
	}
	recent.Lock()
	defer recent.Unlock()
	if len(recent.bySettings) >= most {
		clear(recent.bySettings)
	}
	recent.bySettings[key] = winner
	return winner, nil
}

// pilotKey is a hash of all that pilots depend on.
func pilotKey(s quench.Settings) (key [sha256.Size]byte, err error) {
	tier, err := kernel.Choose()
	if err != nil {
		return key, err
	}
	s.About = ""
	s.Seed = 0
	s.Samples = 1
	s.Dt = 0
	s.CheckStep = false
	if s.IsAverage() { // whose typical draw is the same for any range
		s.Realization, s.Realizations = 0, 2
	}
	return sha256.Sum256([]byte(tier.Name + "\n" + s.TOML())), nil
}
