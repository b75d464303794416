package dashboard

import (
	"context"
	"io"

	tea "charm.land/bubbletea/v2"

	"weiss/tui/internal/dashboard/session"
)

// suspension is a command for Bubble Tea to run while it has let go of the terminal.
type suspension struct{ ctx context.Context }

func (suspension) SetStdin(io.Reader)  {}
func (suspension) SetStdout(io.Writer) {}
func (suspension) SetStderr(io.Writer) {}

func suspend(ctx context.Context) tea.Cmd {
	return tea.Exec(suspension{ctx: ctx}, func(error) tea.Msg { return session.Suspended(false) })
}
