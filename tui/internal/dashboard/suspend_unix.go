//go:build unix

package dashboard

import "golang.org/x/sys/unix"

// canSuspend is false without a shell's job control, as under `ssh -t host weiss`. The kernel
// ignores the stop signal there, and Bubble Tea would wait for ever to be continued.
func canSuspend() bool {
	session, sessionErr := unix.Getsid(0)
	group, groupErr := unix.Getpgid(0)
	return sessionErr == nil && groupErr == nil && session != group
}
