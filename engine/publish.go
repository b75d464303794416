package engine

import (
	"context"
	"time"
)

// announce tells the publisher that there is news, without waiting for it.
func (r *Run) announce() {
	select {
	case r.news <- struct{}{}:
	default:
	}
}

func (r *Run) publishNews(ctx context.Context, reporter *reporter) {
	const (
		shortestRest = 50 * time.Millisecond
		restPerWork  = 15 // analysis takes about this part of one core at most
	)
	var before time.Duration
	for {
		select {
		case <-ctx.Done():
			return
		case <-r.news:
		}
		began := time.Now()
		r.publish(reporter)
		// On a busy machine one slow analysis may only have been kept waiting.
		took := time.Since(began)
		rest := time.NewTimer(max(shortestRest, restPerWork*min(before, took)))
		before = took
		select {
		case <-ctx.Done():
			rest.Stop()
		case <-r.gate.switched:
			rest.Stop()
		case <-rest.C:
		}
	}
}

func (r *Run) publish(reporter *reporter) {
	r.mutex.Lock()
	progress := r.progress()
	if progress.Status.Ended() && !r.clock.stopped { // only the last snapshot tells of the end
		progress.Status = Sampling
	}
	reporter.sums = append(reporter.sums[:0], r.state.Sums...)
	reason := r.target.reason
	r.mutex.Unlock()
	snapshot := reporter.snapshot(reporter.sums, progress)
	if progress.Status == Complete && r.options.TargetError > 0 {
		reason, _ = r.target.shortfall(snapshot)
	}
	if reason != "" && progress.Status.Ended() {
		snapshot.Warnings = append(snapshot.Warnings, reason)
	}
	r.snapshot.Store(snapshot)
}

// progress is called with the mutex held.
func (r *Run) progress() Progress {
	p := Progress{Status: r.status, Prepared: r.prepared, Samples: r.samples, Goal: r.goal, Rate: r.clock.rate}
	p.Elapsed, p.CPU = r.clock.read()
	if p.Rate == 0 && p.Elapsed > 0 {
		p.Rate = float64(p.Samples) / p.Elapsed.Seconds()
	}
	if !p.Status.Ended() && r.gate.paused.Load() {
		p.Status = Paused
	}
	p.forecastRemaining()
	return p
}

func (p *Progress) forecastRemaining() {
	const century = 100 * 365 * 24 * 3600 // seconds; a Duration holds three
	if p.Rate > 0 && p.Goal > p.Samples {
		p.Remaining = time.Duration(min(century, float64(p.Goal-p.Samples)/p.Rate) * float64(time.Second))
	}
}
