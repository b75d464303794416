// Package overlay holds the boxes that open over the charts and take the keys until they close.
//
// The [Host] holds the one that is open, and gives it keys, the mouse and a read-only view of the dashboard. An overlay
// changes nothing outside itself: it answers with a [Reply], whose requests the root hands on. Start at the overlay
// interface and [Host.Open]. picker.go is the simplest overlay.
package overlay

import (
	"context"
	"image"

	"charm.land/bubbles/v2/viewport"
	tea "charm.land/bubbletea/v2"

	"weiss/tui/internal/dashboard/keymap"
	"weiss/tui/internal/dashboard/status"
)

type overlay interface {
	// view is given the most room that its lines can have.
	view(v status.View, width, height int) (title string, lines []string)
	press(v status.View, key tea.KeyPressMsg) Reply
	hints() []keymap.Hint
}

// Reply is what an overlay asks of the rest of the dashboard.
type Reply struct {
	Requests []tea.Msg // for other parts, to be handled in order before the next key
	Cmd      tea.Cmd

	close bool
	next  overlay // takes its place
}

func request(messages ...tea.Msg) Reply { return Reply{Requests: messages} }

func closeWith(messages ...tea.Msg) Reply { return Reply{Requests: messages, close: true} }

// Msg is the result of an overlay's work in the background.
type Msg interface{ forOverlay() }

// Host holds the open overlay, if there is one.
type Host struct {
	ctx       context.Context
	current   overlay
	inside    image.Rectangle // its lines on the screen, as last drawn
	command   string          // that repeats the last export
	formField string          // at which the form was left
}

// NewHost returns a host whose work ends with ctx.
func NewHost(ctx context.Context) *Host { return &Host{ctx: ctx, formField: "lattice"} }

// IsOpen reports whether an overlay is on screen.
func (h *Host) IsOpen() bool { return h.current != nil }

// Takes reports whether a key is for the overlay rather than for the shortcuts.
func (h *Host) Takes(key string) bool {
	switch key {
	case "ctrl+c", "ctrl+z", "ctrl+l":
		return false
	case "q":
		_, typing := h.current.(*form)
		return typing
	}
	return h.IsOpen()
}

// WantsMouse is false while there is text to select, which the terminal only allows without the mouse.
func (h *Host) WantsMouse() bool {
	_, exporting := h.current.(*export)
	return !exporting
}

// ExportCommand returns the command that repeats the last export, if there was one.
func (h *Host) ExportCommand() string { return h.command }

// Open handles a key's request for an overlay.
func (h *Host) Open(which keymap.Open, v status.View) Reply {
	var reply Reply
	switch which {
	case keymap.Help:
		reply.next = &help{text: viewport.New()}
	case keymap.Presets:
		reply.next = newPresetPicker(v)
	case keymap.Observables:
		reply = openObservables(v)
	case keymap.Form:
		reply.next = newForm(v.Session, h.formField)
	case keymap.Table:
		reply.next = new(writerTable)
		if v.Session != nil {
			reply.next = &runTable{selection: selection{index: 1, linesAbove: 1}}
		}
	case keymap.SavedRuns:
		reply = openSavedRuns(v.Session.Current.Path())
	case keymap.Scan:
		reply = openScan(h.ctx, v.Session)
	case keymap.Export:
		reply = openExport(v)
	}
	return h.follow(reply)
}

// follow does the host's own part of a reply.
func (h *Host) follow(reply Reply) Reply {
	if !reply.close && reply.next == nil {
		return reply
	}
	if scanning, wasScan := h.current.(*scanner); wasScan {
		reply.Requests = append([]tea.Msg{scanning.stop()}, reply.Requests...)
	}
	if form, wasForm := h.current.(*form); wasForm {
		h.formField = form.fields[form.index].Name
	}
	h.current = reply.next
	h.inside = image.Rectangle{}
	return reply
}

// Press gives a key to the open overlay.
func (h *Host) Press(key tea.KeyPressMsg, v status.View) Reply {
	if key.String() == "esc" {
		return h.follow(closeWith())
	}
	return h.follow(h.current.press(v, key))
}

// Point gives the mouse to the open overlay.
func (h *Host) Point(message tea.MouseMsg, v status.View) Reply {
	switch mouse := message.Mouse(); mouse.Button {
	case tea.MouseLeft:
		if _, clicked := message.(tea.MouseClickMsg); clicked && image.Pt(mouse.X, mouse.Y).In(h.inside) {
			return h.click(mouse.Y-h.inside.Min.Y, v)
		}
	case tea.MouseWheelUp:
		return h.Press(tea.KeyPressMsg{Code: tea.KeyUp}, v)
	case tea.MouseWheelDown:
		return h.Press(tea.KeyPressMsg{Code: tea.KeyDown}, v)
	}
	return Reply{}
}

// click goes to a field of the form, or takes a row of a list as Enter would.
func (h *Host) click(line int, v status.View) Reply {
	list, isList := h.current.(interface{ selectLine(int) bool })
	if !isList || !list.selectLine(line) {
		return Reply{}
	}
	if form, isForm := h.current.(*form); isForm {
		form.enterField()
		return Reply{}
	}
	return h.Press(keymap.Key("enter"), v)
}

// Paste gives text to the form, if it is open.
func (h *Host) Paste(message tea.PasteMsg) {
	if form, open := h.current.(*form); open {
		form.edit(message)
	}
}

// Update takes the result of work in the background.
func (h *Host) Update(message Msg) tea.Cmd {
	switch message := message.(type) {
	case exported:
		*message.overlay = message.result
		h.command = message.result.command
	case savedRunsRead:
		message.overlay.take(message)
	case scanNews:
		return message.overlay.take(message)
	}
	return nil
}

// Hints returns the keys of the open overlay.
func (h *Host) Hints() []keymap.Hint {
	return append(h.current.hints(), keymap.Hint{Key: "esc", Word: "close"})
}
