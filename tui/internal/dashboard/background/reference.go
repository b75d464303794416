package background

import (
	"cmp"
	"context"
	"sync/atomic"
	"time"

	tea "charm.land/bubbletea/v2"

	"weiss/engine/exact"
	"weiss/engine/quench"
	"weiss/tui/internal/dashboard/notice"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/report/reference"
	"weiss/tui/internal/report/words"
)

// Unasked, the infinite lattice gets one worker, and ends at boxes that take it a few seconds.
var (
	briefExpansion = exact.InfiniteOptions{Workers: 1, Memory: 100 << 20, TimeLimit: time.Minute}
	deepExpansion  = exact.InfiniteOptions{}
)

// Reference returns the curves to draw the run against, or nil.
func (j *Jobs) Reference() *reference.Curves {
	switch {
	case j.Exact.Result != nil:
		return reference.FromExact(j.Exact.Result)
	case j.expansion != nil:
		return reference.FromInfinite(j.expansion.Load())
	}
	return nil
}

// Solving reports whether a reference is being computed, and so may change without a message.
func (j *Jobs) Solving() bool { return j.Exact.Busy() || j.Infinite.Busy() }

// Solved returns the per cent done of an exact solution that is Busy.
func (j *Jobs) Solved() int { return int(j.solved.Load()) }

func (j *Jobs) followReference() tea.Cmd {
	if subject := physics(j.seen.Settings).TOML(); subject != j.Exact.subject {
		j.Exact.setSubject(subject)
		j.Infinite.setSubject(subject)
		j.expansion, j.deep = nil, false
	}
	if !j.Exact.Idle() || !session.HasCurves(j.seen) {
		return nil
	}
	cost, err := exact.Estimate(j.seen.Settings)
	j.Exact.Err = err
	if err != nil {
		return j.expand(briefExpansion)
	}
	if cost > reference.Quick {
		return nil
	}
	return j.solve()
}

func (j *Jobs) solve() tea.Cmd {
	solved := new(atomic.Int32)
	j.solved = solved
	return j.Exact.start(j.ctx, j.seen.Settings, func(ctx context.Context, s quench.Settings) (*exact.Table, error) {
		return exact.Solve(ctx, s, func(fraction float64) { solved.Store(int32(100 * fraction)) })
	})
}

func (j *Jobs) expand(options exact.InfiniteOptions) tea.Cmd {
	s, applies := reference.InfiniteSettings(j.seen.Settings)
	if !applies {
		return nil
	}
	highest := cmp.Or(j.expansion, new(atomic.Pointer[exact.InfiniteTable]))
	j.expansion = highest
	options.Improved = func(table *exact.InfiniteTable) {
		if before := highest.Load(); before == nil || table.Order > before.Order {
			highest.Store(table)
		}
	}
	return j.Infinite.start(j.ctx, s, func(ctx context.Context, s quench.Settings) (*exact.InfiniteTable, error) {
		return exact.SolveInfinite(ctx, s, options)
	})
}

func (j *Jobs) solveAnyway() (tea.Cmd, notice.Notice) {
	switch {
	case j.seen == nil || j.Exact.Busy():
		return nil, notice.Notice{}
	case j.expansion != nil:
		return j.expandFurther()
	case j.Exact.Err != nil:
		return nil, notice.Warn(j.Exact.Err)
	case j.Exact.Result != nil:
		return nil, notice.Say("The exact curve is on chart 1.")
	}
	cost, err := exact.Estimate(j.seen.Settings)
	if err != nil {
		return nil, notice.Warn(err)
	}
	return j.solve(), notice.Say("Solving exactly, which takes about " + words.Duration(cost) + ".")
}

func (j *Jobs) expandFurther() (tea.Cmd, notice.Notice) {
	const tooLarge = "This lattice is too large to solve. "
	switch table := j.Infinite.Result; {
	case j.deep && j.Infinite.Err != nil:
		return nil, notice.Warn(j.Infinite.Err)
	case j.deep && table == nil:
		return nil, notice.Say(tooLarge + "The infinite one is still being taken further.")
	case j.deep || table != nil && table.Converged == len(table.Times):
		return nil, notice.Say(tooLarge + "The infinite one is drawn as far as it converges.")
	}
	j.deep = true
	j.Infinite.reset()
	return j.expand(deepExpansion), notice.Say(tooLarge + "Taking the infinite one to larger boxes, on all cores and in up to 1 GB.")
}

// physics drops what says how to sample, on which a reference does not depend.
func physics(s quench.Settings) quench.Settings {
	d := quench.Default()
	s.About, s.Weiss, s.Method, s.Dt, s.Delay, s.Paper = d.About, d.Weiss, d.Method, d.Dt, d.Delay, d.Paper
	s.Scheme, s.Noise, s.Estimator, s.Block, s.CheckStep = d.Scheme, d.Noise, d.Estimator, d.Block, d.CheckStep
	s.Samples, s.Batches, s.Seed, s.Gauge = d.Samples, d.Batches, d.Seed, d.Gauge
	return s
}
