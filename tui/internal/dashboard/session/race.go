package session

import (
	"cmp"

	tea "charm.land/bubbletea/v2"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/dashboard/notice"
)

func (s *Session) toggleRace() (tea.Cmd, notice.Notice) {
	if len(s.Rivals) > 0 {
		return s.endRace(), notice.Notice{}
	}
	if s.Plan.Settings.Weiss == quench.WeissAuto {
		return nil, StillChoosing
	}

	var pending tea.Cmd
	var problem notice.Notice
	if !s.Settled() {
		pending, problem = s.apply()
	}
	command, err := s.race()
	return tea.Batch(pending, command), cmp.Or(notice.Warn(err), problem)
}

// race runs the quench with the other Weiss fields that can take it, beside the run on screen.
func (s *Session) race() (tea.Cmd, error) {
	var commands []tea.Cmd
	options := engine.Options{Workers: max(s.options.Workers/2, 1)}
	for _, d := range otherFields(s.Wanted, s.Plan.Settings.Weiss) {
		plan, err := s.preview(d.Settings)
		if err != nil {
			return tea.Batch(commands...), err
		}
		rival, restart, err := s.startOrContinue(d, plan.Settings, options)
		if err != nil {
			return tea.Batch(commands...), err
		}

		s.Rivals = append(s.Rivals, rival)
		s.addEarlier(rival)
		commands = append(commands, restart)
	}
	s.setPaused(false)
	return tea.Batch(commands...), nil
}

func (s *Session) endRace() tea.Cmd {
	var commands []tea.Cmd
	for _, rival := range s.Rivals {
		commands = append(commands, rival.stop())
	}
	s.Rivals = nil
	return tea.Batch(commands...)
}
