package plan

// How weiss = auto chooses:
//
//  1. Each of autoFields says whether it suits the settings and the quench. One or two do: the paired field, and
//     either the guided or the resolved one. Tiles leave the paired field alone. Otherwise settings that fix
//     how to sample leave the resolved one, and failing those a gauge leaves the paired one.
//  2. If only one does, the run takes it.
//  3. Otherwise the run starts as a stand-in, and Choose has each field run pilots and offer a candidate. A later
//     candidate wins if it stays sharp for as long as the leader, with no larger variance. It is tried only at the
//     leader's reach. A leader that falls short of t-max has an infinite variance, so any that is sharp there wins.
//
// A field that is settled may still need pilots, as the paired one does for its tiles, gauge and step. It is then
// the only contender.

import (
	"context"

	"weiss/engine/internal/sample/method"
	"weiss/engine/quench"
)

// A candidate is a field with the settings that its pilots found best, and what they expect of 10⁵ samples.
type candidate struct {
	field field
	gauge quench.Schedule // nil if the field takes none
	tile  int             // likewise 0
	dt    float64         // the longest that its weights allow, or 0 if they set no limit

	reach float64 // the time to which the operators stay sharp, as far as the pilots went
	// variance is that of the noisiest operator at the reach, for each trajectory and in units of its range.
	// It is +Inf for a candidate that is at its breakdown there.
	variance float64
}

// varianceRounding is the difference within which two variances are the same, as two that are zero should be.
const varianceRounding = 1e-12

func (c *candidate) matches(leader *candidate) bool {
	return c.reach >= leader.reach && c.variance <= leader.variance+varianceRounding
}

// startAuto lists the contenders, and asks for the only one, or else for a stand-in.
func (d *draft) startAuto() {
	for _, f := range autoFields {
		if f.suitsAuto(&d.Setup) {
			d.contenders = append(d.contenders, f)
		}
	}
	if len(d.contenders) == 1 {
		d.contenders[0].ask(&d.Settings)
		return
	}
	d.needsPilots = true
	resolved.ask(&d.Settings) // which takes every quench
}

// Choose runs the pilots, if a run needs them, and compiles what they find best. That depends on neither
// the seed, the samples, the workers nor the clock.
func (r *Run) Choose(ctx context.Context, control method.Control) (*Run, error) {
	if !r.NeedsPilots {
		return r, nil
	}
	best, err := remembered(r.Wanted, func() (*candidate, error) { return r.bestCandidate(ctx, control) })
	if err != nil {
		return nil, err
	}

	s := r.Wanted
	best.field.ask(&s)
	if len(s.Gauge) == 0 {
		s.Gauge, s.Tile = best.gauge, best.tile
	}
	if s.Dt == 0 && best.dt > 0 {
		s.Dt = min(best.dt, r.stepRuleOf(best.field).DefaultFor(r.target, r.Columns))
	}

	run, err := compileNew(s, r.Setup, r.target)
	if err != nil {
		return nil, err
	}
	run.Layout.Chosen = r.Layout.Chosen
	run.Notices = r.Notices
	return run, nil
}

func (r *Run) bestCandidate(ctx context.Context, control method.Control) (*candidate, error) {
	if err := r.PrepareNoise(ctx); err != nil {
		return nil, err
	}
	var leader *candidate
	for _, f := range r.contenders {
		offered, err := f.offer(ctx, r, leader, control)
		if err != nil {
			return nil, err
		}
		if leader == nil || offered != nil && offered.matches(leader) {
			leader = offered
		}
	}
	return leader, nil
}
