package dashboard

import (
	"sync/atomic"
	"time"

	tea "charm.land/bubbletea/v2"
)

const (
	pollTime = 250 * time.Millisecond
	// For eagerTime after a start, and until it has curves, a run is polled every eagerPollTime.
	eagerPollTime = 10 * time.Millisecond
	eagerTime     = time.Second
	// For roughTime after a start, curves too rough for error bars wait for better ones.
	roughTime = 60 * time.Millisecond
	// What is drawn in the firstTime of a run is the doing of the key that started it.
	firstTime = 300 * time.Millisecond
	// clockTime is how often the ages of watched files are brought up to date.
	clockTime = 5 * time.Second

	// News may use bytesPerSecond on a screen of up to budgetCells, and more in proportion above.
	bytesPerSecond = 3500
	budgetCells    = 120 * 40
)

// pace decides when to look for news. The engine never waits for the screen, and nothing ticks
// while nothing can change.
type pace struct {
	written *atomic.Int64 // bytes sent to the terminal
	serial  int           // of the one poll that counts

	counted int64
	debt    float64 // bytes sent ahead of the budget
	checked time.Time
	drawn   time.Time
}

type pollMsg struct{ serial int }

func (p *pace) next(delay time.Duration) tea.Cmd {
	p.serial++
	message := pollMsg{p.serial}
	return tea.Tick(delay, func(time.Time) tea.Msg { return message })
}

// affords reports whether the frames so far have been paid for.
func (p *pace) affords(now time.Time, cells int) bool {
	written := p.written.Load()
	rate := bytesPerSecond * max(float64(cells)/budgetCells, 1)
	p.debt = max(p.debt+float64(written-p.counted)-rate*now.Sub(p.checked).Seconds(), -rate*pollTime.Seconds())
	p.counted, p.checked = written, now
	return p.debt <= 0
}

// forgive keeps what the user's keys draw from holding the news back.
func (p *pace) forgive() { p.counted, p.debt = p.written.Load(), 0 }

func (m *model) pollSoon() tea.Cmd { return m.pace.next(eagerPollTime) }

func (m *model) poll(message pollMsg) tea.Cmd {
	if message.serial != m.pace.serial {
		return nil
	}
	now := time.Now()
	if m.session != nil && m.session.busy() && now.Sub(m.session.current.began) < firstTime || m.eager() {
		m.pace.forgive()
	}
	if !m.pace.affords(now, m.width*m.height) && !m.urgent() {
		m.frame = "" // the progress in the header still moves
		return m.pace.next(pollTime)
	}
	var fetch tea.Cmd
	if m.takeNews(now) {
		m.frame, m.pace.drawn = "", now
		fetch = m.fetchExtras()
	}
	switch {
	case m.eager():
		return tea.Batch(fetch, m.pace.next(eagerPollTime))
	case m.extras.exact.busy() || m.session != nil && m.session.busy():
		return tea.Batch(fetch, m.pace.next(pollTime))
	case m.session == nil:
		return tea.Batch(fetch, m.awaitWatcher())
	}
	return fetch
}

// awaitWatcher polls without messages, each of which would wake the renderer for half a second.
func (m *model) awaitWatcher() tea.Cmd {
	seen, message, began := m.watched, pollMsg{m.pace.serial}, time.Now()
	return func() tea.Msg {
		for {
			time.Sleep(pollTime)
			if m.ctx.Err() != nil || m.watcher.Latest() != seen || seen.Running > 0 && time.Since(began) >= clockTime {
				return message
			}
		}
	}
}

func (m *model) eager() bool {
	if m.session == nil || !m.session.busy() {
		return false
	}
	t := m.session.current
	return !hasCurves(t.snapshot) && time.Since(t.began) < eagerTime
}

// urgent news goes out whatever it costs: the last of a run before a rest.
func (m *model) urgent() bool {
	if m.session == nil {
		return false
	}
	t := m.session.current
	return m.session.paused || t.live() && t.run.Snapshot().Progress.Status.Ended()
}

func (m *model) takeNews(now time.Time) bool {
	news := m.extras.exact.busy()
	if m.session == nil {
		before := m.watched
		m.watched = m.watcher.Latest()
		aging := m.watched.Running > 0 && now.Sub(m.pace.drawn) >= clockTime
		return news || aging || m.watched != before
	}
	for _, t := range m.session.running() {
		if t.live() && now.Sub(t.began) < roughTime {
			if latest := t.run.Snapshot(); !latest.Norm.Trusted[0] && !latest.Progress.Status.Ended() {
				continue
			}
		}
		news = t.refresh() || news
	}
	return news
}
