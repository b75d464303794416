package engine

import (
	"context"
	"slices"
	"time"
)

const (
	// The pause between saves doubles from firstPause to longestPause, so that a young run is soon
	// worth watching and an old one is easy on a shared file system.
	firstPause   = 25 * time.Millisecond
	longestPause = 4 * time.Second
	// restPerSave keeps saving to a tenth of the time where files are large or disks are slow.
	restPerSave = 9
)

// State returns a copy of the sums so far, during the run or after it.
func (r *Run) State() *State {
	state, _ := r.lend(context.Background(), new(mirror)) // which nothing cancels
	state.Settings = state.Settings.Clone()
	state.WeissField = slices.Clone(state.WeissField)
	return state
}

// lend returns a state that shares its sums with the mirror, and the rest with the run.
func (r *Run) lend(ctx context.Context, m *mirror) (_ *State, err error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.replaced != nil && r.samples/r.work.Draw < r.replaced.draws() {
		return r.replaced.clone(), nil
	}
	state := *r.state
	state.setChunks(r.work)
	state.Elapsed = r.clock.read()
	state.Sums, err = r.sumsIn(ctx, m)
	return &state, err
}

// Checkpoint calls save at once, then every few seconds while the run makes progress, and once more
// when it stops. It returns then, or at the first save that fails, which does not stop the run.
//
// The last save goes before all else: the context of a save that it overtakes is cancelled, and the
// last snapshot waits for it. A state is only lent to save, which must neither change nor keep it.
func (r *Run) Checkpoint(save func(ctx context.Context, state *State) error) error {
	r.saving.RLock()
	defer r.saving.RUnlock()
	err := r.saveWhileGoing(save)
	if r.going.Err() == nil { // so a save has failed
		return err
	}
	<-r.stopped
	state, _ := r.lend(context.Background(), nil)
	return save(context.Background(), state)
}

func (r *Run) saveWhileGoing(save func(context.Context, *State) error) error {
	var copied mirror
	var saved Progress
	var rest time.Duration
	for pause := firstPause; r.going.Err() == nil; pause = min(2*pause, longestPause) {
		r.mutex.Lock()
		progress := r.progress()
		r.mutex.Unlock()
		if progress.Samples != saved.Samples || progress.Status != saved.Status {
			began := time.Now()
			state, err := r.lend(r.going, &copied)
			if err == nil {
				err = save(r.going, state)
			}
			if err != nil {
				return err
			}
			saved = progress
			rest = restPerSave * time.Since(began)
		}
		select {
		case <-r.going.Done():
		case <-time.After(max(pause, rest)):
		}
	}
	return nil
}
