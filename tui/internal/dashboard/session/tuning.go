package session

import (
	"slices"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/presets"
	"weiss/tui/internal/dashboard/notice"
	"weiss/tui/internal/jobs/field"
	"weiss/tui/internal/report/words"
)

// A key starts its run at once. From the second key of a burst on, the run starts once they have been silent for
// burstGap, which is longer than held keys take to repeat.
const burstGap = 110 * time.Millisecond

// tune changes the wanted settings.
func (s *Session) tune(change func(*quench.Settings)) (tea.Cmd, notice.Notice) {
	d := s.Wanted
	change(&d.Settings)
	return s.request(d)
}

// edit asks for the settings from a form.
func (s *Session) edit(d Draft) (tea.Cmd, notice.Notice) {
	if d.Settings.Delay != nil && d.Settings.Get("delay") != s.Wanted.Settings.Get("delay") {
		return s.requestDelay(d)
	}
	return s.request(d)
}

// request makes d the wanted run.
func (s *Session) request(d Draft) (tea.Cmd, notice.Notice) {
	return s.requestAsItIs(d.unsettingStaleChoices(s.Wanted))
}

func (s *Session) requestAsItIs(d Draft) (tea.Cmd, notice.Notice) {
	if err := s.want(d); err != nil {
		return nil, notice.Warn(err)
	}

	isInBurst := time.Since(s.requested) < burstGap
	s.requested = time.Now()
	s.requests++
	rested := keysRested{request: s.requests}
	if !isInBurst {
		return func() tea.Msg { return rested }, s.Roundings()
	}
	return tea.Tick(burstGap, func(time.Time) tea.Msg { return rested }), s.Roundings()
}

// Roundings says which of the wanted settings were rounded or have no effect.
func (s *Session) Roundings() notice.Notice { return notice.Say(strings.Join(s.Plan.Notices, " ")) }

func (s *Session) changeStep(up bool) (tea.Cmd, notice.Notice) {
	dt := s.Plan.Settings.Dt
	if dt == 0 {
		return nil, StillChoosing
	}
	return s.tune(func(next *quench.Settings) { next.Dt = nextStep(dt, next.Every, up) })
}

func (s *Session) switchMethod() (tea.Cmd, notice.Notice) {
	d := s.Wanted
	if d.Settings.Method == quench.MethodPaper {
		d.Settings.Method = quench.MethodFast
		return s.request(d)
	}
	if !field.InPaper(d.Settings.Weiss) {
		d = d.withField(quench.WeissAuto)
	}
	d.Settings.Method = quench.MethodPaper
	return s.request(d)
}

func (s *Session) raiseSamples() (tea.Cmd, notice.Notice) {
	const factor = 4
	s.dropTarget()
	command, said := s.tune(func(next *quench.Settings) {
		if next.IsAverage() {
			next.Realizations *= factor
		} else {
			next.Samples *= factor
		}
	})
	if command != nil && s.Plan.Settings.IsAverage() {
		said = notice.Say("Carrying on to " + words.Count(float64(s.Plan.Settings.Realizations)) + " draws.")
	} else if command != nil {
		said = notice.Say("Carrying on to " + words.Count(float64(s.Plan.Settings.Samples)) + " samples.")
	}
	return command, said
}

// dropTarget lets runs go on past the target error that the command line gave.
func (s *Session) dropTarget() {
	s.options.TargetError = 0
	s.options.TargetTime = 0
}

func (s *Session) togglePause() (tea.Cmd, notice.Notice) {
	switch {
	case slices.ContainsFunc(s.Running(), (*Run).live):
		s.setPaused(!s.Paused)
		return nil, notice.Notice{}
	case s.Current.Snapshot.Progress.Status == engine.Complete:
		return nil, notice.Say("The run is complete. Press n for more samples.")
	}
	s.dropTarget()
	return s.apply()
}

func (s *Session) loadPreset(name string) (tea.Cmd, notice.Notice) {
	settings, err := presets.Load(name)
	if err != nil {
		return nil, notice.Warn(err)
	}
	s.options.TargetTime = 0
	command, said := s.request(Draft{Name: name, Settings: settings})
	if len(settings.Vary) > 0 {
		said = notice.Say("This is one point of a sweep. `weiss " + name + "` shows them all.")
	}
	return command, said
}

func (s *Session) observe(name string) (tea.Cmd, notice.Notice) {
	if slices.Contains(s.Wanted.Settings.Observe, name) {
		return nil, notice.Notice{}
	}
	return s.tune(func(next *quench.Settings) { next.Observe = append(slices.Clone(next.Observe), name) })
}
