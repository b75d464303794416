package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"weiss/engine/runfile"
	"weiss/tui/internal/jobs/history"
	"weiss/tui/internal/report/words"
)

// takingOver calls open, which writes path. If the user's own dashboard holds that file, as it does
// for hours after a link hangs, it offers to end that one and tries again. It never ends anything else.
func takingOver(cmd *cobra.Command, path string, open func() error) error {
	err := open()
	if !errors.Is(err, runfile.ErrInUse) {
		return err
	}

	follow := "`weiss watch " + words.ShellQuote(cmp.Or(history.ID(path), path)) + "` follows it"
	pid, own := history.OwnDashboard(path, err)
	switch {
	case !own || !canTakeOver:
		return fmt.Errorf("%w; %s, and `weiss runs` lists your other runs", err, follow)
	case !onTerminal(cmd):
		const format = "%w, a dashboard of yours; %s, and `weiss resume` on a terminal offers to take it over"
		return fmt.Errorf(format, err, follow)
	}

	say(cmd, "Your dashboard in process %d still has this run, perhaps behind a dropped connection.", pid)
	if agreed, err := confirm(cmd, "Have it save and quit, and carry on here?"); err != nil || !agreed {
		return cmp.Or(err, errors.New("the other dashboard is left running; "+follow))
	}
	if err := endHolder(cmd.Context(), path, pid); err != nil {
		return err
	}
	return open()
}

// confirm asks a question to which Enter alone means no.
func confirm(cmd *cobra.Command, question string) (bool, error) {
	fmt.Fprint(cmd.ErrOrStderr(), question+" [y/N] ")
	answer := make(chan string, 1)
	go func() {
		line, _ := bufio.NewReader(cmd.InOrStdin()).ReadString('\n')
		answer <- strings.ToLower(strings.TrimSpace(line))
	}()
	select {
	case line := <-answer:
		return line == "y" || line == "yes", nil
	case <-cmd.Context().Done():
		fmt.Fprintln(cmd.ErrOrStderr())
		return false, context.Cause(cmd.Context())
	}
}

// endHolder has a dashboard save and quit, and waits until it has let go of the file.
func endHolder(ctx context.Context, path string, pid int) error {
	// The user's answer may have been long in coming, so the process is ended only if it still holds the file.
	err := tryOpening(path)
	if holder, own := history.OwnDashboard(path, err); !errors.Is(err, runfile.ErrInUse) || !own || holder != pid {
		return err
	}
	if err := askToQuit(pid); err != nil {
		return fmt.Errorf("cannot end process %d: %w", pid, err)
	}

	const (
		patience = time.Minute
		pause    = 50 * time.Millisecond
	)
	for began := time.Now(); time.Since(began) < patience; {
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(pause):
		}
		if err := tryOpening(path); !errors.Is(err, runfile.ErrInUse) {
			return err
		}
	}
	const format = "process %d has not let go of %s after %s; the file is as it last saved it"
	return fmt.Errorf(format, pid, path, words.Duration(patience))
}

func tryOpening(path string) error {
	writer, err := runfile.Open(path)
	if err != nil {
		return err
	}
	return writer.Close()
}
