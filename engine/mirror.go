package engine

import "context"

// A mirror is a copy of a run's sums, to read while the workers add to them. They can be hundreds of
// megabytes, so it keeps its memory and copies only the batches that have changed.
type mirror struct {
	of      *State
	sums    []float64
	samples []float64 // in each batch
}

// update is called with the run's mutex held. It fails only if ctx is cancelled.
func (m *mirror) update(ctx context.Context, state *State, batches int) error {
	if m.of != state {
		*m = mirror{of: state, sums: make([]float64, len(state.Sums)), samples: make([]float64, batches)}
	}
	width := len(m.sums) / batches
	for batch := 0; batch < batches && ctx.Err() == nil; batch++ {
		// A batch starts with its number of trajectories, which every chunk raises.
		if sums := state.Sums[batch*width:][:width]; sums[0] != m.samples[batch] {
			copy(m.sums[batch*width:], sums)
			m.samples[batch] = sums[0]
		}
	}
	return ctx.Err()
}

// sumsIn returns the sums by way of a mirror, or the run's own for nil, which is safe only while no
// worker runs. The caller holds the mutex.
func (r *Run) sumsIn(ctx context.Context, m *mirror) ([]float64, error) {
	if m == nil || r.state.Sums == nil {
		return r.state.Sums, nil
	}
	err := m.update(ctx, r.state, r.compiled.Layout.Batches)
	return m.sums, err
}
