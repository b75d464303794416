package sweep

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/bits"
	"slices"
	"sync/atomic"
	"time"

	"weiss/engine"
	"weiss/engine/runfile"
)

const (
	// The first round gives error bars, and each later one halves them.
	firstSamples = 2048
	roundFactor  = 4

	lookEvery = 10 * time.Millisecond
)

// Config says how a sweep is sampled.
type Config struct {
	Options engine.Options // its TimeLimit is for the whole sweep
	Dir     string         // "" saves nothing
	// Together samples all points in rounds, and not one after the other. So does a time limit. The numbers are the
	// same either way.
	Together bool
}

// Runner samples a sweep in the background, one point at a time on all the workers.
type Runner struct {
	options engine.Options
	points  []runningPoint
	family  atomic.Pointer[Family]
	done    chan struct{}
}

type runningPoint struct {
	Point
	path  string
	state *engine.State // between rounds, where there is no file
	ended bool
}

// Start checks the folder, and returns once it is ready. Cancelling ctx stops the sampling.
func Start(ctx context.Context, s *Sweep, c Config) (*Runner, error) {
	r := &Runner{options: c.Options, done: make(chan struct{})}
	family := &Family{Keys: s.Keys}
	for _, point := range s.Points {
		r.points = append(r.points, runningPoint{Point: point})
		member := Member{Values: point.Values, Goal: Goal(point.Settings), Waiting: true}
		family.Members = append(family.Members, member)
	}
	r.family.Store(family)

	if c.Dir != "" {
		folder, numbers, err := s.Place(c.Dir)
		if err != nil {
			return nil, err
		}
		for i, number := range numbers {
			r.points[i].path = folder.Path(number)
		}
		if err := folder.Save(); err != nil {
			return nil, err
		}
	}

	r.options.TimeLimit = 0
	go func() {
		defer close(r.done)
		ctx, cancel := context.WithTimeoutCause(ctx, cmp.Or(c.Options.TimeLimit, math.MaxInt64), errTimeLimit)
		defer cancel()
		if c.Together || c.Options.TimeLimit > 0 {
			r.sampleInRounds(ctx)
			return
		}
		for i := range r.points {
			r.takeTurn(ctx, i, math.MaxInt64)
		}
	}()
	return r, nil
}

var errTimeLimit = errors.New("the time limit is up")

// Family returns the latest results without blocking. The pointer changes only when there is news.
func (r *Runner) Family() *Family { return r.family.Load() }

// Done is closed once the sampling has ended, and all is saved.
func (r *Runner) Done() <-chan struct{} { return r.done }

func (r *Runner) sampleInRounds(ctx context.Context) {
	isLeft := func(p runningPoint) bool { return !p.ended }
	order := coarseFirst(len(r.points))
	for samples := int64(firstSamples); slices.ContainsFunc(r.points, isLeft); samples *= roundFactor {
		for _, i := range order {
			r.takeTurn(ctx, i, samples)
		}
	}
}

// coarseFirst orders a list so that any start of it is spread evenly: its ends, its middle, its quarters, and so on.
func coarseFirst(count int) []int {
	order := make([]int, count)
	for i := range order {
		order[i] = i
	}
	coarseness := func(i int) int {
		if i == count-1 {
			i = 0
		}
		return bits.TrailingZeros(uint(i))
	}
	slices.SortStableFunc(order, func(a, b int) int { return coarseness(b) - coarseness(a) })
	return order
}

// takeTurn brings a point to so many samples. A failure ends that point alone.
func (r *Runner) takeTurn(ctx context.Context, i int, samples int64) {
	point := &r.points[i]
	var err error
	switch {
	case point.ended:
		return
	case ctx.Err() != nil:
		point.ended = true
		r.showSaved(i)
	case r.Family().Members[i].Samples() < samples:
		err = r.sample(ctx, i, samples)
		point.ended = point.ended || err != nil
	}

	r.publish(i, func(m *Member) {
		m.Running = false
		m.Waiting = !point.ended && ctx.Err() == nil
		m.Failure = err
		if m.Snapshot != nil && m.Snapshot.Progress.Status == engine.Interrupted && isPastLimit(ctx) {
			m.Snapshot = new(*m.Snapshot)
			m.Snapshot.Progress.Status = engine.TimeLimitReached
		}
	})
}

func isPastLimit(ctx context.Context) bool { return errors.Is(context.Cause(ctx), errTimeLimit) }

// showSaved gives a point whose turn never came the results of earlier sittings.
func (r *Runner) showSaved(i int) {
	if r.Family().Members[i].Snapshot != nil || r.points[i].path == "" {
		return
	}
	if state, err := runfile.Read(r.points[i].path); err == nil {
		snapshot, _ := state.Snapshot()
		r.publish(i, func(m *Member) { m.Snapshot = snapshot })
	}
}

func (r *Runner) sample(ctx context.Context, i int, samples int64) (err error) {
	point := &r.points[i]
	options := r.options
	options.Resume = point.state
	var file *runfile.Writer
	if point.path != "" {
		file, err = runfile.Open(point.path)
		if err != nil {
			return err
		}
		defer func() { err = errors.Join(err, file.Close()) }()
		options.Resume = file.Existing()
	}

	ctx, stop := context.WithCancel(ctx)
	defer stop()
	run, err := engine.Start(ctx, point.Settings, options)
	if err != nil {
		return err
	}
	saved := make(chan error, 1)
	go func() {
		if file == nil {
			saved <- nil
			return
		}
		saved <- file.Follow(run)
		stop() // if saving has failed
	}()

	r.follow(run, i, samples)
	stop()
	last, err := run.Wait()
	r.show(i, last)
	point.ended = last.Progress.Status != engine.Interrupted
	point.state = nil
	if file == nil && !point.ended {
		point.state = run.State()
	}
	return errors.Join(err, <-saved)
}

// follow publishes a run's news until it has the samples, or ends.
func (r *Runner) follow(run *engine.Run, i int, samples int64) {
	ticker := time.NewTicker(lookEvery)
	defer ticker.Stop()
	var shown *engine.Snapshot
	for shown == nil || shown.Progress.Samples < samples {
		select {
		case <-run.Done():
			return
		case <-ticker.C:
		}
		if latest := run.Snapshot(); latest != shown {
			shown = latest
			r.show(i, shown)
		}
	}
}

// show keeps the results of the last round until a run that has just been started again has caught up with them.
func (r *Runner) show(i int, latest *engine.Snapshot) {
	r.publish(i, func(m *Member) {
		m.Running = true
		if latest.Progress.Status != engine.Preparing && latest.Progress.Samples >= max(m.Samples(), 1) {
			m.Snapshot = latest
			m.Goal = latest.Progress.Goal
		}
	})
}

func (r *Runner) publish(i int, change func(*Member)) {
	next := *r.Family()
	next.Members = slices.Clone(next.Members)
	change(&next.Members[i])
	r.family.Store(&next)
}
