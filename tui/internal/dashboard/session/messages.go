package session

import (
	tea "charm.land/bubbletea/v2"

	"weiss/tui/internal/dashboard/notice"
	"weiss/tui/internal/jobs/history"
)

// Msg is something that the session is asked to do, or the result of its work in the background.
type Msg interface{ forSession() }

// Action is what a key asks for.
type Action uint8

// The actions.
const (
	LowerStep Action = iota
	RaiseStep
	LowerDelay
	RaiseDelay
	NextWeiss
	SwitchMethod
	MoreSamples
	TogglePause
	Undo
	ToggleRace
)

type (
	// Edit asks for a run with these settings.
	Edit Draft
	// LoadPreset asks for a preset by name.
	LoadPreset string
	// Observe adds an observable, unless the run has it.
	Observe string
	// BringBack puts an earlier run on screen.
	BringBack struct{ Run *Run }
	// OpenSaved carries on from a saved run.
	OpenSaved history.Entry
	// SetPaused pauses or continues all that is running.
	SetPaused bool
	// Suspended stops the runs' clocks while the process is suspended.
	Suspended bool

	// keysRested comes a moment after a request, which is applied unless another has followed it.
	keysRested struct{ request int }
	// saveNews says why saving fails, or with nil that it works again.
	saveNews struct{ problem error }
)

func (Action) forSession()     {}
func (Edit) forSession()       {}
func (LoadPreset) forSession() {}
func (Observe) forSession()    {}
func (BringBack) forSession()  {}
func (SetPaused) forSession()  {}
func (Suspended) forSession()  {}
func (OpenSaved) forSession()  {}
func (foundSaved) forSession() {}
func (keysRested) forSession() {}
func (saveNews) forSession()   {}
func (stopped) forSession()    {}

// Update handles a message, and returns its work for the background and what to tell the user.
func (s *Session) Update(message Msg) (tea.Cmd, notice.Notice) {
	switch message := message.(type) {
	case Action, Edit, LoadPreset, Observe, BringBack, OpenSaved:
		return s.takeRequest(message)
	case foundSaved:
		return s.carryOn(message)
	case SetPaused:
		s.setPaused(bool(message))
	case Suspended:
		s.pauseRuns(s.Paused || bool(message))
	case keysRested:
		if message.request == s.requests {
			return s.apply()
		}
	case stopped:
		return nil, notice.Warn(s.takeStopped(message))
	case saveNews:
		s.SaveProblem = message.problem
		return s.awaitSaver(), notice.Notice{}
	}
	return nil, notice.Notice{}
}

func (s *Session) carryOut(message Msg) (tea.Cmd, notice.Notice) {
	switch message := message.(type) {
	case Action:
		return s.act(message)
	case Edit:
		return s.edit(Draft(message))
	case LoadPreset:
		return s.loadPreset(string(message))
	case Observe:
		return s.observe(string(message))
	case BringBack:
		if err := s.want(message.Run.Draft); err != nil {
			return nil, notice.Warn(err)
		}
		return s.apply()
	case OpenSaved:
		return s.openSaved(history.Entry(message))
	}
	return nil, notice.Notice{}
}

func (s *Session) act(action Action) (tea.Cmd, notice.Notice) {
	switch action {
	case LowerStep, RaiseStep:
		return s.changeStep(action == RaiseStep)
	case LowerDelay, RaiseDelay:
		return s.changeDelay(action == RaiseDelay)
	case NextWeiss:
		return s.switchWeiss()
	case SwitchMethod:
		return s.switchMethod()
	case MoreSamples:
		return s.raiseSamples()
	case TogglePause:
		return s.togglePause()
	default:
		return s.toggleRace()
	}
}

// awaitSaver waits for saving to fail, or to work again.
func (s *Session) awaitSaver() tea.Cmd {
	return func() tea.Msg {
		select {
		case <-s.ctx.Done():
			return nil
		case err := <-s.saver.problems:
			return saveNews{problem: err}
		}
	}
}
