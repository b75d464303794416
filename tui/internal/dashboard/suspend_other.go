//go:build !unix

package dashboard

func canSuspend() bool { return false }
