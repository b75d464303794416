package session

import (
	tea "charm.land/bubbletea/v2"

	"weiss/tui/internal/dashboard/notice"
)

// maxUndone is a round limit on the changes that are remembered.
const maxUndone = 200

// change is a message from the user, with the settings that it replaced.
type change struct {
	before Draft
	cause  Msg
}

var opposites = map[Action]Action{
	LowerStep: RaiseStep, RaiseStep: LowerStep, LowerDelay: RaiseDelay, RaiseDelay: LowerDelay,
}

// takeRequest handles a message that may change the settings, and remembers it if it does. A key that follows its
// opposite undoes that, with all that came with it, such as a change of the Weiss field.
func (s *Session) takeRequest(message Msg) (tea.Cmd, notice.Notice) {
	action, isKey := message.(Action)
	if isKey && (action == Undo || s.reversesLast(action)) {
		return s.undo()
	}

	before := s.Wanted
	command, said := s.carryOut(message)
	if before.Name != s.Wanted.Name || len(before.Settings.Differences(s.Wanted.Settings)) > 0 {
		s.changes = append(s.changes[max(len(s.changes)-maxUndone, 0):], change{before: before, cause: message})
	}
	return command, said
}

func (s *Session) reversesLast(action Action) bool {
	opposite, hasOne := opposites[action]
	if !hasOne || len(s.changes) == 0 {
		return false
	}
	last, wasKey := s.changes[len(s.changes)-1].cause.(Action)
	return wasKey && last == opposite
}

func (s *Session) undo() (tea.Cmd, notice.Notice) {
	if len(s.changes) == 0 {
		return nil, notice.Say("There is no change to undo.")
	}
	last := s.changes[len(s.changes)-1]
	s.changes = s.changes[:len(s.changes)-1]
	return s.requestAsItIs(last.before)
}
