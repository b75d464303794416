package slurm

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/sync/errgroup"

	"weiss/engine"
	"weiss/engine/runfile"
)

// parallelSaves hides the wait for each sync when a thousand shards are given their start.
const parallelSaves = 8

// DryRun returns what [Submit] would do, and writes nothing.
func DryRun(ctx context.Context, r Request, progress func(fraction float64)) (Outcome, error) {
	r, _, err := r.completed()
	if err != nil {
		return Outcome{}, err
	}
	p, err := planFor(ctx, r, progress)
	if err != nil {
		return Outcome{}, err
	}
	return p.outcome, nil
}

// Submit queues a task for each shard that is neither finished nor on its way. It reports progress
// while it prepares a new array. After an error, Outcome.Jobs lists what was queued all the same.
func Submit(ctx context.Context, r Request, progress func(fraction float64)) (outcome Outcome, err error) {
	r, tempProgram, err := r.completed()
	if err != nil {
		return Outcome{}, err
	}

	// A first submission that queues nothing leaves nothing, so that any setting may still change.
	var created newPaths
	defer func() {
		if err != nil && len(outcome.Jobs) == 0 && !outcome.Unconfirmed {
			created.remove()
		}
	}()

	created.note(r.Dir, filepath.Join(r.Dir, subfolder))
	if err := os.MkdirAll(filepath.Join(r.Dir, subfolder), 0o777); err != nil {
		return Outcome{}, badFlag("out", r.Dir, "cannot make the folder: "+err.Error())
	}
	writer, err := runfile.Open(filepath.Join(r.Dir, startFile))
	if err != nil {
		return Outcome{}, err
	}
	defer func() { err = errors.Join(err, writer.Close()) }()

	p, err := planFor(ctx, r, progress)
	if err != nil {
		return Outcome{}, err
	}
	if p.isNew {
		for _, name := range []string{startFile, settingsFile, jobsFile, programCopy} {
			created.note(filepath.Join(r.Dir, name))
		}
		for _, shard := range p.unsaved {
			created.note(filepath.Join(r.Dir, ShardName(shard)))
		}
	}

	if r.IsSweep {
		err = p.writePoints(ctx, &created)
	} else {
		err = p.writeTaskInputs(ctx, r.Dir, writer)
	}
	if err == nil && tempProgram != "" {
		err = copyProgram(tempProgram, r.Dir)
	}
	if err != nil {
		return Outcome{}, err
	}
	err = p.enqueue(ctx, r)
	return p.outcome, err
}

func copyProgram(path, dir string) error {
	program, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return runfile.WriteFile(filepath.Join(dir, programCopy), program, 0o777)
}

// writeTaskInputs saves what the shards read: the settings, and their starts.
func (p *plan) writeTaskInputs(ctx context.Context, dir string, startWriter *runfile.Writer) error {
	start := p.array.start
	if err := startWriter.Save(start); err != nil {
		return err
	}
	settings := []byte(start.Settings.TOML())
	if err := runfile.WriteFile(filepath.Join(dir, settingsFile), settings, 0o666); err != nil {
		return err
	}

	if len(start.WeissField) == 0 {
		return nil // the settings say it all
	}
	// Each task finds the one field in its own file, whatever its processor would have made of it.
	saves, ctx := errgroup.WithContext(ctx)
	saves.SetLimit(parallelSaves)
	for _, shard := range p.unsaved {
		saves.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			return saveStart(filepath.Join(dir, ShardName(shard)), *start, p.array.shard(shard))
		})
	}
	return saves.Wait()
}

func saveStart(path string, start engine.State, shard engine.Shard) error {
	writer, err := runfile.Open(path)
	if err != nil {
		return err
	}
	if writer.Existing() == nil {
		start.Shard = shard
		err = writer.Save(&start)
	}
	return errors.Join(err, writer.Close())
}

// newPaths is files and folders that did not exist when they were noted.
type newPaths []string

func (n *newPaths) note(paths ...string) {
	for _, path := range paths {
		if _, err := os.Lstat(path); errors.Is(err, os.ErrNotExist) {
			*n = append(*n, path)
		}
	}
}

func (n newPaths) remove() {
	for _, path := range slices.Backward(n) {
		_ = os.Remove(path) // refuses a folder that someone else has put something in
	}
}
