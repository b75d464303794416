package dashboard

import (
	"context"
	"sync/atomic"
	"time"

	tea "charm.land/bubbletea/v2"

	"weiss/tui/internal/dashboard/background"
	"weiss/tui/internal/dashboard/keymap"
	"weiss/tui/internal/dashboard/notice"
	"weiss/tui/internal/dashboard/overlay"
	"weiss/tui/internal/dashboard/pane"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/dashboard/theme"
)

// model routes messages to the parts of the dashboard, which own their state.
type model struct {
	ctx           context.Context
	look          *theme.Theme
	width, height int

	source   source // one of the next two; the other is nil
	session  *session.Session
	watched  *watchedRun
	jobs     *background.Jobs
	grid     *pane.Grid
	overlays *overlay.Host
	poller   poller
	escape   keymap.EscapeJoiner

	notice notice.Notice
	frame  string // empty when it must be drawn again
}

// newModel is given the count of the bytes written to the terminal, which paces the news.
func newModel(ctx context.Context, look *theme.Theme, written *atomic.Int64, from source) *model {
	m := &model{
		ctx:      ctx,
		look:     look,
		source:   from,
		jobs:     background.New(ctx),
		grid:     pane.NewGrid(),
		overlays: overlay.NewHost(ctx),
		poller:   poller{budget: redrawBudget{written: written}},
	}
	m.watched, _ = from.(*watchedRun)
	m.session, _ = from.(*session.Session)
	if m.session != nil {
		m.notice = m.session.Roundings()
	}
	return m
}

func (m *model) Init() tea.Cmd {
	commands := []tea.Cmd{m.poller.soon(), m.follow()}
	if m.session != nil {
		commands = append(commands, m.session.Init())
	}
	if m.look.Rich() {
		commands = append(commands, tea.RequestBackgroundColor)
	}
	return tea.Batch(commands...)
}

func (m *model) Update(message tea.Msg) (tea.Model, tea.Cmd) {
	command, changed := m.route(message)
	if !changed {
		return m, command
	}
	m.frame = ""
	return m, tea.Batch(command, m.follow())
}

// follow lets the parts catch up with the run on screen.
func (m *model) follow() tea.Cmd {
	var search tea.Cmd
	if m.session != nil {
		search = m.session.Follow()
	}
	m.grid.Follow(m.view().Data)
	_, snapshot := m.source.Shown()
	if m.watched != nil && m.watched.awaitsFirstRound() { // from which a reference would take half the time
		snapshot = nil
	}
	return tea.Batch(search, m.jobs.Follow(snapshot, m.grid.Surveying()))
}

// route gives a message to the part that it is for, and reports whether the screen may have changed.
func (m *model) route(message tea.Msg) (command tea.Cmd, changed bool) {
	var said notice.Notice
	switch message := message.(type) {
	case pollMsg:
		return m.poll(message)
	case session.Msg:
		if m.session != nil {
			command, said = m.session.Update(message)
			command = tea.Batch(command, m.poller.soon())
		}
	case background.Msg:
		command, said = m.jobs.Update(message)
		command = tea.Batch(command, m.poller.soon())
	case pane.Msg:
		said = m.grid.Update(message, m.view().Data)
	case overlay.Msg:
		command = m.overlays.Update(message)
	case keymap.Open:
		command = m.routeReply(m.overlays.Open(message, m.view()))
	case keymap.Command:
		command, said = m.command(message)
	case notice.Notice:
		said = message
	case tea.KeyPressMsg:
		command = m.press(message)
	case tea.MouseMsg:
		command = m.point(message)
	case tea.PasteMsg:
		m.overlays.Paste(message)
	case tea.WindowSizeMsg:
		m.width, m.height = message.Width, message.Height
	case tea.BackgroundColorMsg:
		m.look = m.look.On(backgroundOf(message))
	default:
		return nil, false
	}
	if said.Text != "" {
		m.notice = said
	}
	return command, true
}

func backgroundOf(answer tea.BackgroundColorMsg) theme.Background {
	if answer.IsDark() {
		return theme.Dark
	}
	return theme.Light
}

// routeReply hands on an overlay's requests at once, so that no key can come between them.
func (m *model) routeReply(reply overlay.Reply) tea.Cmd {
	commands := []tea.Cmd{reply.Cmd}
	for _, request := range reply.Requests {
		command, _ := m.route(request)
		commands = append(commands, command)
	}
	return tea.Batch(commands...)
}

func (m *model) poll(message pollMsg) (next tea.Cmd, redraw bool) {
	if message.serial != m.poller.serial {
		return nil, false // a later poll has replaced it
	}
	redraw, next = m.poller.poll(m.source, m.jobs.Solving(), m.width*m.height)
	if next == nil && m.watched != nil {
		next = m.watched.awaitNews(m.ctx, message)
	}
	return next, redraw
}

// press gives a key to the open overlay, or else looks it up among the shortcuts.
func (m *model) press(key tea.KeyPressMsg) tea.Cmd {
	m.poller.budget.reset()
	key, whole := m.escape.Join(key, time.Now())
	if !whole {
		return nil
	}

	m.notice = notice.Notice{}
	if m.overlays.Takes(key.String()) {
		return m.routeReply(m.overlays.Press(key, m.view()))
	}

	message, steers := keymap.Lookup(key.String())
	if steers && m.session == nil {
		message = notice.Say("Watching is read-only.")
		if m.watched.live != nil {
			message = notice.Say(
				"A sweep's settings are those of its command. Quit, and the next command can add to it.",
			)
		}
	}
	command, _ := m.route(message)
	return command
}

// point gives the mouse to the bottom line, the open overlay, or the charts.
func (m *model) point(mouse tea.MouseMsg) tea.Cmd {
	m.poller.budget.reset()
	click, clicked := mouse.(tea.MouseClickMsg)
	footers := m.footers()
	line := click.Y - (m.height - len(footers))
	isOnFooter := line >= 0 && line < len(footers)
	if clicked && click.Button == tea.MouseLeft && isOnFooter {
		if key, hit := footers[line].KeyAt(m.look, click.X); hit {
			return m.press(key)
		}
	}
	if m.overlays.IsOpen() {
		return m.routeReply(m.overlays.Point(mouse, m.view()))
	}
	m.grid.Point(mouse, m.view().Data)
	return nil
}

func (m *model) command(command keymap.Command) (tea.Cmd, notice.Notice) {
	switch command {
	case keymap.Redraw:
		return tea.ClearScreen, notice.Notice{}
	case keymap.PreviousPoint:
		return nil, m.choosePoint(-1)
	case keymap.NextPoint:
		return nil, m.choosePoint(1)
	case keymap.Suspend:
		if !canSuspend() {
			return nil, notice.Say("There is no shell here to suspend to.")
		}
		m.route(session.Suspended(true))
		return suspend(m.ctx), notice.Notice{}
	}
	return tea.Quit, notice.Notice{}
}

func (m *model) choosePoint(direction int) notice.Notice {
	if m.watched == nil || !m.watched.hasFamily() {
		return notice.Say("This key is for a sweep, which --vary starts.")
	}
	m.watched.chooseNext(direction)
	return notice.Notice{}
}
