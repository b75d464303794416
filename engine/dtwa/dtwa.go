// Package dtwa computes the discrete truncated Wigner approximation (Schachenmayer, Pikovski and Rey, Phys. Rev. X 5,
// 011022), which follows classical spins from random starts.
//
// It is an approximation. It never breaks down, and nothing in it says how far it is from the quantum dynamics: its
// errors are those of its sampling alone, and agreement at early times is no bound on later ones.
//
// Start at [Solve]. problem.go lays out the work, step.go chooses the step, and sample.go adds up the trajectories.
package dtwa

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"weiss/engine/internal/model"
	"weiss/engine/internal/workers/parallel"
	"weiss/engine/quench"
)

// Table holds the approximate observables at t = 0, Every, 2·Every, … up to TMax.
type Table struct {
	Settings    quench.Settings // with the Dt and the Every that were used
	Hamiltonian string          // written out
	Notices     []string        // one sentence each

	Times []float64
	Names []string // the settings' Columns
	// Values and Errors go by name and row. An error is one standard error of the sampling, with the rounding.
	Values, Errors [][]float64

	Samples, Goal int64 // trajectories done, and wanted
}

// Options steer [Solve] without changing the numbers that it has at a given number of samples.
type Options struct {
	Workers   int           // 0 is all cores
	TimeLimit time.Duration // 0 is none

	// Progress and Improved may be nil, and are called on the caller's goroutine.
	Progress func(samples, goal int64)
	Improved func(*Table) // takes the table so far, a few times a second, to keep
}

// Check returns a *quench.Error with the reason why [Solve] refuses the settings, or nil.
func Check(s quench.Settings) error {
	_, err := newProblem(s)
	return err
}

// ErrNoSamples is the error of a time limit that passes before there is a table.
var ErrNoSamples = errors.New("the time limit passed before the first samples were done")

// Solve takes the settings' quench, samples, seed and dt, and ignores the other settings of the sampling. If the time
// limit passes, the table has fewer Samples than its Goal. If the context is cancelled, its error comes with the table
// so far, which may be nil.
func Solve(ctx context.Context, s quench.Settings, o Options) (*Table, error) {
	limited := parallel.WithWorkers(ctx, o.Workers)
	if o.TimeLimit > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(limited, o.TimeLimit)
		defer cancel()
	}

	table, err := solve(limited, s, o)
	switch {
	case ctx.Err() != nil:
		return table, ctx.Err()
	case !errors.Is(err, context.DeadlineExceeded):
		return table, err
	case table == nil:
		return nil, ErrNoSamples
	}
	return table, nil
}

// solve returns the table so far with any error.
func solve(ctx context.Context, s quench.Settings, o Options) (*Table, error) {
	p, err := newProblem(s)
	if err != nil {
		return nil, err
	}
	p, err = p.withCheckedStep(ctx)
	if err != nil {
		return nil, err
	}
	if s.IsAverage() {
		return p.solveAverage(ctx, s, o)
	}

	sampled := p.newTally()
	var pace pace
	err = sampled.fill(ctx, s.Samples, func() {
		o.progress(sampled.samples, p.goal())
		if o.Improved != nil {
			pace.ifDue(func() { o.Improved(sampled.table()) })
		}
	})
	if sampled.samples == 0 {
		return nil, err
	}
	return sampled.table(), err
}

func (o Options) progress(samples, goal int64) {
	if o.Progress != nil {
		o.Progress(samples, goal)
	}
}

func (p *problem) emptyTable(s quench.Settings) *Table {
	return &Table{
		Settings:    s,
		Hamiltonian: model.Describe(s),
		Notices:     slices.Clone(p.notices),
		Times:       p.Times(),
		Names:       p.Columns.Names,
	}
}

func (t *tally) table() *Table {
	table := t.emptyTable(t.Settings)
	table.Samples, table.Goal = t.samples, t.goal()
	for _, column := range t.columns() {
		values, errs := make([]float64, t.Rows), make([]float64, t.Rows)
		for row, value := range column.Values {
			values[row] = value.Value + 0 // adding 0 turns −0 into 0
			errs[row] = t.wholeErr(column, row)
		}
		table.Values = append(table.Values, values)
		table.Errors = append(table.Errors, errs)
	}
	table.noticeDoubts(int64(len(t.counts)), "batches of 32 samples")
	return table
}

// noticeDoubts takes the number of things whose scatter gave the errors, and what they are.
func (t *Table) noticeDoubts(count int64, things string) {
	const fewest = batches / 2
	if count < fewest {
		const format = "The errors themselves are uncertain with fewer than %d %s."
		t.Notices = append(t.Notices, fmt.Sprintf(format, fewest, things))
	}
	for i, name := range t.Names {
		if slices.ContainsFunc(t.Values[i], math.IsNaN) {
			const why = " is unknown in some rows, where it has no value or lies within its errors of a pole or a jump."
			t.Notices = append(t.Notices, name+why)
			break
		}
	}
}

// A pace keeps work that is done now and then to a small part of the time.
type pace struct{ next time.Time }

func (p *pace) ifDue(work func()) {
	const shortestRest, restPerWork = 200 * time.Millisecond, 10
	began := time.Now()
	if began.Before(p.next) {
		return
	}
	work()
	p.next = time.Now().Add(max(shortestRest, restPerWork*time.Since(began)))
}
