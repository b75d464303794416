package dashboard

import (
	"os"
	"sync/atomic"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"golang.org/x/term"
)

// meter is the terminal, counting what is written to it. A failed read or write means that it has
// gone, which no signal says where hang-ups are ignored.
type meter struct {
	terminal *os.File
	written  atomic.Int64
	lost     func()
}

func (m *meter) Write(p []byte) (int, error) {
	n, err := m.terminal.Write(p)
	m.written.Add(int64(n))
	if err != nil {
		m.lost()
	}
	return n, err
}

func (m *meter) Read(p []byte) (int, error) {
	n, err := m.terminal.Read(p)
	if err != nil {
		m.lost()
	}
	return n, err
}

// With these three, Bubble Tea takes it for a terminal.

func (m *meter) Name() string { return m.terminal.Name() }
func (m *meter) Close() error { return m.terminal.Close() }
func (m *meter) Fd() uintptr  { return m.terminal.Fd() }

// keyboard returns the terminal to read keys from, or nil if the dashboard has no usable terminal.
// That is not stdin where the settings were piped in.
func keyboard() *os.File {
	if !term.IsTerminal(int(os.Stdout.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	if term.IsTerminal(int(os.Stdin.Fd())) {
		return os.Stdin
	}
	keys, _, _ := tea.OpenTTY()
	return keys
}

// colourProfile reads the environment alone, which is instant. It honours any NO_COLOR, where
// colorprofile wants a boolean, and stops at 256 colours, which take the fewest bytes.
func colourProfile() colorprofile.Profile {
	if os.Getenv("NO_COLOR") != "" {
		return colorprofile.ASCII
	}
	return max(min(colorprofile.Env(os.Environ()), colorprofile.ANSI256), colorprofile.ASCII)
}
