// Package dashboard is the terminal interface: live charts of a run, and the keys that tune it.
//
// [Run] takes settings, or files to watch, and owns the terminal until the user quits. The root model holds
// next to no state: it routes each Bubble Tea message to the subpackage that owns it. Start at model.go.
package dashboard

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"
	"golang.org/x/term"

	"weiss/engine"
	"weiss/engine/quench"
	"weiss/tui/internal/dashboard/notice"
	"weiss/tui/internal/dashboard/session"
	"weiss/tui/internal/jobs/sweep"
	"weiss/tui/internal/jobs/watch"
	"weiss/tui/internal/report/words"
)

// Config says what the dashboard opens on.
type Config struct {
	Name     string // the preset or file that the settings came from
	Settings quench.Settings
	Notices  []string // on the settings as they were written
	Options  engine.Options
	Out      string // the run file, continued if it exists; empty saves in the history
	ASCII    bool   // draw with ASCII alone, whatever the locale

	Watcher *watch.Watcher // follow a run elsewhere, read-only, in place of starting one
	Paths   []string       // that it follows
	Sweep   *sweep.Sweep   // sample this in place of Settings, with Out as its folder
}

// stallTime is how long a signal waits for a terminal that has stopped reading.
const stallTime = time.Second

var errStalled = errors.New("the terminal has stopped reading")

// Run shows the dashboard until the user quits, the terminal goes or ctx is cancelled, as the caller
// should see to on a signal. Whichever it is, the run on screen is saved and the terminal restored.
func Run(ctx context.Context, c Config) error {
	keys, err := keyboard()
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	if c.Options.Workers == 0 {
		c.Options.Workers = runtime.GOMAXPROCS(0)
	}
	defer addScreenThreads(c.Options.Workers)()
	defer collectGarbageEarly()()

	from, err := c.open(ctx)
	if err != nil {
		return err
	}

	profile := colourProfile()
	input := &countingTerminal{terminal: keys, lost: cancel}
	output := &countingTerminal{terminal: os.Stdout, lost: cancel}
	m := newModel(ctx, newTheme(profile, c.ASCII), &output.written, from)
	if !c.ASCII && !words.LocaleIsUTF8() {
		c.Notices = append(c.Notices, "The locale is not UTF-8, so this is ASCII. LC_ALL=C.UTF-8 draws finer charts.")
	}
	if len(c.Notices) > 0 {
		m.notice = notice.Say(strings.Join(c.Notices, " ") + " " + m.notice.Text)
	}
	program := tea.NewProgram(m,
		tea.WithContext(ctx),
		tea.WithoutSignalHandler(),
		tea.WithInput(input),
		tea.WithOutput(output),
		tea.WithColorProfile(profile),
	)

	err = show(ctx, int(keys.Fd()), program)
	cancel()
	if errors.Is(err, errStalled) {
		return m.saveAndReport(io.Discard) // writing to the terminal would block
	}
	return errors.Join(err, m.saveAndReport(os.Stderr))
}

// addScreenThreads has the system schedule the screen beside the workers, and not behind them.
func addScreenThreads(workers int) (restore func()) {
	const screenThreads = 2
	before := runtime.GOMAXPROCS(0)
	runtime.GOMAXPROCS(max(before, workers) + screenThreads)
	return func() { runtime.GOMAXPROCS(before) }
}

// collectGarbageEarly frees the copies of a run's sums that each restart leaves behind. They hold no
// pointers, so that is cheap.
func collectGarbageEarly() (restore func()) {
	const growthPercent = 25 // of the heap, between collections; Go's default is 100
	if os.Getenv("GOGC") != "" {
		return func() {}
	}
	before := debug.SetGCPercent(growthPercent)
	return func() { debug.SetGCPercent(before) }
}

// saveAndReport waits for the last save, and prints what the user should keep once the screen is gone.
func (m *model) saveAndReport(out io.Writer) error {
	if command := m.overlays.ExportCommand(); command != "" {
		fmt.Fprintln(out, command)
	}
	switch {
	case m.session != nil:
		return m.session.Close(out)
	case m.watched.live != nil:
		return m.watched.live.close(out)
	}
	return nil
}

func (c Config) open(ctx context.Context) (source, error) {
	if c.Watcher != nil {
		return &watchedRun{name: c.Name, paths: c.Paths, watcher: c.Watcher, view: c.Watcher.Latest()}, nil
	}
	if c.Sweep != nil {
		return c.startSweep(ctx)
	}
	return session.Open(ctx, session.Draft{Name: c.Name, Settings: c.Settings}, c.Options, c.Out)
}

// show runs the program. Being told to end, or losing the terminal, is no error.
func show(ctx context.Context, input int, program *tea.Program) error {
	modes, err := term.GetState(input)
	if err != nil {
		return err
	}

	done := make(chan error, 1)
	go func() {
		_, err := program.Run()
		done <- err
	}()

	select {
	case err = <-done:
	case <-ctx.Done():
		select {
		case err = <-done:
		case <-time.After(stallTime):
			if inForeground(input) {
				_ = term.Restore(input, modes)
			}
			return errStalled
		}
	}
	if ctx.Err() != nil && !errors.Is(err, tea.ErrProgramPanic) {
		err = nil
	}
	return err
}
