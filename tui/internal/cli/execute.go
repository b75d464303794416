package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"weiss/engine/quench"
)

// The exit statuses.
const (
	exitDone     = 0
	exitFailed   = 1
	exitBadInput = 2
	exitSignal   = 128 // plus the signal's number
)

// Main runs a command line and returns its exit status.
func Main(args []string) int {
	ctx, stop := catchSignals()
	defer stop()
	return execute(ctx, newRootCommand(), args)
}

// execute prints a command's error and turns it into an exit status: 2 for a *quench.Error or a
// misused command, and 128 + the signal if the command gave up because one cancelled ctx.
func execute(ctx context.Context, root *cobra.Command, args []string) int {
	started := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		// Cobra checks these only after this hook, and they count as misuse too.
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		started = err == nil
		return err
	}
	addCompletion(root)
	root.SetArgs(append([]string{}, args...)) // given nil, cobra would read os.Args

	cmd, err := root.ExecuteContextC(ctx)
	caught, signalled := errors.AsType[signalError](context.Cause(ctx))
	switch {
	case err == nil:
		return exitDone
	case isClosedPipe(err):
		return exitSignal + int(syscall.SIGPIPE)
	case signalled && (errors.Is(err, context.Canceled) || errors.Is(err, caught)):
		return exitSignal + int(caught.signal)
	}

	sayError(cmd, err)
	if !started {
		say(cmd, "See %s --help.", cmd.CommandPath())
	}
	if _, badInput := errors.AsType[*quench.Error](err); badInput || !started {
		return exitBadInput
	}
	return exitFailed
}

func isClosedPipe(err error) bool {
	const (
		windowsBrokenPipe = syscall.Errno(109)
		windowsNoData     = syscall.Errno(232)
	)
	if runtime.GOOS == "windows" {
		return errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData)
	}
	return errors.Is(err, syscall.EPIPE)
}

// signalError is the cause with which a signal cancels a command's context.
type signalError struct{ signal syscall.Signal }

func (e signalError) Error() string { return "stopped by a signal: " + e.signal.String() }

func catchSignals() (context.Context, func()) {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGINT, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}

	go func() {
		select {
		case caught := <-signals:
			cancel(signalError{signal: caught.(syscall.Signal)})
			// A hang-up often arrives twice, which must not cut the save short. A later signal kills.
			time.Sleep(2 * time.Second)
		case <-ctx.Done():
		}
		signal.Stop(signals)
	}()
	return ctx, func() { cancel(nil) }
}
