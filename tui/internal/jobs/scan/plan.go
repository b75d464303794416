package scan

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/jobs/sweep"
	"weiss/tui/internal/report/words"
)

// Plan is a scan whose every combination is known to be valid.
type Plan struct {
	Combinations []quench.Settings // for showing: previewed, with the scan's samples
	Notices      []string

	wanted  []quench.Settings // as the user would give them for the full run
	varied  []string          // the keys of the axes
	givenDt float64
}

// NewPlan checks all combinations, so that a bad value shows before any sampling. Base has the
// samples of the full run, which the steps are judged for. The scan's own runs take no more than
// samples, unless that is 0.
func NewPlan(base quench.Settings, axes []sweep.Axis, samples int64) (*Plan, error) {
	wanted, err := combine(base, axes)
	if err != nil {
		return nil, err
	}

	plan := &Plan{wanted: wanted, varied: sweep.Keys(axes), givenDt: base.Dt}
	for _, s := range wanted {
		s.CheckStep = false
		if samples > 0 {
			s.Samples = min(s.Samples, samples)
		}

		preview, err := engine.Preview(s)
		if err == nil {
			_, err = engine.Preview(withStepCheck(s))
		}
		if err != nil {
			return nil, fmt.Errorf("with %s: %w", flags(s, plan.varied), err)
		}

		plan.Combinations = append(plan.Combinations, preview.Settings)
		for _, notice := range preview.Notices {
			if !slices.Contains(plan.Notices, notice) {
				plan.Notices = append(plan.Notices, notice)
			}
		}
	}
	return plan, nil
}

// withPilotsChoices returns a combination with the choices of its pilot runs written in, and their keys.
// The pilots see the full samples and none of the varied steps, so that all the steps of a quench are
// tried on one method: the one that the full run would take.
func (p *Plan) withPilotsChoices(ctx context.Context, wanted quench.Settings) (quench.Settings, []string, error) {
	pilot := wanted
	leftOpen := []string{"every", "delay"} // which are rounded to the step
	if p.varies("dt") {
		pilot.Dt = p.givenDt
		leftOpen = append(leftOpen, "dt")
	}

	preview, err := engine.Preview(pilot)
	if err != nil {
		return wanted, nil, nil //nolint:nilerr // only the varied steps suit this quench, so each is piloted alone
	}
	chosen, err := afterPilots(ctx, pilot)
	if err != nil {
		return wanted, nil, err
	}
	return adopt(wanted, preview.Settings, chosen, leftOpen)
}

// adopt copies into s the settings that differ between before and after, but for some. It returns
// the keys that a command needs to repeat the choice.
func adopt(s, before, after quench.Settings, except []string) (_ quench.Settings, needed []string, err error) {
	for _, key := range quench.Keys() {
		value := after.Get(key.Name)
		if value == "" || value == before.Get(key.Name) || slices.Contains(except, key.Name) {
			continue
		}
		if err := s.Set(key.Name, value); err != nil {
			return s, nil, err
		}
		if key.Name != "estimator" || !overrules(after, before.Estimator) {
			needed = append(needed, key.Name)
		}
	}
	return s, needed, nil
}

// overrules reports whether the field of s keeps its estimator even when it is given another.
func overrules(s quench.Settings, other quench.Estimator) bool {
	own := s.Estimator
	s.Estimator = other
	plan, err := engine.Preview(s)
	return err == nil && plan.Settings.Estimator == own
}

// afterPilots fills in every default, as [engine.Resolve] does, but stops with ctx.
func afterPilots(ctx context.Context, s quench.Settings) (quench.Settings, error) {
	if s.Weiss == quench.WeissAveraged { // it has no pilots, and Prepare would spend long on the field
		preview, err := engine.Preview(s)
		return preview.Settings, err
	}
	state, err := engine.Prepare(ctx, s, nil)
	if err != nil {
		return s, err
	}
	return state.Settings, nil
}

func (p *Plan) varies(key string) bool { return slices.Contains(p.varied, key) }

// flags returns the flags that give the keys the values they have in s.
func flags(s quench.Settings, keys []string) string {
	flag := func(key string) string { return "--" + key + " " + words.ShellQuote(s.Get(key)) }
	return strings.Join(collect(keys, flag), " ")
}
