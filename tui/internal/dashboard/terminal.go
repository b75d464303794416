package dashboard

import (
	"os"
	"strings"
	"sync/atomic"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"golang.org/x/term"

	"weiss/engine/quench"
	"weiss/tui/internal/dashboard/theme"
	"weiss/tui/internal/report/words"
)

// countingTerminal is the terminal, counting what is written to it. A failed read or write means that it has
// gone, which no signal says where hang-ups are ignored.
type countingTerminal struct {
	terminal *os.File
	written  atomic.Int64
	lost     func()
}

func (c *countingTerminal) Write(p []byte) (int, error) {
	n, err := c.terminal.Write(p)
	c.written.Add(int64(n))
	if err != nil {
		c.lost()
	}
	return n, err
}

func (c *countingTerminal) Read(p []byte) (int, error) {
	n, err := c.terminal.Read(p)
	if err != nil {
		c.lost()
	}
	return n, err
}

// With these three, Bubble Tea takes it for a terminal.

func (c *countingTerminal) Name() string { return c.terminal.Name() }
func (c *countingTerminal) Close() error { return c.terminal.Close() }
func (c *countingTerminal) Fd() uintptr  { return c.terminal.Fd() }

// keyboard returns the terminal to read keys from. That is not stdin where the settings were piped in.
func keyboard() (*os.File, error) {
	noTerminal := &quench.Error{Problem: "the dashboard needs a terminal; `weiss run` prints the table without one"}
	switch {
	case !term.IsTerminal(int(os.Stdout.Fd())):
		return nil, noTerminal
	case os.Getenv("TERM") == "dumb":
		return nil, &quench.Error{Problem: "TERM=dumb says that this terminal cannot draw the dashboard; " +
			"set TERM, say to xterm-256color, or use `weiss run`"}
	case term.IsTerminal(int(os.Stdin.Fd())):
		return os.Stdin, nil
	}
	keys, _, err := tea.OpenTTY()
	if err != nil {
		return nil, noTerminal
	}
	return keys, nil
}

// colourProfile reads the environment alone, which is instant. It honours any NO_COLOR, where
// colorprofile wants a boolean, and stops at 256 colours, which take the fewest bytes.
func colourProfile() colorprofile.Profile {
	if os.Getenv("NO_COLOR") != "" {
		return colorprofile.ASCII
	}
	return max(min(colorprofile.Env(os.Environ()), colorprofile.ANSI256), colorprofile.ASCII)
}

// newTheme fits the terminal, as far as the environment describes it.
func newTheme(profile colorprofile.Profile, ascii bool) *theme.Theme {
	look := theme.New(profile, theme.Unknown, ascii || !words.LocaleIsUTF8())
	if lacksBraille(os.Getenv("TERM")) {
		return look.WithoutBraille()
	}
	return look
}

// lacksBraille reports whether TERM names Linux's console, perhaps under screen, or one of DEC's terminals.
func lacksBraille(name string) bool {
	console := strings.HasPrefix(name, "linux") || strings.HasSuffix(name, ".linux")
	dec := strings.HasPrefix(name, "vt") && !strings.HasPrefix(name, "vte")
	return console || dec
}
