//go:build unix

package dashboard

import (
	"os"
	"os/signal"
	"time"

	"golang.org/x/sys/unix"
)

// canSuspend is false without a shell's job control, as under `ssh -t host weiss`. The kernel
// ignores the stop signal there, and Bubble Tea would wait for ever to be continued.
func canSuspend() bool {
	session, sessionErr := unix.Getsid(0)
	group, groupErr := unix.Getpgid(0)
	return sessionErr == nil && groupErr == nil && session != group
}

// inForeground is false while the shell has the terminal. To touch it then would stop the process.
func inForeground(terminal int) bool {
	owner, err := unix.IoctlGetInt(terminal, unix.TIOCGPGRP)
	group, _ := unix.Getpgid(0)
	return err != nil || int32(owner) == int32(group) // the kernel fills in 32 bits
}

// Run stops the process until it has the terminal again. One that is told to end meanwhile, as by
// `kill %1` or a takeover, must stay awake to save, and so never goes back to the terminal.
func (s suspension) Run() error {
	const signalTime = 200 * time.Millisecond // for the signal to end, which comes with the one to continue
	continued := make(chan os.Signal, 1)
	signal.Notify(continued, unix.SIGCONT)
	defer signal.Stop(continued)
	for {
		if err := unix.Kill(0, unix.SIGTSTP); err != nil {
			return err
		}
		<-continued
		if inForeground(int(os.Stdout.Fd())) {
			return nil
		}
		select {
		case <-s.ctx.Done():
			select {} // show gives up on the program, as on a stalled terminal
		case <-time.After(signalTime):
		}
		if inForeground(int(os.Stdout.Fd())) {
			return nil
		}
	}
}
