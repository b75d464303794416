package dashboard

import (
	"context"
	"strings"
	"sync/atomic"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"

	"weiss/engine"
	"weiss/tui/internal/dashboard/keymap"
	"weiss/tui/internal/dashboard/madeup"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/dashboard/theme"
)

// still returns a dashboard on made-up results, with one earlier run and no engine behind it.
func still(t testing.TB, look *theme.Theme) *model {
	run := func(number int, breakdown float64) *session.Run {
		snapshot := madeup.Snapshot(t, breakdown)
		draft := session.Draft{Name: "fig5", Settings: snapshot.Settings}
		return &session.Run{Draft: draft, Number: number, Snapshot: snapshot}
	}
	current := run(2, 6)
	return sized(t.Context(), look, &session.Session{
		Current: current,
		Earlier: []*session.Run{run(1, 4)},
		Wanted:  current.Draft,
		Plan:    engine.Plan{Settings: current.Settings},
	})
}

func sized(ctx context.Context, look *theme.Theme, from source) *model {
	m := newModel(ctx, look, new(atomic.Int64), from)
	m.width, m.height = 120, 40
	return m
}

var (
	darkLook  = theme.New(colorprofile.ANSI256, theme.Dark, false)
	asciiLook = theme.New(colorprofile.ASCII, theme.Unknown, true)
)

func keyNamed(name string) tea.KeyPressMsg {
	codes := map[string]rune{
		"left": tea.KeyLeft, "right": tea.KeyRight, "up": tea.KeyUp, "down": tea.KeyDown, "end": tea.KeyEnd,
	}
	if code, special := codes[name]; special {
		return tea.KeyPressMsg{Code: code}
	}
	return keymap.Key(name)
}

// strike presses keys, parted by spaces, and drops what they would do in the background.
func strike(m *model, keys string) {
	for name := range strings.FieldsSeq(keys) {
		m.Update(keyNamed(name))
	}
}

func text(m *model) string { return ansi.Strip(strings.Join(m.screen(), "\n")) }

func wantOnScreen(t *testing.T, m *model, parts ...string) {
	t.Helper()
	screen := text(m)
	for _, part := range parts {
		if !strings.Contains(screen, part) {
			t.Fatalf("%q is missing from:\n%s", part, screen)
		}
	}
}
