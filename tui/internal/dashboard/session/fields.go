package session

import (
	"cmp"
	"slices"

	tea "charm.land/bubbletea/v2"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/dashboard/notice"
	"weiss/tui/internal/jobs/field"
)

// fieldSettings are those that some Weiss fields take and others do not.
type fieldSettings struct {
	// The paper's fields take these.
	delay     *float64
	estimator quench.Estimator
	block     int

	// The paired field takes these.
	gauge quench.Schedule
	tile  int
}

// withField returns the draft on another Weiss field. What that field does not take is set aside,
// and comes back with one that does.
func (d Draft) withField(next quench.Weiss) Draft {
	s := &d.Settings
	aside := &d.setAside

	// In a run file of any other field, these are the engine's and not the user's.
	if !d.filled || field.InPaper(s.Weiss) {
		aside.delay = cmp.Or(s.Delay, aside.delay)
		aside.estimator = cmp.Or(s.Estimator, aside.estimator)
		aside.block = cmp.Or(s.Block, aside.block)
	}
	if len(s.Gauge) > 0 {
		aside.gauge = s.Gauge
	}
	aside.tile = cmp.Or(s.Tile, aside.tile)

	var taken fieldSettings
	switch {
	case field.InPaper(next):
		taken = fieldSettings{delay: aside.delay, estimator: aside.estimator, block: aside.block}
		*aside = fieldSettings{gauge: aside.gauge, tile: aside.tile}
	case field.HasGauge(next):
		taken = fieldSettings{gauge: aside.gauge, tile: aside.tile}
		aside.gauge, aside.tile = nil, 0
	}

	s.Weiss = next
	s.Delay = taken.delay
	s.Estimator = taken.estimator
	s.Block = taken.block
	s.Gauge = taken.gauge
	s.Tile = taken.tile
	return d
}

// otherFields returns d on each field but the one in use that can take its quench, from the next one on.
func otherFields(d Draft, inUse quench.Weiss) []Draft {
	fields := field.All()
	current := slices.Index(fields, inUse)

	var drafts []Draft
	for i := 1; i < len(fields); i++ {
		other := d.withField(fields[(current+i)%len(fields)])
		if _, err := engine.Preview(other.Settings); err == nil {
			drafts = append(drafts, other)
		}
	}
	return drafts
}

func (s *Session) switchWeiss() (tea.Cmd, notice.Notice) {
	if s.Plan.Settings.Weiss == quench.WeissAuto {
		return nil, StillChoosing
	}
	others := otherFields(s.Wanted, s.Plan.Settings.Weiss)
	if len(others) == 0 {
		return nil, notice.Say("No other Weiss field can take these settings.")
	}
	return s.request(others[0])
}

func (s *Session) changeDelay(up bool) (tea.Cmd, notice.Notice) {
	if !up && DelayOf(s.Plan.Settings) == 0 {
		return nil, notice.Say("There is no delay to lower.")
	}
	d := s.Wanted.withField(quench.WeissResolved)
	plan := s.Plan
	if !field.HasDelay(plan.Settings.Weiss) {
		onResolved, err := engine.Preview(d.Settings)
		if err != nil {
			return nil, notice.Warn(err)
		}
		plan = onResolved
	}
	d.Settings.Delay = new(nextDelay(DelayOf(plan.Settings), plan.Settings.Dt, up))

	// A field that was left for the sake of a delay comes back when that has gone.
	switch {
	case !field.HasDelay(s.Plan.Settings.Weiss):
		d.beforeDelay = s.Wanted.Settings.Weiss
	case *d.Settings.Delay == 0 && d.beforeDelay != "":
		d.Settings.Delay = nil
		d = d.withField(d.beforeDelay)
		d.beforeDelay = ""
	}
	return s.requestDelay(d)
}

// requestDelay asks for a draft with a delay, and says so if that changes the field.
func (s *Session) requestDelay(d Draft) (tea.Cmd, notice.Notice) {
	before := s.Plan.Settings.Weiss
	command, said := s.request(d)
	after := s.Plan.Settings.Weiss
	if after != before && after == quench.WeissResolved {
		said = notice.Say(
			"Only the resolved Weiss field has a delay, so the run has moved to it. u undoes that. " + said.Text,
		)
	}
	return command, said
}
